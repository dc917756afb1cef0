"""Lays a design out as the tables of a dictionary."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, get_args

from odmtools.study.assemble import forms_in_order, own_code_list
from odmtools.study.checklists import Checklist, CriterionSpec
from odmtools.study.design import Design
from odmtools.study.dictionary import layout
from odmtools.study.dictionary.layout import Column, Layout, join_list
from odmtools.study.dictionary.reading import GUIDE_SHEET
from odmtools.study.files import Model
from odmtools.study.specs import (
    CodeListSpec,
    CodeSpec,
    DataType,
    EventSpec,
    FormSpec,
    GroupSpec,
    ItemSpec,
    RangeSpec,
    StudySpec,
)

# What a row says, by the owner of the columns and then by key.
Said = dict[str, dict[str, Any]]

_SPECS: dict[str, type[Model]] = {
    "form": FormSpec, "group": GroupSpec, "item": ItemSpec, "code list": CodeListSpec, "code": CodeSpec,
    "event": EventSpec, "range": RangeSpec, "checklist": Checklist, "criterion": CriterionSpec, "study": StudySpec,
}  # fmt: skip


@dataclass(slots=True)
class Page:
    """A sheet of a workbook, or a CSV file."""

    title: str
    header: list[str]
    rows: list[list[str]]
    # Drop-down lists, by header.
    choices: dict[str, list[str]] = field(default_factory=dict)


def dictionary_pages(design: Design, every_column: bool = False) -> dict[Layout, Page]:
    study = design.study
    said: dict[Layout, list[Said]] = {
        layout.FIELDS: list(_fields(design)),
        layout.CODES: list(_codes(design)),
        layout.EVENTS: list(_events(study)),
        layout.RANGES: list(_ranges(design)),
        layout.ELIGIBILITY: list(_criteria(design)),
        layout.STUDY: [{"study": _given(study)}],
        layout.SETTINGS: [{"settings": {"key": key, "value": value}} for key, value in study.settings.items()],
        layout.UNITS: [{"units": {"key": key, "value": value}} for key, value in study.units.items()],
    }
    return {table: _page(table, rows, every_column) for table, rows in said.items()}


def guide_page() -> Page:
    """What each column means, in the words of its spec."""
    rows = [
        [table.title, column.title, spec.description]
        for table in layout.LAYOUTS
        for column in table.columns
        if column.owner in _SPECS and (spec := _SPECS[column.owner].model_fields.get(column.key)) and spec.description
    ]
    tips = [
        ["", "Form, Group, Event, Code list", "An empty cell means the same as the row above."],
        ["", "Codes", "Write them like: Y=Yes | N=No. Lists that items share go on the sheet Codes."],
        ["", "Question (de)", "A text takes a further column for each language."],
        ["", "Alias (NCI)", "An alias takes a column for each context."],
    ]
    return Page(GUIDE_SHEET, ["Sheet", "Column", "Meaning"], tips + rows)


def _given(spec: Model) -> dict[str, Any]:
    return spec.model_dump(exclude_defaults=True, exclude={"groups", "items", "codes", "ranges", "events"})


def _fields(design: Design) -> Iterator[Said]:
    """What is true of a whole form or group stands in its first row."""
    for form in forms_in_order(design):
        about_form = _given(form)
        for group in form.groups:
            about_group = _given(group)
            for about_item in [_item(group, item) for item in group.items] or [{}]:
                yield {"form": about_form, "group": about_group, "item": about_item}
                about_form, about_group = {"oid": form.oid}, {"name": group.name}


def _item(group: GroupSpec, item: ItemSpec) -> dict[str, Any]:
    return {"type": item.type, **_given(item), **({"code_list": own_code_list(group, item).name} if item.codes else {})}


def _codes(design: Design) -> Iterator[Said]:
    own = (own_code_list(group, item) for group in design.groups for item in group.items if item.codes)
    for code_list in {each.name: each for each in (*design.code_lists, *own)}.values():
        about_list = _given(code_list)
        for about_code in [{"value": value, **_given(code)} for value, code in code_list.codes.items()] or [{}]:
            yield {"code list": about_list, "code": about_code}
            about_list = {"name": code_list.name}


def _events(study: StudySpec) -> Iterator[Said]:
    for event in study.events:
        about_event = _given(event)
        for form in event.forms or [""]:
            about_form = {"oid": [form], "mandatory": form in event.mandatory_forms or None}
            yield {"event": about_event, "visit form": about_form}
            about_event = {"oid": event.oid}


def _ranges(design: Design) -> Iterator[Said]:
    for group in design.groups:
        for item in group.items:
            for check in item.ranges:
                yield {"group": {"name": group.name}, "item": {"name": item.name}, "range": _given(check)}


def _criteria(design: Design) -> Iterator[Said]:
    for checklist in design.checklists:
        about_checklist = {"number": checklist.number, "effective": checklist.effective}
        for category, _, criterion in checklist.entries():
            yield {"checklist": about_checklist, "criterion": {"category": category.title(), **_given(criterion)}}


def _page(table: Layout, rows: list[Said], every_column: bool) -> Page:
    cells: dict[str, list[str]] = {}
    for column in table.columns:
        values = [row.get(column.owner, {}).get(column.key) for row in rows]
        if column.kind in ("text", "aliases"):
            # The plain column of a text comes first, and those in brackets after it.
            plain = {""} if column.kind == "text" and (column.usual or every_column) else set()
            for qualifier in sorted(plain.union(*filter(None, values))):
                title = f"{column.title} ({qualifier})" if qualifier else column.title
                cells[title] = [(value or {}).get(qualifier, "") for value in values]
        elif column.usual or every_column or any(value is not None for value in values):
            cells[column.title] = [_cell(value) for value in values]
    choices = {column.title: _choices(column) for column in table.columns if column.title in cells and _choices(column)}
    return Page(table.title, list(cells), [list(row) for row in zip(*cells.values(), strict=True)], choices)


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list):
        return join_list(value)
    return value.isoformat() if hasattr(value, "isoformat") else "" if value is None else str(value)


def _choices(column: Column) -> list[str]:
    if column.kind == "flag":
        return ["Yes", "No"]
    return list(get_args(DataType)) if (column.owner, column.key) == ("item", "type") else []
