"""Replays subjects, visits, forms and records.

A mention is one element in a file. Mentions with the same keys are of one entity, whose id is the first one's.
"""

from odmtools.core.engine import Engine
from odmtools.core.sql import literal, one_of
from odmtools.odm.staging import SITE_REF
from odmtools.odm.vendors import VENDORS

LEVELS = ("subject", "visit", "form", "record")

_MENTIONS = """
CREATE TYPE work.action AS ENUM ('Insert', 'Update', 'Upsert', 'Remove', 'Context', 'State');
CREATE TABLE work.mentions (
    id INTEGER, parent_id INTEGER, entity INTEGER,
    depth UTINYINT,           -- index into LEVELS, and more for a nested group
    subject_id INTEGER, visit_id INTEGER, form_id INTEGER, record_id INTEGER,
    own_action work.action,
    action work.action,       -- after inheritance; State in a snapshot; NULL where the file gives none
    removed_before INTEGER,   -- the latest Remove before it, of its entity or one that holds it; else 0
    removed_last INTEGER,     -- the last such Remove of all
    asserts BOOLEAN           -- it, or something in it, says that the entity exists
);
INSERT INTO work.mentions (id, entity, removed_before, removed_last) VALUES (0, 0, 0, 0)
"""

_LABELS = one_of("name", (name for vendor in VENDORS for name in vendor.subject_label))

# A key that two sites each introduce stands for two people. So does a key that is left empty.
_SUBJECTS = f"""
WITH mentioned AS NOT MATERIALIZED (
    SELECT subject_id AS id, study_oid AS oid, subject_key AS key, s.file_id, site.named,
           CASE WHEN is_snapshot OR action = 'Insert' THEN named END AS home
    FROM odm.subjects s JOIN work.file_kinds USING (file_id)
    LEFT JOIN (FROM work.actions WHERE action = 'Insert') a ON a.id = subject_id
    LEFT JOIN (
        SELECT owner_id, max(value) AS named FROM odm.attributes WHERE name = {literal(SITE_REF)} GROUP BY owner_id
    ) site ON owner_id = subject_id
), shared AS (
    SELECT oid, key, arg_min(named, id) AS first_site FROM mentioned
    WHERE key <> '' GROUP BY ALL HAVING min(home) <> max(home)
), twins AS (
    SELECT id, coalesce(last_value(named IGNORE NULLS) OVER (PARTITION BY oid, key ORDER BY id), first_site) AS twin
    FROM mentioned JOIN shared USING (oid, key)
    UNION ALL
    SELECT subject_id, coalesce(nullif(max(value), ''), subject_id::VARCHAR)
    FROM odm.subjects LEFT JOIN (FROM odm.attributes WHERE {_LABELS}) ON owner_id = subject_id
    WHERE subject_key = '' GROUP BY subject_id
)
SELECT subject_id AS id, 0 AS parent_id, study_oid AS oid, subject_key AS key, file_id, twin
FROM odm.subjects LEFT JOIN twins ON twins.id = subject_id
"""
_VISITS = """
SELECT visit_id AS id, subject_id AS parent_id, event AS oid, event_key AS key, file_id, 1 AS twin FROM odm.visits
"""
_FORMS = "SELECT form_id AS id, visit_id AS parent_id, form AS oid, form_key AS key, file_id, 1 AS twin FROM odm.forms"
# A snapshot that repeats a group's key keeps both. The nth in one snapshot is the nth in the next.
_RECORDS = """
WITH mentioned AS NOT MATERIALIZED (
    SELECT record_id AS id, coalesce(parent_id, form_id) AS parent_id, "group" AS oid, group_key AS key, file_id
    FROM odm.records LEFT JOIN odm.nesting USING (record_id) WHERE coalesce(depth, 0) = {nesting}
)
SELECT *, 1 AS twin FROM mentioned WHERE file_id IN (SELECT file_id FROM work.file_kinds WHERE NOT is_snapshot)
UNION ALL
SELECT s.*, row_number() OVER (PARTITION BY p.entity, oid, key, file_id ORDER BY s.id)
FROM mentioned s JOIN work.mentions p ON p.id = s.parent_id WHERE p.action = 'State'
"""

# Sorting is what costs, so only the mentions of what is ever removed are sorted.
_TRACE = """
CREATE OR REPLACE TABLE work.keyed AS
SELECT s.id, s.parent_id, oid, key, twin, p.entity AS parent_entity, p.subject_id, p.visit_id, p.form_id,
       p.removed_before, p.removed_last, a.action::work.action AS own_action, {action} AS action,
       CASE WHEN a.action = 'Remove' THEN s.id END AS removal
FROM ({stated}) s JOIN work.file_kinds USING (file_id)
JOIN work.mentions p ON p.id = s.parent_id
LEFT JOIN work.actions a ON a.id = s.id;

INSERT INTO work.mentions
WITH identified AS NOT MATERIALIZED (
    SELECT k.*, entity, last_removal FROM work.keyed k JOIN (
        SELECT parent_entity, oid, key, twin, min(id) AS entity, max(removal) AS last_removal
        FROM work.keyed GROUP BY ALL
    ) e ON e.parent_entity = k.parent_entity AND e.oid IS NOT DISTINCT FROM k.oid
       AND e.key IS NOT DISTINCT FROM k.key AND e.twin IS NOT DISTINCT FROM k.twin
)
SELECT id, parent_id, entity, {depth}, {ids}, own_action, action,
       greatest(removed_before, earlier_removal), greatest(removed_last, last_removal),
       coalesce(action NOT IN ('Remove', 'Context'), FALSE)
FROM identified LEFT JOIN (
    SELECT id, max(removal) OVER (
        PARTITION BY entity ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier_removal
    FROM identified WHERE last_removal IS NOT NULL
) USING (id)
"""

