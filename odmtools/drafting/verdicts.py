"""A field as a candidate for a column, with the evidence for it and the verdict on it."""

import dataclasses
from dataclasses import dataclass
from enum import IntEnum

from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Strength
from odmtools.drafting.targets import Column
from odmtools.drafting.units import UnitEvidence


class Verdict(IntEnum):
    REJECTED = 0
    DOUBTFUL = 1
    SURE = 2


@dataclass(eq=False)
class Match:
    field: Field
    column: Column
    strength: Strength = Strength.FULL
    verdict: Verdict = Verdict.SURE
    evidence: list[str] = dataclasses.field(default_factory=list)
    # What speaks against it.
    objection: str = ""
    unit: UnitEvidence = dataclasses.field(default_factory=UnitEvidence)
    # A label has one of the column's full phrases, so a user may wonder why it is no match.
    resembles: bool = False
    # For a yes/no question: the code that its yes means.
    code_if_yes: str = ""
    # For an item that holds two values: the regular expression that finds this one.
    pattern: str = ""

    @property
    def sure(self) -> bool:
        return self.verdict is Verdict.SURE

    def lower(self, verdict: Verdict, objection: str) -> None:
        if verdict < self.verdict:
            self.verdict, self.objection = verdict, objection


Objection = tuple[Verdict, str]
