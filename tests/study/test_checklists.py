import pytest

from odmtools.study.checklists import Checklist, criteria_of
from tests.studies import mistakes_in, write_study
from tests.support import event, form, group, odmtools, read_csv, subject, write_export


def codes(*versions):
    criteria = criteria_of([Checklist(number=number, inclusion=texts) for number, texts in enumerate(versions)])
    return [[each.code for each in criteria if each.checklist == number] for number in range(len(versions))]


def test_a_changed_text_gets_a_new_code_each_time():
    assert codes(["a", "b"], ["a", "b2"], ["a", "b3"]) == [
        ["INCL01", "INCL02"],
        ["INCL01", "INCL02A"],
        ["INCL01", "INCL02B"],
    ]


def test_a_criterion_that_moves_or_returns_keeps_its_code():
    assert codes(["a", "b c"], ["new", "b  c"], ["b c", "a"]) == [
        ["INCL01", "INCL02"],
        ["INCL01A", "INCL02"],
        ["INCL02", "INCL01"],
    ]


def test_a_chosen_code_is_never_given_to_another():
    assert codes(["a", "a"], [{"code": "INCL01", "text": "b"}]) == [["INCL01A", "INCL02"], ["INCL01"]]


@pytest.mark.parametrize(
    ("second", "said"),
    [
        ("number: 0", "The checklist 0 is also at"),
        ("number: 1", "Checklist 1 needs an effective date after that of checklist 0."),
        ("number: 1, effective: 2024-12-31", "Checklist 1 needs an effective date after"),
        ("number: 1, effective: 2025-02-01, inclusion: [{code: AGE, text: b}]", "AGE had another text before."),
        ("number: 1, effective: 2025-02-01, inclusion: [{code: too long, text: b}]", "too long cannot be an IETESTCD."),
    ],
)
def test_mistakes(second, said, tmp_path):
    first = "- {number: 0, effective: 2025-01-01, inclusion: [{code: AGE, text: a}]}"
    (mistake,) = mistakes_in(write_study(tmp_path, eligibility=f"{first}\n- {{{second}}}"))
    assert mistake.startswith(f"eligibility.yaml:2: {said}")


def test_each_subject_is_checked_and_converted_against_their_own_checklist(tmp_path):
    def screened(key, number, effective, *answers):
        head = group("IE_HEAD", VISDAT="2025-03-01", IECHKNUM=number, IEEFFDAT=effective)
        rows = (group("IE_CRITERION", n, IECAT="INCLUSION", IESPID=n, IEORRES=a) for n, a in enumerate(answers, 1))
        return subject(key, event("SE.SCREEN", form("F.IE", head, *rows, group("IE_DECISION", IEYN="N"))))

    odmtools("init", tmp_path)
    amended = """\
        - {number: 0, effective: 2024-01-01, inclusion: [Age 18 or more]}
        - {number: 1, effective: 2025-01-01, inclusion: [Age 12 or more, Consent]}
    """
    (tmp_path / "metadata" / "eligibility.yaml").write_text(amended.replace("        ", ""), encoding="utf-8")
    subjects = (
        screened("1", 0, "2024-01-01", "N"),
        screened("2", 1, "2025-01-01", "N", "Y"),
        screened("3", 1, "2025-01-01", "Y"),
    )
    odmtools("run", write_export(tmp_path / "export.xml", *subjects), "--study", tmp_path, "--out", tmp_path / "out")

    unmet = [(row["USUBJID"], row["IETESTCD"], row["IETEST"]) for row in read_csv(tmp_path / "out/sdtm/ie.csv")]
    assert unmet == [("BTTC-1", "INCL01", "Age 18 or more"), ("BTTC-2", "INCL01A", "Age 12 or more")]
    assert [row["subject"] for row in read_csv(tmp_path / "out/findings.csv") if row["code"] == "XIE02"] == ["3"]
