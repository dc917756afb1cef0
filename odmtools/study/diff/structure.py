"""Compares two versions, from the events down. Definitions are matched by OID, as collected data refers to them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from odmtools.odm.definitions import Definition, Definitions, EventDef, ExpressionDef, FormDef, GroupDef, ItemDef, Ref
from odmtools.study.describe import expression_code, expression_text
from odmtools.study.diff.change import HARMLESS, Change, Effect, Kind, Target, doubtful, invalidating
from odmtools.study.diff.codes import alias_texts, compare_code_lists
from odmtools.study.diff.items import compare_item

_PROTOCOL = "Protocol"
_NO_PLACE = invalidating("What was collected here has no place in the new version.")
_LACKING = "What was collected so far may lack it."


@dataclass(frozen=True, slots=True)
class _Level:
    """One version's definitions of one kind, and the references to them: by parent, then by child."""

    version: Definitions
    defined: Mapping[str, Definition]
    children: dict[str, dict[str, Ref]]
    parents: dict[str, dict[str, Ref]]


def compare(old: Definitions, new: Definitions) -> list[Change]:
    """Every change, by kind and then in the order of the definitions."""
    study = Target("study", new.study_oid, new.study_name)
    changes = [
        *study.compare("OID", old.study_oid, new.study_oid, doubtful("Collected data names the old study.")),
        *study.compare("name", old.study_name, new.study_name),
        *study.compare("protocol", old.protocol_name, new.protocol_name),
        *study.compare("description", old.study_description, new.study_description),
    ]
    parent_kind: Kind = "study"
    for (kind, before), (_, after) in zip(_levels(old), _levels(new), strict=True):
        changes += _compare_order(parent_kind, kind, before, after)
        for oid in {**after.defined, **after.parents, **before.defined, **before.parents}:
            changes += _compare_definition(kind, oid, before, after)
        parent_kind = kind
    return [*changes, *compare_code_lists(old, new)]


def _levels(version: Definitions) -> Iterator[tuple[Kind, _Level]]:
    yield "event", _level(version, version.events, {_PROTOCOL: version.protocol})
    yield "form", _level(version, version.forms, {oid: event.forms for oid, event in version.events.items()})
    yield "group", _level(version, version.groups, {oid: form.groups for oid, form in version.forms.items()})
    yield "item", _level(version, version.items, {oid: group.items for oid, group in version.groups.items()})


def _level(version: Definitions, defined: Mapping[str, Definition], refs: dict[str, list[Ref]]) -> _Level:
    children = {parent: {ref.oid: ref for ref in listed} for parent, listed in refs.items()}
    parents: dict[str, dict[str, Ref]] = {}
    for parent, by_oid in children.items():
        for oid, ref in by_oid.items():
            parents.setdefault(oid, {})[parent] = ref
    return _Level(version, defined, children, parents)


def _compare_order(parent_kind: Kind, kind: Kind, before: _Level, after: _Level) -> Iterator[Change]:
    for parent, new in after.children.items():
        old = before.children.get(parent, {})
        orders = [oid for oid in old if oid in new], [oid for oid in new if oid in old]
        yield from Target(parent_kind, parent).compare(f"order of {kind}s", *orders)


def _compare_definition(kind: Kind, oid: str, before: _Level, after: _Level) -> Iterator[Change]:
    old, new = before.defined.get(oid), after.defined.get(oid)
    either = new or old
    target = Target(kind, oid, either.name if either else "")
    placements = list(_compare_placements(target, before, after))
    yield from placements
    if old and new:
        yield from _compare_properties(target, old, new)
        if isinstance(old, ItemDef) and isinstance(new, ItemDef):
            yield from compare_item(target, old, new, before.version, after.version)
    elif new and not any(change.action == "added" for change in placements):
        yield target.added()
    elif old and not any(change.action == "removed" for change in placements):
        # A form needs no event and a group no form, but an item outside every group holds no data.
        yield target.removed(HARMLESS if kind == "item" and oid not in before.parents else _NO_PLACE)


def _compare_placements(target: Target, before: _Level, after: _Level) -> Iterator[Change]:
    old, new = before.parents.get(target.oid, {}), after.parents.get(target.oid, {})
    for parent in old | new:
        placed = replace(target, parent=parent)
        if parent not in new:
            yield placed.removed(_NO_PLACE)
        elif parent not in old:
            effect = _of_requiring(new[parent]) if parent in before.children else HARMLESS
            yield placed.added(effect, "mandatory" if new[parent].mandatory else "")
        else:
            yield from _compare_refs(placed, old[parent], new[parent], before.version, after.version)


def _of_requiring(ref: Ref) -> Effect:
    if not ref.mandatory:
        return HARMLESS
    return doubtful(f"{_LACKING} That depends on its condition.") if ref.condition else invalidating(_LACKING)


def _compare_refs(target: Target, old: Ref, new: Ref, before: Definitions, after: Definitions) -> Iterator[Change]:
    yield from target.compare("mandatory", old.mandatory, new.mandatory, _of_requiring(new))
    conditions = _spelled(old.condition, before.conditions), _spelled(new.condition, after.conditions)
    yield from target.compare("condition", *conditions, _of_requiring(new) if old.condition else HARMLESS)
    methods = _spelled(old.method, before.methods), _spelled(new.method, after.methods)
    effect = doubtful("Stored values may differ from what is derived now.") if new.method else HARMLESS
    yield from target.compare("derivation", *methods, effect)


def _spelled(oid: str, defined: dict[str, ExpressionDef]) -> str:
    text, code = expression_text(oid, defined), expression_code(oid, defined)
    return text if code in text else f"{text} [{code}]"


def _compare_properties(target: Target, old: Definition, new: Definition) -> Iterator[Change]:
    names_a_table_or_column = target.kind in ("group", "item")
    renamed = doubtful("Rules, mappings and extracted tables go by this name.")
    yield from target.compare("name", old.name, new.name, renamed if names_a_table_or_column else HARMLESS)
    yield from target.compare_texts("description", old.description, new.description)
    if isinstance(old, EventDef | FormDef | GroupDef) and isinstance(new, EventDef | FormDef | GroupDef):
        effect = HARMLESS if new.repeating else invalidating("Repeats that were collected no longer fit.")
        yield from target.compare("repeating", old.repeating, new.repeating, effect)
    if isinstance(old, EventDef) and isinstance(new, EventDef):
        yield from target.compare("type", old.type, new.type)
    if isinstance(old, GroupDef) and isinstance(new, GroupDef):
        yield from target.compare("domain", old.domain, new.domain)
    yield from target.compare("aliases", alias_texts(old.aliases), alias_texts(new.aliases))
