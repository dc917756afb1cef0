"""Finds the table on a sheet, and reads each of its rows as parts of specs."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from typing import Any

from odmtools.core.errors import Place, Problem, Problems
from odmtools.core.formulas import unguarded
from odmtools.study.dictionary.layout import FIELDS, LAYOUTS, Column, Layout, split_list
from odmtools.study.located import LocatedDict
from odmtools.study.sheets import Sheet

# How far down a header may be, under a title and notes.
HEADER_ROWS = 30
_FLAGS = {"x": "yes", "✓": "yes", "mandatory": "yes", "required": "yes", "optional": "no", "-": "no"}
# What people put in a cell that does not apply, and the keys for which it cannot be a value.
_NOTHING = ("-", "--", "–", "—", "n/a", "na")
_MAY_NOT_APPLY = ("length", "decimals", "min", "max", "codes")
# What may stand between a code and its label. The sign in `>=65` is a part of the code.
_EQUALS, _COMMA, _OTHER_MARK = r"(?<![<>])=", r" ?,", r" ?:\s|\s[-–—]\s|(?<=[0-9])[.)]\s"

# What a row says about each thing that it names: its form, its group, its item.
Row = defaultdict[str, LocatedDict]


@dataclass(frozen=True, slots=True)
class Header:
    layout: Layout
    # Its index among the sheet's rows.
    index: int
    # By position: the column, and the language or context in its header's brackets.
    columns: dict[int, tuple[Column, str]]


def find_header(sheet: Sheet) -> Header | None:
    """The row that names most columns of a table."""
    headers = [
        Header(layout, index, {at: found for at, cell in enumerate(cells) if (found := _column(layout, cell))})
        for index, (_, cells) in enumerate(sheet.rows[:HEADER_ROWS])
        for layout in LAYOUTS
    ]
    return max(filter(_is_whole, headers), key=lambda header: len(header.columns), default=None)


def check_header(sheet: Sheet, header: Header, problems: Problems, warnings: list[Problem]) -> None:
    """People keep columns of their own, so only one that looks like a misspelling stops the build."""
    number, cells = sheet.rows[header.index]
    place, first_at = sheet.place(number), dict[tuple[Column, str], int]()
    for at, found in header.columns.items():
        if (first := first_at.setdefault(found, at)) != at:
            message = f"The columns {cells[first].strip()} and {cells[at].strip()} both give the {found[0].title}."
            problems.add(message, place, "Remove or rename one.")
    used = {column for column, _ in header.columns.values()}
    unused = {_folded(column.title): column.title for column in header.layout.columns if column not in used}
    for at, cell in enumerate(cells):
        if at in header.columns or not cell.strip():
            continue
        if near := get_close_matches(_folded(cell), unused, n=1, cutoff=0.8):
            problems.add(f"{cell.strip()} is not a column here.", place, f"Did you mean {unused[near[0]]}?")
        else:
            warnings.append(Problem(f"The column {cell.strip()} is not read.", place))


def read_rows(sheet: Sheet, header: Header, problems: Problems) -> Iterator[Row]:
    titles = sheet.rows[header.index][1]
    for number, cells in sheet.rows[header.index + 1 :]:
        if cells == titles:
            continue
        place = sheet.place(number)
        row: Row = defaultdict(partial(LocatedDict, place))
        for at, cell in enumerate(cells):
            text = re.sub(r"\r\n?", "\n", cell).strip()
            if text and at in header.columns:
                _put(row, *header.columns[at], text if sheet.name else unguarded(text), problems)
            elif text and not (at < len(titles) and titles[at].strip()):
                hint = "Name its column, or remove it." if sheet.name else "Quote a cell that holds the separator."
                problems.add(f"{text!r} is in a column with no header.", place, hint)
        if row:
            yield row


def put(spec: LocatedDict, key: str, value: object, place: Place) -> None:
    spec[key], spec.lines[key] = value, place.line or 0


def _is_whole(header: Header) -> bool:
    titles = {column.title for column, _ in header.columns.values()}
    # A lone Name column may be any list.
    return titles.issuperset(header.layout.needs) and (header.layout is not FIELDS or len(titles) > 1)


def _folded(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


def _column(layout: Layout, cell: str) -> tuple[Column, str] | None:
    bracketed = re.fullmatch(r"([^(]+)\((.+)\)", cell.strip(), re.DOTALL)
    title, qualifier = (_folded(bracketed[1]), bracketed[2].strip()) if bracketed else (_folded(cell), "")
    for column in layout.columns if title else ():
        if title in map(_folded, [column.title, *column.also.split(",")]):
            if column.kind == "aliases":
                return (column, qualifier) if qualifier else None
            # Elsewhere brackets hold a remark, as in `Mandatory (Y/N)`.
            is_language = column.kind == "text" and re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*", qualifier)
            return column, qualifier if is_language else ""
    return None


def _put(row: Row, column: Column, qualifier: str, text: str, problems: Problems) -> None:
    if column.key in _MAY_NOT_APPLY and text.lower() in _NOTHING:
        return
    spec = row[column.owner]
    value: Any = text
    match column.kind:
        case "text" | "aliases":
            value = {**spec.get(column.key, {}), qualifier: text}
        case "flag":
            value = _FLAGS.get(text.lower(), text.lower())
        case "list":
            value = split_list(text)
        case "codes":
            value = read_codes(text, spec.place, problems)
    put(spec, column.key, value, spec.place)


def read_codes(cell: str, place: Place, problems: Problems) -> dict[str, str]:
    """Reads `Y=Yes | N=No`, also with semicolons, commas or line breaks between."""
    entries = split_list(cell)
    if len(entries) == 1:
        marks = r"[;,](?=\s*[^=;,]+=)" if "=" in cell else ";" if ";" in cell else ","
        entries = [entry.strip() for entry in re.split(marks, entries[0].rstrip(";")) if entry.strip()]
    mark = _label_mark(entries)
    codes: dict[str, str] = {}
    for entry in entries:
        code, *label = re.split(mark, entry, maxsplit=1)
        if code.strip() in codes:
            problems.add(f"The code {code.strip()} is given twice.", place, "Keep one.")
        codes[code.strip()] = "".join(label).strip()
    return codes


def _label_mark(entries: list[str]) -> str:
    """The mark that every entry has after its code: `1, Yes`, `Y - Yes`, `Y: Yes` or `1. Yes`, else an equals sign."""
    for mark in (_COMMA, _OTHER_MARK):
        found = [re.match(rf"[\w.-]+?(?:{mark})\s*(.*)", entry) for entry in entries]
        # In `18 - 64 | 65 - 80` each entry is a range, and no label.
        if all(found) and (mark == _COMMA or not all(each and each[1][:1].isdigit() for each in found)):
            return mark
    return _EQUALS
