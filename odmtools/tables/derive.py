"""Computes derived items."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from odmtools.core.errors import Problems, StudyError
from odmtools.core.sql import identifier
from odmtools.study.rules import Derivation
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import FAILS_ON_A_VALUE, Compiled
from odmtools.tables.layout import Column
from odmtools.tables.temporal import DATETIME_TYPES


@dataclass(frozen=True, slots=True)
class Computation:
    derivation: Derivation
    column: Column
    value: Compiled

    @property
    def query(self) -> str:
        return f"SELECT row_id, {self.value.sql} AS value FROM {identifier(self.column.table)}"


def plan_derivations(derivations: list[Derivation], catalog: Catalog, problems: Problems) -> list[Computation]:
    """The derivations in an order in which each comes after those that it uses."""
    planned: dict[Column, Computation] = {}
    for derivation in derivations:
        layout = catalog.find_table(derivation.table, derivation.place("table"), problems)
        column = layout and catalog.find_column(layout, derivation.derives, derivation.place("derives"), problems)
        if not column:
            continue
        if column in planned:
            message = f"{column.name} is also derived at {planned[column].derivation.place()}."
            problems.add(message, derivation.place("derives"), "Keep one.")
        elif value := catalog.compile(
            derivation.value, {column.table: column.table}, derivation.place("value"), problems
        ):
            column.derived = True
            planned[column] = Computation(derivation, column, value)
    for computation in planned.values():
        catalog.describe(computation.query, computation.derivation.place("value"), problems)
    needs = {column: [use.column for use in c.value.uses if use.column in planned] for column, c in planned.items()}
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        circle = error.args[1]
        message = f"These derivations go round in a circle: {', '.join(column.name for column in circle)}."
        problems.add(message, planned[circle[0]].derivation.place("value"), "Derive each from collected items.")
        return []
    catalog.derived_from = {column: planned[column].value.uses for column in order}
    return [planned[column] for column in order]


def derive(computations: list[Computation], catalog: Catalog) -> None:
    """A derivation that lacks an input leaves its column as the file has it."""
    for computation in computations:
        column = computation.column
        if not (catalog.can_derive(column) and catalog.contents.sizes[column.table]):
            continue
        type_ = catalog.type_of(column)
        text = f"CAST(CAST(value AS {type_}) AS VARCHAR)"
        if column.item.data_type in DATETIME_TYPES:
            text = f"replace({text}, ' ', 'T')"
        try:
            catalog.engine.execute(
                f"INSERT INTO work.derived SELECT {column.number}, row_id, {text} FROM ({computation.query})"
            )
        except FAILS_ON_A_VALUE as error:
            message, _ = catalog.explain(error)
            hint = f"Make it give a value of type {column.item.data_type}, or NULL, for every row."
            raise StudyError(message, computation.derivation.place("value"), hint) from None
        catalog.put_derived(column)
