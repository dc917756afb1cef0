"""Repeating groups whose rows are known beforehand: one for each body system, say, or for each criterion.

An item's alias with the context `preprinted` says what the form prints for it.
"""

from dataclasses import dataclass

from odmtools.odm.definitions import Code, CodeList, GroupDef, ItemDef
from odmtools.output.crf.answers import Choice, choice_for
from odmtools.output.crf.context import Context
from odmtools.study.checklists import CATEGORY_CONTEXT, CHECKLIST_LIST_PREFIX


@dataclass(frozen=True, slots=True)
class Row:
    label: Choice
    notes: list[str]


@dataclass(frozen=True, slots=True)
class Rows:
    title: str
    # Rows with no heading are under an empty one.
    by_heading: dict[str, list[Row]]


def preprinted_as(item: ItemDef | None) -> str:
    return next((alias.name for alias in item.aliases if alias.context == "preprinted"), "") if item else ""


def preprinted_rows(group: GroupDef, context: Context) -> list[Rows]:
    """Empty for a group whose rows the site adds."""
    definitions = context.definitions
    for item in filter(None, (definitions.items.get(ref.oid) for ref in group.items)):
        if preprinted_as(item) == "codes" and (code_list := definitions.code_lists.get(item.code_list)):
            return [Rows("", {"": [Row(choice_for(code, context), _notes(code)) for code in code_list.codes]})]
        if preprinted_as(item) == "criteria":
            checklists = (each for oid, each in definitions.code_lists.items() if oid.startswith(CHECKLIST_LIST_PREFIX))
            return [_criteria(checklist, context) for checklist in checklists]
    return []


def _notes(code: Code) -> list[str]:
    return [f"{alias.context}: {alias.name}" for alias in code.aliases if alias.context != "SDTM"]


def _criteria(checklist: CodeList, context: Context) -> Rows:
    """Numbered within each category, since the category and that number are what the site records."""
    by_heading: dict[str, list[Row]] = {}
    for code in checklist.codes:
        category = next((alias.name for alias in code.aliases if alias.context == CATEGORY_CONTEXT), "")
        rows = by_heading.setdefault(f"{category} criteria".strip().capitalize(), [])
        rows.append(Row(Choice(f"{len(rows) + 1}. {context.text(code.labels)}", code.value), []))
    return Rows(checklist.name, by_heading)
