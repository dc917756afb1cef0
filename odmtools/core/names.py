"""Names that must differ where letter case is ignored: in SQL, in a workbook, or in a folder."""

from collections.abc import Callable, Container
from itertools import chain, count


def free_name(name: str, taken: Container[str], numbered: Callable[[int], str] | None = None) -> str:
    """`name`, or else the first of `name_2`, `name_3` and so on that is free. `taken` is in lower case."""
    others = (numbered(number) if numbered else f"{name}_{number}" for number in count(2))
    return next(each for each in chain([name], others) if each.lower() not in taken)


def claim_name(name: str, taken: set[str], numbered: Callable[[int], str] | None = None) -> str:
    """As `free_name`, and adds the name to `taken`."""
    free = free_name(name, taken, numbered)
    taken.add(free.lower())
    return free
