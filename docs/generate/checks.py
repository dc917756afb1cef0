"""checks.md, from the built-in study's rules and the checks that need none."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from docs.generate.markdown import code, introduction, table
from odmtools.api.stages import BUILT_IN_CHECKS
from odmtools.core.errors import Problems
from odmtools.study.load import load_study
from odmtools.study.rules import Rule

_CODED = "instructions"


def blocks() -> Iterator[str]:
    study = load_study(None, Problems())
    yield introduction("checks")
    yield "## The coded checks of the form instructions"
    yield from _rules(rule for rule in study.rules if rule.source == _CODED)
    yield "## Checks of our own"
    yield from _rules(rule for rule in study.rules if rule.source != _CODED)
    yield "## Derivations"
    for each in study.derivations:
        yield f"### {each.code}: {each.title}"
        yield f"Computes `{each.derives}` of `{each.table}`. {each.note}".strip()
        yield code(each.value, "sql")
    yield "## Checks that need no rule"
    yield table(
        ("Code", "Severity", "Checks that", "What to do"),
        ((f"`{check.code}`", check.severity, check.title, check.resolution) for check in BUILT_IN_CHECKS),
    )


def _rules(rules: Iterable[Rule]) -> Iterator[str]:
    for _, same_code in groupby(rules, lambda rule: rule.code):
        first, *_ = parts = list(same_code)
        yield f"### {first.code}: {first.title}"
        sentences = [f"{first.severity.capitalize()}.", first.note, f"Resolution: {first.resolution}"]
        sentences += [f"It does not run when {each.otherwise}." for each in first.runs_when]
        yield " ".join(filter(None, sentences))
        for part in parts:
            yield code(
                "\n".join([f"-- A row of {part.table} fails when", part.fails_when.strip(), *_lets(part)]), "sql"
            )


def _lets(rule: Rule) -> Iterator[str]:
    """Those that are more than a part of the message."""
    used = rule.fails_when
    for name, sql in reversed(rule.let.items()):
        if name in used:
            used += sql
            yield f"-- where {name} is\n{sql.strip()}"
