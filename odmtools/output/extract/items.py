"""The long tables of values and of vendor attributes, and the units and labels that the metadata gives them."""

from collections.abc import Iterator

from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.odm.definitions import CodeList, Definitions, ItemDef
from odmtools.odm.export import Export
from odmtools.odm.store import KEY_COLUMNS
from odmtools.tables.layout import item_unit
from odmtools.tables.values import SPACES, CodeFinder

KEYS = ", ".join(map(identifier, KEY_COLUMNS))

_ITEM = {"version_id": "INTEGER", "item": "VARCHAR"}
_VALUES = "odm.items JOIN (SELECT record_id, version_id FROM odm.records) USING (record_id)"
# One counter numbers all levels, so an owner's id is in just one of the tables.
_ATTRIBUTES = f"""
SELECT {KEYS}, i.item, a.name AS attribute, a.value, files.name AS file, a.line
FROM odm.attributes a JOIN odm.files USING (file_id)
LEFT JOIN odm.items i ON i.item_id = a.owner_id
LEFT JOIN odm.records r ON r.record_id = coalesce(i.record_id, a.owner_id)
LEFT JOIN odm.forms f ON f.form_id = coalesce(r.form_id, a.owner_id)
LEFT JOIN odm.visits v ON v.visit_id = coalesce(f.visit_id, a.owner_id)
LEFT JOIN odm.subjects s ON s.subject_id = coalesce(v.subject_id, a.owner_id)
ORDER BY a.owner_id, a.name
"""


def items_table(export: Export) -> Table:
    """A row for each current value, in the order of the files. It also makes `work.item_units`."""
    used = export.engine.rows(f"SELECT DISTINCT version_id, item, coalesce(unit_oid, '') FROM {_VALUES}")
    units = []
    for version_id, oid, unit_oid in used:
        known = export.versions[version_id].definitions or Definitions()
        if unit := item_unit(known.items.get(oid) or ItemDef(oid=oid), known, unit_oid):
            units.append((version_id, oid, unit_oid, unit))
    export.engine.create("work.item_units", {**_ITEM, "unit_oid": "VARCHAR", "unit": "VARCHAR"}, units)
    return Table(
        export.engine,
        f"""SELECT {KEYS}, i.item, i.value, u.unit, files.name AS file, i.line
            FROM odm.items i JOIN odm.places p USING (record_id) JOIN odm.files ON files.file_id = i.file_id
            LEFT JOIN work.item_units u
                ON u.version_id = p.version_id AND u.item = i.item AND u.unit_oid = coalesce(i.unit_oid, '')
            ORDER BY i.item_id""",
    )


def attributes_table(export: Export) -> Table | None:
    """A row for each vendor attribute, which is where some systems keep a subject's sex or a visit's date."""
    return Table(export.engine, _ATTRIBUTES) if export.engine.value("SELECT count(*) FROM odm.attributes") else None


def create_labels(export: Export, wanted: bool) -> None:
    """Makes `work.item_labels`, with the label of each distinct coded value in the version it was sent under."""
    export.engine.create("work.item_labels", {**_ITEM, "value": "VARCHAR", "label": "VARCHAR"}, _labels(export, wanted))


def _labels(export: Export, wanted: bool) -> Iterator[tuple[int, str, str, str]]:
    coded = {
        (version_id, item.oid): (item, known.code_lists[item.code_list])
        for version_id, version in enumerate(export.versions)
        if wanted and (known := version.definitions)
        for item in known.items.values()
        if item.code_list in known.code_lists
    }
    export.engine.create("work.coded_items", _ITEM, coded)
    for version_id, oid, values in export.engine.rows(f"""
        SELECT version_id, item, list(DISTINCT value)
        FROM {_VALUES} SEMI JOIN work.coded_items USING (version_id, item) WHERE value <> '' GROUP BY ALL
    """):
        yield from ((version_id, oid, *pair) for pair in _labelled(values, *coded[version_id, oid]))


def _labelled(values: list[str], item: ItemDef, code_list: CodeList) -> Iterator[tuple[str, str]]:
    """What is in no list stays as it is."""
    labels = {code.value: code.label for code in code_list.codes}
    finder = CodeFinder(labels, item.data_type)
    for value in values:
        parts = [part.strip(SPACES) for part in value.split(",")] if item.multi_select else [value]
        codes = [finder.find(part) for part in parts]
        if any(code is not None for code in codes):
            yield (
                value,
                "; ".join(part if code is None else labels[code] for part, code in zip(parts, codes, strict=True)),
            )
