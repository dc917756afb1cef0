"""Runs a check on a dataset in one scan, and looks for the failing records only where there are some."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

from odmtools.core.checks import Check, Severity
from odmtools.core.sql import identifier, literal
from odmtools.core.table import Table
from odmtools.odm.findings import Ledger
from odmtools.sdtm.package import PLACE, Dataset, Package, Variable
from odmtools.sdtm.workers import workers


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
    # For a `fails` that needs a window or a join: a cheaper aggregate that is true whenever any record may fail.
    screen: str = ""
    severity: Severity | None = None


def run_probes(package: Package, probes: Mapping[str, Sequence[Probe]], ledger: Ledger) -> None:
    """Runs each dataset's probes. A check counts the records that any of its probes looked at."""
    scans = [
        (package.datasets[name], [probe for probe in of_dataset if probe.check == check])
        for name, of_dataset in probes.items()
        for check in dict.fromkeys(probe.check for probe in of_dataset)
        if ledger.wants(check)
    ]
    with workers(package) as pool:
        results = list(pool.map(lambda scan: _scan(*scan), scans))
    for (dataset, alike), (examined, undecided, *suspect) in zip(scans, results, strict=True):
        ledger.ran(alike[0].check, examined or 0, undecided or 0)
        if undecided:
            ledger.add_undecided(alike[0].check, f"FROM {dataset.relation} WHERE {_unjudged(alike)}")
        for probe in compress(alike, suspect):
            report(dataset, probe, ledger)


def _scan(dataset: Dataset, probes: Sequence[Probe]) -> tuple[Any, ...]:
    """How many records are judged and how many cannot be, then for each probe whether any may fail."""
    judged = " OR ".join(f"({_judged(probe)})" for probe in probes)
    screens = ", ".join(probe.screen or f"bool_or({_failing(probe)})" for probe in probes)
    query = f"SELECT count_if({judged}), count_if({_unjudged(probes)}), {screens} FROM {dataset.relation}"
    [row] = Table(dataset.engine, query).rows()
    return row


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
