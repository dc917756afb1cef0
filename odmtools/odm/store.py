"""The long tables that hold the current state of an export, after its transactions.

Ids are unique within a table and grow in reading order. Every level always has a row: where the file
leaves one out (no StudyEventData, no SubjectData), its OID or key is NULL. A repeat key that is absent
or empty is NULL.
"""

from odmtools.core.engine import Engine

TABLES = """
CREATE TABLE odm.files (file_id INTEGER, name VARCHAR);

CREATE TABLE odm.subjects (
    subject_id INTEGER,
    study_oid VARCHAR,
    subject_key VARCHAR,
    subject VARCHAR,          -- the label that people know, else the key
    site VARCHAR,
    file_id INTEGER, line INTEGER
);

CREATE TABLE odm.visits (
    visit_id INTEGER, subject_id INTEGER,
    event VARCHAR, event_key VARCHAR,
    visit_date VARCHAR,       -- as written, where the vendor gives one
    version_id INTEGER,       -- index into Export.versions
    file_id INTEGER, line INTEGER
);

CREATE TABLE odm.forms (
    form_id INTEGER, visit_id INTEGER, subject_id INTEGER,
    form VARCHAR, form_key VARCHAR,
    version_id INTEGER,
    file_id INTEGER, line INTEGER
);

-- One row per ItemGroupData, also one with no items.
CREATE TABLE odm.records (
    record_id INTEGER, form_id INTEGER, visit_id INTEGER, subject_id INTEGER,
    "group" VARCHAR, group_key VARCHAR,
    version_id INTEGER,
    file_id INTEGER, line INTEGER
);

-- One row per current ItemData, or per Value child in ODM 2.0.
CREATE TABLE odm.items (
    item_id BIGINT, record_id INTEGER,
    item VARCHAR,
    value VARCHAR,            -- exactly as collected; NULL when there is no Value
    is_null BOOLEAN,
    unit_oid VARCHAR,
    file_id INTEGER, line INTEGER
);

-- The second and later Value of one ItemData, each with the first one's id.
CREATE TABLE odm.further_values (item_id BIGINT, first_id BIGINT);

-- Each record that lies inside another, as in ODM 2.0. One whose parent lies in no record has depth 1.
CREATE TABLE odm.nesting (record_id INTEGER, parent_id INTEGER, depth INTEGER);

-- The latest vendor attributes of a subject, visit, form, record or item, named like OpenClinica:Sex.
CREATE TABLE odm.attributes (
    level VARCHAR,            -- subject, visit, form, record or item
    owner_id INTEGER,
    name VARCHAR, value VARCHAR,
    file_id INTEGER, line INTEGER
);

-- The forms and records that may have begun in an earlier file, which was not given.
CREATE TABLE odm.continued (id INTEGER);

-- Each record with all its keys.
CREATE VIEW odm.places AS
SELECT s.subject, s.site, v.event, v.event_key, f.form, f.form_key, r."group", r.group_key,
       r.record_id, r.form_id, r.visit_id, r.subject_id, r.version_id, r.file_id, r.line
FROM odm.records r
JOIN odm.forms f USING (form_id)
JOIN odm.visits v ON v.visit_id = r.visit_id
JOIN odm.subjects s ON s.subject_id = r.subject_id;
"""

KEY_COLUMNS = ("subject", "site", "event", "event_key", "form", "form_key", "group", "group_key")
# Every table that a study's SQL sees has these, so no item may take their names.
ROW_COLUMNS = (*KEY_COLUMNS, "study_event", "row_id", "record_id", "form_id", "visit_id", "subject_id")
# Where a vendor splits a form's row over several groups, what the records of one row have in common.
FORM_ROW = "form_id, coalesce(group_key, '1')"


def create_store(engine: Engine) -> None:
    engine.execute(TABLES)
