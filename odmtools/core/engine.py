"""The embedded DuckDB, locked down, with a private folder for what it spills."""

import json
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import duckdb

from odmtools.core.errors import UsageError
from odmtools.core.sql import identifier, literal

DEFAULT_MEMORY_LIMIT = "900MB"


class Engine:
    """One database for one job.

    Schema `main` holds only the tables that a study's SQL may see. `odm` holds the export as it was read,
    and `work` and `sdtm` what later stages make of it.
    """

    def __init__(self, memory_limit: str | None = None) -> None:
        memory_limit = memory_limit or DEFAULT_MEMORY_LIMIT
        if not re.fullmatch(r"\d+(\.\d+)? ?[KMGT]i?B", memory_limit, re.IGNORECASE):
            raise UsageError(f"{memory_limit!r} is not an amount of memory.", hint="Write it like 500MB or 2GB.")
        # mkdtemp makes the folder readable by its owner alone, as patient data needs.
        self.scratch = Path(tempfile.mkdtemp(prefix="odmtools-")).resolve()
        self._scratch_numbers = count()
        self.connection = duckdb.connect(
            config={
                "memory_limit": memory_limit,
                "temp_directory": str(self.scratch / "spill"),
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "python_enable_replacements": False,
            }
        )
        self._finalizer = weakref.finalize(self, _dispose, self.connection, self.scratch)
        self.execute(f"""
            SET enable_progress_bar = false;
            SET allowed_directories = [{literal(str(self.scratch))}];
            SET enable_external_access = false;
            SET lock_configuration = true;
            CREATE SCHEMA odm; CREATE SCHEMA work; CREATE SCHEMA sdtm;
        """)

    def execute(self, sql: str) -> None:
        self.rows(sql)

    def rows(self, sql: str) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql).fetchall()

    def value(self, sql: str) -> Any:
        """The first column of the first row, or None when there is no row."""
        rows = self.rows(sql)
        return rows[0][0] if rows else None

    def column_types(self, query: str) -> dict[str, str]:
        return {name: type_ for name, type_, *_ in self.rows(f"DESCRIBE {query}")}

    def scratch_file(self, suffix: str) -> Path:
        """A fresh path in the one folder that the engine may read and write."""
        return self.scratch / f"{next(self._scratch_numbers)}{suffix}"

    def create(self, table: str, columns: dict[str, str], rows: Iterable[Sequence[object]] = ()) -> None:
        declared = ", ".join(f"{identifier(name)} {type_}" for name, type_ in columns.items())
        self.execute(f"CREATE OR REPLACE TABLE {table} ({declared})")
        self.insert(table, columns, rows)

    def insert(self, table: str, columns: dict[str, str], rows: Iterable[Sequence[object]]) -> None:
        """Appends Python rows to the named columns.

        They go through a file: bound parameters are slow, and Arrow imports pandas where it is installed.
        """
        path = self.scratch_file(".ndjson")
        encode = json.JSONEncoder(default=str, check_circular=False).encode
        longest = 0
        with path.open("w", encoding="ascii") as file:
            for row in rows:
                longest = max(longest, file.write(encode(dict(zip(columns, row, strict=True))) + "\n"))
        if longest:
            types = ", ".join(f"{literal(name)}: {literal(type_)}" for name, type_ in columns.items())
            self.execute(f"""
                INSERT INTO {table} BY NAME FROM read_json(
                    {literal(str(path))}, format = 'newline_delimited', columns = {{{types}}},
                    maximum_object_size = {max(2 * longest, 1 << 20)})
            """)
        path.unlink()

    def close(self) -> None:
        self._finalizer()


def _dispose(connection: duckdb.DuckDBPyConnection, scratch: Path) -> None:
    connection.close()
    shutil.rmtree(scratch, ignore_errors=True)
