"""One run's findings, outcomes and counts: what every format is written from."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Literal, NamedTuple

from odmtools.core.checks import SEVERITIES, Outcome, Severity
from odmtools.core.sql import identifier, one_of
from odmtools.core.table import Table
from odmtools.odm.export import Export
from odmtools.odm.findings import FINDING_COLUMNS, IN_PART, Ledger
from odmtools.output.findings.compare import compare, unused_acceptances
from odmtools.output.findings.earlier import Earlier
from odmtools.output.findings.names import Names, names_in

if TYPE_CHECKING:
    from odmtools.sdtm.package import Package

FailOn = Literal["error", "warning", "notice", "never"]
Result = Literal["failed", "passed", "incomplete", "not run"]


class Tally(NamedTuple):
    """How many findings are alike in these four."""

    code: str
    severity: Severity
    status: str | None
    acceptance: str | None
    findings: int


class Review:
    """The findings are in the engine: see `compare`."""

    def __init__(
        self,
        ledger: Ledger,
        export: Export,
        earlier: Earlier,
        notes: Sequence[str],
        package: "Package | None",
        date_format: str,
    ) -> None:
        self.engine = ledger.engine
        self.export = export
        self.package = package
        # How to read the dates of items that declare no format.
        self.date_format = date_format
        self.compared = earlier.previous is not None
        self.accepting = earlier.accepted is not None
        ledger.finish()
        self.outcomes = tuple(ledger.outcomes())
        compare(self.engine, self.outcomes, earlier)
        self.notes = (*notes, *earlier.notes, *(unused_acceptances(self.engine) if self.accepting else ()))
        self._tallies: dict[str, list[Tally]] = {}
        for row in self.engine.rows(
            "SELECT code, severity, status, acceptance, count(*) FROM work.reviewed GROUP BY ALL"
        ):
            self._tallies.setdefault(row[0], []).append(Tally(*row))

    def columns(self, *, for_accepting: bool = False) -> list[str]:
        """The standard columns, and those that the `previous` and `accepted` files add."""
        added = {
            "status": self.compared,
            "acceptance": self.accepting,
            "accept_reason": self.accepting or for_accepting,
            "note": self.compared or self.accepting,
        }
        return [*FINDING_COLUMNS, *(name for name, wanted in added.items() if wanted)]

    def table(self, relation: str, where: str = "TRUE") -> Table:
        columns = ", ".join(map(identifier, self.columns()))
        return Table(self.engine, f"SELECT {columns} FROM {relation} WHERE {where} ORDER BY position")

    def listing(self, columns: str) -> str:
        """A query for the current findings, followed by the previous ones that are gone."""
        return f"""
            SELECT {columns} FROM (
                SELECT *, FALSE AS gone FROM work.reviewed UNION ALL BY NAME SELECT *, TRUE AS gone FROM work.gone)
            ORDER BY gone, position
        """

    def count(self, **alike: str) -> int:
        """The current findings with the given code, severity, status or acceptance."""
        return sum(tally.findings for tally in self._alike(alike))

    def standing(self, **alike: str) -> dict[Severity, int]:
        """The current findings that are not accepted, by severity."""
        tallies = [tally for tally in self._alike(alike) if tally.acceptance != "accepted"]
        return {level: sum(t.findings for t in tallies if t.severity == level) for level in SEVERITIES}

    def _alike(self, wanted: dict[str, str]) -> list[Tally]:
        tallies = self._tallies.get(wanted["code"], []) if "code" in wanted else chain(*self._tallies.values())
        return [t for t in tallies if all(getattr(t, name) == value for name, value in wanted.items())]

    def severity_of(self, outcome: Outcome) -> Severity:
        """The worst severity among a check's findings."""
        return next((level for level in SEVERITIES if self.count(code=outcome.code, severity=level)), outcome.severity)

    @cached_property
    def changes(self) -> dict[str, int]:
        """The counts by status and by acceptance, as far as their files were given."""
        changes: dict[str, int] = {}
        if self.compared:
            gone = dict(self.engine.rows("SELECT status, count(*) FROM work.gone GROUP BY status"))
            changes |= {status: self.count(status=status) for status in ("new", "open")}
            changes |= {status: gone.get(status, 0) for status in ("resolved", "not rechecked")}
        if self.accepting:
            changes |= {state: self.count(acceptance=state) for state in ("accepted", "lapsed")}
        return changes

    @cached_property
    def names(self) -> Names:
        return names_in(self.export)

    @cached_property
    def sizes(self) -> dict[str, int]:
        """How much data was looked at."""
        (row,) = self.engine.rows("""
            SELECT (SELECT count(subject_key) FROM odm.subjects), (SELECT count(DISTINCT site) FROM odm.subjects),
                   (SELECT count(*) FROM odm.records), (SELECT count(*) FROM odm.items)
        """)
        return dict(zip(("subjects", "sites", "records", "values"), row, strict=True))


class Gate(NamedTuple):
    """Which findings fail a run. Accepted ones never do."""

    level: FailOn = "error"
    only_new: bool = False

    @property
    def severities(self) -> tuple[Severity, ...]:
        return () if self.level == "never" else SEVERITIES[: SEVERITIES.index(self.level) + 1]

    @property
    def condition(self) -> str:
        """SQL that is true of the failing rows of `work.reviewed`."""
        new = " AND (status = 'new' OR worse)" if self.only_new else ""
        return f"({one_of('severity', self.severities)} AND acceptance IS DISTINCT FROM 'accepted'{new})"

    def failing(self, review: Review) -> int:
        return int(review.engine.value(f"SELECT count(*) FROM work.reviewed WHERE {self.condition}"))


def result_of(outcome: Outcome) -> Result:
    """A check has passed only if it ran in full, judged every record, and found nothing."""
    if not outcome.ran:
        return "not run"
    if outcome.failed:
        return "failed"
    return "passed" if is_complete(outcome) else "incomplete"


def is_complete(outcome: Outcome) -> bool:
    return not outcome.undecided and not any(note.startswith(IN_PART) for note in outcome.notes)


def describe(outcome: Outcome) -> str:
    """What became of a check, in one phrase."""
    if not outcome.ran:
        return f"not run: {outcome.not_run}"
    unjudged = f", {outcome.undecided:,} could not be judged" if outcome.undecided else ""
    return f"{outcome.examined:,} looked at, {outcome.failed:,} failed{unjudged}"
