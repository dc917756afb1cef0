"""What the commands that make findings share: their options, their printing, and their exit status."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, cast

import click

from odmtools.cli import terminal
from odmtools.cli.options import quiet, together
from odmtools.cli.results import Destination, result_options, to_stdout
from odmtools.core.errors import UsageError

if TYPE_CHECKING:
    from odmtools.api.report import Report
    from odmtools.output.findings.formats import Format
    from odmtools.output.findings.review import FailOn

Callback = Callable[..., None]

_FORMATS = ("text", "csv", "json", "xlsx", "junit", "odm", "html")
_FILE = click.Path(path_type=Path)
_NEXT_STEP = "Next: add --output report.html to work through every finding, or --output queries.xlsx for sites."


@dataclass(frozen=True, slots=True)
class Delivery:
    """What the user asked to be done with a report."""

    fail_on: "FailOn"
    fail_only_new: bool
    quiet: bool
    format: "Format" = "text"
    output: Path | None = None

    def findings(self, report: "Report") -> NoReturn:
        """Gives the findings as the command's result, and exits."""
        if self.output is None and self.format == "text":
            self._show(report.text("findings" if self.quiet else "all", color=terminal.has_color()))
            terminal.note(_NEXT_STEP, self.quiet or not any(report.counts.values()))
            self._exit(report)
        if self.output is None:
            to_stdout(lambda path: self._write(report, path))
        else:
            self._write(report, self.output)
        if not self.quiet:
            self._show(report.text("summary", color=terminal.has_color(err=True)), err=True)
            terminal.note(f"Wrote {self.output}.", quiet=self.output is None)
        self._exit(report)

    def summary(self, report: "Report", next_step: str) -> NoReturn:
        """For a command whose results are files: prints the summary and the next step, and exits."""
        if not self.quiet:
            self._show(report.text("summary", color=terminal.has_color()))
            terminal.note(next_step)
        self._exit(report)

    def _show(self, text: str, err: bool = False) -> None:
        if text:
            click.echo(text, err=err)

    def _write(self, report: "Report", path: Path) -> None:
        report.write(path, self.format, fail_on=self.fail_on, only_new=self.fail_only_new)

    def _exit(self, report: "Report") -> NoReturn:
        raise click.exceptions.Exit(int(report.fails(self.fail_on, only_new=self.fail_only_new)))


def _settled(delivery: Delivery, given: dict[str, Any]) -> Delivery:
    """Refuses what cannot work, before the job starts."""
    if delivery.fail_only_new and given["previous"] is None:
        raise UsageError("--fail-only-new needs findings to compare with.", hint="Give --previous FILE too.")
    inputs = [*given["files"], *given["accepted"], given.get("binding")]
    destination = Destination(delivery.format, delivery.output, _FORMATS, inputs)
    return replace(delivery, format=cast("Format", destination.format), output=destination.output)


def _delivering(fail_on: "FailOn", *more: Callable[[Any], Any]) -> Callable[[Callback], Callback]:
    options = together(
        *more,
        click.option(
            "--previous", metavar="FILE", type=_FILE, help="An earlier run's findings: mark what is new and resolved."
        ),
        click.option(
            "--accepted",
            metavar="FILE",
            type=_FILE,
            multiple=True,
            help="Ids with a reason, in CSV or an edited workbook. These don't fail the run. May be repeated.",
        ),
        click.option(
            "--fail-on",
            type=click.Choice(("error", "warning", "notice", "never"), case_sensitive=False),
            help=f"Exit with 1 on a finding of this severity or worse. Default: {fail_on}.",
        ),
        click.option(
            "--fail-only-new", is_flag=True, help="Exit with 1 only on findings that are new or worse since --previous."
        ),
        quiet,
    )

    def decorate(command: Callback) -> Callback:
        @wraps(command)
        def callback(**given: Any) -> None:
            given["fail_on"] = given["fail_on"] or ("error" if given["fail_only_new"] else fail_on)
            asked = Delivery(**{field.name: given.pop(field.name) for field in fields(Delivery) if field.name in given})
            command(delivery=_settled(asked, given), **given)

        return options(callback)

    return decorate


# Each gives a command `delivery`, and the job's own arguments `previous` and `accepted`.
findings_options = _delivering("error", result_options("the findings", _FORMATS))
summary_options = _delivering("never")
