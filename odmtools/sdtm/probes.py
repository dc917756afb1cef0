"""Runs many checks of a dataset in one scan, and looks for the failing records only where there are some."""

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
    undecided: str = "FALSE"
    # For a `fails` that needs a window or a join: a cheaper aggregate that is true whenever any record may fail.
    screen: str = ""
    severity: Severity | None = None


def run_probes(dataset: Dataset, probes: Sequence[Probe], ledger: Ledger) -> None:
    """Each check counts the records that any of its probes looked at."""
    probes = [probe for probe in probes if ledger.wants(probe.check)]
    if not probes:
        return
    checks = list(dict.fromkeys(probe.check for probe in probes))
    screens = ", ".join(probe.screen or f"bool_or({_failing(probe)})" for probe in probes)
    counts = ", ".join(_counts([probe for probe in probes if probe.check == check]) for check in checks)
    [(suspect, counted)] = dataset.engine.rows(f"SELECT [{screens}], [{counts}] FROM {dataset.relation}")
    for check, (examined, undecided) in zip(checks, counted, strict=True):
        ledger.ran(check, examined or 0, undecided or 0)
    for probe, may_fail in zip(probes, suspect, strict=True):
        if may_fail:
            report(dataset, probe, ledger)


def quoted(column: str) -> str:
    """SQL for a value as a message shows it."""
    return f"""concat('"', left({column}::VARCHAR, 80), CASE WHEN length({column}::VARCHAR) > 80 THEN '...' END, '"')"""


def _failing(probe: Probe) -> str:
    return f"({probe.applies}) AND NOT ({probe.undecided}) AND ({probe.fails})"


def _counts(probes: Sequence[Probe]) -> str:
    judged = " OR ".join(dict.fromkeys(f"(({probe.applies}) AND NOT ({probe.undecided}))" for probe in probes))
    undecided = " OR ".join(f"(({p.applies}) AND ({p.undecided}))" for p in probes if p.undecided != "FALSE")
    return f"[count_if({judged}), count_if({undecided or 'FALSE'})]"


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
