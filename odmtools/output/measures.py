"""What the values of a dataset are like: the lengths, digits and terms that XPT, Dataset-JSON and Define-XML state."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from odmtools.core.sql import identifier, one_of
from odmtools.core.table import Table
from odmtools.sdtm.conformance_terms import code_and_name
from odmtools.sdtm.package import Dataset, Variable


@dataclass(slots=True)
class Measure:
    """Of a variable, in all records or in those of one test."""

    values: int = 0
    # Characters of text, or digits of a number.
    shortest: int = 0
    longest: int = 0
    decimals: int = 0
    is_ascii: bool = True
    is_finite: bool = True
    # The distinct values of a coded variable, each with its name where another variable holds that.
    terms: dict[str, str] = field(default_factory=dict)

    def add(self, other: "Measure") -> None:
        if other.values:
            self.shortest = min(self.shortest, other.shortest) if self.values else other.shortest
            whole = max(self.longest - self.decimals, other.longest - other.decimals)
            self.decimals = max(self.decimals, other.decimals)
            self.longest = whole + self.decimals
            self.values += other.values
            self.is_ascii &= other.is_ascii
            self.is_finite &= other.is_finite
            self.terms |= other.terms


@dataclass(slots=True)
class Measures:
    dataset: Dataset
    # The records, with their types already known.
    table: Table
    # By variable, and by variable and test.
    whole: dict[str, Measure] = field(default_factory=lambda: defaultdict(Measure))
    by_test: dict[tuple[str, str], Measure] = field(default_factory=lambda: defaultdict(Measure))

    def data_type(self, variable: Variable, test: str | None = None) -> str:
        """As Define-XML spells it."""
        measure = self.of(variable, test)
        if variable.type == "Num":
            return "float" if self.table.types[variable.name] == "DOUBLE" else "integer"
        if variable.iso8601 == "duration":
            return "durationDatetime"
        if not variable.iso8601:
            return "text"
        if measure.longest <= len("2025-06-30"):
            return "partialDate" if 0 < measure.shortest < len("2025-06-30") else "date"
        return "partialDatetime" if measure.shortest < len("2025-06-30T12:00:00") else "datetime"

    def of(self, variable: Variable, test: str | None = None) -> Measure:
        return self.whole[variable.name] if test is None else self.by_test[variable.name, test]


def measure(dataset: Dataset, table: Table) -> Measures:
    """One scan, grouped by the test and the coded variables, which have few combinations."""
    measures = Measures(dataset, table)
    types = table.types
    code, name = code_and_name(dataset) or ("", "")
    test = dataset.value_levels[0].where if dataset.value_levels else code
    grouped = [identifier(each) if each else "NULL" for each in (test, name)]
    terms = [_term(dataset, variable, code) for variable in dataset.variables]
    aggregates = [_aggregates(variable, types[variable.name]) for variable in dataset.variables]
    rows = dataset.engine.rows(f"SELECT {', '.join(grouped + terms + aggregates)} FROM ({table.query}) GROUP BY ALL")
    count = len(dataset.variables)
    for test_value, test_name, *cells in sorted(rows, key=lambda row: str(row[:2])):
        for variable, term, found in zip(dataset.variables, cells[:count], cells[count:], strict=True):
            part = _number_measure(*found) if variable.type == "Num" else _text_measure(*found)
            if term is not None:
                part.terms[term] = (test_name or "") if variable.name == code else ""
            measures.whole[variable.name].add(part)
            measures.by_test[variable.name, test_value].add(part)
    return measures


def _term(dataset: Dataset, variable: Variable, code: str) -> str:
    column = f"{identifier(variable.name)}::VARCHAR"
    if variable.codelists or variable.name in (code, "DOMAIN"):
        return column
    levels = [each for each in dataset.value_levels if each.variable.name == variable.name and each.variable.codelists]
    if not levels:
        return "NULL"
    return f"CASE WHEN {one_of(identifier(levels[0].where), [level.value for level in levels])} THEN {column} END"


def _aggregates(variable: Variable, type_: str) -> str:
    column = identifier(variable.name)
    if variable.type == "Char":
        length = f"length({column})"
        return f"(count({column}), min({length}), max({length}), bool_and({length} = strlen({column})))"
    numbers = f"list(DISTINCT {column})" if type_ == "DOUBLE" else f"[min({column}), max({column})]"
    return f"(count({column}), {numbers})"


def _text_measure(values: int, shortest: int | None, longest: int | None, is_ascii: bool | None) -> Measure:
    return Measure(values, shortest or 0, longest or 0, is_ascii=is_ascii is not False)


def _number_measure(values: int, numbers: list[float | None]) -> Measure:
    exact = [Decimal(repr(number)).normalize() for number in numbers if number is not None]
    finite = [number for number in exact if number.is_finite()]
    whole = max([1, *(number.adjusted() + 1 for number in finite)])
    decimals = max([0, *(-int(number.as_tuple().exponent) for number in finite)])
    return Measure(values, longest=whole + decimals, decimals=decimals, is_finite=len(finite) == len(exact))
