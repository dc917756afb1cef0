"""Finds the rows with ids in a file of findings, as people save it. Every release must read what earlier ones wrote."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from odmtools.core.errors import InputError, Place
from odmtools.core.formulas import unguarded

if TYPE_CHECKING:
    from odmtools.study.sheets import Row, Sheet

_ID = re.compile(r"F([0-9a-f]{14}-[0-9a-f]{8}(?:-\d+)?)", re.IGNORECASE)
_OTHER_NAMES = {"finding_id": "id", "reason": "accept_reason"}


@dataclass(frozen=True, slots=True)
class Listing:
    """The rows under a header that has the column `id`."""

    sheet: Sheet
    header: Row

    @property
    def columns(self) -> list[str]:
        # A site may add a column "reason" of its own beside ours.
        names = [_name(cell) for cell in self.header[1]]
        return [name if _OTHER_NAMES.get(name) in names else _OTHER_NAMES.get(name, name) for name in names]

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's number, and its cells by column. Of two columns with one name, the first that is filled counts."""
        columns = self.columns
        is_csv = not self.sheet.name
        for number, cells in self.sheet.rows:
            if number <= self.header[0] or cells == self.header[1]:
                continue
            if is_csv and any(cell.strip() for cell in cells[len(columns) :]):
                hint = "Put text that holds a comma or a semicolon in double quotes."
                raise InputError("This row has more cells than the header.", self.sheet.place(number), hint)
            filled = [(name, cell) for name, cell in zip(columns, cells, strict=False) if cell.strip()]
            yield number, {name: unguarded(cell) if is_csv else cell for name, cell in reversed(filled)}

    def id_in(self, number: int, row: dict[str, str]) -> str:
        text = row.get("id", "").strip()
        if not (match := _ID.fullmatch(text)):
            raise InputError(
                f"{text[:60]!r} is not a finding's id." if text else "This row has no id.",
                self.sheet.place(number),
                "Copy the whole id, which looks like F0123456789abcd-01234567, or delete the row.",
            )
        return "F" + match[1].lower()


def read_listings(path: Path) -> list[Listing]:
    from odmtools.study.sheets import read_sheets

    sheets = _json_sheets(path) if path.suffix.lower() == ".json" and path.is_file() else read_sheets(path)
    return [Listing(sheet, header) for sheet in sheets if (header := _header(sheet))]


def _header(sheet: Sheet) -> Row | None:
    """The header may stand under a title. A bare list of ids and reasons needs none."""
    for number, cells in sheet.rows:
        if any(_name(cell) in ("id", "finding_id") for cell in cells):
            return number, cells
        if _ID.fullmatch(cells[0].strip()):
            return (number - 1, ["id", "reason"]) if len(cells) == 2 and not sheet.name else None
    return None


def _name(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", cell.strip().lower())


def _json_sheets(path: Path) -> list[Sheet]:
    from odmtools.study.sheets import Sheet

    try:
        document = json.loads(path.read_bytes())
        findings = [*document["findings"], *document.get("not_rechecked", [])]
        header = list(dict.fromkeys(["id", "code", "subject", *(name for each in findings[:1] for name in each)]))
        rows = [["" if each.get(name) is None else str(each[name]) for name in header] for each in findings]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        hint = "Give a file that --format json wrote."
        raise InputError("This cannot be read as findings in JSON.", Place(str(path)), hint) from error
    return [Sheet(str(path), "findings", list(enumerate([header, *rows])))]
