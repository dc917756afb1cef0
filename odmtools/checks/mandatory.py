"""Checks that mandatory items have a value, unless a condition may excuse them."""

from collections.abc import Iterator
from typing import NamedTuple

import duckdb

from odmtools.core.errors import Problems
from odmtools.core.sql import identifier, literal
from odmtools.core.text import counted
from odmtools.odm.codes import MANDATORY
from odmtools.odm.definitions import Definitions, Ref
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.study.assemble import SQL_CONTEXT
from odmtools.tables.catalog import Catalog
from odmtools.tables.values import sql_is_blank

# For a group's OID and a condition's SQL, the query that gives the records that it may excuse.
Excuses = dict[tuple[str, str], str]

_TEXTS = dict.fromkeys(("group", "item", "name"), "VARCHAR")


class _Demand(NamedTuple):
    version_id: int
    group: str
    item: str
    name: str
    condition: str


def plan_excuses(definitions: Definitions, catalog: Catalog, problems: Problems) -> Excuses:
    """Compiles the study's own conditions. Those of an export's metadata are never run."""
    excuses: Excuses = {}
    for layout in catalog.layouts.values():
        for ref in definitions.groups[layout.oid].items:
            sql = _sql_of(ref, definitions)
            if compiled := sql and catalog.compile(sql, {layout.name: layout.name}, ref.place, problems):
                query = f"SELECT record_id FROM {identifier(layout.name)} WHERE {compiled.sql} IS NOT FALSE"
                catalog.describe(query, ref.place, problems)
                excuses[layout.oid, sql] = query
    return excuses


def check_mandatory(export: Export, ledger: Ledger, excuses: Excuses) -> None:
    if not ledger.wants(MANDATORY):
        return
    engine = export.engine
    demands: list[_Demand] = []
    in_forms: list[tuple[int, str, str]] = []
    conditional: set[str] = set()
    for version_id, version in enumerate(export.versions):
        if version.definitions:
            demands += _demands(version_id, version.definitions, excuses, conditional)
            in_forms += _mandatory_groups(version_id, version.definitions)
        elif engine.value(f"SELECT 1 FROM odm.records WHERE version_id = {version_id} LIMIT 1"):
            ledger.not_run(MANDATORY, "no metadata")
    engine.create("work.demands", {"version_id": "INTEGER", **_TEXTS, "condition": "VARCHAR"}, demands)
    engine.create("work.form_demands", {"version_id": "INTEGER", "form": "VARCHAR", "group": "VARCHAR"}, in_forms)
    engine.create("work.excused", {"condition": "VARCHAR", "record_id": "INTEGER"})
    for group, sql in sorted({(demand.group, demand.condition) for demand in demands if demand.condition}):
        try:
            engine.execute(f"INSERT INTO work.excused SELECT {literal(sql)}, record_id FROM ({excuses[group, sql]})")
        except duckdb.DataError:
            ledger.not_run(MANDATORY, f"the condition {sql} fails on the data")
            engine.execute(f"DELETE FROM work.demands WHERE condition = {literal(sql)}")
    ledger.add(MANDATORY, _MISSING)
    ledger.ran(MANDATORY, engine.value(f"SELECT count(*) FROM ({_ASKED})"))
    if conditional:
        ledger.note(MANDATORY, f"Not checked: {counted(len(conditional), 'item')} that a condition may excuse.")


def _sql_of(ref: Ref, definitions: Definitions) -> str:
    condition = definitions.conditions.get(ref.condition)
    return next((e.code for e in condition.expressions if e.language == SQL_CONTEXT), "") if condition else ""


def _demands(version_id: int, definitions: Definitions, excuses: Excuses, conditional: set[str]) -> Iterator[_Demand]:
    for group in definitions.groups.values():
        for ref in {ref.oid: ref for ref in group.items if ref.mandatory and not ref.method}.values():
            sql = _sql_of(ref, definitions)
            if ref.condition and (group.oid, sql) not in excuses:
                conditional.add(ref.oid)
            else:
                item = definitions.items.get(ref.oid)
                yield _Demand(version_id, group.oid, ref.oid, (item and item.name) or ref.oid, sql)


def _mandatory_groups(version_id: int, definitions: Definitions) -> set[tuple[int, str, str]]:
    refs = ((form.oid, ref) for form in definitions.forms.values() for ref in form.groups)
    return {(version_id, form, ref.oid) for form, ref in refs if ref.mandatory and not ref.condition}


# Each record with the items that it must have, and each form that lacks a mandatory group, with that group's.
_ASKED = """
SELECT record_id, form_id, "group", item, name
FROM odm.records JOIN work.demands USING (version_id, "group") ANTI JOIN work.excused USING (condition, record_id)
UNION ALL
SELECT NULL, form_id, "group", item, name
FROM odm.forms JOIN work.form_demands USING (version_id, form) ANTI JOIN odm.records USING (form_id, "group")
JOIN work.demands USING (version_id, "group") WHERE condition = ''
"""
_MISSING = f"""
WITH held AS (
    SELECT record_id, item, item_id, {sql_is_blank("value")} AS is_blank
    FROM odm.items SEMI JOIN work.demands USING (item)
)
SELECT item_id, record_id, form_id, item, '' AS evidence, CASE WHEN record_id IS NULL THEN "group" END AS topic,
       name || ' is mandatory, and ' || CASE
           WHEN record_id IS NULL THEN 'the form lacks its group ' || "group" ELSE 'has no value' END || '.' AS message
FROM ({_ASKED}) ANTI JOIN (FROM held WHERE NOT is_blank) USING (record_id, item)
LEFT JOIN (SELECT record_id, item, min(item_id) AS item_id FROM held WHERE is_blank GROUP BY ALL)
    USING (record_id, item)
"""
