"""Reads ODM's date and time types into ISO 8601, keeping what is partial partial."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from odmtools.tables.dates import Day, UnreadableError, read_day
from odmtools.tables.reading import Reading

DATE_TYPES = frozenset({"date", "partialDate", "incompleteDate"})
TIME_TYPES = frozenset({"time", "partialTime", "incompleteTime"})
DATETIME_TYPES = frozenset({"datetime", "partialDatetime", "incompleteDatetime"})
TEMPORAL_TYPES = DATE_TYPES | TIME_TYPES | DATETIME_TYPES

_ZONE = r"(Z|[+-](?:0\d|1[0-4]):[0-5]\d)"
_ZONE_ALONE = re.compile(_ZONE, re.ASCII)
_ISO_DAY = re.compile(rf"(\d{{4}}|-)(?:-(\d\d|-)(?:-(\d\d|-){_ZONE}?)?)?", re.ASCII)
_ISO_CLOCK = re.compile(rf"(\d\d|-)(?::(\d\d|-)(?::(\d\d(?:\.\d+)?|-))?)?(?:{_ZONE}|-)?", re.ASCII)
_TYPED_CLOCK = re.compile(
    r"(\d\d?|UN|UK)(?:[:h](\d\d|UN|UK)(?::(\d\d(?:\.\d+)?|UN|UK))?|(?<=\d\d)(\d\d))? ?(?:([AP])\.?M\.?)?",
    re.ASCII | re.IGNORECASE,
)
# SAS writes a colon between the year and the hour.
_CLOCK_START = re.compile(r"(?<=[\d-])T(?=[\d-])|,?\s+(?=(?:\d\d?|UN|UK):)|(?<=[A-Za-z]\d{4}):")
# Other spellings of a clock, as databases and programming languages write them.
_RESPELLINGS = (
    (re.compile(r"^(\d\d)(\d\d)(\d\d)(?![\d:])"), r"\1:\2:\3"),
    (re.compile(r"(?<=:\d\d:\d\d)(\.\d+)? ?([+-]\d\d):?(\d\d)$"), r"\1\2:\3"),
    (re.compile(r"(?<=:\d\d:\d\d)(\.\d+)? ?([+-]\d\d)$"), r"\1\2:00"),
    (re.compile(r" ?(UTC|GMT)$"), "Z"),
)
_MIDNIGHT = re.compile(r"24(?=:00(?::00(?:\.0+)?)?(?![\d:.]))")


class Clock(NamedTuple):
    """A time of day of which any part may be unknown."""

    hour: str | None
    minute: str | None
    second: str | None
    zone: str = ""


def read_temporal(text: str, data_type: str, date_format: str = "") -> Reading:
    """Reads trimmed text as one of `TEMPORAL_TYPES`."""
    try:
        day, clock = _split(text, data_type, date_format)
    except UnreadableError as error:
        return Reading(None, error.problem, error.remedy)
    if data_type in DATE_TYPES and clock and not any(float(part or 0) for part in clock[:3]):
        clock = None  # Spreadsheets and databases add midnight to a date.
    value = _iso(day, clock)
    if not value:
        is_odm = data_type.startswith("incomplete") and re.fullmatch(r"-----(T-:-:--?)?|-:-:--?", text)
        return Reading("", valid=True) if is_odm else Reading(None, "has no known part")
    earliest, latest = day.bounds() if day else (None, None)
    problem = _shortfall(data_type, day, clock)
    if data_type.startswith("incomplete") or (not clock and _ZONE_ALONE.fullmatch(text.removeprefix(value))):
        valid = not re.search(r"[^-\d:.+TZ]", text)
    else:
        valid = text == value and _is_odm(data_type, value, clock)
    return Reading(value, problem, "", earliest, latest, valid)


def _split(text: str, data_type: str, date_format: str) -> tuple[Day | None, Clock | None]:
    if data_type in TIME_TYPES:
        return None, _read_clock(text)
    day_text, *clock_text = _CLOCK_START.split(text, maxsplit=1)
    if match := _ISO_DAY.fullmatch(day_text):
        day = Day(*(int(part) if part and part != "-" else None for part in match.groups()[:3]))
        if not day.exists:
            raise UnreadableError("is not a day of the calendar")
    else:
        day = read_day(day_text, date_format)
    if not clock_text:
        return day, None
    first, last = day.bounds()
    if first and first == last != date.max and data_type in DATETIME_TYPES and _MIDNIGHT.match(clock_text[0]):
        return Day(*(first + timedelta(1)).timetuple()[:3]), _read_clock("00" + clock_text[0][2:])
    return day, _read_clock(clock_text[0])


def _read_clock(text: str) -> Clock:
    if _MIDNIGHT.match(text):
        raise UnreadableError("is midnight at the end of a day", "Write 00:00, with the date of the next day.")
    for pattern, spelling in _RESPELLINGS:
        text = pattern.sub(spelling, text)
    if match := _ISO_CLOCK.fullmatch(text):
        hour, minute, second = (None if part == "-" else part for part in match.groups()[:3])
        zone = match[4] or ""
    elif (match := _TYPED_CLOCK.fullmatch(text)) and (match[2] or match[4] or match[5]):
        parts = (match[1], match[2] or match[4], match[3])
        hour, minute, second = (part.zfill(2) if part and part[0].isdigit() else None for part in parts)
        zone = ""
        if match[5]:
            if not (hour and 1 <= int(hour) <= 12):
                raise UnreadableError("is not a time of day")
            hour = f"{int(hour) % 12 + (12 if match[5].upper() == 'P' else 0):02}"
    else:
        raise UnreadableError("is not a time of day")
    if int(hour or 0) > 23 or int(minute or 0) > 59 or float(second or 0) >= 60:
        raise UnreadableError("is not a time of day")
    return Clock(hour, minute, second, zone)


def _iso(day: Day | None, clock: Clock | None) -> str:
    """Unknown parts are left off the end, and written as a dash elsewhere, as SDTM asks."""
    parts: list[tuple[str, str | None]] = []
    if day:
        numbers = zip(("", "-", "-"), day, (4, 2, 2), strict=True)
        parts += [(mark, None if number is None else f"{number:0{width}}") for mark, number, width in numbers]
    if clock:
        parts += zip(("T" if day else "", ":", ":"), clock[:3], strict=True)
    while parts and parts[-1][1] is None:
        parts.pop()
    zone = clock.zone if clock and any(clock[:3]) else ""
    return "".join(mark + (part or "-") for mark, part in parts) + zone


def _shortfall(data_type: str, day: Day | None, clock: Clock | None) -> str:
    """How a readable value falls short of its type."""
    if data_type in DATE_TYPES and clock:
        return "has a time of day, but the item holds a date"
    if data_type in ("date", "datetime") and day and None in day:
        return "is not a complete date"
    if data_type in ("time", "datetime") and not (clock and clock.hour and clock.minute):
        return "has no complete time of day"
    return ""


def _is_odm(data_type: str, value: str, clock: Clock | None) -> bool:
    if data_type in ("time", "datetime"):
        return bool(clock and clock.second)
    return not re.search("--|T-|:-|^-", value)
