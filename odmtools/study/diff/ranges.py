"""Whether an item's new range checks refuse a value that its old ones allowed."""

import operator
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import Any

from odmtools.odm.definitions import ItemDef, RangeCheck
from odmtools.study.diff.change import HARMLESS, Effect, doubtful, invalidating

_BOUNDS: dict[str, Callable[[Any, Any], bool]] = {
    "LT": operator.lt,
    "LE": operator.le,
    "GT": operator.gt,
    "GE": operator.ge,
}
_LISTED, _EXCLUDED = ("EQ", "IN"), ("NE", "NOTIN")


def effect_of_ranges(old: ItemDef, new: ItemDef) -> Effect:
    stricter = [
        check for check in new.range_checks if not any(_implies(earlier, check, old) for earlier in old.range_checks)
    ]
    if any(check.values and not check.soft for check in stricter):
        return invalidating("Collected values may be out of range.")
    if any(not check.values for check in stricter):
        return doubtful("The check is a program, so its effect on collected values is not known.")
    return doubtful("Collected values may raise queries.") if stricter else HARMLESS


def _implies(old: RangeCheck, new: RangeCheck, item: ItemDef) -> bool:
    """Whether every value that passed the old check passes the new one."""
    if old.unit != new.unit or (old.soft and not new.soft):
        return False
    if not (old.values and new.values):
        return (old.values, old.expressions) == (new.values, new.expressions)
    was, now = _comparable(old.values, new.values, item)
    if old.comparator in _LISTED:
        return all(_passes(value, new.comparator, now) for value in was)
    if new.comparator in _EXCLUDED:
        return not any(_passes(value, old.comparator, was) for value in now)
    if old.comparator in _BOUNDS and new.comparator in _BOUNDS and old.comparator[0] == new.comparator[0]:
        same_bound = was[0] == now[0] and old.comparator in ("LT", "GT")
        return same_bound or _passes(was[0], new.comparator, now)
    return (old.comparator, was) == (new.comparator, now)


def _passes(value: Any, comparator: str, limits: list[Any]) -> bool:
    if comparator in _BOUNDS:
        return _BOUNDS[comparator](value, limits[0])
    return (value in limits) == (comparator in _LISTED)


def _comparable(old: list[str], new: list[str], item: ItemDef) -> tuple[list[Any], list[Any]]:
    """Numbers where they all are; otherwise text, in which ISO dates sort rightly."""
    if item.data_type in ("text", "string"):
        return old, new
    try:
        was, now = list(map(Decimal, old)), list(map(Decimal, new))
    except InvalidOperation:
        return old, new
    return (was, now) if all(number.is_finite() for number in was + now) else (old, new)
