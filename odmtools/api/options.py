"""The keyword arguments that jobs share. Each is also an option of the commands."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TypedDict

from odmtools.core.paths import File
from odmtools.core.progress import Progress
from odmtools.core.sql import Scalar


class ReadOptions(TypedDict, total=False):
    """How to read the files."""

    encoding: str | None
    """Read the files in this encoding, whatever they declare."""
    memory_limit: str | None
    """Memory for the engine, such as `2GB`. Beyond it, work spills to disk."""
    progress: Progress
    """Called with a stage's name, the amount done, and the total where it is known."""


class StudyOptions(ReadOptions, total=False):
    """Which study the data belongs to."""

    study: File | None
    """A study folder to use in place of the built-in one."""
    binding: File | None
    """A binding file, for an export that is not on the study's own forms."""
    as_of: date | None
    """Dates after this one are in the future. Today, unless given."""
    settings: Mapping[str, Scalar] | None
    """Values for the study's settings, such as `{"ctms": True}`."""


class CheckOptions(StudyOptions, total=False):
    """Which checks to run."""

    select: Sequence[str]
    """Run only the checks with these codes or prefixes."""
    ignore: Sequence[str]
    """Leave out the checks with these codes or prefixes."""
