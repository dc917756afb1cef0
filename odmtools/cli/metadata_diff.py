"""`odmtools metadata diff`."""

import sys
import tempfile
from pathlib import Path

import click

from odmtools.cli import options, terminal
from odmtools.core.checks import SEVERITIES
from odmtools.core.errors import UsageError

_FORMATS = ("text", "csv", "json", "xlsx")
_PATH = click.Path(allow_dash=True, path_type=Path)


@click.command()
@click.argument("old", type=_PATH)
@click.argument("new", type=_PATH, required=False)
@click.option("--old-version", metavar="OID", help="The old MetaDataVersion, where the file has several.")
@click.option("--new-version", metavar="OID", help="The new MetaDataVersion, where the file has several.")
@click.option(
    "--format",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="How to write the changes. Default: as the name of --output says, or text.",
)
@click.option("--output", "-o", metavar="FILE", type=_PATH, help="Write the changes here, not to standard output.")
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

    OLD and NEW are ODM files or study folders. With OLD alone, its last two MetaDataVersions are compared. Changes
    that would invalidate collected data come first.
    """
    from odmtools.api.diff import diff_metadata
    from odmtools.output.changes import summary, write_changes
    from odmtools.output.files import atomic_file

    output = None if str(output) == "-" else output
    suffix = output.suffix.lower().removeprefix(".") if output else ""
    format = format or (suffix if suffix in _FORMATS else "text")
    if format == "xlsx" and output is None:
        raise UsageError("A workbook needs a file.", hint="Give --output FILE.xlsx.")
    comparison = diff_metadata(old, new, old_version=old_version, new_version=new_version, encoding=encoding)
    if output:
        with atomic_file(output, inputs=[old, new or old]) as draft:
            write_changes(comparison, draft, format)
        terminal.note(f"{summary(comparison)} Wrote {output}.")
    else:
        with tempfile.TemporaryDirectory(prefix="odmtools-") as folder:
            draft = Path(folder, "changes")
            write_changes(comparison, draft, format)
            _print(draft.read_bytes())
    failing = SEVERITIES[: SEVERITIES.index(fail_on) + 1] if fail_on in SEVERITIES else ()
    raise click.exceptions.Exit(int(any(change.severity in failing for change in comparison.changes)))


def _print(content: bytes) -> None:
    if not sys.stdout.isatty():
        click.echo(content, nl=False)
        return
    for line in content.decode().splitlines():
        terminal.result(line)
