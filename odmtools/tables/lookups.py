"""The tables that SQL may name besides those of the groups."""

from dataclasses import astuple

from odmtools.core.engine import Engine
from odmtools.odm.definitions import preferred
from odmtools.odm.store import KEY_COLUMNS
from odmtools.study.model import Criterion
from odmtools.tables.layout import Layout

LOOKUPS = ("SUBJECTS", "CRITERIA", "CODES", "FIELDS", "ITEMS")

CRITERIA_COLUMNS = {
    "checklist": "INTEGER",
    "effective": "DATE",
    "category": "VARCHAR",
    "sequence": "INTEGER",
    "code": "VARCHAR",
    "text": "VARCHAR",
}
_CODES = {
    "table": "VARCHAR",
    "item": "VARCHAR",
    "code": "VARCHAR",
    "label": "VARCHAR",
    "position": "INTEGER",
    "aliases": "MAP(VARCHAR, VARCHAR)",
}
_FIELDS = dict.fromkeys(("table", "item", "oid", "data_type", "unit", "question"), "VARCHAR")
_TEXT, _NUMBER = "NULL::VARCHAR", "NULL::INTEGER"
_KEYS = ", ".join(f'p."{key}"' for key in KEY_COLUMNS)
# A view of the store, and the same columns for the time before anything is read.
_VIEWS = {
    "SUBJECTS": (
        "SELECT subject, site, subject_key, subject_id FROM odm.subjects WHERE subject_key IS NOT NULL",
        dict.fromkeys(("subject", "site", "subject_key"), _TEXT) | {"subject_id": _NUMBER},
    ),
    "ITEMS": (
        f"""SELECT {_KEYS}, i.item, i.value, f.name AS file, i.line
            FROM odm.items i JOIN odm.places p USING (record_id) JOIN odm.files f ON f.file_id = i.file_id
            ORDER BY i.item_id""",
        dict.fromkeys((*KEY_COLUMNS, "item", "value", "file"), _TEXT) | {"line": _NUMBER},
    ),
}


def create_lookup(
    engine: Engine, name: str, layouts: dict[str, Layout], criteria: list[Criterion], filled: bool
) -> None:
    if name == "CRITERIA":
        engine.create(name, CRITERIA_COLUMNS, map(astuple, criteria))
    elif name == "CODES":
        engine.create(name, _CODES, _codes(layouts))
    elif name == "FIELDS":
        columns = (column for layout in layouts.values() for column in layout.columns.values())
        fields = ((c.table, c.name, c.item.oid, c.item.data_type, c.unit, preferred(c.item.question)) for c in columns)
        engine.create(name, _FIELDS, fields)
    else:
        query, nulls = _VIEWS[name]
        empty = ", ".join(f'{null} AS "{column}"' for column, null in nulls.items())
        engine.execute(f"CREATE OR REPLACE VIEW {name} AS {query if filled else f'SELECT {empty} LIMIT 0'}")


def _codes(layouts: dict[str, Layout]) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for layout in layouts.values():
        for column in layout.columns.values():
            codes = column.code_list.codes if column.code_list else []
            aliases = {code.value: {alias.context: alias.name for alias in code.aliases} for code in codes}
            for position, (code, label) in enumerate(column.labels.items(), 1):
                rows.append((layout.name, column.name, code, label, position, aliases.get(code, {})))
    return rows
