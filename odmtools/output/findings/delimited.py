"""findings.csv."""

from pathlib import Path

from odmtools.core.formulas import sql_guarded
from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.output import tables
from odmtools.output.findings.review import Review

_OUR_OWN = ("id", "line", "status", "acceptance")


def write_csv(review: Review, path: Path) -> None:
    columns = ", ".join(
        name if name in _OUR_OWN else f"{sql_guarded(identifier(name))} AS {identifier(name)}"
        for name in review.columns()
    )
    tables.write_csv(Table(review.engine, review.listing(columns)), path)
