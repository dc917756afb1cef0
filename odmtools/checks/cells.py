"""Reports the values that did not get into their column as they are, unless another check already has."""

from collections.abc import Iterable

from odmtools.checks.wording import report_spellings, sql_quoted
from odmtools.core.checks import Check
from odmtools.core.sql import literal, one_of
from odmtools.odm import codes as odm
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.tables import codes as bind
from odmtools.tables.catalog import Catalog
from odmtools.tables.layout import Column
from odmtools.tables.values import TYPED

# One ItemData may fill a column of many rows, and is reported once.
_CELLS = """
SELECT DISTINCT ON (code, coalesce(item_id, -row_id), "column")
       code, item_id, r.record_id, r.visit_id, r.subject_id, "column" AS name, text, x.amount, x.message, x.resolution
FROM work.cells JOIN work.readings x USING (recipe, text) JOIN work.columns USING (column_number)
JOIN work.rows r USING (table_number, row_id)
WHERE code IS NOT NULL ORDER BY row_id, column_number
"""
# A value from an item takes its place from the item. A constant or a vendor attribute takes that of its row.
_PLACE = """item_id, if(item_id IS NULL, record_id, NULL) AS record_id, if(item_id IS NULL, visit_id, NULL) AS visit_id,
    subject_id, if(item_id IS NULL, text, NULL) AS value, name AS topic"""


def check_cells(catalog: Catalog, export: Export, ledger: Ledger, *, alone: bool = False) -> None:
    """`alone` says that the values have not been held to their metadata."""
    engine = catalog.engine
    codes = {code for (code,) in engine.rows("SELECT DISTINCT code FROM work.readings WHERE code IS NOT NULL")}
    if codes:
        engine.execute(f"CREATE TABLE work.irregular AS {_CELLS}")
    for check in (odm.DATATYPE, odm.UNIT, bind.VALUE):
        if check.code in codes:
            message = f"name || ' ' || {sql_quoted('text')} || ' ' || message || '.'"
            ledger.add(check, f"SELECT {_PLACE}, {message} AS message, resolution FROM {_unreported(check)}")
    if odm.SPELLING.code in codes:
        report_spellings(
            ledger,
            f"""SELECT DISTINCT ON (item_id) item_id, item, name, value, amount AS read
                FROM work.irregular JOIN odm.items USING (item_id) WHERE code = {literal(odm.SPELLING.code)}
                ORDER BY name""",
        )
    _report_conflicts(catalog, ledger)
    _count(catalog, export, ledger, alone)


def _unreported(check: Check, table: str = "work.irregular") -> str:
    return f"""(FROM {table} WHERE code = {literal(check.code)}) x
               WHERE NOT EXISTS (FROM work.reported f WHERE f.code = x.code AND f.item_id = x.item_id)"""


def _report_conflicts(catalog: Catalog, ledger: Ledger) -> None:
    if not catalog.contents.doubtful:
        return
    check = odm.DUPLICATE if catalog.bound is None else bind.AMBIGUOUS
    ledger.add(
        check,
        f"""
        SELECT DISTINCT ON (item_ids, "column", CASE WHEN item_ids[1] IS NULL THEN row_id END)
               item_ids[-1] AS item_id, item_ids AS marked, subject_id, joined AS value, "column" AS topic,
               "column" || ' has several values in one row: ' || {sql_quoted("joined")} || '.' AS message
        FROM work.conflicts JOIN work.columns USING (column_number) JOIN work.rows USING (table_number, row_id)
        WHERE NOT EXISTS (
            FROM work.reported f WHERE f.code = {literal(check.code)} AND f.item_id IN (item_ids[1], item_ids[-1]))
          AND {"item_ids[-1] NOT IN (SELECT item_id FROM odm.further_values)" if catalog.bound is None else "true"}
        """,
    )


def _count(catalog: Catalog, export: Export, ledger: Ledger, alone: bool) -> None:
    columns = [column for layout in catalog.layouts.values() for column in layout.columns.values()]

    def values(among: Iterable[Column]) -> int:
        numbers = one_of("column_number", (column.number for column in among))
        return int(catalog.engine.value(f"SELECT count(text) FROM work.cells WHERE {numbers}"))

    if catalog.bound is not None:
        everything = values(columns)
        ledger.ran(bind.VALUE, everything)
        ledger.ran(bind.AMBIGUOUS, everything)
    has_metadata = any(version.definitions for version in export.versions)
    if has_metadata and not alone:
        return  # The values were counted when they were held to it.
    typed = values(column for column in columns if column.item.data_type in TYPED)
    with_unit = values(column for column in columns if column.unit)
    for check, number in ((odm.DATATYPE, typed), (odm.SPELLING, typed), (odm.UNIT, with_unit)):
        ledger.ran(check, number)
        if has_metadata:
            ledger.not_run(check, "convert does not hold values to their metadata")
