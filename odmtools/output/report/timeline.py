"""When each subject's forms took place, told from the metadata alone, so that it works for any study."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from odmtools.odm.export import Export
from odmtools.output.findings.names import definitions_in_use, item_label
from odmtools.output.report.packing import pack
from odmtools.tables.temporal import DATE_TYPES, DATETIME_TYPES, read_temporal

MAX_ENTRIES = 150_000

# A date of birth says nothing about when a form was filled in.
_BIRTH = re.compile(r"birth|brth|(?<![a-z])dob(?![a-z])|geburt|naissance|nacimiento", re.IGNORECASE)

# A row is dated by the best-ranked date that it has. Subjects with findings come first when not all fit.
_ENTRIES = """
CREATE OR REPLACE TABLE work.entries AS
WITH candidates AS (
    SELECT record_id, left(value, 40) AS date, rank FROM odm.items JOIN work.date_items USING (item)
), best AS (
    SELECT record_id, min(rank) FILTER (trim(date) <> '') AS rank FROM candidates GROUP BY record_id
), dates AS (
    SELECT form_id, date, max(rank) AS rank, list_sort(list(record_id) FILTER (found)) AS records
    FROM candidates JOIN best USING (record_id, rank) JOIN odm.records USING (record_id)
    LEFT JOIN (SELECT DISTINCT record_id, TRUE AS found FROM work.shown_findings) USING (record_id) GROUP BY ALL
), entries AS (
    SELECT f.subject_id, visit_id, form_id, event, event_key, form, form_key, coalesce(date, visit_date) AS date,
           label, coalesce(format, '') AS format, records
    FROM odm.forms f JOIN odm.visits USING (visit_id) LEFT JOIN dates USING (form_id)
    LEFT JOIN work.date_items USING (rank)
), fitting AS (
    SELECT subject_id FROM (SELECT subject_id, count(*) AS size FROM entries GROUP BY ALL)
    LEFT JOIN (SELECT DISTINCT subject_id, TRUE AS found FROM work.findings) USING (subject_id)
    QUALIFY sum(size) OVER (ORDER BY found NULLS LAST, subject_id) <= {limit}
)
SELECT *, CASE WHEN date GLOB '[12]???-??-??*' THEN try_cast(left(date, 10) AS DATE) END AS iso_day
FROM entries SEMI JOIN fitting USING (subject_id)
"""


class _DateItem(NamedTuple):
    oid: str
    label: str
    format: str


def timeline(export: Export, date_format: str) -> str:
    """An entry for each distinct date of each form, with its rows that have findings; one for a form with none."""
    engine = export.engine
    dates = {item.oid: item for item in _date_items(export) if not _BIRTH.search(f"{item.oid} {item.label}")}
    columns = {"item": "VARCHAR", "label": "VARCHAR", "format": "VARCHAR", "rank": "INTEGER"}
    engine.create("work.date_items", columns, ((*item, rank) for rank, item in enumerate(dates.values())))
    engine.execute(_ENTRIES.format(limit=MAX_ENTRIES))
    written = engine.rows("SELECT DISTINCT date, format FROM work.entries WHERE date IS NOT NULL AND iso_day IS NULL")
    columns = {"date": "VARCHAR", "format": "VARCHAR", "day": "DATE", "partial": "BOOLEAN"}
    engine.create("work.days", columns, ((text, own, *_read(text, own or date_format)) for text, own in written))
    return pack(
        engine,
        """SELECT * REPLACE (coalesce(iso_day, day) AS day), (form_id, date) AS position
           FROM work.entries LEFT JOIN work.days USING (date, format)""",
        [("event", "event_key", "form", "form_key", "label"), ("subject_id", "visit_id"), ("date", "day", "partial")],
        ("form_id", "records"),
    )


def _read(text: str, date_format: str) -> tuple[date | None, bool]:
    """A date that cannot be read, or could be read in two ways, gets no day and stays off the chart."""
    reading = read_temporal(text.strip(), "partialDatetime", date_format)
    return reading.earliest, reading.earliest != reading.latest


def _date_items(export: Export) -> Iterator[_DateItem]:
    """Best first: a mandatory date is likelier to be the row's own. Without metadata, the values tell."""
    if not all(version.definitions for version in export.versions):
        for (oid,) in export.engine.rows(r"""
            SELECT DISTINCT item FROM odm.items WHERE regexp_matches(value, '^\d{4}-\d\d-\d\d') AND item IS NOT NULL
            ORDER BY item
        """):
            yield _DateItem(oid, oid, "")
    for definitions in definitions_in_use(export):
        for group in definitions.groups.values():
            for ref in sorted(group.items, key=lambda ref: not ref.mandatory):
                if (item := definitions.items.get(ref.oid)) and item.data_type in DATE_TYPES | DATETIME_TYPES:
                    yield _DateItem(item.oid, item_label(item), item.date_format)
