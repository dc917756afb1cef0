"""Gives subjects their labels and sites, and visits their dates, from wherever each vendor keeps them."""

from collections.abc import Iterable, Sequence

from odmtools.core.engine import Engine
from odmtools.core.sql import literal, one_of
from odmtools.odm.codes import DUPLICATE
from odmtools.odm.export import SourceFile
from odmtools.odm.findings import Ledger
from odmtools.odm.staging import SITE_REF
from odmtools.odm.vendors import VENDORS, vendor_named

_SHARED_LABELS = "FROM odm.subjects WHERE subject IS NOT NULL QUALIFY count(*) OVER (PARTITION BY subject) > 1"

# Puts before the label the first fact that tells all its bearers apart.
_RELABEL = f"""
CREATE OR REPLACE TABLE work.relabelled AS
SELECT subject_id, subject AS label, CASE
    WHEN count(DISTINCT site) OVER same = count(*) OVER same THEN site
    WHEN count(DISTINCT study_oid) OVER same = count(*) OVER same THEN study_oid
    WHEN count(DISTINCT subject_key) OVER same = count(*) OVER same THEN subject_key
    ELSE row_number() OVER (same ORDER BY subject_id)::VARCHAR END || '-' || subject AS new_label
FROM ({_SHARED_LABELS}) WINDOW same AS (PARTITION BY subject);
UPDATE odm.subjects s SET subject = new_label FROM work.relabelled r WHERE r.subject_id = s.subject_id
"""
_RELABELLED = """
SELECT 'Another subject is also called ' || label || ', so this one is called ' || new_label || '.' AS message,
       'If they are one person, correct the key, the site or the StudyOID.' AS resolution,
       'warning' AS severity, 'label ' || new_label AS topic, label AS value, subject_id
FROM work.relabelled
"""


def describe_subjects(engine: Engine, ledger: Ledger, files: Sequence[SourceFile]) -> None:
    present = {name for (name,) in engine.rows("SELECT DISTINCT name FROM odm.attributes")}
    labels = [name for vendor in VENDORS for name in vendor.subject_label]
    dates = [name for vendor in VENDORS for name in vendor.visit_date]
    for level, column, names in (
        ("subject", "subject", labels),
        ("subject", "site", [SITE_REF]),
        ("visit", "visit_date", dates),
    ):
        _fill(engine, level, column, (name for name in reversed(names) if name in present))
    engine.execute(f"""
        DELETE FROM odm.attributes WHERE name = {literal(SITE_REF)};
        UPDATE odm.subjects SET subject = 'line ' || line WHERE subject = ''
    """)
    _fill_vendor_sites(engine, files)
    # Every later stage tells subjects apart by their label. A new label may be taken too, hence the loop.
    while engine.value(f"SELECT count(*) FROM ({_SHARED_LABELS})"):
        engine.execute(_RELABEL)
        ledger.add(DUPLICATE, _RELABELLED)


def _fill(engine: Engine, level: str, column: str, attributes: Iterable[str]) -> None:
    for attribute in attributes:
        engine.execute(f"""
            UPDATE odm.{level}s SET {column} = value FROM odm.attributes
            WHERE owner_id = {level}_id AND name = {literal(attribute)} AND trim(value) <> ''
        """)


def _fill_vendor_sites(engine: Engine, files: Sequence[SourceFile]) -> None:
    for vendor in filter(None, map(vendor_named, dict.fromkeys(file.vendor for file in files))):
        its_files = one_of("s.file_id", (i for i, file in enumerate(files) if file.vendor == vendor.name))
        lacks_site = f"s.site IS NULL AND s.subject IS NOT NULL AND {its_files}"
        if vendor.site_is_study:
            engine.execute(f"UPDATE odm.subjects s SET site = nullif(study_oid, '') WHERE {lacks_site}")
        if vendor.site_item:
            engine.execute(f"""
                UPDATE odm.subjects s SET site = latest FROM (
                    SELECT subject_id, arg_max(value, item_id) AS latest
                    FROM odm.items JOIN odm.records USING (record_id)
                    WHERE item = {literal(vendor.site_item)} AND value <> '' GROUP BY subject_id
                ) named WHERE named.subject_id = s.subject_id AND {lacks_site}
            """)
