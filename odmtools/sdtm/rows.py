"""Evaluates a block once for each of its rows, into a table that records, findings and lineage are drawn from."""

from collections import defaultdict

import duckdb

from odmtools.core.errors import StudyError
from odmtools.core.sql import identifier
from odmtools.sdtm.blocks import Block, Branch
from odmtools.sdtm.scope import ROW_IDS
from odmtools.sdtm.terms import Fault

# What a mapping's own SQL can raise on some data, such as a cast that fails.
_DATA_ERRORS = (duckdb.DataError, duckdb.ProgrammingError, duckdb.NotSupportedError)


class Rows:
    """A block whose table is made. `_faulty` marks the rows that have one of its faults."""

    def __init__(self, block: Block) -> None:
        self.block = block
        # What can go wrong, and the variables that it bears on.
        self.faults: dict[Fault, set[str]] = defaultdict(set)
        # The column that holds each piece of SQL. A constant needs none.
        self._columns: dict[str, str] = {"true": "true"}
        for branch in block.branches:
            for name, term in branch.all_terms.items():
                if term.is_constant:
                    self._columns[term.sql] = term.sql
                for fault in term.faults:
                    self.faults[fault].add(name)
        self.size = self._evaluate()

    def keeps(self, branch: Branch) -> str:
        """SQL that is true of the table's rows which give a branch's record."""
        return self._columns[branch.keep]

    def columns_of(self, name: str) -> list[str]:
        """SQL about the table's rows for each value that a variable has on some branch."""
        pieces = (_pieces(branch).get(name) for branch in self.block.branches)
        return list(dict.fromkeys(self._columns[sql] if sql else "NULL" for sql in pieces))

    def value(self, name: str) -> str:
        """SQL for a variable of a record in `records`."""
        if len(columns := self.columns_of(name)) == 1:
            return columns[0]
        given = {branch.number: sql for branch in self.block.branches if (sql := _pieces(branch).get(name))}
        return f"CASE _branch {' '.join(f'WHEN {n} THEN {self._columns[sql]}' for n, sql in given.items())} END"

    @property
    def records(self) -> str:
        """A FROM clause, with its WHERE, that has a row for each record and knows its `_branch`."""
        branches = self.block.branches
        if len(branches) == 1:
            return f"(SELECT *, {branches[0].number} AS _branch FROM {self.block.table}) WHERE {self.value('_keep')}"
        numbers = ", ".join(f"({branch.number})" for branch in branches)
        return f"{self.block.table}, (VALUES {numbers}) branches(_branch) WHERE {self.value('_keep')}"

    def select(self, types: dict[str, str]) -> str:
        """A query for the records, with some variables. Those that the mapping does not give are empty."""
        values = {name: self.value(name) for name in types}
        typed = (f"{f'NULL::{types[n]}' if sql == 'NULL' else sql} AS {identifier(n)}" for n, sql in values.items())
        return f"SELECT _branch, _source, {', '.join([*ROW_IDS, *typed])} FROM {self.records}"

    def _evaluate(self) -> int:
        block, scope = self.block, self.block.scope
        selected = [
            f"{identifier(scope.table)}.row_id AS _source" if scope.table else "1 AS _source",
            *(f"{scope.id(name)} AS {name}" for name in ROW_IDS),
            *(f"{identifier(alias)}.row_id AS {block.row_column(alias)}" for alias in scope.tables),
            f"({' OR '.join(dict.fromkeys(f'({fault.when})' for fault in self.faults)) or 'false'}) AS _faulty",
        ]
        for sql in (sql for branch in block.branches for sql in _pieces(branch).values()):
            if sql and sql not in self._columns:
                self._columns[sql] = f"_{len(self._columns)}"
                selected.append(f"{sql} AS {self._columns[sql]}")
        engine = scope.catalog.engine
        try:
            block.readings.fill(engine, f"{scope.source} WHERE {block.where}")
            return int(
                engine.value(f"CREATE OR REPLACE TABLE {block.table} AS SELECT {', '.join(selected)} FROM {block.rows}")
            )
        except _DATA_ERRORS as error:
            message, hint = scope.catalog.explain(error)
            if isinstance(error, duckdb.DataError):
                hint = "Make this entry's SQL safe for all data, as with TRY_CAST."
            raise StudyError(message, block.place, hint) from None


def _pieces(branch: Branch) -> dict[str, str]:
    terms = {name: term.sql for name, term in branch.all_terms.items()}
    return terms | {"_keep": branch.keep, "item_id": branch.item_id, "_amount": branch.amount}
