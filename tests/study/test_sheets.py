from datetime import datetime

import pytest
import xlsxwriter

from odmtools.core.errors import InputError, UsageError
from odmtools.study.sheets import read_sheets

ROWS = [(1, ["Title"]), (3, ["a", "Größe, cm"]), (4, ["1\r\n2", "x"]), (6, ["3", "y"])]


def read(tmp_path, content, encoding=None):
    (tmp_path / "sheet").write_bytes(content)
    return read_sheets(tmp_path / "sheet", encoding)[0]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_csv_in_any_usual_shape(separator, encoding, tmp_path):
    text = 'Title\r\n~\r\na~"Größe, cm"\r\n"1\r\n2"~x\r\n3~y\r\n'.replace("~", separator)
    sheet = read(tmp_path, text.encode(encoding))
    assert (sheet.rows, sheet.encoding_guessed) == (ROWS, encoding == "cp1252")


def test_excels_separator_line_is_obeyed(tmp_path):
    assert read(tmp_path, b"sep=;\na,b,c;d\n").rows == [(2, ["a,b,c", "d"])]


def test_a_named_encoding(tmp_path):
    assert read(tmp_path, "a,体重".encode("shift_jis"), "shift_jis").rows == [(1, ["a", "体重"])]
    with pytest.raises(UsageError, match="not an encoding"):
        read(tmp_path, b"a,b", "klingon")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b'a,b\n"open,1\n2,3\n', "sheet:2: This row is not valid CSV"),
        (b"a,b\n\x81,\xff", "sheet:2: This line is not UTF-8 or Windows-1252"),
        ("é,ü\n".encode() + b"\xeb,b", "sheet:2: This line is not UTF-8, as others here are"),
        (b"\x01\x02\x00\x00binary", "neither a workbook nor CSV"),
        (b"PK\x03\x04cut off", "not a workbook that can be read"),
        (b"\xd0\xcf\x11\xe0", "old .xls workbook"),
    ],
)
def test_what_cannot_be_read_is_refused(content, said, tmp_path):
    with pytest.raises(InputError, match=said):
        read(tmp_path, content)


def test_a_workbooks_cells_are_the_text_that_excel_shows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("Fields")
        sheet.write_row(2, 0, [8.0, 0.1 + 0.2, True, "a\x0b"])
        sheet.write_number(2, 4, 1, book.add_format({"num_format": "00"}))
        sheet.write_datetime(2, 5, datetime(2025, 6, 30), book.add_format({"num_format": "d/m/yy"}))
        sheet.write_formula(2, 6, '="A"&"B"', None, "AB")
        sheet.write_formula(2, 7, "=normal", None, "#NAME?")
    (sheet,) = read_sheets(tmp_path / "book.xlsx")
    assert sheet.rows == [(3, ["8", "0.3", "TRUE", "a\x0b", "01", "2025-06-30", "AB", "=normal"])]
    assert str(sheet.place(3)).endswith("book.xlsx[Fields]:3")


def test_a_cell_merged_down_is_in_each_of_its_rows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:B1", "Title")
        sheet.write_column("A2", ["WEIGHT", "HEIGHT", "", "NOTE"])
        sheet.merge_range("B2:B4", "float")
    (sheet,) = read_sheets(tmp_path / "book.xlsx")
    assert sheet.rows == [(1, ["Title"]), (2, ["WEIGHT", "float"]), (3, ["HEIGHT", "float"]), (5, ["NOTE"])]
