"""The findings and the summary as text for a terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import Any

from odmtools.core.checks import SEVERITIES, Outcome
from odmtools.core.text import counted, printable
from odmtools.output.findings.review import Review, describe, result_of

_ANSI = {"error": "1;31", "warning": "33", "notice": "36", "good": "32", "strong": "1", "faint": "2"}

WIDTH = 100
# A short list is shown whole. A long one shows this many different messages for each check.
WHOLE_LIST = 30
EXAMPLES = 3
# When more checks than this have findings, each gets one example, and the summary gives only these a row.
FEW_CHECKS = 10
LONGEST_MESSAGE = 300


class Text:
    """Lays a review out. All of its text passes through `printable` before it is painted."""

    def __init__(self, review: Review, color: bool = False) -> None:
        self.review = review
        self._color = color
        self._failed = sorted((outcome for outcome in review.outcomes if outcome.failed), key=self._rank)
        self._crowded = review.count() > WHOLE_LIST and len(self._failed) > FEW_CHECKS

    def full(self) -> str:
        """The summary, with examples of each check's findings."""
        return _blocks(
            self._heading(), self._table(self._failed, self._examples()), self._gone(listed=True), *self._closing()
        )

    def summary(self) -> str:
        return _blocks(self._heading(), self._brief(), self._gone(listed=False), *self._closing())

    def findings(self) -> str:
        return _blocks(self._table(self._failed, self._examples()))

    def _closing(self) -> list[Iterable[str]]:
        notes = (f"Note: {printable(note)}" for note in self.review.notes)
        return [self._others(), notes, self._totals()]

    def _say(self, text: str, role: str) -> str:
        return f"\x1b[{_ANSI[role]}m{printable(text)}\x1b[0m" if self._color and text else printable(text)

    def _heading(self) -> Iterator[str]:
        names = [file.name for file in self.review.export.files]
        files = ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1:,} more files"
        sizes = ", ".join(counted(n, noun.removesuffix("s")) for noun, n in self.review.sizes.items() if n)
        yield f"{self._say(files, 'strong')}: {sizes or 'no clinical data'}"

    def _rank(self, outcome: Outcome) -> tuple[bool, bool, int, int]:
        """What is new comes first and what is accepted last. Otherwise the worst, and then the most frequent."""
        review, code = self.review, outcome.code
        fresh = review.count(code=code, status="new") + review.count(code=code, acceptance="lapsed")
        standing = sum(review.standing(code=code).values())
        return not standing, not fresh, SEVERITIES.index(review.severity_of(outcome)), -standing

    def _brief(self) -> Iterator[str]:
        """A row for each of the first checks that have findings, and just the counts of the others."""
        yield from self._table(self._failed[:FEW_CHECKS], {})
        rest = self._failed[FEW_CHECKS:]
        for severity in SEVERITIES:
            if entries := [self._entry(outcome) for outcome in rest if self.review.severity_of(outcome) == severity]:
                yield from self._wrapped(f"More {severity}s (failed/looked at):", severity, entries)
        yield from self._notes_of(rest)

    def _entry(self, outcome: Outcome) -> str:
        (_, examined), (_, failed), *others = self._numbers(outcome).items()
        more = "".join(f", {number:,} {name}" for name, number in others if number)
        return f"{outcome.code} ({failed:,}/{examined:,}{more})"

    def _notes_of(self, outcomes: list[Outcome]) -> Iterator[str]:
        return (self._say(f"    {outcome.code}: {note}", "faint") for outcome in outcomes for note in outcome.notes)

    def _table(self, outcomes: list[Outcome], examples: dict[str, list[dict[str, Any]]]) -> Iterator[str]:
        if not outcomes:
            return
        numbers = {outcome: self._numbers(outcome) for outcome in outcomes}
        widths = {
            name: max(len(name), *(len(f"{row[name]:,}") for row in numbers.values()))
            for name in next(iter(numbers.values()))
            if name == "looked at" or any(row[name] for row in numbers.values())
        }
        code_width = max(len("check"), *(len(outcome.code) for outcome in outcomes))
        header = "  ".join(["check".ljust(code_width), *(name.rjust(width) for name, width in widths.items())])
        yield self._say(f"{'':9}{header}  expected", "faint")
        for outcome in outcomes:
            severity = self.review.severity_of(outcome)
            label = [self._say(f"{severity:7}", severity), self._say(outcome.code.ljust(code_width), "strong")]
            cells = [f"{numbers[outcome][name]:{width},}" for name, width in widths.items()]
            yield "  ".join([*label, *cells, printable(outcome.title)])
            yield from self._listed(outcome, examples.get(outcome.code, []))
            yield from (self._say(f"    {note}", "faint") for note in outcome.notes)

    def _numbers(self, outcome: Outcome) -> dict[str, int]:
        return {
            "looked at": outcome.examined,
            "failed": outcome.failed,
            "not judged": outcome.undecided,
            "new": self.review.count(code=outcome.code, status="new"),
            "accepted": self.review.count(code=outcome.code, acceptance="accepted"),
            "lapsed": self.review.count(code=outcome.code, acceptance="lapsed"),
        }

    def _listed(self, outcome: Outcome, examples: list[dict[str, Any]]) -> Iterator[str]:
        for example in examples:
            tag = f"[{example['tag']}] " if example["tag"] else ""
            times = f" ({example['times']:,} times)" if example["times"] > 1 else ""
            yield f"    {self._say(tag, 'strong')}{self._line(example)}{self._say(times, 'strong')}"
        if not examples or self._crowded:
            return
        if rest := outcome.failed - sum(example["times"] for example in examples):
            yield self._say(f"    and {rest:,} more", "faint")
        if examples[0]["resolution"]:
            yield self._say(f"    To resolve: {_short(examples[0]['resolution'])}", "faint")

    def _line(self, finding: dict[str, Any]) -> str:
        if finding["file"] and len(self.review.export.files) == 1:
            finding = finding | {"file": PurePath(finding["file"]).name}
        return f"{self._say(_short(place_of(finding)), 'faint')} {printable(_short(finding['message'] or ''))}".lstrip()

    def _examples(self) -> dict[str, list[dict[str, Any]]]:
        """The first finding with each message, most urgent first, with how many there are like it."""
        whole = self.review.count() <= WHOLE_LIST
        rows = self.review.engine.rows(f"""
            WITH alike AS (
                SELECT code, CASE WHEN acceptance IS NOT NULL THEN acceptance WHEN status = 'new' THEN 'new' END AS tag,
                       min(position) AS position, count(*) AS times
                FROM work.reviewed GROUP BY code, tag, severity, {"position" if whole else "message"}
                QUALIFY row_number() OVER (PARTITION BY code ORDER BY {_URGENCY}, times DESC, min(position))
                    <= {WHOLE_LIST if whole else 1 if self._crowded else EXAMPLES}
            )
            SELECT finding FROM (FROM work.reviewed JOIN alike USING (code, position)) finding
            ORDER BY {_URGENCY}, times DESC, position
        """)
        examples = defaultdict(list)
        for (finding,) in rows:
            examples[finding["code"]].append(finding)
        return examples

    def _gone(self, listed: bool) -> Iterator[str]:
        if resolved := self.review.changes.get("resolved"):
            by_code = self.review.engine.rows(
                "SELECT code, count(*) FROM work.gone WHERE status = 'resolved' GROUP BY code ORDER BY code"
            )
            yield from self._wrapped("Resolved:", "good", [f"{code} ({number:,})" for code, number in by_code])
            if listed and resolved <= WHOLE_LIST:
                findings = self.review.table("work.gone", "status = 'resolved'")
                yield from (f"    {printable(finding['code'])} {self._line(finding)}" for finding in findings)
        if self.review.changes.get("not rechecked"):
            for note, number in self.review.engine.rows(
                "SELECT note, count(*) FROM work.gone WHERE status <> 'resolved' GROUP BY note ORDER BY 2 DESC, 1"
            ):
                label = self._say("Not rechecked:", "warning")
                yield f"{label} {counted(number, 'previous finding')}. {printable(note)}"

    def _others(self) -> Iterator[str]:
        outcomes = self.review.outcomes
        passed = [outcome for outcome in outcomes if result_of(outcome) == "passed"]
        if passed:
            entries = [f"{outcome.code} ({outcome.examined:,})" for outcome in passed]
            yield from self._wrapped("Passed (records looked at):", "good", entries)
            yield from self._notes_of(passed)
        for outcome in outcomes:
            if result_of(outcome) == "incomplete":
                said = " ".join([f"{outcome.code}: {describe(outcome)}.", *outcome.notes])
                yield f"{self._say('Incomplete:', 'warning')} {printable(said)}"
        by_reason = defaultdict(list)
        for outcome in outcomes:
            if not outcome.ran:
                by_reason[outcome.not_run].append(outcome.code)
        for reason, codes in by_reason.items():
            yield from self._wrapped(f"Not run ({reason}):", "warning", codes)

    def _wrapped(self, label: str, role: str, entries: list[str]) -> Iterator[str]:
        """A list that is broken between its entries, never inside one."""
        line, length = self._say(label, role), len(label)
        for number, entry in enumerate(entries, start=1):
            text = f" {printable(entry)}{',' if number < len(entries) else ''}"
            if length + len(text) > WIDTH:
                yield line
                line, length = "   ", 3
            line, length = line + text, length + len(text)
        yield line

    def _totals(self) -> Iterator[str]:
        review = self.review
        found = ", ".join(self._say(counted(n, level), level) for level, n in review.standing().items() if n)
        ran = sum(outcome.ran for outcome in review.outcomes)
        none = self._say("No findings left" if review.count() else "No findings", "good" if ran else "warning")
        skipped = len(review.outcomes) - ran
        yield f"{found or none}. {counted(ran, 'check')} ran{f'; {skipped:,} did not' if skipped else ''}."
        changes = review.changes
        if review.compared:
            worse = review.engine.value("SELECT count(*) FROM work.reviewed WHERE worse")
            yield (
                f"Since the previous run: {changes['new']:,} new, {changes['open']:,} still open"
                + (f" ({worse:,} worse)" if worse else "")
                + f", {changes['resolved']:,} resolved"
                + (f", {changes['not rechecked']:,} not rechecked." if changes["not rechecked"] else ".")
            )
        if review.accepting:
            lapsed = f" {counted(changes['lapsed'], 'acceptance')} lapsed, because the values changed."
            yield f"Accepted, and not counted: {changes['accepted']:,}.{lapsed if changes['lapsed'] else ''}"


_URGENCY = "CASE tag WHEN 'lapsed' THEN 0 WHEN 'new' THEN 1 WHEN 'accepted' THEN 3 ELSE 2 END"


def place_of(finding: dict[str, Any]) -> str:
    """Such as `export.xml:12: 001 SE.VISIT[2] F.LAB:`."""
    file = ":".join(str(finding[part]) for part in ("file", "line") if finding[part])
    levels = [
        finding[level] + (f"[{finding[level + '_key']}]" if finding[level + "_key"] else "")
        for level in ("event", "form")
        if finding[level]
    ]
    keys = " ".join(filter(None, [finding["subject"], *levels]))
    return " ".join(f"{part}:" for part in (file, keys) if part)


def _short(text: str) -> str:
    return text if len(text) <= LONGEST_MESSAGE else text[:LONGEST_MESSAGE] + "..."


def _blocks(*blocks: Iterable[str]) -> str:
    return "\n\n".join(filter(None, ("\n".join(block) for block in blocks)))
