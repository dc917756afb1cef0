import shutil

import pytest
from lxml import etree, html

from odmtools.api.render import render_crf
from tests.support import ROOT, odmtools

FORMS = """
<Protocol>
  <StudyEventRef StudyEventOID="V2" OrderNumber="2" Mandatory="No"/>
  <StudyEventRef StudyEventOID="V1" OrderNumber="1" Mandatory="Yes"/>
</Protocol>
<StudyEventDef OID="V2" Name="Week 2" Repeating="Yes"><FormRef FormOID="F" Mandatory="No"/></StudyEventDef>
<StudyEventDef OID="V1" Name="Baseline"><FormRef FormOID="F" Mandatory="Yes"/></StudyEventDef>
<FormDef OID="F" Name="Vitals"><ItemGroupRef ItemGroupOID="G"/><ItemGroupRef ItemGroupOID="GONE"/></FormDef>
<FormDef OID="SPARE" Name="Spare"/>
<ItemGroupDef OID="G" Name="Measurements">
  <ItemRef ItemOID="WT" Mandatory="Yes"/><ItemRef ItemOID="SEX"/><ItemRef ItemOID="NOTE"/><ItemRef ItemOID="LOST"/>
  <ItemRef ItemOID="LAND"/>
</ItemGroupDef>
<ItemGroupDef OID="LOOSE" Name="Loose"><ItemRef ItemOID="DAY"/></ItemGroupDef>
<ItemDef OID="WT" Name="WEIGHT" DataType="float" Length="4" SignificantDigits="1" SDSVarName="VSORRES">
  <Question>
    <TranslatedText xml:lang="de-DE">Gewicht</TranslatedText><TranslatedText xml:lang="en">Weight</TranslatedText>
  </Question>
  <MeasurementUnitRef MeasurementUnitOID="kg"/>
  <RangeCheck Comparator="LE" SoftHard="Soft"><CheckValue>250</CheckValue></RangeCheck>
  <Alias Context="SDTM" Name="VSORRESU; VSTESTCD=WEIGHT; VSCAT=BODY"/>
</ItemDef>
<ItemDef OID="SEX" Name="SEX" DataType="integer" SDSVarName="SEX"><CodeListRef CodeListOID="CL"/></ItemDef>
<ItemDef OID="NOTE" Name="&lt;svg onload=x&gt;" DataType="text">
  <Question><TranslatedText>
    &lt;b&gt;Is&lt;/b&gt; it &lt;1.6?&lt;script&gt;alert(1)&lt;/script&gt; &amp;lt;iframe&amp;gt;
  </TranslatedText></Question>
  <Alias Context="SDTM" Name="&lt;img src=x&gt;"/>
</ItemDef>
<ItemDef OID="LAND" Name="LAND" DataType="text"><CodeListRef CodeListOID="LONG"/></ItemDef>
<ItemDef OID="DAY" Name="DAY" DataType="date"/>
<ItemDef OID="STRAY" Name="STRAY" DataType="text"/>
<CodeList OID="CL" Name="Sex" DataType="integer">
  <CodeListItem CodedValue="1"><Decode><TranslatedText>Female</TranslatedText></Decode></CodeListItem>
  <CodeListItem CodedValue="2"><Decode><TranslatedText>Male</TranslatedText></Decode></CodeListItem>
</CodeList>
<CodeList OID="LONG" Name="Countries" DataType="text">{}</CodeList>
""".format("".join(f'<EnumeratedItem CodedValue="C{number}"/>' for number in range(50)))


def write(path, **versions):
    body = "".join(f'<MetaDataVersion OID="{oid}" Name="">{forms}</MetaDataVersion>' for oid, forms in versions.items())
    path.write_text(f'<ODM><Study OID="S">{body}</Study></ODM>', encoding="utf-8")
    return path


def render(source, folder, **options):
    render_crf(source, out=folder / "crf.html", **options)
    return html.fromstring((folder / "crf.html").read_bytes())


def text(element):
    return " ".join(element.text_content().split())


def texts(element, css_class):
    return [text(each) for each in element.find_class(css_class)]


def field(page, oid):
    return page.xpath("//*[@data-item = $oid]/..", oid=oid)[0]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return write(tmp_path_factory.mktemp("crf") / "forms.xml", V1=FORMS)


