"""`odmtools extract`."""

from pathlib import Path
from typing import Any

import click

from odmtools.cli import options, terminal
from odmtools.core.text import counted


@click.command()
@options.reading
@options.out
@click.option(
    "--format",
    "formats",
    metavar="LIST",
    multiple=True,
    default=["csv"],
    show_default=True,
    callback=options.comma_separated,
    help="Any of csv, json, ndjson, parquet and xlsx, with commas between.",
)
@click.option("--labels", is_flag=True, help="Put labels in place of codes in the groups' tables.")
@options.together(options.study, options.as_of, options.settings)
@options.quiet
def extract(out: Path, quiet: bool, **arguments: Any) -> None:
    """Write any ODM as tables.

    items.csv has a row for each current value. Each item group has a table with a column for each item. Values are
    the text as collected, and the study's derived items hold the computed value. What a system keeps in attributes
    of its own is in vendor_attributes.csv.
    """
    from odmtools.api.extract import extract as extract_files

    with terminal.progress(quiet) as progress:
        extraction = extract_files(out=out, progress=progress, **arguments)
    with extraction:
        for note in extraction.notes:
            terminal.note(note, quiet)
        if not quiet:
            values, tables = counted(len(extraction.items), "value"), counted(len(extraction.groups), "group table")
            long = "the table items" if extraction.attributes is None else "the tables items and vendor_attributes"
            terminal.note(f"Wrote {values} to {out}: {long}, and {tables}.")
