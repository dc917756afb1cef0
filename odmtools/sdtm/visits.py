"""Gives each event of each subject its VISITNUM and VISIT."""

from collections import defaultdict
from decimal import Decimal

from odmtools.core.sql import literal
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger, Remark
from odmtools.sdtm import codes
from odmtools.sdtm.plan import Plan
from odmtools.study.mappings import Visit

REPEAT = "{n}"
# Repeats of an event that the study does not list are numbered 3, 3.001, 3.002.
_UNLISTED_STEP = Decimal("0.001")
_VISITS = {"event": "VARCHAR", "n": "INTEGER", "_visitnum": "DOUBLE", "_visit": "VARCHAR", "_epoch": "VARCHAR"}


def number_visits(plan: Plan, export: Export, ledger: Ledger) -> None:
    """Makes `work.visit_numbers`, by visit_id, for the events that have rows in a table."""
    engine = ledger.engine
    order = _protocol_order(export, plan)
    engine.execute(_repeats(order))
    found = engine.rows("SELECT event, n FROM work.repeats GROUP BY ALL ORDER BY min(visit_id)")
    visits = _visits(plan, export, order, found)
    rows = []
    for event, n in found:
        visit = visits[event]
        number = visit.number + (n - 1) * visit.step if REPEAT in visit.name else visit.number
        rows.append((event, n, number, visit.name.replace(REPEAT, str(n)), visit.epoch or None))
    engine.create("work.visit_names", _VISITS, rows)
    engine.execute("""
        CREATE OR REPLACE TABLE work.visit_numbers AS
        SELECT visit_id, _visitnum, _visit, _epoch FROM work.repeats JOIN work.visit_names USING (event, n)
    """)
    ledger.ran(codes.VISIT, len(rows))
    unlisted = {event: visit for event, visit in visits.items() if event not in plan.settings.visits}
    used = {event for event, _ in found} if plan.settings.visits else set()
    ledger.add_remarks(codes.VISIT, [*_clashes(rows), *(_unlisted(e, v) for e, v in unlisted.items() if e in used)])


def _protocol_order(export: Export, plan: Plan) -> list[str]:
    listed = [ref.oid for definitions in export.metadata for ref in definitions.protocol]
    defined = [oid for definitions in export.metadata for oid in definitions.events]
    return list(dict.fromkeys([*listed, *defined, *plan.event_names]))


def _repeats(order: list[str]) -> str:
    """A repeat's number is its key, where all keys of the event are small numbers. Else it is its position."""
    position = f"list_position([{', '.join(map(literal, order))}]::VARCHAR[], v.event)"
    return f"""
        CREATE OR REPLACE TABLE work.repeats AS
        WITH keyed AS (
            SELECT visit_id, subject_id, v.event AS own_event, study_event, {position} AS position,
                   CASE WHEN regexp_full_match(event_key, '[0-9]{{1,15}}') THEN event_key::BIGINT END AS key
            FROM odm.visits v
            JOIN (SELECT DISTINCT event, study_event FROM work.rows) USING (event)
        ), by_key AS (
            SELECT study_event, count(DISTINCT own_event) = 1 AND count(DISTINCT (subject_id, key)) = count(*)
                   AND bool_and(coalesce(key BETWEEN 1 AND 999, false)) AS by_key
            FROM keyed GROUP BY study_event
        )
        SELECT visit_id, study_event AS event, CASE WHEN by_key THEN key ELSE row_number() OVER (
            PARTITION BY subject_id, study_event ORDER BY position, own_event, key, visit_id) END AS n
        FROM keyed JOIN by_key USING (study_event)
    """


def _visits(plan: Plan, export: Export, order: list[str], found: list[tuple[str, int]]) -> dict[str, Visit]:
    """The listed visits, and after their numbers the other events, in the protocol's order."""
    defined = {oid: event for definitions in export.metadata for oid, event in definitions.events.items()}
    repeating = {oid for oid, event in defined.items() if event.repeating} | {oid for oid, n in found if n > 1}
    listed = plan.settings.visits
    events = dict.fromkeys([*listed, *order, *(oid for oid, _ in found)])
    number = (max(visit.number for visit in listed.values()) // 1000 + 1) * 1000 if listed else Decimal(0)
    visits = {}
    for oid in events:
        name = (plan.event_names.get(oid) or (defined[oid].name if oid in defined else "") or oid).strip().upper()
        if oid in listed:
            visits[oid] = listed[oid].model_copy(update={"name": listed[oid].name or name})
        else:
            number += 1
            visits[oid] = Visit(
                number=number, name=f"{name} {REPEAT}" if oid in repeating else name, step=_UNLISTED_STEP
            )
    return visits


def _unlisted(event: str, visit: Visit) -> Remark:
    message = f"The study lists no visit for the event {event}, so it is numbered {visit.number}."
    return Remark(message, topic=event, severity="notice")


def _clashes(rows: list[tuple[str, int, Decimal, str, str | None]]) -> list[Remark]:
    names: dict[Decimal, set[str]] = defaultdict(set)
    for _, _, number, name, _ in rows:
        names[number].add(name)
    return [
        Remark(f"VISITNUM {number} stands for {' and '.join(sorted(shared))}.", topic=str(number))
        for number, shared in names.items()
        if len(shared) > 1
    ]
