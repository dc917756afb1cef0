"""Runs a dataset's checks in few scans, and looks for the failing records only where there are some."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from odmtools.core.checks import Check, Severity
from odmtools.core.sql import identifier, literal
from odmtools.core.workers import side_by_side
from odmtools.odm.findings import Ledger
from odmtools.sdtm.package import PLACE, Dataset, Variable


@dataclass(frozen=True, slots=True)
class Probe:
    """One check of one variable. `fails`, `message` and the optional conditions are SQL over a record."""

    check: Check
    variable: str
    fails: str
    message: str
    # Which records are looked at.
    applies: str = "TRUE"
    # Which of those cannot be judged.
    undecided: str = ""
    # For a `fails` that is dear or needs a window: a cheaper aggregate that is true whenever any record may fail.
    screen: str = ""
    severity: Severity | None = None


@dataclass(frozen=True, slots=True)
class Scan:
    """Probes of one dataset that share a statement."""

    dataset: Dataset
    probes: Sequence[Probe]
    # All the variables that the probes read, if records have few combinations of them. Each is then judged once.
    kinds: Sequence[str] = ()


class _Tally(NamedTuple):
    """What a scan found for the probes of one check."""

    dataset: Dataset
    probes: list[Probe]
    examined: int
    undecided: int
    suspects: list[Probe]


def run_scans(scans: Sequence[Scan], ledger: Ledger) -> None:
    """A check counts the records that any of its probes looked at."""
    wanted = [replace(scan, probes=[probe for probe in scan.probes if ledger.wants(probe.check)]) for scan in scans]
    wanted.sort(key=lambda scan: -scan.dataset.records)
    tallies = list(chain(*side_by_side(ledger.engine, _tallies, (scan for scan in wanted if scan.probes))))
    for dataset, probes, examined, undecided, _ in tallies:
        ledger.ran(probes[0].check, examined, undecided)
        if undecided:
            ledger.add_undecided(probes[0].check, f"FROM {dataset.relation} WHERE {_unjudged(probes)}")
    suspects = [(tally.dataset, probe) for tally in tallies for probe in tally.suspects]
    side_by_side(ledger.engine, lambda suspect: report(*suspect, ledger), suspects)


def _tallies(scan: Scan) -> list[_Tally]:
    by_check: dict[Check, list[Probe]] = {}
    for probe in scan.probes:
        by_check.setdefault(probe.check, []).append(probe)
    source, count = scan.dataset.relation, "count_if({})"
    if scan.kinds:
        source = f"(SELECT {', '.join(map(identifier, scan.kinds))}, count(*) AS _records FROM {source} GROUP BY ALL)"
        count = "sum(CASE WHEN {} THEN _records END)"
    aggregates = []
    for probes in by_check.values():
        aggregates.append(count.format(" OR ".join(dict.fromkeys(f"({_judged(probe)})" for probe in probes))))
        aggregates.append(count.format(_unjudged(probes)) if any(probe.undecided for probe in probes) else "0")
        aggregates += [probe.screen or f"bool_or({_failing(probe)})" for probe in probes]
    found = iter(scan.dataset.engine.rows(f"SELECT {', '.join(aggregates)} FROM {source}")[0])
    return [
        _Tally(scan.dataset, probes, next(found) or 0, next(found) or 0, [probe for probe in probes if next(found)])
        for probes in by_check.values()
    ]


def _unjudged(probes: Sequence[Probe]) -> str:
    return " OR ".join(f"(({each.applies}) AND ({each.undecided}))" for each in probes if each.undecided) or "FALSE"


def as_text(variable: Variable) -> str:
    """SQL for a value as text, in which a whole number has no decimals."""
    text = f"{identifier(variable.name)}::VARCHAR"
    return rf"regexp_replace({text}, '\.0$', '')" if variable.type == "Num" else text


def quoted(column: str) -> str:
    """SQL for a value as a message shows it."""
    return f"""concat('"', left({column}::VARCHAR, 80), CASE WHEN length({column}::VARCHAR) > 80 THEN '...' END, '"')"""


def _failing(probe: Probe) -> str:
    return f"{_judged(probe)} AND ({probe.fails})"


def _judged(probe: Probe) -> str:
    return f"({probe.applies}) AND NOT ({probe.undecided})" if probe.undecided else f"({probe.applies})"


def report(dataset: Dataset, probe: Probe, ledger: Ledger) -> None:
    """Adds a finding for each record that fails, at the record's source."""
    name = literal(f"{dataset.name}.{probe.variable}")
    query = f"""
        SELECT * EXCLUDE (fails) FROM (
            SELECT concat({name}, ' ', {probe.message}) AS message, {_topic(dataset, probe.variable)} AS topic,
                   {identifier(probe.variable)}::VARCHAR AS value, {literal(probe.severity)} AS severity, {PLACE},
                   {_failing(probe)} AS fails
            FROM {dataset.relation})
        WHERE fails
    """
    ledger.add(probe.check, query)


def _topic(dataset: Dataset, variable: str) -> str:
    """SQL that tells apart the findings of records from one source. --SEQ cannot: it shifts between exports."""
    subjects = [identifier(key) for key in dataset.keys if key.endswith(("TESTCD", "QNAM", "DECOD", "TIVERS"))]
    return f"concat_ws(' ', {', '.join([literal(f'{dataset.name}.{variable}'), *subjects])})"
