import pytest

from odmtools.odm.reader import read_metadata
from tests.documents import definitions_of, document, study, version


def oids(refs):
    return [ref.oid for ref in refs]


def only(folder, content, odm="1.3", **options):
    [definitions] = definitions_of(folder, document(study(version(content), **options), version=odm))
    return definitions


def test_an_item_has_all_its_parts(tmp_path):
    item = only(
        tmp_path,
        """<ItemDef OID="W" Name="WEIGHT" DataType="float" Length="5" SignificantDigits="0" acme:Length="9">
             <Question><TranslatedText xml:lang="de">Gewicht</TranslatedText>
               <TranslatedText xml:lang="en">&lt;b>Weight&lt;/b></TranslatedText></Question>
             <MeasurementUnitRef MeasurementUnitOID="KG"/>
             <RangeCheck Comparator="IN" SoftHard="Soft"><CheckValue> 1 </CheckValue><CheckValue>2</CheckValue>
               <MeasurementUnitRef MeasurementUnitOID="LB"/></RangeCheck>
             <RangeCheck SoftHard="Hard"><FormalExpression Context="js">W > 0</FormalExpression></RangeCheck>
             <CodeListRef CodeListOID="CL"/><Alias Context="SDTM" Name="VSORRES"/>
           </ItemDef>""",
    ).items["W"]
    assert (item.name, item.data_type, item.length, item.significant_digits) == ("WEIGHT", "float", 5, 0)
    assert item.question == {"de": "Gewicht", "en": "Weight"}
    assert (item.units, item.code_list, item.extensions, item.place.line) == (["KG"], "CL", {"acme:Length": "9"}, 2)
    listed, scripted = item.range_checks
    assert (listed.comparator, listed.values, listed.soft, listed.unit) == ("IN", ["1", "2"], True, "LB")
    assert [(each.language, each.code) for each in scripted.expressions] == [("js", "W > 0")]
    assert [(alias.context, alias.name) for alias in item.aliases] == [("SDTM", "VSORRES")]


@pytest.mark.parametrize("junk", ["", "n/a", "-1", "1.5", "²", "9" * 5000])
def test_junk_in_numbers_is_no_limit(tmp_path, junk):
    definitions = only(
        tmp_path,
        f"""<ItemGroupDef OID="G"><ItemRef ItemOID="B" OrderNumber="2"/><ItemRef ItemOID="A" OrderNumber="{junk}"/>
            </ItemGroupDef><ItemDef OID="A" Length="{junk}" SignificantDigits="{junk}"/>""",
    )
    assert (definitions.items["A"].length, definitions.items["A"].significant_digits) == (None, None)
    assert oids(definitions.groups["G"].items) == ["B", "A"]


def test_order_numbers_and_kinds_of_code_list(tmp_path):
    lists = only(
        tmp_path,
        """<CodeList OID="E"><EnumeratedItem CodedValue="M" OrderNumber="10"/>
             <EnumeratedItem CodedValue="F" OrderNumber="9"/></CodeList>
           <CodeList OID="X"><ExternalCodeList Dictionary="MedDRA"/></CodeList>""",
    ).code_lists
    assert [code.label for code in lists["E"].codes] == ["F", "M"]
    assert (lists["E"].external, lists["X"].external) == ("", "MedDRA")


def test_the_first_of_two_definitions_counts_but_a_group_keeps_all_items(tmp_path):
    definitions = only(
        tmp_path,
        """<ItemGroupDef OID="G"><ItemRef ItemOID="A"/></ItemGroupDef>
           <ItemGroupDef OID="G"><ItemRef ItemOID="a"/></ItemGroupDef>
           <ItemDef OID="A" Name="first"/><ItemDef OID="A" Name="second"/><ItemDef OID="a" Name="other"/>""",
    )
    assert {oid: item.name for oid, item in definitions.items.items()} == {"A": "first", "a": "other"}
    assert oids(definitions.groups["G"].items) == ["A", "a"]


def include(oid, study_oid="S"):
    return f'<Include StudyOID="{study_oid}" MetaDataVersionOID="{oid}"/>'


def test_includes_are_followed_across_studies_and_overridden(tmp_path):
    library = version('<Protocol><StudyEventRef StudyEventOID="E"/></Protocol><ItemDef OID="A" Name="old"/>', "L")
    text = document(
        study(library, oid="LIB", units='<MeasurementUnit OID="KG" Name="kg"/>'),
        study(
            version(include("L", "LIB") + '<ItemDef OID="B" Name="b"/>', "1"),
            version(include("1") + '<ItemDef OID="A" Name="new"/>', "2"),
        ),
    )
    _, first, second = definitions_of(tmp_path, text)
    assert {oid: item.name for oid, item in first.items.items()} == {"A": "old", "B": "b"}
    assert {oid: item.name for oid, item in second.items.items()} == {"A": "new", "B": "b"}
    assert (oids(second.protocol), second.units["KG"].text, second.missing_include) == (["E"], "kg", "")


