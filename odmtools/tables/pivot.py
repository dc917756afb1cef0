"""The long tables of rows and cells, and the query that turns them into one wide, typed table."""

from dataclasses import dataclass, field

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier, literal
from odmtools.odm.store import KEY_COLUMNS, ROW_COLUMNS
from odmtools.tables.facets import VALUE, Cell, facet_name
from odmtools.tables.layout import Column, Layout

# What Python made of a text that cannot simply be cast. `unknown` says that its typed value is NULL.
READINGS = {
    "recipe": "INTEGER",
    "text": "VARCHAR",
    "collected": "VARCHAR",
    "value": "VARCHAR",
    "amount": "VARCHAR",
    "unreadable": "BOOLEAN",
    "unknown": "BOOLEAN",
    "earliest": "DATE",
    "latest": "DATE",
    "code": "VARCHAR",
    "message": "VARCHAR",
    "resolution": "VARCHAR",
}

# A slice of a table gets this much of the memory limit for each of its cells.
_BYTES_FOR_A_CELL = 150

_WORK_TABLES = f"""
CREATE TABLE work.rows (
    table_number INTEGER, {", ".join(f"{identifier(key)} VARCHAR" for key in KEY_COLUMNS)}, study_event VARCHAR,
    row_id INTEGER, record_id INTEGER, form_id INTEGER, visit_id INTEGER, subject_id INTEGER,
    variant INTEGER,          -- which entry of a binding made it
    topic VARCHAR             -- tells apart the rows that a binding makes of one record
);
CREATE TABLE work.cells (
    column_number INTEGER, row_id INTEGER,
    item_id BIGINT,           -- NULL for a constant or a vendor attribute
    recipe INTEGER,           -- how the text is read
    text VARCHAR,             -- NULL when blank
    unit VARCHAR
);
CREATE TABLE work.derived (column_number INTEGER, row_id INTEGER, text VARCHAR);
CREATE TABLE work.readings ({", ".join(f'"{name}" {type_}' for name, type_ in READINGS.items())});
"""


@dataclass(slots=True)
class Contents:
    """What was learnt of the columns while their values were read."""

    filled: bool = False
    # Those with a row in `work.readings`, and those of them with a value that is unknown.
    irregular: set[Column] = field(default_factory=set)
    doubtful: set[Column] = field(default_factory=set)
    # The most digits before and after the point.
    digits: dict[Column, tuple[int, int]] = field(default_factory=dict)
    # The derived columns whose values are in `work.derived`.
    computed: set[Column] = field(default_factory=set)
    # The number of rows, by table.
    sizes: dict[str, int] = field(default_factory=dict)

    def digits_of(self, column: Column) -> tuple[int, int]:
        whole, decimals = self.digits.get(column, (1, 0))
        if column.derived and column.item.data_type != "integer":
            declared = column.item.significant_digits
            return whole, max(decimals, 10 if declared is None else declared)
        return whole, decimals


def create_work_tables(engine: Engine, layouts: dict[str, Layout]) -> None:
    engine.execute(_WORK_TABLES)
    engine.create(
        "work.columns",
        {"column_number": "INTEGER", "table_number": "INTEGER", "table": "VARCHAR", "column": "VARCHAR"},
        (
            (c.number, layout.number, layout.name, c.name)
            for layout in layouts.values()
            for c in layout.columns.values()
        ),
    )


def pivot(engine: Engine, layout: Layout, facets: dict[Column, set[str]], contents: Contents) -> None:
    """Builds a table. A large one is built in slices, since DuckDB cannot spill the texts that it gathers."""
    cells = [Cell(c, c in contents.irregular, contents.digits_of(c)) for c in layout.columns.values()]
    wanted = [(cell, VALUE) for cell in cells]
    wanted += [(cell, facet) for cell in cells for facet in sorted(facets.get(cell.column, ()))]
    selected = [f"r.{identifier(name)}" for name in ROW_COLUMNS]
    selected += [f"{cell.sql(facet)} AS {identifier(facet_name(facet, cell.column.name))}" for cell, facet in wanted]
    name = identifier(layout.name)
    for number, rows in enumerate(_slices(engine, layout, contents)):
        engine.execute(f"""
            {f"INSERT INTO {name}" if number else f"CREATE OR REPLACE TABLE {name} AS"}
            SELECT {", ".join(selected)}
            FROM work.rows r {f"LEFT JOIN ({_gather(cells, rows)}) USING (row_id)" if cells else ""}
            WHERE r.table_number = {layout.number} AND {rows} ORDER BY r.row_id
        """)


def _slices(engine: Engine, layout: Layout, contents: Contents) -> list[str]:
    """Conditions on row_id that part a table's rows, in order."""
    if not contents.filled:
        return ["false"]
    size = max(1, engine.memory_limit // _BYTES_FOR_A_CELL // (len(layout.columns) + len(ROW_COLUMNS)))
    if contents.sizes[layout.name] <= size:
        return ["true"]
    ranges = engine.rows(f"""
        SELECT min(row_id), max(row_id) FROM (
            SELECT row_id, (row_number() OVER (ORDER BY row_id) - 1) // {size} AS slice
            FROM work.rows WHERE table_number = {layout.number})
        GROUP BY slice ORDER BY slice
    """)
    return [f"row_id BETWEEN {first} AND {last}" for first, last in ranges]


def put_derived(column: Column, facets: set[str], contents: Contents) -> str:
    """The statement that replaces what the file holds of a derived column with what was computed."""
    cell = Cell(column, False, contents.digits_of(column))
    assigned = [f"{identifier(facet_name(facet, column.name))} = {cell.sql(facet)}" for facet in (VALUE, *facets)]
    computed = {"text": "text", "unit": f"{literal(column.unit or None)}::VARCHAR", "item_id": "NULL::BIGINT"}
    gathered = ", ".join(f"{computed[source]} AS {name}" for source, name in cell.gathered.items())
    return f"""
        UPDATE {identifier(column.table)} t SET {", ".join(assigned)}
        FROM (SELECT row_id, {gathered} FROM work.derived WHERE column_number = {column.number}) d
        WHERE t.row_id = d.row_id
    """


def _gather(cells: list[Cell], rows: str) -> str:
    # With FILTER in place of CASE, the time would grow with the square of the number of columns.
    gathered = (
        f"{'min' if source == 'item_id' else 'any_value'}"
        f"(CASE WHEN column_number = {cell.column.number} THEN {source} END) AS {name}"
        for cell in cells
        for source, name in cell.gathered.items()
    )
    readings = """LEFT JOIN (
        SELECT recipe, text, struct_pack(collected, value, amount, unreadable, earliest, latest) AS reading
        FROM work.readings
    ) USING (recipe, text)"""
    return f"""
        SELECT row_id, {", ".join(gathered)}
        FROM work.cells {readings if any(cell.irregular for cell in cells) else ""}
        WHERE column_number BETWEEN {cells[0].column.number} AND {cells[-1].column.number} AND {rows} GROUP BY row_id
    """
