"""One subject's clinical data, as it stands between being made up and being written."""

from dataclasses import dataclass, field
from datetime import date

# Values by item name. None is a field that was left empty.
Row = dict[str, str | int | date | None]


@dataclass(slots=True)
class Form:
    """A form's rows, by table. A list is a repeating group."""

    name: str
    groups: dict[str, Row | list[Row]]

    def row(self, table: str) -> Row:
        return self.rows(table)[0]

    def rows(self, table: str) -> list[Row]:
        rows = self.groups.get(table, [])
        return rows if isinstance(rows, list) else [rows]


@dataclass(slots=True)
class Event:
    name: str
    forms: list[Form]
    key: int | None = None


@dataclass(slots=True)
class Subject:
    key: str
    site: str
    events: list[Event] = field(default_factory=list)

    def forms(self, name: str) -> list[Form]:
        return [form for event in self.events for form in event.forms if form.name == name]
