"""`odmtools bind`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from odmtools.cli import options, terminal
from odmtools.core.text import counted

if TYPE_CHECKING:
    from odmtools.api.bind import BindResult


@click.command()
@options.reading
@click.option(
    "--out", metavar="FILE", required=True, type=click.Path(path_type=Path), help="The binding to write or add to."
)
@options.study
@click.option("--force", is_flag=True, help="Replace the file with a fresh draft. Your edits are lost.")
@options.quiet
def bind(quiet: bool, **arguments: Any) -> None:
    """Match a foreign export to the study, and write the binding for review.

    Each match has its evidence in a comment, and doubtful ones are commented out. Review the draft, then give it to
    `run` with --binding. If the file is a binding already, your lines stay and only what is new is added.
    """
    from odmtools.api.bind import bind as draft

    with terminal.progress(quiet) as progress:
        result = draft(progress=progress, **arguments)
    for line in () if quiet else _summary(result):
        terminal.result(line)


def _summary(result: BindResult) -> Iterator[str]:
    if result.additions is None:
        yield f"Drafted {result.path}."
    elif result.additions:
        yield f"Added {counted(result.additions, 'entry', 'entries')} to {result.path}, and kept all that it had."
    else:
        yield f"Nothing new to bind in {result.path}."
    if not result.rows:
        yield "No item is a sure match for the study. The draft lists what is left over."
        return
    if result.total_values:
        yield f"It binds {result.bound_values:,} of the export's {counted(result.total_values, 'value')}."
        yield f"Rows: {', '.join(f'{table} {rows:,}' for table, rows in result.rows.items())}."
    else:
        yield f"The export has no values yet. The binding feeds {', '.join(result.rows)}."
    total = len(result.runnable) + len(result.not_runnable)
    yield f"{len(result.runnable)} of {counted(total, 'check')} can run: {' '.join(result.runnable) or 'none'}"
    by_reason = defaultdict(list)
    for code, reason in result.not_runnable.items():
        by_reason[reason].append(code)
    for reason, codes in by_reason.items():
        yield f"  cannot run, as {reason}: {' '.join(codes)}"
    if result.to_review:
        yield f"Look at the {counted(result.to_review, 'line')} marked REVIEW or DOUBTFUL."
    if result.open_units:
        items = counted(result.open_units, "item")
        yield f"Give the unit of {items} there. Without one, a value is neither checked nor converted."