@pytest.fixture(scope="module")
def page(source):
    return render(source, source.parent, annotated=True)


@pytest.fixture(scope="module")
def study_page(tmp_path_factory):
    return render(None, tmp_path_factory.mktemp("study"), annotated=True)


def test_the_table_of_visits_follows_the_protocol(page):
    rows = [[text(cell) for cell in row] for row in page.find_class("schedule")[0].iter("tr")]
    assert rows[:3] == [["Form", "Baseline", "Week 2 ↻"], ["Vitals", "●", "○"], ["Spare", "", ""]]


def test_a_number_has_its_boxes_unit_range_and_mandatory_mark(page):
    weight = field(page, "WT")
    assert texts(weight, "question") == ["Weight *"]
    assert [len(run.findall("i")) for run in weight.find_class("boxes")[0]] == [3, 1]
    assert (texts(weight, "unit"), texts(weight, "help")) == (["kg"], ["at most 250 (soft)"])


def test_choices_show_their_codes_and_a_long_list_goes_to_the_end(page):
    assert [text(choice) for choice in field(page, "SEX").iter("li")] == ["Female (1)", "Male (2)"]
    [link] = field(page, "LAND").iter("a")
    assert len(page.get_element_by_id(link.get("href")[1:]).getnext()) == 50


def test_annotations_are_styled_as_the_guidelines_ask(page):
    marks = [
        (text(mark), mark.get("class").split()[1:]) for mark in page.get_element_by_id("form-1").find_class("mark")
    ]
    assert marks[:5] == [
        ("VS (Vital Signs)", ["c1", "domain"]),
        ("DM (Demographics)", ["c2", "domain"]),
        ("VSORRES / VSORRESU when VSTESTCD = WEIGHT", ["c1"]),
        ("VSCAT = BODY", ["c1", "dashed"]),
        ("SEX", ["c2"]),
    ]


def test_a_blank_crf_has_no_annotations(source, tmp_path):
    assert render(source, tmp_path).find_class("mark") == []


def test_markup_is_shown_as_text(page):
    note = field(page, "NOTE")
    assert texts(note, "question") == ["Is it <1.6? <iframe>"]
    assert (texts(note, "names"), texts(note, "mark")) == (["<svg onload=x>"], ["<img src=x>"])
    assert page.xpath("//script | //img | //svg | //iframe") == []


def test_what_is_unplaced_or_undefined_is_shown(page):
    assert [text(title) for title in page.iter("h2")][3:5] == [
        "Groups that are on no form",
        "Items that are in no group",
    ]
    assert "not defined" in text(field(page, "LOST"))
    assert "GONE This group is not defined." in text(page)


def test_a_language_is_found_without_its_region(source, tmp_path):
    assert texts(field(render(source, tmp_path, language="DE"), "WT"), "question") == ["Gewicht *"]


def test_each_version_that_differs_is_shown_unless_one_is_named(tmp_path):
    include = '<Include StudyOID="S" MetaDataVersionOID="A"/>'
    file = write(tmp_path / "v.xml", A=FORMS, SITE=include, B=include + '<FormDef OID="N" Name="New"/>')
    whole = render(file, tmp_path)
    assert texts(whole, "facts") == ["Version A", "Version B"]
    assert {link[1:] for link in whole.xpath("//a/@href")} <= set(ids := whole.xpath("//@id"))
    assert len(ids) == len(set(ids))
    assert texts(render(file, tmp_path, version="B"), "facts") == ["Version B"]


def test_notes_say_what_is_missing(tmp_path):
    file = write(tmp_path / "v.xml", B='<Include StudyOID="S" MetaDataVersionOID="A"/>' + FORMS)
    notes = odmtools("metadata", "render", file, "--annotated", "--out", tmp_path / "crf.html").stderr
    assert "also give the file that holds version A of study S" in notes
    assert "No SDTM annotation for 2 items: LAND, DAY." in notes


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--language", "fr"], "Choose from: de-DE, en."),
        (["--metadata-version", "V9"], "There is no MetaDataVersion V9"),
        (["--study", ROOT], "rendered on its own"),
        (["--out", "crf.pdf"], "print that to PDF"),
        (["--out", "forms.xml"], "is an input"),
    ],
)
def test_bad_arguments_write_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    before = write(tmp_path / "forms.xml", V1=FORMS).read_bytes()
    assert message in odmtools("metadata", "render", "forms.xml", "--out", "crf.html", *arguments, expect=2).stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_a_file_with_no_forms_is_refused(tmp_path):
    for versions, message in (({}, "no MetaDataVersion"), ({"V": ""}, "defines no forms")):
        file = write(tmp_path / "data.xml", **versions)
        assert message in odmtools("metadata", "render", file, "--out", tmp_path / "crf.html", expect=2).stderr


