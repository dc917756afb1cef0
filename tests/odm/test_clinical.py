"""What counts as data, in each structure that exports have."""

from tests.odm.reading import KEYS, ODM_13, ODM_20, document, in_group, item, read

VENDOR = 'xmlns:v="urn:vendor"'


def test_an_empty_value_no_value_and_null_stay_different(tmp_path):
    items = item("A", "") + item("B") + item("C", more='IsNull="Yes"') + item("D", " 01 ") + item("d", "NA")
    assert read(tmp_path, document(in_group(items))).items("item, value, is_null") == [
        ("A", "", False),
        ("B", None, False),
        ("C", None, True),
        ("D", " 01 ", False),
        ("d", "NA", False),
    ]


def test_typed_and_plain_items_mix_and_keep_their_units(tmp_path):
    items = """<ItemDataFloat ItemOID="A" MeasurementUnitOID="KG">70.50</ItemDataFloat>
        <ItemDataString ItemOID="B"> a &amp; <![CDATA[<b>]]><!-- c -->d</ItemDataString>
        <ItemDataAny ItemOID="C" IsNull="Yes"/><ItemDataString ItemOID="D"/>
        <ItemData ItemOID="E" Value="1&#10;2"><MeasurementUnitRef MeasurementUnitOID="CM"/></ItemData>
        <ItemData ItemOID="F">misplaced</ItemData>"""
    assert read(tmp_path, document(in_group(items))).items("item, value, is_null, unit_oid, line") == [
        ("A", "70.50", False, "KG", 2),
        ("B", " a & <b>d", False, None, 3),
        ("C", None, True, None, 4),
        ("D", "", False, None, 4),
        ("E", "1\n2", False, "CM", 5),
        ("F", "misplaced", False, None, 6),
    ]


def test_nothing_of_a_vendor_or_an_audit_trail_is_taken_for_data(tmp_path):
    items = f"""<ItemData v:Value="no" ItemOID="A" v:ItemOID="no" Value="yes" v:IsNull="Yes">
          <v:Value>no</v:Value><v:MeasurementUnitRef MeasurementUnitOID="no"/>
          <v:Log>{item("A", "old")}<MeasurementUnitRef MeasurementUnitOID="no"/></v:Log>
          <Annotation><Comment>no</Comment><Value>no</Value></Annotation></ItemData>
        <ItemData ItemOID="B" v:Value="no" v:TransactionType="Remove"/><v:ItemData ItemOID="C" Value="no"/>"""
    reading = read(tmp_path, document(in_group(items), root=VENDOR))
    assert reading.items("item, value, is_null, unit_oid") == [("A", "yes", False, None), ("B", None, False, None)]
    [(severity, line, message)] = reading.findings("severity", "line", "message")
    assert (severity, line) == ("warning", 4)
    assert "<v:Log>" in message


def test_prefixes_do_not_matter(tmp_path):
    text = f"""<o:ODM xmlns:o="{ODM_13}" xmlns:x="http://www.mdsol.com/ns/odm/metadata"><o:ClinicalData StudyOID="S">
        <o:SubjectData SubjectKey="uuid" x:SubjectName="Pat"><o:ItemData o:ItemOID="A" o:Value="1"/>
        <ItemData xmlns="urn:other" ItemOID="B" Value="2"/></o:SubjectData></o:ClinicalData></o:ODM>"""
    reading = read(tmp_path, text)
    assert reading.items(f"{KEYS}, item, value") == [("Pat", None, None, None, None, None, None, "A", "1")]
    assert reading.table("attributes", "level, name, value") == [("subject", "mdsol:SubjectName", "Pat")]
    assert reading.export.files[0].vendor == "Medidata Rave"


