"""A real export through its reviewed binding. The expected values were read from the XML."""

from collections import Counter

import pytest

import odmtools
from tests.support import ROOT

EXAMS, SYSTEMS = 18, 17
UNITS = {"HEIGHT": "cm", "WEIGHT": "kg", "TEMP": "C", "PULSE": "beats/min", "RESP": "breaths/min"}


@pytest.fixture(scope="module")
def result(reference):
    export = reference / "odm" / "openclinica" / "oc3-docetaxel-demo.xml"
    with odmtools.run(export, binding=ROOT / "examples" / "openclinica" / "binding.yaml") as result:
        yield result


def first_exam(result, domain):
    rows = (row for row in result.datasets[domain] if row["USUBJID"] == "DOCETAXEL-CAM101")
    return {row[f"{domain}TESTCD"]: row for row in rows if row[f"{domain}DTC"] == "2011-07-01T09:30"}


def test_all_126_vital_signs_have_a_standard_result(result):
    found = Counter((row["VSTESTCD"], row["VSSTRESU"]) for row in result.datasets["VS"] if row["VSSTRESN"])
    assert found == dict.fromkeys({**UNITS, "SYSBP": "mmHg", "DIABP": "mmHg"}.items(), EXAMS)
    assert len(result.datasets["VS"]) == 126


def test_original_results_stay_as_collected(result):
    found = {test: (r["VSORRES"], r["VSORRESU"], float(r["VSSTRESN"])) for test, r in first_exam(result, "VS").items()}
    assert found == {
        "HEIGHT": ("70", "in", 70 * 2.54),
        "WEIGHT": ("145", "LB", round(145 * 0.45359237, 2)),
        "TEMP": ("99", "F", round((99 - 32) / 1.8, 2)),
        "PULSE": ("67", "beats/min", 67),
        "RESP": ("17", "breaths/min", 17),
        "SYSBP": ("120", "mmHg", 120),
        "DIABP": ("80", "mmHg", 80),
    }


def test_the_wide_exam_becomes_rows(result):
    assert len(result.datasets["PE"]) == EXAMS * SYSTEMS
    found = {test: row["PEORRES"] for test, row in first_exam(result, "PE").items()}
    assert found.pop("DERM") == "subject has signs of a rash on their forarms"
    assert list(found.values()) == ["NORMAL"] * (SYSTEMS - 1)


def test_the_criteria_that_were_not_met(result):
    found = [(row["USUBJID"][-7:], row["IETESTCD"], row["IEORRES"]) for row in result.datasets["IE"]]
    assert found == [*(("SCRC003", f"INCL0{number}", "N") for number in (4, 5, 6)), ("SCRC010", "EXCL04", "Y")]


def test_consent_dates(result):
    found = {row["USUBJID"].removeprefix("DOCETAXEL-"): row["DSSTDTC"] for row in result.datasets["DS"]}
    assert (len(found), found["CAM101"], found["SCRC010"]) == (11, "2011-07-01", "2011-05-31")
    assert {row["SUBJID"]: row["RFICDTC"] for row in result.datasets["DM"] if row["RFICDTC"]} == found


def test_it_says_which_checks_could_not_run(result):
    outcomes = {outcome.code: outcome for outcome in result.report.outcomes}
    assert {rule.code for rule in odmtools.list_rules() if rule.kind == "check"} <= set(outcomes)
    assert (outcomes["VIT01"].examined, outcomes["PE01"].examined) == (EXAMS, EXAMS * SYSTEMS)
    assert [outcomes[code].not_run for code in ("VIT03", "FLW05")] == ["BSA_VSORRES is not bound", "FU is not bound"]
