"""The format that a file's name asks for."""

from collections.abc import Sequence
from pathlib import Path

from odmtools.core.errors import Place, UsageError

_MEANS = {"txt": ("text",), "htm": ("html",), "xml": ("junit", "odm")}
# Plain text under one of these would mislead whoever opens it.
_NOT_TEXT = (
    "csv", "htm", "html", "json", "ndjson", "ods", "parquet", "pdf", "tsv", "xls", "xlsx", "xml", "xpt", "yaml", "yml",
)  # fmt: skip


def format_of(path: Path, formats: Sequence[str]) -> str:
    """One of `formats`. A name that asks for nothing gets text."""
    suffix = path.suffix.lower().removeprefix(".")
    meant = [name for name in _MEANS.get(suffix, [suffix]) if name in formats]
    if len(meant) == 1:
        return meant[0]
    if suffix in _NOT_TEXT:
        hint = f"Give --format, one of: {', '.join(formats)}."
        raise UsageError("The file's name does not tell which format to write.", Place(str(path)), hint)
    return "text"