def test_a_level_that_is_left_out_gets_one_empty_row(tmp_path):
    forms = "".join(
        f'<FormData FormOID="{o}"><ItemGroupData ItemGroupOID="">{item(o, 1)}</ItemGroupData></FormData>' for o in "AB"
    )
    no_form = f'<StudyEventData StudyEventOID="E"><ItemGroupData ItemGroupOID="G" ItemGroupRepeatKey="">{item("C", 1)}'
    data = f"""<SubjectData SubjectKey="1">{forms}</SubjectData>
        <SubjectData SubjectKey="2">{no_form}</ItemGroupData></StudyEventData></SubjectData>"""
    reading = read(tmp_path, document(data))
    assert reading.items(KEYS) == [
        ("1", None, None, "A", None, "", None),
        ("1", None, None, "B", None, "", None),
        ("2", "E", None, None, None, "G", None),
    ]
    assert reading.table("visits", "event") == [(None,), ("E",)]


def test_dataset_rows_and_reference_data_have_no_subject(tmp_path):
    row = '<ItemGroupData ItemGroupOID="VS" d:ItemGroupDataSeq="{}">{}</ItemGroupData>'
    ranges = f'<ReferenceData StudyOID="S">{nested("LAB", None, item("LOW", 3))}</ReferenceData>'
    data = row.format(1, item("A", "x")) + row.format(2, item("A", "y"))
    text = document(data, root='xmlns:d="http://www.cdisc.org/ns/Dataset-XML/v1.0"', metadata=ranges)
    assert read(tmp_path, text).items('subject, form, "group", group_key, value') == [
        (None, None, "LAB", None, "3"),
        (None, None, "VS", "1", "x"),
        (None, None, "VS", "2", "y"),
    ]


def nested(oid, key, *children):
    repeat = f' ItemGroupRepeatKey="{key}"' if key else ""
    return f'<ItemGroupData ItemGroupOID="{oid}"{repeat}>{"".join(children)}</ItemGroupData>'


def values(oid, *texts):
    return f'<ItemData ItemOID="{oid}">\n{"".join(f"<Value>{text}</Value>" for text in texts)}</ItemData>'


def in_event(form):
    return f'<SubjectData SubjectKey="1"><StudyEventData StudyEventOID="E">{form}</StudyEventData></SubjectData>'


def test_odm2_has_forms_that_are_groups_and_any_number_of_values(tmp_path):
    form = nested(
        "F", 7,
        values("OWN", "o"),
        nested("AE", 1, nested("DRUG", 1, values("D", "a")), values("NONE"), nested("DRUG", 2, values("D", "b", "c"))),
        nested("AE", 2, nested("DRUG", 1, values("D", ""))),
        nested("MH", 1, nested("DRUG", 1, values("D", "e"))),
        values("LAST", "l"),
    )  # fmt: skip
    reading = read(tmp_path, document(in_event(form), namespace=ODM_20))
    assert reading.table("forms", "form, form_key") == [("F", "7")]
    assert reading.items('"group", group_key, item, value') == [
        ("F", None, "OWN", "o"),
        ("DRUG", "1/1", "D", "a"),
        ("AE", "1", "NONE", None),
        ("DRUG", "1/2", "D", "b"),
        ("DRUG", "1/2", "D", "c"),
        ("DRUG", "2/1", "D", ""),
        ("DRUG", "MH/1/1", "D", "e"),
        ("F", None, "LAST", "l"),
    ]
    assert len(reading.table("further_values")) == 1
    assert len(reading.table("nesting")) == 4


def test_odm2_is_known_by_its_structure(tmp_path):
    reading = read(tmp_path, document(in_event(nested("F", None, nested("G", None, values("A", 1))))))
    assert reading.items('form, "group", value') == [("F", "G", "1")]
    assert reading.export.files[0].odm_version == "2.0"


def test_lines_are_exact_far_into_a_file(tmp_path):
    items = "\n" * 70_000 + '<ItemData\nItemOID="A"\nValue="1"/>\n' + item("B", 2)
    assert read(tmp_path, document(in_group(items))).items("line") == [(70_002,), (70_005,)]
