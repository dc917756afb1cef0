from pathlib import Path
from typing import Any

import click

from odmtools.cli import options, terminal
from odmtools.cli.findings import Delivery, summary_options


@click.command()
@options.reading
@options.out
@options.with_study
@options.choosing_checks
@options.converting
@summary_options
def convert(delivery: Delivery, out: Path, **arguments: Any) -> None:
    """Write SDTM datasets and define.xml, and check their conformance.

    It runs no edit checks. What could not be converted, or does not conform, is in findings.csv.
    """
    from odmtools.api import converting

    with terminal.progress(delivery.quiet) as progress:
        result = converting.convert(**arguments, out=out, progress=progress)
    with result:
        delivery.summary(result.report, f"Wrote {out}. Next: open {out / 'define.html'}.")
