"""The query list: a workbook with all findings, the checks, and a sheet for each site."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.output.findings.names import Names
from odmtools.output.findings.review import Review, result_of
from odmtools.output.workbook import MAX_CELL, Workbook

_CHECK_COLUMNS = ("code", "title", "severity", "result", "looked_at", "failed", "not_judged", "notes")
# A site's sheet starts with what the site needs to answer, in the words of its forms.
_SITE_FIRST = ("subject", "event_name", "form_name", "question", "value", "message", "resolution", "severity", "status")
_NAMED = ("event_name", "form_name", "question")
_PROSE = ("question", "message", "resolution", "accept_reason", "note", "notes")
# Excel counts some characters twice.
_LONGEST_TEXT = MAX_CELL // 2 - 100
_HOW_TO_ACCEPT = "Type a reason in its accept_reason cell, on any sheet, and give this workbook to --accepted."


def write_queries(review: Review, path: Path) -> None:
    columns = review.columns(for_accepting=True)
    cells = ", ".join(map(_cell, columns))

    def table(source: str, order: str = "position") -> Table:
        return Table(review.engine, f"SELECT {cells} FROM {source} ORDER BY {order}")

    with Workbook(path) as book:
        book.add_sheet("Findings", columns, table("work.reviewed").rows(), prose=_PROSE)
        book.add_sheet("Checks", _CHECK_COLUMNS, _checks(review), prose=_PROSE)
        book.add_sheet("Summary", ("about", "this run"), _summary(review))
        for status in ("resolved", "not rechecked"):
            if review.changes.get(status):
                gone = table(f"work.gone WHERE status = '{status}'")
                book.add_sheet(status.capitalize(), columns, gone.rows(), prose=_PROSE)
        if review.sizes["sites"]:
            order = dict.fromkeys([*_SITE_FIRST, "accept_reason", *columns])
            header = [name for name in order if name in columns or name in _NAMED]
            by_site = table("work.reviewed WHERE subject_id IS NOT NULL", "site NULLS LAST, position")
            for site, findings in groupby(by_site, itemgetter("site")):
                rows = map(itemgetter(*header), _in_words(findings, review.names))
                book.add_sheet(site or "No site", header, rows, prose=_PROSE)


def _in_words(findings: Iterable[dict[str, Any]], names: Names) -> Iterator[dict[str, Any]]:
    for finding in findings:
        words = {"question": names.items.get(finding["item"], finding["item"])}
        for level, known in (("event", names.events), ("form", names.forms)):
            parts = [known.get(finding[level]) or finding[level], finding[f"{level}_key"]]
            words[f"{level}_name"] = " ".join(filter(None, parts))
        yield finding | {name: text[:_LONGEST_TEXT] if text else None for name, text in words.items()}


def _cell(name: str) -> str:
    column = identifier(name)
    if name == "line":
        return column
    cut = f"left({column}, {_LONGEST_TEXT}) || ' [cut to fit Excel; the CSV format has it all]'"
    return f"CASE WHEN length({column}) > {_LONGEST_TEXT} THEN {cut} ELSE {column} END AS {column}"


def _checks(review: Review) -> Iterator[tuple[object, ...]]:
    for outcome in review.outcomes:
        counts = (outcome.examined, outcome.failed, outcome.undecided) if outcome.ran else (None, None, None)
        notes = " ".join(filter(None, [outcome.not_run, *outcome.notes]))[:_LONGEST_TEXT]
        yield (outcome.code, outcome.title, review.severity_of(outcome), result_of(outcome), *counts, notes or None)


def _summary(review: Review) -> Iterator[tuple[object, ...]]:
    yield "study", review.names.study[:_LONGEST_TEXT]
    yield "exported", review.names.exported[:_LONGEST_TEXT]
    yield from (("file", file.name) for file in review.export.files)
    yield from review.sizes.items()
    yield from ((f"{severity}s", number) for severity, number in review.standing().items())
    yield from review.changes.items()
    yield "checks not run", sum(not outcome.ran for outcome in review.outcomes)
    yield from (("note", note[:_LONGEST_TEXT]) for note in review.notes)
    yield "to accept a finding", _HOW_TO_ACCEPT
