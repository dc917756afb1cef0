from pathlib import Path

import openpyxl
import pytest

from odmtools.core.errors import InputError, OutputError
from odmtools.output.findings.earlier import read_earlier
from tests.scenes import pick, report_of, saved, weighed

ONE, TWO = "F0123456789abcd-01234567", "Fdcba9876543210-76543210-2"
SUBJECTS = (weighed("001", 250), weighed("002", 300, site="S2"), weighed("003", {"NOTE": "=1+1"}, site="S2"))
# Written by release 1.0 for SUBJECTS, with 001's weight accepted. Never write these again.
FROZEN = Path(__file__).parent / "release-1.0"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return report_of(tmp_path_factory.mktemp("report"), *SUBJECTS)


def written(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "list.csv"
    path.write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_each_format_comes_back_as_it_was(report, tmp_path, suffix):
    expected = [tuple(cell and str(cell) for cell in row) for row in report.findings.rows()]
    assert read_earlier(saved(report, tmp_path / f"findings.{suffix}")).previous == expected


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_files_of_the_first_release_still_match(tmp_path, suffix):
    frozen = FROZEN / f"findings.{suffix}"
    report = report_of(tmp_path, *SUBJECTS, previous=frozen, accepted=frozen)
    assert pick(report.findings, "status", "accept_reason", "note") == [
        ("open", "Confirmed", None),
        ("open", None, None),
        ("open", None, None),
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"id,reason\n{ONE},Geprüft\n", "utf-8-sig"),
        (f"Accepted in June\r\n\r\nReason; Finding ID ;By\r\nGeprüft; {ONE.upper()} ;me\r\n;;\r\n", "cp1252"),
        (f"ID\tReason\r\n{ONE}\tGeprüft\r\nID\tReason\r\n{ONE}\tGeprüft\r\n", "utf-16"),
        (f"{ONE},Geprüft", "utf-8"),
        (f"id,code,severity,reason,accept_reason\n{ONE},A,error,,Geprüft\n{TWO},A,error,The site's own,\n", "utf-8"),
    ],
)
def test_accepted_lists_as_people_save_them(tmp_path, text, encoding):
    earlier = read_earlier(accepted=written(tmp_path, text, encoding))
    assert earlier.accepted == {ONE: "Geprüft"}
    assert len(earlier.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("option", "text", "error"),
    [
        ("accepted", f"id,reason\n{ONE},fine\n{TWO},\n", f"list.csv:3: {TWO} has no reason"),
        ("accepted", f"id,reason\n{ONE[:15]},fine\n", "list.csv:2: 'F0123456789abcd' is not a finding's id"),
        ("accepted", "id,reason\n,fine\n", "list.csv:2: This row has no id"),
        ("accepted", f"id,reason\n{TWO},ok\n{ONE},fine, really\n", "list.csv:3: This row has more cells"),
        ("accepted", f"id,why\n{ONE},fine\n", "list.csv:1: There is no column named reason"),
        ("previous", f"id,reason\n{ONE},fine\n", "no column named code or subject"),
        ("previous", f"id,code,subject\n{ONE}\n", "list.csv:2: This finding has no code"),
        ("previous", "", "no column named id"),
    ],
)
def test_mistakes_are_told_with_their_place(tmp_path, option, text, error):
    with pytest.raises(InputError, match=error):
        read_earlier(**{option: written(tmp_path, text)})


def test_a_missing_or_foreign_file(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_earlier(tmp_path / "absent.json")
    (tmp_path / "other.json").write_text("[1]", "utf-8")
    with pytest.raises(InputError, match="findings in JSON"):
        read_earlier(tmp_path / "other.json")


def edit(path, **reasons):
    """Types into the first finding's accept_reason on each named sheet."""
    book = openpyxl.load_workbook(path)
    for name, reason in reasons.items():
        column = [cell.value for cell in book[name][1]].index("accept_reason") + 1
        book[name].cell(2, column).value = reason
    book.save(path)
    return path


def test_accepting_and_withdrawing_on_any_sheet(report, tmp_path):
    edited = edit(saved(report, tmp_path / "first.xlsx"), Findings="By phone", S2="By letter")
    second = report_of(tmp_path, *SUBJECTS, accepted=edited)
    assert pick(second.findings, "accept_reason") == [("By phone",), ("By letter",), (None,)]
    third = report_of(tmp_path, *SUBJECTS, accepted=edit(saved(second, tmp_path / "second.xlsx"), S1=None))
    assert pick(third.findings, "accept_reason") == [(None,), ("By letter",), (None,)]


def test_reasons_in_the_previous_file_are_neither_ignored_in_silence_nor_overwritten(report, tmp_path):
    edited = edit(saved(report, tmp_path / "queries.xlsx"), S2="By letter")
    second = report_of(tmp_path, *SUBJECTS, previous=edited)
    assert second.notes == (f"{edited} has a reason for 1 finding. To accept by it, give it to --accepted.",)
    with pytest.raises(OutputError, match="would replace it"):
        second.write(edited)
    assert read_earlier(edited, edited).notes == []


def test_reasons_do_not_pile_up_from_week_to_week(tmp_path):
    text = f"id,reason\n{ONE},ok\n{ONE},ok; by phone\n{ONE},not ok\n{TWO},ok\n{TWO},not ok\n"
    assert read_earlier(accepted=written(tmp_path, text)).accepted == {ONE: "ok; by phone; not ok", TWO: "ok; not ok"}


def test_a_subject_is_known_after_excel_dropped_its_zeros(report, tmp_path):
    text = saved(report, tmp_path / "findings.csv").read_text("utf-8").replace(",001,", ",1,")
    mended = report_of(tmp_path, weighed("001", 60), *SUBJECTS[1:], previous=written(tmp_path, text))
    assert pick(mended.resolved, "value") == [("250",)]
