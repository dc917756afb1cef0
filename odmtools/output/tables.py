"""A table as CSV, Parquet, xlsx, JSON or NDJSON, with its values exact."""

import csv
import io
import json
import re
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import duckdb

from odmtools.core.engine import Engine
from odmtools.core.errors import UsageError, suggest
from odmtools.core.sql import identifier, literal
from odmtools.core.table import Table
from odmtools.output.files import move_from_temporary
from odmtools.output.workbook import Workbook

TABLE_FORMATS = ("csv", "json", "ndjson", "parquet", "xlsx")

_FLOATS = ("DOUBLE", "FLOAT")
_ALL_FRACTION = re.compile(r"DECIMAL\((\d+),\1\)")
_PARQUET_GROUP_ROWS = 100_000
# Lines that are written as they are. JSON has no raw control characters, so the delimiter never occurs.
_RAW_LINES = "HEADER false, QUOTE '', ESCAPE '', DELIMITER E'\\x01'"


def choose_formats(formats: str | Iterable[str], known: Sequence[str]) -> list[str]:
    """The distinct formats in a comma-separated text or a list, each of which must be known."""
    names = formats.split(",") if isinstance(formats, str) else formats
    chosen = list(dict.fromkeys(name.strip().lower() for name in names if name.strip()))
    for name in chosen or [""]:
        if name not in known:
            raise UsageError(f"{name!r} is not a format here.", hint=suggest(name, known))
    return chosen


def write_table(table: Table, path: Path, format: str, *, sheet: str = "Data") -> None:
    """Writes straight to `path`, which should come from an OutputFolder or `atomic_file`."""
    match choose_formats([format], TABLE_FORMATS)[0]:
        case "csv":
            write_csv(table, path)
        case "json":
            write_json_lines(table.engine, _json_objects(table), path, head="[\n", tail="\n]\n", commas=True)
        case "ndjson":
            write_json_lines(table.engine, _json_objects(table), path)
        case "parquet":
            # Arrow writes no intervals to Parquet.
            query = _select(table, lambda column, type_: f"{column}::VARCHAR" if "INTERVAL" in type_ else column)
            write_parquet(Table(table.engine, query, table.columns), path)
        case _:
            with Workbook(path) as book:
                book.add_sheet(sheet, table.columns, sheet_rows(table))


def write_csv(table: Table, path: Path) -> None:
    """UTF-8 with a line feed after each row, on every system. Numbers have no trailing zeros."""
    source, columns = by_position(table)
    texts = [plain_number(column, type_) for column, type_ in columns]
    names = table.columns
    if all(names) and len({name.lower() for name in names}) == len(names):
        select = ", ".join(f"{text} AS {identifier(name)}" for text, name in zip(texts, names, strict=True))
        move_from_temporary(_copy(table.engine, f"SELECT {select} FROM {source}", "HEADER true"), path)
        return
    # SQL would rename these columns.
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(names)
    body = _copy(table.engine, f"SELECT {', '.join(texts)} FROM {source}", "HEADER false")
    _join(header.getvalue(), body, "", path)


def write_parquet(
    table: Table, path: Path, metadata: Mapping[str, str] | None = None, labels: Mapping[str, str] | None = None
) -> None:
    """Through Arrow, because DuckDB's own writer turns the widest integers into floats."""
    import pyarrow
    import pyarrow.parquet

    with table.engine.connection.cursor() as cursor:
        empty = cursor.sql(f"FROM ({table.query}) LIMIT 0").to_arrow_table().rename_columns(table.columns)
    fields = [field.with_metadata({"label": labels[field.name]}) if labels else field for field in empty.schema]
    with path.open("wb") as file, pyarrow.parquet.ParquetWriter(file, pyarrow.schema(fields, metadata)) as writer:
        for batch in table.batches(_PARQUET_GROUP_ROWS):
            writer.write_batch(batch)


