"""Windows shells leave `*.xml` and `~` for the program to expand.

Click's own expansion goes further: for `export[1].xml`, as browsers name a second download, it would read
`export1.xml`, and it would replace `%name%` and `$name` in SQL with environment variables.
"""

import glob
import os
import re
from collections.abc import Iterable


def expanded(arguments: Iterable[str]) -> list[str]:
    """Only `*`, `?` and a leading `~` are special. An argument that matches no file stays as it is."""
    return [each for argument in arguments for each in _matches(_from_home(argument))]


def _from_home(argument: str) -> str:
    return os.path.expanduser(argument) if re.match(r"~([/\\]|$)", argument) else argument  # noqa: PTH111


def _matches(argument: str) -> list[str]:
    if not re.search(r"[*?]", argument):
        return [argument]
    return sorted(glob.glob(argument.replace("[", "[[]"), recursive=True), key=str.casefold) or [argument]  # noqa: PTH207
