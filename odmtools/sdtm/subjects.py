"""Gives each subject its USUBJID."""

import re

from odmtools.core.sql import literal
from odmtools.odm.findings import Ledger
from odmtools.sdtm import codes


def identify_subjects(study_id: str, pattern: str, ledger: Ledger) -> None:
    """Makes `work.usubjids`. Subjects that the pattern cannot tell apart are numbered, so that none is merged."""
    parts = {"{study}": literal(study_id), "{site}": "trim(site)", "{subject}": "trim(subject)"}
    pieces = [parts.get(piece) or literal(piece) for piece in re.split(r"(\{\w+\})", pattern)]
    ledger.engine.execute(f"""
        CREATE OR REPLACE TABLE work.usubjids AS
        SELECT subject_id, nullif(trim(subject), '') AS _subject, nullif(trim(site), '') AS _site,
               concat({", ".join(pieces)}) AS _wanted, count(*) OVER (PARTITION BY _wanted) AS _sharing,
               CASE WHEN _sharing = 1 THEN _wanted ELSE _wanted || '#' || row_number() OVER (
                   PARTITION BY _wanted ORDER BY study_oid, subject_key, subject_id) END AS _usubjid
        FROM odm.subjects WHERE subject_key IS NOT NULL
    """)
    no_site = "_site IS NULL" if "{site}" in pattern else "false"
    [(subjects, faulty)] = ledger.engine.rows(
        f"SELECT count(*), count(*) FILTER (_sharing > 1 OR {no_site}) FROM work.usubjids"
    )
    ledger.ran(codes.USUBJID, subjects)
    if faulty:
        ledger.add(
            codes.USUBJID,
            f"""SELECT subject_id, _wanted AS value, CASE WHEN _sharing > 1
                    THEN _sharing || ' subjects would share the USUBJID ' || _wanted || '. This one is written as '
                         || _usubjid || '.'
                    ELSE 'The USUBJID ' || _wanted || ' lacks its site: the subject has none.' END AS message
                FROM work.usubjids WHERE _sharing > 1 OR {no_site}""",
        )
