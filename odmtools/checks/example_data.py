"""Turns the examples of rules into an export, so that they go through the same tables as real data."""

from dataclasses import dataclass, field
from itertools import count
from typing import Any

from odmtools.core.engine import Engine
from odmtools.core.errors import Place, Problems, suggest
from odmtools.odm.definitions import Definitions
from odmtools.odm.export import DataVersion, Export
from odmtools.odm.store import create_store
from odmtools.study.rules import Example
from odmtools.tables.layout import Layout
from odmtools.tables.lookups import CRITERIA_COLUMNS

_KEYS = ("subject", "site", "event", "event_key", "form_key")
_NOT_ITEMS = (*_KEYS, "with", "set", "gives", "says")
_ID, _TEXT = "INTEGER", "VARCHAR"
_STORE = {
    "subjects": {"subject_id": _ID, "subject_key": _TEXT, "subject": _TEXT, "site": _TEXT},
    "visits": {"visit_id": _ID, "subject_id": _ID, "event": _TEXT, "event_key": _TEXT},
    "forms": {"form_id": _ID, "visit_id": _ID, "subject_id": _ID, "form": _TEXT, "form_key": _TEXT},
    "records": dict.fromkeys(("record_id", "form_id", "visit_id", "subject_id", "version_id"), _ID) | {"group": _TEXT},
    "items": {"item_id": _ID, "record_id": _ID, "item": _TEXT, "value": _TEXT, "unit_oid": _TEXT},
}


@dataclass(frozen=True, slots=True)
class Scene:
    """Where an example's rows are. Its subjects have the ids from `first_id` to the `row_id` of its own row."""

    first_id: int
    row_id: int
    # Rows that replace the study's criteria.
    criteria: list[dict[str, str]] | None = field(default=None)


class ExampleData:
    def __init__(self, forms: Definitions, layouts: dict[str, Layout], problems: Problems) -> None:
        self._forms = forms
        self._layouts = layouts
        self._problems = problems
        self._ids = count(1)
        self._rows: dict[str, list[tuple[object, ...]]] = {table: [] for table in _STORE}
        self._known: dict[tuple[object, ...], int] = {}

    def add(self, layout: Layout, example: Example, place: Place | None) -> Scene:
        """A row under `with` is where the example's own row is, as far as it does not say otherwise."""
        first_id = next(self._ids)
        keys = {"subject": "1", "event": self._event_of(layout)} | self._keys(example, place)
        others = example.get("with", {})
        if not _is_tables(others):
            self._problems.add("`with` must give tables, each with a list of rows.", place, "Write {TABLE: [{...}]}.")
            others = {}
        for name, rows in others.items():
            if name in self._layouts:
                for row in rows:
                    inherited = {"subject": keys["subject"]} if "event" in row else keys
                    self._add_row(first_id, self._layouts[name], row, inherited | self._keys(row, place), place)
            elif name == "CRITERIA":
                for key in {key for row in rows for key in row}.difference(CRITERIA_COLUMNS):
                    self._problems.add(f"CRITERIA has no column {key}.", place, suggest(key, CRITERIA_COLUMNS))
            else:
                self._problems.add(f"There is no table {name}.", place, suggest(name, self._layouts))
        return Scene(first_id, self._add_row(first_id, layout, example, keys, place), others.get("CRITERIA"))

    def export(self, engine: Engine) -> Export:
        create_store(engine)
        for table, columns in _STORE.items():
            engine.insert(f"odm.{table}", columns, self._rows[table])
        return Export(engine, versions=[DataVersion(self._forms.study_oid, "", Place("examples"), self._forms)])

    def _add_row(self, scene: int, layout: Layout, row: Example, keys: dict[str, str], place: Place | None) -> int:
        # The prefix keeps the subjects of different examples apart while derivations are computed.
        name = f"{scene}/{keys['subject']}"
        subject = self._once("subjects", (name,), keys["subject"], name, keys.get("site"))
        visit = self._once("visits", None, subject, keys["event"] or None, keys.get("event_key"))
        form = self._once("forms", None, visit, subject, self._form_of(layout), keys.get("form_key"))
        record = next(self._ids)
        self._rows["records"].append((record, form, visit, subject, 0, layout.oid))
        for item, value in row.items():
            if item in _NOT_ITEMS:
                continue
            text, unit = (value.get("value"), value.get("unit")) if isinstance(value, dict) else (value, None)
            if not (column := layout.find(item)):
                hint = suggest(item, [*layout.columns, *_NOT_ITEMS])
                self._problems.add(f"The table {layout.name} has no item {item}.", place, hint)
            elif isinstance(text, str) and isinstance(unit, str | None):
                self._rows["items"].append((next(self._ids), record, column.item.oid, text, unit))
            else:
                self._problems.add(f"{item} must be one value.", place, "With a unit, write {value: 150, unit: lb}.")
        return record

    def _once(self, table: str, key: tuple[object, ...] | None, *values: object) -> int:
        key = (table, *(key or values))
        if key not in self._known:
            self._known[key] = next(self._ids)
            self._rows[table].append((self._known[key], *values))
        return self._known[key]

    def _keys(self, row: Example, place: Place | None) -> dict[str, str]:
        keys = {key: str(row[key]) for key in _KEYS if key in row}
        if self._forms.events and (event := keys.get("event")) and event not in self._forms.events:
            self._problems.add(f"The study has no event {event}.", place, suggest(event, self._forms.events))
        return keys

    def _form_of(self, layout: Layout) -> str:
        forms = self._forms.forms.values()
        return next((form.oid for form in forms if any(ref.oid == layout.oid for ref in form.groups)), "")

    def _event_of(self, layout: Layout) -> str:
        form, events = self._form_of(layout), self._forms.events.values()
        return next((event.oid for event in events if any(ref.oid == form for ref in event.forms)), "")


def _is_tables(given: Any) -> bool:
    return isinstance(given, dict) and all(
        isinstance(rows, list) and all(isinstance(row, dict) for row in rows) for rows in given.values()
    )
