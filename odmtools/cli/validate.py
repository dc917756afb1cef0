from typing import Any

import click

from odmtools.cli import options, terminal
from odmtools.cli.findings import Delivery, findings_options


@click.command()
@options.reading
@options.study
@options.as_of
@options.settings
@options.choosing_checks
@findings_options
def validate(delivery: Delivery, **arguments: Any) -> None:
    """Is it correct ODM? Check the schema, references, and values against the metadata.

    Works on any system's export, and runs no edit checks. Exits with 1 if there are errors.
    """
    from odmtools.api import checking

    with terminal.progress(delivery.quiet) as progress:
        report = checking.validate(**arguments, progress=progress)
    with report:
        delivery.findings(report)
