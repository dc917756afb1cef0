"""HTML pages from the templates in this package. Each is one file that needs no network."""

from __future__ import annotations

from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from odmtools.core.text import counted
from odmtools.core.version import __version__

if TYPE_CHECKING:
    import jinja2


def write_page(path: Path, template: str, /, **values: object) -> None:
    """Fills a template. Every value is escaped, and a name that was not given is an error."""
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as file:
        file.writelines(_environment().get_template(template).generate(values))


def compile_templates(*names: str) -> None:
    """Saves the time of the first page that uses them."""
    for name in names:
        _environment().get_template(name)


def _verbatim(name: str) -> str:
    """One of our own scripts or style sheets. Unlike `include`, this does not compile it."""
    from markupsafe import Markup

    return Markup(files("odmtools.output").joinpath("templates", name).read_text("utf-8"))


@cache
def _environment() -> jinja2.Environment:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("odmtools.output"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(version=__version__, verbatim=_verbatim)
    environment.filters.update(counted=counted, thousands="{:,}".format)
    return environment
