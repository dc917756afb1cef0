"""A comparison of two versions as text for people, or as CSV, JSON or a workbook."""

import json
from collections.abc import Iterator
from contextlib import closing
from dataclasses import asdict, fields
from pathlib import Path

from odmtools.core.checks import SEVERITIES
from odmtools.core.engine import Engine
from odmtools.core.sql import identifier
from odmtools.core.table import Table
from odmtools.core.text import counted, printable
from odmtools.output.findings.formulas import guarded
from odmtools.output.tables import write_table
from odmtools.output.workbook import Workbook
from odmtools.study.diff.change import Change, Comparison

_COLUMNS = ("invalidates", *(field.name for field in fields(Change)))
_HEADINGS = {
    "error": "Would invalidate collected data",
    "warning": "Collected data stays valid, but review it",
    "notice": "Safe for collected data",
}


def write_changes(comparison: Comparison, path: Path, format: str) -> None:
    records = [{"invalidates": change.invalidates, **asdict(change)} for change in comparison.changes]
    rows = [list(record.values()) for record in records]
    if format == "csv":
        _write_csv(rows, path)
    elif format == "xlsx":
        with Workbook(path) as book:
            book.add_sheet("Changes", _COLUMNS, rows)
    else:
        whole = {
            "old": comparison.old,
            "new": comparison.new,
            "invalidates": comparison.invalidates,
            "changes": records,
        }
        text = json.dumps(whole, indent=2) if format == "json" else changes_text(comparison)
        path.write_text(f"{text}\n", encoding="utf-8", errors="backslashreplace", newline="\n")


def changes_text(comparison: Comparison) -> str:
    lines = [f"Old: {comparison.old}", f"New: {comparison.new}"]
    for severity in SEVERITIES:
        if changes := [change for change in comparison.changes if change.severity == severity]:
            lines += ["", f"{_HEADINGS[severity]} ({counted(len(changes), severity)})"]
            lines += _by_reason(changes)
    return "\n".join(map(printable, [*lines, "", summary(comparison)]))


def summary(comparison: Comparison) -> str:
    if not comparison.changes:
        return "No changes."
    invalidating = sum(change.invalidates for change in comparison.changes)
    return f"{counted(len(comparison.changes), 'change')}; {invalidating:,} would invalidate collected data."


def _by_reason(changes: list[Change]) -> Iterator[str]:
    for reason in dict.fromkeys(change.reason for change in changes):
        if reason:
            yield f"  {reason}"
        yield from (f"    {_sentence(change)}" for change in changes if change.reason == reason)


def _sentence(change: Change) -> str:
    subject = f"{change.kind} {change.oid}"
    if change.name and not change.oid.endswith(change.name):
        subject += f" ({change.name})"
    if change.action == "changed":
        place = f" in {change.parent}" if change.parent else ""
        return f"{subject}{place}: {change.attribute}: {change.old or '(none)'} -> {change.new or '(none)'}"
    place = f" {'to' if change.action == 'added' else 'from'} {change.parent}" if change.parent else ""
    return f"{subject}: {change.action}{place}" + (f" ({change.new})" if change.new else "")


def _write_csv(rows: list[list[object]], path: Path) -> None:
    with closing(Engine()) as engine:
        engine.create("work.changes", dict.fromkeys(_COLUMNS, "VARCHAR"), rows)
        columns = ", ".join(f"{guarded(name)} AS {name}" for name in map(identifier, _COLUMNS))
        write_table(Table(engine, f"SELECT {columns} FROM work.changes"), path, "csv")
