"""What follows from a record's subject, visit and date. Many records share these, so each is worked out once."""

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier
from odmtools.sdtm import timing
from odmtools.sdtm.package import Dataset
from odmtools.sdtm.rows import Rows
from odmtools.study.mappings import MappingSettings


def find_occasions(
    moments: list[tuple[Rows, str]], dm: Dataset | None, settings: MappingSettings, engine: Engine
) -> None:
    """Makes `work.occasions`. `moments` has each block, with the variable that says when its observations were."""
    starts = dict.fromkeys(["RFSTDTC", "RFXSTDTC", *(epoch.on or epoch.after for epoch in settings.epochs[1:])])
    known = ", ".join(
        f"{timing.known(identifier(name)) if dm and dm.variable(name) else 'NULL::VARCHAR'} AS {timing.reference(name)}"
        for name in starts
    )
    subjects = f"{dm.relation} QUALIFY _row = min(_row) OVER (PARTITION BY subject_id)" if dm else "work.usubjids"
    found = " UNION ALL ".join(
        f"SELECT subject_id, visit_id, {moment}::VARCHAR AS _moment FROM {rows.block.table}"
        for rows, variable in moments
        for moment in rows.columns_of(variable)
    )
    exposure, same_day = timing.reference("RFXSTDTC"), settings.same_day_is_before_exposure
    engine.execute(f"""
        CREATE OR REPLACE TABLE work.occasions AS
        SELECT subject_id AS _subject_id, visit_id AS _visit_id, _moment, _usubjid, _subject, _site, _visitnum, _visit,
               {timing.day(timing.reference("RFSTDTC"))} AS _day_one,
               {timing.epoch("_known", settings.epochs, "_epoch")} AS _in_epoch,
               {timing.is_before_exposure("_known", exposure, same_day=same_day)} AS _before_exposure
        FROM (SELECT *, {timing.known("_moment")} AS _known FROM (SELECT DISTINCT * FROM ({found})))
        LEFT JOIN work.usubjids USING (subject_id) LEFT JOIN work.visit_numbers USING (visit_id)
        LEFT JOIN (SELECT subject_id, {known} FROM {subjects}) USING (subject_id)
    """)


def occasion_join(moment: str) -> str:
    """Joins records to their occasions. `moment` is the variable that says when they were, if any."""
    return f"""JOIN work.occasions ON subject_id IS NOT DISTINCT FROM _subject_id
        AND visit_id IS NOT DISTINCT FROM _visit_id
        AND _moment IS NOT DISTINCT FROM {identifier(moment) if moment else "NULL"}"""
