"""Replays subjects, visits, forms and records.

A mention is one element in a file. Mentions with the same keys are of one entity, whose id is the first one's.
"""

from odmtools.core.engine import Engine
from odmtools.core.sql import literal, one_of
from odmtools.odm.staging import SITE_REF
from odmtools.odm.vendors import VENDORS

LEVELS = ("subject", "visit", "form", "record")

_MENTIONS = """
CREATE TABLE work.mentions (
    id INTEGER, parent_id INTEGER, entity INTEGER,
    depth UTINYINT,           -- index into LEVELS, and more for a nested group
    subject_id INTEGER, visit_id INTEGER, form_id INTEGER, record_id INTEGER,
    own_action VARCHAR,
    action VARCHAR,           -- after inheritance; State in a snapshot; NULL where the file gives none
    removed_before INTEGER,   -- the latest Remove before it, of its entity or one that holds it; else 0
    removed_last INTEGER,     -- the last such Remove of all
    asserts BOOLEAN           -- it, or something in it, says that the entity exists
);
INSERT INTO work.mentions (id, entity, removed_before, removed_last) VALUES (0, 0, 0, 0)
"""

_LABELS = one_of("name", (name for vendor in VENDORS for name in vendor.subject_label))

# A key that two sites each introduce stands for two people. So does a key that is left empty.
_SUBJECTS = f"""
SELECT subject_id AS id, 0 AS parent_id, study_oid AS oid, subject_key AS key, file_id,
       CASE WHEN subject_key = '' THEN coalesce(label, subject_id::VARCHAR)
            WHEN min(home) OVER everywhere <> max(home) OVER everywhere
            THEN coalesce(last_value(named IGNORE NULLS) OVER (everywhere ORDER BY subject_id),
                          arg_min(named, subject_id) OVER everywhere) END AS twin
FROM (
    SELECT s.*, said.label, said.named, CASE WHEN is_snapshot OR action = 'Insert' THEN named END AS home
    FROM odm.subjects s JOIN work.file_kinds USING (file_id)
    LEFT JOIN work.actions ON id = subject_id
    LEFT JOIN (
        SELECT owner_id, max(value) FILTER (name = {literal(SITE_REF)}) AS named,
               nullif(max(value) FILTER ({_LABELS}), '') AS label
        FROM odm.attributes WHERE level = 'subject' GROUP BY owner_id
    ) said ON owner_id = subject_id
)
WINDOW everywhere AS (PARTITION BY study_oid, subject_key)
"""
_VISITS = """SELECT visit_id AS id, subject_id AS parent_id, event AS oid, event_key AS key, file_id, 0 AS twin
             FROM odm.visits"""
_FORMS = "SELECT form_id AS id, visit_id AS parent_id, form AS oid, form_key AS key, file_id, 0 AS twin FROM odm.forms"
_RECORDS = """
SELECT record_id AS id, coalesce(parent_id, form_id) AS parent_id, "group" AS oid, group_key AS key, file_id
FROM odm.records LEFT JOIN odm.nesting USING (record_id) WHERE coalesce(depth, 0) = {nesting}
"""
# A snapshot that repeats a group's key keeps both. The nth in one snapshot is the nth in the next.
_RECORD_TWIN = """CASE WHEN is_snapshot
    THEN row_number() OVER (PARTITION BY p.entity, oid, key, file_id ORDER BY s.id) ELSE 1 END"""

_TRACE = """
INSERT INTO work.mentions
SELECT id, parent_id, min(id) OVER same AS entity, {depth}, {ids}, own_action, action,
       greatest(removed_before, max(removal) OVER (same ORDER BY id ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW)),
       greatest(removed_last, max(removal) OVER same),
       coalesce(action NOT IN ('Remove', 'Context'), FALSE)
FROM (
    SELECT s.id, s.parent_id, oid, key, {twin} AS twin, p.entity AS parent_entity,
           p.subject_id, p.visit_id, p.form_id, p.removed_before, p.removed_last, a.action AS own_action,
           {action} AS action, CASE WHEN a.action = 'Remove' THEN s.id END AS removal
    FROM ({stated}) s JOIN work.file_kinds USING (file_id)
    JOIN work.mentions p ON p.id = s.parent_id
    LEFT JOIN work.actions a ON a.id = s.id
)
WINDOW same AS (PARTITION BY parent_entity, oid, key, twin)
"""

# For an element with its row `a` of work.actions and its parent's mention `p`.
INHERITED_ACTION = """CASE WHEN is_snapshot THEN 'State' WHEN p.action = 'Remove' THEN 'Remove'
                           ELSE coalesce(a.action, p.action) END"""

_ALIVE = "(SELECT * FROM work.mentions WHERE id > removed_last)"


def trace(engine: Engine) -> None:
    """Fills work.mentions, from the subjects down."""
    engine.execute(_MENTIONS)
    stated = [(_SUBJECTS, "twin"), (_VISITS, "twin"), (_FORMS, "twin")]
    nestings = range(engine.value("SELECT coalesce(max(depth), 0) + 1 FROM odm.nesting"))
    stated += [(_RECORDS.format(nesting=nesting), _RECORD_TWIN) for nesting in nestings]
    for depth, (query, twin) in enumerate(stated):
        above = [f"{level}_id" for level in LEVELS[: min(depth, len(LEVELS) - 1)]]
        ids = ", ".join([*above, "entity", "NULL", "NULL", "NULL"][: len(LEVELS)])
        engine.execute(_TRACE.format(depth=depth, ids=ids, twin=twin, action=INHERITED_ACTION, stated=query))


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
        table = f"odm.{level}s"
        ids = [f"m.{each}_id AS {each}_id" for each in LEVELS[: depth + 1]]
        version = ("arg_max(version_id, id)", ["version AS version_id"]) if depth else ("NULL", [])
        engine.execute(f"""
            CREATE OR REPLACE TABLE {table} AS
            SELECT t.* REPLACE ({", ".join(ids + version[1])})
            FROM (
                SELECT min(id) AS first_id, {version[0]} AS version
                FROM {_ALIVE} m JOIN {table} t ON t.{level}_id = id WHERE asserts GROUP BY entity
            ) JOIN {table} t ON t.{level}_id = first_id JOIN work.mentions m ON m.id = first_id
            ORDER BY m.entity
        """)
    engine.execute(f"""
        CREATE OR REPLACE TABLE odm.attributes AS
        SELECT a.* REPLACE (entity AS owner_id) FROM odm.attributes a JOIN {_ALIVE} ON id = owner_id
        WHERE entity IN (SELECT entity FROM {_ALIVE} WHERE asserts)
        QUALIFY row_number() OVER (
            PARTITION BY entity, name ORDER BY action IS DISTINCT FROM 'Context' DESC, id DESC) = 1
        ORDER BY entity, name;
        CREATE OR REPLACE TABLE odm.nesting AS
        SELECT DISTINCT m.entity AS record_id, p.entity AS parent_id, n.depth
        FROM odm.nesting n JOIN work.mentions m ON m.id = n.record_id JOIN work.mentions p ON p.id = n.parent_id
        WHERE m.entity IN (SELECT record_id FROM odm.records) ORDER BY ALL
    """)
