"""When each subject's forms took place, told from the metadata alone, so that it works for any study."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from odmtools.odm.export import Export
from odmtools.output.report.labels import item_label
from odmtools.output.report.packing import pack
from odmtools.tables.temporal import DATE_TYPES, DATETIME_TYPES, read_temporal

MAX_ENTRIES = 150_000

# A date of birth says nothing about when a form was filled in.
_BIRTH = re.compile(r"birth|brth|(?<![a-z])dob(?![a-z])|geburt|naissance|nacimiento", re.IGNORECASE)

# A row is dated by the best-ranked date that it has. Subjects with findings come first when not all fit.
_ENTRIES = """
CREATE OR REPLACE TABLE work.entries AS
WITH dated AS (
    SELECT record_id, arg_min((value, label, format), (rank, item_id)) AS best
    FROM odm.items JOIN work.date_items USING (item) WHERE trim(value) <> '' GROUP BY record_id
), dates AS (
    SELECT form_id, left(best[1], 40) AS date, arg_max(best[2], record_id) AS label,
           arg_max(best[3], record_id) AS format
    FROM dated JOIN odm.records USING (record_id) GROUP BY ALL
), entries AS (
    SELECT f.subject_id, visit_id, form_id, event, event_key, form, form_key, coalesce(date, visit_date) AS date,
           label, coalesce(format, '') AS format
    FROM odm.forms f JOIN odm.visits USING (visit_id) LEFT JOIN dates USING (form_id)
), fitting AS (
    SELECT subject_id FROM entries GROUP BY subject_id
    QUALIFY sum(count(*)) OVER (
        ORDER BY subject_id NOT IN (SELECT subject_id FROM work.findings WHERE subject_id IS NOT NULL), subject_id
    ) <= {limit}
)
SELECT *, row_number() OVER (ORDER BY form_id, date) AS position FROM entries SEMI JOIN fitting USING (subject_id)
"""


class _DateItem(NamedTuple):
    oid: str
    rank: int
    label: str
    format: str


def timeline(export: Export) -> str:
    """An entry for each distinct date of each form, and one for a form with none."""
    engine = export.engine
    dates = {item.oid: item for item in _date_items(export) if not _BIRTH.search(f"{item.oid} {item.label}")}
    columns = {"item": "VARCHAR", "rank": "INTEGER", "label": "VARCHAR", "format": "VARCHAR"}
    engine.create("work.date_items", columns, dates.values())
    engine.execute(_ENTRIES.format(limit=MAX_ENTRIES))
    written = engine.rows("SELECT DISTINCT date, format FROM work.entries WHERE date IS NOT NULL")
    columns = {"date": "VARCHAR", "format": "VARCHAR", "day": "DATE", "partial": "BOOLEAN"}
    engine.create("work.days", columns, (_read(*each) for each in written))
    return pack(
        engine,
        "FROM work.entries LEFT JOIN work.days USING (date, format)",
        [("event", "event_key", "form", "form_key", "label"), ("subject_id", "visit_id"), ("date", "day", "partial")],
        ("form_id",),
    )


def _read(text: str, date_format: str) -> tuple[object, ...]:
    """A date that cannot be read, or could be read in two ways, gets no day and stays off the chart."""
    reading = read_temporal(text.strip(), "partialDatetime", date_format)
    return text, date_format, reading.earliest, reading.earliest != reading.latest


def _date_items(export: Export) -> Iterator[_DateItem]:
    """A mandatory date ranks first, as it is likelier to be the row's own. Without metadata, values tell."""
    if not all(version.definitions for version in export.versions):
        for (oid,) in export.engine.rows(r"""
            SELECT DISTINCT item FROM odm.items WHERE regexp_matches(value, '^\d{4}-\d\d-\d\d') AND item IS NOT NULL
        """):
            yield _DateItem(oid, 0, oid, "")
    for definitions in {id(v.definitions): v.definitions for v in export.versions if v.definitions}.values():
        for group in definitions.groups.values():
            for rank, ref in enumerate(sorted(group.items, key=lambda ref: not ref.mandatory)):
                if (item := definitions.items.get(ref.oid)) and item.data_type in DATE_TYPES | DATETIME_TYPES:
                    yield _DateItem(item.oid, rank, item_label(item), item.date_format)
