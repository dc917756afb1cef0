from dataclasses import astuple, fields
from pathlib import Path

import click

from odmtools.cli import options, terminal
from odmtools.cli.results import Destination, result_options
from odmtools.core.text import aligned

_LIST_FORMATS = ("text", "csv", "json", "xlsx")
_TEST_FORMATS = (*_LIST_FORMATS, "junit")


@click.group()
def rules() -> None:
    """List a study's edit checks, or run their examples."""


@rules.command("list")
@options.study_here
@result_options("the list", _LIST_FORMATS)
def list_(study: Path | None, format: str | None, output: Path | None) -> None:
    """List the edit checks and derivations."""
    from odmtools.api.rules import RuleInfo, list_rules
    from odmtools.output.records import write_records, write_text
    from odmtools.study.load import default_study

    destination = Destination(format, output, _LIST_FORMATS)
    found = list_rules(study or default_study())
    if destination.format == "text":
        rows = [(rule.code, rule.severity or rule.kind, rule.tables, rule.title) for rule in found]
        destination.deliver(
            lambda path: write_text("\n".join(aligned(("Code", "Severity", "Table", "Title"), rows)), path)
        )
    else:
        columns, records = [field.name for field in fields(RuleInfo)], [astuple(rule) for rule in found]
        destination.deliver(lambda path: write_records("Rules", columns, records, path, destination.format))


@rules.command()
@options.study_here
@options.select
@click.option(
    "--metadata",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="An ODM file that defines the tables, for a study with no forms of its own.",
)
@result_options("the test record", _TEST_FORMATS)
def test(study: Path | None, select: list[str], metadata: Path | None, format: str | None, output: Path | None) -> None:
    """Run the examples of each edit check and derivation.

    Exits with 1 if an example gives another result than it states. A rule that lacks a failing or a passing example
    is listed as untested.
    """
    from odmtools.api.rules import run_examples
    from odmtools.output.examples import summary, write_examples
    from odmtools.study.load import default_study

    destination = Destination(format, output, _TEST_FORMATS, [metadata])
    results = run_examples(study or default_study(), select=select, metadata=metadata)
    destination.deliver(lambda path: write_examples(results, path, destination.format))
    terminal.note(summary(results), quiet=destination.format == "text" and not destination.output)
    raise click.exceptions.Exit(int(any(result.result == "failed" for result in results)))
