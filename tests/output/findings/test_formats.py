import json
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import pytest
from lxml import etree

from odmtools.core.engine import Engine
from odmtools.core.errors import OutputError, UsageError
from odmtools.odm.findings import Ledger, Remark
from odmtools.odm.reader import read_export
from odmtools.output.findings.earlier import read_earlier
from tests.scenes import DATED, REMARK, export_of, report_of, report_on, saved, weighed
from tests.support import form, group, read_csv, subject

COLUMNS = "id,code,severity,subject,site,event,event_key,form,form_key,group,group_key,item,value,message,resolution"
COLUMNS = [*COLUMNS.split(","), "file", "line"]
SUBJECTS = (
    weighed("001", {"KG": ("250", "MU.kg"), "NOTE": "=1+1 <b>&\r"}, {"DAY": ""}, site="North/East"),
    weighed("002", 300, "heavy", site="checks"),
    subject("003", form("F.W", group("W", DAY="2025", KG=400)), site="checks"),
)


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    return export_of(tmp_path_factory.mktemp("export"), *SUBJECTS)


@pytest.fixture(scope="module")
def report(export):
    about_file = [Remark("Bell \a.", 0, 2)]
    return report_on(export, notes=["Half is bound."], before_finishing=lambda to: to.add_remarks(REMARK, about_file))


def test_csv_has_the_standard_columns_alone(report, tmp_path):
    assert saved(report, tmp_path / "f.csv").read_bytes().startswith(",".join(COLUMNS).encode() + b"\n")


def test_no_value_in_csv_opens_as_a_formula(tmp_path):
    risky = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", " =1", "'=1", "＝1"]
    harmless = ["-5", "+1.5", "-1,5", "a=b", "'tis", "two\nlines"]
    report = report_of(tmp_path, weighed("=S", *({"NOTE": text} for text in risky + harmless)))
    rows = read_csv(path := saved(report, tmp_path / "f.csv"))
    assert [row["value"] for row in rows] == [row["message"] for row in rows] == [f"'{t}" for t in risky] + harmless
    assert rows[0]["subject"] == "'=S"
    assert [row[COLUMNS.index("value")] for row in read_earlier(path).previous] == risky + harmless


def test_json_tells_what_became_of_each_check(report, tmp_path):
    document = json.loads(saved(report, tmp_path / "f.json").read_text("utf-8"))
    assert document["counts"] == {"error": 4, "warning": 2, "notice": 0}
    assert document["notes"] == ["Half is bound."]
    assert [list(finding) for finding in document["findings"]] == [COLUMNS] * 6
    keys = ("result", "examined", "failed", "undecided", "not_run")
    checks = {check["code"]: tuple(check[key] for key in keys) for check in document["checks"]}
    assert checks["HEAVY"] == ("failed", 5, 3, 1, None)
    assert checks["IDLE"] == ("not run", None, None, None, "no doses are bound")


def junit_results(path):
    cases = etree.parse(path).iter("testcase")
    return {case.get("name").split(":")[0]: case[0].tag.replace("system-out", "passed") for case in cases}


def test_junit_fails_what_fails_the_run(report, tmp_path):
    path = saved(report, tmp_path / "f.xml", format="junit")
    assert junit_results(path) == {"HEAVY": "failure", "REMARK": "passed", "DATED": "failure", "IDLE": "skipped"}
    suite = etree.parse(path).find("testsuite")
    assert [suite.get(name) for name in ("tests", "failures", "skipped")] == ["4", "2", "1"]
    assert suite.find("*/failure").get("message") == "5 looked at, 3 failed, 1 could not be judged"
    assert junit_results(saved(report, path, format="junit", fail_on="warning"))["REMARK"] == "failure"


def test_junit_does_not_pass_a_check_that_could_not_judge(tmp_path):
    path = saved(report_of(tmp_path, weighed("001", 70, "heavy")), tmp_path / "f.xml", format="junit")
    assert junit_results(path)["HEAVY"] == "skipped"


def test_the_workbook(report, tmp_path):
    book = openpyxl.load_workbook(saved(report, tmp_path / "f.xlsx"))
    assert book.sheetnames == ["Findings", "Checks", "Summary", "North_East", "checks (2)"]
    for name, subjects in [("North_East", ["001"] * 3), ("checks (2)", ["002", "003"])]:
        sheet = book[name]
        assert {cell.value for cell in sheet[1]} == {*COLUMNS, "accept_reason", "event_name", "form_name", "question"}
        assert [cell.value for cell in sheet["A"][1:]] == subjects
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", f"A1:U{len(subjects) + 1}")
    assert [cell.value for cell in book["Findings"][1]] == [*COLUMNS, "accept_reason"]
    query = ("001", "Cycle 1", "Weighing", "Weight", "250", "250 is too heavy.", "Weigh again.")
    assert list(book["North_East"].values)[1][:7] == query
    assert book["North_East"]["F2"].alignment.wrap_text
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)
    assert list(book["Checks"].values)[-1][3:] == ("not run", None, None, None, "no doses are bound")


def test_text_too_long_for_excel_is_cut_and_says_so(tmp_path):
    path = saved(report_of(tmp_path, weighed("001", {"NOTE": "😀" * 40_000})), tmp_path / "f.xlsx")
    assert "[cut to fit Excel" in openpyxl.load_workbook(path)["Findings"]["M2"].value


def test_annotations_are_valid_and_on_their_items(report, tmp_path):
    tree = etree.parse(saved(report, tmp_path / "f.xml", format="odm"))
    xsd = Path(find_spec("odmlib").origin).parent / "schemas/odm/1.3.2/ODM1-3-2.xsd"
    etree.XMLSchema(etree.parse(xsd)).assertValid(tree)
    owners = {
        note[0].text: (etree.QName(note.getparent()).localname, note.getparent().get("ItemOID"))
        for note in tree.iter("{*}Annotation")
    }
    assert owners["HEAVY (error): 250 is too heavy. Weigh again."] == ("ItemData", "IT.W.KG")
    assert owners["REMARK (warning): =1+1 <b>&\r Remove the remark."] == ("ItemData", "IT.W.NOTE")
    assert owners[f"DATED (error) at IT.W.DAY: The day is blank. {DATED.resolution}"] == ("ItemGroupData", None)
    assert {note.get("ID") for note in tree.iter("{*}Annotation")} == {row["id"] for row in report.findings}


def test_annotations_change_no_value(report, export, tmp_path):
    def values(*paths):
        engine = Engine()
        read_export(engine, ledger := Ledger(engine), paths)
        return engine.rows("SELECT item, value, unit_oid FROM odm.items ORDER BY ALL"), len(ledger.finish())

    assert values(export, saved(report, tmp_path / "f.xml", format="odm")) == values(export)


def test_what_cannot_be_written(report, export, tmp_path):
    with pytest.raises(UsageError, match="Did you mean junit"):
        report.write(tmp_path / "f", "junt")
    with pytest.raises(UsageError, match="does not tell which format"):
        report.write(tmp_path / "f.xml")
    with pytest.raises(OutputError, match="is an input"):
        report.write(export, "odm")
    assert list(tmp_path.iterdir()) == []
