"""Says what a domain's table holds: the variables that are used, where each comes from, and the same for each test."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier
from odmtools.sdtm.blocks import Branch
from odmtools.sdtm.package import Dataset, Origin, ValueLevel, Variable
from odmtools.sdtm.records import DomainTable
from odmtools.sdtm.scope import Cell
from odmtools.sdtm.supplied import Supplied

_STRONGEST_FIRST: tuple[Origin, ...] = ("Derived", "Collected", "Protocol", "Assigned")


class Provenance(NamedTuple):
    origin: Origin
    method: str
    cells: tuple[Cell, ...]


def provenance(name: str, branch: Branch, supplied: dict[str, Supplied]) -> Provenance | None:
    """Where a variable or a qualifier comes from on one branch."""
    if term := branch.terms.get(name) or branch.qualifiers.get(name):
        return Provenance(term.origin, term.method, term.cells)
    if made := supplied.get(name):
        cells = (cell for source in made.sources if source in branch.terms for cell in branch.terms[source].cells)
        return Provenance(made.origin, made.method, tuple(dict.fromkeys(cells)))
    return None


def strongest(origins: Iterable[Origin]) -> Origin:
    found = set(origins)
    return next((origin for origin in _STRONGEST_FIRST if origin in found), _STRONGEST_FIRST[-1])


def with_provenance(variable: Variable, name: str, branches: Iterable[Branch], table: DomainTable) -> Variable:
    found = list(filter(None, (provenance(name, branch, table.supplied) for branch in branches)))
    origin = strongest(each.origin for each in found)
    methods = dict.fromkeys(each.method.rstrip(".") for each in found if each.method)
    inputs = dict.fromkeys((cell.table, cell.column) for each in found for cell in each.cells)
    method = ". Or: ".join(methods) or ("As the mapping gives it" if origin == "Derived" else "")
    return replace(variable, origin=origin, method=method, inputs=tuple(inputs))


def describe(table: DomainTable, counts: dict[str, int], engine: Engine) -> Dataset:
    """`counts` has the number of values of each column."""
    outline = table.plan.outline
    used = [name for name in table.names if counts[name] or outline.variables[name].core != "Perm"]
    used += [name for name in outline.companions(used) if name in table.names]
    tests = _tests(table, engine)
    numbers = {number for _, _, of_test in tests for number in of_test}
    branches = [branch for branch in table.plan.branches if branch.number in numbers]
    variables = {n: with_provenance(v, n, branches, table) for n, v in outline.variables.items() if n in used}
    levels = [level for test in tests if test[0] for level in _levels(table, variables, *test)]
    standard = f"{outline.name}STRESC"
    if standard in variables and any(branch.spec and branch.spec.codelists is not None for branch in branches):
        variables[standard] = replace(variables[standard], codelists=(), terms=())
    return Dataset(
        engine=engine,
        name=outline.name,
        label=outline.shape.label,
        observation_class=outline.shape.observation_class.upper(),
        structure=outline.shape.structure,
        keys=tuple(key for key in outline.keys if key in variables),
        variables=list(variables.values()),
        records=counts["_row"],
        value_levels=levels,
    )


def _tests(table: DomainTable, engine: Engine) -> list[tuple[str | None, str | None, list[int]]]:
    """Each test with a result: its code, its name and its branches. Other records come under no code."""
    code, name, result = (f"{table.prefix}{suffix}" for suffix in ("TESTCD", "TEST", "ORRES"))
    if not {code, name, result} <= set(table.names):
        return engine.rows(f"SELECT NULL, NULL, list(DISTINCT _branch) FROM {table.relation}")
    return engine.rows(f"""
        SELECT CASE WHEN count({identifier(result)}) > 0 THEN {identifier(code)} END, min({identifier(name)}),
               list(DISTINCT _branch)
        FROM {table.relation} GROUP BY {identifier(code)} ORDER BY {identifier(code)}
    """)


def _levels(
    table: DomainTable, variables: dict[str, Variable], code: str | None, label: str | None, numbers: list[int]
) -> Iterable[ValueLevel]:
    branches = [branch for branch in table.plan.branches if branch.number in numbers]
    own_lists = [b.spec.codelists for b in branches if b.spec and b.spec.codelists is not None]
    for name in (f"{table.prefix}ORRES", f"{table.prefix}STRESC"):
        if code and name in variables:
            variable = with_provenance(replace(variables[name], label=label or code), name, branches, table)
            if own_lists and name.endswith("STRESC"):
                variable = replace(variable, codelists=tuple(own_lists[0]), terms=())
            yield ValueLevel(f"{table.prefix}TESTCD", code, variable)
