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
def run(delivery: Delivery, out: Path, **arguments: Any) -> None:
    """Validate, check and convert in one pass: the main job.

    Writes findings.csv, report.html, manifest.json and sdtm/ to the folder, whole or not at all.
    """
    from odmtools.api import converting

    with terminal.progress(delivery.quiet) as progress:
        result = converting.run(**arguments, out=out, progress=progress)
    with result:
        delivery.summary(result.report, f"Wrote {out}. Next: open {out / 'report.html'}.")
