"""The files in `metadata/`: the study, its forms and its code lists, as their author writes them."""

import re
from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, field_validator, model_validator

from odmtools.core.checks import Severity
from odmtools.core.errors import StudyError
from odmtools.core.text import NOT_IN_XML
from odmtools.study.files import Model, NotSeconds, OneOrMore
from odmtools.study.located import LocatedDict, locate

STUDY_FORMAT = 1
NO_CDASH_NAME = "none"

DataType = Literal[
    "text", "integer", "float", "date", "time", "datetime", "boolean", "string", "double",
    "partialDate", "partialTime", "partialDatetime", "incompleteDate", "incompleteTime", "incompleteDatetime",
    "durationDatetime", "intervalDatetime", "URI", "hexBinary", "base64Binary", "hexFloat", "base64Float",
]  # fmt: skip
Comparator = Literal["LT", "LE", "GT", "GE", "EQ", "NE", "IN", "NOTIN"]
EventType = Literal["Scheduled", "Unscheduled", "Common"]
LANGUAGE = re.compile(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*")


def _sql_name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise ValueError(f"The name {name!r} must start with a letter, and hold only letters, digits and underscores.")
    return name


def _language(tag: str) -> str:
    if tag and not LANGUAGE.fullmatch(tag):
        raise ValueError(f"{tag!r} is not a language tag. Write one like en or pt-BR.")
    return tag


def _text_shorthand(text: object) -> object:
    return ({"": text} if text else {}) if isinstance(text, str) else text


Name = Annotated[str, AfterValidator(_sql_name)]
Key = Annotated[str, Field(min_length=1)]
Language = Annotated[str, AfterValidator(_language)]
# Plain text in the study's language, or a text for each language tag.
Text = Annotated[dict[Language, str], BeforeValidator(_text_shorthand, json_schema_input_type=str | dict[str, str])]


def _refuse_controls(value: object) -> None:
    if isinstance(value, str) and (found := NOT_IN_XML.search(value)):
        raise ValueError(f"This holds the character U+{ord(found[0]):04X}, which XML does not allow. Remove it.")
    if isinstance(value, dict | list):
        for part in [*value, *value.values()] if isinstance(value, dict) else value:
            _refuse_controls(part)


class Spec(Model):
    # A spreadsheet's cells are trimmed too, so a study means the same in either form.
    model_config = ConfigDict(str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, data: Any) -> Any:
        """Programs that write YAML spell an absent value like this."""
        if isinstance(data, LocatedDict):
            for key in [key for key, value in data.items() if value in ("null", "~") and key not in data.quoted]:
                del data[key]
        return data

    @field_validator("*")
    @classmethod
    def _fits_in_xml(cls, value: object) -> object:
        _refuse_controls(value)
        return value


class Aliased(Spec):
    aliases: dict[Key, str] = Field(default_factory=dict)
    """Other names for it, by their context."""


class CodeSpec(Aliased):
    label: Text = Field(default_factory=dict)
    sdtm: str = ""
    """The CDISC term for this code."""


def _codes_shorthand(codes: object) -> object:
    parts: list[Any] = codes if isinstance(codes, list) else [codes]
    if isinstance(codes, str) or not all(isinstance(part, str | dict) for part in parts):
        raise ValueError("Write codes with their labels, like {Y: Yes, N: No}, or as a list, like [MILD, SEVERE].")
    written: dict[str, object] = {}
    for entry in parts:
        part: dict[str, Any] = {entry: {}} if isinstance(entry, str) else entry
        # A key with no value is left out of a mapping, but here it is a code with no label.
        for code in dict.fromkeys((*getattr(part, "lines", ()), *part)):
            if code.strip() in written:
                raise ValueError(f"The code {code.strip()} is given twice. Keep one.")
            spec = part.get(code, {})
            written[code.strip()] = {"label": spec} if isinstance(spec, str) else spec
    return written


_Labelled = dict[str, CodeSpec | str | None]
Codes = Annotated[
    dict[Key, CodeSpec], BeforeValidator(_codes_shorthand, json_schema_input_type=_Labelled | list[str | _Labelled])
]


class CodeListSpec(Aliased):
    """A pick list that items share."""

    name: Key
    """What an item's `code_list` calls it."""
    oid: str = ""
    """By default CL.<name>."""
    codes: Codes = Field(default_factory=dict)
    """Each code with its label, in order; or a list of codes that need no labels."""
    external: str = ""
    """In place of codes: the dictionary that holds them, such as MedDRA."""


class RangeSpec(Spec):
    """What a value must satisfy."""

    comparator: Comparator
    value: OneOrMore
    """The limit; for IN and NOTIN, a list."""
    soft: bool = False
    """A value outside it is a warning, not an error."""
    unit: str = ""
    message: Text = Field(default_factory=dict)


class ItemSpec(Aliased):
    """A field of a form, and a column of its group's table."""

    name: Name
    oid: str = ""
    """By default IT.<group>.<name>. Groups share an item by giving the same OID and definition."""
    question: Text = Field(default_factory=dict)
    help: Text = Field(default_factory=dict)
    """How to fill it in."""
    type: DataType = "text"
    length: Annotated[int, Field(gt=0)] | None = None
    """The most characters of a text, or the most digits of a number, its decimals included."""
    decimals: Annotated[int, Field(ge=0)] | None = None
    unit: OneOrMore = Field(default_factory=list)
    """The symbol of its unit. Of several, the first is the study's unit, in which rules see the value."""
    mandatory: bool = False
    optional_when: str = ""
    """SQL about the settings or the row. Where it is true, a mandatory item may be blank."""
    condition: str = ""
    """When the item need not be collected, in words."""
    derived: str = ""
    """How it is computed, in words. A derivation in rules/ computes it."""
    codes: Codes = Field(default_factory=dict)
    """A pick list of its own: each code with its label."""
    code_list: str = ""
    """The name of a pick list in codelists.yaml."""
    min: str = ""
    """The lowest value allowed."""
    max: str = ""
    """The highest value allowed."""
    ranges: list[RangeSpec] = Field(default_factory=list)
    """Limits that `min` and `max` cannot express."""
    cdash: str = ""
    """Its CDASH name, where that is not its own name; or `none` for a field that CDASH lacks."""
    sdtm: str = ""
    """Its annotation on the CRF, such as: VSORRES when VSTESTCD = WEIGHT."""


class GroupSpec(Aliased):
    """A section of a form, and a table for rules and mappings. With only a name, it is another form's group."""

    name: Name
    oid: str = ""
    """By default IG.<name>."""
    title: Text = Field(default_factory=dict)
    repeating: bool = False
    mandatory: bool | None = None
    """Whether the form must have it. By default true if it does not repeat and has a mandatory item."""
    domain: str = ""
    """The SDTM domain that it mainly feeds."""
    items: list[ItemSpec] = Field(default_factory=list)


class FormSpec(Aliased):
    """A case report form."""

    oid: Key
    name: str = ""
    help: Text = Field(default_factory=dict)
    """What the form is for."""
    repeating: bool = False
    """Whether one event may have it several times."""
    groups: list[GroupSpec] = Field(min_length=1)


class EventSpec(Aliased):
    """A visit, or another occasion on which forms are filled in."""

    oid: Key
    name: str = ""
    type: EventType = "Scheduled"
    repeating: bool = False
    mandatory: bool = False
    forms: OneOrMore = Field(default_factory=list)
    """The OIDs of its forms, in order."""
    mandatory_forms: OneOrMore = Field(default_factory=list)
    """Those of its forms that it must have."""


class ConversionSpec(Spec):
    """A way between two units: (value + offset) * factor / divisor."""

    source: Key = Field(alias="from")
    target: Key = Field(alias="to")
    factor: Annotated[Decimal, Field(gt=0)] = Decimal(1)
    offset: Decimal = Decimal(0)
    divisor: Annotated[Decimal, Field(gt=0)] = Decimal(1)


class StudySpec(Spec):
    """The study's names, events and settings."""

    format: int
    """The version of the study folder's format."""
    oid: str = ""
    """The StudyOID."""
    name: str = ""
    description: str = ""
    protocol: str = ""
    """The protocol's name. By default the OID."""
    version: Key = "MDV.1"
    """The OID of the MetaDataVersion."""
    version_name: str = ""
    created: Annotated[datetime, NotSeconds] = datetime(2000, 1, 1)
    """The built file's CreationDateTime. It is not read from the clock, so that every build gives the same bytes."""
    language: Language = ""
    """The language of texts that name none, such as en."""
    cdash_warnings: bool = True
    """Whether a build warns of item names that CDASH lacks."""
    settings: dict[Name, str] = Field(default_factory=dict)
    """Values that SQL reads as $name, and that --set overrides. Each has the type of the value given here."""
    checks: dict[str, Literal[Severity, "off"]] = Field(default_factory=dict)
    """Check codes, each with `off` or another severity."""
    units: dict[Key, Key] = Field(default_factory=dict)
    """Unit OIDs with their symbols, for units whose OID is not MU.<symbol>."""
    conversions: list[ConversionSpec] = Field(default_factory=list)
    """Conversions between units that odmtools does not know."""
    extra_columns: dict[str, dict[Name, DataType]] = Field(default_factory=dict)
    """By table: columns that no form has but that a binding may fill, each with its type."""
    events: list[EventSpec] = Field(default_factory=list)

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, data: Any) -> Any:
        """Stops at once: in a folder of another format, every further mistake would be a false one."""
        version = data.get("format") if isinstance(data, LocatedDict) else None
        if isinstance(version, str) and version.strip() != str(STUDY_FORMAT):
            newer = version.isdecimal() and version.strip("0")
            raise StudyError(
                f"This odmtools reads study format {STUDY_FORMAT}, not {version}.",
                locate(data, ("format",), data.place),
                "Upgrade odmtools." if newer else f"Write format: {STUDY_FORMAT}.",
            )
        return data
