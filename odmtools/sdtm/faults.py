"""Reports the values that could not be converted, or were cut."""

from odmtools.core.checks import Check
from odmtools.core.sql import literal
from odmtools.odm.findings import Ledger
from odmtools.sdtm import codes
from odmtools.sdtm.rows import Rows


def report_faults(blocks: list[Rows], ledger: Ledger) -> None:
    """Gives one finding for each value, however many records and variables it bears on."""
    engine = ledger.engine
    sizes = " UNION ALL ".join(
        f"SELECT {number}, count(*), count(_faults) FROM {rows.block.table}" for number, rows in enumerate(blocks)
    )
    faulty = []
    for number, size, with_faults in sorted(engine.rows(sizes)) if blocks else ():
        ledger.ran(codes.VALUE, size)
        if any(fault.check == codes.CUT for fault in blocks[number].faults):
            ledger.ran(codes.CUT, size)
        if with_faults:
            faulty.append(blocks[number])
    for check in (codes.VALUE, codes.CUT):
        ledger.ran(check, 0)
        if parts := [query for rows in faulty if (query := _found(rows, check))]:
            ledger.add(check, _findings(" UNION ALL ".join(parts)))


def _found(rows: Rows, check: Check) -> str:
    """A query for the faults of one check in a block, each with its cell and its variables."""
    known = [
        (position, fault.cell, variables)
        for position, (fault, variables) in enumerate(rows.faults.items())
        if fault.check == check
    ]
    if not known:
        return ""
    facts = ", ".join(
        f"({position}, {literal(cell and cell.table)}, {literal(cell and cell.column)}, {literal(name)})"
        for position, cell, variables in known
        for name in set(variables)
    )
    row_ids = " ".join(f"WHEN {n} THEN {rows.block.row_column(cell.alias)}" for n, cell, _ in known if cell)
    return f"""
        SELECT record_id, subject_id, "table"::VARCHAR AS "table", "column"::VARCHAR AS "column", variable,
               {f"CASE fault {row_ids} END" if row_ids else "NULL::INTEGER"} AS row_id, value, problem
        FROM (SELECT *, unnest(_faults, recursive := true) FROM {rows.block.table} WHERE _faults IS NOT NULL)
        JOIN (VALUES {facts}) facts(fault, "table", "column", variable) USING (fault)"""


def _findings(found: str) -> str:
    return f"""
        WITH found AS ({found})
        SELECT s.item_id, min(record_id) FILTER (s.item_id IS NULL) AS record_id, subject_id, found.value,
               "column" AS topic,
               concat(coalesce("column", 'The value'), ' ', problem, '. It is a source of ',
                      array_to_string(list_sort(list(DISTINCT variable)), ', '), '.') AS message
        FROM found LEFT JOIN (
            SELECT "table", "column", row_id, min(item_id) AS item_id
            FROM work.sources SEMI JOIN found USING ("table", "column", row_id) GROUP BY ALL
        ) s USING ("table", "column", row_id)
        GROUP BY s.item_id, "table", "column", coalesce(row_id, record_id), subject_id, found.value, problem"""
