"""Runs edit checks, and says of each how many rows it judged or why it could not run."""

from collections.abc import Iterable

from odmtools.checks.doubts import doubtful_rows
from odmtools.checks.rule_plan import PlannedRule
from odmtools.core.errors import StudyError
from odmtools.core.progress import Progress, no_progress
from odmtools.core.sql import one_of
from odmtools.odm.findings import Ledger
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import FAILS_ON_A_VALUE
from odmtools.tables.layout import Column

_FAILED = {
    "rule": "INTEGER",
    "row_id": "INTEGER",
    "column_number": "INTEGER",
    "message": "VARCHAR",
    "lets": "VARCHAR[]",
}


def run_rules(plans: list[PlannedRule], catalog: Catalog, ledger: Ledger, progress: Progress = no_progress) -> None:
    engine = catalog.engine
    engine.create("work.failed", _FAILED)
    for number, plan in enumerate(plans):
        progress("Running checks", number, len(plans))
        if ledger.wants(plan.rule.check):
            try:
                _run(number, plan, catalog, ledger)
            except FAILS_ON_A_VALUE as error:
                message, _ = catalog.explain(error)
                hint = f"Make it hold for every value, for instance with TRY_CAST, or give --ignore {plan.rule.code}."
                raise StudyError(message, plan.rule.place("fails_when"), hint) from None
    failing = [number for (number,) in engine.rows("SELECT DISTINCT rule FROM work.failed ORDER BY 1")]
    if failing:
        _place_findings(plans, catalog)
        ledger.add_each((plans[number].rule.check for number in failing), "FROM work.failed_rows")


def unbound_inputs(plan: PlannedRule, catalog: Catalog) -> tuple[list[str], list[str]]:
    """The names of the inputs that nothing fills: those that the check needs, and those that it can do without."""
    if catalog.bound is not None and not any(catalog.is_bound(plan.layout.name, name) for name in plan.layout.columns):
        return [plan.layout.name], []
    unbound = {use.column for use in plan.uses if not catalog.is_bound(use.column.table, use.column.name)}
    if unbound == {use.column for use in plan.uses}:
        return _names(unbound, plan), []
    # A column that no form has is seldom there, and its absence is not worth a note.
    optional = (column for column in unbound & plan.optional if not column.extra)
    return _names(unbound - plan.optional, plan), _names(optional, plan)


def why_not(plan: PlannedRule, catalog: Catalog) -> str:
    """Why a check cannot run on the tables as they are. Empty if it can."""
    if needed := unbound_inputs(plan, catalog)[0]:
        return not_bound(needed)
    for precondition, query in zip(plan.rule.runs_when, plan.preconditions, strict=True):
        if not catalog.engine.value(query):
            return precondition.otherwise
    return ""


def not_bound(names: list[str]) -> str:
    return f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} not bound"


def _names(columns: Iterable[Column], plan: PlannedRule) -> list[str]:
    ordered = sorted(columns, key=lambda column: column.number)
    return [c.name if c.table == plan.layout.name else f"{c.table}.{c.name}" for c in ordered]


def _run(number: int, plan: PlannedRule, catalog: Catalog, ledger: Ledger) -> None:
    check, rows = plan.rule.check, catalog.contents.sizes[plan.layout.name]
    if reason := why_not(plan, catalog) or ("" if rows else f"no {plan.layout.name} records"):
        ledger.not_run(check, reason)
        return
    catalog.engine.execute(f"INSERT INTO work.failed SELECT {number}, * FROM ({plan.query})")
    undecided = 0
    if doubtful := doubtful_rows(plan.layout, plan.uses, catalog):
        unjudged = f"FROM ({doubtful}) ANTI JOIN (FROM work.failed WHERE rule = {number}) USING (row_id)"
        if undecided := catalog.engine.value(f"SELECT count(*) {unjudged}"):
            ledger.add_undecided(check, f"SELECT record_id {unjudged}")
    ledger.ran(check, rows, undecided)
    if lacking := unbound_inputs(plan, catalog)[1]:
        ledger.note(check, f"Ran without part of its input: {not_bound(lacking)}.")


def _place_findings(plans: list[PlannedRule], catalog: Catalog) -> None:
    """Builds `work.failed_rows`. A finding's evidence is what the rule read of its row, and its `let` values."""
    engine = catalog.engine
    engine.create(
        "work.rule_inputs",
        {"rule": "INTEGER", "code": "VARCHAR", "table_number": "INTEGER", "inputs": "INTEGER[]"},
        (
            (
                number,
                plan.rule.code,
                plan.layout.number,
                sorted({use.column.number for use in plan.uses if use.own_row}),
            )
            for number, plan in enumerate(plans)
        ),
    )
    read = sorted({use.column.number for plan in plans for use in plan.uses if use.own_row})
    engine.execute(f"""
        CREATE OR REPLACE TABLE work.failed_rows AS
        WITH failed AS (FROM work.failed JOIN work.rule_inputs USING (rule)),
        behind AS (
            SELECT rule, row_id, list(item_id ORDER BY item_id) FILTER (item_id IS NOT NULL) AS marked,
                   list([name, text, unit] ORDER BY name, text) FILTER (text IS NOT NULL) AS texts
            FROM (SELECT rule, row_id, unnest(inputs) AS column_number FROM failed)
            JOIN (FROM work.cells WHERE {one_of("column_number", read)}) USING (row_id, column_number)
            JOIN (SELECT column_number, "column" AS name FROM work.columns) USING (column_number)
            GROUP BY ALL
        ), pointed AS (
            SELECT rule, row_id, min(item_id) AS item_id, min(text) FILTER (item_id IS NULL) AS value
            FROM failed JOIN work.cells USING (row_id, column_number) GROUP BY ALL
        )
        SELECT code, message, item_id, value, CASE WHEN item_id IS NULL THEN s.item END AS item,
               CASE WHEN item_id IS NULL THEN r.record_id END AS record_id, r.form_id, r.visit_id, r.subject_id,
               r.topic, marked, to_json({{'row': texts, 'let': lets}})::VARCHAR AS evidence
        FROM failed f JOIN work.rows r USING (table_number, row_id)
        LEFT JOIN behind USING (rule, row_id) LEFT JOIN pointed USING (rule, row_id)
        LEFT JOIN work.slots s ON s.variant = r.variant AND s.column_number = f.column_number
    """)
