"""Values that a variable cannot take as they are."""

import pytest

from tests.sdtm.converting import converted, write_own_export, write_study
from tests.support import event, form, group, subject

GROUPS = {
    "LOG": {"TERM": "text", "DAY": "text", "AT": "text", "BAD": "boolean", "DOSE": "text", "SIZE": "float"},
    "LAB": {"RESULT": "float", "UNIT": "text"},
}
AE = """
domain: AE
label: Adverse Events
class: Events
define:
  AEDOSE: {label: Dose, type: Num}
  AESIZE: {label: Size, type: Num}
records:
  - from: LOG
    variables:
      AETERM: Term, as said
      AEDECOD: LOG.Term, as said
      AESER: {sql: BAD, codes: {true: Y, 0: N}}
      AEDOSE: {number: DOSE}
      AESIZE: SIZE
      AESTDTC: {date: DAY, time: AT}
"""
LB = """
domain: LB
label: Laboratory Test Results
class: Findings
records:
  - from: LAB
    variables: {LBORRESU: UNIT}
    tests: {MASS: {name: Mass, result: RESULT, unit: kg}}
"""
# A date, a time, the two joined, and whether they contradict each other.
MOMENTS = [
    ("2024-01-11", "11:00", "2024-01-11T11:00", False),
    ("2024-01-11T10:00:00", "11:00", "2024-01-11T11:00", True),
    ("2024-01-11T11:00:30", "11:00", "2024-01-11T11:00:30", False),
    ("2024-01-11T11:00", "11:00:30", "2024-01-11T11:00:30", False),
    ("2024-01-11T10:00", "", "2024-01-11T10:00", False),
    ("2024-01", "11:00", "2024-01--T11:00", False),
    ("2024", "11:00", "2024----T11:00", False),
    ("", "11:00", "-----T11:00", False),
]
TRUTHS = {"true": "Y", "1": "Y", "false": "N", "0": "N"}
# Whether a double loses some of a number.
NUMBERS = {"12345678901234567890.5": True, "9007199254740993": True, "0.30000000000000004": False}
NUMBERS |= {"1.50000000000000000000": False, "100000000000000000000000": False}


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terms")
    rows = [{"TERM": f"{day} {at}".strip(), "DAY": day, "AT": at} for day, at, *_ in MOMENTS]
    rows += [{"TERM": truth, "BAD": truth} for truth in TRUTHS]
    rows += [{"TERM": number, "DOSE": number, "SIZE": number} for number in NUMBERS]
    groups = [group("LOG", number, **row) for number, row in enumerate(rows, 1)]
    groups += [group("LAB", n, RESULT=text, UNIT="lb") for n, text in enumerate(["<100", ">= 10", "<some"], 1)]
    path = write_own_export(folder / "own.xml", GROUPS, subject("1", event("A", form("F", *groups))))
    path.write_text(path.read_text("utf-8").replace('Name="TERM"', 'Name="Term, as said"'), "utf-8")
    return converted(path, study=write_study(folder / "study", ae=AE, lb=LB))


def reported(result, value):
    return [finding["message"] for finding in result.found("SDTM-VALUE") if finding["value"] == value]


@pytest.mark.parametrize(("day", "at", "joined", "clash"), MOMENTS)
def test_a_date_never_loses_its_own_time_in_silence(result, day, at, joined, clash):
    [record] = result.records("AE", AETERM=f"{day} {at}".strip())
    assert record["AESTDTC"] == joined
    assert result.qualifiers("AE", record) == ({"AESTDTOR": day} if clash else {})
    assert len(reported(result, day)) == clash


def test_both_spellings_of_a_truth_value_have_its_code(result):
    assert {truth: result.values("AE", "AESER", AETERM=truth)[0] for truth in TRUTHS} == TRUTHS


@pytest.mark.parametrize(("number", "is_rounded"), NUMBERS.items())
def test_a_number_that_a_double_rounds_is_reported_and_kept(result, number, is_rounded):
    [record] = result.records("AE", AETERM=number)
    assert record["AEDOSE"] == record["AESIZE"] == float(number)
    assert result.qualifiers("AE", record) == (dict.fromkeys(["AEDOSEOR", "AESIZEOR"], number) if is_rounded else {})
    assert len(reported(result, number)) == 2 * is_rounded


def test_a_bound_in_a_number_item_is_converted(result):
    assert result.values("LB", "LBORRES LBSTRESC LBSTRESU") == [
        ("<100", "<45.36", "kg"),
        (">= 10", ">=4.54", "kg"),
        ("<some", "<some", None),
    ]


def test_a_column_may_be_named_without_quotes(result):
    assert result.values("AE", "AETERM AEDECOD", AESER="N") == [("0", "0"), ("false", "false")]
