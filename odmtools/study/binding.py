"""A binding file: where in a foreign export each of the study's columns is found."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from odmtools.core.errors import Problems
from odmtools.study.checklists import Checklist
from odmtools.study.files import Model, OneOrMore, read_yaml
from odmtools.study.located import LocatedDict

BINDING_FORMAT = 1


class Source(Model):
    """Where a column's value comes from: an item, a vendor attribute, or a constant."""

    item: OneOrMore = Field(default_factory=list)
    """The export's ItemOID. Several are alternatives, such as the same field in two versions of a form."""
    attribute: str = ""
    """A vendor attribute of the row's group, form, event or subject, such as OpenClinica:Sex; or visit_date."""
    value: str | None = None
    """A constant."""
    label: str = ""
    """The label of a constant that the study's code list lacks, such as a body system of the export's own."""
    codes: dict[str, str] | str = Field(default_factory=dict)
    """The export's codes and the study's code for each, or the name of such a map. An empty text means blank."""
    labels: dict[str, str] = Field(default_factory=dict)
    """Labels of codes that the study's code list lacks."""
    verbatim: bool = False
    """Keep a value that the study's code list lacks, as free text needs."""
    pattern: str = ""
    """A regular expression whose first group is the value, for an item that holds two, such as 120/80."""
    decode: bool = False
    """Take the label of the export's code in place of the code."""
    unit: str = ""
    """The unit of values for which the export states none."""
    unit_item: str = ""
    """The item beside this one that holds its unit."""
    units: dict[str, str] = Field(default_factory=dict)
    """The export's names or codes for units, and what each means."""
    date_format: str = ""
    """How dates are written, such as DD/MM/YYYY."""
    decimal_mark: Literal["", ".", ","] = ""
    part: Literal["", "date", "time"] = ""
    """The part to take of a value that holds a date and a time."""
    when: dict[str, OneOrMore] = Field(default_factory=dict)
    """Take the value only from groups in which these items have one of these values."""
    scope: Literal["form", "event", "subject"] = "form"
    """How far to look for an item that the row's own group lacks."""

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if [bool(self.item), bool(self.attribute), self.value is not None].count(True) != 1:
            raise ValueError("A column takes exactly one of item, attribute and value.")
        return self

    @field_validator("when", mode="before")
    @classmethod
    def _every_condition_has_a_value(cls, when: object) -> object:
        """A key with no value would count as absent, and the column would take every record's value."""
        if isinstance(when, LocatedDict) and (bare := [item for item in when.lines if item not in when]):
            raise ValueError(f'`when` gives {bare[0]} no value. Give one, or write "" for blank.')
        return when

    @field_validator("pattern")
    @classmethod
    def _has_group(cls, pattern: str) -> str:
        try:
            groups = re.compile(pattern).groups
        except re.error as error:
            raise ValueError(f"The pattern is not a regular expression: {error.msg}.") from None
        if pattern and not groups:
            raise ValueError("The pattern needs round brackets round the part to take.")
        return pattern


def _item_shorthand(source: object) -> object:
    return {"item": source} if isinstance(source, str | list) else source


Columns = dict[
    str, Annotated[Source, BeforeValidator(_item_shorthand, json_schema_input_type=Source | str | list[str])]
]


class Feed(Model):
    """One part of the export that gives rows of a table."""

    event: OneOrMore = Field(default_factory=list)
    """Only these StudyEventOIDs."""
    form: OneOrMore = Field(default_factory=list)
    """Only these FormOIDs."""
    group: OneOrMore = Field(default_factory=list)
    """The ItemGroupOIDs whose records become rows."""
    row_per: Literal["group", "form", "event", "subject"] | None = None
    """What one row is. By default a record of `group` where that is given without `split_by`, else a form."""
    split_by: OneOrMore = Field(default_factory=list)
    """Items whose values divide the records into rows, for a tall form with a record per measurement."""
    columns: Columns = Field(default_factory=dict)
    rows: list[Columns] = Field(default_factory=list)
    """For a wide form: each entry gives a row, which shares `columns`, where one of its own items is present."""


class Binding(Model):
    """How another EDC's export feeds a study."""

    format: int
    """The version of this file's format."""
    settings: dict[str, str] = Field(default_factory=dict)
    """Values for the study's settings. --set overrides them."""
    events: dict[str, str] = Field(default_factory=dict)
    """The export's StudyEventOIDs, and the study's event for each."""
    codes: dict[str, dict[str, str]] = Field(default_factory=dict)
    """Named code maps, for columns to share."""
    checklists: list[Checklist] = Field(default_factory=list)
    """The export's eligibility criteria. The study's own never apply to another EDC's data."""
    tables: dict[str, Annotated[list[Feed], BeforeValidator(lambda v: [v] if isinstance(v, dict) else v)]] = Field(
        default_factory=dict
    )
    not_submitted: OneOrMore = Field(default_factory=list)
    """ItemOIDs that are left unbound on purpose."""

    @field_validator("format")
    @classmethod
    def _known_format(cls, version: int) -> int:
        if version != BINDING_FORMAT:
            raise ValueError(f"This odmtools reads binding format {BINDING_FORMAT}, not {version}. Upgrade odmtools.")
        return version


def load_binding(path: Path, problems: Problems) -> Binding | None:
    return read_yaml(path, Binding, problems)
