"""CDISC's controlled terminology: the code lists that the built-in mappings use, or a full release from NCI."""

import json
import re
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

from odmtools.core.errors import InputError, Place
from odmtools.sdtm.terminology_files import NCI_FILE, read_release
from odmtools.study.sheets import Row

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
    """Reads an NCI release, dated by its title or else its name. With no path, gives the built-in lists."""
    if path is None:
        built_in = json.loads(files("odmtools.sdtm").joinpath("terminology.json").read_bytes())
        lists = {code: CodeList(code, **facts) for code, facts in built_in["lists"].items()}
        return Terminology(built_in["release"], lists)
    path = Path(path)
    title, rows = read_release(path)
    dated = re.search(r"(20\d\d)[-_.]?(0[1-9]|1[0-2])[-_.]?([0-3]\d)", f"{title} {path.name}")
    return Terminology("-".join(dated.groups()) if dated else "", _code_lists(rows, path), path)


def _code_lists(rows: list[Row], path: Path) -> dict[str, CodeList]:
    """A row with no Codelist Code opens a list. The other rows are its terms."""
    lists: dict[str, CodeList] = {}
    for line, (code, parent, extensible, title, name) in rows:
        if parent:
            continue
        if extensible.casefold() not in ("yes", "no"):
            message = f"Code list {code} has {extensible!r} for Codelist Extensible, not Yes or No."
            raise InputError(message, Place(str(path), line), NCI_FILE)
        lists[code] = CodeList(code, name, title, extensible.casefold() == "yes")
    for line, (code, parent, _, _, value) in rows:
        if parent and parent not in lists:
            message = f"Term {code} belongs to code list {parent}, which has no row of its own."
            raise InputError(message, Place(str(path), line), NCI_FILE)
        if parent:
            lists[parent].terms[value] = code
    if not any(found.terms for found in lists.values()):
        raise InputError("There are no terms in this file.", Place(str(path)), NCI_FILE)
    return {code: found for code, found in lists.items() if found.terms}
