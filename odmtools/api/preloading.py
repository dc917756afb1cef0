"""Loads what later stages need on a second thread, while the first mostly waits for the engine.

Nothing depends on it: a stage still imports what it uses, and meets any error itself.
"""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from odmtools.odm.reader import SHORTCUT_FROM_BYTES
from odmtools.output.pages import compile_templates


def load_reader(paths: Sequence[Path]) -> None:
    if any(path.stat().st_size >= SHORTCUT_FROM_BYTES for path in paths):
        import_module("odmtools.odm.shortcut")


def load_writers(with_report: bool) -> None:
    import_module("odmtools.output.define")
    compile_templates("base.html", "define.html")
    if with_report:
        compile_templates(*(f"report/{name}.html" for name in ("page", "overview", "checks", "sdtm")))
