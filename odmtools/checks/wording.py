"""How findings about values are worded, whichever check makes them."""

from odmtools.odm import codes as odm
from odmtools.odm.findings import Ledger

_SHOWN = 60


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
               name || ' ' || {sql_quoted("value")} || ' was read as ' || {sql_quoted("read")} || CASE
                   WHEN spelled > 1 THEN '. The item has ' || spelled || ' such values.' ELSE '.' END AS message
        FROM (SELECT *, count(*) OVER (PARTITION BY item) AS spelled FROM ({query})
              QUALIFY item_id = min(item_id) OVER (PARTITION BY item))
        WHERE item NOT IN (SELECT identity FROM work.reported WHERE code = '{odm.SPELLING.code}')
        """,
    )
