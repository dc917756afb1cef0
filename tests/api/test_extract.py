import json

import openpyxl
import pyarrow.parquet
import pytest

from odmtools.api.extract import extract
from odmtools.output.extract import groups
from tests.documents import data, document, item, line_of, saved, study, version
from tests.support import event, form, group, odmtools, read_csv, subject, write_export

KEYS = ["subject", "site", "event", "event_key", "form", "form_key", "group", "group_key"]


def record(oid, *items, key=1):
    return "\n".join([f'<ItemGroupData ItemGroupOID="{oid}" ItemGroupRepeatKey="{key}">', *items, "</ItemGroupData>"])


def group_def(oid, name, *items):
    refs = "".join(f'<ItemRef ItemOID="{each}"/>' for each in items)
    return f'<ItemGroupDef OID="{oid}" Name="{name}">{refs}</ItemGroupDef>'


def export(metadata, *records, **options):
    return document(study(version(metadata), **options), data(event("E", form("F", *records))))


def cells(table):
    """The headings and the rows, without the keys."""
    return [tuple(table.columns[len(KEYS) :]), *(row[len(KEYS) :] for row in table.rows())]


VITALS = export(
    group_def("G", "VS", "W", "P", "N", "H")
    + group_def("NONE", "EMPTY", "N")
    + """<ItemDef OID="W" Name="WEIGHT" DataType="float"><MeasurementUnitRef MeasurementUnitOID="KG"/></ItemDef>
    <ItemDef OID="H" Name="HEIGHT" DataType="float"><MeasurementUnitRef MeasurementUnitOID="CM"/></ItemDef>
    <ItemDef OID="P" Name="POS" DataType="integer"><CodeListRef CodeListOID="C"/></ItemDef>
    <ItemDef OID="N" Name="NOTE"/>
    <CodeList OID="C"><CodeListItem CodedValue="1"><Decode><TranslatedText>Sitting</TranslatedText></Decode>
    </CodeListItem></CodeList>""",
    record("G", item("W", "70.50"), item("P", "01"), item("N", "=1+1"), item("H", "170")),
    record(
        "G",
        '<ItemData ItemOID="W" Value="heavy"><MeasurementUnitRef MeasurementUnitOID="LB"/></ItemData>',
        item("P", "9"),
        item("N", " a,&#10;&quot;b&quot; "),
        '<ItemData ItemOID="H" IsNull="Yes"/>',
        key=2,
    ),
    record("G", key=3),
    units="".join(f'<MeasurementUnit OID="{name.upper()}" Name="{name}"/>' for name in ("kg", "lb", "cm")),
)
VS = [
    ("WEIGHT", "POS", "NOTE", "HEIGHT", "WEIGHT_unit"),
    ("70.50", "01", "=1+1", "170", "kg"),
    ("heavy", "9", ' a,\n"b" ', None, "lb"),
    (None, None, None, None, None),
]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extract")
    odmtools("extract", *saved(folder, VITALS), "--out", folder / "out", "--format", "csv,parquet,xlsx,json")
    return folder / "out"


def test_items_have_their_keys_units_and_lines(out):
    rows = read_csv(out / "items.csv")
    assert list(rows[0]) == [*KEYS, "item", "value", "unit", "file", "line"]
    assert [rows[4][key] for key in KEYS] == ["1", "", "E", "", "F", "", "G", "2"]
    assert [row["unit"] for row in rows] == ["kg", "", "", "cm", "lb", "", "", "cm"]
    assert (rows[4]["value"], int(rows[4]["line"])) == ("heavy", line_of(VITALS, "heavy"))


def test_every_format_holds_the_text_as_collected(out):
    expected = [dict(zip(VS[0], row, strict=True)) for row in VS[1:]]
    heading, *sheet = openpyxl.load_workbook(out / "VS.xlsx").active.values
    for rows in (
        [{name: value or None for name, value in row.items()} for row in read_csv(out / "VS.csv")],
        pyarrow.parquet.read_table(out / "VS.parquet").to_pylist(),
        json.loads((out / "VS.json").read_text(encoding="utf-8")),
        [dict(zip(heading, row, strict=True)) for row in sheet],
    ):
        assert [{name: row[name] for name in VS[0]} for row in rows] == expected


def test_a_group_with_no_data_has_its_heading(out):
    assert (out / "EMPTY.csv").read_text(encoding="utf-8") == ",".join([*KEYS, "NOTE"]) + "\n"


def test_labels_replace_only_known_codes_and_only_in_the_groups(tmp_path):
    with extract(saved(tmp_path, VITALS), labels=True) as found:
        assert [row["POS"] for row in found.groups["VS"]] == ["Sitting", "9", None]
        assert [row["value"] for row in found.items if row["item"] == "P"] == ["01", "9"]


def test_labels_of_a_multi_select(tmp_path):
    codes = "".join(
        f'<CodeListItem CodedValue="{code}"><Decode><TranslatedText>{label}</TranslatedText></Decode></CodeListItem>'
        for code, label in ((1, "Rash"), (2, "Nausea, mild"))
    )
    metadata = f"""<ItemDef OID="M" v4:HtmlType="checkbox"><CodeListRef CodeListOID="C"/></ItemDef>
        <CodeList OID="C">{codes}</CodeList>"""
    with extract(saved(tmp_path, export(metadata, record("G", item("M", "2, 1,7")))), labels=True) as found:
        assert cells(found.groups["G"]) == [("M",), ("Nausea, mild; Rash; 7",)]


