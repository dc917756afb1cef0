"""How findings about values are worded, whichever check makes them."""

from collections.abc import Collection, Sequence

from odmtools.core.text import counted
from odmtools.odm import codes as odm
from odmtools.odm.definitions import Expression
from odmtools.odm.findings import Ledger

NO_METADATA = "there is no metadata for the data"

_SHOWN = 60
_NAMED = 3


def some_items(oids: Collection[str]) -> str:
    """As in `5 items (A, B, C, ...)`."""
    return f"{counted(len(oids), 'item')} ({', '.join(sorted(oids)[:_NAMED])}{', ...' if len(oids) > _NAMED else ''})"


def written_in(expressions: Sequence[Expression]) -> str:
    return f"written in {expressions[0].language or 'a language that is not named'}"


def sql_shortened(text: str) -> str:
    return f"CASE WHEN length({text}) > {_SHOWN} THEN left({text}, {_SHOWN - 3}) || '...' ELSE {text} END"


def sql_quoted(text: str) -> str:
    return f"""('"' || {sql_shortened(text)} || '"')"""


def report_spellings(ledger: Ledger, query: str) -> None:
    """One notice for each item that has none yet. The query gives item_id, item, name, value and read."""
    ledger.add(
        odm.SPELLING,
        f"""
        SELECT item_id, item AS identity, '' AS evidence,
               name || ' ' || {sql_quoted("value")} || CASE
                   WHEN value = read THEN ' lacks a part that ODM asks for, and was read as it stands'
                   ELSE ' was read as ' || {sql_quoted("read")} END || CASE
                   WHEN spelled > 1 THEN '. The item has ' || spelled || ' such values.' ELSE '.' END AS message
        FROM (SELECT *, count(*) OVER (PARTITION BY item) AS spelled FROM ({query})
              QUALIFY item_id = min(item_id) OVER (PARTITION BY item))
        WHERE item NOT IN (SELECT identity FROM work.reported WHERE code = '{odm.SPELLING.code}')
        """,
    )
