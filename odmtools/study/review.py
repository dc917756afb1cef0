"""The mistakes in a design that no single key shows, and the doubts that are worth a warning."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise

from odmtools.core.errors import Place, Problem, suggest
from odmtools.core.text import NOT_IN_XML
from odmtools.odm.store import ROW_COLUMNS
from odmtools.study.cdash import is_cdash, nearest_cdash
from odmtools.study.checklists import Checklist
from odmtools.study.design import Design
from odmtools.study.specs import NO_CDASH_NAME, CodeListSpec, EventSpec, GroupSpec, ItemSpec

# In lower case, since SQL does not tell letter cases apart.
BUILT_IN_TABLES = frozenset({"criteria", "codes", "subjects"})

_DAY, _CLOCK = r"[0-9]{4}-[0-9]{2}-[0-9]{2}", r"([01][0-9]|2[0-3])(:[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?)?"
_ZONE = r"(Z|[+-][0-9]{2}:[0-9]{2})?"
_PART_OF_DAY = r"[0-9]{4}(-(0[1-9]|1[0-2])(-[0-9]{2})?)?"
_DECIMAL = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)"
_SPELLINGS = {
    "integer": (r"[+-]?[0-9]+", "a whole number"),
    "float": (_DECIMAL, "a number like 1250.5"),
    "double": (rf"{_DECIMAL}([Ee][+-]?[0-9]+)?", "a number like 1250.5"),
    "date": (_DAY, "a date like 2025-06-30"),
    "partialDate": (_PART_OF_DAY, "a date like 2025-06-30"),
    "time": (_CLOCK + _ZONE, "a time like 08:30:00"),
    "partialTime": (_CLOCK + _ZONE, "a time like 08:30"),
    "datetime": (f"{_DAY}(T{_CLOCK}{_ZONE})?", "a date and time like 2025-06-30T08:30:00"),
    "partialDatetime": (f"{_PART_OF_DAY}|{_DAY}T{_CLOCK}{_ZONE}", "a date and time like 2025-06-30T08:30"),
}
_NAMED = 5


def mistakes(design: Design) -> Iterator[Problem]:
    study, groups = design.study, design.groups
    if design.forms and design.complete and not study.oid:
        yield Problem("The study has forms but no OID.", study.place(), "Add a line like `oid: MYSTUDY`.")
    yield from _twice("group", ((group.name.upper(), group.place()) for group in groups))
    yield from _twice("code list", ((spec.name, spec.place()) for spec in design.code_lists))
    for form in design.forms:
        borrowed = {group.name for group in form.groups if not group.items}
        yield from _twice("group", ((group.name, group.place()) for group in form.groups if group.name in borrowed))
    code_lists = {spec.name: spec for spec in design.code_lists}
    for group in groups:
        yield from _group(group)
        for item in group.items:
            yield from _item(item)
            yield from _item_codes(item, code_lists.get(item.code_list))
    for spec in design.code_lists:
        if bool(spec.codes) == bool(spec.external):
            yield Problem(f"The code list {spec.name} needs either codes or `external`.", spec.place(), "Give one.")
    for event in study.events:
        yield from _event(event)
    yield from _borrowed_groups(design)
    yield from _extra_columns(design)
    yield from _checklists(design.checklists)


def doubts(design: Design) -> Iterator[Problem]:
    """What builds, but may not be what its author wants."""
    yield from design.warnings
    scheduled = {oid for event in design.study.events for oid in event.forms}
    for form in design.forms:
        if design.study.events and form.oid not in scheduled:
            yield Problem(f"No event has the form {form.oid}.", form.place(), "Add it to an event's forms.")
    for checklist in (each for each in design.checklists if not (each.inclusion or each.exclusion)):
        hint = "List them all under inclusion and exclusion, also those that an amendment keeps."
        yield Problem(f"Checklist {checklist.number} has no criteria.", checklist.place(), hint)
    for group in design.groups if design.study.cdash_warnings else ():
        for item in group.items:
            name = item.cdash or item.name
            if name.lower() != NO_CDASH_NAME and not is_cdash(name):
                nearest = nearest_cdash(name, group.domain or group.name)
                hint = f"Did you mean {nearest}? If not" if nearest else "If CDASH has no such field"
                place = item.place("cdash" if item.cdash else "name")
                yield Problem(f"{name} is not a CDASH name.", place, f"{hint}, set its cdash to {NO_CDASH_NAME}.")


def is_spelled_as(data_type: str, text: str) -> bool:
    if data_type not in _SPELLINGS:
        return True
    try:
        if day := re.match(_DAY, text):
            date.fromisoformat(day[0])
    except ValueError:
        return False
    return re.fullmatch(_SPELLINGS[data_type][0], text) is not None


def unsized(design: Design) -> Iterator[Problem]:
    """ODM 1.3.2 asks for these in its text, though not in its schema. Some EDCs refuse a file without them."""
    items = [item for group in design.groups for item in group.items]
    texts = [item for item in items if item.type in ("text", "string") and not item.length]
    floats = [item for item in items if item.type == "float" and (item.length is None) != (item.decimals is None)]
    for lacking, need in ((texts, "a length for text"), (floats, "both length and decimals for a float, or neither")):
        if lacking:
            names = ", ".join(item.name for item in lacking[:_NAMED])
            more = f" and {len(lacking) - _NAMED:,} more" if len(lacking) > _NAMED else ""
            yield Problem(f"ODM 1.3.2 asks for {need}.", lacking[0].place(), f"Complete {names}{more}.")


def _twice(kind: str, names: Iterable[tuple[str, Place | None]]) -> Iterator[Problem]:
    first: dict[str, Place | None] = {}
    for name, place in names:
        if name in first:
            yield Problem(f"The {kind} {name} is also at {first[name]}.", place, "Rename or remove one.")
        first.setdefault(name, place)


def _group(group: GroupSpec) -> Iterator[Problem]:
    if group.name.lower() in BUILT_IN_TABLES:
        yield Problem(f"Every study has a table {group.name.upper()}.", group.place("name"), "Rename this group.")
    yield from _twice("item", ((item.name.upper(), item.place()) for item in group.items))


def _borrowed_groups(design: Design) -> Iterator[Problem]:
    owned = {group.name for group in design.groups}
    for group in (group for form in design.forms for group in form.groups if group.name in owned and not group.items):
        for key in sorted(group.model_fields_set - {"name", "mandatory", "items"}):
            yield Problem(f"{key} belongs with the items of {group.name}.", group.place(key), "Move it there.")


def _item(item: ItemSpec) -> Iterator[Problem]:
    if item.name.lower() in ROW_COLUMNS:
        yield Problem(f"Every table has a column {item.name.lower()}.", item.place("name"), "Rename this item.")
    if item.decimals and item.type not in ("float", "double"):
        yield Problem(f"{item.name} has decimals, but is of type {item.type}.", item.place("decimals"), "Use float.")
    elif item.length and item.decimals and item.decimals > item.length:
        yield Problem(f"{item.name} has more decimals than digits.", item.place("length"), "A length counts both.")
    yield from _limits(item)


def _limits(item: ItemSpec) -> Iterator[Problem]:
    if item.type in ("text", "string") and (item.min or item.max):
        hint = "Give it a type such as integer or date. For the most characters, use length."
        yield Problem(f"{item.name} is text, so it has no min or max.", item.place("min" if item.min else "max"), hint)
    limits = [(item.min, item.place("min")), (item.max, item.place("max"))]
    for check in item.ranges:
        limits += [(value, check.place("value")) for value in check.value]
        if not all(check.value) or (len(check.value) != 1 and not (check.value and check.comparator.endswith("IN"))):
            yield Problem(f"{check.comparator} needs one value.", check.place(), "Only IN and NOTIN take several.")
    # A fraction is a fair limit for a whole number.
    limit_type = "float" if item.type == "integer" else item.type
    wrong = [(limit, place) for limit, place in limits if limit and not is_spelled_as(limit_type, limit)]
    for limit, place in wrong:
        yield Problem(f"{limit!r} is no limit for {item.name}.", place, f"Write {_SPELLINGS[limit_type][1]}.")
    if item.min and item.max and not wrong and limit_type in _SPELLINGS:
        is_number = limit_type in ("float", "double")
        crossed = float(item.min) > float(item.max) if is_number else item.min[: len(item.max)] > item.max
        if crossed:
            yield Problem(f"The min of {item.name} is above its max.", item.place("min"), "Swap them.")


def _item_codes(item: ItemSpec, named: CodeListSpec | None) -> Iterator[Problem]:
    if item.codes and item.code_list:
        yield Problem(f"{item.name} has both codes and a code_list.", item.place("code_list"), "Keep one.")
    codes = item.codes or (named.codes if named else {})
    place = item.place("codes" if item.codes else "code_list")
    if odd := next((code for code in codes if not is_spelled_as(item.type, code)), None):
        yield Problem(f"The code {odd} does not fit {item.name}, of type {item.type}.", place, "Change one of them.")
    longest = max(codes, key=len, default="")
    if item.type in ("text", "string") and item.length and len(longest) > item.length:
        yield Problem(f"The code {longest} is longer than {item.name}.", place, f"Give it length {len(longest)}.")


def _event(event: EventSpec) -> Iterator[Problem]:
    yield from _twice("form", ((oid, event.place("forms", index)) for index, oid in enumerate(event.forms)))
    for oid in event.mandatory_forms:
        if oid not in event.forms:
            yield Problem(f"{event.oid} has no form {oid}.", event.place("mandatory_forms"), suggest(oid, event.forms))


def _extra_columns(design: Design) -> Iterator[Problem]:
    groups = {group.name: group for group in design.groups}
    for table, columns in design.study.extra_columns.items():
        if table in groups:
            taken = {*ROW_COLUMNS, *(item.name.lower() for item in groups[table].items)}
            for column in (column for column in columns if column.lower() in taken):
                place = design.study.place("extra_columns", table, column)
                yield Problem(f"{table} has a column {column} already.", place, "Remove it from extra_columns.")
        elif design.forms and design.complete:
            yield Problem(
                f"There is no table {table}.", design.study.place("extra_columns", table), suggest(table, groups)
            )


def _checklists(checklists: list[Checklist]) -> Iterator[Problem]:
    yield from _twice("checklist", ((str(checklist.number), checklist.place()) for checklist in checklists))
    ordered = sorted(checklists, key=lambda checklist: checklist.number)
    for earlier, later in pairwise(ordered):
        if earlier.number != later.number and (later.effective or date.min) <= (earlier.effective or date.min):
            message = f"Checklist {later.number} needs an effective date after that of checklist {earlier.number}."
            yield Problem(message, later.place("effective"), "Give the day on which the amendment was approved.")
    wording: dict[str, list[str]] = {}
    for checklist in ordered:
        entries = [(spec, checklist.place(kind.lower(), sequence - 1)) for kind, sequence, spec in checklist.entries()]
        yield from _twice("criterion", ((spec.code, place) for spec, place in entries if spec.code))
        for spec, place in entries:
            if not spec.text.strip() or NOT_IN_XML.search(spec.text):
                yield Problem("This criterion is empty, or holds a control character.", place, "Type it again.")
            if spec.code and not re.fullmatch(r"[A-Z][A-Z0-9_]{0,7}", spec.code):
                yield Problem(f"{spec.code} cannot be an IETESTCD.", place, "Use up to 8 capitals and digits.")
            elif spec.code and wording.setdefault(spec.code, spec.text.split()) != spec.text.split():
                yield Problem(f"{spec.code} had another text before.", place, "A changed criterion needs a new code.")
