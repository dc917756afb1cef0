"""Quoting: the only way by which names and text from a file get into SQL."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

Scalar = str | bool | int | Decimal | date | None


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(value: Scalar) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | Decimal):
        digits = f"{Decimal(value):f}"
        return f"({digits})" if value < 0 else digits
    if isinstance(value, date):
        return f"DATE '{value.isoformat()}'"
    return "'" + value.replace("'", "''") + "'"


def one_of(expression: str, values: Iterable[Scalar]) -> str:
    """`expression IN (...)`, which SQL does not allow for an empty list."""
    listed = ", ".join(map(literal, values))
    return f"{expression} IN ({listed})" if listed else "FALSE"
