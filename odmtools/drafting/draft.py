"""A drafted binding, with the reasons and the doubts that a binding file keeps as comments."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from odmtools.drafting.codes import CodeLine
from odmtools.drafting.fields import Field, Form

Value = str | bool | list[str] | dict[str, str] | dict[str, list[str]]


@dataclass(frozen=True)
class Option:
    """A key of a column's source. One that is not sure is commented out."""

    key: str
    value: Value
    note: str = ""
    sure: bool = True


@dataclass(eq=False)
class Entry:
    """A column and its source."""

    column: str
    options: list[Option]
    note: str = ""
    # The export's items behind it. A constant has none.
    fields: list[Field] = field(default_factory=list)
    codes: list[CodeLine] = field(default_factory=list)
    codes_note: str = ""
    sure: bool = True
    is_anchor: bool = False

    @property
    def source(self) -> str:
        """What it does, without its comments, for telling whether two entries are the same."""
        options = [(option.key, option.value, option.sure) for option in self.options]
        return repr((self.column, options, [(line.code, line.target) for line in self.codes], self.sure))

    @property
    def oids(self) -> list[str]:
        return [source.oid for source in self.fields]

    @property
    def origins(self) -> list[str]:
        """The items or the attribute that its value comes from."""
        first = self.options[0]
        if first.key == "value":
            return []
        return first.value if isinstance(first.value, list) else [str(first.value)]

    @property
    def conditions(self) -> list[str]:
        """The values that its `when` asks for."""
        asked = (option.value for option in self.options if option.key == "when")
        return [value for when in asked if isinstance(when, dict) for values in when.values() for value in values]


Row = list[Entry]


def constant(column: str, value: str, label: str = "", note: str = "") -> Entry:
    return Entry(column, [Option("value", value), *([Option("label", label)] if label else [])], note)


def is_sure(row: Row) -> bool:
    return any(entry.sure and entry.is_anchor for entry in row)


@dataclass
class FeedDraft:
    table: str
    forms: list[Form]
    group: str = ""
    row_per: str = ""
    split_by: list[str] = field(default_factory=list)
    columns: Row = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    @property
    def entries(self) -> Iterator[Entry]:
        yield from self.columns
        yield from (entry for row in self.rows for entry in row)

    @property
    def sure(self) -> bool:
        return is_sure(list(self.entries))

    @property
    def form_oids(self) -> list[str]:
        return [form.oid for form in self.forms if form.oid and self.row_per != "subject"]


@dataclass(frozen=True)
class EventLine:
    event: str
    target: str
    note: str
    sure: bool = True


@dataclass(frozen=True)
class CriterionLine:
    category: str
    text: str
    code: str = ""


@dataclass
class Draft:
    feeds: list[FeedDraft] = field(default_factory=list)
    events: list[EventLine] = field(default_factory=list)
    criteria: list[CriterionLine] = field(default_factory=list)
    # The fields that nothing takes, each with the reason where it resembles a column.
    leftovers: dict[Form, dict[Field, str]] = field(default_factory=dict)
