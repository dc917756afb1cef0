"""SQL over the tables that rules see."""

from typing import Unpack

import duckdb

from odmtools.api.options import StudyOptions
from odmtools.api.session import Session
from odmtools.core.errors import Place, Problems, UsageError
from odmtools.core.paths import Files
from odmtools.core.table import Table

_PLACE = Place("--sql")


def query(files: Files, sql: str, **options: Unpack[StudyOptions]) -> Table:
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
        return Table(session.engine, "FROM work.answer")
