"""Reads a terminology release in any form that NCI publishes or Excel saves: text, ODM-XML, xlsx or CSV."""

import codecs
import re
from pathlib import Path
from xml.parsers import expat

from odmtools.core.errors import InputError, Place
from odmtools.study.files import marked_encoding
from odmtools.study.sheets import LEGACY_ENCODING, Row, read_sheets

NCI_FILE = "Give one of NCI's releases, such as SDTM Terminology.txt or SDTM Terminology.odm.xml."
_COLUMNS = ("Code", "Codelist Code", "Codelist Extensible (Yes/No)", "Codelist Name", "CDISC Submission Value")
_NCI = "http://ncicb.nci.nih.gov/xml/odm/EVS/CDISC"


def read_release(path: Path) -> tuple[str, list[Row]]:
    """What the file calls itself, and a row for each list and each term, with the cells of `_COLUMNS`."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}.", Place(str(path)), NCI_FILE) from error
    if content[:200].decode(marked_encoding(content) or "utf-8", errors="ignore").lstrip("\ufeff \t\r\n")[:1] == "<":
        title, rows = _OdmRelease(path).read(content)
    else:
        title, rows = _find_table(content, path)
    rows = [(line, [cell.replace("\xa0", " ").strip() for cell in cells]) for line, cells in rows]
    for line, (code, *_, value) in rows:
        if not (code and value):
            raise InputError("This row has no code or no submission value.", Place(str(path), line), NCI_FILE)
    return title, rows


class _OdmRelease:
    """NCI's ODM has a CodeList for each list, with the codes in attributes of its own namespace."""

    def __init__(self, path: Path) -> None:
        self._file = str(path)
        self._title = ""
        self._rows: list[Row] = []
        # The cells of the list that is open.
        self._list = [""] * len(_COLUMNS)
        self._parser = expat.ParserCreate(namespace_separator=" ")

    def read(self, content: bytes) -> tuple[str, list[Row]]:
        self._parser.StartElementHandler = self._start
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        try:
            self._parser.Parse(content, True)
        # An encoding that expat lacks is a ValueError, and one that Python lacks a LookupError.
        except (expat.ExpatError, ValueError, LookupError) as error:
            reason = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
            raise InputError(f"This XML cannot be read: {reason}.", self._place(), "Download it again.") from None
        if not any(code for _, (code, *_) in self._rows):
            raise InputError("This is not NCI terminology: no CodeList has an NCI code.", Place(self._file), NCI_FILE)
        return self._title, self._rows

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        element, line = name.rpartition(" ")[2], self._parser.CurrentLineNumber
        code = attributes.get(f"{_NCI} ExtCodeID", "")
        if element in ("EnumeratedItem", "CodeListItem"):
            self._rows.append((line, [code, self._list[0], "", "", attributes.get("CodedValue", "")]))
        elif element == "CodeList":
            # The OID ends in the list's submission value, as CL.C66731.SEX does.
            short_name = attributes.get("OID", "").rpartition(".")[2]
            extensible = attributes.get(f"{_NCI} CodeListExtensible", "")
            self._list = [code, "", extensible, attributes.get("Name", ""), short_name]
            self._rows.append((line, self._list))
        elif element == "ODM":
            self._title = " ".join(attributes.get(key, "") for key in ("SourceSystemVersion", "FileOID"))

    def _refuse_doctype(self, *_: object) -> None:
        raise InputError("This is not NCI terminology: it has a DOCTYPE.", self._place(), NCI_FILE)

    def _place(self) -> Place:
        return Place(self._file, self._parser.CurrentLineNumber)


def _find_table(content: bytes, path: Path) -> tuple[str, list[Row]]:
    """The name of the sheet that has NCI's header, and the rows below that."""
    wanted = [column.casefold() for column in _COLUMNS]
    for sheet, rows in _sheets(content, path).items():
        for index, (_, cells) in enumerate(rows):
            header = [cell.strip().casefold() for cell in cells]
            if all(column in header for column in wanted):
                positions = [header.index(column) for column in wanted]
                return sheet, [(n, [row[p] if p < len(row) else "" for p in positions]) for n, row in rows[index + 1 :]]
    message = f"This is not NCI terminology: no row has the columns {', '.join(_COLUMNS)}."
    raise InputError(message, Place(str(path)), NCI_FILE)


def _sheets(content: bytes, path: Path) -> dict[str, list[Row]]:
    """NCI's text is not CSV: a quote in it is just a character. Any other form is read as a spreadsheet."""
    content = content.removeprefix(codecs.BOM_UTF8)
    if not content.startswith(b"Code\tCodelist Code\t"):
        return {sheet.name: sheet.rows for sheet in read_sheets(path)}
    lines = enumerate(map(_decoded, content.rstrip(b"\x1a").splitlines()), 1)
    return {"": [(number, list(map(_unquoted, line.split("\t")))) for number, line in lines if line.strip()]}


def _decoded(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode(LEGACY_ENCODING, errors="replace")


def _unquoted(cell: str) -> str:
    """Excel quotes a cell that holds a comma when it saves the file again."""
    return cell[1:-1].replace('""', '"') if re.fullmatch('"([^"]|"")*"', cell) else cell
