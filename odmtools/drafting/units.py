"""Finds the unit that an export states for a field, and whether it suits a column."""

from dataclasses import dataclass, field

from odmtools.drafting.fields import Field
from odmtools.drafting.targets import Column, Targets
from odmtools.drafting.words import Reading, is_noise, key, term
from odmtools.tables.units import cdisc_unit, spell_unit


@dataclass
class UnitEvidence:
    # The units that the file states and the column can take.
    fitting: list[str] = field(default_factory=list)
    # The label that names the unit, where the file has no proper unit.
    label: str = ""
    # The file's spellings that only the synonyms explain, and the unit of each.
    respelled: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    # Units of something else.
    foreign: list[str] = field(default_factory=list)


def unit_evidence(source: Field, column: Column, targets: Targets) -> UnitEvidence:
    if not column.units:
        return UnitEvidence()
    if source.units:
        return judge_units(source.units, column, targets)
    note = source.definition.extensions.get("redcap:FieldNote", "") if source.definition else ""
    for text in [*source.questions, note, *source.names[:1]]:
        reading = targets.vocabulary.read(text)
        if named := _named_in(reading, column):
            return UnitEvidence(named, text)
        foreign = [phrase for phrase in reading.parts[-1] if phrase in term("foreign_units")] if reading.parts else []
        if foreign and column.spec.units and text in source.questions and len(reading.parts[-1]) <= 2:
            return UnitEvidence(foreign=foreign)
    return UnitEvidence()


def judge_units(texts: list[str], column: Column, targets: Targets) -> UnitEvidence:
    found = UnitEvidence()
    for text in texts:
        spelled = spell_unit(text, column.units[0])
        if targets.units.converts(spelled, column.units[0]):
            found.fitting.append(spelled)
        elif unit := column.unit_words.get(key(text)):
            found.fitting.append(unit)
            found.respelled[text] = unit
        elif column.spec.units and (cdisc_unit(text) or key(text) in term("foreign_units")):
            found.foreign.append(text)
        else:
            found.unknown.append(text)
    return found


def is_believable(value: float | None, units: list[str], column: Column) -> bool | None:
    """Whether a value is usual in one of these units, or in any of the column's. None if that cannot be told."""
    ranges = [spec.usual for unit, spec in column.spec.units.items() if spec.usual and (unit in units or not units)]
    if value is None or not ranges:
        return None
    return any(low <= value <= high for low, high in ranges)


def _named_in(reading: Reading, column: Column) -> list[str]:
    # "in" and "m" are units only at the end: "Height in cm".
    ends = {part[-1] for part in reading.parts} | {part[0] for part in reading.parts[1:] if len(part[0]) == 1}
    said = (phrase for phrase in reading.sequence if phrase in ends or not is_noise(phrase))
    return list(dict.fromkeys(column.unit_words[phrase] for phrase in said if phrase in column.unit_words))
