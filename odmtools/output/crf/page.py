"""The whole CRF: for each version, a table of visits by forms, then its sheets, then its long code lists."""

from dataclasses import dataclass
from pathlib import Path

from odmtools.odm.definitions import Definitions
from odmtools.output.crf.answers import Choice, choice_for
from odmtools.output.crf.context import Context
from odmtools.output.crf.fields import name_of
from odmtools.output.crf.sheets import Sheet, SheetMaker, events_in_order
from odmtools.output.pages import write_page

# More would not fit across a printed page.
_VISITS_IN_A_TABLE = 16


@dataclass(frozen=True, slots=True)
class Visit:
    name: str
    repeating: bool
    # Whether each of its forms is mandatory, by OID.
    forms: dict[str, bool]


@dataclass(frozen=True, slots=True)
class LongList:
    anchor: str
    name: str
    choices: list[Choice]


@dataclass(frozen=True, slots=True)
class Book:
    definitions: Definitions
    prefix: str
    visits: list[Visit]
    sheets: list[Sheet]
    long_lists: list[LongList]

    @property
    def has_mandatory_forms(self) -> bool:
        return any(any(visit.forms.values()) for visit in self.visits)

    def visits_of(self, sheet: Sheet) -> list[str]:
        return [visit.name for visit in self.visits if sheet.oid in visit.forms]


def write_crf(path: Path, versions: list[Context], *, annotated: bool) -> None:
    write_page(
        path,
        "crf.html",
        books=[_book(context) for context in versions],
        annotated=annotated,
        language=versions[0].language or "en",
        visits_in_a_table=_VISITS_IN_A_TABLE,
    )


def _book(context: Context) -> Book:
    definitions = context.definitions
    visits = [
        Visit(name_of(event), event.repeating, {ref.oid: ref.mandatory for ref in event.forms})
        for event in events_in_order(definitions)
    ]
    sheets = SheetMaker(context).sheets()
    long_lists = [
        LongList(anchor, name_of(code_list), [choice_for(code, context) for code in code_list.codes])
        for oid, anchor in context.long_lists.items()
        for code_list in [definitions.code_lists[oid]]
    ]
    return Book(definitions, context.prefix, visits, sheets, long_lists)
