"""The main job as a whole: what it refuses, and what it leaves in the folder."""

import pytest

from odmtools import convert
from odmtools.cli import main
from tests.support import event, form, group, odmtools, read_csv, subject, write_export

VITALS = form("F.VS", group("VS", 1, VSDAT="2024-01-10", SYSBP_VSORRES=70, DIABP_VSORRES=80))
PROCEDURE = form("F.PR", group("PR", 1, PRSTDAT="2024-01-10", PRTRT="MRI", PRLOC="BRAIN", PRABN="N"))


def export(path, *forms):
    return write_export(path, subject("1", event("SE.SCREEN", *forms)))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    odmtools("run", export(folder / "export.xml", VITALS, PROCEDURE), "--out", folder / "out")
    return folder


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (None, "no such file"),
        (lambda text: "", "empty"),
        (lambda text: text[:-40], "cut off"),
        (lambda text: "<html><body/></html>", "not odm"),
        (lambda text: text.replace('"I', '"OTHER.I'), "odmtools bind"),
    ],
)
def test_a_bad_file_exits_2_and_leaves_the_earlier_output(earlier, tmp_path, spoil, cause):
    bad, before = tmp_path / "bad.xml", contents(earlier)
    if spoil:
        bad.write_text(spoil((earlier / "export.xml").read_text(encoding="utf-8")), encoding="utf-8")
    said = odmtools("run", bad, "--out", earlier / "out", expect=2).stderr
    assert str(bad) in said and cause in said.lower()
    assert contents(earlier) == before


def test_a_new_run_removes_its_stale_datasets_alone(tmp_path):
    out = tmp_path / "out"
    odmtools("run", export(tmp_path / "a.xml", VITALS, PROCEDURE), "--out", out)
    (out / "sdtm" / "ae.xpt").write_text("mine")
    assert "sdtm/pr.xpt" in contents(out)
    odmtools("run", export(tmp_path / "b.xml", VITALS), "--out", out, "--fail-on", "error", expect=1)
    assert [name for name in contents(out) if "pr." in name] == []
    assert (out / "sdtm" / "ae.xpt").read_text() == "mine"


def test_a_record_that_fails_a_check_is_still_converted(earlier):
    assert "VIT01" in {row["code"] for row in read_csv(earlier / "out" / "findings.csv")}
    vitals = read_csv(earlier / "out" / "sdtm" / "vs.csv")
    assert {row["VSTESTCD"]: row["VSORRES"] for row in vitals} == {"SYSBP": "70", "DIABP": "80"}


def test_a_fault_of_our_own_exits_2_without_a_traceback(monkeypatch, capsys):
    monkeypatch.setattr(main, "cli", lambda **_: 1 / 0)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    with pytest.raises(SystemExit) as stopped:
        main.main()
    assert stopped.value.code == 2
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_convert_counts_the_values_that_it_read_and_says_what_it_left_out(tmp_path):
    vitals = form("F.VS", group("VS", 1, VSDAT="soon", PULSE_VSORRES=70))
    with convert(export(tmp_path / "a.xml", vitals)) as result:
        (outcome,) = (each for each in result.report.outcomes if each.code == "ODM-DATATYPE")
    assert (outcome.examined, outcome.failed) == (2, 1)
    assert outcome.notes[0].startswith("Not run in part")
