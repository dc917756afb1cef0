"""Eligibility checklists, as a study or a binding writes them."""

from datetime import date
from typing import Annotated

from pydantic import BeforeValidator, Field

from odmtools.study.files import Model


class CriterionSpec(Model):
    text: str
    code: str = ""
    """Its IETESTCD. By default INCL01, EXCL01 and so on, with a letter added when an amendment changes the text."""


def _text_shorthand(criterion: object) -> object:
    return {"text": criterion} if isinstance(criterion, str) else criterion


Criteria = list[Annotated[CriterionSpec, BeforeValidator(_text_shorthand, json_schema_input_type=CriterionSpec | str)]]


class Checklist(Model):
    """One version of the criteria. A criterion's sequence number is its position, from 1."""

    number: int = 0
    effective: date | None = None
    inclusion: Criteria = Field(default_factory=list)
    exclusion: Criteria = Field(default_factory=list)
