"""Holds coded values to their code lists."""

from collections import defaultdict
from collections.abc import Iterator

from odmtools.core.sql import identifier, literal, one_of
from odmtools.sdtm import conformance_codes as codes
from odmtools.sdtm.package import Dataset, Package, Variable
from odmtools.sdtm.probes import Probe, as_text, quoted
from odmtools.sdtm.terminology import Terminology


def code_and_name(dataset: Dataset) -> tuple[str, str] | None:
    """The variables that hold what a record is about, as a code and in words."""
    pairs = [(f"{dataset.name}TESTCD", f"{dataset.name}TEST"), ("IETESTCD", "IETEST"), ("QNAM", "QLABEL")]
    return next((pair for pair in [*pairs, ("TSPARMCD", "TSPARM")] if all(map(dataset.variable, pair))), None)


def term_probes(dataset: Dataset, terminology: Terminology) -> Iterator[Probe]:
    for variable, records in _coded(dataset):
        yield _in_lists(variable, records, terminology)
    yield from _same_concept(dataset, terminology)


def unheld_lists(package: Package, terminology: Terminology) -> list[str]:
    """The code lists that the package names and the terminology lacks, each with a variable that uses it."""
    users: dict[str, str] = {}
    for dataset in package.datasets.values():
        for variable, _ in _coded(dataset):
            users |= {code: variable.name for code in variable.codelists if code not in terminology.lists}
    return [f"{code} ({name})" for code, name in users.items()]


def _coded(dataset: Dataset) -> Iterator[tuple[Variable, str]]:
    """Each variable with code lists, and SQL for the records that they hold for. A test's own lists come first."""
    for variable in dataset.variables:
        levels = [level for level in dataset.value_levels if level.variable.name == variable.name]
        alike = defaultdict(list)
        for level in levels:
            if level.variable.codelists:
                alike[level.variable.codelists, level.variable.terms].append(level)
        for group in alike.values():
            yield group[0].variable, one_of(identifier(group[0].where), [level.value for level in group])
        if variable.codelists:
            own = [level.value for group in alike.values() for level in group]
            yield variable, f"({one_of(identifier(levels[0].where), own)}) IS NOT TRUE" if own else "TRUE"


def _in_lists(variable: Variable, records: str, terminology: Terminology) -> Probe:
    column = identifier(variable.name)
    lists = terminology.held(variable.codelists)
    accepted = [term for found in lists for term in found.accepted(variable.terms)]
    # One text that is split in the engine, which plans a thousand literals slowly.
    terms = f"string_split({literal(chr(31).join(accepted))}, chr(31))"
    foreign = f"NOT ({as_text(variable)} IN (SELECT unnest({terms})))"
    applies = f"{column} IS NOT NULL AND {records}"
    extensible = any(found.extensible for found in lists)
    names = " or ".join(f"{found.name} ({found.code})" for found in lists)
    ending = f", which is not in the {'extensible' if extensible else 'closed'} code list {names}."
    return Probe(
        codes.TERM,
        variable.name,
        foreign,
        f"'is ', {quoted(column)}, {literal(ending)}",
        applies,
        # The value may be in a list that is not held.
        undecided=foreign if len(lists) < len(variable.codelists) else "",
        screen=f"bool_or({applies} AND NOT list_contains({terms}, {as_text(variable)}))",
        severity="warning" if extensible else None,
    )


def _same_concept(dataset: Dataset, terminology: Terminology) -> Iterator[Probe]:
    """In CDISC's terminology a test's code and its name have the same NCI code."""
    if not (pair := code_and_name(dataset)):
        return
    lists = [terminology.held(variable.codelists) for name in pair if (variable := dataset.variable(name))]
    if not all(lists):
        return
    code, name = map(identifier, pair)
    names = {concept: term for found in lists[1] for term, concept in found.terms.items()}
    used = {value for (value,) in dataset.engine.rows(f"SELECT DISTINCT {code} FROM {dataset.relation}")}
    cases = [
        f"WHEN {literal(term)} THEN {literal(names[concept])}"
        for found in lists[0]
        for term, concept in found.terms.items()
        if term in used and concept in names
    ]
    if cases:
        expected = f"CASE {code} {' '.join(cases)} END"
        message = f"'is ', {quoted(name)}, ', but CDISC''s name for ', {code}, ' is ', {quoted(expected)}, '.'"
        yield Probe(codes.TEST, pair[1], f"{name} <> {expected}", message)
