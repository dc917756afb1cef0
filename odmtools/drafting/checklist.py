"""The checklist that an export's criteria make: each one's category, sequence number and code."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, count

from odmtools.drafting.draft import CriterionLine, Entry


@dataclass(frozen=True)
class Numbered:
    category: str
    sequence: int


@dataclass
class Checklist:
    """Numbers the criteria as they are found, after those that a binding already has."""

    # By ItemOID, and by code for an item that lists criteria.
    known: dict[tuple[str, str], Numbered] = dataclasses.field(default_factory=dict)
    sizes: dict[str, int] = dataclasses.field(default_factory=dict)
    codes: set[str] = dataclasses.field(default_factory=set)
    # Whether a table's entry, or one code of it, is no news to the user.
    is_settled: Callable[[str, Entry, str], bool] = lambda table, entry, code: False
    added: list[CriterionLine] = dataclasses.field(default_factory=list)

    def number(self, table: str, answer: Entry, value: str, text: str, own: Numbered) -> Numbered:
        """`own` has the criterion's number on its form, or 0."""
        category = own.category
        # One item may list the criteria of both categories by the same numbers.
        place = answer.origins[0], value and f"{category} {value}"
        if place not in self.known and not self.is_settled(table, answer, value):
            sequence = self.sizes[category] = self.sizes.get(category, 0) + 1
            wanted = (_code(category, number) for number in chain([own.sequence], count(sequence)) if number)
            code = next(code for code in wanted if code not in self.codes)
            self.codes.add(code)
            self.known[place] = Numbered(category, sequence)
            text = text or f"{category.capitalize()} criterion {own.sequence or sequence}"
            self.added.append(CriterionLine(category, text, "" if code == _code(category, sequence) else code))
        return self.known.get(place, own)


def _code(category: str, number: int) -> str:
    return f"{category[:4]}{number:02}"
