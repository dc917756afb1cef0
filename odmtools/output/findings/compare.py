"""Sets this run's findings against the previous ones and the accepted ones.

`work.reviewed` is `work.findings` with the review's columns, and `worse` for an open finding that needs a new look.
`work.gone` holds the previous findings that this run did not make again.
"""

from collections.abc import Sequence

from odmtools.core.checks import SEVERITIES, Outcome
from odmtools.core.engine import Engine
from odmtools.core.sql import literal
from odmtools.core.text import counted
from odmtools.odm import codes
from odmtools.odm.findings import FINDING_COLUMNS, IN_PART
from odmtools.output.findings.earlier import Earlier

# An id is its place, a dash, and the values behind it.
_PLACE = "split_part(id, '-', 1)"


def compare(engine: Engine, outcomes: Sequence[Outcome], earlier: Earlier) -> None:
    columns = {"position": "BIGINT", **dict.fromkeys(FINDING_COLUMNS, "VARCHAR"), "line": "INTEGER"}
    engine.create(
        "work.previous",
        columns,
        ((position, *row) for position, row in enumerate(earlier.previous or ())),
    )
    engine.create("work.accepted", {"id": "VARCHAR", "reason": "VARCHAR"}, (earlier.accepted or {}).items())
    if earlier.previous is None and earlier.accepted is None:
        engine.execute(_UNCOMPARED)
        return
    engine.create(
        "work.doubts",
        {"code": "VARCHAR", "doubt": "VARCHAR", "undecided": "BIGINT"},
        ((outcome.code, _doubt(outcome), outcome.undecided) for outcome in outcomes),
    )
    engine.execute(_PAIRS)
    engine.execute(_reviewed(compared=earlier.previous is not None))
    engine.execute(_GONE)


def unused_acceptances(engine: Engine) -> list[str]:
    """A note about accepted ids at whose place there is no finding: the data was mended, or the id mistyped."""
    number, first = engine.rows(f"""
        SELECT count(*), min(id) FROM work.accepted
        WHERE {_PLACE} NOT IN (SELECT {_PLACE} FROM work.findings) AND id NOT IN (SELECT id FROM work.gone)
    """)[0]
    example = f", such as {first}" if number > 1 else f": {first}"
    return [f"This run has no finding for {counted(number, 'accepted id')}{example}."] if number else []


def _doubt(outcome: Outcome) -> str | None:
    """Why a check's silence proves nothing this time."""
    if not outcome.ran:
        return f"The check did not run: {outcome.not_run}."
    return next((note for note in outcome.notes if note.startswith(IN_PART)), None)


_UNREVIEWED = ", ".join(f"NULL::VARCHAR AS {name}" for name in ("status", "acceptance", "accept_reason", "note"))
_UNCOMPARED = f"""
CREATE OR REPLACE VIEW work.reviewed AS SELECT *, {_UNREVIEWED}, FALSE AS worse FROM work.findings;
CREATE OR REPLACE VIEW work.gone AS SELECT *, {_UNREVIEWED} FROM work.previous
"""

# Equal ids pair first. What is left at a place pairs in order, so that a second finding there is still new.
_PAIRS = f"""
CREATE OR REPLACE TABLE work.pairs AS
WITH later AS (
    SELECT id, {_PLACE} AS place, row_number() OVER (PARTITION BY {_PLACE} ORDER BY position) AS turn
    FROM work.findings ANTI JOIN work.previous USING (id)
), former AS (
    SELECT id, {_PLACE} AS place, row_number() OVER (PARTITION BY {_PLACE} ORDER BY position) AS turn
    FROM work.previous ANTI JOIN work.findings USING (id)
)
SELECT id, id AS previous_id FROM work.findings SEMI JOIN work.previous USING (id)
UNION ALL
SELECT later.id, former.id FROM later JOIN former USING (place, turn)
"""


