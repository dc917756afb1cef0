"""Small helpers for text that people read."""

import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Number

NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Spells out control characters, so that a file's text cannot steer a terminal."""
    return _CONTROL.sub(_spelled_out, text)


def fit_for_xml(text: str) -> str:
    """Spells out the characters that XML has no way to write."""
    return NOT_IN_XML.sub(_spelled_out, text)


def _spelled_out(match: re.Match[str]) -> str:
    return match[0].encode("unicode_escape").decode()


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def aligned(headings: Sequence[str], rows: Sequence[Sequence[object]], *, thousands: bool = False) -> list[str]:
    """The lines of a table, with numbers to the right. Control characters are spelled out."""
    texts = [[printable(_cell(cell, thousands)) for cell in row] for row in (headings, *rows)]
    columns = range(len(headings))
    widths = [max(len(row[index]) for row in texts) for index in columns]
    numeric = [any(isinstance(row[index], Number) for row in rows) for index in columns]
    return [
        "  ".join(row[i].rjust(widths[i]) if numeric[i] else row[i].ljust(widths[i]) for i in columns).rstrip()
        for row in texts
    ]


def _cell(value: object, thousands: bool) -> str:
    if thousands and isinstance(value, int):
        return f"{value:,}"
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)
