"""Where each value of each record came from: its ItemData with file and line, or its derivation."""

from odmtools.core.sql import identifier, literal
from odmtools.core.table import Table
from odmtools.sdtm.describe import provenance
from odmtools.sdtm.package import Dataset, Package
from odmtools.sdtm.records import DomainTable
from odmtools.sdtm.rows import Rows
from odmtools.sdtm.supplemental import Qualifier
from odmtools.sdtm.texts import number_text

LINEAGE_COLUMNS = (
    "dataset", "usubjid", "seq", "variable", "value", "origin", "method", "item", "collected", "file", "line",
)  # fmt: skip
# These come from the SubjectData element, not from an item.
_OF_SUBJECT = ("USUBJID", "SUBJID", "SITEID")


def lineage_table(package: Package) -> Table:
    """A row for each source of each value of each record. Nothing is computed until it is read."""
    queries = [dataset.lineage("true") for dataset in package.datasets.values() if dataset.lineage]
    nothing = f"SELECT {', '.join(f'NULL::VARCHAR AS {name}' for name in LINEAGE_COLUMNS)} LIMIT 0"
    return Table(package.engine, " UNION ALL ".join(f"({query})" for query in queries) or nothing)


def lineage_query(
    table: DomainTable, blocks: list[Rows], dataset: Dataset, qualifiers: dict[str, Qualifier], where: str
) -> str:
    """The lineage of the records that `where` is true of, with their qualifiers. `_seq` is a record's number."""
    columns = [(dataset.name, v.name, v.name) for v in dataset.variables]
    columns += [(f"SUPP{dataset.name}", name, qualifiers[name].source) for name in sorted(qualifiers)]
    numeric = {variable.name for variable in dataset.variables if variable.type == "Num"}
    texts = (number_text(f"{identifier(n)}::VARCHAR") if n in numeric else identifier(n) for _, n, _ in columns)
    made, cells = _facts(table, blocks, columns)
    rows = " UNION ALL ".join(
        f"""SELECT {number} AS block, _source,
                   [{", ".join(map(each.block.row_column, each.block.scope.tables))}]::BIGINT[] AS row_ids
            FROM {each.block.table}"""
        for number, each in enumerate(blocks)
    )
    of_subject = [n for n, (_, name, _) in enumerate(columns) if name in _OF_SUBJECT and not table.plan.gives(name)]
    subject = "USUBJID" if dataset.variable("USUBJID") else "NULL::VARCHAR"
    sequence = (
        f"{dataset.name}SEQ" if dataset.variable(f"{dataset.name}SEQ") else "NULL" if subject == "USUBJID" else "_row"
    )
    return f"""
        WITH records AS (
            FROM (SELECT *, {subject} AS _usubjid, {sequence}::BIGINT AS _seq FROM {dataset.relation}) WHERE {where}
        ), ids AS (
            SELECT _row, _branch, _source, subject_id FROM records
        ), sources AS (
            SELECT _row, position, item, value AS collected, files.name AS file, line, item_id
            FROM (
                SELECT _row, position, "table", "column", row_ids[slot] AS row_id
                FROM ids JOIN (VALUES {cells}) cells(_branch, position, block, slot, "table", "column") USING (_branch)
                JOIN ({rows}) USING (block, _source))
            JOIN work.sources USING ("table", "column", row_id) JOIN odm.files USING (file_id)
            WHERE trim(value) != ''
            UNION ALL
            SELECT _row, position, 'SubjectData', subject_key, files.name, s.line, NULL
            FROM ids JOIN odm.subjects s USING (subject_id) JOIN odm.files USING (file_id),
                 unnest({of_subject}::INTEGER[]) positions(position)
        )
        SELECT dataset, _usubjid AS usubjid, _seq AS seq, variable, value, origin, method, item, collected, file, line
        FROM (
            SELECT _row, _branch, _usubjid, _seq, unnest(range({len(columns)})) AS position,
                   unnest([{", ".join(texts)}]) AS value
            FROM records)
        JOIN (VALUES {made}) made(_branch, position, dataset, variable, origin, method) USING (_branch, position)
        LEFT JOIN sources USING (_row, position)
        WHERE value IS NOT NULL ORDER BY _row, position, item_id"""


def _facts(table: DomainTable, blocks: list[Rows], columns: list[tuple[str, str, str]]) -> tuple[str, str]:
    """VALUES lists of how each branch makes each column, and of the cells that it reads for it."""
    made, cells = [], ["(-1, 0, 0, 0, '', '')"]
    for number, rows in enumerate(blocks):
        aliases = list(rows.block.scope.tables)
        for branch in rows.block.branches:
            for position, (dataset, name, source) in enumerate(columns):
                if found := provenance(source, branch, table.supplied):
                    words = ", ".join(map(literal, (dataset, name, found.origin)))
                    made.append(f"({branch.number}, {position}, {words}, {literal(found.method or None)}::VARCHAR)")
                    cells += [
                        f"({branch.number}, {position}, {number}, {aliases.index(cell.alias) + 1},"
                        f" {literal(cell.table)}, {literal(cell.column)})"
                        for cell in found.cells
                    ]
    return ", ".join(made), ", ".join(cells)
