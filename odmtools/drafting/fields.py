"""What an export says about each item on each form: its wording, its type, its units and its values."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median_low
from typing import Literal

from odmtools.odm.definitions import Code, ItemDef, preferred
from odmtools.tables.numbers import NUMBER_TYPES, read_number
from odmtools.tables.temporal import DATE_TYPES, DATETIME_TYPES, TIME_TYPES, read_temporal

Kind = Literal["number", "date", "time", "datetime", "choice", "text", "unknown"]

# The share of an item's values that must look like a kind. Real data always has some junk.
_MOST = 0.6


def kind_of_type(data_type: str) -> Kind:
    kinds: dict[Kind, frozenset[str]] = {
        "number": NUMBER_TYPES,
        "date": DATE_TYPES,
        "time": TIME_TYPES,
        "datetime": DATETIME_TYPES,
        "choice": frozenset({"boolean"}),
    }
    return next((kind for kind, types in kinds.items() if data_type in types), "text")


@dataclass(eq=False)
class Field:
    """An item in one group of one form, or a vendor's attribute of the subject."""

    oid: str
    group: str = ""
    position: int = 0
    definition: ItemDef | None = None
    is_attribute: bool = False
    # Its group has several records in one form.
    repeats: bool = False
    calculated: bool = False
    # The names of the group and of the heading that it is under.
    sections: tuple[str, ...] = ()
    codes: list[Code] = field(default_factory=list)
    # Says where `codes` came from, when they are not the item's own.
    borrowed_codes: str = ""
    # The units that its definition or its values name.
    units: list[str] = field(default_factory=list)
    # Its commonest values with their counts, and the number of all its values on this form.
    values: dict[str, int] = field(default_factory=dict)
    count: int = 0

    @cached_property
    def names(self) -> list[str]:
        """What programmers call it, the most telling first, and its description if it has no question."""
        local = self.oid.rpartition(":")[2] if self.is_attribute else self.oid
        name = self.definition.name if self.definition else ""
        described = self.definition.description.values() if self.definition and not self.questions else ()
        return list(dict.fromkeys(filter(None, [name, local.rpartition(".")[2], local, *described]))) or [""]

    @cached_property
    def questions(self) -> list[str]:
        """What people read on the form, in each language."""
        if not (item := self.definition):
            return []
        asked = [preferred(item.question), *item.question.values()]
        asked += [alias.name for alias in item.aliases if re.search("label|prompt", alias.context, re.IGNORECASE)]
        if not any(asked):
            asked = [item.name] if " " in item.name.strip() else []
        # A question that only repeats a name with underscores in it is no wording of its own.
        return [text for text in dict.fromkeys(asked) if text and not (text == item.name and "_" in text)]

    @cached_property
    def annotations(self) -> list[str]:
        """What it is in a standard's terms. An SDTM alias often only completes SDSVarName."""
        if not (item := self.definition):
            return []
        standards = "cdash|sdtm|cdisc|nci|umls|loinc"
        # "UMLS CUI [1,2]" is one of several concepts that only mean something together, as weight and loss do.
        whole = (alias for alias in item.aliases if not re.search(r"\[\d+,\d+\]", alias.context))
        named = [alias.name for alias in whole if re.search(standards, alias.context, re.IGNORECASE)]
        return [f"{item.sds_var_name} {name}".strip() for name in named or [""] if item.sds_var_name or name]

    @property
    def title(self) -> str:
        return next(iter(self.questions), "")

    @cached_property
    def kind(self) -> Kind:
        declared = kind_of_type(self.definition.data_type) if self.definition else "text"
        listed = {code.value for code in self.codes}
        # A measurement may have a list of codes for missing values.
        if listed and not (len(self.values) > 3 and self.mostly(lambda v: v not in listed and number_in(v))):
            return "choice"
        if declared != "text":
            return declared
        if not self.values:
            return "unknown"
        if self.mostly(_is_date):
            return "datetime" if any(":" in value for value in self.values) else "date"
        if self.mostly(lambda value: ":" in value and bool(read_temporal(value, "partialTime").value)):
            return "time"
        return "number" if self.mostly(lambda value: number_in(value) is not None) else "text"

    @cached_property
    def typical(self) -> float | None:
        """The median of its distinct numbers."""
        numbers = [number for value in self.values if (number := number_in(value)) is not None]
        return median_low(numbers) if numbers else None

    def mostly(self, test: Callable[[str], object]) -> bool:
        passed = sum(count for value, count in self.values.items() if test(value))
        return passed > 0 and passed >= _MOST * sum(self.values.values())


@dataclass(eq=False)
class Form:
    """A form with its fields in order. In a file with no forms, each group stands for one and has no OID."""

    oid: str
    names: list[str] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)
    events: set[str] = field(default_factory=set)
    # How often it is filled in, and whether that is ever more than once in a visit.
    count: int = 0
    repeats: bool = False

    @property
    def title(self) -> str:
        return next(iter(self.names), self.oid)


def number_in(text: str) -> float | None:
    number = read_number(text, "float", "," if "," in text else "").value
    return float(number) if number else None


def _is_date(text: str) -> bool:
    if len(text) < 7 or not text[0].isalnum():
        return False
    return any(read_temporal(text, "partialDatetime", order).value for order in ("", "DMY", "MDY")) or bool(
        re.fullmatch(r"\d\d?[-/. ]\w{1,3}[-/. ]\d\d", text)
    )
