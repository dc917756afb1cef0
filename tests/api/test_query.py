from decimal import Decimal

import pytest

from odmtools import UsageError, query
from tests.support import event, form, group, odmtools, subject, write_export


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    subjects = (
        subject(key, event("SE.SCREEN", form("F.VS", group("VS", 1, WEIGHT_VSORRES=weight))))
        for key, weight in (("001", "70.10"), ("NA", "heavy"))
    )
    return write_export(tmp_path_factory.mktemp("query") / "export.xml", *subjects)


def test_a_result_goes_to_pandas_polars_and_arrow(export):
    table = query(export, "SELECT subject, WEIGHT_VSORRES AS kg FROM VS ORDER BY subject")
    expected = [{"subject": "001", "kg": Decimal("70.1")}, {"subject": "NA", "kg": None}]
    assert list(table) == table.to_arrow().to_pylist() == table.to_polars().to_dicts() == expected
    assert table.to_pandas().to_dict("records") == expected


def test_an_item_of_a_row_that_a_join_did_not_find_is_blank(export):
    sql = "SELECT DISTINCT blank(c.EXSTDAT), unreadable(EXSTDAT) FROM VS LEFT JOIN COURSE c USING (subject)"
    assert list(query(export, sql).rows()) == [(True, False)]


@pytest.mark.parametrize("sql", ["FROM VS", "SELECT avg(WEIGHT_VSORRES) FROM VS"])
def test_a_value_that_became_null_is_noted(export, sql):
    assert "VS.WEIGHT_VSORRES are NULL here" in odmtools("query", export, "--sql", sql).stderr


def test_the_command_writes_csv(export):
    sql = "SELECT collected(WEIGHT_VSORRES) AS text FROM VS ORDER BY subject"
    assert odmtools("query", export, "--sql", sql, "--format", "csv").stdout.split() == ["text", "70.10", "heavy"]


@pytest.mark.parametrize(
    ("sql", "said"),
    [
        ("SELECT WEIGHT FROM VS", "Did you mean WEIGHT_VSORRES?"),
        ("SELECT MILD FROM COURSE", "Choose from: EXSTDAT"),
        ("DELETE FROM VS", "may only read"),
        ("SELECT collected(WEIGHT_VSORRES)::INTEGER FROM VS", "heavy"),
    ],
)
def test_a_mistake_is_explained(export, sql, said):
    with pytest.raises(UsageError, match=said):
        query(export, sql)


@pytest.mark.parametrize("name", ["rows.xls", "rows.xml", "rows.tsv"])
def test_text_is_not_written_under_the_name_of_another_format(export, tmp_path, name):
    result = odmtools("query", export, "--sql", "SELECT 1", "--output", tmp_path / name, expect=2)
    assert "Give --format" in result.stderr and not (tmp_path / name).exists()


@pytest.mark.parametrize("command", [["query", "--sql", "SELECT 1"], ["check"]])
def test_a_result_never_replaces_the_binding(export, tmp_path, command):
    binding = tmp_path / "binding.yaml"
    binding.write_bytes(b"format: 1")
    result = odmtools(*command, export, "--binding", binding, "--format", "csv", "--output", binding, expect=2)
    assert "is an input" in result.stderr and binding.read_bytes() == b"format: 1"


def test_the_repeats_of_a_group_in_a_redcap_form_are_rows(tmp_path):
    records = (group("A", 1, DRUG="x"), group("B", DOSE="1"), group("A", 2, DRUG="y"), group("B", 2, DOSE="2"))
    path = write_export(tmp_path / "a.xml", subject("1", event("V", form("MEDS", *records))), study="OTHER")
    path.write_bytes(path.read_bytes().replace(b"<ODM ", b'<ODM SourceSystem="REDCap" '))
    assert list(query(path, 'SELECT "IT.A.DRUG", "IT.B.DOSE" FROM MEDS').rows()) == [("x", "1"), ("y", "2")]


def test_an_interval_goes_to_parquet_as_text(export, tmp_path):
    import pyarrow.parquet

    odmtools("query", export, "--sql", "SELECT INTERVAL 3 DAY AS gap, 1 AS n", "--output", tmp_path / "a.parquet")
    assert pyarrow.parquet.read_table(tmp_path / "a.parquet").to_pylist() == [{"gap": "3 days", "n": 1}]
