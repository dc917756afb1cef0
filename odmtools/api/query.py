"""SQL over the tables that rules see."""

from collections.abc import Iterator
from typing import Unpack

import duckdb

from odmtools.api.options import StudyOptions
from odmtools.api.session import Session
from odmtools.core.errors import Place, Problems, UsageError
from odmtools.core.paths import Files
from odmtools.core.table import Table
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import Compiled
from odmtools.tables.facets import VALUE

_PLACE = Place("--sql")


class Answer(Table):
    """The rows that a query gives."""

    notes: tuple[str, ...] = ()
    """What the tables lack: values that reach none of them, or that are NULL because they are not known."""


def query(files: Files, sql: str, **options: Unpack[StudyOptions]) -> Answer:
    """Runs one SELECT over the study's tables, or over the export's own groups if it is not the study's."""
    with Session(files, any_export=True, **options) as session:
        catalog, problems = session.catalog, Problems()
        compiled = catalog.compile_select(sql, _PLACE, problems)
        if compiled:
            catalog.describe(compiled.sql, _PLACE, problems)
        problems.raise_any(UsageError)
        assert compiled
        session.fill(must_match=options.get("study") is not None or options.get("binding") is not None)
        try:
            session.engine.execute(f"CREATE TABLE work.answer AS {compiled.sql}")
        except duckdb.Error as error:
            message, hint = catalog.explain(error)
            raise UsageError(message, _PLACE, hint) from None
        session.keep()
        answer = Answer(session.engine, "FROM work.answer")
        answer.notes = (*session.notes(), *_unknown_values(compiled, answer, catalog))
        return answer


def _unknown_values(compiled: Compiled, answer: Table, catalog: Catalog) -> Iterator[str]:
    by_value = {use.column for use in compiled.uses if use.facet == VALUE}
    names = sorted(
        f"{column.table}.{column.name}"
        for column in catalog.contents.doubtful - catalog.contents.computed
        # `*` reads a column without naming it.
        if column in by_value or (column.table in compiled.tables and column.name in answer.types)
    )
    if names:
        yield (
            f"Some values of {', '.join(names)} are NULL here, as they are unreadable, partial or in an unknown unit."
            " collected(NAME) gives their text."
        )
