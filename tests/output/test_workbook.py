from datetime import date

import openpyxl
import pytest

from odmtools.core.errors import OutputError
from odmtools.output import workbook
from odmtools.output.workbook import Workbook


def written(path, *sheets):
    with Workbook(path) as book:
        for sheet in sheets:
            book.add_sheet(*sheet)
    return openpyxl.load_workbook(path)


def test_text_stays_text(tmp_path):
    texts = ["=1+1", "{=SUM(1)}", "007", "1e5", "TRUE", "https://example.org", "<r><t>x</t></r>", " lead", "x" * 32_767]
    sheet = written(tmp_path / "a.xlsx", ("Data", ["=A1"], [[text] for text in texts])).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(text, "s") for text in ["=A1", *texts]]


def test_a_date_that_excel_lacks_is_text(tmp_path):
    sheet = written(tmp_path / "a.xlsx", ("Data", ["day"], [[date(1899, 1, 2)], [date(2025, 1, 2)]])).active
    assert (sheet["A2"].value, sheet["A3"].value.date()) == ("1899-01-02", date(2025, 1, 2))


@pytest.mark.parametrize(("count", "sheets"), [(0, [[]]), (2, [[0, 1]]), (5, [[0, 1], [2, 3], [4]])])
def test_rows_past_the_limit_go_on_in_further_sheets(tmp_path, monkeypatch, count, sheets):
    monkeypatch.setattr(workbook, "MAX_ROWS", 3)
    book = written(tmp_path / "a.xlsx", ("VS", ["n"], ([n] for n in range(count))))
    assert book.sheetnames == ["VS", "VS (2)", "VS (3)"][: len(sheets)]
    assert [[cell.value for cell in sheet["A"]] for sheet in book] == [["n", *rows] for rows in sheets]


@pytest.mark.parametrize(
    ("columns", "row", "message"),
    [
        pytest.param(["note"], ["x" * 32_768], "note in row 2 of sheet Data has 32,768 characters", id="long"),
        pytest.param(["note"], ["😀" * 16_384], "a cell in Excel holds 32,767", id="long in UTF-16"),
        pytest.param(["n"] * 16_385, [1] * 16_385, "16,385 columns", id="wide"),
    ],
)
def test_what_excel_cannot_hold_is_refused(tmp_path, columns, row, message):
    with pytest.raises(OutputError, match=message):
        written(tmp_path / "a.xlsx", ("Data", columns, [row]))


def test_sheet_names_are_legal_and_distinct(tmp_path):
    titles = ["a/b[1]", "A/B[1]", "History", "'", "x" * 40]
    book = written(tmp_path / "a.xlsx", *[(title, ["n"], []) for title in titles])
    assert book.sheetnames == ["a_b_1_", "A_B_1_ (2)", "History (2)", "Sheet", "x" * 31]


def test_rows_that_people_add_keep_text_and_drop_downs(tmp_path):
    with Workbook(tmp_path / "a.xlsx") as book:
        book.add_sheet("Codes", ["code"], [["x" * 300]], {"code": ["01", "02"]}, growing=True)
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Codes"]
    assert (sheet.column_dimensions["A"].number_format, sheet["A2"].number_format) == ("@", "General")
    assert str(sheet.data_validations.dataValidation[0].sqref) == "A2:A1048576"
