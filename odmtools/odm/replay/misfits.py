"""Reports what does not fit the data before it, and every value that gives way without having been told to."""

from odmtools.core.engine import Engine
from odmtools.core.sql import literal
from odmtools.core.text import counted
from odmtools.odm.codes import DUPLICATE, TRANSACTION
from odmtools.odm.findings import Ledger, Remark
from odmtools.odm.staging import SITE_REF

_ELEMENTS = """(
    SELECT subject_id AS id, 'subject ' AS level, subject_key AS oid, file_id, line FROM odm.subjects
    UNION ALL SELECT visit_id, 'event ', event, file_id, line FROM odm.visits
    UNION ALL SELECT form_id, 'form ', form, file_id, line FROM odm.forms
    UNION ALL SELECT record_id, 'group ', "group", file_id, line FROM odm.records
)"""

# What a misfit holds cannot fit either, so only the outermost is reported.
_LEVELS = f"""
WITH judged AS (
    SELECT *, removed_before < coalesce(max(id) FILTER (asserts) OVER (
        PARTITION BY entity ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0) AS existed
    FROM work.mentions
    WHERE entity IN (SELECT entity FROM work.mentions WHERE action IN ('Insert', 'Update', 'Remove', 'Context'))
), misfits AS (
    FROM (
        FROM judged WHERE CASE action
            WHEN 'Insert' THEN existed
            WHEN 'Remove' THEN NOT existed AND own_action = 'Remove'
            ELSE action IN ('Update', 'Context') AND NOT existed END
    ) JOIN {_ELEMENTS} USING (id) JOIN work.file_kinds USING (file_id)
    WHERE oid IS NOT NULL AND NOT (action = 'Remove' AND repeats_removals) AND (existed OR NOT follows_gap)
)
SELECT action || ' of ' || level || oid || CASE
           WHEN existed THEN ', which is there already. The two were joined.'
           WHEN asserts THEN ', which is not in the data before it. It was added.'
           ELSE ', which is not in the data before it.' END AS message,
       action || ' ' || level || oid AS topic, subject_id, visit_id, form_id, record_id, file_id, line
FROM misfits m
WHERE NOT EXISTS (FROM misfits p WHERE p.id = m.parent_id AND p.existed = m.existed)
"""

# Each statement that meets a condition, with its place and the value that it follows.
_STATEMENTS = """
SELECT {said}, s.item, i.value, i.file_id, i.line, m.subject_id, m.visit_id, m.form_id, m.record_id
FROM (
    SELECT s.*, coalesce(s.before > s.removed_before, FALSE) AS existed,
           coalesce(s.value_before > s.removed_before, FALSE) AS had_value,
           had_value AND s.has_value AND s.digest <> b.digest AS differs
    FROM work.statements s LEFT JOIN work.statements b ON b.id = s.value_before
) s
JOIN odm.items i ON i.item_id = s.id
JOIN work.file_kinds k ON k.file_id = i.file_id
JOIN work.mentions m ON m.id = s.parent_id
LEFT JOIN (
    SELECT item_id, value AS old, name || ':' || line AS old_place,
           coalesce('"' || left(value, 200) || '"', 'no value') || coalesce(' ' || unit_oid, '') AS old_text
    FROM odm.items JOIN odm.files USING (file_id)
) o ON o.item_id = s.value_before
WHERE {where}
"""
_REPLACED = "' It replaced ' || old_text || ' of ' || old_place || '.'"

# The condition, the message and the severity of each way in which an item's transaction can be wrong.
_ITEM_MISFITS = (
    (
        "s.action = 'Insert' AND existed AND (s.own_action IS NOT NULL OR differs)",
        f"'Insert of an item that is there already.' || CASE WHEN differs THEN {_REPLACED} ELSE '' END",
        "error",
    ),
    (
        "s.own_action = 'Update' AND NOT existed AND NOT follows_gap",
        "'Update of an item that is not in the data before it. It was added.'",
        "error",
    ),
    (
        "s.own_action = 'Remove' AND NOT existed AND NOT repeats_removals AND NOT follows_gap",
        "'Remove of an item that is not in the data before it.'",
        "error",
    ),
    (
        "s.action = 'Remove' AND s.own_action NOT IN ('Remove', 'Context')",
        "s.own_action || ' of an item in something that is being removed. It was removed too.'",
        "error",
    ),
    (
        "s.action = 'Context' AND i.value IS NOT NULL AND (NOT had_value OR i.value IS DISTINCT FROM old)",
        "'This value is sent as Context, but is not in the data before it. It was not applied.'",
        "error",
    ),
    ("s.action IS NULL AND differs", f"'This value has no TransactionType.' || {_REPLACED}", "error"),
    (
        "s.id = s.kept AND NOT s.has_value AND old <> ''",
        "'The item is back with no value. Before it was removed, it had ' || old_text || ' of ' || old_place || '.'",
        "warning",
    ),
)

