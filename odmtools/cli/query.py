from pathlib import Path
from typing import Any

import click

from odmtools.cli import options, terminal
from odmtools.cli.results import Destination, result_options
from odmtools.core.text import aligned

_FORMATS = ("text", "csv", "json", "ndjson", "parquet", "xlsx")


@click.command()
@options.reading
@click.option("--sql", required=True, metavar="TEXT", help="One SELECT. SELECT * FROM FIELDS lists the tables.")
@options.with_study
@result_options("the rows", _FORMATS)
@options.quiet
def query(format: str | None, output: Path | None, quiet: bool, **arguments: Any) -> None:
    """Run SQL over the tables that rules see.

    An export that is not the study's, and has no binding, gets a table for each of its own groups.
    """
    from odmtools.api.query import query as run_query
    from odmtools.output.records import write_text
    from odmtools.output.tables import write_table

    destination = Destination(format, output, _FORMATS, [*arguments["files"], arguments["binding"]])
    with terminal.progress(quiet) as progress:
        table = run_query(**arguments, progress=progress)
    if destination.format == "text":
        destination.deliver(lambda path: write_text("\n".join(aligned(table.columns, list(table.rows()))), path))
    else:
        destination.deliver(lambda path: write_table(table, path, destination.format))
    for note in table.notes:
        terminal.note(note, quiet)
