"""Reads a spreadsheet, xlsx or CSV, as people save it. Every cell comes back as the text that they saw."""

import codecs
import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from odmtools.core.errors import InputError, Place, UsageError
from odmtools.study.files import marked_encoding

SEPARATORS = ",;\t|"
LEGACY_ENCODING = "cp1252"
# A small workbook can unpack to an enormous one.
MAX_UNPACKED_BYTES = 1 << 30
_LARGEST_FIELD = (1 << 31) - 1
_SNIFFED_ROWS = 50
# How a workbook spells a control character, and an underscore that would look like the start of one.
_ESCAPED = re.compile("_x(00[01][0-9A-F]|005F)_")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+)([0-9]+):[A-Z]+([0-9]+)"')
_RESAVE = "Save it from Excel as an .xlsx workbook with no password, or as CSV UTF-8."

Row = tuple[int, list[str]]


@dataclass(slots=True)
class Sheet:
    file: str
    # Empty for a CSV file.
    name: str
    # Each row that is not blank, with its number: in a CSV file, the line on which it starts. Cells are not trimmed.
    rows: list[Row]
    # The file named no encoding and is not UTF-8, so it was read as Windows-1252. Callers should say so.
    encoding_guessed: bool = False

    def place(self, row: int | None = None) -> Place:
        return Place(f"{self.file}[{self.name}]" if self.name else self.file, row)


def read_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    """Every sheet of a workbook, or the one of a CSV file. The content decides which it is. Raises InputError."""
    try:
        content = path.read_bytes()
    except OSError as error:
        hint = "Check the path, and close the file if Excel has it open."
        raise InputError(f"The file cannot be read: {error.strerror}.", Place(str(path)), hint) from error
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content, str(path))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old .xls workbook, or one with a password.", Place(str(path)), _RESAVE)
    text, guessed = _decode(content, encoding, str(path))
    return [Sheet(str(path), "", _csv_rows(text, str(path)), guessed)]


def _decode(content: bytes, encoding: str | None, file: str) -> tuple[str, bool]:
    known = marked_encoding(content) or encoding
    for candidate in [known] if known else ["utf-8", LEGACY_ENCODING]:
        try:
            text = codecs.decode(content, candidate)
        except LookupError:
            raise UsageError(f"{candidate!r} is not an encoding.", hint="Write one like cp1250 or shift_jis.") from None
        except UnicodeError as error:
            line = content[: getattr(error, "start", 0)].count(b"\n") + 1
            if not known and _is_mostly_utf8(content):
                hint = "Type its accented letters again, or name the file's encoding."
                raise InputError("This line is not UTF-8, as others here are.", Place(file, line), hint) from None
            continue
        if not isinstance(text, str) or "\0" in text:
            raise InputError("This is neither a workbook nor CSV text.", Place(file), _RESAVE)
        return text.lstrip("\ufeff").rstrip("\x1a"), not known and candidate == LEGACY_ENCODING
    raise InputError(f"This line is not {known or 'UTF-8 or Windows-1252'} text.", Place(file, line), _RESAVE)


def _is_mostly_utf8(content: bytes) -> bool:
    """Read in a code page, such a file would have all of its sound accents garbled for the sake of a stray byte."""
    beyond_ascii = re.findall("[^\0-\x7f]", content.decode("utf-8", "replace"))
    return 2 * beyond_ascii.count("\ufffd") <= len(beyond_ascii)


def _csv_rows(text: str, file: str) -> list[Row]:
    csv.field_size_limit(_LARGEST_FIELD)
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared else max(SEPARATORS, key=lambda candidate: _fit(text, candidate))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True, skipinitialspace=True)
    rows, start = [], 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                rows.append((start, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        hint = "Close the quote, and double any quote inside a quoted cell."
        raise InputError(f"This row is not valid CSV: {error}.", Place(file, start), hint) from error
    return rows


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How many of the first rows a separator cuts to one width, and that width."""
    reader = csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=separator, skipinitialspace=True)
    widths = Counter(len(cells) for cells in islice(reader, _SNIFFED_ROWS) if len(cells) > 1)
    return max(((rows, width) for width, rows in widths.items()), default=(0, 0))


def _workbook(content: bytes, file: str) -> list[Sheet]:
    try:
        if sum(member.file_size for member in ZipFile(io.BytesIO(content)).infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError("it unpacks to more than 1 GB")
        sheets = _texts(content)
    # openpyxl has no error of its own for a damaged file: it lets out whatever its parts raise.
    except Exception as error:
        raise InputError(f"This is not a workbook that can be read: {error}.", Place(file), _RESAVE) from error
    return [
        Sheet(file, name, [(number, row) for number, row in enumerate(rows, 1) if any(cell.strip() for cell in row)])
        for name, rows in sheets.items()
    ]


def _texts(content: bytes) -> dict[str, list[list[str]]]:
    """A formula gives the result that Excel saved. With none, or with an error, it stays the text that was typed."""
    sheets: dict[str, list[list[str]]] = {}
    has_formulas = False
    # openpyxl warns of each feature that it would lose on saving.
    with warnings.catch_warnings(action="ignore"):
        book = _open(content, computed=False)
        for title, _, cells in _cells(book):
            sheets.setdefault(title, []).append([_shown(cell) for cell in cells])
            has_formulas = has_formulas or any(cell.data_type == "f" for cell in cells)
        for title, row, cells in _cells(_open(content, computed=True)) if has_formulas else ():
            for column, cell in enumerate(cells):
                if cell.data_type == "str" or (cell.value is not None and cell.data_type != "e"):
                    sheets[title][row][column] = _shown(cell)
    for sheet in book.worksheets:
        _fill_merged(sheets.get(sheet.title, []), sheet)
    return sheets


def _open(content: bytes, computed: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)


def _fill_merged(rows: list[list[str]], sheet: Any) -> None:
    """A cell that is merged down several rows is seen in each of them, but stored only in the first."""
    from openpyxl.utils import column_index_from_string

    # openpyxl lists merged cells only when it holds the whole workbook in memory.
    with sheet._get_source() as source:
        merged = _MERGED.findall(source.read())
    for letters, first, last in merged:
        column = column_index_from_string(letters.decode()) - 1
        top, *below = rows[int(first) - 1 : int(last)] or [[]]
        for row in (row for row in below if any(row) and column < len(top)):
            row += [""] * (column + 1 - len(row))
            row[column] = top[column]


def _cells(book: Any) -> Iterator[tuple[str, int, Any]]:
    for sheet in book.worksheets:
        # Some programs state a wrong size, which would hide cells.
        sheet.reset_dimensions()
        yield from ((sheet.title, row, cells) for row, cells in enumerate(sheet.iter_rows()))


def _shown(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return _number(value, cell.number_format or "")
        case datetime() if value.time() == time.min:
            return value.date().isoformat()
        case date() | time():
            return value.isoformat()
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), str(getattr(value, "text", value)))


def _number(value: float, number_format: str) -> str:
    """Keeps the zeros of a code that is formatted like 01 or 1.0, but never rounds."""
    whole, _, decimals = f"{Decimal(value if isinstance(value, int) else f'{value:.15g}'):f}".partition(".")
    if padding := re.fullmatch(r"(0+)(?:\.(0+))?", number_format):
        whole, decimals = whole.zfill(len(padding[1])), decimals.ljust(len(padding[2] or ""), "0")
    return f"{whole}.{decimals}" if decimals else whole
