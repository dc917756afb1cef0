"""Reads a text as any ODM data type, and finds it in a code list."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from odmtools.tables.numbers import NUMBER_TYPES, read_number
from odmtools.tables.reading import Reading
from odmtools.tables.temporal import TEMPORAL_TYPES, read_temporal

_BASE64 = r"(?:[A-Za-z0-9+/]\s*)*+(?:=\s*){0,2}"
_DURATION = r"[+-]?P(?=.)(?:\d+W|(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?)"
_PATTERNS = {
    "hexBinary": (r"(?:[0-9A-Fa-f]{2})*+", "hexadecimal data"),
    "hexFloat": (r"(?:[0-9A-Fa-f]{2}){1,16}", "a hexadecimal number"),
    "base64Binary": (_BASE64, "base64 data"),
    "base64Float": (rf"(?=.{{1,16}}$){_BASE64}", "a base64 number"),
    "durationDatetime": (_DURATION, "an ISO 8601 duration"),
    "URI": (r"(?:[^%#]|%[0-9A-Fa-f]{2})*+(?:#[^#]*)?", "a URI"),
}
_BOOLEANS = {"true": "true", "false": "false", "1": "1", "0": "0"}
TYPED = NUMBER_TYPES | TEMPORAL_TYPES | {*_PATTERNS, "boolean", "intervalDatetime"}

# The characters that count as space round a value, and the same for SQL.
SPACES = " \t\r\n\xa0\u2007\u202f\u3000"
_SQL_SPACE = r"[ \t\r\n\x{a0}\x{2007}\x{202f}\x{3000}]"


class Format(NamedTuple):
    """How an item's values are written."""

    data_type: str
    date_format: str = ""
    decimal_mark: str = ""


def sql_is_blank(text: str) -> str:
    # The comparison spares nearly every value the regular expression.
    return f"CASE WHEN {text} BETWEEN '!' AND '~' THEN false ELSE {_matches(text, f'^{_SQL_SPACE}*$')} IS NOT FALSE END"


def sql_is_padded(text: str) -> str:
    return _matches(text, f"^{_SQL_SPACE}|{_SQL_SPACE}$")


def _matches(text: str, pattern: str) -> str:
    return f"regexp_matches({text}, '{pattern}')"


def read_value(text: str, format: Format) -> Reading:
    """Reads trimmed text that is not blank. Every type that is not in `TYPED` is text."""
    if format.data_type in _PATTERNS:
        pattern, noun = _PATTERNS[format.data_type]
        whole = "base64" not in format.data_type or len("".join(text.split())) % 4 == 0
        return Reading(text) if whole and re.fullmatch(pattern, text) else Reading(None, f"is not {noun}")
    return _read_short(text, format) if format.data_type in TYPED else Reading(text)


def is_respelled(text: str, reading: Reading, data_type: str) -> bool:
    """Whether a value was read although ODM spells it otherwise."""
    if reading.problem or reading.valid:
        return False
    return data_type in TEMPORAL_TYPES or reading.value != text


@lru_cache(maxsize=1 << 16)
def _read_short(text: str, format: Format) -> Reading:
    if format.data_type in NUMBER_TYPES:
        return read_number(text, format.data_type, format.decimal_mark)
    if format.data_type in TEMPORAL_TYPES:
        return read_temporal(text, format.data_type, format.date_format)
    if format.data_type == "boolean":
        truth = _BOOLEANS.get(text.lower())
        return Reading(truth) if truth else Reading(None, "is not true, false, 1 or 0")
    ends = text.split("/")
    durations = sum(bool(re.fullmatch(_DURATION, end)) for end in ends)
    moments = sum(read_temporal(end, "partialDatetime").valid for end in ends)
    if len(ends) == moments + durations == 2 and moments:
        return Reading(text)
    return Reading(None, "is not an ISO 8601 interval")


class CodeFinder:
    """Finds a value among codes: exactly, else as the same number or in another letter case, if only one is."""

    def __init__(self, codes: Iterable[str], data_type: str = "text") -> None:
        self._exact = set(codes)
        self._data_type = data_type
        self._alike: dict[object, str | None] = {}
        for code in self._exact:
            key = self._key(code)
            self._alike[key] = None if key in self._alike else code

    def find(self, value: str) -> str | None:
        return value if value in self._exact else self._alike.get(self._key(value))

    def _key(self, text: str) -> object:
        text = text.strip(SPACES)
        if self._data_type in NUMBER_TYPES and (number := read_number(text, "float").value):
            return Decimal(number)
        if self._data_type == "boolean":
            return {"true": "1", "false": "0"}.get(text.lower(), text)
        return text.casefold()
