"""odmtools trace"""

import json
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

import click

from odmtools.cli import options, terminal
from odmtools.cli.results import to_stdout

Row = dict[str, Any]


@click.command()
@options.reading
@click.option("--domain", required=True, metavar="D", help="The dataset, such as VS. Its SUPP-- comes with it.")
@click.option("--subject", metavar="S", help="The USUBJID, or the subject's label. Default: every subject.")
@click.option("--seq", type=click.IntRange(0, 10**15), metavar="N", help="The record's --SEQ. Default: every record.")
@click.option("--format", type=click.Choice(["text", "csv", "json"]), default="text", help="How to print the sources.")
@options.with_study
@options.quiet
def trace(format: str, quiet: bool, **arguments: Any) -> None:
    """Show the ItemData behind an SDTM record.

    Lists each variable's value with its source items, their files and lines, and how it was derived. Give the
    same files, study, binding and settings as to convert.
    """
    from odmtools.api.trace import trace as trace_records
    from odmtools.output.tables import write_csv

    with terminal.progress(quiet) as progress:
        table = trace_records(**arguments, progress=progress)
    if format == "json":
        click.echo(json.dumps(list(table), indent=2, ensure_ascii=False))
    elif format == "csv":
        to_stdout(partial(write_csv, table))
    else:
        for line in _lines(table):
            terminal.result(line)


def _lines(rows: Iterable[Row]) -> Iterator[str]:
    for number, ((subject, seq), of_record) in enumerate(groupby(rows, itemgetter("usubjid", "seq"))):
        record = list(of_record)
        if number:
            yield ""
        yield " ".join(str(part) for part in (record[0]["dataset"], subject, seq and f"record {seq}") if part)
        for (dataset, variable), of_variable in groupby(record, itemgetter("dataset", "variable")):
            sources = list(of_variable)
            first = sources[0]
            where = "" if dataset == record[0]["dataset"] else f", in {dataset}"
            yield f"  {variable:<8}  {first['value']}  ({first['origin'].lower()}{where})"
            if first["method"]:
                yield f"{'':14}{first['method']}"
            for source in sources:
                if source["file"]:
                    yield f"{'':14}{source['item']} = {source['collected']}  {source['file']}:{source['line']}"
