"""Parses a study's SQL with DuckDB's own parser, and refuses all but an expression or a SELECT that only reads."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from odmtools.core.engine import Engine
from odmtools.core.sql import literal

Node = dict[str, Any]

_QUERIES = {"SELECT_NODE", "SET_OPERATION_NODE", "RECURSIVE_CTE_NODE", "CTE_NODE"}
_SOURCES = {"BASE_TABLE", "JOIN", "SUBQUERY", "EMPTY", "EXPRESSION_LIST", "TABLE_FUNCTION", "PIVOT"}
_TABLE_FUNCTIONS = {"unnest", "range", "generate_series"}
# Functions that change something, or reach round the check on tables.
_FORBIDDEN = re.compile(r"nextval|setval|setseed|write_log|getenv|getvariable|sleep\w*|pg_sleep|json_\w*serialize\w*")
_CLAUSES = ("where_clause", "group_expressions", "having", "qualify", "sample", "modifiers")


class SqlError(ValueError):
    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.message, self.hint = message, hint


@dataclass(frozen=True, slots=True)
class Parsed:
    """A statement, as the bytes that the locations in its tree count."""

    text: bytes
    tree: Node
    # Where the user's own text starts.
    start: int


def parse_select(engine: Engine, sql: str) -> Parsed:
    return _parse(engine, "", sql)


def parse_expression(engine: Engine, sql: str) -> Parsed:
    if re.match(r"\s*(select|with|from)\b", sql, re.IGNORECASE):
        return parse_select(engine, sql)
    parsed = _parse(engine, "SELECT ", sql)
    tree = parsed.tree
    selected = tree.get("select_list", [])
    if (
        len(selected) != 1
        or selected[0]["alias"]
        or selected[0]["class"] == "STAR"
        or tree["from_table"]["type"] != "EMPTY"
        or any(tree.get(clause) for clause in _CLAUSES)
    ):
        raise SqlError("This must be one SQL expression.", "Look for a missing operator, or a stray comma or clause.")
    return parsed


def children(node: Node) -> Iterator[Node]:
    for value in node.values():
        if isinstance(value, dict):
            yield value
        elif isinstance(value, list):
            yield from _nodes_in(value)


def _nodes_in(values: list[Any]) -> Iterator[Node]:
    for value in values:
        if isinstance(value, dict):
            yield value
        elif isinstance(value, list):
            yield from _nodes_in(value)


def _parse(engine: Engine, prefix: str, sql: str) -> Parsed:
    text = prefix + sql.strip().rstrip("; \t\r\n")
    if "\0" in text:
        raise SqlError("The SQL holds a NUL character.", "Remove it.")
    result = json.loads(engine.value(f"SELECT json_serialize_sql({literal(text)})"))
    if result["error"] and result.get("error_type") == "parser":
        reason = result["error_message"].splitlines()[0].rstrip(".")
        raise SqlError(f"The SQL cannot be read: {reason}.", "Check its brackets, quotes and operators.")
    if result["error"] or len(result["statements"]) != 1:
        raise SqlError("Only one expression or one SELECT is allowed here.", "A study's SQL may only read its tables.")
    tree = result["statements"][0]["node"]
    _refuse_effects(tree)
    return Parsed(text.encode(), tree, len(prefix))


def _refuse_effects(node: Node) -> None:
    kind = node.get("type")
    if isinstance(kind, str) and "class" not in node:
        is_source = "sample" in node and not kind.endswith("_NODE")
        if (kind.endswith("_NODE") and kind not in _QUERIES) or (is_source and kind not in _SOURCES):
            raise SqlError("Only SELECT is allowed here.", "A study's SQL may only read its tables.")
    if kind == "TABLE_FUNCTION" and node["function"].get("function_name", "").lower() not in _TABLE_FUNCTIONS:
        name = node["function"].get("function_name", "This table function")
        raise SqlError(f"{name} is not allowed.", "A study's SQL may only read its tables, not files.")
    if node.get("class") == "FUNCTION" and _FORBIDDEN.fullmatch(node["function_name"].lower()):
        raise SqlError(f"{node['function_name']} is not allowed.", "A study's SQL may only read its tables.")
    for child in children(node):
        _refuse_effects(child)
