"""Checks that mandatory items have a value, unless a condition may excuse them."""

from collections.abc import Iterator
from typing import NamedTuple

from odmtools.checks.wording import NO_METADATA
from odmtools.core.errors import Problems
from odmtools.core.sql import identifier, literal, one_of
from odmtools.core.text import counted
from odmtools.odm.codes import MANDATORY
from odmtools.odm.definitions import Definitions, Ref
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.study.assemble import SQL_CONTEXT
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import FAILS_ON_A_VALUE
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


class _Scope(NamedTuple):
    """Where a mandatory item must have its value."""

    holder: str
    items: str
    # Each place with the items that it must have. `lacked` names their group, where its absence is the fault.
    asked: str


_IN_GROUP = _Scope(
    "record_id",
    "odm.items",
    """SELECT version_id, record_id, form_id, NULL AS lacked, item, name
    FROM odm.records JOIN work.demands USING (version_id, "group") ANTI JOIN work.excused USING (condition, record_id)
    UNION ALL
    SELECT version_id, NULL, form_id, "group", item, name
    FROM odm.forms JOIN work.form_demands USING (version_id, form) ANTI JOIN odm.records USING (form_id, "group")
    JOIN work.demands USING (version_id, "group") WHERE condition = ''""",
)
_IN_FORM = _Scope(
    "form_id",
    "odm.items JOIN odm.records USING (record_id)",
    """SELECT version_id, min(record_id) AS record_id, form_id, NULL::VARCHAR AS lacked, item, name
    FROM odm.forms JOIN work.form_demands USING (version_id, form) JOIN work.demands USING (version_id, "group")
    LEFT JOIN (SELECT record_id, form_id, "group" FROM odm.records) USING (form_id, "group")
    WHERE condition = '' GROUP BY version_id, form_id, item, name""",
)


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
            ledger.not_run(MANDATORY, NO_METADATA)
    if conditional:
        ledger.note(MANDATORY, f"Not checked: {counted(len(conditional), 'item')} that a condition may excuse.")
    if not demands:
        ledger.ran(MANDATORY, 0)
        return
    engine.create("work.demands", {"version_id": "INTEGER", **_TEXTS, "condition": "VARCHAR"}, demands)
    engine.create("work.form_demands", {"version_id": "INTEGER", "form": "VARCHAR", "group": "VARCHAR"}, in_forms)
    _find_excused(ledger, demands, excuses)
    split = [
        n for n, version in enumerate(export.versions) if version.definitions and version.definitions.forms_are_rows
    ]
    whole = sorted({demand.version_id for demand in demands} - set(split))
    wanted = " AND ".join(["TRUE", *_unopened_forms(export, ledger), *_continued(ledger)])
    for versions, scope in ((whole, _IN_GROUP), (split, _IN_FORM)):
        if versions:
            asked = f"FROM ({scope.asked}) WHERE {one_of('version_id', versions)} AND {wanted}"
            ledger.add(MANDATORY, _missing(asked, scope))
            ledger.ran(MANDATORY, engine.value(f"SELECT count(*) {asked}"))


def _find_excused(ledger: Ledger, demands: list[_Demand], excuses: Excuses) -> None:
    engine = ledger.engine
    engine.create("work.excused", {"condition": "VARCHAR", "record_id": "INTEGER"})
    for group, sql in sorted({(demand.group, demand.condition) for demand in demands if demand.condition}):
        try:
            engine.execute(f"INSERT INTO work.excused SELECT {literal(sql)}, record_id FROM ({excuses[group, sql]})")
        except FAILS_ON_A_VALUE:
            ledger.not_run(MANDATORY, f"the condition {sql} fails on the data")
            engine.execute(f"DELETE FROM work.demands WHERE condition = {literal(sql)}")


def _unopened_forms(export: Export, ledger: Ledger) -> Iterator[str]:
    """The condition that leaves out the forms that nobody has opened, where the vendor exports them."""
    known = {n: each.definitions for n, each in enumerate(export.versions) if each.definitions}
    if not (versions := [number for number in known if known[number].has_unopened_forms]):
        return
    patterns = {oid: item.unentered for number in versions for oid, item in known[number].items.items()}
    unentered = [
        f"{one_of('item', [oid for oid in patterns if patterns[oid] == pattern])}"
        f" AND regexp_full_match(coalesce(value, ''), {literal(pattern)})"
        for pattern in set(patterns.values()) - {None}
    ]
    export.engine.execute(f"""
        CREATE TABLE work.unopened AS SELECT form_id FROM odm.forms WHERE {one_of("version_id", versions)}
        EXCEPT SELECT form_id FROM odm.items JOIN odm.records USING (record_id)
        WHERE NOT ({" OR ".join(unentered) or "FALSE"})
    """)
    if number := export.engine.value("SELECT count(*) FROM work.unopened"):
        ledger.note(MANDATORY, f"Not checked: {counted(number, 'form')} in which nothing was entered.")
        yield "form_id NOT IN (FROM work.unopened)"


def _continued(ledger: Ledger) -> Iterator[str]:
    """The condition that leaves out what is only updated here, and so lists only what changed."""
    if ledger.engine.value("SELECT count(*) FROM odm.continued"):
        ledger.not_run(MANDATORY, "what is only updated may have its values in an earlier file that was not given")
        yield "coalesce(record_id, form_id) NOT IN (FROM odm.continued)"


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
                yield _Demand(version_id, group.oid, ref.oid, (item and item.name.strip()) or ref.oid, sql)


def _mandatory_groups(version_id: int, definitions: Definitions) -> set[tuple[int, str, str]]:
    """Where a form is one row, its groups only lay it out, and one with no values is not written."""
    refs = ((form.oid, ref) for form in definitions.forms.values() for ref in form.groups)
    asked = ((form, ref) for form, ref in refs if (ref.mandatory or definitions.forms_are_rows) and not ref.condition)
    return {(version_id, form, ref.oid) for form, ref in asked}


def _missing(asked: str, scope: _Scope) -> str:
    return f"""
        WITH held AS (
            SELECT {scope.holder}, item, item_id, {sql_is_blank("value")} AS is_blank
            FROM {scope.items} SEMI JOIN work.demands USING (item)
        )
        SELECT item_id, record_id, form_id, item, '' AS evidence, lacked AS topic, name || ' is mandatory, and '
               || coalesce('the form lacks its group ' || lacked, 'has no value') || '.' AS message
        FROM ({asked}) ANTI JOIN (FROM held WHERE NOT is_blank) USING ({scope.holder}, item)
        LEFT JOIN (SELECT {scope.holder}, item, min(item_id) AS item_id FROM held WHERE is_blank GROUP BY ALL)
            USING ({scope.holder}, item)
    """
