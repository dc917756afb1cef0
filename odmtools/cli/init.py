"""`odmtools init`."""

from pathlib import Path

import click

from odmtools.cli import options, terminal


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--empty", is_flag=True, help="Start from a small commented skeleton.")
@click.option(
    "--from",
    "source",
    metavar="FILE",
    multiple=True,
    help="Take the forms of this ODM file or data dictionary, and draft mappings from their annotations.",
)
@options.encoding
@options.quiet
def init(folder: Path, empty: bool, source: tuple[str, ...], encoding: str | None, quiet: bool) -> None:
    """Make a study folder: by default a copy of the BTTC study to edit.

    It holds the forms, the edit checks and the SDTM mappings, and JSON Schemas with which an editor completes
    them. No existing file is replaced.
    """
    from odmtools.api.init import init as make_study

    study = make_study(folder, empty=empty, source=source, encoding=encoding)
    for note in study.notes:
        terminal.note(note, quiet)
    typed = f'"{folder}"' if " " in str(folder) else folder
    terminal.note(f"Made the study {folder}. Next: edit it, then run `odmtools metadata build --study {typed}`.", quiet)
