"""Eligibility checklists, as a study or a binding writes them."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count, product
from string import ascii_uppercase
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from odmtools.study.files import Model, NotSeconds
from odmtools.study.model import Criterion

# The ODM file holds each checklist as a code list, whose OID is this and its number.
CHECKLIST_LIST_PREFIX = "CL.CHECKLIST."
# The Context of the alias that gives a criterion's category there.
CATEGORY_CONTEXT = "IECAT"

Category = Literal["INCLUSION", "EXCLUSION"]


class CriterionSpec(Model):
    text: str
    code: str = ""
    """Its IETESTCD. By default INCL01, EXCL01 and so on, with a letter added when an amendment changes the text."""


def _text_shorthand(criterion: object) -> object:
    return {"text": criterion} if isinstance(criterion, str) else criterion


Criteria = list[Annotated[CriterionSpec, BeforeValidator(_text_shorthand, json_schema_input_type=CriterionSpec | str)]]


class Checklist(Model):
    """One version of the criteria. A criterion's sequence number is its position, from 1."""

    number: Annotated[int, Field(ge=0)] = 0
    """0 for the original protocol, and one more for each amendment that changes the criteria."""
    effective: Annotated[date, NotSeconds] | None = None
    """The first day on which it applies."""
    inclusion: Criteria = Field(default_factory=list)
    exclusion: Criteria = Field(default_factory=list)

    def entries(self) -> Iterator[tuple[Category, int, CriterionSpec]]:
        """Each criterion with its category and its sequence number."""
        yield from (("INCLUSION", sequence, spec) for sequence, spec in enumerate(self.inclusion, 1))
        yield from (("EXCLUSION", sequence, spec) for sequence, spec in enumerate(self.exclusion, 1))


def criteria_of(checklists: Sequence[Checklist]) -> list[Criterion]:
    """The criteria of every checklist. One keeps its code for as long as it keeps its text, even if it moves."""
    taken = {spec.code for checklist in checklists for _, _, spec in checklist.entries()}
    code_by_wording: dict[tuple[Category, str], str] = {}
    criteria = []
    for checklist in sorted(checklists, key=lambda checklist: checklist.number):
        in_this_list: set[str] = set()
        for category, sequence, spec in checklist.entries():
            text = " ".join(spec.text.split())
            code = spec.code or code_by_wording.get((category, text))
            if not code or (code in in_this_list and not spec.code):
                code = next(code for code in _codes(f"{category[:4]}{sequence:02}") if code not in taken)
            code_by_wording[category, text] = code
            taken.add(code)
            in_this_list.add(code)
            criteria.append(Criterion(checklist.number, checklist.effective, category, sequence, code, text))
    return criteria


def _codes(first: str) -> Iterator[str]:
    """INCL01, INCL01A, INCL01B and so on."""
    return (first + "".join(suffix) for size in count() for suffix in product(ascii_uppercase, repeat=size))
