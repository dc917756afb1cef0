"""The files in `mappings/`: one for each SDTM domain, and settings.yaml for what they share."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from odmtools.core.errors import Problems
from odmtools.study.files import Model, OneOrMore, read_yaml, yaml_files

SETTINGS_FILE = "settings"


def _short_label(label: str) -> str:
    if not 0 < len(label) <= 40:
        raise ValueError(f"The label {label!r} has {len(label)} characters. SDTM allows 1 to 40.")
    return label


def _name(name: str) -> str:
    if not re.fullmatch(r"[A-Z][A-Z0-9_]{0,7}", name):
        raise ValueError(f"{name} is not an SDTM name. Use up to 8 capitals, digits or underscores, a letter first.")
    if name in ("ITEM_ID", "FORM_ID", "VISIT_ID", "IDVARVAL"):
        raise ValueError(f"The name {name} is reserved. Choose another.")
    return name


def _domain_code(code: str) -> str:
    if not re.fullmatch(r"[A-Z][A-Z0-9]", code):
        raise ValueError(f"{code} is not a domain code. Use two capitals, such as AE.")
    return code


Label = Annotated[str, AfterValidator(_short_label)]
Name = Annotated[str, AfterValidator(_name)]
Decimals = Annotated[int, Field(ge=0, le=9)]


class Value(Model):
    """Where a variable's value comes from. Plain text is short for `sql`."""

    sql: str = ""
    """A column, or one SQL expression."""
    value: str | None = None
    """A constant."""
    number: str = ""
    """A column or SQL that holds a number as text."""
    date: str = ""
    """A column or SQL that holds a date."""
    time: str = ""
    """With `date`: a column or SQL that holds its time."""
    format: str = ""
    """With `date`: how a text column's dates are written, such as DD-MMM-YYYY."""
    codes: dict[str, str] = Field(default_factory=dict)
    """With `sql`: what to write for each value. Any other value is kept as it is, and gives a finding."""
    limit: str = ""
    """With `sql`: a number of characters, or SQL for one. Longer text is cut, and gives a finding."""
    needs: str = ""
    """A column without which the value is left empty: for SQL that reads a blank there as a fact, under a binding."""
    origin: Literal["Collected", "Derived", "Assigned", "Protocol"] | None = None
    """For Define-XML. By default a column is Collected, a constant is Assigned, and other SQL is Derived."""
    method: str = ""
    """How the value is made, in words, for Define-XML and `trace`. By default the SQL."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if [bool(self.sql), self.value is not None, bool(self.number), bool(self.date)].count(True) != 1:
            raise ValueError("A variable has one source. Give exactly one of sql, value, number and date.")
        for key, needs in (("time", "date"), ("format", "date"), ("codes", "sql"), ("limit", "sql")):
            if getattr(self, key) and not getattr(self, needs):
                raise ValueError(f"{key} goes only with {needs}.")
        return self


def _sql_shorthand(value: object) -> object:
    return {"sql": value} if isinstance(value, str) else value


ValueOrSql = Annotated[Value, BeforeValidator(_sql_shorthand, json_schema_input_type=Value | str)]


class Qualifier(Value):
    """A value that goes to SUPP--."""

    label: Label
    """Its QLABEL."""


class Measurement(Model):
    """One test of a wide form. It gives a record where its result is not blank."""

    name: Label
    """Its --TEST."""
    result: ValueOrSql
    """Its --ORRES."""
    unit: str = ""
    """Its standard unit, --STRESU. By default the item's own."""
    decimals: Decimals | None = None
    """The decimals of a result that is converted to the standard unit."""
    codelists: OneOrMore | None = None
    """NCI codes of the code lists of its --STRESC, where they differ from the domain's. [] means none."""
    variables: dict[Name, ValueOrSql] = Field(default_factory=dict)
    """Variables of this test alone."""


class Join(Model):
    """Another table, of which each row sees one row at most."""

    table: str = ""
    """The table, when the join has a name of its own."""
    same: Literal["form", "event", "subject"] | None = None
    """What the two rows share. By default the form, unless `match` is given."""
    match: dict[str, str] = Field(default_factory=dict)
    """Columns of this table, and SQL that each must equal."""
    where: str = ""
    """SQL about this table: the rows to choose from."""
    first: str = ""
    """SQL about this table: take the row with its lowest value. By default the first in the file."""
    last: str = ""
    """SQL about this table: take the row with its highest value."""

    @model_validator(mode="after")
    def _one_order(self) -> Self:
        if self.first and self.last:
            raise ValueError("A join takes first or last, not both.")
        return self


