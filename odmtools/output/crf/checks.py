"""A study's edit checks and derivations, as a form shows them."""

from dataclasses import dataclass

from odmtools.study.model import Study
from odmtools.study.rules import Derivation, Rule


@dataclass(frozen=True, slots=True)
class ShownCheck:
    code: str
    # A severity, "off" or "derivation".
    kind: str
    title: str
    items: list[str]
    resolution: str = ""
    # When it does not run.
    exceptions: str = ""


def checks_by_table(study: Study | None) -> dict[str, list[ShownCheck]]:
    """By the table's name in lower case, since SQL ignores case."""
    by_table: dict[str, list[ShownCheck]] = {}
    if study:
        for rule in study.rules:
            by_table.setdefault(rule.table.lower(), []).append(_rule(rule, study))
        for derivation in study.derivations:
            by_table.setdefault(derivation.table.lower(), []).append(_derivation(derivation))
    return by_table


def _rule(rule: Rule, study: Study) -> ShownCheck:
    exceptions = "; ".join(precondition.otherwise.rstrip(".") for precondition in rule.runs_when)
    kind = study.overrides.get(rule.code, rule.severity)
    return ShownCheck(rule.code, kind, rule.check.title, rule.item, rule.resolution, exceptions)


def _derivation(derivation: Derivation) -> ShownCheck:
    return ShownCheck(derivation.code, "derivation", derivation.title or derivation.value, [derivation.derives])
