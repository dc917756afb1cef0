"""What users stored with a release still opens, whole. The files in `stored` are never edited."""

import pytest

import odmtools
from tests.support import ROOT

FOLDER = ROOT / "tests" / "stored" / "format-1"
EXPORT, STUDY = FOLDER / "export.xml", {"study": FOLDER / "study", "binding": FOLDER / "binding.yaml"}


def test_a_study_and_a_binding_give_the_same_data():
    with odmtools.convert(EXPORT, **STUDY) as result:
        vitals = [(row["USUBJID"], row["VSORRES"], row["VSSTRESC"], row["VSDTC"]) for row in result.datasets["VS"]]
        qualifiers = [(row["QNAM"], row["QVAL"]) for row in result.datasets["SUPPVS"]]
    kilograms = f"{25.5 * 6.35029318:.1f}"
    assert vitals == [("OTHER-001", "25,5", kilograms, "2025-04-03"), ("OTHER-001", "heavy", "heavy", "2025-04-04")]
    assert qualifiers == [("FASTING", "Y")]


def test_a_study_s_examples_pass():
    assert [result.result for result in odmtools.run_examples(FOLDER / "study")] == ["passed"] * 6


@pytest.mark.parametrize(
    ("previous", "accepted"),
    [("findings.csv", "accepted.csv"), ("findings.json", "queries.xlsx"), ("queries.xlsx", "accepted.csv")],
)
def test_findings_stay_open_and_accepted(previous, accepted):
    earlier = {"previous": FOLDER / previous, "accepted": FOLDER / accepted}
    with odmtools.check(EXPORT, select=["W0", "ODM-DATATYPE"], **STUDY, **earlier) as report:
        found = sorted((row["code"], row["status"], row["acceptance"]) for row in report.findings)
    assert found == [(code, "open", "accepted") for code in ("ODM-DATATYPE", "W01", "W02")]
