"""ODM-DUPLICATE and ODM-REPEAT in the data: no key is used twice, and only what may repeat does.

The reader joins subjects, events and forms that are sent in several parts, as ODM allows. Groups and items that are
sent twice stay apart, and are reported here.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from odmtools.checks.shapes import item_shapes
from odmtools.checks.wording import NO_METADATA
from odmtools.odm.codes import DUPLICATE, REPEAT
from odmtools.odm.definitions import Definitions, EventDef, FormDef, GroupDef
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.odm.store import FORM_ROW


@dataclass(frozen=True, slots=True)
class _Level:
    # Also the OID's column. The repeat key's column is named after it.
    name: str
    table: str
    id: str
    parent_id: str
    defined: Callable[[Definitions], Mapping[str, EventDef | FormDef | GroupDef]]


_LEVELS = (
    _Level("event", "odm.visits", "visit_id", "subject_id", lambda known: known.events),
    _Level("form", "odm.forms", "form_id", "visit_id", lambda known: known.forms),
    _Level(
        "group",
        "(FROM odm.records LEFT JOIN odm.nesting USING (record_id))",
        "record_id",
        "form_id, parent_id",
        lambda known: known.groups,
    ),
)

# Rows of a dataset or of reference data belong to no subject. They need no key, and Repeating does not limit them.
_HAS_SUBJECT = "subject_id NOT IN (SELECT subject_id FROM odm.subjects WHERE subject_key IS NULL)"

# Where twins start: `first`, the earlier row, may be in another file.
_FIRST_IS_AT = """' The first is on line ' || first.line
    || CASE WHEN first.file_id = twin.file_id THEN '' ELSE ' of ' || files.name END || '.'"""

_TWIN_GROUPS = f"""
WITH firsts AS (
    SELECT min(record_id) AS first_id, list(record_id) AS ids FROM odm.records
    WHERE hash(form_id, "group", group_key) IN (
        SELECT hash(form_id, "group", group_key) FROM odm.records GROUP BY ALL HAVING count(*) > 1)
        AND (group_key IS NOT NULL OR {_HAS_SUBJECT}) AND "group" <> ''
    GROUP BY form_id, "group", group_key
)
SELECT twin.record_id,
       'The group ''' || twin."group" || ''' occurs again '
           || coalesce('with the repeat key ''' || twin.group_key || '''.', 'with no repeat key.')
           || {_FIRST_IS_AT} AS message,
       'Give each its own repeat key, or remove one. Both were kept.' AS resolution
FROM (SELECT first_id, unnest(ids) AS record_id FROM firsts) pairs
JOIN odm.records twin USING (record_id)
JOIN odm.records first ON first.record_id = first_id
JOIN odm.files ON files.file_id = first.file_id
WHERE twin.record_id <> first_id
"""

_ITEMS_BY_GROUP = "SELECT item_id, item, record_id AS row_id FROM odm.items"
_ITEMS_BY_FORM = f"""SELECT item_id, item, ({FORM_ROW}) AS row_id
    FROM odm.items JOIN odm.records USING (record_id)"""

# Counting hashes first spares the data that has no twins a costly grouping by text.
_TWIN_ITEMS = f"""
firsts AS (
    SELECT min(item_id) AS first_id, list(item_id) AS ids FROM cells
    WHERE hash(row_id, item) IN (SELECT hash(row_id, item) FROM cells GROUP BY ALL HAVING count(*) > 1)
        AND item_id NOT IN (SELECT item_id FROM odm.further_values)
    GROUP BY row_id, item
)
SELECT twin.item_id,
       'The item occurs again, '
           || CASE WHEN twin.value IS NOT DISTINCT FROM first.value THEN 'with the same value.'
                   ELSE 'with another value.' END || {_FIRST_IS_AT} AS message,
       'Remove one of the two. Both were kept.' AS resolution
FROM (SELECT first_id, unnest(ids) AS item_id FROM firsts) pairs
JOIN odm.items twin USING (item_id)
JOIN odm.items first ON first.item_id = first_id
JOIN odm.files ON files.file_id = first.file_id
WHERE twin.item_id <> first_id
"""


def check_structure(export: Export, ledger: Ledger) -> None:
    """Reports ODM-DUPLICATE, which needs no metadata, and ODM-REPEAT, which does."""
    if ledger.wants(DUPLICATE):
        _check_twins(export, ledger)
    if not ledger.wants(REPEAT):
        return
    ledger.ran(REPEAT, 0)
    if any(version.definitions is None for version in export.versions):
        ledger.not_run(REPEAT, NO_METADATA)
    if any(version.definitions for version in export.versions):
        for level in _LEVELS:
            _check_repeats(level, export, ledger)


def _check_twins(export: Export, ledger: Ledger) -> None:
    engine = export.engine
    if engine.value('SELECT count(DISTINCT hash(form_id, "group", group_key)) < count(*) FROM odm.records'):
        ledger.add(DUPLICATE, _TWIN_GROUPS)
    if export.forms_are_rows or engine.value(
        f"SELECT count(DISTINCT hash(record_id, item)) < count(*) FROM {item_shapes(engine)}"
    ):
        cells = _ITEMS_BY_FORM if export.forms_are_rows else _ITEMS_BY_GROUP
        ledger.add(DUPLICATE, f"WITH cells AS NOT MATERIALIZED ({cells}), {_TWIN_ITEMS}")
    ledger.ran(DUPLICATE, engine.value("SELECT (SELECT count(*) FROM odm.records) + count(*) FROM odm.items"))


def _check_repeats(level: _Level, export: Export, ledger: Ledger) -> None:
    """A key alone is no fault, because most systems write one for everything. A second key is."""
    oid, key = f'"{level.name}"', f"{level.name}_key"
    suspects, examined = [], 0
    uses = f"SELECT version_id, {oid}, count(*), count({key}) FROM {level.table} WHERE {_HAS_SUBJECT} GROUP BY ALL"
    for version_id, used, number, keyed in export.engine.rows(uses):
        known = export.versions[version_id].definitions
        if known and (definition := level.defined(known).get(used)):
            examined += number
            if keyed and not definition.repeating:
                suspects.append((version_id, used))
    ledger.ran(REPEAT, examined)
    if not suspects:
        return
    export.engine.create("work.not_repeating", {"version_id": "INTEGER", level.name: "VARCHAR"}, suspects)
    ledger.add(
        REPEAT,
        f"""SELECT {level.id},
                   'The {level.name} ''' || {oid} || ''' occurs again, but is not defined as repeating.' AS message
            FROM {level.table} SEMI JOIN work.not_repeating USING (version_id, {oid})
            WHERE {_HAS_SUBJECT}
            QUALIFY {key} IS DISTINCT FROM first({key}) OVER (
                PARTITION BY {level.parent_id}, {oid} ORDER BY {level.id})""",
    )
