"""`odmtools metadata diff`."""

from pathlib import Path

import click

from odmtools.cli import options, terminal
from odmtools.cli.results import Destination, result_options
from odmtools.core.checks import SEVERITIES

_FORMATS = ("text", "csv", "json", "xlsx")
_PATH = click.Path(allow_dash=True, path_type=Path)


@click.command()
@click.argument("old", type=_PATH)
@click.argument("new", type=_PATH, required=False)
@click.option("--old-version", metavar="OID", help="The old MetaDataVersion, where the file has several.")
@click.option("--new-version", metavar="OID", help="The new MetaDataVersion, where the file has several.")
@result_options("the changes", _FORMATS)
@click.option(
    "--fail-on",
    type=click.Choice((*SEVERITIES, "never"), case_sensitive=False),
    default="never",
    help="Exit with 1 on a change that invalidates data (error), that also needs review (warning), or on any (notice).",
)
@options.encoding
def diff(
    old: Path,
    new: Path | None,
    old_version: str | None,
    new_version: str | None,
    format: str | None,
    output: Path | None,
    fail_on: str,
    encoding: str | None,
) -> None:
    """Show what changed between two versions of the forms.

    OLD and NEW are ODM files, study folders or data dictionaries. With OLD alone, its last two MetaDataVersions are
    compared. Changes that would invalidate collected data come first.
    """
    from odmtools.api.diff import diff_metadata
    from odmtools.output.changes import summary, write_changes

    destination = Destination(format, output, _FORMATS, inputs=[old, new or old])
    comparison = diff_metadata(old, new, old_version=old_version, new_version=new_version, encoding=encoding)
    destination.deliver(lambda path: write_changes(comparison, path, destination.format))
    if destination.output:
        terminal.note(f"{summary(comparison)} Wrote {output}.")
    failing = SEVERITIES[: SEVERITIES.index(fail_on) + 1] if fail_on in SEVERITIES else ()
    raise click.exceptions.Exit(int(any(change.severity in failing for change in comparison.changes)))
