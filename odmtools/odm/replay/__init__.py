"""Settles what the files state into the current data: joins what has one key, and replays transactions.

Nothing is replayed step by step. Ids give the order, so a window over each key shows what came before an
element and whether anything removes it later.
"""

from collections.abc import Sequence

from odmtools.core.engine import Engine
from odmtools.core.sql import one_of
from odmtools.odm.codes import TRANSACTION
from odmtools.odm.export import SourceFile
from odmtools.odm.findings import Ledger
from odmtools.odm.replay import levels, misfits, sequence, values
from odmtools.odm.vendors import vendor_named

_ACTIONS = "['Insert', 'Update', 'Upsert', 'Remove', 'Context']"

_KEYS_REPEAT = """
SELECT EXISTS (SELECT 1 FROM odm.subjects GROUP BY study_oid, subject_key HAVING count(*) > 1)
    OR EXISTS (SELECT 1 FROM odm.visits GROUP BY subject_id, event, event_key HAVING count(*) > 1)
    OR EXISTS (SELECT 1 FROM odm.forms GROUP BY visit_id, form, form_key HAVING count(*) > 1)
"""
_SCAFFOLDING = ("actions", "file_kinds", "mentions", "contested", "statements")


def replay(engine: Engine, ledger: Ledger, files: Sequence[SourceFile]) -> None:
    """Leaves one row in the store for each thing that exists once all the files are applied."""
    has_transactions = _classify(engine, ledger, files)
    if has_transactions or engine.value(_KEYS_REPEAT):
        levels.trace(engine)
        sequence.find_gaps(engine, ledger, files)
        values.trace(engine)
        misfits.report_transactions(engine, ledger)
        misfits.report_restatements(engine, ledger)
        values.settle(engine)
        levels.settle(engine)
    if not has_transactions:
        ledger.not_run(TRANSACTION, "the files hold no transactions")
    engine.execute("; ".join(f"DROP TABLE IF EXISTS work.{table}" for table in _SCAFFOLDING))


def _classify(engine: Engine, ledger: Ledger, files: Sequence[SourceFile]) -> bool:
    """Tells snapshots from transactions by what they hold, since FileType is often wrong."""
    if not engine.value("SELECT count(*) FROM work.actions"):
        snapshots = "TRUE"
    else:
        called_snapshot = one_of("file_id", (i for i, file in enumerate(files) if _is_called_snapshot(file)))
        misfits.report_unknown_actions(ledger, _ACTIONS)
        engine.execute(f"""
            CREATE OR REPLACE TABLE work.actions AS SELECT id, known AS action, file_id, line
            FROM work.actions JOIN unnest({_ACTIONS}) AS t(known) ON lower(known) = lower(trim(action))
        """)
        misfits.report_removals_in_snapshots(ledger, called_snapshot)
        snapshots = (
            f"file_id NOT IN (SELECT file_id FROM work.actions WHERE action = 'Remove' OR NOT {called_snapshot})"
        )
    lenient = (i for i, file in enumerate(files) if (vendor := vendor_named(file.vendor)) and vendor.repeats_removals)
    engine.execute(f"""
        CREATE TABLE work.file_kinds AS
        SELECT file_id, name, {snapshots} AS is_snapshot, {one_of("file_id", lenient)} AS repeats_removals,
               FALSE AS follows_gap
        FROM odm.files
    """)
    return bool(engine.value("SELECT count(*) FROM work.file_kinds WHERE NOT is_snapshot"))


def _is_called_snapshot(file: SourceFile) -> bool:
    return file.root.get("FileType").strip().lower() == "snapshot"