def test_twins_and_several_values_get_further_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(groups, "_BATCH_VALUES", 2)
    several = '<ItemData ItemOID="B"><Value>x</Value><Value>y</Value><Value>z</Value></ItemData>'
    records = record("G", item("A", "1"), item("A", "2"), several), record("G", item("A", "3"))
    with extract(saved(tmp_path, document(data(event("E", form("F", *records)))))) as found:
        assert cells(found.groups["G"]) == [("A", "B"), ("1", "x"), ("2", "y"), (None, "z"), ("3", None)]
        assert "named by OID" in found.notes[0]


def test_awkward_names_stay_apart_and_inside_the_folder(tmp_path):
    names = ["VS", "vs", "VS", "items", "", "../up", "C:\\x", "CON", "a'&quot;; --", "x" * 300]
    columns = {"I1": "AGE", "I2": "age", "I3": "AGE", "I4": "site", "I5": "SITE", "I6": "", "I7": "a&quot;b"}
    metadata = "".join(group_def(f"G{n}", name, *columns) for n, name in enumerate(names))
    metadata += "".join(f'<ItemDef OID="{oid}" Name="{name}"/>' for oid, name in columns.items())
    records = [record(f"G{n}", *(item(oid, f"{n} {oid}") for oid in columns)) for n in range(len(names))]
    extract(saved(tmp_path, export(metadata, *records)), tmp_path / "out").close()
    files = [path for path in tmp_path.rglob("*.csv") if path.name != "items.csv"]
    assert {path.parent for path in files} == {tmp_path / "out"}
    assert len({path.name.lower() for path in files} - {"items.csv", "con.csv"}) == len(names)
    headings = dict(zip(["AGE", "age", "I3", "I4", "SITE", "I6", 'a"b'], columns, strict=True))
    for [row] in map(read_csv, files):
        assert list(row) == [*KEYS, *headings]
        assert [row[heading] for heading in headings] == [f"{row['group'][1:]} {oid}" for oid in columns]


def test_a_split_redcap_form_is_one_row(tmp_path):
    metadata = f"""<FormDef OID="F" Name="visit" redcap:FormName="visit"><ItemGroupRef ItemGroupOID="G"/>
        <ItemGroupRef ItemGroupOID=""/></FormDef>{group_def("G", "", "A")}{group_def("", "", "B", "C")}"""
    with extract(saved(tmp_path, export(metadata, record("G", item("A", "a")), record("", item("C", "c"))))) as found:
        assert {name: cells(table) for name, table in found.groups.items()} == {
            "visit": [("A", "B", "C"), ("a", None, "c")]
        }


def test_derived_items_hold_the_computed_value(tmp_path):
    """Day 1 is the start of the course, so a week later is day 8."""
    course = form("F.COURSE", group("COURSE", EXSTDAT="2024-03-01"))
    vitals = form("F.VS", group("VS", 1, CRSDY="99", VSDAT="2024-03-08", NEW="kept"))
    with extract(write_export(tmp_path / "in.xml", subject("1", event("SE.COURSE", course, vitals, key=1)))) as found:
        [row] = found.groups["VS"]
        assert (row["CRSNUM"], row["CRSDY"], row["IT.VS.NEW"]) == ("1", "8", "kept")
        assert "99" in [row["value"] for row in found.items]


def test_a_wrong_format_is_refused_before_anything_is_written(tmp_path):
    result = odmtools("extract", *saved(tmp_path, VITALS), "--out", tmp_path / "out", "--format", "parket", expect=2)
    assert "Did you mean parquet?" in result.stderr
    assert not (tmp_path / "out").exists()


def test_what_a_vendor_keeps_in_attributes_is_not_lost(tmp_path):
    def answer(text):
        return record("G", f'<ItemData ItemOID="RACE" Value="Other" mdsol:SpecifyValue="{text}" mdsol:Lock="No"/>')

    visit = '<StudyEventData StudyEventOID="E" TransactionType="Upsert" acme:Day="{}">{}</StudyEventData>'
    text = document(data(visit.format(1, form("F", answer("Sami"))) + visit.format(2, form("F", answer("Inuit")))))
    odmtools("extract", *saved(tmp_path, text.replace("Snapshot", "Transactional")), "--out", tmp_path / "out")
    columns = ("subject", "event", "group", "item", "attribute", "value", "line")
    assert [tuple(map(row.get, columns)) for row in read_csv(tmp_path / "out/vendor_attributes.csv")] == [
        ("1", "E", "", "", "acme:Day", "2", str(line_of(text, 'Day="2"'))),
        ("1", "E", "G", "RACE", "mdsol:SpecifyValue", "Inuit", str(line_of(text, "Inuit"))),
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"<Old>{item('A')}</Old>", "1 ItemData element in it went unread"),
        ('<itemData ItemOID="A" Value="1"/>', "<itemData> is not an element"),
        ('<ItemDataString ItemOID="A">not <b>lost</b></ItemDataString>', "<b> is not an element"),
    ],
)
def test_what_went_unread_is_told(tmp_path, content, words):
    text = export("", record("G", content))
    [path] = saved(tmp_path, text)
    with extract(path) as extraction:
        assert [note for note in extraction.notes if words in note and f"{path}:{line_of(text, content)}:" in note]


def test_a_value_that_a_later_snapshot_replaces_is_told(tmp_path):
    with extract(saved(tmp_path, *(export("", record("G", item("A", value))) for value in "12"))) as extraction:
        assert 'It replaced "1"' in extraction.notes[-1]


def test_format_may_be_repeated(tmp_path):
    export = write_export(tmp_path / "a.xml", subject("1", event("V", form("F", group("G", A="1")))))
    odmtools("extract", export, "--out", tmp_path / "out", "--format", "csv", "--format", "json,ndjson")
    assert {path.suffix for path in (tmp_path / "out").glob("items.*")} == {".csv", ".json", ".ndjson"}