def test_includes_that_lead_nowhere_or_in_a_circle(tmp_path):
    versions = [
        version(include("2") + '<ItemDef OID="A"/>', "1"),
        version(include("1") + '<ItemDef OID="B"/>', "2"),
        version(include("0", "ELSEWHERE"), "3"),
        version(include("3"), "4"),
    ]
    found = definitions_of(tmp_path, document(study(*versions)))
    assert [sorted(each.items) for each in found] == [["A", "B"], ["A", "B"], [], []]
    assert [each.missing_include for each in found] == ["", "", "0 of study ELSEWHERE", "0 of study ELSEWHERE"]


def test_the_outermost_group_of_odm_2_is_the_form(tmp_path):
    definitions = only(
        tmp_path,
        """<Protocol><StudyEventGroupRef StudyEventGroupOID="ARM"/></Protocol>
           <StudyEventGroupDef OID="ARM"><StudyEventRef StudyEventOID="E"/>
             <StudyEventGroupRef StudyEventGroupOID="ARM"/></StudyEventGroupDef>
           <StudyEventDef OID="E"><ItemGroupRef ItemGroupOID="F"/><ItemGroupRef ItemGroupOID="FLAT"/></StudyEventDef>
           <ItemGroupDef OID="F" Repeating="Simple"><ItemGroupRef ItemGroupOID="G" Mandatory="No"/></ItemGroupDef>
           <ItemGroupDef OID="G"><ItemGroupRef ItemGroupOID="H" Mandatory="Yes"/></ItemGroupDef>
           <ItemGroupDef OID="H"><ItemRef ItemOID="A"/><ItemGroupRef ItemGroupOID="G"/></ItemGroupDef>
           <ItemGroupDef OID="FLAT"><ItemRef ItemOID="A"/></ItemGroupDef>""",
        odm="2.0",
    )
    assert (oids(definitions.protocol), oids(definitions.events["E"].forms)) == (["E"], ["F", "FLAT"])
    assert {oid: oids(form.groups) for oid, form in definitions.forms.items()} == {"F": ["G", "H"], "FLAT": ["FLAT"]}
    assert definitions.forms["F"].repeating
    assert not any(ref.mandatory for ref in definitions.forms["F"].groups)
    assert list(definitions.groups) == ["G", "H", "FLAT"]


def test_define_xml_has_groups_and_no_forms(reference):
    [definitions] = read_metadata(reference / "odm/dataset-xml/define.xml")
    text = (reference / "odm/dataset-xml/define.xml").read_text(encoding="utf-8")
    assert (len(definitions.groups), definitions.forms) == (text.count("<ItemGroupDef "), {})
    assert definitions.groups["IG.VS"].domain == "VS"


def redcap_field(name, field_type="text", more="", content=""):
    return (
        f'<ItemDef OID="{name}" DataType="text" Length="999" SignificantDigits="1" redcap:FieldType="{field_type}"'
        f' redcap:Variable="{name.partition("___")[0]}" {more}>{content}</ItemDef>'
    )


@pytest.mark.parametrize(
    ("validation", "expected"),
    [
        ("float", ("float", "", None)),
        ("number_2dp", ("float", "", 2)),
        ("number_comma_decimal", ("float", ",", None)),
        ("number_1dp_comma_decimal", ("float", ",", 1)),
        ("int", ("integer", "", None)),
        ("time_hh_mm_ss", ("time", "", None)),
        ("zipcode", ("text", "", None)),
        ("date_dmy", ("text", "", None)),
    ],
)
def test_redcap_validation_types(tmp_path, validation, expected):
    item = only(tmp_path, redcap_field("x", more=f'redcap:TextValidationType="{validation}"')).items["x"]
    assert (item.data_type, item.decimal_mark, item.significant_digits) == expected
    assert (item.length, item.date_format) == (None, "")