def test_body_systems_and_criteria_are_preprinted(study_page):
    rows = [[text(label) for label in grid.xpath("tbody/tr/th")] for grid in study_page.find_class("grid")]
    assert [len(labels) for labels in rows] == [8, 16, 14]
    assert rows[0][4:6] == ["Exclusion criteria", "1. Pregnant or breastfeeding (EXCL01)"]
    assert "ISCoS: International SCI Cardiovascular Function" in rows[2][3]


def test_no_item_of_any_reference_file_is_left_off(reference, tmp_path):
    rendered = 0
    for path in sorted(reference.glob("odm/*/*.xml")):
        try:
            defined = {item.get("OID") for item in etree.parse(path).iter("{*}ItemDef")}
        except etree.XMLSyntaxError:
            continue
        if defined:
            shown = render(path, tmp_path, annotated=True)
            assert defined <= set(shown.xpath("//@data-item")), path
            assert shown.xpath("//script | //img") == [], path
            rendered += 1
    assert rendered >= 35


@pytest.mark.parametrize(
    ("item", "marks"),
    [
        ("VS.WEIGHT_VSORRES", ["VSORRES / VSORRESU when VSTESTCD = WEIGHT"]),
        ("VS.VSDAT", ["VSDTC", "RSDTC"]),
        ("VS.VSNOTE", ["[NOT SUBMITTED]"]),
        ("VS.ECOG_RSORRES", ["RSORRES / RSSTRESC when RSTESTCD = ECOG101", "RSCAT = ECOG"]),
        ("PR.PRFIND", ["PRFIND in SUPPPR"]),
        ("PR.PRTRT", ["PRTRT", "PRDECOD"]),
        ("PE_EXAM.PEDAT", ["PEDTC"]),
        ("NEURO.RSPERF", ["RSSTAT = NOT DONE when RSTESTCD = NEURSTAT"]),
        ("SURV.DTHDAT", ["DTHDTC", "DSSTDTC when DSDECOD = DEATH"]),
    ],
)
def test_a_study_is_annotated_from_its_mappings(study_page, item, marks):
    assert texts(field(study_page, f"IT.{item}"), "mark") == marks


def test_the_built_in_forms_and_mappings_agree(tmp_path):
    assert render_crf(ROOT, out=tmp_path / "crf.html", annotated=True) == []


def test_a_changed_mapping_changes_the_annotation_and_is_noted(tmp_path):
    shutil.copytree(ROOT / "metadata", tmp_path / "metadata")
    (tmp_path / "mappings").mkdir()
    mapping = "{domain: PR, records: [{from: PR, variables: {PRTRT: PRFIND}}]}"
    (tmp_path / "mappings" / "pr.yaml").write_text(mapping, encoding="utf-8")
    notes = render_crf(tmp_path, out=tmp_path / "crf.html", annotated=True)
    changed = html.fromstring((tmp_path / "crf.html").read_bytes())
    assert [texts(field(changed, f"IT.PR.{name}"), "mark") for name in ("PRFIND", "PRTRT")] == [["PRTRT"], []]
    assert notes[-1].endswith("says otherwise for 1 item: IT.PR.PRFIND.")


def test_a_form_lists_its_checks_and_a_field_names_its_own(study_page, tmp_path):
    sheet = field(study_page, "IT.PR.PRSTDAT").xpath("ancestor::section")[0]
    kinds = {text(row[0]): text(row[1]) for row in sheet.xpath(".//table[@class='checks']/tbody/tr")}
    assert kinds.items() >= {"LBLL01": "error", "XPR01": "warning", "LL1001": "derivation"}.items()
    assert "VIT01" not in kinds
    assert texts(field(study_page, "IT.PR.PRSTDAT"), "check") == ["LBLL01"]
    assert "LBLL01" not in text(render(ROOT, tmp_path, checks=False))
