from collections import defaultdict

import openpyxl
import pytest

from odmtools.core.errors import InputError
from odmtools.sdtm.terminology import CodeList, load_terminology
from tests.support import read_csv

HEADER = (
    "Code\tCodelist Code\tCodelist Extensible (Yes/No)\tCodelist Name\tCDISC Submission Value\t"
    "CDISC Synonym(s)\tCDISC Definition\tNCI Preferred Term"
)
LINES = [
    HEADER,
    "C1\t\tNo\tAnswer\tANS\tAnswer\tAn answer.\tAnswers",
    'C2\tC1\t\tAnswer\tNA\t\t"Not applicable, in 5 µm or less.\tNone',
    'C3\tC1\t\tAnswer\t"YES, OFTEN"\t\tMore than 2"\tYes',
]
ODM = """<?xml version="1.0" encoding="{}"?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:nciodm="http://ncicb.nci.nih.gov/xml/odm/EVS/CDISC"
     FileOID="CDISC_CT.SDTM.2024-09-27" CreationDateTime="2024-09-20T10:00:00"><Study OID="S"><MetaDataVersion>
<CodeList OID="CL.C1.ANS" Name="Answer" DataType="text" nciodm:ExtCodeID="C1" nciodm:CodeListExtensible="No">
<EnumeratedItem CodedValue="NA" nciodm:ExtCodeID="C2"><nciodm:PreferredTerm>5 µm</nciodm:PreferredTerm></EnumeratedItem>
<EnumeratedItem CodedValue="YES, OFTEN" nciodm:ExtCodeID="C3"/>
<nciodm:CDISCSubmissionValue>ANS</nciodm:CDISCSubmissionValue>
</CodeList></MetaDataVersion></Study></ODM>"""
ODM_LINES = ODM.format("UTF-8").splitlines()
EXPECTED = {"C1": CodeList("C1", "ANS", "Answer", False, {"NA": "C2", "YES, OFTEN": "C3"})}


def test_each_list_that_we_hold_is_whole_and_right(reference):
    published = defaultdict(list)
    for row in read_csv(reference / "standards" / "terminology-2025-03-28.csv"):
        published[row["codelist_code"]].append(row)
    ours = load_terminology()
    assert ours.release == "2025-03-28"
    assert {"C66741", "C66731", "C101858"} <= ours.lists.keys()
    for code, held in ours.lists.items():
        first, terms = published[code][0], {row["submission_value"]: row["term_code"] for row in published[code]}
        assert held == CodeList(code, first["codelist"], first["codelist_name"], first["extensible"] == "Yes", terms)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("cp1252", "\r\n")])
def test_a_release_as_nci_publishes_it(tmp_path, encoding, newline):
    path = tmp_path / "SDTM Terminology 2024-09-27.txt"
    path.write_bytes(newline.join([*LINES, ""]).encode(encoding))
    terminology = load_terminology(path)
    assert (terminology.release, terminology.lists) == ("2024-09-27", EXPECTED)


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
def test_a_release_in_odm_states_its_own_date(tmp_path, encoding):
    path = tmp_path / "fetched 2025-01-05.odm.xml"
    path.write_bytes(ODM.format(encoding).encode(encoding))
    terminology = load_terminology(path)
    assert (terminology.release, terminology.lists) == ("2024-09-27", EXPECTED)


def test_a_release_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("SDTM Terminology 2024-03-29")
    for line in LINES:
        sheet.append([cell.strip('"') for cell in line.split("\t")])
    book.save(tmp_path / "terms.xlsx")
    terminology = load_terminology(tmp_path / "terms.xlsx")
    assert (terminology.release, terminology.lists) == ("2024-03-29", EXPECTED)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (None, "cannot be read"),
        ([], "not NCI terminology"),
        (["a,b", "1,2"], "not NCI terminology"),
        (LINES[:2], "no terms"),
        ([HEADER, LINES[2]], "terms.txt:2: Term C2 belongs to code list C1"),
        ([HEADER, LINES[1].replace("No", "Maybe")], "terms.txt:2: Code list C1 has 'Maybe'"),
        ([*LINES, "C4\tC1"], "terms.txt:5: This row has no code or no submission value"),
        (ODM_LINES[:-1], "terms.txt:7: This XML cannot be read"),
        ([line.replace(' nciodm:ExtCodeID="C3"', "") for line in ODM_LINES], "terms.txt:6: This row has no code"),
        (['<ODM><CodeList OID="CL.1"/></ODM>'], "no CodeList has an NCI code"),
        (["<!DOCTYPE html>", "<html/>"], "terms.txt:1: This is not NCI terminology"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, lines, message):
    if lines is not None:
        (tmp_path / "terms.txt").write_text("\n".join(lines), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load_terminology(tmp_path / "terms.txt")
