"""Compares what a file holds of a derived item with what was computed."""

from odmtools.checks.doubts import doubtful_rows
from odmtools.checks.wording import sql_quoted
from odmtools.core.checks import Check
from odmtools.core.sql import literal
from odmtools.odm.findings import Ledger
from odmtools.tables.catalog import Catalog
from odmtools.tables.derive import Computation
from odmtools.tables.facets import typed

DERIVED = Check(
    "DERIVED",
    "Derived values in the file agree with the computed ones",
    "warning",
    "Check the values that it is computed from. The computed value is used.",
)


def check_derived(computations: list[Computation], catalog: Catalog, ledger: Ledger) -> None:
    if not computations or not ledger.wants(DERIVED):
        return
    engine = catalog.engine
    entered = dict(engine.rows("SELECT column_number, count(text) FROM work.cells GROUP BY ALL"))
    if not any(entered.get(computation.column.number) for computation in computations):
        ledger.not_run(DERIVED, "the file holds no derived values")
    for computation in computations:
        column = computation.column
        if entered.get(column.number) and column not in catalog.contents.computed:
            ledger.not_run(DERIVED, f"the inputs of {column.table}.{column.name} are not bound")
        elif entered.get(column.number):
            _compare(computation, entered[column.number], catalog, ledger)


def _compare(computation: Computation, entered: int, catalog: Catalog, ledger: Ledger) -> None:
    column, layout = computation.column, catalog.layouts[computation.column.table]
    digits = catalog.contents.digits_of(column)
    found = typed(column, "CASE WHEN x.recipe IS NULL THEN c.text ELSE x.value END", digits)
    doubtful = doubtful_rows(layout, computation.value.uses, catalog) or "SELECT 0 AS row_id WHERE false"
    catalog.engine.execute(f"""
        CREATE OR REPLACE TABLE work.compared AS
        SELECT row_id, item_id, c.text AS entered, d.text AS computed,
               coalesce(x.unknown, false) OR row_id IN (SELECT row_id FROM ({doubtful})) AS undecided
        FROM work.cells c LEFT JOIN work.readings x USING (recipe, text)
        JOIN work.derived d USING (column_number, row_id)
        WHERE column_number = {column.number} AND c.text IS NOT NULL
          AND (x.unknown OR {found} IS DISTINCT FROM TRY_CAST(d.text AS {catalog.type_of(column)}))
    """)
    differing, undecided = catalog.engine.rows("SELECT count(*), count(*) FILTER (undecided) FROM work.compared")[0]
    if differing > undecided:
        message = f"""{literal(column.name)} || ' is ' || {sql_quoted("entered")} || ' in the file, but is computed as '
                      || coalesce(computed, 'empty') || '.'"""
        evidence = "concat(entered, '/', computed) AS evidence"
        ledger.add(DERIVED, f"SELECT item_id, {message} AS message, {evidence} FROM work.compared WHERE NOT undecided")
    if undecided:
        ledger.add_undecided(
            DERIVED, "SELECT record_id FROM work.compared JOIN odm.items USING (item_id) WHERE undecided"
        )
    ledger.ran(DERIVED, entered, undecided)
