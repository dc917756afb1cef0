import shutil
from datetime import date
from textwrap import dedent

import pytest

from odmtools.api.checking import check
from odmtools.core.errors import InputError, StudyError
from tests.foreign import record, write_foreign
from tests.support import ROOT, event, form, group, subject, write_export

MANDATORY = {"WEIGHT_VSORRES": 80, "HEIGHT_VSORRES": 180, "BSA_VSORRES": 2}


@pytest.fixture
def study(tmp_path):
    """The built-in forms, with rules of the test's own."""

    def write(rules):
        shutil.copytree(ROOT / "metadata", tmp_path / "study" / "metadata")
        (tmp_path / "study" / "rules").mkdir()
        (tmp_path / "study" / "rules" / "mine.yaml").write_text(dedent(rules), encoding="utf-8")
        return tmp_path / "study"

    return write


def course(path, start, *rows):
    vitals = form("F.VS", *(group("VS", key, **MANDATORY | row) for key, row in enumerate(rows, 1)))
    return write_export(
        path, subject("1", event("SE.COURSE", form("F.COURSE", group("COURSE", EXSTDAT=start)), vitals, key=1))
    )


def outcomes(report):
    return {outcome.code: outcome for outcome in report.outcomes}


def test_a_finding_points_to_its_item_or_else_to_its_group(tmp_path):
    exam = form(
        "F.PE", group("PE_SYSTEM", 1, PERES="A"), group("PE_SYSTEM", 2, PETEST="CV", PERES="A", PEDESC=" "), key=1
    )
    path = write_export(tmp_path / "a.xml", subject("1", event("SE.SCREEN", exam)))
    lines = path.read_text("utf-8").splitlines()
    absent, blank = check(path, select=["PE01"]).findings
    assert (absent["item"], absent["value"], blank["value"]) == ("IT.PE_SYSTEM.PEDESC", None, " ")
    assert 'ItemGroupRepeatKey="1"' in lines[absent["line"] - 1] and "PEDESC" in lines[blank["line"] - 1]
    assert blank["message"] == "Cardiovascular is abnormal, but has no comment."


def test_an_unreadable_value_is_not_compared_and_its_row_is_not_passed(tmp_path):
    rows = [{"VSDAT": "2024-01-11", "SYSBP_VSORRES": "high", "DIABP_VSORRES": 80}, {"VSDAT": "2024-01-12"}]
    report = check(course(tmp_path / "a.xml", "soon", *rows))
    assert [finding["code"] for finding in report.findings] == ["ODM-DATATYPE"] * 2
    counts = {code: (outcome.examined, outcome.undecided) for code, outcome in outcomes(report).items()}
    assert (counts["VIT01"], counts["VIT13"], counts["VIT15"]) == ((2, 1), (2, 0), (2, 2))


def test_a_derived_value_that_differs_gets_a_warning(tmp_path):
    rows = [
        {"VSDAT": "2024-01-12", "CRSNUM": "01", "CRSDY": 3},
        {"VSDAT": "2024-01-13", "CRSDY": 3},
        {"VSDAT": "2024-01-09", "CRSNUM": 1},
        {"VSDAT": "someday", "CRSDY": 9},
    ]
    report = check(course(tmp_path / "a.xml", "2024-01-10", *rows), select=["DERIVED"])
    assert [finding["message"] for finding in report.findings] == [
        'CRSDY is "3" in the file, but is computed as 4.',
        'CRSNUM is "1" in the file, but is computed as empty.',
    ]
    assert (outcomes(report)["DERIVED"].examined, outcomes(report)["DERIVED"].undecided) == (5, 1)


def test_the_sci_notice_names_the_data_set(tmp_path):
    systems = [group("SCIPE_SYSTEM", key, PETEST=code, PERES="A") for key, code in enumerate(("RESP", "EYES"), 1)]
    path = write_export(tmp_path / "a.xml", subject("1", event("SE.SCREEN", form("F.SCIPE", *systems, key=1))))
    lungs, eyes = (finding["message"] for finding in check(path, select=["SCI06"]).findings)
    assert "F1716" in lungs and "Pulmonary Function Basic Data Set" in lungs
    assert eyes.endswith("(F1716).")


def test_a_study_switches_checks_off_and_changes_their_severity(tmp_path, study):
    folder = study((ROOT / "rules" / "vital-signs.yaml").read_text(encoding="utf-8"))
    settings = folder / "metadata" / "study.yaml"
    settings.write_text(settings.read_text("utf-8").replace("# VIT15: off", "VIT15: off\n  VIT05: notice"), "utf-8")
    report = check(
        course(tmp_path / "a.xml", "2025-02-01", {"VSDAT": "2025-01-02"}), study=folder, as_of=date(2025, 1, 1)
    )
    assert [(finding["code"], finding["severity"]) for finding in report.findings] == [("VIT05", "notice")]
    assert outcomes(report)["VIT15"].not_run == "switched off by the study"


