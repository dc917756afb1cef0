"""Reads numbers as people write them, and never guesses what a comma means."""

import re
from decimal import Decimal

from odmtools.tables.reading import Reading

NUMBER_TYPES = frozenset({"integer", "float", "decimal", "double"})

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)", re.ASCII)
_EXPONENT = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)[eEdD][+-]?\d{1,3}", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+", re.ASCII)
# By the mark that separates the thousands.
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", re.ASCII),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?", re.ASCII),
}
_TO_ASCII = str.maketrans("０１２３４５６７８９．，＋－−", "0123456789.,+--")
_SAY_THE_MARK = "Correct the value, or give the decimal mark: --set decimal_mark=, or decimal_mark in the binding."


def read_number(text: str, data_type: str, decimal_mark: str = "") -> Reading:
    if data_type == "double" and text in ("INF", "-INF", "NaN"):
        return Reading(text)
    plain = text if text.isascii() else text.translate(_TO_ASCII)
    if _EXPONENT.fullmatch(plain) and data_type != "integer":
        return Reading(f"{Decimal(plain.lower().replace('d', 'e')):f}", valid=data_type == "double")
    if _is_ambiguous(plain, decimal_mark):
        return Reading(None, "is ambiguous: its mark may separate decimals or thousands", _SAY_THE_MARK)
    plain = _with_decimal_point(plain, decimal_mark)
    if not _PLAIN.fullmatch(plain):
        return Reading(None, "is not a whole number" if data_type == "integer" else "is not a number")
    if data_type == "integer" and "." in plain:
        return Reading(None, "is not a whole number")
    return Reading(plain)


def _is_ambiguous(text: str, decimal_mark: str) -> bool:
    """1,540 with no mark declared; or 1.540 with a comma declared, since ODM itself writes a decimal point."""
    doubtful = {"": ",", ",": "."}.get(decimal_mark)
    return bool(doubtful and text.count(",") + text.count(".") == 1 and _GROUPED[doubtful].fullmatch(text))


def _with_decimal_point(text: str, decimal_mark: str) -> str:
    if "," not in text and (text.count(".") < 2 or decimal_mark != ","):
        return text
    if decimal_mark != "," and _GROUPED[","].fullmatch(text):
        return text.replace(",", "")
    if _DECIMAL_COMMA.fullmatch(text) or _GROUPED["."].fullmatch(text):
        return text.replace(".", "").replace(",", ".")
    return text


def digits(number: str) -> tuple[int, int]:
    """How many digits a plain number needs before and after its point."""
    whole, _, fraction = number.lstrip("+-").partition(".")
    return len(whole.lstrip("0")), len(fraction.rstrip("0"))
