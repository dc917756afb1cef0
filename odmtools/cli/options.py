"""Options that several commands share. Their names match the API's keyword arguments."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def comma_separated(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [part.strip() for value in values for part in value.split(",") if part.strip()]


def _settings(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if "=" not in pair:
            raise click.BadParameter(f"{pair!r} has no value. Write NAME=VALUE.")
    return {name.strip(): value for name, _, value in (pair.partition("=") for pair in pairs)}


def _date(_context: click.Context, _option: click.Parameter, text: str | None) -> date | None:
    try:
        return date.fromisoformat(text) if text is not None else None
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a date. Write it like 2025-06-30.") from None


# Paths are not checked here: the API says what is wrong with one, in the same words for every caller.
files = click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(allow_dash=True))
encoding = click.option("--encoding", metavar="NAME", help="Read the files in this encoding, whatever they declare.")
memory_limit = click.option(
    "--memory-limit", metavar="SIZE", help="Memory for the engine, such as 2GB. Beyond it, work spills to disk."
)
study = click.option(
    "--study", metavar="DIR", type=click.Path(path_type=Path), help="The study folder. Default: the BTTC study."
)
study_here = click.option(
    "--study",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="The study folder. Default: this folder if it is a study, else the BTTC study.",
)
binding = click.option(
    "--binding", metavar="FILE", type=click.Path(path_type=Path), help="For an export that is not on the study's forms."
)
as_of = click.option(
    "--as-of", metavar="DATE", callback=_date, help="Dates after this one are in the future. Default: today."
)
settings = click.option(
    "--set", "settings", metavar="NAME=VALUE", multiple=True, callback=_settings, help="Override a setting."
)
select = click.option(
    "--select", metavar="CODES", multiple=True, callback=comma_separated, help="Run only these codes or prefixes."
)
ignore = click.option(
    "--ignore", metavar="CODES", multiple=True, callback=comma_separated, help="Leave out these codes or prefixes."
)
out = click.option(
    "--out", metavar="DIR", required=True, type=click.Path(path_type=Path), help="The folder to write to."
)
quiet = click.option("--quiet", "-q", is_flag=True, help="Print no summary, notes or progress.")

reading = together(files, encoding, memory_limit)
with_study = together(study, binding, as_of, settings)
choosing_checks = together(select, ignore)
converting = together(
    click.option(
        "--format",
        "formats",
        metavar="LIST",
        multiple=True,
        default=["xpt,csv"],
        callback=comma_separated,
        help="The datasets' formats, of xpt, csv, json, ndjson, parquet and xlsx. Default: xpt,csv.",
    ),
    click.option("--lineage", is_flag=True, help="Also write lineage.csv: the sources of each value of each record."),
    click.option(
        "--terminology",
        metavar="FILE",
        type=click.Path(path_type=Path),
        help="Check terms against this NCI release of the SDTM terminology.",
    ),
)
