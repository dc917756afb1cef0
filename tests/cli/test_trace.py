import csv
import json

import pytest

from tests.sdtm.converting import write_own_export, write_study
from tests.support import event, form, group, odmtools, subject

VS = """
domain: VS
records:
  - from: VITALS
    variables: {VSDTC: DAY, VSORRESU: {value: LB}}
    tests: {WEIGHT: {name: Weight, result: POUNDS, unit: kg}}
    supplemental: {POSITION: {label: Note, sql: NOTE}}
"""


@pytest.fixture(scope="module")
def trace(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trace")
    rows = (
        group("VITALS", 1, DAY="2024-01-09", POUNDS=150),
        group("VITALS", 2, DAY="2024-01-02", POUNDS=100, NOTE="a\u202eb"),
    )
    groups = {"VITALS": {"DAY": "date", "POUNDS": "float", "NOTE": "text"}}
    export = write_own_export(folder / "a.xml", groups, subject("07", event("A", form("F", *rows))))
    study = write_study(folder / "study", vs=VS)
    return lambda *arguments, expect=0: odmtools("trace", export, "--study", study, *arguments, expect=expect)


def test_text_shows_each_value_with_its_item_and_line(trace):
    lines = [
        " ".join(line.split()) for line in trace("--domain", "vs", "--subject", "07", "--seq", 1).stdout.splitlines()
    ]
    assert lines[0] == "VS X1-07 record 1"
    start = lines.index("VSSTRESN 45.36 (derived)")
    assert lines[start + 2].startswith("IT.VITALS.POUNDS = 100 ")
    assert lines[start + 2].endswith("a.xml:13")
    assert "POSITION a\\u202eb (collected, in SUPPVS)" in lines


def test_csv_and_json_hold_the_same_rows(trace):
    rows = list(csv.DictReader(trace("--domain", "VS", "--subject", "X1-07", "--format", "csv").stdout.splitlines()))
    assert [(row["seq"], row["value"], row["line"]) for row in rows if row["variable"] == "VSDTC"] == [
        ("1", "2024-01-02", "12"),
        ("2", "2024-01-09", "8"),
    ]
    assert [row["value"] for row in json.loads(trace("--domain", "VS", "--format", "json").stdout)] == [
        row["value"] for row in rows
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--domain", "AE"], "The study maps no domain AE."),
        (["--domain", "VS", "--subject", "7"], "VS has no record of the subject 7. Did you mean 07?"),
        (["--domain", "VS", "--subject", "07", "--seq", 3], "The last is 2."),
    ],
)
def test_a_record_that_is_not_there_exits_2(trace, arguments, message):
    assert message in trace(*arguments, expect=2).stderr
