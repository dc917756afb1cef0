"""`odmtools sample`."""

import click

from odmtools.cli import options, terminal
from odmtools.core.text import counted
from odmtools.sampling import DEFAULT_ERROR_RATE, DEFAULT_SEED, DEFAULT_SUBJECTS


@click.command()
@click.option(
    "--out", metavar="FILE", required=True, help="The file to write. A .gz name is compressed; - is standard output."
)
@click.option("--subjects", metavar="N", default=DEFAULT_SUBJECTS, show_default=True, help="How many subjects.")
@click.option("--seed", metavar="N", default=DEFAULT_SEED, show_default=True, help="Another seed gives another trial.")
@click.option(
    "--error-rate",
    metavar="SHARE",
    default=DEFAULT_ERROR_RATE,
    show_default=True,
    help="The share of forms that get a mistake, from 0 to 1.",
)
@options.quiet
def sample(out: str, subjects: int, seed: int, error_rate: float, quiet: bool) -> None:
    """Write made-up clinical data for the BTTC study.

    The trial fills every form, and has a few mistakes of each kind for the checks to find. With --error-rate 0 it
    gives no errors or warnings. The same options give the same bytes.
    """
    from odmtools.api.sample import sample as write_sample

    with terminal.progress(quiet) as progress:
        mistakes = write_sample(out, subjects=subjects, seed=seed, error_rate=error_rate, progress=progress)
    contents = f"{counted(subjects, 'subject')} with {counted(sum(mistakes.values()), 'planted mistake')}"
    terminal.note(f"Wrote {contents} to {'standard output' if out == '-' else out}.", quiet)
