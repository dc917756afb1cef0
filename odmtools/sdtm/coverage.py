"""Finds what was collected and reached no dataset: items that no mapping names, and values that no record took."""

from collections import Counter, defaultdict

from odmtools.core.sql import identifier, literal, one_of
from odmtools.core.text import counted
from odmtools.odm.findings import Ledger, Remark
from odmtools.sdtm import codes
from odmtools.sdtm.blocks import Block, Branch
from odmtools.sdtm.package import UnmappedItem
from odmtools.sdtm.plan import Plan
from odmtools.sdtm.rows import Rows
from odmtools.sdtm.scope import Cell
from odmtools.tables.catalog import Catalog
from odmtools.tables.facets import facet_name
from odmtools.tables.layout import Column


def report_unmapped(plan: Plan, catalog: Catalog, ledger: Ledger) -> list[UnmappedItem]:
    """The items with values that are neither mapped nor declared not submitted."""
    known = _in_records(plan) | _settled(plan) | {column for excuse in plan.excuses for column in excuse.columns}
    is_known = one_of("column_number", sorted(column.number for column in known))
    in_tables = catalog.engine.rows(f"""
        SELECT item, count(DISTINCT item_id) FROM (
            SELECT item_id FROM work.cells WHERE text IS NOT NULL AND NOT {is_known}
        ) ANTI JOIN (SELECT item_id FROM work.cells WHERE {is_known}) USING (item_id)
        JOIN odm.items USING (item_id) GROUP BY item
    """)
    counts = Counter({item or "": values for item, values in in_tables if item not in catalog.accounted})
    counts.update({item or "": values for item, values in catalog.coverage.unbound.items()})
    unmapped = [UnmappedItem(item, values) for item, values in sorted(counts.items())]
    ledger.ran(codes.UNMAPPED, catalog.coverage.total)
    message = "{} is neither mapped nor declared not submitted. It has {}."
    remarks = (Remark(message.format(u.item, counted(u.values, "value")), item=u.item) for u in unmapped)
    ledger.add_remarks(codes.UNMAPPED, remarks)
    return unmapped


def report_needs(blocks: dict[str, list[Rows]], ledger: Ledger) -> None:
    """Gives a finding for each variable that is left empty for want of a column. `blocks` is by domain."""
    lacks: dict[str, set[str]] = defaultdict(set)
    for domain, of_domain in blocks.items():
        for branch in (branch for rows in of_domain if rows.size for branch in rows.block.branches):
            for name, term in branch.terms.items():
                lacks[f"{domain}.{name}"].update(term.lacks)
            for name, term in branch.qualifiers.items():
                lacks[f"SUPP{domain}.{name}"].update(term.lacks)
    ledger.ran(codes.NEEDS, len(lacks))
    message = "{} is left empty: its mapping needs {}, which nothing fills."
    remarks = (
        Remark(message.format(n, ", ".join(sorted(columns))), topic=n) for n, columns in lacks.items() if columns
    )
    ledger.add_remarks(codes.NEEDS, remarks)


def report_dropped(plan: Plan, blocks: list[Rows], catalog: Catalog, ledger: Ledger) -> None:
    """Gives a finding for each row with a value that no record took and no declaration covers."""
    conditional = {column for excuse in plan.excuses for column in excuse.columns}
    by_table: dict[str, list[Column]] = defaultdict(list)
    for column in sorted((_in_records(plan) | conditional) - _settled(plan), key=lambda column: column.number):
        if not column.derived and catalog.contents.sizes.get(column.table):
            by_table[column.table].append(column)
    ledger.ran(codes.DROPPED, sum(catalog.contents.sizes[table] for table in by_table))
    if not by_table:
        return
    lost = " UNION ALL ".join(_lost(table, columns, plan, blocks) for table, columns in by_table.items())
    catalog.engine.execute(f"CREATE OR REPLACE TABLE work.dropped AS {lost}")
    if catalog.engine.value("SELECT count(*) FROM work.dropped"):
        ledger.add(codes.DROPPED, _FINDINGS)


# A binding's constants have no ItemData, and are no loss.
_FINDINGS = """
SELECT min(item_id) AS item_id, list(DISTINCT item_id ORDER BY item_id) AS marked, "table" AS topic,
       string_agg(value, ' | ' ORDER BY item_id, "column") AS evidence,
       'No SDTM record holds ' || array_to_string(list_sort(list(DISTINCT "column")), ', ')
           || ' of this ' || "table" || ' row.' AS message
FROM work.dropped JOIN work.sources USING ("table", "column", row_id)
WHERE item_id IS NOT NULL GROUP BY "table", row_id
"""


def _cells(block: Block, branch: Branch) -> set[Cell]:
    return {*block.choosing, *(cell for term in branch.all_terms.values() for cell in term.cells)}


def _in_records(plan: Plan) -> set[Column]:
    blocks = (block for domain in plan.domains for block in domain.blocks)
    return {block.scope.column(cell) for block in blocks for b in block.branches for cell in _cells(block, b)}


def _settled(plan: Plan) -> set[Column]:
    """The columns that are accounted for in every row."""
    looked_up = (column for domain in plan.domains for block in domain.blocks for column in block.scope.looked_up)
    return {*looked_up, *(column for excuse in plan.excuses if not excuse.where for column in excuse.columns)}


def _lost(table: str, columns: list[Column], plan: Plan, blocks: list[Rows]) -> str:
    """A query for the cells of a table that hold a value which went nowhere."""
    nothing = ", ".join(f"false AS _{column.number}" for column in columns)
    takers = [f"SELECT NULL::INTEGER AS _taken, {nothing}"]
    for rows in blocks:
        for alias in (alias for alias, name in rows.block.scope.tables.items() if name == table):
            takers.append(_taken(rows, alias, columns))
    tests = []
    for column in columns:
        excuses = "".join(f" OR {excuse.where}" for excuse in plan.excuses if column in excuse.columns)
        held = f"{identifier(facet_name('collected', column.name))} IS NOT NULL"
        tests.append((f"{held} AND (_{column.number}{excuses}) IS NOT TRUE", column.name))
    names = ", ".join(f"CASE WHEN {test} THEN {literal(name)} END" for test, name in tests)
    return f"""
        SELECT {literal(table)} AS "table", row_id, unnest([{names}]) AS "column"
        FROM main.{identifier(table)} LEFT JOIN (
            SELECT _taken, bool_or(COLUMNS(* EXCLUDE _taken)) FROM ({" UNION ALL ".join(takers)}) GROUP BY _taken
        ) ON _taken = row_id
        WHERE {" OR ".join(f"({test})" for test, _ in tests)}"""


def _taken(rows: Rows, alias: str, columns: list[Column]) -> str:
    """A query for whether a record took each column of the rows behind an alias."""
    cells = {rows.keeps(branch): set[Cell]() for branch in rows.block.branches}
    for branch in rows.block.branches:
        cells[rows.keeps(branch)] |= _cells(rows.block, branch)
    taken = (
        " OR ".join(keep for keep, used in cells.items() if Cell(alias, column.table, column.name) in used) or "false"
        for column in columns
    )
    return f"SELECT {rows.block.row_column(alias)}, {', '.join(taken)} FROM {rows.block.table}"
