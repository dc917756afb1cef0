"""Fills the tables from an export: group by group, or as a binding says."""

from odmtools.core.sql import literal, one_of
from odmtools.odm.export import Export
from odmtools.tables.bound_rows import Kind, feed_rows
from odmtools.tables.catalog import Catalog, Coverage
from odmtools.tables.cells import Origin, fill_cells
from odmtools.tables.feeds import Variant
from odmtools.tables.layout import homes
from odmtools.tables.values import sql_is_blank

# The item that stands for a column in the rows of a variant, for a finding about a value that is absent.
_SLOTS = {"variant": "INTEGER", "column_number": "INTEGER", "item": "VARCHAR"}

_SOURCES = """
SELECT "table", "column", row_id, item_id, i.item, i.value, i.file_id, i.line
FROM work.cells JOIN work.columns USING (column_number) JOIN odm.items i USING (item_id)
"""
_ATTRIBUTE_SOURCES = """
SELECT "table", "column", row_id, NULL, c.attribute, c.value, c.file_id, c.line
FROM work.fed_cells c JOIN work.origins USING (origin) JOIN work.columns USING (column_number)
WHERE c.attribute IS NOT NULL
"""


def fill_directly(catalog: Catalog, export: Export, forms_are_rows: bool) -> None:
    """Each record of a table's group is a row, and each of its items goes to the column with its OID."""
    engine, layouts = catalog.engine, catalog.layouts.values()
    columns = [(layout, column) for layout in layouts for column in layout.columns.values()]
    engine.create("work.homes", {"home": "VARCHAR", "table_number": "INTEGER"}, ((t.oid, t.number) for t in layouts))
    engine.create("work.slots", _SLOTS, ((0, c.number, c.item.oid) for _, c in columns if not c.extra))
    records = f"({homes(forms_are_rows)}) JOIN work.homes USING (home)"
    # The planner expects next to no rows to pass this test, and would hold them all in memory for each join.
    firsts = "WHERE record_id = row_id" if forms_are_rows else ""
    _insert_rows(catalog, f"SELECT *, 0 AS variant, NULL AS topic FROM {records} {firsts}", {})
    raw = f"""
        SELECT s.column_number AS origin, r.row_id, i.item_id, i.value, r.version_id, i.unit_oid,
               NULL::VARCHAR AS unit_text
        FROM odm.items i JOIN (FROM {records}) r USING (record_id)
        JOIN (FROM work.slots JOIN work.columns USING (column_number)) s
          ON s.table_number = r.table_number AND s.item = coalesce(i.item, '')
    """
    fill_cells(catalog, export, [Origin(column, column.item.oid) for _, column in columns], raw)
    _finish(catalog, _SOURCES)


def fill_by_binding(
    catalog: Catalog, export: Export, variants: list[Variant], kinds: dict[Kind, set[str]], events: dict[str, str]
) -> None:
    engine = catalog.engine
    origins = feed_rows(engine, variants, kinds)
    slots = (
        (number, filler.column.number, filler.source.item[0])
        for number, variant in enumerate(variants, 1)
        for filler in variant.fillers
        if filler.source.item
    )
    engine.create("work.slots", _SLOTS, slots)
    described = ((n, variant.layout.number, _topic(variant)) for n, variant in enumerate(variants, 1))
    engine.create("work.variants", {"variant": "INTEGER", "table_number": "INTEGER", "topic": "VARCHAR"}, described)
    _insert_rows(catalog, "FROM work.fed_rows JOIN work.variants USING (variant)", events)
    fill_cells(catalog, export, origins, "FROM work.fed_cells")
    _finish(catalog, f"{_SOURCES} UNION ALL {_ATTRIBUTE_SOURCES}")


def _topic(variant: Variant) -> str | None:
    own = [oid for filler in variant.fillers if filler.own for oid in filler.source.item]
    return own[0] if own and variant.feed.rows else None


def _insert_rows(catalog: Catalog, rows: str, events: dict[str, str]) -> None:
    mapped = " ".join(f"WHEN {literal(own)} THEN {literal(event)}" for own, event in events.items())
    catalog.engine.execute(f"""
        INSERT INTO work.rows
        SELECT table_number, s.subject, s.site, v.event, v.event_key, f.form, f.form_key, r."group", r.group_key,
               {f"CASE v.event {mapped} ELSE v.event END" if events else "v.event"},
               x.row_id, x.record_id, x.form_id, x.visit_id, x.subject_id, x.variant, x.topic
        FROM ({rows}) x JOIN odm.subjects s ON s.subject_id = x.subject_id
        LEFT JOIN odm.visits v ON v.visit_id = x.visit_id
        LEFT JOIN odm.forms f ON f.form_id = x.form_id
        LEFT JOIN odm.records r ON r.record_id = x.record_id
    """)


def _finish(catalog: Catalog, sources: str) -> None:
    engine = catalog.engine
    engine.execute(f"CREATE VIEW work.sources AS {sources}")
    sizes = dict(engine.rows("SELECT table_number, count(*) FROM work.rows GROUP BY ALL"))
    catalog.contents.sizes = {name: sizes.get(layout.number, 0) for name, layout in catalog.layouts.items()}
    catalog.contents.filled = True
    catalog.coverage = _coverage(catalog)
    catalog.refresh(everything=True)


def _coverage(catalog: Catalog) -> Coverage:
    engine = catalog.engine
    values = f"odm.items WHERE NOT ({sql_is_blank('value')})"
    by_file = dict(engine.rows(f"SELECT file_id, count(*) FROM {values} GROUP BY ALL"))
    left = []
    if catalog.bound is not None or engine.value("SELECT count(text) FROM work.cells") != sum(by_file.values()):
        left = engine.rows(f"""
            SELECT coalesce(item, ''), file_id, count(*) FROM (FROM {values}) ANTI JOIN work.cells USING (item_id)
            WHERE NOT {one_of("coalesce(item, '')", sorted(catalog.accounted))} GROUP BY ALL ORDER BY min(item_id)
        """)
    coverage = Coverage(total=sum(by_file.values()))
    for item, file_id, count in left:
        coverage.unbound[item] = coverage.unbound.get(item, 0) + count
        by_file[file_id] -= count
    coverage.unmatched_files = sorted(file_id for file_id, count in by_file.items() if not count)
    if catalog.not_submitted:
        declared = one_of("item", sorted(catalog.not_submitted))
        coverage.not_submitted = engine.value(
            f"SELECT count(*) FROM (FROM {values} AND {declared}) ANTI JOIN work.cells USING (item_id)"
        )
    return coverage
