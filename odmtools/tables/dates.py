"""Reads calendar dates as people write them. A date that could be read in two ways is not read."""

import re
from calendar import monthrange
from datetime import date
from typing import NamedTuple

_MONTH_NAMES = (
    "january jan januar janv janvier ene enero gen gennaio januari",
    "february feb februar févr fevr fév février febrero febbraio februari fev",
    "march mar mär märz mrz mars marzo mrt maart",
    "april apr avr avril abr abril aprile",
    "may mai mayo mag maggio mei",
    "june jun juni juin junio giu giugno",
    "july jul juli juil juillet julio lug luglio",
    "august aug août aout ago agosto augustus",
    "september sep sept septembre septiembre set settembre",
    "october oct okt oktober octobre octubre ott ottobre out",
    "november nov novembre noviembre",
    "december dec dez dezember déc décembre dic diciembre dicembre",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_UNKNOWN = re.compile(r"unk?|uk|nk|unkn|unknown|u{2,4}|x{2,4}|\?+")
_TOKEN = re.compile(r"([0-9]+)(?:st|nd|rd|th)?|([^\W\d_年月日]+|\?+)|[-/.,\s年月日]+|(.)", re.DOTALL)
_WIDTHS = {"Y": 4, "M": 2, "D": 2}
_SAY_THE_FORMAT = "Correct the value, or give the format: --set date_format=DD/MM/YYYY, or date_format in the binding."


class Day(NamedTuple):
    """A date of which any part may be unknown."""

    year: int | None
    month: int | None = None
    day: int | None = None

    @property
    def exists(self) -> bool:
        if self.year == 0 or not (self.month is None or 1 <= self.month <= 12):
            return False
        # 2000 is a leap year, and January a long month: what is unknown rules nothing out.
        return self.day is None or 1 <= self.day <= monthrange(self.year or 2000, self.month or 1)[1]

    def bounds(self) -> tuple[date | None, date | None]:
        if self.year is None:
            return None, None
        last_month = self.month or 12
        last_day = self.day or monthrange(self.year, last_month)[1]
        return date(self.year, self.month or 1, self.day or 1), date(self.year, last_month, last_day)


class UnreadableError(ValueError):
    def __init__(self, problem: str, remedy: str = "") -> None:
        super().__init__(problem)
        self.problem, self.remedy = problem, remedy


def field_order(date_format: str) -> str:
    """The order of year, month and day in a format such as DD/MM/YYYY, as in DMY. Empty if it gives none."""
    letters = re.sub(r"H.*|MON(TH)?|%B", lambda m: "" if m[0][0] == "H" else "M", date_format.upper())
    order = "".join(dict.fromkeys(letter for letter in letters if letter in "YMD"))
    return order if order in ("YMD", "DMY", "MDY", "YDM", "YM", "MY", "Y") else ""


def read_day(text: str, date_format: str = "") -> Day:
    """Reads a date that is not spelled as ISO 8601."""
    tokens = _tokens(text)
    declared = field_order(date_format)
    if len(tokens) == 1 and re.fullmatch("[0-9]{8}", tokens[0]):
        days = {_compact(tokens[0], order) for order in ([declared] if len(declared) == 3 else ["YMD", "DMY", "MDY"])}
    else:
        days = {_assign(tokens, order) for order in _orders(tokens, declared)}
    found = sorted((day for day in days if day and day.exists), key=str)
    if len(found) > 1:
        raise UnreadableError("is ambiguous: the day or the month may come first", _SAY_THE_FORMAT)
    if found and found[0].year is not None:
        return found[0]
    if len(tokens) == 3 and all(len(token) <= 2 or token in _MONTHS for token in tokens):
        raise UnreadableError("is ambiguous: its year has no century", "Write the year with four digits.")
    raise UnreadableError(f"is not a date in the format {date_format}" if declared else "is not a date")


def _tokens(text: str) -> list[str]:
    matches = list(_TOKEN.finditer(text.casefold()))
    if any(match[3] for match in matches):
        raise UnreadableError("is not a date")
    tokens = [match[1] or match[2] for match in matches if match[1] or match[2]]
    # SAS writes a date with no separators, as in UNOCT2024.
    if len(tokens) == 2 and tokens[0][:2] in ("un", "uk") and len(tokens[0]) == 5:
        return [tokens[0][:2], tokens[0][2:], tokens[1]]
    return tokens


def _orders(tokens: list[str], declared: str) -> list[str]:
    if len(tokens) != 3:
        return {1: ["Y"], 2: ["YM", "MY"]}.get(len(tokens), [])
    if re.fullmatch("[0-9]{4}", tokens[0]):
        return ["YDM" if declared == "YDM" else "YMD"]
    # A month's name says where the month is, whatever was declared.
    if len(declared) == 3 and not any(token in _MONTHS or token == "unk" for token in tokens):
        return [declared]
    # UNK stands for a month, as UN does for a day.
    return ["DMY"] if tokens[1] == "unk" and tokens[0] not in _MONTHS else ["DMY", "MDY"]


def _assign(tokens: list[str], order: str) -> Day | None:
    parts: dict[str, int | None] = {}
    for field, token in zip(order, tokens, strict=True):
        if _UNKNOWN.fullmatch(token):
            parts[field] = None
        elif field == "M" and token in _MONTHS:
            parts[field] = _MONTHS[token]
        elif token.isascii() and token.isdigit() and (len(token) == 4 if field == "Y" else len(token) <= 2):
            parts[field] = int(token)
        else:
            return None
    return Day(parts["Y"], parts.get("M"), parts.get("D"))


def _compact(digits: str, order: str) -> Day | None:
    tokens = []
    for field in order:
        tokens.append(digits[: _WIDTHS[field]])
        digits = digits[_WIDTHS[field] :]
    day = _assign(tokens, order)
    # Without this, 20120102 could also be a day in the year 102.
    return day if day and day.year and 1900 <= day.year <= 2099 else None
