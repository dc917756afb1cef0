"""The value-level metadata of Define-XML: what a variable is for each test or QNAM."""

from dataclasses import replace

from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.output.measures import Measures
from odmtools.sdtm.package import ValueLevel, Variable

# A leading zero, as in 007, marks text.
_NUMBER = r"-?(0|[1-9]\d*)(\.\d+)?"


def value_levels(measures: Measures, variable: Variable) -> list[ValueLevel]:
    """Those that have values. A unit has a level for each test that has a result."""
    dataset = measures.dataset
    levels = [level for level in dataset.value_levels if level.variable.name == variable.name]
    if variable.name in (f"{dataset.name}ORRESU", f"{dataset.name}STRESU"):
        results = (level for level in dataset.value_levels if level.variable.name == f"{dataset.name}ORRES")
        levels = [replace(level, variable=_unit_of(level.variable, variable)) for level in results]
    return [level for level in levels if measures.of(variable, level.value).has_values]


def has_one_list(variable: Variable, levels: list[ValueLevel]) -> bool:
    """Whether one code list may stand for all of the variable's records."""
    return all(variable.codelists and level.variable.codelists in ((), variable.codelists) for level in levels)


def numeric_results(measures: Measures) -> dict[tuple[str, str | None], int]:
    """The decimals of each result variable and test whose text is a number in every record."""
    dataset = measures.dataset
    if not (dataset.value_levels and dataset.variable(f"{dataset.name}STRESN")):
        return {}
    test = identifier(dataset.value_levels[0].where)
    results = ", ".join(dict.fromkeys(identifier(level.variable.name) for level in dataset.value_levels))
    query = f"""
        SELECT variable, test, max(length(split_part(result, '.', 2)))
        FROM (SELECT DISTINCT {test} AS test, {results} FROM ({measures.table.query}))
        UNPIVOT (result FOR variable IN ({results}))
        GROUP BY variable, test HAVING bool_and(regexp_full_match(result, '{_NUMBER}')) AND test IS NOT NULL"""
    return {(name, code): decimals for name, code, decimals in Table(dataset.engine, query).rows()}


def _unit_of(result: Variable, unit: Variable) -> Variable:
    return replace(unit, label=result.label, inputs=tuple(each for each in unit.inputs if each in result.inputs))