def test_redcap_repeats_choices_logic_and_missing_codes(tmp_path):
    asked = '<Question><TranslatedText>Symptoms:</TranslatedText></Question><CodeListRef CodeListOID="C"/>'
    definitions = only(
        tmp_path,
        f"""<StudyEventDef OID="E" Repeating="No" redcap:UniqueEventName="visit_arm_1"/>
            <FormDef OID="F" Repeating="No" redcap:FormName="bp"/><FormDef OID="D" redcap:FormName="dm"/>
            <ItemGroupDef OID="G"><ItemRef ItemOID="why"/><ItemRef ItemOID="s____1"/></ItemGroupDef>
            {redcap_field("why", more='redcap:BranchingLogic="[done] = 0" redcap:FieldAnnotation="@NOMISSING"')}
            {redcap_field("s____1", "checkbox", content=asked)}
            <CodeList OID="C" redcap:CheckboxChoices="1, Cough|-1, None, or unknown"/>""",
        settings="""<redcap:MissingDataCodes>NI, No information\nUNK, Unknown</redcap:MissingDataCodes>
            <redcap:RepeatingInstrumentsAndEvents><redcap:RepeatingEvent redcap:UniqueEventName="visit_arm_1"/>
            <redcap:RepeatingInstruments><redcap:RepeatingInstrument redcap:RepeatInstrument="bp"/>
            </redcap:RepeatingInstruments></redcap:RepeatingInstrumentsAndEvents>""",
    )
    assert definitions.forms_are_rows
    assert [each.repeating for each in (*definitions.events.values(), *definitions.forms.values())] == [1, 1, 0]
    assert definitions.items["s____1"].question == {"": "Symptoms: None, or unknown"}
    assert [item.missing_codes for item in definitions.items.values()] == [(), ("NI", "UNK")]
    branched, plain = definitions.groups["G"].items
    assert (definitions.conditions[branched.condition].expressions[0].code, plain.condition) == ("[done] = 0", "")


def test_openclinica_multi_selects_and_what_may_be_hidden(tmp_path):
    definitions = only(
        tmp_path,
        """<FormDef OID="F1"><ItemGroupRef ItemGroupOID="G"/></FormDef>
           <FormDef OID="F2"><ItemGroupRef ItemGroupOID="G"/></FormDef>
           <ItemGroupDef OID="G"><ItemRef ItemOID="M"/><ItemRef ItemOID="H"/><ItemRef ItemOID="NEW"/></ItemGroupDef>
           <ItemDef OID="M" DataType="integer" Length="1" OpenClinica:FormOIDs="F1,F2">
             <OpenClinica:MultiSelectListRef MultiSelectListID="L"/></ItemDef>
           <ItemDef OID="H"><OpenClinica:ItemDetails><OpenClinica:ItemPresentInForm ShowItem="No"/>
             </OpenClinica:ItemDetails></ItemDef>
           <ItemDef OID="NEW" OpenClinica:FormOIDs="F2"/>
           <OpenClinica:MultiSelectList ID="L"><OpenClinica:MultiSelectListItem CodedOptionValue="1">
             <Decode><TranslatedText>Rash</TranslatedText></Decode></OpenClinica:MultiSelectListItem>
           </OpenClinica:MultiSelectList>""",
    )
    item = definitions.items["M"]
    assert (item.multi_select, item.data_type, item.length) == (True, "text", None)
    assert [(code.value, code.label) for code in definitions.code_lists[item.code_list].codes] == [("1", "Rash")]
    assert [bool(ref.condition) for ref in definitions.groups["G"].items] == [False, True, True]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("dd MMM yyyy", ("date", "DD MMM YYYY")),
        ("MM/dd/yyyy", ("date", "MM/DD/YYYY")),
        ("dd-MMM-yyyy", ("date", "DD-MMM-YYYY")),
        ("dd- MMM- yyyy", ("partialDate", "DD MMM YYYY")),
        ("yyyy MM dd-", ("partialDate", "YYYY MM DD")),
        ("MMM yyyy", ("partialDate", "MMM YYYY")),
        ("dd MMM yyyy HH:nn", ("partialDatetime", "DD MMM YYYY")),
        ("HH:nn:ss", ("time", "")),
        ("hh:nn rr", ("partialTime", "")),
    ],
)
def test_rave_date_formats(tmp_path, written, expected):
    item = only(tmp_path, f'<ItemDef OID="D" DataType="date" mdsol:DateTimeFormat="{written}"/>').items["D"]
    assert (item.data_type, item.date_format) == expected


def test_viedoc_checkboxes_static_text_and_conditions(tmp_path):
    definitions = only(
        tmp_path,
        """<ItemGroupDef OID="G"><ItemRef ItemOID="C" Mandatory="Yes"/><ItemRef ItemOID="T" Mandatory="Yes"/>
           </ItemGroupDef><ItemDef OID="C" v4:HtmlType="checkbox"/><ItemDef OID="T" v4:HtmlType="statictext"/>
           <ConditionDef OID="IF" v4:HideShow="show">
             <v4:FormalExpressionSimple LeftOperand="DONE" Operator="==" RightOperand="1"/></ConditionDef>""",
    )
    assert [item.multi_select for item in definitions.items.values()] == [True, False]
    assert [ref.mandatory for ref in definitions.groups["G"].items] == [True, False]
    assert definitions.conditions["IF"].description == {"": "Shown only if DONE == 1"}


def test_odm_2_has_its_units_in_an_alias(tmp_path):
    weight = '<ItemDef OID="W"><Alias Context="MeasurementUnit" Name="kg, LB"/></ItemDef>'
    [known] = definitions_of(tmp_path, document(study(version(weight)), version="2.0"))
    assert [known.units[oid].text for oid in known.items["W"].units] == ["kg", "LB"]
    assert known.items["W"].aliases == []
