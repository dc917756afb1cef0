"""Study metadata in one shape, whichever ODM version and vendor wrote it."""

from dataclasses import dataclass, field

from odmtools.core.errors import Place

# Text by language tag. Text with no language is under "".
Translations = dict[str, str]

DATA_TYPES = (
    "text", "string", "integer", "float", "double", "decimal", "boolean", "URI",
    "date", "time", "datetime", "partialDate", "partialTime", "partialDatetime",
    "incompleteDate", "incompleteTime", "incompleteDatetime", "durationDatetime", "intervalDatetime",
    "hexBinary", "base64Binary", "hexFloat", "base64Float",
)  # fmt: skip


def preferred(texts: Translations) -> str:
    """The English text, else the one with no language, else the first."""
    for language, text in texts.items():
        if language.lower().startswith("en") and text:
            return text
    return texts.get("") or next(iter(texts.values()), "")


@dataclass(frozen=True, slots=True)
class Alias:
    context: str
    name: str


@dataclass(frozen=True, slots=True)
class Expression:
    """A FormalExpression. It is never executed."""

    language: str
    code: str


@dataclass(slots=True, kw_only=True)
class Definition:
    oid: str
    name: str = ""
    description: Translations = field(default_factory=dict)
    aliases: list[Alias] = field(default_factory=list)
    # Vendor attributes, named like redcap:FieldType.
    extensions: dict[str, str] = field(default_factory=dict)
    place: Place | None = None


@dataclass(slots=True, kw_only=True)
class Ref:
    """A parent's reference to an event, form, group or item. Parents list them in their order."""

    oid: str
    mandatory: bool = False
    # The ConditionDef's OID, or a vendor's skip logic: anything that may excuse a mandatory child.
    condition: str = ""
    method: str = ""
    place: Place | None = None


@dataclass(slots=True, kw_only=True)
class UnitDef(Definition):
    symbol: Translations = field(default_factory=dict)

    @property
    def text(self) -> str:
        return preferred(self.symbol) or self.name or self.oid


@dataclass(slots=True, kw_only=True)
class Code:
    value: str
    labels: Translations = field(default_factory=dict)
    aliases: list[Alias] = field(default_factory=list)

    @property
    def label(self) -> str:
        return preferred(self.labels) or self.value


@dataclass(slots=True, kw_only=True)
class CodeList(Definition):
    data_type: str = "text"
    codes: list[Code] = field(default_factory=list)
    # The dictionary's name, when the codes are kept outside the file.
    external: str = ""


@dataclass(slots=True, kw_only=True)
class RangeCheck:
    comparator: str = ""
    values: list[str] = field(default_factory=list)
    soft: bool = False
    # In ODM 2.0, the item that it is about, where it names one.
    item: str = ""
    unit: str = ""
    message: Translations = field(default_factory=dict)
    expressions: list[Expression] = field(default_factory=list)
    place: Place | None = None


@dataclass(slots=True, kw_only=True)
class ItemDef(Definition):
    data_type: str = "text"
    length: int | None = None
    significant_digits: int | None = None
    question: Translations = field(default_factory=dict)
    units: list[str] = field(default_factory=list)
    code_list: str = ""
    range_checks: list[RangeCheck] = field(default_factory=list)
    sds_var_name: str = ""
    # What a vendor declares about how values are written. A date format is spelled like DD/MM/YYYY.
    date_format: str = ""
    decimal_mark: str = ""
    # A value lists several codes, joined by commas.
    multi_select: bool = False
    # Values that stand for "no value", such as REDCap's missing data codes.
    missing_codes: tuple[str, ...] = ()
    # A pattern for the values that the system writes, if it writes any, on a form that nobody has opened.
    unentered: str | None = None
    # The ValueListDef that defines some of its values more closely.
    value_list: str = ""


@dataclass(slots=True, kw_only=True)
class GroupDef(Definition):
    repeating: bool = False
    domain: str = ""
    items: list[Ref] = field(default_factory=list)
    # ODM 2.0 nests groups.
    groups: list[Ref] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class FormDef(Definition):
    repeating: bool = False
    # In ODM 2.0: the form itself if it has items, then the groups in it at any depth.
    groups: list[Ref] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class EventDef(Definition):
    repeating: bool = False
    type: str = ""
    forms: list[Ref] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class ExpressionDef(Definition):
    """A MethodDef or a ConditionDef."""

    expressions: list[Expression] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class Definitions:
    """One MetaDataVersion, with what it includes. Each mapping is by OID, in the file's order."""

    study_oid: str = ""
    study_name: str = ""
    study_description: str = ""
    protocol_name: str = ""
    version_oid: str = ""
    version_name: str = ""
    protocol: list[Ref] = field(default_factory=list)
    events: dict[str, EventDef] = field(default_factory=dict)
    forms: dict[str, FormDef] = field(default_factory=dict)
    groups: dict[str, GroupDef] = field(default_factory=dict)
    items: dict[str, ItemDef] = field(default_factory=dict)
    code_lists: dict[str, CodeList] = field(default_factory=dict)
    units: dict[str, UnitDef] = field(default_factory=dict)
    methods: dict[str, ExpressionDef] = field(default_factory=dict)
    conditions: dict[str, ExpressionDef] = field(default_factory=dict)
    # The vendor splits one row of a form over several groups, as REDCap does.
    forms_are_rows: bool = False
    # The vendor also exports the forms that nobody has opened.
    has_unopened_forms: bool = False
    # Names the included version that is in none of the files. It may define what seems undefined.
    missing_include: str = ""
