"""Appends the columns of runs to the store, as the parser's own rows would have been."""

import pyarrow as pa
import pyarrow.compute as pc

from odmtools.core.errors import Place
from odmtools.odm.clinical import ClinicalRows
from odmtools.odm.export import DataVersion
from odmtools.odm.shortcut.arrays import integer, integers, strings
from odmtools.odm.shortcut.columns import Columns

# A statement has its own cost, so several runs share one.
_BATCH_BYTES = 24 << 20


class _Stream:
    """Given a Table itself, DuckDB imports pyarrow.dataset, and with it pandas."""

    def __init__(self, table: pa.Table) -> None:
        self._table = table

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._table.__arrow_c_stream__(requested_schema)


class RunStore:
    """Holds runs until `flush`, which must come before the parser reads any data that follows them."""

    def __init__(self, rows: ClinicalRows, file_name: str) -> None:
        self._rows = rows
        self._staging = rows.staging
        self._file_name = file_name
        self._waiting: dict[str, list[pa.Table]] = {}
        self._size = 0

    def add(self, columns: Columns, first_line: int) -> None:
        self._staging.flush()
        version_ids = [self._rows.scopes[-1].version_id if self._rows.scopes else 0] + [
            self._staging.version_id(DataVersion(study_oid, version_oid, Place(self._file_name, first_line + line)))
            for study_oid, version_oid, line in columns.versions
        ]
        study_oids = strings([self._staging.versions[number].study_oid for number in version_ids])
        last_id = integer(self._staging.take_ids(columns.id_count))
        for reference, line in columns.admin_refs:
            self._rows.admin_refs.setdefault(reference, first_line + line)

        def placed(name: str, column: pa.ChunkedArray) -> pa.ChunkedArray:
            if name == "version_id":
                return integers(version_ids).take(column)
            if name == "study_oid":
                return study_oids.take(column)
            if name == "line":
                return pc.add(column, integer(first_line))
            return pc.add(column, last_id) if name == "id" or name.endswith("_id") else column

        for name, table in columns.tables.items():
            if table.num_rows:
                arrays = list(map(placed, table.column_names, table.columns))
                self._waiting.setdefault(name, []).append(pa.Table.from_arrays(arrays, table.column_names))
                self._size += table.nbytes
        if self._size > _BATCH_BYTES:
            self.flush()

    def flush(self) -> None:
        engine = self._staging.engine
        for name, tables in self._waiting.items():
            engine.connection.register("runs", _Stream(pa.concat_tables(tables)))
            engine.execute(f"INSERT INTO {name} BY NAME SELECT *, {self._rows.file_id} AS file_id FROM runs")
            engine.connection.unregister("runs")
        self._waiting, self._size = {}, 0
