"""A check on the tests: each rule and derivation is broken in every small way, and an example must notice."""

import re
from contextlib import closing

import pytest

from odmtools.checks.examples import ExampleBench
from odmtools.core.errors import Problems
from odmtools.study.load import load_study
from odmtools.study.rules import Rule

STUDY = load_study(None, Problems())
ENTRIES = [*STUDY.rules, *STUDY.derivations]

SWAPS = {
    "<": ["<=", ">"],
    "<=": ["<", ">="],
    ">": [">=", "<"],
    ">=": [">", "<="],
    "=": ["!="],
    "!=": ["="],
    "+": ["-"],
    "AND": ["OR"],
    "OR": ["AND"],
    "NOT": [""],
    "IN": ["NOT IN"],
    "IS DISTINCT FROM": ["IS NOT DISTINCT FROM", "!="],
    "IS NOT DISTINCT FROM": ["IS DISTINCT FROM", "="],
    "IS NULL": ["IS NOT NULL"],
    "earliest": ["latest"],
    "latest": ["earliest"],
    "DESC": ["ASC"],
}
TOKEN = re.compile(r"--.*|'(?:[^']|'')*'|IS (?:NOT )?DISTINCT FROM|IS NULL|[<>!]=|\d+(?:\.\d+)?|\w+|\S")

# The changes that can alter no result.
_GUARD_DIGITS = ["/ calculated, [12 -> (12 + 1)]", "/ calculated, [12 -> (12 - 1)]"]
HARMLESS = {
    "VIT03": _GUARD_DIGITS,
    "VIT04": _GUARD_DIGITS,
    "VIT15": ["COURSE WHERE [earliest -> latest]"],  # Both are NULL, or neither.
    "XVS03": ["AND WEIGHT_VSORRES [>= -> >]"],  # Exactly 10 has no decimals.
}


def replacements(token, before):
    if token[0].isdigit():
        step = 10 ** -len(token.partition(".")[2])
        return [f"({token} + {step})", f"({token} - {step})"]
    if re.fullmatch(r"'[A-Z]+'", token):
        return ["'?'"]
    if (token == "AND" and re.search(r"BETWEEN \S+ $", before)) or (token == "IN" and before.endswith("NOT ")):
        return []
    return SWAPS.get(token, [])


def mutations(sql):
    """Each changed text, with the change and the words before it."""
    for match in TOKEN.finditer(sql):
        before, after = sql[: match.start()], sql[match.end() :]
        for other in replacements(match[0], before):
            context = " ".join(before.split()[-2:])
            yield before + other + after, f"{context} [{match[0]} -> {other}]".strip()


def mutants(entry):
    for field in ("fails_when", "value"):
        for sql, change in mutations(getattr(entry, field, "")):
            yield entry.model_copy(update={field: sql}), change
    if isinstance(entry, Rule):
        for name, original in entry.let.items():
            for sql, change in mutations(original):
                yield entry.model_copy(update={"let": {**entry.let, name: sql}}), change


@pytest.fixture(scope="module")
def bench():
    with closing(ExampleBench(STUDY, STUDY.definitions, ENTRIES, Problems())) as bench:
        yield bench


def test_every_example_gives_what_it_states(bench):
    results = [result for entry in ENTRIES for result in bench.run(entry)]
    assert [result for result in results if result.result != "passed"] == []
    assert {result.code for result in results} == {entry.code for entry in ENTRIES}


def test_an_example_notices_each_change(bench):
    survivors = set()
    for entry in ENTRIES:
        changed = list(mutants(entry))
        assert changed, entry.code
        for mutant, change in changed:
            if not any(result.result == "failed" for result in bench.run(mutant)):
                survivors.add((entry.code, change))
    assert sorted(survivors) == sorted((code, change) for code, changes in HARMLESS.items() for change in changes)
