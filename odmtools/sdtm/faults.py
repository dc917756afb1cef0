"""Reports the values that could not be converted, or were cut."""

from odmtools.core.checks import Check
from odmtools.core.sql import identifier, literal
from odmtools.odm.findings import Ledger
from odmtools.sdtm import codes
from odmtools.sdtm.rows import Rows


def report_faults(blocks: list[Rows], ledger: Ledger) -> None:
    """Gives one finding for each value, however many records and variables it bears on."""
    engine = ledger.engine
    counts = (f"SELECT {number} FROM {rows.block.table} HAVING bool_or(_faulty)" for number, rows in enumerate(blocks))
    faulty = [blocks[number] for (number,) in sorted(engine.rows(" UNION ALL ".join(counts)))] if blocks else []
    ledger.ran(codes.VALUE, sum(rows.size for rows in blocks))
    ledger.ran(codes.CUT, sum(rows.size for rows in blocks if any(fault.check == codes.CUT for fault in rows.faults)))
    for check in (codes.VALUE, codes.CUT):
        if parts := [query for rows in faulty if (query := _found(rows, check))]:
            ledger.add(check, _findings(" UNION ALL ".join(parts)))


def _found(rows: Rows, check: Check) -> str:
    """A query for the faults of one check in a block, each with its cell and its variables."""
    scope = rows.block.scope
    entries = [
        f"""CASE WHEN {fault.when} THEN {{
            'table': {literal(fault.cell and fault.cell.table)}::VARCHAR,
            'column': {literal(fault.cell and fault.cell.column)}::VARCHAR,
            'row_id': {f"{identifier(fault.cell.alias)}.row_id" if fault.cell else "NULL::INTEGER"},
            'value': {fault.value}, 'problem': {fault.problem},
            'variables': [{", ".join(map(literal, sorted(variables)))}]}} END"""
        for fault, variables in rows.faults.items()
        if fault.check == check
    ]
    if not entries:
        return ""
    return f"""
        SELECT record_id, subject_id, fault.* FROM (
            SELECT {scope.id("record_id")} AS record_id, {scope.id("subject_id")} AS subject_id,
                   unnest([{", ".join(entries)}]) AS fault
            FROM {rows.block.rows})
        WHERE fault IS NOT NULL"""


def _findings(found: str) -> str:
    return f"""
        WITH found AS ({found})
        SELECT s.item_id, min(record_id) FILTER (s.item_id IS NULL) AS record_id, subject_id, found.value,
               "column" AS topic,
               concat(coalesce("column", 'The value'), ' ', max(problem), '. It is a source of ',
                      array_to_string(list_sort(list_distinct(flatten(list(variables)))), ', '), '.') AS message
        FROM found LEFT JOIN (
            SELECT "table", "column", row_id, min(item_id) AS item_id
            FROM work.sources SEMI JOIN found USING ("table", "column", row_id) GROUP BY ALL
        ) s USING ("table", "column", row_id)
        GROUP BY s.item_id, "table", "column", coalesce(row_id, record_id), subject_id, found.value"""
