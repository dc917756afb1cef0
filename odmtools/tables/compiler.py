"""Turns a study's parsed SQL into SQL for the engine, and finds the columns that it reads."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import duckdb

from odmtools.core.errors import suggest
from odmtools.core.sql import Scalar, identifier, literal
from odmtools.tables.facets import ACCESSORS, VALUE, WHEN_ABSENT, facet_name
from odmtools.tables.layout import Column, Layout
from odmtools.tables.sandbox import Node, Parsed, SqlError, children

# What sound SQL raises when it meets a value that it cannot take, as a cast or strptime may.
FAILS_ON_A_VALUE = (duckdb.DataError, duckdb.InvalidInputException)

# The tables of one FROM clause, by their folded alias. None stands for a subquery or a helper table.
Scope = dict[str, Layout | None]


class Use(NamedTuple):
    column: Column
    # An accessor, or VALUE.
    facet: str
    # The column is read from the row at hand, not through a subquery's own FROM.
    own_row: bool


@dataclass(frozen=True, slots=True)
class Compiled:
    """Checked SQL, ready to be spliced into a query."""

    sql: str
    uses: frozenset[Use]
    # The names of the tables that it reads, helper tables among them.
    tables: frozenset[str]

    @property
    def inputs(self) -> set[tuple[str, str]]:
        return {(use.column.table, use.column.name) for use in self.uses}


class Compiler:
    """Compiles one piece of SQL."""

    def __init__(self, tables: Mapping[str, Layout | None], settings: Mapping[str, Scalar]) -> None:
        self._known = tables
        self._by_folded = {name.lower(): name for name in tables}
        self._settings = settings
        self._uses: set[Use] = set()
        self._tables: set[str] = set()
        self._edits: dict[int, tuple[int, str]] = {}
        self.errors: list[SqlError] = []

    def compile(self, parsed: Parsed, aliases: Mapping[str, str]) -> Compiled:
        """`aliases` names the tables that the surrounding query provides."""
        self._tables.update(aliases.values())
        self._visit(parsed.tree, [{alias.lower(): self._known[name] for alias, name in aliases.items()}], frozenset())
        pieces, position = [], parsed.start
        for start, (end, replacement) in sorted(self._edits.items()):
            pieces += [parsed.text[position:start].decode(), replacement]
            position = end
        sql = "".join(pieces) + parsed.text[position:].decode()
        # The line break ends a trailing comment.
        return Compiled(sql + "\n" if "--" in sql else sql, frozenset(self._uses), frozenset(self._tables))

    def _visit(self, node: Node, scopes: list[Scope], ctes: frozenset[str]) -> None:
        kind = node.get("class")
        if kind == "COLUMN_REF":
            self._use(node["column_names"], VALUE, scopes)
        elif kind == "PARAMETER":
            self._setting(node)
        elif kind == "FUNCTION" and node["function_name"].lower() in ACCESSORS and not node["schema"]:
            self._accessor(node, scopes)
        else:
            if named := node.get("cte_map", {}).get("map"):
                ctes |= {entry["key"].lower() for entry in named}
                for entry in named:
                    self._visit(entry["value"], scopes, ctes)
            if "from_table" in node:
                scopes = [*scopes, dict(self._sources(node["from_table"], ctes))]
            for child in children(node):
                if child is not node.get("cte_map"):
                    self._visit(child, scopes, ctes)

    def _sources(self, source: Node, ctes: frozenset[str]) -> Iterator[tuple[str, Layout | None]]:
        if source["type"] in ("JOIN", "PIVOT"):
            for side in ("left", "right", "source"):
                if side in source:
                    yield from self._sources(source[side], ctes)
        elif source["type"] == "BASE_TABLE":
            written = ".".join(source["qualified_name"]["path"])
            name = self._by_folded.get(written.lower()) if written == source["table_name"] else None
            if name:
                self._tables.add(name)
            elif written != source["table_name"] or written.lower() not in ctes:
                self.errors.append(SqlError(f"There is no table {written}.", suggest(written, self._known)))
            yield (source["alias"] or written).lower(), self._known[name] if name else None
        elif source["type"] != "EMPTY":
            yield source["alias"].lower(), None

    def _use(self, names: list[str], facet: str, scopes: list[Scope]) -> bool:
        *qualifier, name = names
        for scope in reversed(scopes):
            layouts = [layout for alias, layout in scope.items() if not qualifier or alias == qualifier[-1].lower()]
            columns = [column for layout in layouts if layout and (column := layout.find(name))]
            if not columns and None in layouts:
                # It may come through a subquery, from any table that was named so far.
                columns = [c for table in self._tables if (t := self._known[table]) and (c := t.find(name))]
            if columns:
                self._uses.update(Use(column, facet, scope is scopes[0]) for column in columns)
                return True
        return False

    def _accessor(self, node: Node, scopes: list[Scope]) -> None:
        facet = node["function_name"].lower()
        arguments = [argument["expression"] for argument in node["arguments"]]
        if len(arguments) != 1 or arguments[0]["class"] != "COLUMN_REF":
            self.errors.append(SqlError(f"{facet}() takes the name of one item.", f"Write it like {facet}(NAME)."))
            return
        *qualifier, name = names = arguments[0]["column_names"]
        if not self._use(names, facet, scopes):
            known = (column for scope in scopes for layout in scope.values() if layout for column in layout.columns)
            self.errors.append(SqlError(f"There is no item {'.'.join(names)} here.", suggest(name, known)))
        sql = ".".join(map(identifier, [*qualifier, facet_name(facet, name)]))
        if facet in WHEN_ABSENT and any(len(scope) > 1 for scope in scopes):  # An outer join may find no row.
            sql = f"coalesce({sql}, {literal(WHEN_ABSENT[facet])})"
        self._replace(node, sql)

    def _setting(self, node: Node) -> None:
        name = node["identifier"]
        if name in self._settings:
            self._replace(node, literal(self._settings[name]))
        else:
            self.errors.append(SqlError(f"There is no setting {name}.", suggest(name, self._settings)))

    def _replace(self, node: Node, sql: str) -> None:
        start = node["query_location"]
        self._edits[start] = (start + node["query_location_length"], f" {sql} ")
