"""What the values of a dataset are like: the lengths, digits and terms that XPT, Dataset-JSON and Define-XML state."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Self

from odmtools.core.sql import identifier, one_of
from odmtools.core.table import Table
from odmtools.sdtm.conformance_terms import code_and_name
from odmtools.sdtm.package import Dataset, Variable
from odmtools.sdtm.probes import as_text


@dataclass(slots=True)
class Measure:
    """Of a variable, in all records or in those of one test."""

    has_values: bool = False
    # Measured for ISO 8601 text alone.
    shortest: int = 0
    # Characters of text, or digits of a number.
    longest: int = 0
    decimals: int = 0
    is_ascii: bool = True
    is_finite: bool = True
    # The distinct values of a coded variable, each with its name where another variable holds that.
    terms: dict[str, str] = field(default_factory=dict)

    def add(self, other: "Measure") -> None:
        self.shortest = min(self.shortest, other.shortest) if self.has_values else other.shortest
        whole = max(self.longest - self.decimals, other.longest - other.decimals)
        self.decimals = max(self.decimals, other.decimals)
        self.longest = whole + self.decimals
        self.has_values = True
        self.is_ascii &= other.is_ascii
        self.is_finite &= other.is_finite
        self.terms |= other.terms


class Measures:
    """Of all the variables of a dataset, as `table` holds them. They are empty until they are taken."""

    def __init__(self, dataset: Dataset, table: Table) -> None:
        self.dataset = dataset
        self.table = table
        self._types = table.types
        self._whole: dict[str, Measure] = defaultdict(Measure)
        self._by_test: dict[tuple[str, str], Measure] = defaultdict(Measure)

    def take(self) -> Self:
        """One scan, grouped by the test and the coded variables, which have few combinations. Any thread may run it."""
        dataset, variables = self.dataset, self.dataset.variables
        code, name = code_and_name(dataset) or ("", "")
        where = dataset.value_levels[0].where if dataset.value_levels else code
        grouped = [identifier(each) if each else "NULL" for each in (where, name)]
        terms = {variable.name: term for variable in variables if (term := _term(dataset, variable, code))}
        aggregates = [_aggregates(variable, self._types[variable.name]) for variable in variables]
        query = f"SELECT {', '.join([*grouped, *terms.values(), *aggregates])} FROM ({self.table.query}) GROUP BY ALL"
        for test, test_name, *cells in sorted(Table(dataset.engine, query).rows(), key=lambda row: str(row[:2])):
            values = dict(zip(terms, cells, strict=False))
            for variable, found in zip(variables, cells[len(terms) :], strict=True):
                if part := _number_measure(found or []) if variable.type == "Num" else _text_measure(*found):
                    if (value := values.get(variable.name)) is not None:
                        part.terms[value] = (test_name or "") if variable.name == code else ""
                    self._whole[variable.name].add(part)
                    self._by_test[variable.name, test].add(part)
        return self

    def data_type(self, variable: Variable, test: str | None = None) -> str:
        """As Define-XML spells it."""
        measure = self.of(variable, test)
        if variable.type == "Num":
            return "float" if self._types[variable.name] == "DOUBLE" else "integer"
        if variable.iso8601 == "duration":
            return "durationDatetime"
        if not variable.iso8601:
            return "text"
        if measure.longest <= len("2025-06-30"):
            return "partialDate" if 0 < measure.shortest < len("2025-06-30") else "date"
        return "partialDatetime" if measure.shortest < len("2025-06-30T12:00:00") else "datetime"

    def of(self, variable: Variable, test: str | None = None) -> Measure:
        return self._whole[variable.name] if test is None else self._by_test[variable.name, test]


def _term(dataset: Dataset, variable: Variable, code: str) -> str:
    """SQL for the variable's value in the records where it is coded, if there are any."""
    column = as_text(variable)
    if variable.codelists or variable.name in (code, "DOMAIN"):
        return column
    levels = [each for each in dataset.value_levels if each.variable.name == variable.name and each.variable.codelists]
    if not levels:
        return ""
    return f"CASE WHEN {one_of(identifier(levels[0].where), [level.value for level in levels])} THEN {column} END"


def _aggregates(variable: Variable, type_: str) -> str:
    column = identifier(variable.name)
    if variable.type == "Num":
        # list(DISTINCT) would set aside megabytes for each column.
        return f"map_keys(histogram({column}))" if type_ == "DOUBLE" else f"[min({column}), max({column})]"
    shortest = f"min(length({column}))" if variable.iso8601 else "0"
    return f"[{shortest}, max(length({column})), max(strlen({column}) - length({column}))]"


def _text_measure(shortest: int | None, longest: int | None, extra_bytes: int | None) -> Measure | None:
    return None if longest is None else Measure(True, shortest or 0, longest, is_ascii=not extra_bytes)


def _number_measure(numbers: list[float | None]) -> Measure | None:
    exact = [Decimal(repr(number)).normalize() for number in numbers if number is not None]
    finite = [number for number in exact if number.is_finite()]
    whole = max([1, *(number.adjusted() + 1 for number in finite)])
    decimals = max([0, *(-int(number.as_tuple().exponent) for number in finite)])
    return Measure(True, 0, whole + decimals, decimals, is_finite=len(finite) == len(exact)) if exact else None
