"""Carries rows from the parser into the engine, as the files state them. `replay` then settles them."""

import json
from itertools import count
from typing import Any

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier, literal
from odmtools.odm.export import DataVersion
from odmtools.odm.limits import MIB
from odmtools.odm.store import create_store

# Until it is settled, odm.attributes holds a subject's SiteRef under this name.
SITE_REF = "SiteRef"

_FLUSH_BYTES = 4 * MIB
_TABLES = """
-- Each TransactionType that is written out, by its element's id.
CREATE TABLE work.actions (id BIGINT, action VARCHAR, file_id INTEGER, line INTEGER);
"""

Row = tuple[Any, ...]


class Staging:
    """Rows that wait for the engine, by table. One counter numbers all levels, so ids give the reading order."""

    def __init__(self, engine: Engine) -> None:
        create_store(engine)
        engine.execute(_TABLES)
        self.engine = engine
        self.ids = count(1)
        self.versions: list[DataVersion] = []
        self.subjects: list[Row] = []
        self.visits: list[Row] = []
        self.forms: list[Row] = []
        self.records: list[Row] = []
        self.items: list[Row] = []
        self.attributes: list[Row] = []
        self.actions: list[Row] = []
        self.further_values: list[Row] = []
        self.nesting: list[Row] = []
        # The groups that a nested group was first seen in, by form and group.
        self.usual_parents: dict[tuple[str | None, str | None], tuple[str, ...]] = {}
        self._parsed = 0
        self._version_ids: dict[tuple[str, str], int] = {}

    def version_id(self, version: DataVersion) -> int:
        number = self._version_ids.setdefault((version.study_oid, version.version_oid), len(self.versions))
        if number == len(self.versions):
            self.versions.append(version)
        return number

    def take_ids(self, number: int) -> int:
        """Sets some ids aside, and gives the one before the first of them."""
        first = next(self.ids)
        self.ids = count(first + number)
        return first - 1

    def flush_if_full(self, parsed: int) -> None:
        """Is told how many more bytes were parsed, which bounds what the rows can take."""
        self._parsed += parsed
        if self._parsed > _FLUSH_BYTES:
            self.flush()

    def flush(self) -> None:
        self._parsed = 0
        waiting = {
            "odm.subjects": self.subjects,
            "odm.visits": self.visits,
            "odm.forms": self.forms,
            "odm.records": self.records,
            "odm.items": self.items,
            "odm.attributes": self.attributes,
            "work.actions": self.actions,
            "odm.further_values": self.further_values,
            "odm.nesting": self.nesting,
        }
        for table, rows in waiting.items():
            if rows:
                self._insert(table, rows)
                rows.clear()

    def _insert(self, table: str, rows: list[Row]) -> None:
        """Sends a list per column, which is several times quicker than Engine.insert."""
        columns = self.engine.column_types(table)
        lists = dict(zip(columns, zip(*rows, strict=True), strict=True))
        path = self.engine.scratch_file(".json")
        size = path.write_bytes(json.dumps(lists, ensure_ascii=False, check_circular=False).encode())
        types = ", ".join(f"{literal(name)}: '{type_}[]'" for name, type_ in columns.items())
        self.engine.execute(f"""
            INSERT INTO {table} SELECT {", ".join(f"unnest({identifier(name)})" for name in columns)}
            FROM read_json({literal(str(path))}, format = 'unstructured', records = true, columns = {{{types}}},
                           maximum_object_size = {size + 1024}, hive_partitioning = false)
        """)
        path.unlink()
