"""How the text of a cell becomes its value: the binding's steps, the type, the code list, the unit."""

import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from odmtools.core.checks import Check
from odmtools.odm import codes as odm
from odmtools.tables import codes as bind
from odmtools.tables.numbers import NUMBER_TYPES
from odmtools.tables.reading import Reading
from odmtools.tables.temporal import DATE_TYPES, read_temporal
from odmtools.tables.units import Units
from odmtools.tables.values import SPACES, TYPED, CodeFinder, Format, is_respelled, read_value

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Recipe:
    """Everything that reading a cell depends on, so that equal texts under equal recipes are read once."""

    format: Format
    # The column's codes, and whether a value must be one of them to be known.
    codes: tuple[str, ...] = ()
    closed: bool = False
    unit: str = ""
    study_unit: str = ""
    missing_codes: tuple[str, ...] = ()
    # A binding's steps, in order.
    pattern: str = ""
    decodes: Pairs = ()
    code_map: Pairs = ()
    part: str = ""
    # The text stands for several values that disagree.
    conflict: bool = False

    @property
    def is_free_text(self) -> bool:
        return self.format.data_type not in TYPED and replace(self, unit="", study_unit="") == Recipe(self.format)


class Outcome(NamedTuple):
    """A row of `work.readings`, less its key."""

    collected: str | None
    value: str | None = None
    # The value before its unit was converted.
    amount: str | None = None
    unreadable: bool = False
    unknown: bool = False
    earliest: date | None = None
    latest: date | None = None
    code: str | None = None
    message: str | None = None
    resolution: str | None = None


class Reader:
    """Reads texts by one recipe."""

    def __init__(self, recipe: Recipe, units: Units) -> None:
        self._recipe = recipe
        self._units = units
        self._codes = CodeFinder(recipe.codes, recipe.format.data_type)
        self._decodes = dict(recipe.decodes)
        self._code_map = dict(recipe.code_map)
        self._mapped = CodeFinder(self._code_map)

    def read(self, text: str) -> Outcome:
        recipe = self._recipe
        text = text.strip(SPACES)
        if recipe.conflict:
            return Outcome(text, unreadable=True, unknown=True)
        if text in recipe.missing_codes and text not in self._code_map:
            return Outcome(None)
        if recipe.pattern:
            match = re.search(recipe.pattern, text)
            if not match:
                return _refused(text, bind.VALUE, f"does not fit the binding's pattern {recipe.pattern}")
            text = (match[1] or "").strip(SPACES)
        meant = collected = self._decodes.get(text, text)
        if self._code_map and meant:
            code = self._mapped.find(meant)
            if code is None:
                return _refused(collected, bind.VALUE, "is not among the binding's codes for this column")
            meant = self._code_map[code]
        return self._read_as_type(collected, meant) if meant else Outcome(None)

    def _read_as_type(self, collected: str, text: str) -> Outcome:
        recipe = self._recipe
        reading = self._read_part(text) if recipe.part else read_value(text, recipe.format)
        if reading.value is None:
            return _refused(collected, odm.DATATYPE, reading.problem, reading.remedy)
        if not reading.value:
            return Outcome(None)
        code = self._codes.find(reading.value) if recipe.codes else None
        if code is None and recipe.closed:
            return _refused(collected, bind.VALUE, "is not one of the study's codes for this column")
        is_text = recipe.format.data_type not in TYPED
        value = code if code and is_text else reading.value
        outcome = Outcome(collected, value, value)
        if not recipe.part and (value != reading.value or is_respelled(text, reading, recipe.format.data_type)):
            outcome = outcome._replace(code=odm.SPELLING.code)
        if recipe.format.data_type in NUMBER_TYPES:
            # A code is spelled as its list spells it, so that its label is found.
            return self._convert(outcome._replace(value=code) if code and code.isdecimal() else outcome)
        if reading.earliest != reading.latest or (not is_text and value.startswith("--")):
            partial = recipe.format.data_type in DATE_TYPES
            return outcome._replace(unknown=partial, earliest=reading.earliest, latest=reading.latest)
        return outcome

    def _read_part(self, text: str) -> Reading:
        whole = read_temporal(text, "incompleteDatetime", self._recipe.format.date_format)
        if whole.value is None:
            return whole
        day, _, clock = whole.value.partition("T")
        return whole._replace(value=day) if self._recipe.part == "date" else Reading(clock)

    def _convert(self, outcome: Outcome) -> Outcome:
        unit, study_unit = self._recipe.unit, self._recipe.study_unit
        if not study_unit or unit == study_unit:
            return outcome
        converted = self._units.convert(Decimal(outcome.amount or ""), unit, study_unit)
        if converted is not None:
            return outcome._replace(value=f"{converted:f}")
        if unit:
            problem = f"is in {unit}, which cannot be converted to {study_unit}"
            remedy = "Correct the unit, respell it under `units` in the binding, or add a conversion to the study."
        else:
            problem = f"has no unit, so it is not taken to be in {study_unit}"
            remedy = "Enter the unit, or state it with `unit` in the binding."
        return outcome._replace(value=None, unknown=True, code=odm.UNIT.code, message=problem, resolution=remedy)


def _refused(collected: str, check: Check, problem: str, remedy: str = "") -> Outcome:
    return Outcome(
        collected, unreadable=True, unknown=True, code=check.code, message=problem, resolution=remedy or None
    )
