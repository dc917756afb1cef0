"""The tables that one `records` entry sees: its own, and one row of each that it joins."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from odmtools.core.errors import Place, Problem, Problems, suggest
from odmtools.core.sql import identifier
from odmtools.study.mappings import Join, Records
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import Compiled
from odmtools.tables.facets import VALUE, facet_name
from odmtools.tables.layout import Column
from odmtools.tables.lookups import LOOKUPS

SUBJECTS = "SUBJECTS"
ROW_IDS = ("record_id", "form_id", "visit_id", "subject_id")
_SHARED_ID = {"form": "form_id", "event": "visit_id", "subject": "subject_id"}
_NAME = r'(?:([^\W\d]\w*)|"((?:[^"]|"")+)")'
_COLUMN = re.compile(rf"\s*(?:{_NAME}\.)?{_NAME}\s*")


class Cell(NamedTuple):
    """An item's column, in the row that an alias stands for."""

    alias: str
    table: str
    column: str

    @property
    def sql(self) -> str:
        return f"{identifier(self.alias)}.{identifier(self.column)}"


@dataclass(frozen=True, slots=True)
class Expression:
    """A mapping's SQL, made safe to run."""

    sql: str
    # As DuckDB names it. Empty for a column alone, whose item tells more.
    type: str
    cells: tuple[Cell, ...]

    @property
    def column(self) -> Cell | None:
        return None if self.type else self.cells[0]


