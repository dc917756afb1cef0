from typing import Any

import click

from odmtools.cli import options, terminal
from odmtools.cli.findings import Delivery, findings_options


@click.command()
@options.reading
@options.with_study
@options.choosing_checks
@findings_options
def check(delivery: Delivery, **arguments: Any) -> None:
    """Check values against the metadata, then run the study's edit checks.

    Exits with 1 if there are errors.
    """
    from odmtools.api import checking

    with terminal.progress(delivery.quiet) as progress:
        report = checking.check(**arguments, progress=progress)
    with report:
        delivery.findings(report)
