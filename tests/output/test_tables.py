import csv
import json
from datetime import date
from decimal import Decimal

import openpyxl
import pyarrow.parquet
import pytest

from odmtools.core.engine import Engine
from odmtools.core.errors import UsageError
from odmtools.core.table import Table
from odmtools.output.tables import TABLE_FORMATS, choose_formats, write_table

TEXTS = ["001", "NA", " padded ", 'a,"b"', "two\nlines", "cr\rhere", "back\\slash", "µ 中 😀", "\x01", "#1", "=1+1"]
TYPED = """
    SELECT 70.500::DECIMAL(18, 6) AS weight, 100::DECIMAL(9, 2) AS whole, -0.50::DECIMAL(2, 2) AS part,
           12345678901234567890.123::DECIMAL(38, 10) AS wide, 9007199254740993::HUGEINT AS huge,
           0.1::DOUBLE + 0.2::DOUBLE AS sum, 'inf'::DOUBLE AS infinite, DATE '2025-06-30' AS day, TRUE AS yes,
           NULL::INTEGER AS absent
"""


@pytest.fixture(scope="module")
def engine():
    engine = Engine()
    engine.create("texts", {"text": "VARCHAR", "number": "INTEGER"}, [[text, 1] for text in TEXTS])
    return engine


def round_trip(table, format, folder):
    path = folder / f"table.{format}"
    write_table(table, path, format)
    if format == "csv":
        with path.open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))
    if format == "parquet":
        return pyarrow.parquet.read_table(path).to_pylist()
    if format == "xlsx":
        names, *rows = openpyxl.load_workbook(path).active.values
        unescape = openpyxl.utils.escape.unescape
        return [{n: unescape(v) if isinstance(v, str) else v for n, v in zip(names, row, strict=True)} for row in rows]
    if format == "json":
        return json.loads(path.read_bytes(), parse_float=Decimal)
    return [json.loads(line, parse_float=Decimal) for line in path.read_bytes().splitlines()]


@pytest.mark.parametrize("format", TABLE_FORMATS)
def test_text_is_exact_under_names_that_differ_in_case(engine, tmp_path, format):
    rows = round_trip(Table(engine, "FROM texts", ["a,b", "A,B"]), format, tmp_path)
    assert [row["a,b"] for row in rows] == TEXTS
    assert list(rows[0]) == ["a,b", "A,B"]


@pytest.mark.parametrize("format", TABLE_FORMATS)
def test_a_table_may_be_empty(engine, tmp_path, format):
    assert round_trip(Table(engine, "FROM texts WHERE FALSE"), format, tmp_path) == []


def test_typed_values_in_csv(engine, tmp_path):
    [row] = round_trip(Table(engine, TYPED), "csv", tmp_path)
    assert ",".join(row.values()) == (
        "70.5,100,-0.5,12345678901234567890.123,9007199254740993,0.30000000000000004,inf,2025-06-30,true,"
    )


def test_typed_values_in_json(engine, tmp_path):
    [row] = round_trip(Table(engine, TYPED), "json", tmp_path)
    numbers = ["70.5", "100", "-0.5", "12345678901234567890.123", "9007199254740993", "0.30000000000000004"]
    assert list(row.values()) == [*map(Decimal, numbers), "inf", "2025-06-30", True, None]


def test_typed_values_in_parquet(engine, tmp_path):
    [row] = round_trip(Table(engine, TYPED), "parquet", tmp_path)
    assert (row["wide"], row["huge"], row["day"]) == (Decimal("12345678901234567890.123"), 2**53 + 1, date(2025, 6, 30))


def test_a_number_that_excel_would_round_is_text(engine, tmp_path):
    [row] = round_trip(Table(engine, TYPED), "xlsx", tmp_path)
    assert (row["weight"], row["huge"], row["wide"]) == (70.5, "9007199254740993", "12345678901234567890.123")
    assert row["sum"] == "0.30000000000000004"


def test_formats_are_checked():
    assert choose_formats(" CSV, json,csv", TABLE_FORMATS) == ["csv", "json"]
    with pytest.raises(UsageError, match="Did you mean xlsx"):
        choose_formats("csv,xls", TABLE_FORMATS)
    with pytest.raises(UsageError, match="Choose from"):
        choose_formats("", TABLE_FORMATS)
