"""How a caller names files."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from odmtools.core.errors import UsageError

File = str | PathLike[str]
Files = File | Sequence[File]


def listed(files: Files | None) -> list[File]:
    """One file, several or none, each spelled as it was given."""
    return [files] if isinstance(files, str | PathLike) else list(files or ())


def paths_of(files: Files) -> list[Path]:
    if not (paths := [Path(file) for file in listed(files)]):
        raise UsageError("No file was given.", hint="Name at least one ODM file.")
    return paths
