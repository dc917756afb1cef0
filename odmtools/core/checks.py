"""What a check is, and what became of it in one run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from odmtools.core.errors import Problems, suggest

Severity = Literal["error", "warning", "notice"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "notice")


@dataclass(frozen=True, slots=True)
class Check:
    """A check's stable code, with the defaults for its findings. The reference pages are made from these."""

    code: str
    title: str
    severity: Severity
    resolution: str


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one check in one job: its counts, or the reason that it has none."""

    code: str
    title: str
    severity: Severity
    examined: int = 0
    """The number of records that it looked at."""
    failed: int = 0
    """The number of its findings."""
    undecided: int = 0
    """Records that could not be judged, because a value that the check needs is unreadable."""
    not_run: str = ""
    """Why the check did not run. Empty when it ran."""
    notes: tuple[str, ...] = ()
    """What was left out of a check that ran, or is otherwise worth knowing."""

    @property
    def ran(self) -> bool:
        return not self.not_run


@dataclass(frozen=True, slots=True)
class Policy:
    """Which checks the user and the study want, and how severe they are."""

    select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    overrides: Mapping[str, Severity | Literal["off"]] = field(default_factory=dict)

    def why_not(self, code: str) -> str:
        """The reason to leave a check out, or an empty string."""
        if self.select and not _matches(code, self.select):
            return "not chosen by --select"
        if _matches(code, self.ignore):
            return "left out by --ignore"
        return "switched off by the study" if self.overrides.get(code) == "off" else ""

    def severity(self, code: str) -> Severity | None:
        override = self.overrides.get(code)
        return None if override == "off" else override

    def require_known(self, codes: Sequence[str], problems: Problems) -> None:
        """A misspelt code must not switch every check off, or leave one on, in silence."""
        for option, prefixes in (("--select", self.select), ("--ignore", self.ignore)):
            for prefix in prefixes:
                if not any(_matches(code, [prefix]) for code in codes):
                    problems.add(f"{option} {prefix} matches no check.", hint=suggest(prefix, codes))


def codes_of(codes: Sequence[str]) -> list[str]:
    """One text is a list with commas, not a sequence of letters."""
    return codes.replace(",", " ").split() if isinstance(codes, str) else list(codes)


def _matches(code: str, prefixes: Sequence[str]) -> bool:
    return code.upper().startswith(tuple(prefix.upper() for prefix in prefixes))
