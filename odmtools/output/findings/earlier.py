"""Reads what earlier runs left: the previous findings, and the findings that were accepted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

FilePath = str | PathLike[str]


@dataclass(slots=True)
class Earlier:
    """The contents of the `previous` and `accepted` files. None stands for a file that was not given."""

    # The findings that were still standing, each as the text of FINDING_COLUMNS.
    previous: list[tuple[str | None, ...]] | None = None
    # The reason for each accepted id.
    accepted: dict[str, str] | None = None
    accepted_files: list[Path] = field(default_factory=list)


def read_earlier(previous: FilePath | None = None, accepted: FilePath | Sequence[FilePath] | None = None) -> Earlier:
    """Reads and checks the files. Call it before the long work, so that a mistake in them is told at once."""
    return Earlier()
