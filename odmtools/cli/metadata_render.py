"""`odmtools metadata render`."""

from pathlib import Path

import click

from odmtools.cli import options, terminal


@click.command()
@click.argument("sources", nargs=-1, metavar="[FILE... | DIR]", type=click.Path(allow_dash=True, path_type=Path))
@options.study_here
@click.option("--out", metavar="FILE", required=True, type=click.Path(path_type=Path), help="The HTML file to write.")
@click.option("--annotated", is_flag=True, help="Show where each field goes in SDTM.")
@click.option("--no-checks", is_flag=True, help="Leave out a study's checks, as for a submission.")
@click.option("--language", metavar="TAG", help="Show questions and choices in this language, such as de.")
@click.option("--metadata-version", metavar="OID", help="Show only this MetaDataVersion. Default: all that differ.")
@options.encoding
@options.quiet
def render(
    sources: tuple[Path, ...],
    study: Path | None,
    out: Path,
    annotated: bool,
    no_checks: bool,
    language: str | None,
    metadata_version: str | None,
    encoding: str | None,
    quiet: bool,
) -> None:
    """Write forms as a blank or SDTM-annotated CRF.

    The forms are those of any ODM files, a study folder or a data dictionary. The CRF is one HTML file, with a table
    of visits by forms, that a browser prints to PDF. A study's forms also show their checks.
    """
    from odmtools.api.render import render_crf

    notes = render_crf(
        [*sources, study] if study else sources,
        out=out,
        annotated=annotated,
        checks=not no_checks,
        language=language,
        version=metadata_version,
        encoding=encoding,
    )
    for note in [*notes, f"Wrote {out}. For a PDF, print it from a browser."]:
        terminal.note(note, quiet)
