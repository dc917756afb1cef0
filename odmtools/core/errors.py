"""The exception tree. An error says what is wrong, where, and what to do about it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True, slots=True)
class Place:
    """A file, and a line in it where one is known."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing that stops a job."""

    message: str
    place: Place | None = None
    hint: str = ""

    def __str__(self) -> str:
        text = f"{self.place}: {self.message}" if self.place else self.message
        return f"{text} {self.hint}".rstrip()


class OdmToolsError(Exception):
    """A job could not be done. `problems` lists every cause that was found."""

    def __init__(self, message: str | Iterable[Problem], place: Place | None = None, hint: str = "") -> None:
        self.problems = (Problem(message, place, hint),) if isinstance(message, str) else tuple(message)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InputError(OdmToolsError):
    """An input file is missing, unreadable, not ODM, or past a limit."""


class StudyError(OdmToolsError):
    """A study folder or a binding has mistakes."""


class UsageError(OdmToolsError):
    """An argument is wrong."""


class OutputError(OdmToolsError):
    """A result could not be written."""


class Problems:
    """Collects mistakes, so that one run shows them all."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, message: str, place: Place | None = None, hint: str = "") -> None:
        self.found.append(Problem(message, place, hint))

    def raise_any(self, error: type[OdmToolsError] = StudyError) -> None:
        def position(problem: Problem) -> tuple[str, int]:
            return (problem.place.file, problem.place.line or 0) if problem.place else ("", 0)

        if self.found:
            raise error(sorted(dict.fromkeys(self.found), key=position))


def suggest(name: str, known: Iterable[str]) -> str:
    """A hint with the nearest known name, or with the choices when none is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    folded = name.casefold()
    longer = sorted((other for other in by_folded if len(folded) > 2 and other.startswith(folded)), key=len)
    if nearest := get_close_matches(folded, by_folded, n=1) or longer:
        return f"Did you mean {by_folded[nearest[0]]}?"
    choices = sorted(by_folded.values())
    if not choices:
        return ""
    return f"Choose from: {', '.join(choices[:12])}{', ...' if len(choices) > 12 else '.'}"
