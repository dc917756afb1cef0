"""Holds the order of the files to their PriorFileOIDs."""

from collections.abc import Sequence

from odmtools.core.engine import Engine
from odmtools.odm.codes import TRANSACTION
from odmtools.odm.export import SourceFile
from odmtools.odm.findings import Ledger, Remark

_AFTER_GAP = """
UPDATE work.file_kinds SET follows_gap = file_id >= {file_id};
INSERT INTO odm.continued SELECT id FROM work.mentions
WHERE id = entity AND depth >= 2 AND action IN ('Update', 'Upsert', 'Context')
  AND id >= (SELECT min(subject_id) FROM odm.subjects WHERE file_id >= {file_id})
"""


def find_gaps(engine: Engine, ledger: Ledger, files: Sequence[SourceFile]) -> None:
    """Reports each file of transactions that lacks the one before it. What it changes may be in that one."""
    if not any(file.root.get("PriorFileOID") for file in files):
        return
    with_data = dict(
        engine.rows("SELECT file_id, is_snapshot FROM work.file_kinds SEMI JOIN odm.subjects USING (file_id)")
    )
    by_oid = {file.root.get("FileOID"): file_id for file_id, file in reversed(list(enumerate(files)))}
    missing, early = [], []
    for file_id in sorted(file_id for file_id, is_snapshot in with_data.items() if not is_snapshot):
        root = files[file_id].root
        if not (prior := root.get("PriorFileOID")):
            continue
        if prior not in by_oid:
            message = f"The file follows the one with the FileOID '{prior}', which was not given."
            missing.append(Remark(message, file_id, root.place.line, topic=message, severity="warning"))
        elif by_oid[prior] > file_id and by_oid[prior] in with_data:
            message = f"The file follows {files[by_oid[prior]].name}, but was given and applied before it."
            early.append(Remark(message, file_id, root.place.line, topic=f"before {prior}"))
    ledger.add_remarks(TRANSACTION, missing + early)
    if missing:
        engine.execute(_AFTER_GAP.format(file_id=missing[0].file_id))
        ledger.not_run(TRANSACTION, "what is updated or removed may be in an earlier file that was not given")
