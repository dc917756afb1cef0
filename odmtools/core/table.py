"""A result table that stays in the engine until it is asked for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from odmtools.core.engine import Engine

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow

BATCH_ROWS = 20_000


class Table:
    """Rows with named columns. Iterate over it for dictionaries, or convert it to a data frame."""

    def __init__(self, engine: Engine, query: str, names: list[str] | None = None) -> None:
        self.engine = engine
        self.query = query
        # SQL cannot tell apart names that differ only in letter case, so they may be given here.
        self._names = names

    @cached_property
    def types(self) -> dict[str, str]:
        """The DuckDB type of each column, by name."""
        types = self.engine.column_types(self.query)
        return dict(zip(self._names, types.values(), strict=True)) if self._names else types

    @property
    def columns(self) -> list[str]:
        """The names of the columns, in order."""
        return list(self.types)

    def __len__(self) -> int:
        return int(self.engine.value(f"SELECT count(*) FROM ({self.query})"))

    def __iter__(self) -> Iterator[dict[str, Any]]:
        columns = self.columns
        return (dict(zip(columns, row, strict=True)) for row in self.rows())

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows: {', '.join(self.columns)}>"

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """The rows as tuples, streamed."""
        with self.engine.connection.cursor() as cursor:
            cursor.execute(self.query)
            while batch := cursor.fetchmany(BATCH_ROWS):
                yield from batch

    def batches(self, rows: int = BATCH_ROWS) -> Iterator[pyarrow.RecordBatch]:
        """The rows as Arrow batches, streamed."""
        columns = self.columns
        with self.engine.connection.cursor() as cursor:
            for batch in cursor.sql(self.query).to_arrow_reader(rows):
                yield batch.rename_columns(columns)

    def to_arrow(self) -> pyarrow.Table:
        """The whole table as an Arrow table."""
        return self.engine.connection.sql(self.query).to_arrow_table().rename_columns(self.columns)

    def to_pandas(self) -> pandas.DataFrame:
        """The whole table as a pandas data frame. Needs pandas."""
        return self.to_arrow().to_pandas()

    def to_polars(self) -> polars.DataFrame:
        """The whole table as a polars data frame. Needs polars."""
        import polars

        return polars.DataFrame(self.to_arrow())

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.to_arrow().__arrow_c_stream__(requested_schema)
