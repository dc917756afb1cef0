"""The query list: a workbook with all findings, the checks, and a sheet for each site."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.output.findings.review import Review, result_of
from odmtools.output.workbook import MAX_CELL, Workbook

_CHECK_COLUMNS = ("code", "title", "severity", "result", "looked_at", "failed", "not_judged", "notes")
# Excel counts some characters twice.
_LONGEST_TEXT = MAX_CELL // 2 - 100
_HOW_TO_ACCEPT = "Type a reason in its accept_reason cell, on any sheet, and give this workbook to --accepted."


def write_queries(review: Review, path: Path) -> None:
    columns = review.columns(for_accepting=True)
    cells = ", ".join(map(_cell, columns))

    def rows(source: str, order: str = "position") -> Iterator[tuple[object, ...]]:
        return Table(review.engine, f"SELECT {cells} FROM {source} ORDER BY {order}").rows()

    with Workbook(path) as book:
        book.add_sheet("Findings", columns, rows("work.reviewed"))
        book.add_sheet("Checks", _CHECK_COLUMNS, _checks(review))
        book.add_sheet("Summary", ("about", "this run"), _summary(review))
        for status in ("resolved", "not rechecked"):
            if review.changes.get(status):
                book.add_sheet(status.capitalize(), columns, rows(f"work.gone WHERE status = '{status}'"))
        if review.sizes["sites"]:
            by_site = rows("work.reviewed WHERE subject_id IS NOT NULL", "site NULLS LAST, position")
            for site, of_site in groupby(by_site, itemgetter(columns.index("site"))):
                book.add_sheet(str(site or "No site"), columns, of_site)


def _cell(name: str) -> str:
    column = identifier(name)
    if name == "line":
        return column
    cut = f"left({column}, {_LONGEST_TEXT}) || ' [cut to fit Excel; the CSV format has it all]'"
    return f"CASE WHEN length({column}) > {_LONGEST_TEXT} THEN {cut} ELSE {column} END"


def _checks(review: Review) -> Iterator[tuple[object, ...]]:
    for outcome in review.outcomes:
        counts = (outcome.examined, outcome.failed, outcome.undecided) if outcome.ran else (None, None, None)
        notes = " ".join(filter(None, [outcome.not_run, *outcome.notes]))[:_LONGEST_TEXT]
        yield (outcome.code, outcome.title, review.severity_of(outcome), result_of(outcome), *counts, notes or None)


def _summary(review: Review) -> Iterator[tuple[object, ...]]:
    yield from (("file", file.name) for file in review.export.files)
    yield from review.sizes.items()
    yield from ((f"{severity}s", number) for severity, number in review.standing().items())
    yield from review.changes.items()
    yield "checks not run", sum(not outcome.ran for outcome in review.outcomes)
    yield from (("note", note[:_LONGEST_TEXT]) for note in review.notes)
    yield "to accept a finding", _HOW_TO_ACCEPT
