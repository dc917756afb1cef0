import json
import shutil

import openpyxl
import pytest

from odmtools.api.diff import diff_metadata
from tests.support import ROOT, odmtools, read_csv


def metadata_version(oid, length=10, question="Name"):
    return f"""
        <MetaDataVersion OID="{oid}" Name="Version {oid}">
          <ItemGroupDef OID="G" Name="G" Repeating="No"><ItemRef ItemOID="A" Mandatory="No"/></ItemGroupDef>
          <ItemDef OID="A" Name="A" DataType="text" Length="{length}">
            <Question><TranslatedText>{question}</TranslatedText></Question>
          </ItemDef>
        </MetaDataVersion>"""


def write(path, *versions):
    content = f'<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3"><Study OID="S">{"".join(versions)}</Study></ODM>'
    path.write_text(content, encoding="utf-8")
    return path


def diff(*arguments, expect=0):
    return odmtools("metadata", "diff", *arguments, expect=expect)


@pytest.fixture
def pair(tmp_path):
    old = write(tmp_path / "old.xml", metadata_version("1"))
    return old, write(tmp_path / "new.xml", metadata_version("2", 5, "=1+1"))


@pytest.fixture
def amended(tmp_path):
    def amend(name, old, new):
        shutil.copytree(ROOT / "metadata", tmp_path / "metadata")
        path = tmp_path / "metadata" / name
        path.write_text(path.read_text("utf-8").replace(old, new), encoding="utf-8")
        return [(c.severity, c.oid, c.attribute or c.action) for c in diff_metadata(ROOT, tmp_path).changes]

    return amend


def test_text_puts_what_invalidates_first(pair):
    assert diff(*pair).stdout.splitlines()[2:] == [
        "",
        "Would invalidate collected data (1 error)",
        "  Collected values may be too long.",
        "    item A: length: 10 -> 5",
        "",
        "Collected data stays valid, but review it (1 warning)",
        "  The answers so far were given to the old question.",
        "    item A: question: Name -> =1+1",
        "",
        "2 changes; 1 would invalidate collected data.",
    ]


def test_json(pair):
    result = json.loads(diff(*pair, "--format", "json").stdout)
    assert result["invalidates"] is True
    assert [(c["attribute"], c["old"], c["new"], c["invalidates"]) for c in result["changes"]] == [
        ("question", "Name", "=1+1", False),
        ("length", "10", "5", True),
    ]


def test_text_stays_text_in_spreadsheets(pair, tmp_path):
    diff(*pair, "--output", tmp_path / "changes.csv")
    diff(*pair, "--output", tmp_path / "changes.xlsx")
    assert [(row["invalidates"], row["new"]) for row in read_csv(tmp_path / "changes.csv")] == [
        ("false", "'=1+1"),
        ("true", "5"),
    ]
    cell = openpyxl.load_workbook(tmp_path / "changes.xlsx").active["J2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    ("new", "statuses"),
    [((5,), [1, 1, 1]), ((10, "Initials"), [0, 1, 1]), ((20,), [0, 0, 1]), ((10,), [0, 0, 0])],
)
def test_only_fail_on_gives_status_1(pair, tmp_path, new, statuses):
    files = pair[0], write(tmp_path / "other.xml", metadata_version("2", *new))
    diff(*files, expect=0)
    levels = ("error", "warning", "notice")
    assert [diff(*files, "--fail-on", level, expect=None).exit_code for level in levels] == statuses


def test_one_file_compares_its_last_two_versions_or_those_named(tmp_path):
    file = write(
        tmp_path / "all.xml", *(metadata_version(oid, length) for oid, length in (("a", 1), ("b", 2), ("c", 3)))
    )
    assert "length: 2 -> 3" in diff(file).stdout
    assert "length: 1 -> 2" in diff(file, "--new-version", "b").stdout
    assert "length: 3 -> 1" in diff(file, "--old-version", "S/c", "--new-version", "Version a").stdout
    assert "Choose from: a, b, c" in diff(file, "--old-version", "z", expect=2).stderr
    assert "no earlier version" in diff(file, "--new-version", "a", expect=2).stderr


def test_an_amendment_may_include_the_old_file_but_not_an_absent_one(pair, tmp_path):
    def amendment(included):
        include = f'<Include StudyOID="S" MetaDataVersionOID="{included}"/>'
        added = '<ItemDef OID="B" Name="B" DataType="text"/>'
        return write(tmp_path / "a.xml", f'<MetaDataVersion OID="2" Name="2">{include}{added}</MetaDataVersion>')

    assert [(c.oid, c.action) for c in diff_metadata(pair[0], amendment("1")).changes] == [("B", "added")]
    assert "includes version 0 of study S" in diff(pair[0], amendment("0"), expect=2).stderr


def test_what_cannot_be_compared_is_refused(pair, tmp_path):
    assert "Give a second file" in diff(pair[0], expect=2).stderr
    assert "absent.xml" in diff(pair[0], tmp_path / "absent.xml", expect=2).stderr
    assert "no MetaDataVersion" in diff(pair[0], write(tmp_path / "data.xml"), expect=2).stderr
    assert "not a study" in diff(pair[0], tmp_path, expect=2).stderr
    assert "is an input" in diff(*pair, "--output", pair[1], expect=2).stderr


def test_a_study_folder_equals_the_file_built_from_it():
    assert diff(ROOT, ROOT / "metadata" / "study.odm.xml").stdout.endswith("No changes.\n")


def test_two_study_folders(amended):
    assert amended("pe.yaml", "          NECK: Neck\n", "") == [("error", "NECK", "removed")]


def test_editing_a_checklist_in_place_invalidates(amended):
    assert amended("eligibility.yaml", "60 or more", "70 or more") == [("error", "INCL03", "label")]


def test_a_further_checklist_is_safe(amended):
    further = "under control\n- {number: 1, effective: 2024-01-01, inclusion: [Adult]}"
    assert amended("eligibility.yaml", "under control", further) == [("notice", "CL.CHECKLIST.1", "added")]
