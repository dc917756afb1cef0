"""CDISC's controlled terminology: the code lists that the built-in mappings use, or a full release from NCI."""

import codecs
import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

from odmtools.core.errors import InputError, Place
from odmtools.study.sheets import LEGACY_ENCODING, Row, read_sheets

_COLUMNS = ("Code", "Codelist Code", "Codelist Extensible (Yes/No)", "Codelist Name", "CDISC Submission Value")
_NCI_FILE = "Give NCI's tab-separated release, such as SDTM Terminology.txt."
# SDTMIG asks for MULTIPLE where a subject has several races, though the closed list lacks it.
_GUIDE_TERMS = {"C74457": ("MULTIPLE",)}


@dataclass(frozen=True, slots=True)
class CodeList:
    code: str
    name: str
    title: str
    extensible: bool
    # The NCI code of each submission value.
    terms: dict[str, str] = field(default_factory=dict)

    def accepted(self, extensions: tuple[str, ...]) -> list[str]:
        """The values that conform. A study's own terms count only where the list is extensible."""
        return [*self.terms, *_GUIDE_TERMS.get(self.code, ()), *(extensions if self.extensible else ())]


@dataclass(frozen=True, slots=True)
class Terminology:
    # The release's date. Empty when a user's file does not tell it.
    release: str
    # By NCI code.
    lists: dict[str, CodeList]
    # The user's file, if it is not the built-in terminology.
    path: Path | None = None

    def held(self, codes: tuple[str, ...]) -> list[CodeList]:
        return [self.lists[code] for code in codes if code in self.lists]

    def term_code(self, codes: tuple[str, ...], value: str) -> str | None:
        return next((found.terms[value] for found in self.held(codes) if value in found.terms), None)


def load_terminology(path: Path | str | None = None) -> Terminology:
    """Reads an NCI release, dated by its name or its sheet's. With no path, gives the built-in lists."""
    if path is None:
        built_in = json.loads(files("odmtools.sdtm").joinpath("terminology.json").read_bytes())
        lists = {code: CodeList(code, **facts) for code, facts in built_in["lists"].items()}
        return Terminology(built_in["release"], lists)
    path = Path(path)
    sheet, rows = _find_rows(path)
    dated = re.search(r"(20\d\d)[-_.]?(0[1-9]|1[0-2])[-_.]?([0-3]\d)", f"{sheet} {path.name}")
    return Terminology("-".join(dated.groups()) if dated else "", _code_lists(rows, path), path)


def _code_lists(rows: list[Row], path: Path) -> dict[str, CodeList]:
    """A row with no Codelist Code opens a list. The other rows are its terms."""
    lists: dict[str, CodeList] = {}
    for line, (code, parent, extensible, title, name) in rows:
        if parent:
            continue
        if extensible.casefold() not in ("yes", "no"):
            message = f"Code list {code} has {extensible!r} for Codelist Extensible, not Yes or No."
            raise InputError(message, Place(str(path), line), _NCI_FILE)
        lists[code] = CodeList(code, name, title, extensible.casefold() == "yes")
    for line, (code, parent, _, _, value) in rows:
        if parent and parent not in lists:
            message = f"Term {code} belongs to code list {parent}, which has no row of its own."
            raise InputError(message, Place(str(path), line), _NCI_FILE)
        if parent:
            lists[parent].terms[value] = code
    if not any(found.terms for found in lists.values()):
        raise InputError("There are no terms in this file.", Place(str(path)), _NCI_FILE)
    return {code: found for code, found in lists.items() if found.terms}


def _find_rows(path: Path) -> tuple[str, list[Row]]:
    """The name of the sheet that has NCI's header, and the columns that matter."""
    wanted = [column.casefold() for column in _COLUMNS]
    for sheet, rows in _sheets(path).items():
        for index, (_, cells) in enumerate(rows):
            header = [cell.strip().casefold() for cell in cells]
            if all(column in header for column in wanted):
                return sheet, _pick(rows[index + 1 :], [header.index(column) for column in wanted], path)
    message = f"This is not NCI terminology: no row has the columns {', '.join(_COLUMNS)}."
    raise InputError(message, Place(str(path)), _NCI_FILE)


def _pick(rows: list[Row], positions: list[int], path: Path) -> list[Row]:
    for line, cells in rows:
        if len(cells) <= max(positions) or not (cells[positions[0]].strip() and cells[positions[-1]].strip()):
            raise InputError("This row has no code or no submission value.", Place(str(path), line), _NCI_FILE)
    return [(line, [cells[position].replace("\xa0", " ").strip() for position in positions]) for line, cells in rows]


def _sheets(path: Path) -> dict[str, list[Row]]:
    """NCI's text is not CSV: a quote in it is just a character. Any other form is read as a spreadsheet."""
    with suppress(OSError):
        content = path.read_bytes().removeprefix(codecs.BOM_UTF8)
        if content.startswith(b"Code\tCodelist Code\t"):
            lines = enumerate(map(_decoded, content.splitlines()), 1)
            return {"": [(number, list(map(_unquoted, line.split("\t")))) for number, line in lines if line.strip()]}
    return {sheet.name: sheet.rows for sheet in read_sheets(path)}


def _decoded(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode(LEGACY_ENCODING, errors="replace")


def _unquoted(cell: str) -> str:
    """Excel quotes a cell that holds a comma when it saves the file again."""
    return cell[1:-1].replace('""', '"') if re.fullmatch('"([^"]|"")*"', cell) else cell
