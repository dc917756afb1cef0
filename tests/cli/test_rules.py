import json
import shutil
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.support import ROOT, odmtools

CODED = [
    *(f"PE0{n}" for n in (1, 3, 4, 6, 7, 8)),
    *(f"VIT{n:02}" for n in range(1, 16)),
    *(f"LBLL0{n}" for n in (1, 2, 3)),
    *(f"FLW0{n}" for n in range(5, 10)),
    "EC01",
]
RULES = """
- code: FAST
  title: =1+1
  table: VS
  fails_when: PULSE_VSORRES > 120
  message: Pulse {PULSE_VSORRES} is fast.
  examples:
    fails: [{PULSE_VSORRES: 121, says: 121 is fast}, {PULSE_VSORRES: 120}, {PULSE_VSORRES: 130, says: slow}]
"""


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    shutil.copytree(ROOT / "metadata", folder / "metadata")
    (folder / "rules").mkdir()
    (folder / "rules" / "mine.yaml").write_text(RULES, encoding="utf-8")
    return folder


def test_the_30_coded_checks_are_listed_as_errors():
    listed = {rule["code"]: rule for rule in json.loads(odmtools("rules", "list", "--format", "json").stdout)}
    assert [listed[code]["severity"] for code in CODED] == ["error"] * 30
    assert [listed[code]["kind"] for code in ("PE1001", "VIT1002", "LL1001", "LL1002")] == ["derivation"] * 4


def test_a_wrong_example_fails_and_a_missing_one_is_untested(study):
    results = json.loads(odmtools("rules", "test", "--study", study, "--format", "json", expect=1).stdout)
    assert [result["result"] for result in results] == ["passed", "failed", "failed", "untested"]


def test_select_runs_some_examples_and_refuses_a_misspelt_code():
    results = json.loads(odmtools("rules", "test", "--select", "lbll", "--format", "json").stdout)
    assert {result["code"] for result in results} == {"LBLL01", "LBLL02", "LBLL03"}
    assert "Did you mean VIT01?" in odmtools("rules", "test", "--select", "VTI01", expect=2).stderr


def test_the_record_as_junit(study, tmp_path):
    odmtools("rules", "test", "--study", study, "--output", tmp_path / "record.xml", expect=1)
    cases = ElementTree.parse(tmp_path / "record.xml").iter("testcase")
    outcomes = [[child.tag for child in case if child.tag in ("failure", "skipped")] for case in cases]
    assert outcomes == [[], ["failure"], ["failure"], ["skipped"]]


def test_the_record_as_a_workbook_keeps_text_as_text(study, tmp_path):
    odmtools("rules", "test", "--study", study, "--output", tmp_path / "record.xlsx", expect=1)
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "record.xlsx") for row in sheet.rows for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"] * 4
