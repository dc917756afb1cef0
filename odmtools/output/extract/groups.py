"""A wide table for each item group, or for each form where the vendor splits a form's row over groups."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, count

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier, literal
from odmtools.core.table import Table
from odmtools.odm.export import Export
from odmtools.odm.store import FORM_ROW, KEY_COLUMNS
from odmtools.output.extract.items import KEYS, create_labels
from odmtools.output.tables import plain_number
from odmtools.tables.catalog import Catalog
from odmtools.tables.layout import Column, Layout, export_layouts

# PIVOT cannot spill to disk, so it gets about this many values at a time.
_BATCH_VALUES = 250_000

_GROUP_ROWS = """SELECT *, coalesce("group", '') AS home, record_id AS row_id FROM odm.places"""
_FORM_ROWS = f"""SELECT * REPLACE (NULL::VARCHAR AS "group"), coalesce(form, '') AS home,
    min(record_id) OVER (PARTITION BY {FORM_ROW}) AS row_id FROM odm.places"""

# A slot is a column of the output: twice the item's column number for its value, and one more for its unit.
# An item's second value in one row goes to a second row, which `turn` numbers.
_CELLS = """
CREATE TABLE work.wide_cells AS
WITH placed AS (
    SELECT r.table_number, r.row_id, c.column_number, coalesce(l.label, i.value) AS text, u.unit,
           row_number() OVER (PARTITION BY r.row_id, c.column_number ORDER BY i.item_id) AS turn
    FROM odm.items i JOIN work.wide_rows r USING (record_id)
    JOIN work.wide_columns c ON c.table_number = r.table_number AND c.item = coalesce(i.item, '')
    LEFT JOIN work.item_labels l ON l.version_id = r.version_id AND l.item = i.item AND l.value = i.value
    LEFT JOIN work.item_units u
        ON c.has_units AND u.version_id = r.version_id AND u.item = i.item AND u.unit_oid = coalesce(i.unit_oid, '')
    WHERE c.column_number NOT IN (SELECT column_number FROM work.wide_derived)
)
SELECT table_number, row_id, turn, 2 * column_number AS slot, text FROM placed
UNION ALL SELECT table_number, row_id, turn, 2 * column_number + 1, unit FROM placed WHERE unit IS NOT NULL
UNION ALL SELECT table_number, row_id, 1, 2 * column_number, text FROM work.wide_derived
ORDER BY table_number, row_id
"""


def group_tables(export: Export, derived: Catalog | None, labels: bool) -> dict[str, Table]:
    """The tables by name. `items_table` comes first. `derived` is a filled catalog, for its computed columns."""
    engine = export.engine
    used = {id(version.definitions): version.definitions for version in export.versions if version.definitions}
    layouts = list(export_layouts(replace(export, metadata=list(used.values()))).values())
    create_labels(export, labels)
    _create_rows(export, layouts)
    with_units = _create_columns(engine, layouts)
    _create_derived(engine, derived)
    engine.execute(_CELLS)
    sizes = dict(engine.rows("SELECT table_number, count(*) FROM work.wide_cells GROUP BY ALL"))
    return {layout.name: _table(engine, layout, with_units, sizes.get(layout.number, 0)) for layout in layouts}


def _create_rows(export: Export, layouts: list[Layout]) -> None:
    homes = ((layout.oid, layout.number) for layout in layouts)
    export.engine.create("work.wide_homes", {"home": "VARCHAR", "table_number": "INTEGER"}, homes)
    export.engine.execute(f"""
        CREATE TABLE work.wide_rows AS SELECT table_number, row_id, record_id, version_id, {KEYS}
        FROM ({_FORM_ROWS if export.forms_are_rows else _GROUP_ROWS}) JOIN work.wide_homes USING (home)
        ORDER BY table_number, row_id
    """)


def _create_columns(engine: Engine, layouts: list[Layout]) -> set[Column]:
    """Gives the columns whose unit could differ from row to row: a value names one, or the versions differ."""
    varying = {
        item
        for (item,) in engine.rows(
            "SELECT item FROM work.item_units GROUP BY item HAVING max(unit_oid) <> '' OR count(DISTINCT unit) > 1"
        )
    }
    columns = [(layout, column) for layout in layouts for column in layout.columns.values()]
    engine.create(
        "work.wide_columns",
        {"table_number": "INTEGER", "column_number": "INTEGER", "item": "VARCHAR", "has_units": "BOOLEAN"},
        ((layout.number, column.number, column.item.oid, column.item.oid in varying) for layout, column in columns),
    )
    return {column for _, column in columns if column.item.oid in varying}


def _create_derived(engine: Engine, catalog: Catalog | None) -> None:
    names = ("table_number", "column_number", "row_id")
    engine.create("work.wide_derived", {**dict.fromkeys(names, "INTEGER"), "text": "VARCHAR"})
    if catalog is None:
        return
    for column in catalog.contents.computed:
        text = plain_number(identifier(column.name), catalog.type_of(column).replace(" ", ""))
        engine.execute(f"""
            INSERT INTO work.wide_derived
            SELECT table_number, column_number, record_id, text
            FROM (SELECT record_id, ({text})::VARCHAR AS text FROM {identifier(column.table)}),
                work.wide_columns JOIN work.wide_homes USING (table_number)
            WHERE home = {literal(catalog.layouts[column.table].oid)} AND item = {literal(column.item.oid)}
        """)


def _table(engine: Engine, layout: Layout, with_units: set[Column], size: int) -> Table:
    columns = _headings(layout.columns.values(), with_units)
    wide = f"work.wide_{layout.number}"
    engine.create(wide, {"row_id": "INTEGER", "turn": "BIGINT", **{str(slot): "VARCHAR" for slot in columns}})
    batches = -(-size // _BATCH_VALUES)
    for batch in range(batches):
        engine.execute(f"""
            INSERT INTO {wide} PIVOT (
                SELECT row_id, turn, slot, text FROM work.wide_cells
                WHERE table_number = {layout.number} AND hash(row_id) % {batches} = {batch}
            ) ON slot IN ({", ".join(map(str, columns))}) USING first(text) GROUP BY row_id, turn
        """)
    query = f"""
        SELECT {", ".join([KEYS, *(identifier(str(slot)) for slot in columns)])}
        FROM work.wide_rows LEFT JOIN {wide} USING (row_id)
        WHERE table_number = {layout.number} AND record_id = row_id ORDER BY row_id, turn
    """
    return Table(engine, query, [*KEY_COLUMNS, *columns.values()])


def _headings(columns: Iterable[Column], with_units: set[Column]) -> dict[int, str]:
    """By slot. An item has its Name. Where a key or an earlier item has that, it has its OID, or else a number."""
    wishes = {2 * column.number: (column.item.name or column.item.oid or "unnamed", column) for column in columns}
    first_with = {name: slot for slot, (name, _) in reversed(wishes.items()) if name not in KEY_COLUMNS}
    taken = {*KEY_COLUMNS, *first_with}

    def free(name: str, *others: str) -> str:
        candidates = chain([name, *others], (f"{name}_{number}" for number in count(2)))
        found = next(candidate for candidate in candidates if candidate and candidate not in taken)
        taken.add(found)
        return found

    headings = {
        slot: name if first_with.get(name) == slot else free(name, column.item.oid)
        for slot, (name, column) in wishes.items()
    }
    units = {slot + 1: free(f"{headings[slot]}_unit") for slot, (_, column) in wishes.items() if column in with_units}
    return headings | units
