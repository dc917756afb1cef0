"""A short list of records, held in Python, as CSV, JSON or a workbook."""

import json
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from odmtools.core.engine import Engine
from odmtools.core.formulas import sql_guarded
from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.output.tables import write_table
from odmtools.output.workbook import Workbook


def write_records(
    title: str, columns: Sequence[str], rows: Sequence[Sequence[object]], path: Path, format: str
) -> None:
    """No value of the CSV opens as a formula."""
    if format == "xlsx":
        with Workbook(path) as book:
            book.add_sheet(title, columns, rows)
    elif format == "json":
        write_text(json.dumps([dict(zip(columns, row, strict=True)) for row in rows], indent=2), path)
    else:
        with closing(Engine()) as engine:
            engine.create("work.records", dict.fromkeys(columns, "VARCHAR"), rows)
            safe = ", ".join(f"{sql_guarded(name)} AS {name}" for name in map(identifier, columns))
            write_table(Table(engine, f"SELECT {safe} FROM work.records"), path, "csv")


def write_text(text: str, path: Path) -> None:
    path.write_text(f"{text}\n", encoding="utf-8", errors="backslashreplace", newline="\n")
