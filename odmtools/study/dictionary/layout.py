"""The tables of a dictionary, their columns, and how a value is spelled in a cell."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Kind = Literal["plain", "text", "flag", "list", "codes", "aliases"]


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    # The thing that it describes, and its key in that thing's spec.
    owner: str
    key: str
    # A `text` may have a column for each language, `Question (de)`; `aliases` one for each context, `Alias (NCI)`.
    kind: Kind = "plain"
    # Other headers that people give it, joined by commas.
    also: str = ""
    # Written even when it is empty.
    usual: bool = True


@dataclass(frozen=True, slots=True)
class Layout:
    title: str
    # The titles of the columns by which a header is recognised.
    needs: tuple[str, ...]
    columns: tuple[Column, ...]


def _rare(title: str, owner: str, key: str, kind: Kind = "plain", also: str = "") -> Column:
    return Column(title, owner, key, kind, also, usual=False)


_GROUP = Column("Group", "group", "name", also="table, item group, group name, item group name, section")
_ITEM = Column("Item", "item", "name", also="name, item name, field, field name, variable, variable name")

FIELDS = Layout(
    "Fields",
    ("Item",),
    (
        Column("Form", "form", "oid", also="form oid, crf"),
        _GROUP,
        _ITEM,
        Column("Question", "item", "question", "text", "label, prompt, question text, field label, variable label"),
        Column("Type", "item", "type", also="data type, field type"),
        Column("Length", "item", "length", also="max length"),
        Column("Decimals", "item", "decimals", also="significant digits, decimal places"),
        Column("Unit", "item", "unit", "list", "units"),
        Column("Mandatory", "item", "mandatory", "flag", "required"),
        Column("Codes", "item", "codes", "codes", "choices, options, values"),
        Column("Code list", "item", "code_list", also="pick list, code list name"),
        Column("Min", "item", "min", also="minimum"),
        Column("Max", "item", "max", also="maximum"),
        Column("Help", "item", "help", "text", "instructions, description"),
        Column("SDTM", "item", "sdtm", also="sdtm target, sdtm annotation, sdtm variable"),
        Column("CDASH", "item", "cdash", also="cdash name, cdash variable"),
        Column("Derived", "item", "derived", also="derivation"),
        _rare("Optional when", "item", "optional_when"),
        _rare("Condition", "item", "condition"),
        _rare("Item OID", "item", "oid", also="oid"),
        _rare("Alias", "item", "aliases", "aliases"),
        Column("Form name", "form", "name", also="form title"),
        Column("Form repeats", "form", "repeating", "flag", "form repeating"),
        _rare("Form help", "form", "help", "text"),
        _rare("Form alias", "form", "aliases", "aliases"),
        Column("Group title", "group", "title", "text"),
        Column("Group repeats", "group", "repeating", "flag", "group repeating, repeating, repeats"),
        Column("Domain", "group", "domain", also="sdtm domain"),
        _rare("Group mandatory", "group", "mandatory", "flag"),
        _rare("Group OID", "group", "oid"),
        _rare("Group alias", "group", "aliases", "aliases"),
    ),
)
CODES = Layout(
    "Codes",
    ("Code list", "Code"),
    (
        Column("Code list", "code list", "name", also="list, pick list, code list name"),
        Column("Code", "code", "value", also="coded value, value"),
        Column("Label", "code", "label", "text", "decode"),
        Column("SDTM", "code", "sdtm", also="sdtm term"),
        _rare("Alias", "code", "aliases", "aliases"),
        _rare("External", "code list", "external"),
        _rare("List OID", "code list", "oid"),
        _rare("List alias", "code list", "aliases", "aliases"),
    ),
)
EVENTS = Layout(
    "Events",
    ("Event", "Form"),
    (
        Column("Event", "event", "oid", also="event oid, visit"),
        Column("Form", "visit form", "oid", "list", "forms, form oid"),
        Column("Form mandatory", "visit form", "mandatory", "flag"),
        Column("Event name", "event", "name", also="visit name, name"),
        Column("Event type", "event", "type", also="type"),
        Column("Event repeats", "event", "repeating", "flag", "event repeating, repeating, repeats"),
        Column("Event mandatory", "event", "mandatory", "flag"),
        _rare("Event alias", "event", "aliases", "aliases"),
    ),
)
RANGES = Layout(
    "Ranges",
    ("Item", "Comparator"),
    (
        _GROUP,
        _ITEM,
        Column("Comparator", "range", "comparator"),
        Column("Value", "range", "value", "list"),
        Column("Soft", "range", "soft", "flag"),
        Column("Unit", "range", "unit"),
        Column("Message", "range", "message", "text"),
    ),
)
ELIGIBILITY = Layout(
    "Eligibility",
    ("Category", "Criterion"),
    (
        Column("Checklist", "checklist", "number", also="checklist number"),
        Column("Effective", "checklist", "effective", also="effective date"),
        Column("Category", "criterion", "category"),
        Column("Criterion", "criterion", "text"),
        Column("IETESTCD", "criterion", "code"),
    ),
)
STUDY = Layout(
    "Study",
    ("Study OID",),
    (
        Column("Study OID", "study", "oid"),
        Column("Study name", "study", "name"),
        Column("Description", "study", "description"),
        Column("Protocol", "study", "protocol"),
        Column("Version", "study", "version"),
        Column("Version name", "study", "version_name"),
        Column("Created", "study", "created"),
        Column("Language", "study", "language"),
        _rare("CDASH warnings", "study", "cdash_warnings", "flag"),
    ),
)
SETTINGS = Layout(
    "Settings", ("Setting", "Default"), (Column("Setting", "settings", "key"), Column("Default", "settings", "value"))
)
UNITS = Layout(
    "Units", ("Unit OID", "Symbol"), (Column("Unit OID", "units", "key"), Column("Symbol", "units", "value"))
)

LAYOUTS = (FIELDS, CODES, EVENTS, RANGES, ELIGIBILITY, STUDY, SETTINGS, UNITS)


def csv_path(first: Path, layout: Layout) -> Path:
    """A CSV file holds one table, so the others lie beside the fields: dictionary.csv, dictionary-codes.csv."""
    return first if layout is FIELDS else first.with_stem(f"{first.stem}-{layout.title.lower()}")


def join_list(values: list[str]) -> str:
    return " | ".join(value.replace("|", r"\|") for value in values)


def split_list(cell: str) -> list[str]:
    parts = (part.strip().replace(r"\|", "|") for part in re.split(r"(?<!\\)\||\n", cell))
    return [part for part in parts if part]
