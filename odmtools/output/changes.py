"""A comparison of two versions as text for people, or as CSV, JSON or a workbook."""

import json
from collections.abc import Iterator
from dataclasses import asdict, fields
from pathlib import Path

from odmtools.core.checks import SEVERITIES
from odmtools.core.text import counted, printable
from odmtools.output.records import write_records, write_text
from odmtools.study.diff.change import Change, Comparison

_COLUMNS = ("invalidates", *(field.name for field in fields(Change)))
_HEADINGS = {
    "error": "Would invalidate collected data",
    "warning": "Collected data stays valid, but review it",
    "notice": "Safe for collected data",
}


def write_changes(comparison: Comparison, path: Path, format: str) -> None:
    records = [{"invalidates": change.invalidates, **asdict(change)} for change in comparison.changes]
    if format == "text":
        write_text(_text(comparison), path)
    elif format == "json":
        versions = {"old": comparison.old, "new": comparison.new}
        write_text(json.dumps({**versions, "invalidates": comparison.invalidates, "changes": records}, indent=2), path)
    else:
        write_records("Changes", _COLUMNS, [list(record.values()) for record in records], path, format)


def _text(comparison: Comparison) -> str:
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
