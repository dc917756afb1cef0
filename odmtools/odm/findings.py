"""The ledger that every stage reports to, and that gives each finding its place and its id."""

from collections.abc import Iterable
from copy import copy
from dataclasses import astuple, dataclass, replace

from odmtools.core.checks import Check, Outcome, Policy, Severity
from odmtools.core.engine import Engine
from odmtools.core.sql import identifier, literal
from odmtools.core.table import Table
from odmtools.odm.store import KEY_COLUMNS

FINDING_COLUMNS = ("id", "code", "severity", *KEY_COLUMNS, "item", "value", "message", "resolution", "file", "line")

# How the note of a check starts when some of it did not run.
IN_PART = "Not run in part"

# What a check may say about a finding. Only the message is required: the narrowest id that is given
# supplies the keys, the item, its value, the file and the line.
_REPORTED = {
    "message": "VARCHAR",
    "file_id": "INTEGER",
    "line": "INTEGER",
    "item": "VARCHAR",
    "value": "VARCHAR",
    # Tells apart findings of one code at one place. It must not change between exports.
    "topic": "VARCHAR",
    "severity": "VARCHAR",
    "resolution": "VARCHAR",
    "item_id": "BIGINT",
    "record_id": "INTEGER",
    "form_id": "INTEGER",
    "visit_id": "INTEGER",
    "subject_id": "INTEGER",
    # The values behind the finding, by default its own value. An acceptance lapses when they change.
    "evidence": "VARCHAR",
    # Replaces the place in the id, for a finding that stands for many places.
    "identity": "VARCHAR",
}


@dataclass(frozen=True, slots=True)
class Remark:
    """A finding made in Python, about a file and not about a record."""

    message: str
    file_id: int | None = None
    line: int | None = None
    item: str | None = None
    value: str | None = None
    topic: str | None = None
    severity: Severity | None = None
    resolution: str | None = None


class Ledger:
    """Collects findings and outcomes. A check calls `ran` or `not_run`, so that none passes by silence."""

    def __init__(self, engine: Engine, policy: Policy | None = None) -> None:
        self.engine = engine
        self.policy = policy or Policy()
        self._outcomes: dict[str, Outcome] = {}
        self._remarks = "work.remarks"
        # `marked` lists the item_ids to highlight besides the finding's own.
        engine.create("work.reported", {"code": "VARCHAR", **_REPORTED, "marked": "BIGINT[]"})
        engine.create("work.undecided", {"code": "VARCHAR", "record_id": "INTEGER"})

    def page(self) -> "Ledger":
        """A ledger for other checks that run on a second thread. It shares the findings; `take` adds its outcomes."""
        page = copy(self)
        page._outcomes, page._remarks = {}, f"work.remarks_{id(page)}"
        return page

    def take(self, page: "Ledger") -> None:
        self._outcomes |= page._outcomes

    def wants(self, check: Check) -> bool:
        """Whether to run a check. One that is left out is noted as not run."""
        reason = self.policy.why_not(check.code)
        if reason:
            self._outcomes[check.code] = replace(self._outcome(check), not_run=reason)
        return not reason

    def add(self, check: Check, query: str) -> None:
        """Adds a finding for each row of a query, whose columns are named as in `work.reported`."""
        self.add_each([check], f"SELECT {literal(check.code)} AS code, * FROM ({query})")

    def add_each(self, checks: Iterable[Check], query: str) -> None:
        """As `add`, for a query whose column `code` says which of the checks each row failed."""
        wanted = {check.code: check for check in checks if self.wants(check)}
        if not wanted:
            return
        for code, check in wanted.items():
            self._outcomes.setdefault(code, self._outcome(check))
        defaults = ", ".join(
            f"({', '.join(map(literal, (code, self.policy.severity(code), check.severity, check.resolution)))})"
            for code, check in wanted.items()
        )
        self.engine.execute(f"""
            INSERT INTO work.reported BY NAME
            SELECT x.* REPLACE (
                coalesce(override, severity, usual_severity) AS severity,
                coalesce(resolution, usual_resolution) AS resolution)
            FROM ((FROM work.reported LIMIT 0) UNION ALL BY NAME ({query})) x
            JOIN (VALUES {defaults}) checks(code, override, usual_severity, usual_resolution) USING (code)
        """)

    def add_remarks(self, check: Check, remarks: Iterable[Remark]) -> None:
        if rows := [astuple(remark) for remark in remarks]:
            self.engine.create(self._remarks, dict(list(_REPORTED.items())[: len(rows[0])]), rows)
            self.add(check, f"FROM {self._remarks}")

    def add_undecided(self, check: Check, query: str) -> None:
        """Names, by record_id, what `ran` counts as undecided. Earlier findings there are not taken as resolved."""
        if self.wants(check):
            self.engine.execute(f"INSERT INTO work.undecided SELECT {literal(check.code)}, record_id FROM ({query})")

    def ran(self, check: Check, examined: int, undecided: int = 0) -> None:
        """Counts what a check looked at. Calls add up, for a check that runs in parts."""
        if self.wants(check):
            known = self._outcome(check)
            self._outcomes[check.code] = replace(
                known, examined=known.examined + examined, undecided=known.undecided + undecided
            )

    def not_run(self, check: Check, reason: str) -> None:
        """Says why a check, or a part of it, did not run. If another part did, this becomes a note."""
        if self.wants(check):
            known = self._outcome(check)
            reasons = dict.fromkeys(filter(None, [known.not_run, reason]))
            self._outcomes[check.code] = replace(known, not_run="; ".join(reasons))

    def note(self, check: Check, note: str) -> None:
        if self.wants(check) and note not in (known := self._outcome(check)).notes:
            self._outcomes[check.code] = replace(known, notes=(*known.notes, note))

    def outcomes(self) -> list[Outcome]:
        failed = dict(self.engine.rows("SELECT code, count(*) FROM work.reported GROUP BY code"))
        return [_settle(outcome, failed.get(code, 0)) for code, outcome in self._outcomes.items()]

    def finish(self) -> Table:
        """Builds `work.findings`: the public columns, then `position`, the ids of the place, and `marked`."""
        self.engine.execute(_FINISH)
        columns = ", ".join(map(identifier, FINDING_COLUMNS))
        return Table(self.engine, f"SELECT {columns} FROM work.findings ORDER BY position")

    def _outcome(self, check: Check) -> Outcome:
        severity = self.policy.severity(check.code) or check.severity
        return self._outcomes.get(check.code) or Outcome(check.code, check.title, severity)


