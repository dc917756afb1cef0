"""odmtools inspect"""

import json
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from odmtools.cli import options, terminal
from odmtools.core.text import aligned, counted

if TYPE_CHECKING:
    from odmtools.api.inspect import FileSummary, Inspection, Usage, VersionSummary


@click.command()
@options.reading
@click.option("--format", type=click.Choice(["text", "json"]), default="text", help="JSON also lists every group.")
@options.quiet
def inspect(format: str, quiet: bool, **reading: Any) -> None:
    """Show what is in an export.

    Lists its source system and ODM version, its studies, sites, events and forms, and how much data each has.
    It prints no subject's data, and checks nothing: see validate.
    """
    from odmtools.api.inspect import inspect as inspect_files

    with terminal.progress(quiet) as progress:
        found = inspect_files(**reading, progress=progress)
    if format == "json":
        click.echo(json.dumps(found.to_dict(), indent=2))
    else:
        for line in _lines(found):
            terminal.result(line)


def _lines(found: "Inspection") -> Iterator[str]:
    facts = [("File", _file(file)) for file in found.files]
    facts += [("Study", _version(version)) for version in found.versions]
    facts.append(("Data", _totals(found)))
    yield from (f"{label:<7}{fact}" for label, fact in facts)
    if found.sites:
        yield from _table(("Site", "Subjects"), list(found.sites.items()))
    yield from _usage_table("Event", found.events)
    # Datasets have no forms.
    yield from _usage_table("Form", found.forms) if found.forms else _usage_table("Group", found.groups)


def _file(file: "FileSummary") -> str:
    source = f"{file.source_system} {file.source_system_version}".strip()
    kind = f"ODM {file.odm_version} {file.file_type.lower()}".strip()
    facts = [kind, source and f"from {source}", file.created and f"created {file.created}"]
    return f"{file.name}: {', '.join(filter(None, facts))}"


def _version(version: "VersionSummary") -> str:
    name = f" ({version.study_name})" if version.study_name not in ("", version.study_oid) else ""
    defined = (
        counted(version.events, "event"),
        counted(version.forms, "form"),
        counted(version.groups, "group"),
        counted(version.items, "item"),
        counted(version.code_lists, "code list"),
    )
    content = ", ".join(defined) if version.has_metadata else "no metadata in the files"
    return f"{version.study_oid}{name}, version {version.version_oid}: {content}"


def _totals(found: "Inspection") -> str:
    if not found.subjects and not found.records:
        return "none"
    subjects = counted(found.subjects, "subject") + (f" at {counted(len(found.sites), 'site')}" if found.sites else "")
    return f"{subjects}, {counted(found.records, 'record')}, {counted(found.values, 'value')}"


def _usage_table(title: str, usages: list["Usage"]) -> Iterator[str]:
    headings = [title, "Name", "Subjects", "Times", "Values"]
    rows: list[list[str | int]] = [
        [each.oid, each.name, each.subjects, each.occurrences, each.values] for each in usages
    ]
    # Metadata alone has no counts, and data alone no names.
    shown = [column for column in range(len(headings)) if any(row[column] for row in rows)]
    if shown:
        yield from _table([headings[column] for column in shown], [[row[column] for column in shown] for row in rows])


def _table(headings: Sequence[str], rows: Sequence[Sequence[str | int]]) -> Iterator[str]:
    """A blank line, then the table."""
    yield ""
    yield from aligned(headings, rows, thousands=True)
