"""The tables that a study's SQL sees, and the one way by which that SQL reaches the engine."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import duckdb

from odmtools.core.engine import Engine
from odmtools.core.errors import Place, Problems, suggest
from odmtools.core.sql import Scalar, identifier
from odmtools.core.workers import side_by_side
from odmtools.odm.store import ROW_COLUMNS
from odmtools.study.model import Criterion
from odmtools.tables.compiler import Compiled, Compiler, Use
from odmtools.tables.facets import ACCESSORS, VALUE, facet_name, sql_type
from odmtools.tables.layout import Column, Layout
from odmtools.tables.lookups import LOOKUPS, create_lookup
from odmtools.tables.pivot import Contents, create_work_tables, pivot, put_derived
from odmtools.tables.sandbox import Parsed, SqlError, parse_expression, parse_select
from odmtools.tables.units import Units


@dataclass(slots=True)
class Coverage:
    """How many of an export's values, blanks aside, reached a table."""

    total: int = 0
    # Those that a binding leaves out on purpose.
    not_submitted: int = 0
    # The others that reached no table, by ItemOID.
    unbound: dict[str, int] = field(default_factory=dict)
    # The files that hold values, none of which reached a table.
    unmatched_files: list[int] = field(default_factory=list)

    @property
    def bound(self) -> int:
        return self.total - self.not_submitted - sum(self.unbound.values())


