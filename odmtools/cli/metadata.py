"""`odmtools metadata`."""

from pathlib import Path

import click

from odmtools.cli import options, terminal
from odmtools.cli.metadata_diff import diff
from odmtools.cli.metadata_render import render
from odmtools.core.text import counted


@click.group(commands=[render, diff])
def metadata() -> None:
    """Build, review and compare a study's forms."""


@metadata.command()
@click.argument("source", required=False, metavar="[DICTIONARY]", type=click.Path(path_type=Path))
@options.study_here
@click.option(
    "--out",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="The file to write. Default: metadata/study.odm.xml (study.odm2.xml for 2.0), or beside the dictionary.",
)
@click.option("--odm-version", type=click.Choice(["1.3.2", "2.0"]), default="1.3.2", show_default=True, help="Of ODM.")
@click.option("--check", is_flag=True, help="Write nothing, and exit 1 if the built file is missing or stale.")
@click.option("--encoding", metavar="NAME", help="The encoding of a CSV dictionary that is not Unicode.")
@options.quiet
def build(
    source: Path | None,
    study: Path | None,
    out: Path | None,
    odm_version: str,
    check: bool,
    encoding: str | None,
    quiet: bool,
) -> None:
    """Build ODM from a study's forms, or from a data dictionary in xlsx or CSV.

    The file is valid against the ODM schema, and the same forms always give the same bytes. Every mistake in the
    study is shown with its file and line, as is each name that CDASH lacks.
    """
    from odmtools.api.metadata import build_metadata

    if source and study:
        raise click.UsageError("Give a dictionary or --study, not both.")
    built = build_metadata(source or study, out=out, odm_version=odm_version, check=check, encoding=encoding)
    for warning in built.warnings:
        terminal.note(f"Warning: {warning}", quiet)
    contents = f"ODM {odm_version}, {counted(built.forms, 'form')}, {counted(built.items, 'item')}"
    if check and not built.was_current:
        state = "stale" if built.path.exists() else "missing"
        terminal.note(f"{built.path} is {state}. Run this command without --check.")
        raise click.exceptions.Exit(1)
    terminal.note(f"{built.path} is up to date." if check else f"Wrote {built.path}: {contents}.", quiet)


@metadata.command()
@options.study_here
@click.option(
    "--out", metavar="FILE", required=True, type=click.Path(path_type=Path), help="The .xlsx or .csv file to write."
)
@click.option("--template", is_flag=True, help="Write a small example with every column, to fill in.")
@options.quiet
def dictionary(study: Path | None, out: Path, template: bool, quiet: bool) -> None:
    """Write a study's forms as a data dictionary, which `metadata build` reads back.

    A workbook has a sheet for each table. A CSV file holds the fields, and the other tables lie beside it.
    """
    from odmtools.api.metadata import write_dictionary

    files = write_dictionary(out, study=study, template=template)
    terminal.note(f"Wrote {', '.join(map(str, files))}.", quiet)
