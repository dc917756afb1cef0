"""The embedded DuckDB, locked down, with a private folder for what it spills."""

import json
import os
import re
import shutil
import tempfile
import threading
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

import duckdb

from odmtools.core.errors import UsageError
from odmtools.core.sql import identifier, literal

DEFAULT_MEMORY_LIMIT = "900MB"
# Each thread of a statement has buffers of its own, so a machine with many cores would run out of memory.
_BYTES_FOR_A_CORE = 200_000_000
_AMOUNT = re.compile(r"(\d+(?:\.\d+)?) ?([KMGT])(i?)B", re.IGNORECASE)


class Engine:
    """One database for one job. Any thread may use it.

    Schema `main` holds only the tables that a study's SQL may see. `odm` holds the export as it was read,
    and `work` and `sdtm` what later stages make of it.
    """

    def __init__(self, memory_limit: str | None = None, *, small: bool = False) -> None:
        """`small` keeps each statement on one core, since sharing out a few rows costs more than it saves."""
        memory_limit = memory_limit or DEFAULT_MEMORY_LIMIT
        if not (amount := _AMOUNT.fullmatch(memory_limit)):
            raise UsageError(f"{memory_limit!r} is not an amount of memory.", hint="Write it like 500MB or 2GB.")
        unit = (1024 if amount[3] else 1000) ** " KMGT".index(amount[2].upper())
        self.memory_limit = int(float(amount[1]) * unit)
        # mkdtemp makes the folder readable by its owner alone, as patient data needs.
        self.scratch = Path(tempfile.mkdtemp(prefix="odmtools-")).resolve()
        self._scratch_numbers = count()
        self._database = duckdb.connect(
            config={
                "memory_limit": memory_limit,
                # A checkpoint compresses tables, which pays only once they no longer fit.
                "checkpoint_threshold": memory_limit,
                "temp_directory": str(self.scratch / "spill"),
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "python_enable_replacements": False,
                "threads": 1 if small else min(cores(), max(2, self.memory_limit // _BYTES_FOR_A_CORE)),
            }
        )
        self._finalizer = weakref.finalize(self, _dispose, self._database, self.scratch)
        self._connections: weakref.WeakKeyDictionary[threading.Thread, duckdb.DuckDBPyConnection]
        self._connections = weakref.WeakKeyDictionary()
        self._may_run = threading.Event()
        self._may_run.set()
        self.execute(f"""
            SET allowed_directories = [{literal(str(self.scratch))}];
            SET enable_external_access = false;
            SET lock_configuration = true;
            CREATE SCHEMA odm; CREATE SCHEMA work; CREATE SCHEMA sdtm;
        """)

    @property
    def connection(self) -> duckdb.DuckDBPyConnection:
        """The calling thread's own."""
        if not self._may_run.is_set():
            raise duckdb.InterruptException("The job is stopping.")
        thread = threading.current_thread()
        if thread not in self._connections:
            self._connections[thread] = self._database.cursor()
        return self._connections[thread]

    @contextmanager
    def stopping(self) -> Iterator[None]:
        """Fails the statements that are running, and those that start within the block."""
        self._may_run.clear()
        interrupter = threading.Thread(target=self._interrupt, daemon=True)
        interrupter.start()
        try:
            yield
        finally:
            self._may_run.set()
            interrupter.join()

    def _interrupt(self) -> None:
        # DuckDB forgets an interruption that comes just before a statement begins.
        while not self._may_run.wait(0.02):
            for thread in threading.enumerate():
                if connection := self._connections.get(thread):
                    connection.interrupt()

    def spare_memory(self) -> int:
        """The bytes left within the limit. Negative once more is held than fits."""
        held = self.value("SELECT sum(memory_usage_bytes + temporary_storage_bytes) FROM duckdb_memory()")
        return self.memory_limit - int(held)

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
                    maximum_object_size = {max(2 * longest, 1 << 20)}, hive_partitioning = false)
            """)
        path.unlink()

    def close(self) -> None:
        self._finalizer()


def cores() -> int:
    return os.cpu_count() or 1


def _dispose(connection: duckdb.DuckDBPyConnection, scratch: Path) -> None:
    connection.close()
    shutil.rmtree(scratch, ignore_errors=True)
