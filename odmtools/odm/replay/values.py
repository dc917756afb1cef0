"""Replays items. A statement is one ItemData of a transaction, or all that one snapshot says under one key."""

from odmtools.core.engine import Engine
from odmtools.odm.replay.levels import INHERITED_ACTION, assert_upwards

# Only the records where something can have been replaced. Most of a large export is left untouched.
_CONTESTED = f"""
CREATE TABLE work.contested AS
WITH records AS (
    SELECT id FROM work.mentions WHERE record_id IN (
        SELECT record_id FROM work.mentions GROUP BY record_id
        HAVING count(*) > 1 OR bool_or(removed_last > 0 OR action IS NULL OR action IN ('Update', 'Context')))
    UNION ALL
    SELECT record_id FROM odm.items LEFT JOIN work.actions ON id = item_id
    WHERE items.file_id IN (SELECT file_id FROM work.file_kinds WHERE NOT is_snapshot)
    GROUP BY record_id, item HAVING count(*) > 1 OR bool_or(action NOT IN ('Insert', 'Upsert'))
)
SELECT i.item_id, p.id AS parent_id, p.record_id, i.item, {INHERITED_ACTION} AS action,
       CASE WHEN NOT is_snapshot THEN a.action::work.action END AS own_action,
       CASE WHEN is_snapshot THEN -1 - i.file_id ELSE coalesce(first_id, i.item_id) END AS statement,
       is_snapshot OR value IS NOT NULL OR is_null AS has_value, is_null, unit_oid,
       hash(value, is_null, unit_oid) AS digest, p.removed_before, p.removed_last
FROM odm.items i SEMI JOIN records ON records.id = i.record_id
JOIN work.file_kinds USING (file_id)
JOIN work.mentions p ON p.id = i.record_id
LEFT JOIN odm.further_values USING (item_id)
LEFT JOIN work.actions a ON a.id = coalesce(first_id, i.item_id)
"""

# `before` and `value_before` are the statements that this one follows; `kept` is the one that stands in the end.
# A statement with no value erases nothing: it stands only where no other has a value.
_STATEMENTS = """
CREATE TABLE work.statements AS
WITH stated AS (
    SELECT min(item_id) AS id, record_id, item, statement, parent_id, own_action, action, has_value,
           removed_before, removed_last, sum(digest) AS digest, max(unit_oid) AS unit_oid, bool_or(is_null) AS is_null,
           coalesce(action NOT IN ('Remove', 'Context'), TRUE) AS asserts
    FROM work.contested GROUP BY ALL
), placed AS (
    SELECT * REPLACE (
        greatest(removed_before, max(id) FILTER (own_action = 'Remove') OVER earlier) AS removed_before,
        greatest(removed_last, max(id) FILTER (own_action = 'Remove') OVER same) AS removed_last),
        max(id) FILTER (asserts) OVER earlier AS before,
        max(id) FILTER (asserts AND has_value) OVER earlier AS value_before,
        max(id) FILTER (asserts AND has_value) OVER same AS last_value,
        max(id) FILTER (asserts) OVER same AS last
    FROM stated
    WINDOW same AS (PARTITION BY record_id, item ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING),
           earlier AS (PARTITION BY record_id, item ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
)
SELECT * EXCLUDE (last_value, last),
       CASE WHEN last_value > removed_last THEN last_value WHEN last > removed_last THEN last END AS kept
FROM placed
"""

# An update that names no unit leaves the unit as it was. A snapshot and IsNull say all there is to say.
_SETTLE = """
CREATE TABLE work.kept AS
WITH units AS (
    SELECT kept, arg_max_null(unit_oid, id) AS unit_oid, max(id) AS given_by FROM work.statements
    WHERE asserts AND id > removed_last AND (unit_oid IS NOT NULL OR is_null OR action = 'State') GROUP BY kept
), kept AS (
    SELECT c.item_id, c.record_id, CASE WHEN given_by = s.id THEN c.unit_oid ELSE units.unit_oid END AS unit_oid
    FROM work.contested c JOIN work.statements s USING (record_id, item, statement) LEFT JOIN units USING (kept)
    WHERE s.id = s.kept
)
SELECT i.* REPLACE (kept.record_id AS record_id, kept.unit_oid AS unit_oid)
FROM odm.items i JOIN kept USING (item_id);

DELETE FROM odm.items WHERE item_id IN (SELECT item_id FROM work.contested);
INSERT INTO odm.items FROM work.kept ORDER BY item_id;
DELETE FROM odm.further_values WHERE item_id NOT IN (SELECT item_id FROM odm.items);
DROP TABLE work.kept
"""


def trace(engine: Engine) -> None:
    """Fills work.statements, for the records whose items may have been replaced or removed."""
    engine.execute(_CONTESTED)
    engine.execute(_STATEMENTS)
    assert_upwards(engine, "SELECT parent_id FROM work.statements WHERE asserts")


def settle(engine: Engine) -> None:
    if engine.value("SELECT count(*) FROM work.contested"):
        engine.execute(_SETTLE)
