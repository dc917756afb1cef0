"""Runs a check on a dataset in one scan, and looks for the failing records only where there are some."""

from collections.abc import Sequence
from dataclasses import dataclass

from odmtools.core.checks import Check, Severity
from odmtools.core.sql import identifier, literal
from odmtools.odm.findings import Ledger
from odmtools.sdtm.package import PLACE, Dataset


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


def run_probes(dataset: Dataset, probes: Sequence[Probe], ledger: Ledger) -> None:
    """Each check counts the records that any of its probes looked at."""
    for check in dict.fromkeys(probe.check for probe in probes):
        if ledger.wants(check):
            _run(dataset, [probe for probe in probes if probe.check == check], ledger)


def _run(dataset: Dataset, probes: Sequence[Probe], ledger: Ledger) -> None:
    judged = " OR ".join(f"({_judged(probe)})" for probe in probes)
    unjudged = " OR ".join(f"(({p.applies}) AND ({p.undecided}))" for p in probes if p.undecided) or "FALSE"
    screens = ", ".join(probe.screen or f"bool_or({_failing(probe)})" for probe in probes)
    [(examined, undecided, *suspect)] = dataset.engine.rows(
        f"SELECT count_if({judged}), count_if({unjudged}), {screens} FROM {dataset.relation}"
    )
    ledger.ran(probes[0].check, examined or 0, undecided or 0)
    if undecided:
        ledger.add_undecided(probes[0].check, f"FROM {dataset.relation} WHERE {unjudged}")
    for probe, may_fail in zip(probes, suspect, strict=True):
        if may_fail:
            report(dataset, probe, ledger)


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
