"""One package in every format: the same content in each, and the same bytes each time."""

import csv
import json
from datetime import datetime

import jsonschema
import openpyxl
import pyarrow.parquet
import pyreadstat
import pytest

from odmtools.core.errors import UsageError
from odmtools.output.sdtm import SDTM_FORMATS
from tests.packages import Bench, char, num

NAMES = ["USUBJID", "VSSEQ", "VSORRES", "VSSTRESN", "VSSTAT", "VSDTC"]
ROWS = [
    ["001", 1, "0", 0.0, None, "2025-01-02T08:30"],
    ["001", 2, '=1+1, "or"\nso', None, None, "2025-01"],
    ["NA", 1, "-36.60", -36.6, None, None],
    ["NA", 2, "\\ 120", 120.0, None, "2025-01-03"],
]


def vital_signs():
    variables = [char("USUBJID"), num("VSSEQ"), char("VSORRES", "Result"), num("VSSTRESN"), char("VSSTAT")]
    variables.append(char("VSDTC", iso8601="datetime"))
    return Bench().add("VS", variables, ROWS, label="Vital Signs", keys=("USUBJID", "VSSEQ"))


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return vital_signs().write(tmp_path_factory.mktemp("out"), SDTM_FORMATS)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_xpt_holds_the_records(out):
    data, meta = pyreadstat.read_xport(out / "vs.xpt", output_format="dict")
    assert list(data) == NAMES
    assert [[None if value == "" else value for value in row] for row in zip(*data.values(), strict=True)] == ROWS
    assert (meta.table_name, meta.file_label, meta.column_names_to_labels["VSORRES"]) == ("VS", "Vital Signs", "Result")
    assert list(meta.variable_storage_width.values()) == [3, 8, 13, 8, 1, 16]
    assert meta.creation_time == datetime(2025, 6, 30)


def test_csv_holds_the_records(out):
    with (out / "vs.csv").open(encoding="utf-8", newline="") as file:
        assert list(csv.reader(file)) == [
            NAMES,
            ["001", "1", "0", "0", "", "2025-01-02T08:30"],
            ["001", "2", '=1+1, "or"\nso', "", "", "2025-01"],
            ["NA", "1", "-36.60", "-36.6", "", ""],
            ["NA", "2", "\\ 120", "120", "", "2025-01-03"],
        ]


def test_parquet_holds_the_records_and_labels(out):
    table = pyarrow.parquet.read_table(out / "vs.parquet")
    assert table.to_pylist() == [dict(zip(NAMES, row, strict=True)) for row in ROWS]
    assert table.schema.field("VSORRES").metadata[b"label"] == b"Result"


def test_xlsx_holds_the_records(out):
    assert [list(row) for row in openpyxl.load_workbook(out / "vs.xlsx")["VS"].values] == [NAMES, *ROWS]


def test_json_and_ndjson_hold_the_records(out):
    document = json.loads((out / "vs.json").read_bytes())
    head, *rows = map(json.loads, (out / "vs.ndjson").read_bytes().splitlines())
    assert document == {**head, "rows": ROWS}
    assert rows == ROWS
    assert head["records"] == len(ROWS)
    described = [(c["name"], c["dataType"], c.get("length"), c.get("keySequence")) for c in head["columns"]]
    assert described == [
        ("USUBJID", "string", 3, 1),
        ("VSSEQ", "integer", None, 2),
        ("VSORRES", "string", 13, None),
        ("VSSTRESN", "float", None, None),
        ("VSSTAT", "string", 1, None),
        ("VSDTC", "datetime", None, None),
    ]


def test_json_follows_the_schemas_of_cdisc(out, reference):
    def schema(name):
        return json.loads((reference / "standards" / f"dataset-{name}-1.1.schema.json").read_bytes())

    jsonschema.validate(json.loads((out / "vs.json").read_bytes()), schema("json"))
    head = json.loads((out / "vs.ndjson").read_bytes().splitlines()[0])
    jsonschema.validate(head, {"$defs": schema("ndjson")["$defs"], "$ref": "#/$defs/DatasetMetadata"})


def test_json_points_into_define(out):
    document = json.loads((out / "vs.json").read_bytes())
    define = (out / document["metaDataRef"]).read_text(encoding="utf-8")
    named = [document[key] for key in ("studyOID", "metaDataVersionOID", "itemGroupOID")]
    for oid in named + [column["itemOID"] for column in document["columns"]]:
        assert f' OID="{oid}"' in define


def test_a_second_run_gives_the_same_bytes(out, tmp_path):
    assert contents(vital_signs().write(tmp_path, SDTM_FORMATS)) == contents(out)


def test_source_date_epoch_sets_every_time_stamp(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    vital_signs().write(tmp_path, "xpt,json,xlsx")
    assert b"14NOV23:22:13:20" in (tmp_path / "vs.xpt").read_bytes()
    assert b'"2023-11-14T22:13:20"' in (tmp_path / "vs.json").read_bytes()
    assert b'"2023-11-14T22:13:20"' in (tmp_path / "define.xml").read_bytes()
    assert openpyxl.load_workbook(tmp_path / "vs.xlsx").properties.created == datetime(2023, 11, 14, 22, 13, 20)


def test_a_wrong_source_date_epoch_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    with pytest.raises(UsageError, match="SOURCE_DATE_EPOCH is 'yesterday'"):
        vital_signs().write(tmp_path, "csv")


def test_without_xpt_its_checks_are_not_run_and_define_names_the_files_written(tmp_path):
    bench = vital_signs()
    bench.write(tmp_path, "csv")
    assert bench.outcome("SDTM-ASCII").not_run == "XPT is not among the formats"
    assert b'xlink:href="vs.csv"' in (tmp_path / "define.xml").read_bytes()
