"""Holds one text to an item's definition: its type, length, code list and ranges."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from odmtools.checks.ranges import Range
from odmtools.core.checks import Check, Severity
from odmtools.core.text import counted
from odmtools.odm import codes as odm
from odmtools.tables.numbers import NUMBER_TYPES, digits
from odmtools.tables.reading import Reading
from odmtools.tables.units import Units
from odmtools.tables.values import SPACES, TYPED, CodeFinder, Format, is_respelled, read_value

_SHOWN_CODES = 8


@dataclass(frozen=True, slots=True)
class Demands:
    """All that a definition asks of a value. Items that ask the same share one."""

    format: Format
    length: int | None = None
    decimals: int | None = None
    codes: tuple[str, ...] = ()
    multi_select: bool = False
    missing_codes: tuple[str, ...] = ()
    ranges: tuple[Range, ...] = ()
    unit: str = ""

    @property
    def is_free_text(self) -> bool:
        return self.format.data_type not in TYPED and not self.codes and not self.ranges

    def checks(self) -> list[Check]:
        sized = self.length is not None or self.decimals is not None
        asked = ((odm.LENGTH, sized), (odm.CODELIST, self.codes), (odm.RANGE, self.ranges))
        return [odm.DATATYPE, odm.SPELLING, *(check for check, applies in asked if applies)]


class Verdict(NamedTuple):
    code: str
    # Worded to follow the value. None when the check could not judge it.
    problem: str | None
    resolution: str | None = None
    severity: Severity | None = None
    topic: str | None = None


class Judge:
    def __init__(self, demands: Demands, units: Units) -> None:
        self._demands = demands
        self._units = units
        self._codes = CodeFinder(demands.codes, demands.format.data_type)

    def verdicts(self, collected: str) -> Iterator[Verdict]:
        """Nothing for a good value. The problem of ODM-SPELLING is the value as it was read."""
        demands = self._demands
        text = collected.strip(SPACES)
        if text in demands.missing_codes:
            return
        parts = [part.strip(SPACES) for part in text.split(",")] if demands.multi_select else [text]
        respelled = text != collected
        values = []
        for part in filter(None, parts):
            reading = read_value(part, demands.format)
            if reading.problem:
                yield Verdict(odm.DATATYPE.code, reading.problem, reading.remedy or None)
            # An incomplete date or time may have no known part, and is then read as "".
            if not reading.value:
                yield from (Verdict(check.code, None) for check in demands.checks()[2:])
                return
            code = self._codes.find(reading.value) if demands.codes else reading.value
            if code is None:
                yield Verdict(odm.CODELIST.code, self._not_listed(part), topic=part if demands.multi_select else None)
            values.append(code if code and demands.format.data_type not in TYPED else reading.value)
            respelled |= values[-1] != reading.value or is_respelled(part, reading, demands.format.data_type)
            yield from self._ranges(reading._replace(value=values[-1]))
        if problem := self._too_long(values):
            yield Verdict(odm.LENGTH.code, problem)
        # A code may itself have spaces round it.
        if respelled and not (collected in demands.codes and values == [collected]):
            yield Verdict(odm.SPELLING.code, ",".join(values))

    def _not_listed(self, part: str) -> str:
        codes = self._demands.codes
        listed = ", ".join(codes[:_SHOWN_CODES]) + (", ..." if len(codes) > _SHOWN_CODES else "")
        return f"{f'holds {part}, which ' if self._demands.multi_select else ''}is not in its code list ({listed})"

    def _too_long(self, values: list[str]) -> str:
        length, allowed_decimals = self._demands.length, self._demands.decimals
        for value in values:
            if self._demands.format.data_type not in NUMBER_TYPES:
                if length is not None and len(value) > length:
                    return f"has {counted(len(value), 'character')}; the limit is {length}"
                continue
            whole, decimals = digits(value)
            if allowed_decimals is not None and decimals > allowed_decimals:
                return f"has {counted(decimals, 'decimal')}; the limit is {allowed_decimals}"
            if length is not None and allowed_decimals and allowed_decimals < length < whole + allowed_decimals:
                return f"has {counted(whole, 'digit')} before the point; the limit is {length - allowed_decimals}"
            if length is not None and whole + decimals > length:
                return f"has {counted(whole + decimals, 'digit')}; the limit is {length}"
        return ""

    def _ranges(self, reading: Reading) -> Iterator[Verdict]:
        for range_ in self._demands.ranges:
            fails = range_.fails(reading, self._demands.unit, self._units)
            if fails is None:
                yield Verdict(odm.RANGE.code, None)
            elif fails:
                severity: Severity = "warning" if range_.soft else "error"
                yield Verdict(odm.RANGE.code, f"should be {range_}", range_.message or None, severity, str(range_))
