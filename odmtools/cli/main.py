"""The `odmtools` command, and the one place where errors become exit status 2."""

import atexit
import gc
import io
import os
import signal
import sys
from importlib import import_module
from typing import Any

import click

from odmtools.cli.wildcards import expanded
from odmtools.core.errors import OdmToolsError
from odmtools.core.text import printable
from odmtools.core.version import __version__

# Each is the command of the same name in the module of the same name, which imports nothing heavy at the top.
COMMANDS = (
    "run", "validate", "check", "convert", "extract", "inspect", "query", "trace",
    "bind", "init", "metadata", "rules", "sample",
)  # fmt: skip


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"odmtools.cli.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except OdmToolsError as error:
            for problem in error.problems:
                click.echo(f"Error: {printable(str(problem))}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="odmtools")
def cli() -> None:
    """Convert and validate CDISC ODM: edit checks, study metadata and SDTM datasets."""


def main() -> None:
    _tune_interpreter()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows pipe defaults to a code page that cannot hold all patient text.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    stops = _exit_on_signals()
    try:
        cli(args=expanded(sys.argv[1:]) if os.name == "nt" else None, prog_name="odmtools")
    except Exception as error:
        if stops:
            # DuckDB raises an error of its own for a signal that comes during a statement.
            sys.exit(stops[0])
        if os.environ.get("ODMTOOLS_TRACEBACK"):
            raise
        # Python's own status would be 1, which scripts take for "the checks ran and found errors".
        cause = printable(f"{type(error).__name__}: {str(error).partition(chr(10))[0]}")
        hint = "This is a fault in odmtools. To report it, run again with ODMTOOLS_TRACEBACK=1."
        click.echo(f"Error: the job stopped on {cause}. {hint}", err=True)
        sys.exit(2)


def _exit_on_signals() -> list[int]:
    """Exiting normally lets the temporary files, which hold patient data, be removed. Lists each exit's status."""
    statuses: list[int] = []

    def stop(number: int, _frame: object) -> None:
        statuses.append(128 + number)
        sys.exit(statuses[0])

    signal.signal(signal.SIGINT, stop)
    signal.signal(signal.SIGTERM, stop)
    return statuses


def _tune_interpreter() -> None:
    """Settings of the whole process, which the command may change and the library may not."""
    # Most objects live as long as the job, so the collector's usual rounds and its last one find next to nothing.
    gc.set_threshold(200_000, 50)
    atexit.register(gc.freeze)
    # The engine's threads want Python's lock often and briefly, and would each time wait 5 ms for it.
    sys.setswitchinterval(0.0002)