class Catalog:
    """Compiling comes first, and says which tables and facets to build. Until they are filled, they are empty."""

    def __init__(
        self,
        engine: Engine,
        layouts: dict[str, Layout],
        settings: Mapping[str, Scalar],
        criteria: list[Criterion],
        units: Units,
    ) -> None:
        self.engine = engine
        self.layouts = layouts
        self.settings = settings
        self.criteria = criteria
        self.units = units
        # The columns that a binding fills. None without a binding.
        self.bound: set[Column] | None = None
        # ItemOIDs that a binding uses for something other than a cell, or declares not submitted.
        self.accounted: set[str] = set()
        self.not_submitted: set[str] = set()
        self.coverage = Coverage()
        self.contents = Contents()
        # What each derived column is computed from.
        self.derived_from: dict[Column, frozenset[Use]] = {}
        taken = {name.lower() for name in layouts}
        self._tables: dict[str, Layout | None] = {n: None for n in LOOKUPS if n.lower() not in taken} | {**layouts}
        self._facets: dict[str, dict[Column, set[str]]] = {}
        self._stale: set[str] = set()
        self._parsed: dict[tuple[object, str], Parsed] = {}
        create_work_tables(engine, layouts)
        units.install(engine)

    def compile(self, sql: str, tables: Mapping[str, str], place: Place | None, problems: Problems) -> Compiled | None:
        """One expression, in brackets. `tables` gives the table behind each alias that is in scope."""
        compiled = self._compile(parse_expression, sql, tables, place, problems)
        return compiled and Compiled(f"({compiled.sql})", compiled.uses, compiled.tables)

    def compile_select(self, sql: str, place: Place | None, problems: Problems) -> Compiled | None:
        return self._compile(parse_select, sql, {}, place, problems)

    def describe(self, query: str, place: Place | None, problems: Problems) -> dict[str, str] | None:
        """The types of a query's columns, found without running it."""
        self.refresh()
        try:
            return self.engine.column_types(query)
        except duckdb.Error as error:
            message, hint = self.explain(error, query)
            problems.add(message, place, hint)
            return None

    def explain(self, error: duckdb.Error, query: str = "") -> tuple[str, str]:
        """DuckDB's complaint about a study's SQL, as a message and a hint."""
        text = str(error)
        if match := re.search(r'(?:Referenced column|column named) "(.+?)"', text):
            return f"There is no column {match[1]}.", self._suggest_column(match[1], text, query)
        if match := re.search(r'Function with name (\w+) does not exist!(?:\s+Did you mean "(\w+)")?', text):
            return f"There is no function {match[1]}.", suggest(match[1], [*ACCESSORS, match[2] or "coalesce"])
        reason = re.sub(r"^[\w ]+ Error: ", "", text).splitlines()[0].rstrip(".!")
        return f"The SQL cannot be run: {reason}.", ""

    def find_table(self, name: str, place: Place | None, problems: Problems) -> Layout | None:
        layout = self.layouts.get(name) or next((t for n, t in self.layouts.items() if n.lower() == name.lower()), None)
        if not layout:
            problems.add(f"There is no table {name}.", place, suggest(name, self.layouts))
        return layout

    def find_column(self, layout: Layout, name: str, place: Place | None, problems: Problems) -> Column | None:
        column = layout.find(name)
        if not column:
            problems.add(f"The table {layout.name} has no item {name}.", place, suggest(name, layout.columns))
        return column

    def is_bound(self, table: str, column: str) -> bool:
        """Whether anything can fill a column."""
        found = self.layouts[table].columns[column]
        return self.can_derive(found) or (not found.extra if self.bound is None else found in self.bound)

    def can_derive(self, column: Column) -> bool:
        uses = self.derived_from.get(column)
        return uses is not None and all(self.is_bound(use.column.table, use.column.name) for use in uses)

    def want(self, table: str, uses: Iterable[tuple[Column, str]] = ()) -> None:
        """Asks for a table, and for facets of its columns."""
        if table not in self._facets:
            self._facets[table] = {}
            self._stale.add(table)
        for column, facet in uses:
            if facet != VALUE and facet not in (facets := self._facets[table].setdefault(column, set())):
                facets.add(facet)
                self._stale.add(table)

    def facet(self, alias: str, column: Column, facet: str = VALUE) -> str:
        """SQL for a facet of a column, with nothing to parse."""
        self.want(column.table, [(column, facet)])
        return f"{identifier(alias)}.{identifier(facet_name(facet, column.name))}"

    def type_of(self, column: Column) -> str:
        return sql_type(column, self.contents.digits_of(column))

    def put_derived(self, column: Column) -> None:
        """Gives a column the values that `work.derived` holds for it."""
        self.contents.computed.add(column)
        self.engine.execute(put_derived(column, self._facets[column.table].get(column, set()), self.contents))

    def refresh(self, everything: bool = False) -> None:
        """Builds the tables that were asked for, from the cells that there are."""
        names = sorted(self._facets if everything else self._stale)
        layouts = [layout for name in names if (layout := self._tables[name])]
        if len(layouts) > 1:
            layouts.sort(key=lambda layout: -self.contents.sizes.get(layout.name, 0) * len(layout.columns))
            side_by_side(self.engine, self._build, layouts)
        elif layouts:
            self._build(layouts[0])
        for name in names:
            if not self._tables[name]:
                create_lookup(self.engine, name, self.layouts, self.criteria, self.contents.filled)
        self._stale.clear()

    def _suggest_column(self, name: str, complaint: str, query: str) -> str:
        """DuckDB offers only a few columns, so those of the tables that the query names come first."""
        words = set(re.findall(r"\w+", query.lower()))
        layouts = [layout for layout in self.layouts.values() if layout.name.lower() in words]
        offered = re.findall(r'"(?:\w+\.)?(\w+)"', complaint.partition("Candidate bindings")[2].partition("\n")[0])
        items = [column for layout in layouts for column in layout.columns]
        return suggest(name, [*items, *offered, *(ROW_COLUMNS if layouts else ())])

    def _build(self, layout: Layout) -> None:
        pivot(self.engine, layout, self._facets[layout.name], self.contents)
        for column in self.contents.computed.intersection(layout.columns.values()):
            self.put_derived(column)

    def _compile(
        self,
        parse: Callable[[Engine, str], Parsed],
        sql: str,
        tables: Mapping[str, str],
        place: Place | None,
        problems: Problems,
    ) -> Compiled | None:
        compiler = Compiler(self._tables, self.settings)
        try:
            if (parse, sql) not in self._parsed:
                self._parsed[parse, sql] = parse(self.engine, sql)
            compiled = compiler.compile(self._parsed[parse, sql], tables)
        except SqlError as error:
            compiler.errors.append(error)
        except RecursionError:
            compiler.errors.append(SqlError("The SQL is nested too deeply.", "Split it into steps."))
        for mistake in compiler.errors:
            problems.add(mistake.message, place, mistake.hint)
        if compiler.errors:
            return None
        for table in compiled.tables:
            self.want(table)
        for use in compiled.uses:
            self.want(use.column.table, [(use.column, use.facet)])
        return compiled
