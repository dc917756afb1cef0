"""Appends the columns of a run to the store, as the parser's own rows would have been."""

import pyarrow as pa

from odmtools.core.errors import Place
from odmtools.core.sql import literal
from odmtools.odm.clinical import ClinicalRows
from odmtools.odm.export import DataVersion
from odmtools.odm.shortcut.columns import Columns
from odmtools.odm.shortcut.shapes import Kind

_LEVELS = f"""
INSERT INTO odm.subjects
SELECT id + {{base}}, {{study_oid}}, key, key, NULL, {{place}} FROM run WHERE kind = {Kind.SUBJECT};
INSERT INTO odm.visits
SELECT visit_id + {{base}}, subject_id + {{base}}, CASE WHEN NOT implies_visit THEN oid END,
       CASE WHEN NOT implies_visit THEN key END, NULL, {{version_id}}, {{place}}
FROM run WHERE kind = {Kind.VISIT} OR implies_visit;
INSERT INTO odm.forms
SELECT id + {{base}}, visit_id + {{base}}, subject_id + {{base}}, oid, key, {{version_id}}, {{place}}
FROM run WHERE kind = {Kind.FORM};
INSERT INTO odm.records
SELECT id + {{base}}, form_id + {{base}}, visit_id + {{base}}, subject_id + {{base}}, oid, key, {{version_id}}, {{place}}
FROM run WHERE kind = {Kind.RECORD}
"""
_ITEMS = (
    "INSERT INTO odm.items SELECT id + {base}, record_id + {base}, item, value, is_null, unit_oid, {place} FROM run"
)
_ACTIONS = "INSERT INTO work.actions SELECT id + {base}, action, {place} FROM run"
_ATTRIBUTES = f"""
INSERT INTO odm.attributes
SELECT CASE kind WHEN {Kind.VISIT} THEN 'visit' WHEN {Kind.FORM} THEN 'form' WHEN {Kind.RECORD} THEN 'record'
                 ELSE 'subject' END, id + {{base}}, name, value, {{place}}
FROM run
"""


class _Stream:
    """Given a Table itself, DuckDB imports pyarrow.dataset, and with it pandas."""

    def __init__(self, table: pa.Table) -> None:
        self._table = table

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._table.__arrow_c_stream__(requested_schema)


def store(columns: Columns, rows: ClinicalRows, file_name: str, first_line: int) -> None:
    staging, engine = rows.staging, rows.staging.engine
    staging.flush()
    version_ids = [rows.scopes[-1].version_id if rows.scopes else 0] + [
        staging.version_id(DataVersion(study_oid, version_oid, Place(file_name, first_line + line)))
        for study_oid, version_oid, line in columns.versions
    ]
    study_oids = ", ".join(literal(staging.versions[number].study_oid) for number in version_ids)
    parts = {
        "base": staging.take_ids(columns.id_count),
        "place": f"{rows.file_id}, line + {first_line}",
        "version_id": f"{version_ids}[version + 1]",
        "study_oid": f"[{study_oids}][version + 1]",
    }
    tables = (columns.levels, columns.items, columns.attributes, columns.actions)
    for table, statements in zip(tables, (_LEVELS, _ITEMS, _ATTRIBUTES, _ACTIONS), strict=True):
        if table.num_rows:
            engine.connection.register("run", _Stream(table))
            engine.execute(statements.format(**parts))
            engine.connection.unregister("run")
