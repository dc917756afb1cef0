"""SQL for study days, epochs and "before exposure". Each moment is ISO 8601 text that has been through `known`."""

from odmtools.core.sql import identifier, literal
from odmtools.study.mappings import Epoch


def reference(variable: str) -> str:
    """The column in which a record sees one of its subject's dates in DM."""
    return identifier(f"_{variable}")


def known(moment: str) -> str:
    """The part of a moment before its first gap or its time zone."""
    return f"nullif(regexp_extract({moment}, '^\\d{{4}}(-\\d\\d(-\\d\\d(T\\d\\d(:\\d\\d)*)?)?)?'), '')"


def day(moment: str) -> str:
    """NULL for a partial date."""
    return f"TRY_CAST(left({moment}, 10) AS DATE)"


def study_day(moment: str, day_one: str) -> str:
    """There is no day 0."""
    return f"{day(moment)} - {day_one} + ({day(moment)} >= {day_one})::INTEGER"


def is_before(moment: str, other: str) -> str:
    """True when one moment is surely before another, as far as both are known."""
    return f"({moment} < {other} AND NOT starts_with({other}, {moment}))"


def is_before_exposure(moment: str, exposure: str, *, same_day: bool) -> str:
    before = is_before(moment, exposure)
    if not same_day:
        return before
    return f"({before} OR ({day(moment)} = {day(exposure)} AND NOT {is_before(exposure, moment)}))"


def epoch(moment: str, epochs: list[Epoch], of_visit: str) -> str:
    """The epoch that a date lies in. Where the dates leave several, the visit's own if it is one of them."""
    if len(epochs) < 2:
        return f"coalesce({of_visit}, {literal(epochs[0].name if epochs else None)})"
    begun, not_begun = [], []
    for position, each in enumerate(epochs[1:], 2):
        start = reference(each.on or each.after)
        later, earlier = is_before(start, moment), is_before(moment, start)
        # On the day itself, with no time that tells.
        undecided = f"({day(moment)} = {day(start)} AND NOT {earlier if each.on else later})"
        begun.append(f"WHEN {later}{f' OR {undecided}' if each.on else ''} THEN {position}")
        not_begun.append(f"WHEN {earlier}{'' if each.on else f' OR {undecided}'} THEN {position - 1}")
    lowest = f"CASE {' '.join(reversed(begun))} ELSE 1 END"
    highest = f"CASE {' '.join(not_begun)} ELSE {len(epochs)} END"
    names = f"[{', '.join(literal(each.name) for each in epochs)}]"
    # An epoch that has begun lasts for as long as the next has no start.
    starts = f"[{', '.join(reference(each.on or each.after) for each in epochs[1:])}]"
    return f"""CASE
        WHEN {lowest} = {highest} THEN {names}[{lowest}]
        WHEN list_position({names}, {of_visit}) BETWEEN {lowest} AND {highest} THEN {of_visit}
        WHEN {lowest} > 1 AND {starts}[{lowest}] IS NULL THEN {names}[{lowest}] END"""
