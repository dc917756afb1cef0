"""What the page's script works from. Each part has a limit, so that the page opens whatever the export holds."""

import json

from markupsafe import Markup

from odmtools.core.sql import literal
from odmtools.output.findings.review import Review
from odmtools.output.report.labels import labels
from odmtools.output.report.packing import pack
from odmtools.output.report.timeline import timeline

MAX_FINDINGS = 100_000
MAX_GONE = 20_000
MAX_VALUES = 200_000
LONGEST_TEXT = 5_000

_PLACE = ("event", "event_key", "form", "form_key", "group", "group_key")


def page_data(review: Review) -> Markup:
    """JSON that is safe inside a script element."""
    engine = review.engine
    engine.execute(_shown_findings(review.count() > MAX_FINDINGS))
    engine.execute(_shown_records(review.export.forms_are_rows))
    parts = {
        "findings": pack(
            engine,
            _findings(),
            [("code", "severity", "resolution", "file", "item", "status", "acceptance", "accept_reason", "note"),
             _PLACE, ("subject", "site", "subject_id"), ("message",)],
            ("id", "value", "line", "form_id", "record_id", "item_id", "marked"),
        ),
        "records": pack(engine, _RECORDS, [_PLACE, ("version_id",)], ("record_id", "form_id", "subject_id", "line")),
        "values": pack(engine, _VALUES, [("item", "unit_oid")], ("record_id", "item_id", "value")),
        "subjects": pack(engine, _SUBJECTS, [("site",)], ("subject_id", "subject", "error", "warning", "notice")),
        "timeline": timeline(review.export, review.date_format),
        "labels": json.dumps(labels(review)),
        "titles": json.dumps([(outcome.code, outcome.title) for outcome in review.outcomes]),
        "formsAreRows": json.dumps(review.export.forms_are_rows),
    }  # fmt: skip
    text = "{" + ",\n".join(f'"{name}":{part}' for name, part in parts.items()) + "}"
    return Markup(text.replace("<", "\\u003c"))


def _shown_findings(too_many: bool) -> str:
    """`turn` takes from each check and site in rotation, so that a flood from one hides no other."""
    limit = f"ORDER BY turn, position LIMIT {MAX_FINDINGS}" if too_many else ""
    return f"""
        CREATE OR REPLACE TABLE work.shown_findings AS
        SELECT position, form_id, record_id, marked,
               row_number() OVER (PARTITION BY code, site, status, acceptance ORDER BY position) AS turn
        FROM work.reviewed {limit}
    """


def _shown_records(forms_are_rows: bool) -> str:
    """A finding's own row, or its whole form if it has no row, and the rows that hold its marked values."""
    return f"""
        CREATE OR REPLACE TABLE work.shown_records AS
        WITH wanted AS (
            SELECT record_id, turn FROM work.shown_findings WHERE record_id IS NOT NULL
            UNION ALL
            SELECT r.record_id, turn FROM work.shown_findings f JOIN odm.records r USING (form_id)
            WHERE f.record_id IS NULL OR {literal(forms_are_rows)}
            UNION ALL
            SELECT record_id, turn
            FROM (SELECT unnest(marked) AS item_id, turn FROM work.shown_findings) JOIN odm.items USING (item_id)
        ), ranked AS (
            SELECT record_id, min(turn) AS turn FROM wanted GROUP BY record_id
        ), sized AS (
            SELECT record_id, turn, count(*) AS size FROM ranked LEFT JOIN odm.items USING (record_id) GROUP BY ALL
        )
        SELECT record_id FROM sized QUALIFY sum(size) OVER (ORDER BY turn, record_id) <= {MAX_VALUES}
    """


def _cut(column: str) -> str:
    cut = f"left({column}, {LONGEST_TEXT}) || ' [and ' || length({column}) - {LONGEST_TEXT} || ' more characters]'"
    return f"CASE WHEN length({column}) > {LONGEST_TEXT} THEN {cut} ELSE {column} END AS {column}"


def _findings() -> str:
    return f"""
        SELECT * REPLACE ({_cut("value")}, {_cut("message")}) FROM (
            FROM work.reviewed SEMI JOIN work.shown_findings USING (position)
            UNION ALL BY NAME
            (SELECT g.* REPLACE (g.position + (SELECT count(*) + 1 FROM work.reviewed) AS position), s.subject_id
             FROM work.gone g
             LEFT JOIN (SELECT subject, site, min(subject_id) AS subject_id FROM odm.subjects GROUP BY ALL) s
                 ON s.subject = g.subject AND s.site IS NOT DISTINCT FROM g.site
             ORDER BY g.position LIMIT {MAX_GONE}))
    """


_RECORDS = "SELECT *, record_id AS position FROM odm.places SEMI JOIN work.shown_records USING (record_id)"

_VALUES = f"""
SELECT record_id, item_id, item, unit_oid, {_cut("value")}, item_id AS position
FROM odm.items SEMI JOIN work.shown_records USING (record_id)
"""

_SUBJECTS = """
SELECT s.subject_id, s.subject, s.site, row_number() OVER (ORDER BY s.subject, s.subject_id) AS position,
       count(*) FILTER (severity = 'error') AS error, count(*) FILTER (severity = 'warning') AS warning,
       count(*) FILTER (severity = 'notice') AS notice
FROM odm.subjects s
LEFT JOIN work.reviewed f ON f.subject_id = s.subject_id AND f.acceptance IS DISTINCT FROM 'accepted'
WHERE s.subject IS NOT NULL GROUP BY s.subject_id, s.subject, s.site
"""