class Records(Model):
    """The records that one table gives."""

    table: str = Field(default="", alias="from")
    """The table. Each row gives a record, or one for each test. Without it there is one record of constants."""
    join: dict[str, Join] = Field(default_factory=dict)
    where: str = ""
    """SQL that is true of the rows that give records."""
    variables: dict[Name, ValueOrSql] = Field(default_factory=dict)
    tests: dict[Name, Measurement] = Field(default_factory=dict)
    """The tests of a wide form, by --TESTCD."""
    supplemental: dict[Name, Qualifier] = Field(default_factory=dict)
    """Values for SUPP--, by QNAM."""


class VariableSpec(Model):
    """What a variable is. What is left out comes from the standard."""

    label: Label | None = None
    type: Literal["Char", "Num"] | None = None
    role: str | None = None
    core: Literal["Req", "Exp", "Perm"] | None = None
    """Req and Exp variables are written even when they are empty."""
    codelists: OneOrMore | None = None
    """NCI codes of its code lists."""
    terms: OneOrMore | None = None
    """Values that the study adds to an extensible code list."""


class NotSubmitted(Model):
    """Collected values that need not reach a dataset."""

    table: str
    items: OneOrMore = Field(default_factory=list)
    """By default all the table's items."""
    where: str = ""
    """SQL that is true of the rows that are meant. By default all."""
    reason: str = ""


class Domain(Model):
    """The mapping of one SDTM domain."""

    domain: Annotated[str, AfterValidator(_domain_code)]
    label: Label | None = None
    """The dataset's label. Needed for a domain that odmtools does not ship."""
    observation_class: (
        Literal["Findings", "Findings About", "Events", "Interventions", "Special Purpose", "Trial Design"] | None
    ) = Field(default=None, alias="class")
    """Needed for a domain that odmtools does not ship."""
    structure: str = ""
    """What one record is, for Define-XML."""
    keys: OneOrMore = Field(default_factory=list)
    """The natural key. Records are sorted and numbered by it."""
    define: dict[Name, VariableSpec] = Field(default_factory=dict)
    records: list[Records] = Field(min_length=1)
    not_submitted: list[NotSubmitted] = Field(default_factory=list)


class Visit(Model):
    """The visit that an event stands for."""

    number: Decimal
    """VISITNUM; for a repeating event, that of its first repeat."""
    name: str = ""
    """VISIT. {n} stands for the number of the repeat. By default the event's name in capitals."""
    step: Decimal = Field(default=Decimal(1), gt=0)
    """What each repeat adds to VISITNUM, when the name has {n}."""
    epoch: str = ""
    """The EPOCH of records whose date does not tell."""


class Epoch(Model):
    """A period of the study. Each but the first starts on or after a date in DM."""

    name: str
    on: str = Field(default="", alias="from")
    """The DM variable that holds its first day."""
    after: str = ""
    """The DM variable that holds the day before it."""


class MappingSettings(Model):
    """What the domains share."""

    visits: dict[str, Visit] = Field(default_factory=dict)
    """By StudyEventOID."""
    epochs: list[Epoch] = Field(default_factory=list)
    """In order."""
    decimals: Decimals = 2
    """The decimals of a result that is converted to its standard unit."""
    same_day_is_before_exposure: bool = True
    """Whether a result on the day of first exposure can get --LOBXFL, when no time tells."""
    not_submitted: list[NotSubmitted] = Field(default_factory=list)


@dataclass(slots=True)
class Mappings:
    domains: list[Domain] = field(default_factory=list)
    settings: MappingSettings = field(default_factory=MappingSettings)


def load_mappings(folder: Path, problems: Problems) -> Mappings:
    """Reads the `mappings` folder of a study."""
    mappings = Mappings()
    first_for: dict[str, Path] = {}
    for path in yaml_files(folder):
        if path.stem.lower() == SETTINGS_FILE:
            mappings.settings = read_yaml(path, MappingSettings, problems) or mappings.settings
            subject, place = "The settings are", mappings.settings.place()
        elif domain := read_yaml(path, Domain, problems):
            mappings.domains.append(domain)
            subject, place = f"{domain.domain} is", domain.place("domain")
        else:
            continue
        if (first := first_for.setdefault(subject, path)) != path:
            problems.add(f"{subject} also given in {first.name}.", place, "Merge the two files.")
    return mappings
