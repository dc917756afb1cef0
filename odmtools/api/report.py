"""The result of `validate`, `check`, `convert` and `run`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self, get_args

from odmtools.core.checks import Outcome, Severity
from odmtools.core.errors import UsageError, suggest
from odmtools.core.paths import File
from odmtools.core.table import Table
from odmtools.core.text import counted
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.output.files import atomic_file
from odmtools.output.findings.earlier import Earlier
from odmtools.output.findings.formats import Format, write_findings
from odmtools.output.findings.review import FailOn, Gate, Review
from odmtools.output.findings.text import Text
from odmtools.output.suffixes import format_of

if TYPE_CHECKING:
    from odmtools.sdtm.package import Package


class Report:
    """The findings of one job, and what became of each check. The jobs make it.

    Its tables live in the job's engine, until `close` is called, a `with` block ends, or nothing uses them any more.
    """

    def __init__(
        self,
        ledger: Ledger,
        export: Export,
        earlier: Earlier | None = None,
        *,
        notes: Sequence[str] = (),
        package: "Package | None" = None,
        date_format: str = "",
    ) -> None:
        earlier = earlier or Earlier()
        self._review = Review(ledger, export, earlier, notes, package, date_format)
        self._inputs: list[Path | str] = [*(file.name for file in export.files), *earlier.accepted_files]

    @property
    def findings(self) -> Table:
        """This run's findings, accepted ones too, in the order of subjects and then of the file."""
        return self._review.table("work.reviewed")

    @property
    def resolved(self) -> Table:
        """The `previous` findings that this run looked for and did not find."""
        return self._review.table("work.gone", "status = 'resolved'")

    @property
    def not_rechecked(self) -> Table:
        """The `previous` findings that this run could not look for. Each one's `note` says why."""
        return self._review.table("work.gone", "status = 'not rechecked'")

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        """What became of each check, also of those that did not run."""
        return self._review.outcomes

    @property
    def counts(self) -> dict[Severity, int]:
        """The number of findings of each severity, without the accepted ones."""
        return self._review.standing()

    @property
    def notes(self) -> tuple[str, ...]:
        """What else is worth knowing, such as how much of the data a binding covers."""
        return self._review.notes

    def fails(self, fail_on: FailOn = "error", *, only_new: bool = False) -> bool:
        """Whether a finding that is not accepted has this severity or a worse one.

        `only_new` counts those that are new since `previous`, or have since grown more severe or lost their acceptance.
        """
        return self._gate(fail_on, only_new).failing(self._review) > 0

    def text(self, part: Literal["all", "summary", "findings"] = "all", *, color: bool = False) -> str:
        """What the terminal shows: the summary of the checks, examples of their findings, or both."""
        text = Text(self._review, color)
        return {"all": text.full, "summary": text.summary, "findings": text.findings}[part]()

    def write(
        self,
        path: File,
        format: Format | None = None,
        *,
        fail_on: FailOn = "error",
        only_new: bool = False,
    ) -> None:
        """Writes the findings as text, csv, json, xlsx, junit, odm or html; by default as the file's name says.

        `fail_on` and `only_new` say which findings are failures in JUnit.
        """
        target, gate = Path(path), self._gate(fail_on, only_new)
        chosen = format or format_of(target, get_args(Format))
        with atomic_file(target, self._inputs) as draft:
            write_findings(self._review, draft, chosen, gate)

    def close(self) -> None:
        """Frees the engine and removes its temporary files."""
        self._review.engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Report of {', '.join(counted(number, level) for level, number in self.counts.items())}>"

    def _gate(self, fail_on: FailOn, only_new: bool) -> Gate:
        if fail_on not in get_args(FailOn):
            raise UsageError(f"{fail_on!r} is not a level to fail on.", hint=suggest(str(fail_on), get_args(FailOn)))
        if only_new and not self._review.compared:
            raise UsageError("Without previous findings, none can be told to be new.", hint="Give `previous`.")
        return Gate(fail_on, only_new)
