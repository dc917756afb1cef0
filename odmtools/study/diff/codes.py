"""Compares code lists. Data holds the code, so a code that changes its meaning is as bad as one that goes."""

from collections.abc import Iterator
from dataclasses import replace

from odmtools.odm.definitions import Alias, CodeList, Definitions
from odmtools.study.checklists import CHECKLIST_LIST_PREFIX
from odmtools.study.diff.change import HARMLESS, Change, Target, doubtful, invalidating

_CHECKLIST_EDITED = "Subjects were assessed against this checklist as it was. An amendment takes the next number."


def compare_code_lists(before: Definitions, after: Definitions) -> Iterator[Change]:
    in_use = {
        item.code_list
        for oid, item in before.items.items()
        if oid in after.items and after.items[oid].code_list == item.code_list
    }
    for oid in after.code_lists | before.code_lists:
        changes = _compare_list(before.code_lists.get(oid), after.code_lists.get(oid), oid in in_use)
        if oid.startswith(CHECKLIST_LIST_PREFIX) and oid in before.code_lists:
            changes = (replace(change, severity="error", reason=_CHECKLIST_EDITED) for change in changes)
        yield from changes


def compare_codes(parent: str, old: CodeList, new: CodeList, *, in_use: bool) -> Iterator[Change]:
    was, now = {code.value: code for code in old.codes}, {code.value: code for code in new.codes}
    old_labels, new_labels = ({code.label.casefold() for code in codes.codes} for codes in (old, new))
    for value, code in (was | now).items():
        target = Target("code", value, code.label, parent)
        if value not in was:
            yield target.added()
        elif value not in now:
            yield target.removed(invalidating("Collected values may hold this code.") if in_use else HARMLESS)
        else:
            before, after = was[value].label.casefold(), code.label.casefold()
            if not in_use or before == after:
                effect = HARMLESS
            elif after in old_labels or before in new_labels:
                effect = invalidating("The label has moved to another code, so collected values change their meaning.")
            else:
                effect = doubtful("Collected values hold this code: make sure that it still means the same.")
            yield from target.compare_texts("label", was[value].labels, code.labels, effect)
            yield from target.compare("aliases", alias_texts(was[value].aliases), alias_texts(code.aliases))


def alias_texts(aliases: list[Alias]) -> list[str]:
    return sorted(f"{alias.context}: {alias.name}" for alias in aliases)


def _compare_list(old: CodeList | None, new: CodeList | None, in_use: bool) -> Iterator[Change]:
    if old and new:
        target = Target("code list", new.oid, new.name)
        yield from target.compare("name", old.name, new.name)
        yield from target.compare("type", old.data_type, new.data_type)
        recode = doubtful("Collected terms may not be in the new dictionary.") if in_use else HARMLESS
        yield from target.compare("dictionary", old.external, new.external, recode)
        yield from target.compare("aliases", alias_texts(old.aliases), alias_texts(new.aliases))
        yield from target.compare("order of codes", _shared(old, new), _shared(new, old))
        yield from compare_codes(new.oid, old, new, in_use=in_use)
    elif new:
        yield Target("code list", new.oid, new.name).added(details=", ".join(code.value for code in new.codes))
    elif old:
        effect = invalidating("An item still refers to this list.") if in_use else HARMLESS
        yield Target("code list", old.oid, old.name).removed(effect)


def _shared(code_list: CodeList, other: CodeList) -> list[str]:
    others = {code.value for code in other.codes}
    return [code.value for code in code_list.codes if code.value in others]
