"""A RangeCheck that compares a value with constants."""

import re
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from odmtools.checks.wording import written_in
from odmtools.odm.definitions import ItemDef, RangeCheck, preferred
from odmtools.tables.numbers import NUMBER_TYPES
from odmtools.tables.reading import Reading
from odmtools.tables.temporal import DATE_TYPES, TEMPORAL_TYPES, TIME_TYPES
from odmtools.tables.units import Units
from odmtools.tables.values import SPACES, TYPED, Format, read_value

_WORDS = {
    "LT": "less than",
    "LE": "at most",
    "GT": "more than",
    "GE": "at least",
    "EQ": "equal to",
    "NE": "other than",
    "IN": "one of",
    "NOTIN": "none of",
}
_ORDERING = ("LT", "LE", "GT", "GE")
_NUMBER = Format("double")
_TEXT_AS_NUMBER = "text that holds a number"
_LAST_MOMENT = "9999-12-31T23:59:59"
_FIRST_MOMENT = "0001-01-01T00:00:00"

# The least and the greatest that a value could be. They differ for a partial date or time.
Span = tuple[Any, Any]


@dataclass(frozen=True, slots=True)
class Range:
    data_type: str
    comparator: str
    limits: tuple[str, ...]
    spans: tuple[Span, ...]
    unit: str
    soft: bool
    message: str

    def __str__(self) -> str:
        return f"{_WORDS[self.comparator]} {', '.join(self.limits)} {self.unit}".rstrip()

    def fails(self, reading: Reading, unit: str, units: Units) -> bool | None:
        """True only if all that the value could be fails. None if it cannot be compared."""
        span = _span(reading, self.data_type)
        if span and self.unit and isinstance(span[0], Decimal):
            number = units.convert(span[0], unit, self.unit)
            span = None if number is None else (number, number)
        if not span:
            return None
        low, high = span
        least, greatest = self.spans[0]
        match self.comparator:
            case "LT":
                return bool(low >= greatest)
            case "LE":
                return bool(low > greatest)
            case "GT":
                return bool(high <= least)
            case "GE":
                return bool(high < least)
            case "EQ" | "IN":
                return all(high < least or low > greatest for least, greatest in self.spans)
        return any(least <= low and high <= greatest for least, greatest in self.spans)


def plan_range(check: RangeCheck, item: ItemDef, unit: str) -> Range | str:
    """The range, or what keeps it from being run."""
    if check.expressions:
        return written_in(check.expressions)
    if check.item not in ("", item.oid):
        return "about another item"
    if check.comparator not in _WORDS or not check.values:
        return "without a comparator or a value"
    limits = tuple(value.strip(SPACES) for value in check.values)
    data_type = item.data_type
    # As text, 10 would be less than 5.
    if data_type not in TYPED and check.comparator in _ORDERING and read_value(limits[0], _NUMBER).value:
        data_type = _TEXT_AS_NUMBER
    # Vendors give a whole number's limits with decimals.
    format = _NUMBER if data_type in (*NUMBER_TYPES, _TEXT_AS_NUMBER) else Format(data_type)
    spans = [_span(read_value(limit, format), data_type) if limit else None for limit in limits]
    if None in spans or (len(spans) > 1 and check.comparator not in ("IN", "NOTIN")):
        return "with a limit that is not one value of the item's type"
    known = tuple(span for span in spans if span)
    return Range(data_type, check.comparator, limits, known, unit, check.soft, preferred(check.message))


def _span(reading: Reading, data_type: str) -> Span | None:
    value = reading.value
    if value and data_type == _TEXT_AS_NUMBER:
        return _span(read_value(value, _NUMBER), _NUMBER.data_type)
    if value is None:
        return None
    if data_type in NUMBER_TYPES:
        return None if value == "NaN" else (Decimal(value), Decimal(value))
    if data_type in DATE_TYPES:
        return (reading.earliest, reading.latest) if reading.earliest else None
    if data_type in TEMPORAL_TYPES:
        return _moments(f"2000-01-01T{value}" if data_type in TIME_TYPES else value, reading)
    if data_type == "boolean":
        return (value in ("true", "1"),) * 2
    return value, value


def _moments(iso: str, reading: Reading) -> Span | None:
    """Times are compared as the clock shows them: a limit seldom names a zone."""
    known = re.match(r"\d{4}(-\d\d(-\d\d(T\d\d(:\d\d(:\d\d)?)?)?)?)?", iso)
    if not known:
        return None
    if "T" not in known[0] and reading.earliest and reading.latest:
        first, last = reading.earliest.isoformat(), reading.latest.isoformat()
    else:
        first = last = known[0]
    return (
        datetime.fromisoformat(first + _FIRST_MOMENT[len(first) :]),
        datetime.fromisoformat(last + _LAST_MOMENT[len(last) :]),
    )