class Scope:
    """Compiles SQL about a row, and remembers the columns that were read outside of any one row."""

    def __init__(self, catalog: Catalog, problems: Problems) -> None:
        self.catalog = catalog
        self.problems = problems
        # By alias. The first is the table whose rows give records.
        self.tables: dict[str, str] = {}
        self.source = "(SELECT 1)"
        self.looked_up: set[Column] = set()
        # The cells by which joined rows are matched.
        self.choosing: tuple[Cell, ...] = ()
        self._facets: set[tuple[Column, str]] = set()
        self._types: dict[str, str] = {}

    @classmethod
    def of_table(cls, name: str, place: Place | None, catalog: Catalog, problems: Problems) -> "Scope | None":
        scope = cls(catalog, problems)
        known = [*catalog.layouts, *LOOKUPS]
        table = _find(name, known)
        if table is None:
            problems.add(f"There is no table {name}.", place, suggest(name, known))
            return None
        scope.tables[table] = table
        scope.source = f"{scope._relation(table)} {identifier(table)}"
        return scope

    @classmethod
    def of_records(cls, records: Records, catalog: Catalog, problems: Problems) -> "Scope | None":
        if not records.table:
            if records.join:
                problems.add("A join needs a table to join to.", records.place("join"), "Add `from`.")
            return cls(catalog, problems)
        scope = cls.of_table(records.table, records.place("from"), catalog, problems)
        if scope is None:
            return None
        joined = [scope._join(alias, join, records.place("join", alias)) for alias, join in records.join.items()]
        return scope if all(joined) else None

    @property
    def table(self) -> str:
        return next(iter(self.tables.values()), "")

    def has(self, id_name: str) -> bool:
        return self.table in self.catalog.layouts or (self.table, id_name) == (SUBJECTS, "subject_id")

    def id(self, name: str) -> str:
        """SQL for one of the ids of the row that gives a record."""
        return f"{identifier(self.table)}.{name}" if self.has(name) else "NULL::INTEGER"

    def column(self, cell: Cell) -> Column:
        return self.catalog.layouts[cell.table].columns[cell.column]

    def facet(self, name: str, cell: Cell) -> str:
        """SQL for an accessor, such as blank or iso, of a cell."""
        self._facets.add((self.column(cell), name))
        return f"{identifier(cell.alias)}.{identifier(facet_name(name, cell.column))}"

    def finish(self) -> None:
        """Asks for the facets that were used. Asking for each at once would rebuild its table each time."""
        for column, facet in self._facets:
            self.catalog.want(column.table, [(column, facet)])

    def prepare(self, texts: list[str]) -> None:
        """Finds the types of many expressions with one statement. If one is wrong, `compile` says which."""
        compiled = (self.catalog.compile(text, self.tables, None, Problems()) for text in texts if not is_name(text))
        self._describe(list(dict.fromkeys(each.sql for each in compiled if each)), None, Problems())

    def compile(self, text: str, place: Place | None) -> Expression | None:
        if cell := self._plain_column(text):
            return Expression(self.facet(VALUE, cell), "", (cell,))
        compiled = self.catalog.compile(text, self.tables, place, self.problems)
        if compiled and compiled.sql not in self._types:
            problems = Problems()
            self._describe([compiled.sql], place, problems)
            self.problems.found += [self._explained(problem, text) for problem in problems.found]
        if not compiled or compiled.sql not in self._types:
            return None
        return Expression(compiled.sql, self._types[compiled.sql], self._cells(text, compiled))

    def condition(self, text: str, place: Place | None) -> Expression | None:
        expression = self.compile(text, place)
        if expression is None:
            return None
        cell = expression.column
        if expression.type != "BOOLEAN" and not (cell and self.column(cell).item.data_type == "boolean"):
            self.problems.add("This must be true or false of a row.", place, "Compare it, as in X = 'Y'.")
            return None
        return expression

    def _describe(self, expressions: list[str], place: Place | None, problems: Problems) -> None:
        # Beside a column of the row, an aggregate is a mistake that DuckDB explains.
        beside = f"{identifier(self.table)}.row_id" if self.tables else "1"
        selected = "".join(f"{sql} AS _{number}, " for number, sql in enumerate(expressions))
        query = f"SELECT {selected} {beside} FROM {self.source}"
        if expressions and (types := self.catalog.describe(query, place, problems)):
            if len(types) == len(expressions) + 1:
                self._types.update(zip(expressions, types.values(), strict=False))
            else:
                problems.add("This SQL gives several values.", place, "Write one expression.")

    def _explained(self, problem: Problem, text: str) -> Problem:
        """Says in a mapping's own terms what DuckDB found wrong."""
        if re.search(r'row_id"? must appear in the GROUP BY', problem.message):
            hint = "Put it in a subquery, or give it OVER (...)."
            return Problem("An aggregate cannot stand here, since this SQL is about one row.", problem.place, hint)
        layouts = [self.catalog.layouts[table] for table in self.tables.values() if table in self.catalog.layouts]
        if problem.message == f"There is no column {text}.":
            hint = suggest(text, [name for layout in layouts for name in layout.columns]) if layouts else problem.hint
            return replace(problem, hint=f"{hint} For a constant, write {{value: {text}}}.".lstrip())
        return problem

    def _plain_column(self, text: str) -> Cell | None:
        """The column that a text names. A name that SQL would want in quotes may go without them."""
        if match := _COLUMN.fullmatch(text):
            qualifier, name = ((match[n] or match[n + 1] or "").replace('""', '"') for n in (1, 3))
            return self._column_named(qualifier, name)
        qualifier, _, name = text.strip().partition(".")
        return None if text.isdigit() else self._column_named("", text.strip()) or self._column_named(qualifier, name)

    def _column_named(self, qualifier: str, name: str) -> Cell | None:
        found = [
            Cell(alias, table, column)
            for alias, table in self.tables.items()
            if table in self.catalog.layouts and qualifier.casefold() in ("", alias.casefold())
            if (column := _find(name, self.catalog.layouts[table].columns))
        ]
        return found[0] if len(found) == 1 else None

    def _cells(self, text: str, compiled: Compiled) -> tuple[Cell, ...]:
        """The columns that are read in the row at hand. Those of a subquery count as looked up."""
        self.looked_up |= {use.column for use in compiled.uses if not use.own_row}
        cells: list[Cell] = []
        for column in sorted({use.column for use in compiled.uses if use.own_row}, key=lambda c: c.number):
            aliases = [alias for alias, table in self.tables.items() if table == column.table]
            named = [alias for alias in aliases if re.search(rf'\b{re.escape(alias)}"?\.', text, re.IGNORECASE)]
            cells += [Cell(alias, column.table, column.name) for alias in named or aliases]
        return tuple(cells)

    def _relation(self, table: str) -> str:
        self.catalog.want(table)
        if table in self.catalog.layouts:
            return f"main.{identifier(table)}"
        return (
            f"(SELECT *, {'subject_id' if table == SUBJECTS else 'row_number() OVER ()'} AS row_id FROM main.{table})"
        )

    def _join(self, alias: str, join: Join, place: Place | None) -> bool:
        other = Scope.of_table(join.table or alias, place, self.catalog, self.problems)
        if other is None:
            return False
        if _find(alias, self.tables):
            self.problems.add(f"{alias} is used twice.", place, "Name the join otherwise, and give it a `table`.")
            return False
        before = len(self.problems.found)
        keys = self._join_keys(alias, other, join, place)
        where = other.condition(join.where, join.place("where")) if join.where else None
        order = other._order(join)
        self.looked_up |= other.looked_up
        if len(self.problems.found) > before:
            return False
        self.tables[alias] = other.table
        equal = " AND ".join(f"{identifier(alias)}.{identifier(key)} = {sql}" for key, sql in keys.items())
        self.source += f"""
            LEFT JOIN (
                SELECT * FROM {other.source} WHERE {where.sql if where else "true"}
                QUALIFY row_number() OVER (PARTITION BY {", ".join(map(identifier, keys))} ORDER BY {order}) = 1
            ) {identifier(alias)} ON {equal}"""
        return not join.match or bool(self.catalog.describe(f"SELECT 1 FROM {self.source}", place, self.problems))

    def _join_keys(self, alias: str, other: "Scope", join: Join, place: Place | None) -> dict[str, str]:
        """Columns of the other table, and what each must equal."""
        keys = {}
        for name, text in join.match.items():
            own = other.compile(identifier(name), join.place("match", name))
            if own and (wanted := self.compile(text, join.place("match", name))):
                keys[name] = wanted.sql
                self.choosing += (*(cell._replace(alias=alias) for cell in own.cells), *wanted.cells)
        if join.same or not join.match:
            same = join.same or ("subject" if SUBJECTS in (self.table, other.table) else "form")
            shared = _SHARED_ID[same]
            if not (self.has(shared) and other.has(shared)):
                message = f"Rows of {self.table} and {other.table} share no {same}."
                self.problems.add(message, place, "Change `same`, or join them with `match`.")
            keys[shared] = self.id(shared)
        return keys

    def _order(self, join: Join) -> str:
        text = join.first or join.last
        key = self.compile(text, join.place("first" if join.first else "last")) if text else None
        if key is None:
            return "row_id"
        # A row that cannot be placed may be the one that is meant. Taking it gives a finding and no wrong value.
        doubtful = [f"({key.sql} IS NULL AND {self.facet('collected', cell)} IS NOT NULL) DESC" for cell in key.cells]
        self.finish()
        return ", ".join([*doubtful, f"{key.sql} {'ASC' if join.first else 'DESC'} NULLS LAST", "row_id"])


def is_name(text: str) -> bool:
    return bool(_COLUMN.fullmatch(text))


def _find(name: str, names: Iterable[str]) -> str | None:
    """Names are alike in any letter case, as in SQL."""
    return next((known for known in names if known.casefold() == name.casefold()), None)
