"""What comes of reading one text as a value."""

from datetime import date
from typing import NamedTuple


class Reading(NamedTuple):
    # The value as ODM spells it. None when the text cannot be read.
    value: str | None
    # Why the text is no value of its type, worded to follow the text. A partial date has both a value and a problem.
    problem: str = ""
    # What to do about the problem, where there is more to say than "correct it".
    remedy: str = ""
    # The first and last day that a date could be.
    earliest: date | None = None
    latest: date | None = None
    # The text is valid ODM as it stands, though `value` may be spelled differently.
    valid: bool = False