def _settle(outcome: Outcome, failed: int) -> Outcome:
    if not (outcome.examined or outcome.undecided or failed):
        return replace(outcome, not_run=outcome.not_run or "nothing to check")
    in_part = (f"{IN_PART}: {outcome.not_run}.",) if outcome.not_run else ()
    return replace(outcome, failed=failed, not_run="", notes=(*in_part, *outcome.notes))


# An id has two halves: where the finding is, and the values behind it. Neither depends on lines or on
# the order of the file. Findings that are alike in both are numbered.
_FINISH = """
CREATE OR REPLACE TABLE work.findings AS
WITH placed AS (
    SELECT x.code, x.severity, s.subject, s.site, v.event, v.event_key, f.form, f.form_key, r."group", r.group_key,
           coalesce(x.item, i.item) AS item, coalesce(x.value, i.value) AS value, x.message, x.resolution,
           coalesce(x.file_id, i.file_id, r.file_id, f.file_id, v.file_id, s.file_id) AS file_id,
           coalesce(x.line, i.line, r.line, f.line, v.line, s.line) AS line,
           x.item_id, r.record_id, f.form_id, v.visit_id, s.subject_id, x.marked,
           left(md5(CASE
               WHEN x.identity IS NOT NULL THEN to_json([x.code, x.identity])
               ELSE to_json([x.code, s.subject_key, v.event, v.event_key, f.form, f.form_key, r."group",
                             r.group_key, coalesce(x.item, i.item), x.topic]) END), 14) AS place_hash,
           left(md5(coalesce(x.evidence, x.value, i.value, '')), 8) AS value_hash
    FROM work.reported x
    LEFT JOIN odm.items i ON i.item_id = x.item_id
    LEFT JOIN odm.records r ON r.record_id = coalesce(x.record_id, i.record_id)
    LEFT JOIN odm.forms f ON f.form_id = coalesce(r.form_id, x.form_id)
    LEFT JOIN odm.visits v ON v.visit_id = coalesce(f.visit_id, x.visit_id)
    LEFT JOIN odm.subjects s ON s.subject_id = coalesce(v.subject_id, x.subject_id)
), numbered AS (
    SELECT *, row_number() OVER (PARTITION BY place_hash, value_hash ORDER BY file_id, line, item_id, message) AS twin
    FROM placed
)
SELECT 'F' || place_hash || '-' || value_hash || CASE WHEN twin > 1 THEN '-' || twin ELSE '' END AS id,
       code, severity, subject, site, event, event_key, form, form_key, "group", group_key, item, value,
       message, resolution, files.name AS file, line,
       row_number() OVER (ORDER BY subject NULLS FIRST, subject_id, visit_id NULLS FIRST, form_id NULLS FIRST,
           record_id NULLS FIRST, item_id NULLS FIRST, file_id, CASE WHEN subject_id IS NULL THEN line END,
           code, item, message, place_hash, value_hash, twin) AS position,
       item_id, record_id, form_id, visit_id, subject_id, marked
FROM numbered LEFT JOIN odm.files USING (file_id)
"""