# For an element with its row `a` of work.actions and its parent's mention `p`.
INHERITED_ACTION = """CASE WHEN is_snapshot THEN 'State' WHEN p.action = 'Remove' THEN 'Remove'
                           ELSE coalesce(a.action, p.action) END::work.action"""

_SETTLE = """
CREATE OR REPLACE TABLE odm.{level}s AS
SELECT first.* REPLACE ({replaced})
FROM (
    SELECT min(id) AS first_id, max(id) AS latest_id FROM work.mentions
    WHERE {depths} AND asserts AND id > removed_last GROUP BY entity
)
JOIN work.mentions m ON m.id = first_id
JOIN odm.{level}s first ON first.{level}_id = first_id
JOIN odm.{level}s latest ON latest.{level}_id = latest_id
ORDER BY m.entity
"""
# The latest counts. What is sent as Context counts only where nothing else was said.
_SETTLE_ATTRIBUTES = """
CREATE OR REPLACE TABLE odm.attributes AS
SELECT a.* REPLACE (entity AS owner_id) FROM odm.attributes a JOIN (
    SELECT entity, name, coalesce(max(id) FILTER (action IS DISTINCT FROM 'Context'), max(id)) AS owner_id
    FROM odm.attributes JOIN work.mentions ON id = owner_id WHERE id > removed_last GROUP BY entity, name
) USING (owner_id, name)
WHERE entity IN (SELECT entity FROM work.mentions WHERE asserts AND id > removed_last)
UNION ALL FROM odm.attributes WHERE level = 'item' AND owner_id IN (SELECT item_id FROM odm.items)
ORDER BY owner_id, name, line
"""
_SETTLE_NESTING = """
CREATE OR REPLACE TABLE odm.nesting AS
SELECT DISTINCT m.entity AS record_id, p.entity AS parent_id, n.depth
FROM odm.nesting n JOIN work.mentions m ON m.id = n.record_id JOIN work.mentions p ON p.id = n.parent_id
WHERE m.entity IN (SELECT record_id FROM odm.records) ORDER BY ALL
"""


def trace(engine: Engine) -> None:
    """Fills work.mentions, from the subjects down."""
    engine.execute(_MENTIONS)
    nestings = range(engine.value("SELECT coalesce(max(depth), 0) + 1 FROM odm.nesting"))
    for depth, query in enumerate([_SUBJECTS, _VISITS, _FORMS, *(_RECORDS.format(nesting=n) for n in nestings)]):
        above = [f"{level}_id" for level in LEVELS[: min(depth, len(LEVELS) - 1)]]
        ids = ", ".join([*above, "entity", "NULL", "NULL", "NULL"][: len(LEVELS)])
        engine.execute(_TRACE.format(depth=depth, ids=ids, action=INHERITED_ACTION, stated=query))
    engine.execute("DROP TABLE work.keyed")


def assert_upwards(engine: Engine, records: str) -> None:
    """Marks the records that a query gives as asserted, and all that hold an asserted mention."""
    engine.execute(f"UPDATE work.mentions SET asserts = TRUE WHERE NOT asserts AND id IN ({records})")
    for depth in range(engine.value("SELECT coalesce(max(depth), 0) FROM work.mentions"), 0, -1):
        engine.execute(f"""
            UPDATE work.mentions SET asserts = TRUE WHERE NOT asserts AND depth = {depth - 1}
            AND id IN (SELECT parent_id FROM work.mentions WHERE depth = {depth} AND asserts)
        """)


def settle(engine: Engine) -> None:
    """Keeps a row for each entity that exists: at its first mention, and under its latest version."""
    for depth, level in enumerate(LEVELS):
        replaced = [f"m.{each}_id AS {each}_id" for each in LEVELS[: depth + 1]]
        if depth:
            replaced.append("latest.version_id AS version_id")
        engine.execute(_SETTLE.format(level=level, replaced=", ".join(replaced), depths=_depths(depth)))
    engine.execute(_SETTLE_ATTRIBUTES)
    engine.execute(_SETTLE_NESTING)


def _depths(depth: int) -> str:
    """Records may be nested, and so lie at any further depth."""
    return f"depth {'>=' if LEVELS[depth] == 'record' else '='} {depth}"
