"""Excel workbooks in which text stays text, nothing is cut, and the same content gives the same bytes."""

import math
import re
import tempfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import Any, Self

from odmtools.core.errors import OutputError
from odmtools.core.names import claim_name

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELL = 32_767
# Excel keeps this many digits of a number, and counts days wrongly before this date.
_DIGITS = 15
_FIRST_DATE = date(1900, 3, 1)
_SAMPLE_ROWS = 200
_PROSE_WIDTH = 42
_USE_CSV = "Choose csv, json or parquet, which have no such limit."


class Workbook:
    """A context manager that streams sheets to `path`."""

    def __init__(self, path: Path, created: datetime = datetime(2000, 1, 1)) -> None:
        import xlsxwriter

        self._scratch = tempfile.TemporaryDirectory(prefix="odmtools-", ignore_cleanup_errors=True)
        self._book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": self._scratch.name})
        self._book.use_zip64()
        self._book.set_properties({"created": created})
        # The text format keeps a value such as 001 as it is when someone edits the cell.
        self._text = self._book.add_format({"num_format": "@", "valign": "top"})
        self._long = self._book.add_format({"valign": "top"})
        self._prose = self._book.add_format({"text_wrap": True, "valign": "top"})
        self._date = self._book.add_format({"num_format": "yyyy-mm-dd"})
        self._header = self._book.add_format({"bold": True, "bg_color": "#E8EDF2", "num_format": "@"})
        # Excel reserves this sheet name.
        self._titles = {"history"}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        from xlsxwriter.exceptions import FileCreateError

        with self._scratch:
            if error is not None:
                # Closing is the only way to release the sheets' temporary files.
                with suppress(FileCreateError, OSError):
                    self._book.close()
                return
            try:
                self._book.close()
            except FileCreateError as failure:
                raise failure.args[0] from None

    def add_sheet(
        self,
        title: str,
        columns: Sequence[str],
        rows: Iterable[Sequence[object]],
        choices: Mapping[str, Sequence[str]] | None = None,
        prose: Collection[str] = (),
        growing: bool = False,
    ) -> None:
        """Adds a table with a fixed header and filters. `choices` gives columns a drop-down list.

        The text of the columns in `prose` is wrapped. Rows past Excel's limit go on in further sheets: `VS`, `VS (2)`.
        People add rows to a `growing` sheet, so its empty rows have the text format and the drop-downs too.
        """
        if len(columns) > MAX_COLUMNS:
            raise OutputError(f"{title} has {len(columns):,} columns, and Excel holds {MAX_COLUMNS:,}.", hint=_USE_CSV)
        remaining = iter(rows)
        sample = list(islice(remaining, _SAMPLE_ROWS))
        widths = [max(len(str(row[index] or "")) for row in [columns, *sample]) for index in range(len(columns))]
        remaining = chain(sample, remaining)
        styles = [self._prose if name in prose else self._text for name in columns]
        while True:
            sheet = self._book.add_worksheet(self._title(title))
            for index, (name, width) in enumerate(zip(columns, widths, strict=True)):
                usual = (min(width + 4, 60), self._text if growing else None)
                layout = (_PROSE_WIDTH, self._prose) if name in prose else usual
                sheet.set_column(index, index, *layout)
            last = self._fill(sheet, columns, styles, islice(remaining, MAX_ROWS - 1))
            last = MAX_ROWS - 1 if growing else max(last, 1)
            for column, values in (choices or {}).items():
                index = columns.index(column)
                sheet.data_validation(1, index, last, index, {"validate": "list", "source": list(values)})
            if (following := next(remaining, None)) is None:
                return
            remaining = chain([following], remaining)

    def _title(self, text: str) -> str:
        safe = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", text)[:31].strip("'") or "Sheet"
        return claim_name(safe, self._titles, lambda number: f"{safe[:24]} ({number})")

    def _fill(self, sheet: Any, columns: Sequence[str], styles: list[object], rows: Iterable[Sequence[object]]) -> int:
        for index, name in enumerate(columns):
            _write_text(sheet, 0, index, name, self._header)
        last = 0
        for last, row in enumerate(rows, 1):
            for index, value in enumerate(row):
                if value is not None:
                    self._write(sheet, last, index, value, columns[index], styles[index])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last, len(columns) - 1)
        return last

    def _write(self, sheet: Any, row: int, column: int, value: object, name: str, style: object) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float | Decimal) and _is_excel_number(value):
            sheet.write_number(row, column, value if isinstance(value, int) else float(value))
        elif type(value) is date and value >= _FIRST_DATE:
            sheet.write_datetime(row, column, value, self._date)
        else:
            text = _spelled(value)
            # Excel counts in UTF-16, where a character may take two places.
            if len(text) > MAX_CELL // 2 and len(text.encode("utf-16-le")) > 2 * MAX_CELL:
                raise OutputError(
                    f"{name} in row {row + 1:,} of sheet {sheet.name} has {len(text):,} characters, "
                    f"and a cell in Excel holds {MAX_CELL:,}.",
                    hint=_USE_CSV,
                )
            # Excel shows a longer text as ##### in a cell with the text format.
            _write_text(sheet, row, column, text, self._long if style is self._text and len(text) > 255 else style)


def _spelled(value: object) -> str:
    if isinstance(value, Decimal):
        digits = f"{value:f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return value.isoformat() if isinstance(value, date) else str(value)


def _is_excel_number(value: int | float | Decimal) -> bool:
    rounded = f"{float(value):.{_DIGITS}g}"
    return math.isfinite(value) and (float(rounded) if isinstance(value, float) else Decimal(rounded)) == value


def _write_text(sheet: Any, row: int, column: int, text: str, style: object) -> None:
    # XlsxWriter would pass text of this shape into the file as markup.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
