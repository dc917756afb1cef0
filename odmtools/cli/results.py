"""A command's result, to a file or to standard output."""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import click

from odmtools.cli import terminal
from odmtools.cli.options import Command, together
from odmtools.core.errors import UsageError
from odmtools.output.suffixes import format_of

_BINARY = ("xlsx", "parquet")


def result_options(what: str, formats: Sequence[str]) -> Callable[[Command], Command]:
    """Gives a command `format` and `output`, for `Destination`."""
    return together(
        click.option(
            "--format",
            type=click.Choice(formats, case_sensitive=False),
            help=f"How to write {what}. Default: as the name of --output says, or text.",
        ),
        click.option(
            "--output",
            "-o",
            metavar="FILE",
            type=click.Path(allow_dash=True, path_type=Path),
            help=f"Write {what} here, not to standard output.",
        ),
    )


class Destination:
    """Where a result goes and in which format. What cannot work is refused at once, before the job."""

    def __init__(
        self, format: str | None, output: Path | None, formats: Sequence[str], inputs: Iterable[Path | str | None] = ()
    ) -> None:
        from odmtools.output.files import protect_inputs

        self.output = None if str(output) == "-" else output
        if self.output:
            protect_inputs([self.output], filter(None, inputs))
        self.format = format or (format_of(self.output, formats) if self.output else "text")
        if self.output is None and self.format in _BINARY and sys.stdout.isatty():
            raise UsageError(f"{self.format} cannot be shown on a terminal.", hint=f"Give --output FILE.{self.format}.")

    def deliver(self, write: Callable[[Path], object]) -> None:
        from odmtools.output.files import atomic_file

        if self.output is None:
            to_stdout(write)
        else:
            with atomic_file(self.output) as draft:
                write(draft)


def to_stdout(write: Callable[[Path], object]) -> None:
    """Copies what `write` puts in a file: exactly to a pipe, and with control characters spelled out to a terminal."""
    with tempfile.TemporaryDirectory(prefix="odmtools-") as folder:
        path = Path(folder, "result")
        write(path)
        if sys.stdout.isatty():
            with path.open(encoding="utf-8", newline="\n") as lines:
                for line in lines:
                    terminal.result(line.removesuffix("\n"))
        else:
            with path.open("rb") as file:
                shutil.copyfileobj(file, sys.stdout.buffer)
        sys.stdout.flush()
