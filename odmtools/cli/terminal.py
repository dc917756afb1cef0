"""What goes to the terminal besides results: notes, colour and progress bars."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

import click

from odmtools.core.progress import Progress, no_progress
from odmtools.core.text import printable

if TYPE_CHECKING:
    import rich.progress

# Work that is over sooner than this shows no bar, and does not pay for importing one.
PATIENCE_SECONDS = 0.5


def note(text: str, quiet: bool = False) -> None:
    """One line on standard error. It may hold a file's text."""
    if not quiet:
        click.echo(printable(text), err=True)


def result(text: str) -> None:
    """One line on standard output. It may hold a file's text."""
    click.echo(printable(text))


def has_color(err: bool = False) -> bool:
    """Whether to colour standard output, or standard error. See no-color.org."""
    return _is_terminal(err) and not os.environ.get("NO_COLOR")


@contextmanager
def progress(quiet: bool = False) -> Iterator[Progress]:
    """Gives the `progress` argument of a job: a bar on standard error, if that is a terminal."""
    if quiet or not _is_terminal(err=True):
        yield no_progress
        return
    with ExitStack() as cleanup:
        yield _Bar(cleanup)


def _is_terminal(err: bool) -> bool:
    stream = sys.stderr if err else sys.stdout
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


class _Bar:
    """One line that shows the current stage, and is wiped when the work ends."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self._due = time.monotonic() + PATIENCE_SECONDS
        self._display: rich.progress.Progress | None = None
        self._stage: tuple[str, rich.progress.TaskID] | None = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self._due:
            return
        display = self._display = self._display or self._cleanup.enter_context(_display())
        if self._stage is None or self._stage[0] != stage:
            if self._stage:
                display.remove_task(self._stage[1])
            self._stage = (stage, display.add_task(printable(stage), total=total, completed=done))
        display.update(self._stage[1], completed=done, total=total)


def _display() -> "rich.progress.Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
