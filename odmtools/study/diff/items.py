"""Compares two versions of an item. A change is harmless if every value that the old one allowed is still allowed."""

from collections.abc import Iterator

from odmtools.odm.definitions import Definitions, ItemDef
from odmtools.study.describe import range_text, unit_text
from odmtools.study.diff.change import HARMLESS, Change, Effect, Target, doubtful, invalidating
from odmtools.study.diff.codes import compare_codes
from odmtools.study.diff.ranges import effect_of_ranges

_TEXT = ("text", "string")
_FRACTIONAL = ("float", "double", "decimal")
# The types, besides text, that hold every value of a type.
_WIDER = {
    "integer": _FRACTIONAL,
    "float": _FRACTIONAL,
    "decimal": _FRACTIONAL,
    "date": ("partialDate", "incompleteDate", "partialDatetime", "incompleteDatetime"),
    "partialDate": ("incompleteDate", "partialDatetime", "incompleteDatetime"),
    "time": ("partialTime", "incompleteTime"),
    "partialTime": ("incompleteTime",),
    "datetime": ("partialDatetime", "incompleteDatetime"),
    "partialDatetime": ("incompleteDatetime",),
}
_READ_OTHERWISE = invalidating("Collected values would be read in another way.")


def compare_item(
    target: Target, old: ItemDef, new: ItemDef, before: Definitions, after: Definitions
) -> Iterator[Change]:
    reworded = doubtful("The answers so far were given to the old question.")
    yield from target.compare_texts("question", old.question, new.question, reworded)
    yield from target.compare("type", old.data_type, new.data_type, _of_type(old, new))
    yield from target.compare("length", old.length, new.length, _of_length(old, new, before))
    yield from target.compare("decimals", old.significant_digits, new.significant_digits, _of_decimals(old, new))
    yield from _compare_units(target, old, new, before, after)
    yield from target.compare("range", _ranges(old, before), _ranges(new, after), effect_of_ranges(old, new))
    yield from _compare_code_list(target, old, new, before, after)
    yield from target.compare("SDSVarName", old.sds_var_name, new.sds_var_name)
    yield from target.compare("date format", old.date_format, new.date_format, _READ_OTHERWISE)
    yield from target.compare("decimal mark", old.decimal_mark, new.decimal_mark, _READ_OTHERWISE)
    several = HARMLESS if new.multi_select else _READ_OTHERWISE
    yield from target.compare("multi-select", old.multi_select, new.multi_select, several)
    missing = HARMLESS if set(old.missing_codes) <= set(new.missing_codes) else _READ_OTHERWISE
    yield from target.compare("missing-value codes", sorted(old.missing_codes), sorted(new.missing_codes), missing)


def _ranges(item: ItemDef, definitions: Definitions) -> str:
    return " and ".join(sorted(range_text(check, definitions) for check in item.range_checks))


def _of_type(old: ItemDef, new: ItemDef) -> Effect:
    if new.data_type not in (*_TEXT, *_WIDER.get(old.data_type, ())):
        return invalidating(f"Collected values may not be readable as {new.data_type}.")
    if new.data_type in _TEXT and old.data_type in _FRACTIONAL and new.length and new.length == old.length:
        return invalidating("As text, the decimal point counts toward the length.")
    return HARMLESS


def _of_length(old: ItemDef, new: ItemDef, before: Definitions) -> Effect:
    if new.length is None or new.data_type not in (*_TEXT, "integer", *_FRACTIONAL):
        return HARMLESS
    longest = len("YYYY-MM-DD") if old.data_type in ("date", "partialDate") else old.length
    if (code_list := before.code_lists.get(old.code_list)) and code_list.codes and not old.multi_select:
        longest = max(len(code.value) for code in code_list.codes)
    return HARMLESS if longest and longest <= new.length else invalidating("Collected values may be too long.")


def _of_decimals(old: ItemDef, new: ItemDef) -> Effect:
    if new.significant_digits is None or new.data_type not in _FRACTIONAL:
        return HARMLESS
    decimals = 0 if old.data_type == "integer" else old.significant_digits
    if decimals is None or decimals > new.significant_digits:
        return invalidating("Collected values may have too many decimals.")
    if old.length and new.length and new.length - new.significant_digits < old.length - decimals:
        return invalidating("The length leaves fewer digits before the decimal point.")
    return HARMLESS


def _compare_units(
    target: Target, old: ItemDef, new: ItemDef, before: Definitions, after: Definitions
) -> Iterator[Change]:
    was = {oid: unit_text(oid, before) for oid in old.units}
    now = {oid: unit_text(oid, after) for oid in new.units}
    symbols = list(was.values()), list(now.values())
    if not set(was.values()) <= set(now.values()) or any(now.get(oid, symbol) != symbol for oid, symbol in was.items()):
        effect = invalidating("Values were collected in a unit that is gone, or whose OID now means another.")
    elif len(was) <= 1 and len(now) > len(was):
        effect = doubtful("Values that name no unit may be taken to be in another one.")
    elif not was.keys() <= now.keys():
        effect = invalidating("Values that name their unit by the old OID refer to nothing.")
    else:
        effect = HARMLESS
    if symbols[0] == symbols[1]:
        yield from target.compare("unit OID", old.units, new.units, effect)
    else:
        yield from target.compare("unit", *symbols, effect)


def _compare_code_list(
    target: Target, old: ItemDef, new: ItemDef, before: Definitions, after: Definitions
) -> Iterator[Change]:
    """Changes within a list are reported once, with the list. Here the item has been given another list."""
    if old.code_list == new.code_list:
        return
    was, now = before.code_lists.get(old.code_list), after.code_lists.get(new.code_list)
    if not new.code_list:
        effect = HARMLESS
    elif was and now and was.codes and now.codes:
        effect = HARMLESS
        yield from compare_codes(target.oid, was, now, in_use=True)
    elif was and now and was.external == now.external:
        effect = HARMLESS
    else:
        effect = invalidating("Collected values may not be in the list.")
    yield from target.compare("code list", old.code_list, new.code_list, effect)