def _reviewed(compared: bool) -> str:
    levels = f"[{', '.join(map(literal, SEVERITIES))}]"
    more_severe = f"list_position({levels}, f.severity) < list_position({levels}, lower(former.severity))"
    return f"""
        CREATE OR REPLACE TABLE work.reviewed AS
        WITH outdated AS (
            SELECT {_PLACE} AS place, string_agg(DISTINCT reason, '; ' ORDER BY reason) AS reason
            FROM work.accepted ANTI JOIN work.findings USING (id) GROUP BY place
        )
        SELECT f.*,
               CASE WHEN {literal(compared)} THEN if(p.id IS NULL, 'new', 'open') END AS status,
               CASE WHEN a.id IS NOT NULL THEN 'accepted' WHEN o.place IS NOT NULL THEN 'lapsed' END AS acceptance,
               a.reason AS accept_reason,
               CASE WHEN acceptance = 'lapsed' THEN 'The values have changed since it was accepted as: ' || o.reason
                    WHEN {more_severe} THEN 'In the previous run, its severity was ' || former.severity || '.'
                    WHEN p.previous_id <> f.id THEN 'The values have changed since the previous run.' END AS note,
               coalesce({more_severe} OR (acceptance = 'lapsed' AND p.previous_id <> f.id), FALSE) AS worse
        FROM work.findings f
        LEFT JOIN work.pairs p ON p.id = f.id
        LEFT JOIN work.previous former ON former.id = p.previous_id
        LEFT JOIN work.accepted a ON a.id = f.id
        LEFT JOIN outdated o ON o.place = split_part(f.id, '-', 1)
    """


def _label(column: str) -> str:
    """A label or a key as it is after a spreadsheet has saved it: 001 and 1.0 become 1."""
    return f"regexp_replace(trim({column}), '^0*(\\d+)(\\.0)?$', '\\1')"


# A finding is resolved only where this run looked and found nothing. A record that was deleted resolves its
# findings, but an export that lacks a whole subject, event or form may just be a part of the study.
# Mending an undefined OID does make that OID vanish.
_GONE = f"""
CREATE OR REPLACE TABLE work.gone AS
WITH unjudged AS (
    SELECT DISTINCT code, {_label("subject")} AS subject, event, {_label("event_key")} AS event_key
    FROM work.undecided JOIN odm.places USING (record_id)
), labels AS (
    SELECT trim(subject) AS label FROM odm.subjects UNION SELECT {_label("subject")} FROM odm.subjects
), enrolled AS (
    SELECT DISTINCT {_label("subject")} AS label, {_label("site")} AS site FROM odm.subjects
), explained AS (
    SELECT p.*, CASE
        WHEN d.code IS NULL THEN 'The check was not part of this run.'
        WHEN d.doubt IS NOT NULL THEN d.doubt
        WHEN p.subject IS NOT NULL AND l.label IS NULL THEN 'The subject is not in this export.'
        WHEN p.subject IS NOT NULL AND p.site IS NOT NULL AND e.label IS NULL
            THEN 'The subject is not at that site in this export.'
        WHEN p.code <> {literal(codes.REF.code)} AND p.event IS NOT NULL AND v.event IS NULL
            THEN 'This export has no data for the event.'
        WHEN p.code <> {literal(codes.REF.code)} AND p.form IS NOT NULL AND f.form IS NULL
            THEN 'This export has no data for the form.'
        WHEN u.code IS NOT NULL THEN 'The check could not judge a record of this event.'
        WHEN d.undecided > 0 AND p.code NOT IN (SELECT code FROM unjudged)
            THEN 'The check could not judge every record.'
        END AS note
    FROM (FROM work.previous WHERE id NOT IN (SELECT previous_id FROM work.pairs)) p
    LEFT JOIN work.doubts d ON d.code = p.code
    LEFT JOIN labels l ON l.label = p.subject
    LEFT JOIN enrolled e ON e.label = {_label("p.subject")} AND e.site = {_label("p.site")}
    LEFT JOIN (SELECT DISTINCT event FROM odm.visits) v ON v.event = p.event
    LEFT JOIN (SELECT DISTINCT form FROM odm.forms) f ON f.form = p.form
    LEFT JOIN unjudged u ON u.code = p.code AND u.subject IS NOT DISTINCT FROM {_label("p.subject")}
        AND u.event IS NOT DISTINCT FROM p.event AND u.event_key IS NOT DISTINCT FROM {_label("p.event_key")}
)
SELECT e.*,
       if(e.note IS NULL, 'resolved', 'not rechecked') AS status,
       CASE WHEN a.id IS NOT NULL THEN 'accepted' END AS acceptance, a.reason AS accept_reason
FROM explained e LEFT JOIN work.accepted a USING (id)
"""
