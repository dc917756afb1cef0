"""Compiles an edit check into the query that finds its failing rows."""

import re
from dataclasses import dataclass

from odmtools.checks.wording import sql_shortened
from odmtools.core.errors import Problems, suggest
from odmtools.core.sql import identifier, literal
from odmtools.odm.store import ROW_COLUMNS
from odmtools.study.rules import Rule
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import Use
from odmtools.tables.layout import Column, Layout

_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^{}]+)\}")


@dataclass(frozen=True, slots=True)
class PlannedRule:
    rule: Rule
    layout: Layout
    # Gives row_id, column_number, message and lets for each failing row.
    query: str
    # For each of `runs_when`, the query that says whether it holds.
    preconditions: list[str]
    # What decides whether a row fails, and which of that the check can do without.
    uses: frozenset[Use]
    optional: frozenset[Column]
    tables: frozenset[str]


def plan_rules(rules: list[Rule], catalog: Catalog, problems: Problems) -> list[PlannedRule]:
    """Compiles the rules, and tries them on the tables while those are empty."""
    planned = [plan for rule in rules if (plan := _Planner(rule, catalog, problems).plan())]
    for plan in planned:
        rule = plan.rule
        if catalog.describe(plan.query, None, Problems()) is None:
            _Planner(rule, catalog, problems).find_mistake()
        for precondition, query in zip(rule.runs_when, plan.preconditions, strict=True):
            catalog.describe(query, precondition.place("condition"), problems)
    return planned


class _Planner:
    def __init__(self, rule: Rule, catalog: Catalog, problems: Problems) -> None:
        self._rule = rule
        self._catalog = catalog
        self._problems = problems
        self._layout = catalog.find_table(rule.table, rule.place("table"), problems)
        self._uses: set[Use] = set()
        self._tables: set[str] = set()

    def plan(self) -> PlannedRule | None:
        rule, layout = self._rule, self._layout
        if not layout:
            return None
        before = len(self._problems.found)
        rows = self._with_lets(layout)[-1]
        fails = self._expression(layout, rule.fails_when, "fails_when")
        uses = frozenset(self._uses)
        lets = ", ".join(f"CAST({identifier(name)} AS VARCHAR)" for name in rule.let)
        query = f"""
            SELECT row_id, column_number, message, lets FROM (
                SELECT row_id, {fails} AS "#fails", {self._item(layout)} AS column_number,
                       {self._message(layout)} AS message, [{lets}]::VARCHAR[] AS lets
                FROM {rows}
            ) WHERE "#fails"
        """
        conditions = [
            self._catalog.compile(p.condition, {}, p.place("condition"), self._problems) for p in rule.runs_when
        ]
        optional = self._optional(layout)
        if len(self._problems.found) > before:
            self._try_parts()
            return None
        preconditions = [f"SELECT CAST({condition.sql} AS BOOLEAN)" for condition in conditions if condition]
        tables = frozenset(self._tables).union(*(condition.tables for condition in conditions if condition))
        return PlannedRule(rule, layout, query, preconditions, uses, optional, tables)

    def find_mistake(self) -> None:
        """Names the line at fault, for a rule that failed as a whole."""
        if self._try_parts():
            self._problems.add("The rule's SQL cannot be run.", self._rule.place(), "Simplify it, a part at a time.")

    def _try_parts(self) -> bool:
        rule, layout = self._rule, self._layout
        assert layout
        *_, rows = steps = self._with_lets(layout)
        parts: list[tuple[str, tuple[str, ...]]]
        parts = [(f"FROM {step}", ("let", name)) for name, step in zip(rule.let, steps[1:], strict=True)]
        fails = self._expression(layout, rule.fails_when, "fails_when")
        parts += [(f"SELECT 1 FROM (SELECT row_id, {fails} AS f FROM {rows}) WHERE f", ("fails_when",))]
        parts += [(f"SELECT {self._item(layout)} FROM {rows}", ("item_when",))]
        return all(self._catalog.describe(query, rule.place(*path), self._problems) for query, path in parts)

    def _expression(self, layout: Layout, sql: str, *path: str) -> str:
        compiled = self._catalog.compile(sql, {layout.name: layout.name}, self._rule.place(*path), self._problems)
        if not compiled:
            return "NULL"
        self._uses |= compiled.uses
        self._tables |= compiled.tables
        return compiled.sql

    def _with_lets(self, layout: Layout) -> list[str]:
        """The table, then the same with each `let` added."""
        steps = [identifier(layout.name)]
        for name, sql in self._rule.let.items():
            if layout.find(name) or name.lower() in ROW_COLUMNS:
                self._problems.add(
                    f"{name} is already a column.", self._rule.place("let", name), "Choose another name."
                )
            value = self._expression(layout, sql, "let", name)
            steps.append(f"(SELECT *, {value} AS {identifier(name)} FROM {steps[-1]}) AS {steps[0]}")
        return steps

    def _item(self, layout: Layout) -> str:
        """SQL for the number of the column that a finding points to."""
        rule = self._rule
        found = (self._catalog.find_column(layout, name, rule.place("item"), self._problems) for name in rule.item)
        columns = [column for column in found if column]
        if len(columns) > 1 and not rule.item_when:
            self._problems.add("Several items need item_when.", rule.place("item"), "Add it, or name one item.")
        if len(columns) < 2 or not rule.item_when:
            return f"{columns[0].number if columns else 'NULL'}::INTEGER"
        cases = []
        for column in columns:
            sql = identifier(column.name).join(re.split(r"\bITEM\b", rule.item_when))
            cases.append(f"WHEN {self._expression(layout, sql, 'item_when')} THEN {column.number}")
        return f"CASE {' '.join(cases)} ELSE {columns[0].number} END"

    def _message(self, layout: Layout) -> str:
        text, position, parts = self._rule.message, 0, []
        for match in _PLACEHOLDER.finditer(text):
            parts.append(literal(text[position : match.start()]))
            parts.append(self._placeholder(layout, match[1].strip()) if match[1] else literal(match[0][0]))
            position = match.end()
        return f"concat({', '.join([*parts, literal(text[position:])])})"

    def _placeholder(self, layout: Layout, name: str) -> str:
        if column := layout.find(name):
            text = sql_shortened(self._catalog.facet(layout.name, column, "collected"))
        elif name in self._rule.let or name in ROW_COLUMNS:
            text = f"CAST({identifier(name)} AS VARCHAR)"
        elif name in self._catalog.settings:
            text = literal(str(self._catalog.settings[name]))
        else:
            hint = suggest(name, [*layout.columns, *self._rule.let, *self._catalog.settings])
            self._problems.add(f"The message names {name}, which is not known.", self._rule.place("message"), hint)
            text = "NULL"
        return f"coalesce({text}, '(blank)')"

    def _optional(self, layout: Layout) -> frozenset[Column]:
        columns: set[Column | None] = set()
        place = self._rule.place("optional")
        for name in self._rule.optional:
            table, dot, item = name.rpartition(".")
            if layout.find(name) or not (dot or name in self._catalog.layouts):
                columns.add(self._catalog.find_column(layout, name, place, self._problems))
            elif other := self._catalog.find_table(table or name, place, self._problems):
                named = (
                    [self._catalog.find_column(other, item, place, self._problems)] if dot else other.columns.values()
                )
                columns.update(named)
        return frozenset(column for column in columns if column)
