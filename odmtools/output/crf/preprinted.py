"""Repeating groups whose rows are known beforehand: one for each body system, say, or for each criterion.

An item's alias with the context `preprinted` says what the form prints for it.
"""

from dataclasses import dataclass

from odmtools.odm.definitions import CodeList, GroupDef, ItemDef
from odmtools.output.crf.answers import Choice, choice_for
from odmtools.output.crf.context import Context
from odmtools.study.checklists import CHECKLIST_LIST_PREFIX


@dataclass(frozen=True, slots=True)
class Rows:
    title: str
    labels: list[Choice]


def preprinted_as(item: ItemDef | None) -> str:
    return next((alias.name for alias in item.aliases if alias.context == "preprinted"), "") if item else ""


def preprinted_rows(group: GroupDef, context: Context) -> list[Rows]:
    """Empty for a group whose rows the site adds."""
    definitions = context.definitions
    for item in filter(None, (definitions.items.get(ref.oid) for ref in group.items)):
        if preprinted_as(item) == "codes" and item.code_list in definitions.code_lists:
            return [_rows("", definitions.code_lists[item.code_list], context)]
        if preprinted_as(item) == "criteria":
            checklists = (each for oid, each in definitions.code_lists.items() if oid.startswith(CHECKLIST_LIST_PREFIX))
            return [_rows(checklist.name, checklist, context) for checklist in checklists]
    return []


def _rows(title: str, code_list: CodeList, context: Context) -> Rows:
    return Rows(title, [choice_for(code, context) for code in code_list.codes])
