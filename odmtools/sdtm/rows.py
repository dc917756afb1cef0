"""Evaluates a block once for each of its rows, into a table that records, findings and lineage are drawn from."""

from collections import defaultdict
from dataclasses import dataclass

import duckdb

from odmtools.core.errors import StudyError
from odmtools.core.sql import identifier, literal
from odmtools.sdtm.blocks import Block, Branch
from odmtools.sdtm.scope import ROW_IDS
from odmtools.sdtm.terms import Fault

# What a mapping's own SQL can raise on some data, such as a cast that fails.
_DATA_ERRORS = (duckdb.DataError, duckdb.ProgrammingError, duckdb.NotSupportedError)


@dataclass(frozen=True, slots=True)
class Rows:
    """A block whose table is made."""

    block: Block
    # The column that holds each piece of SQL.
    columns: dict[str, str]
    # What can go wrong, and the variables that it bears on. `_faults` lists positions in this.
    faults: dict[Fault, list[str]]

    def keeps(self, branch: Branch) -> str:
        return self.columns[branch.keep]

    def records(self, branch: Branch) -> str:
        """A query for the records of a branch, with the variables that its mapping gives."""
        named = {name: term.sql for name, term in branch.all_terms.items()} | {"item_id": branch.item_id}
        if branch.amount:
            named["_amount"] = branch.amount
        selected = ", ".join(f"{self.columns[sql]} AS {identifier(name)}" for name, sql in named.items())
        return f"""
            SELECT {branch.number} AS _branch, _source, {", ".join(ROW_IDS)}, {selected}
            FROM {self.block.table} WHERE {self.keeps(branch)}"""


def evaluate(block: Block) -> Rows:
    scope, engine = block.scope, block.scope.catalog.engine
    pieces: list[str] = []
    faults: dict[Fault, list[str]] = defaultdict(list)
    for branch in block.branches:
        pieces += [branch.keep, branch.item_id, branch.amount, *(term.sql for term in branch.all_terms.values())]
        for name, term in branch.all_terms.items():
            for fault in term.faults:
                faults[fault].append(name)
    columns = {sql: f"_{number}" for number, sql in enumerate(dict.fromkeys(filter(None, pieces)))}
    selected = [
        f"{identifier(scope.table)}.row_id AS _source" if scope.table else "1 AS _source",
        *(f"{scope.id(name)} AS {name}" for name in ROW_IDS),
        *(f"{identifier(alias)}.row_id AS {block.row_column(alias)}" for alias in scope.tables),
        *(f"{sql} AS {name}" for sql, name in columns.items()),
        f"{_faults_of_row(list(faults))} AS _faults",
    ]
    try:
        for reading in block.readings:
            reading.fill(engine, block.rows)
        engine.execute(f"CREATE OR REPLACE TABLE {block.table} AS SELECT {', '.join(selected)} FROM {block.rows}")
    except _DATA_ERRORS as error:
        message, hint = scope.catalog.explain(error)
        raise StudyError(
            message, block.place, hint or "Make the SQL of these records safe, as with TRY_CAST."
        ) from None
    return Rows(block, columns, dict(faults))


def _faults_of_row(faults: list[Fault]) -> str:
    """SQL for the faults that a row has, as a list with gaps. NULL for a sound row."""
    entries = [
        f"CASE WHEN {fault.when} THEN {{fault: {position}, value: {fault.value}, problem: {fault.problem}}} END"
        for position, fault in enumerate(faults)
    ]
    any_fault = " OR ".join(f"({fault.when})" for fault in faults) or literal(False)
    return f"CASE WHEN {any_fault} THEN [{', '.join(entries)}] END::STRUCT(fault INTEGER, value VARCHAR, problem VARCHAR)[]"