def test_a_code_that_matches_no_check_is_refused(tmp_path):
    with pytest.raises(StudyError, match=r"--select VTI01 matches no check\. Did you mean VIT01"):
        check(tmp_path / "never read.xml", select=["VTI01"])


def test_all_mistakes_show_with_their_lines_before_data_is_read(tmp_path, study):
    folder = study("""\
        - {code: A, table: VSS, fails_when: "true", message: m}
        - code: B
          table: VS
          item: VSDATE
          fails_when: PULSE > 200
          message: "{PULS_VSORRES}"
        - code: C
          table: VS
          let:
            late: VSDAT + VSNOTE
          fails_when: late
          message: m
        - {code: C, table: VS, fails_when: "true", message: m}
        - {code: D, table: VS, derives: CRSDY, value: CRSNUM}
        - {code: E, table: VS, derives: CRSNUM, value: CRSDY}
    """)
    with pytest.raises(StudyError) as raised:
        check(tmp_path / "never read.xml", study=folder)
    assert [problem.place.line for problem in raised.value.problems] == [1, 4, 5, 6, 10, 13, 14]
    assert "Did you mean PULSE_VSORRES?" in str(raised.value.problems[2])


def test_a_rule_that_breaks_on_the_data_stops_the_job(tmp_path, study):
    folder = study("- {code: A, table: VS, fails_when: VSNOTE::INTEGER > 1, message: m}")
    with pytest.raises(StudyError, match=r"mine.yaml:1: The SQL cannot be run.*--ignore A"):
        check(course(tmp_path / "a.xml", "2024-01-10", {"VSNOTE": "x"}), study=folder)


def test_a_file_of_another_study_points_to_bind(tmp_path):
    ours = course(tmp_path / "ours.xml", "2024-01-10")
    theirs = write_foreign(tmp_path / "theirs.xml", subject("9", event("V", form("F", record("G", n=1)))))
    with pytest.raises(InputError, match=r"theirs.xml: None of its data .* `odmtools bind"):
        check([ours, theirs])


def test_options_as_an_untyped_program_gives_them(tmp_path):
    path = course(tmp_path / "a.xml", "2024-01-10", {"VSDAT": "2024-01-11"})
    report = check(path, select="VIT05, PE04", as_of="2024-01-10")
    assert [finding["code"] for finding in report.findings] == ["VIT05"]
    assert outcomes(report)["VIT01"].not_run == "not chosen by --select"


def test_a_note_says_when_the_study_in_this_folder_was_not_used(tmp_path, study, monkeypatch):
    monkeypatch.chdir(study("[]"))
    path = course(tmp_path / "a.xml", "2024-01-10", {"VSDAT": "2024-01-11"})
    assert "--study ." in check(path, select=["VIT01"]).notes[0]
    assert check(path, study=".").notes == ()


def test_a_derivation_that_stops_on_a_value_is_named(tmp_path, study):
    folder = study("- {code: D, table: VS, derives: CRSDY, value: \"day(strptime(VSNOTE, '%d'))\"}")
    with pytest.raises(StudyError, match=r"mine\.yaml:1: .*fasting"):
        check(course(tmp_path / "a.xml", "2024-01-01", {"VSNOTE": "fasting"}), study=folder)


def test_a_rule_cannot_take_the_code_of_a_built_in_check(tmp_path, study):
    folder = study("- {code: ODM-RANGE, table: VS, fails_when: 'false', message: Never}")
    with pytest.raises(StudyError, match=r"mine\.yaml:1: ODM-RANGE is the code of a built-in check"):
        check(course(tmp_path / "a.xml", "2024-01-01", {}), study=folder)


def test_a_rule_file_that_is_not_read_is_noted(tmp_path, study):
    folder = study("[]")
    (folder / "rules" / "more.yaml.txt").touch()
    [note] = check(course(tmp_path / "a.xml", "2024-01-01", {}), study=folder).notes
    assert "more.yaml.txt: This file is not read." in note


def test_the_temporary_folder_may_have_any_name(tmp_path, monkeypatch):
    (folder := tmp_path / "Zoë [IT] O'Neil" / "value=7").mkdir(parents=True)
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    with check(course(tmp_path / "a.xml", "2024-01-01", {"PULSE_VSORRES": -5}), select=["VIT10"]) as report:
        assert [finding["value"] for finding in report.findings] == ["-5"]
