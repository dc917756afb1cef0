"""Packs a query's rows into JSON in which nothing that repeats is written twice. `report/data.js` unpacks it."""

import json
from collections.abc import Sequence

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier


def pack(engine: Engine, query: str, shared: Sequence[Sequence[str]], own: Sequence[str]) -> str:
    """Each set of `shared` columns is listed once per combination. A row holds their numbers, then its `own` columns.

    The rows are ordered by the query's column `position`.
    """
    lists, joins, contents = [], [], []
    for number, names in enumerate(shared):
        columns = ", ".join(map(identifier, names))
        same = " AND ".join(f"t.{name} IS NOT DISTINCT FROM s{number}.{name}" for name in map(identifier, names))
        lists.append(
            f"s{number} AS MATERIALIZED ("
            f"SELECT *, row_number() OVER (ORDER BY {columns}) - 1 AS n FROM (SELECT DISTINCT {columns} FROM t))"
        )
        joins.append(f"JOIN s{number} ON {same}")
        contents.append(_array(columns, f"s{number}", "n"))
    cells = [*(f"s{number}.n" for number in range(len(shared))), *(f"t.{identifier(name)}" for name in own)]
    contents.append(_array(", ".join(cells), f"t {' '.join(joins)}", "t.position"))
    ((*combinations, rows),) = engine.rows(
        f"WITH {', '.join([f't AS MATERIALIZED ({query})', *lists])} SELECT {', '.join(contents)}"
    )
    return (
        f'{{"shared":{json.dumps(shared)},"own":{json.dumps(own)},'
        f'"combinations":[{",".join(combinations)}],\n"rows":{rows}}}'
    )


def _array(cells: str, source: str, order: str) -> str:
    rows = f"string_agg(json_array({cells}), ',' ORDER BY {order})"
    return f"(SELECT '[' || coalesce({rows}, '') || ']' FROM {source})"