def write_json_lines(
    engine: Engine, query: str, path: Path, head: str = "", tail: str = "", commas: bool = False
) -> None:
    """Writes the query's one column of JSON texts, a line each. With `commas` they form the inside of an array."""
    if not commas:
        _join(head, _copy(engine, query, _RAW_LINES), tail, path)
        return
    body = _copy(engine, f"SELECT #1 || ',' FROM ({query})", _RAW_LINES)
    with body.open("r+b") as file:
        file.truncate(max(body.stat().st_size - len(",\n"), 0))
    _join(head, body, tail, path)


def sheet_rows(table: Table) -> Iterable[tuple[object, ...]]:
    """The rows, with every type that a spreadsheet lacks as text."""

    def cell(column: str, type_: str) -> str:
        native = _is_number(type_) or type_ in ("BOOLEAN", "DATE")
        return column if native else f"{column}::VARCHAR"

    return Table(table.engine, _select(table, cell)).rows()


def by_position(table: Table) -> tuple[str, list[tuple[str, str]]]:
    """The table as a FROM item with plain column names, and those names with their types."""
    columns = [(f"c{index}", type_) for index, type_ in enumerate(table.types.values())]
    return f"({table.query}) AS t({', '.join(name for name, _ in columns)})", columns


def plain_number(column: str, type_: str) -> str:
    """SQL that spells a number without trailing zeros, and leaves other types alone."""
    if not _is_number(type_):
        return column
    if type_ in _FLOATS:
        whole = f"{column} = trunc({column}) AND abs({column}) < 1e15"
        return f"CASE WHEN {whole} THEN {column}::BIGINT::VARCHAR ELSE {column}::VARCHAR END"
    if type_.startswith("DECIMAL") and not type_.endswith(",0)"):
        digits = f"{column}::VARCHAR"
        # A type with no room before the point would be spelled .5
        digits = f"replace({digits}, '.', '0.')" if _ALL_FRACTION.match(type_) else digits
        return f"rtrim(rtrim({digits}, '0'), '.')"
    return column


def json_value(column: str, type_: str) -> str:
    """SQL for a value as JSON text. JSON has no NaN or infinity, so those become strings."""
    text = f"{plain_number(column, type_)}::VARCHAR" if _is_number(type_) else f"to_json({column})::VARCHAR"
    if type_ in _FLOATS:
        text = f"""CASE WHEN isfinite({column}) THEN {text} ELSE '"' || {column} || '"' END"""
    return f"coalesce({text}, 'null')"


def _is_number(type_: str) -> bool:
    return (
        type_ in _FLOATS or (type_.startswith("DECIMAL") and type_.endswith(")")) or type_.endswith(("INT", "INTEGER"))
    )


def _select(table: Table, expression: Callable[[str, str], str]) -> str:
    source, columns = by_position(table)
    return f"SELECT {', '.join(expression(*column) for column in columns)} FROM {source}"


def _json_objects(table: Table) -> str:
    source, columns = by_position(table)
    members = [
        f"{literal(json.dumps(name, ensure_ascii=False) + ':')} || {json_value(*column)}"
        for name, column in zip(table.columns, columns, strict=True)
    ]
    return f"SELECT '{{' || concat_ws(',', {', '.join(members)}) || '}}' FROM {source}"


def _copy(engine: Engine, query: str, options: str) -> Path:
    """The engine may write only in its own folder."""
    path = engine.scratch_file(".csv")
    try:
        engine.execute(f"COPY ({query}) TO {literal(str(path))} (FORMAT csv, NEW_LINE '\\n', {options})")
    except duckdb.IOException as error:
        raise OSError(str(error)) from error
    return path


def _join(head: str, body: Path, tail: str, path: Path) -> None:
    with path.open("wb") as file, body.open("rb") as source:
        file.write(head.encode())
        shutil.copyfileobj(source, file)
        file.write(tail.encode())
    body.unlink()