_MOVES = f"""
WITH sites AS NOT MATERIALIZED (
    FROM odm.attributes JOIN work.mentions ON id = owner_id
    WHERE name = {literal(SITE_REF)} AND depth = 0 AND id > removed_last
)
SELECT 'The subject moves from site ' || earlier || ' to ' || value || ', and is read as one person.' AS message,
       'If these are two people, give them different SubjectKeys.' AS resolution,
       'warning' AS severity, 'move' AS topic, value, subject_id, file_id, line
FROM (
    SELECT *, lag(value) OVER (PARTITION BY entity ORDER BY id) AS earlier
    FROM sites WHERE entity IN (SELECT entity FROM sites GROUP BY entity HAVING min(value) <> max(value))
) WHERE earlier <> value AND action IS DISTINCT FROM 'Update'
"""

# A later snapshot may hold only some of a form's groups. It lacks a value only where it holds groups of that kind.
_LEFT_OUT = """
WITH restated AS (
    SELECT m.form_id, "group", max(file_id) AS later
    FROM work.mentions m JOIN odm.forms f ON f.form_id = m.id
    JOIN (SELECT DISTINCT file_id, "group" FROM odm.records) USING (file_id)
    WHERE m.action = 'State' AND m.id <> m.entity GROUP BY ALL
)
SELECT 'The later snapshot ' || name || ' has this form without ' || count(*) || ' of its values, such as '
           || arg_min(item, item_id) || '. They were kept.' AS message,
       {advice}, 'left out' AS topic, m.form_id,
       arg_min(i.file_id, item_id) AS file_id, arg_min(i.line, item_id) AS line
FROM odm.items i JOIN odm.records r USING (record_id) JOIN work.mentions m ON m.id = i.record_id
JOIN restated ON restated.form_id = m.form_id AND restated."group" = r."group"
JOIN odm.files ON files.file_id = later
WHERE i.file_id < later AND m.id > m.removed_last AND i.value <> ''
  AND NOT EXISTS (FROM work.statements s WHERE s.record_id = m.record_id AND s.item = i.item
                  AND (s.statement = -1 - later OR s.kept IS DISTINCT FROM s.id AND s.id = i.item_id))
GROUP BY m.form_id, name
"""
_NEWEST_ALONE = "'warning' AS severity, 'If the later file is a full export, give it alone.' AS resolution"


def report_unknown_actions(ledger: Ledger, known: str) -> None:
    unknown = f"FROM work.actions WHERE lower(trim(action)) NOT IN (SELECT lower(unnest({known})))"
    if ledger.engine.value(f"SELECT count(*) {unknown}"):
        ledger.add(
            TRANSACTION,
            f"""SELECT 'This TransactionType is unknown, and was read as if it were not there.' AS message,
                       'Write one of ' || array_to_string({known}, ', ') || '.' AS resolution,
                       action AS value, file_id, line {unknown}""",
        )


def report_removals_in_snapshots(ledger: Ledger, called_snapshot: str) -> None:
    removals = f"FROM work.actions WHERE action = 'Remove' AND {called_snapshot}"
    if ledger.engine.value(f"SELECT count(*) {removals}"):
        ledger.add(
            TRANSACTION,
            f"""SELECT 'The file is called a snapshot, but holds a Remove. It was replayed as transactions.' AS message,
                       'Write FileType="Transactional".' AS resolution, file_id, min(line) AS line
                {removals} GROUP BY file_id""",
        )


def report_transactions(engine: Engine, ledger: Ledger) -> None:
    examined = engine.value(f"""
        SELECT count(*)
        FROM (SELECT file_id FROM {_ELEMENTS} WHERE oid IS NOT NULL UNION ALL SELECT file_id FROM odm.items)
        JOIN work.file_kinds USING (file_id) WHERE NOT is_snapshot
    """)
    if not examined:
        return
    ledger.ran(TRANSACTION, examined)
    if engine.value("SELECT count(*) FROM work.actions WHERE action <> 'Upsert'"):
        ledger.add(TRANSACTION, _LEVELS)
    ledger.add(TRANSACTION, _MOVES)
    message = " ".join(f"WHEN {where} THEN {text}" for where, text, _ in _ITEM_MISFITS)
    severity = " ".join(f"WHEN {where} THEN '{level}'" for where, _, level in _ITEM_MISFITS)
    said = f"CASE {message} END AS message, CASE {severity} END AS severity, s.action AS topic"
    ledger.add(TRANSACTION, _STATEMENTS.format(said=said, where=" OR ".join(where for where, *_ in _ITEM_MISFITS)))


def report_restatements(engine: Engine, ledger: Ledger) -> None:
    """A later snapshot's value stands in place of an earlier one under the same key."""
    if not engine.value("SELECT count(*) FROM work.file_kinds WHERE is_snapshot AND file_id > 0"):
        return
    said = f"'An earlier file has another value under this key.' || {_REPLACED} AS message, {_NEWEST_ALONE}"
    ledger.add(DUPLICATE, _STATEMENTS.format(said=f"{said}, 'restated' AS topic", where="is_snapshot AND differs"))
    ledger.add(DUPLICATE, _LEFT_OUT.format(advice=_NEWEST_ALONE))
    unchanged = _STATEMENTS.format(said="1", where="is_snapshot AND had_value AND NOT differs")
    if number := engine.value(f"SELECT count(*) FROM ({unchanged})"):
        message = f"Later snapshots repeat {counted(number, 'value')} unchanged. Each was read once."
        resolution = "Nothing, if the files were meant to overlap."
        ledger.add_remarks(DUPLICATE, [Remark(message, topic="overlap", severity="notice", resolution=resolution)])
