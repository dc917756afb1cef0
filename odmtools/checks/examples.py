"""Runs the examples of rules and derivations, each on tables that hold its own rows alone."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from odmtools.checks.example_data import ExampleData, Scene
from odmtools.checks.rule_plan import PlannedRule, plan_rules
from odmtools.core.engine import Engine
from odmtools.core.errors import Place, Problems
from odmtools.core.sql import Scalar, identifier, literal
from odmtools.odm.definitions import Definitions
from odmtools.study.model import Study
from odmtools.study.rules import Derivation, Example, Rule
from odmtools.study.settings import resolve_settings
from odmtools.tables.catalog import Catalog
from odmtools.tables.compiler import FAILS_ON_A_VALUE
from odmtools.tables.derive import derive, plan_derivations
from odmtools.tables.fill import fill_directly
from odmtools.tables.layout import study_layouts
from odmtools.tables.lookups import CRITERIA_COLUMNS
from odmtools.tables.units import Units

# Examples must give the same result on any day.
AS_OF = date(2025, 6, 30)


@dataclass(frozen=True, slots=True)
class ExampleResult:
    """One example of a rule or a derivation, run; or one kind of example that it lacks."""

    code: str
    title: str
    example: str
    """The example's rows, as JSON."""
    expected: str
    actual: str
    result: Literal["passed", "failed", "untested"]
    file: str
    line: int | None


class _Case(NamedTuple):
    example: Example
    expected: str
    place: Place | None


class ExampleBench:
    """Holds the tables of some entries' examples. Each set of settings needs an engine of its own."""

    def __init__(self, study: Study, forms: Definitions, entries: list[Rule | Derivation], problems: Problems) -> None:
        self._study = study
        self._catalogs: dict[str, Catalog] = {}
        self._scenes: dict[int, Scene] = {}
        cases: dict[str, list[tuple[Rule | Derivation, _Case]]] = {"{}": []}
        for entry in entries:
            for case in _cases(entry):
                cases.setdefault(_settings_key(case.example), []).append((entry, case))
        try:
            for key, alike in cases.items():
                self._catalogs[key] = self._prepare(forms, json.loads(key), alike, problems)
        except BaseException:
            self.close()
            raise

    def run(self, entry: Rule | Derivation) -> Iterator[ExampleResult]:
        """`entry` is one of the bench's, or a copy of one with other SQL."""
        queries: dict[str, PlannedRule | tuple[str, frozenset[str]]] = {}
        cases = _cases(entry)
        for case in cases:
            key = _settings_key(case.example)
            catalog, scene = self._catalogs[key], self._scenes[id(case.example)]
            if key not in queries:
                queries[key] = _plan(entry, catalog)
            planned = queries[key]
            try:
                if isinstance(planned, PlannedRule):
                    actual, agrees = _judge_rule(planned, case, scene, catalog)
                else:
                    actual, agrees = _judge_value(*planned, case, scene, catalog)
            except FAILS_ON_A_VALUE as error:
                actual, agrees = catalog.explain(error)[0], False
            shown = json.dumps(case.example, ensure_ascii=False)
            yield _result(entry, case.place, shown, case.expected, actual, "passed" if agrees else "failed")
        lacking = {"fails", "passes"} - {case.expected for case in cases} if isinstance(entry, Rule) else set()
        for expected in sorted(lacking) if cases or lacking else ["a value"]:
            yield _result(entry, entry.place(), "", expected, "no such example", "untested")

    def close(self) -> None:
        for catalog in self._catalogs.values():
            catalog.engine.close()

    def _prepare(
        self, forms: Definitions, given: object, cases: list[tuple[Rule | Derivation, _Case]], problems: Problems
    ) -> Catalog:
        study = self._study
        layouts = study_layouts(forms, study.extra_columns)
        for layout in layouts.values():
            for column in layout.columns.values():
                column.extra = False  # An example may fill these too.
        settings = _settings(study, given, cases[0][1].place if cases else None, problems)
        catalog = Catalog(Engine(), layouts, settings, study.criteria, Units(study.conversions))
        computations = plan_derivations(study.derivations, catalog, problems)
        plan_rules(study.rules if not given else [e for e, _ in cases if isinstance(e, Rule)], catalog, problems)
        data = ExampleData(forms, layouts, problems)
        for entry, case in cases:
            if table := catalog.find_table(entry.table, entry.place("table"), problems):
                self._scenes[id(case.example)] = data.add(table, case.example, case.place)
            if isinstance(entry, Derivation) and not isinstance(case.example.get("gives"), str):
                problems.add("The example does not say what it gives.", case.place, 'Add `gives`; "" is empty.')
        problems.raise_any()
        fill_directly(catalog, data.export(catalog.engine), forms_are_rows=False)
        derive(computations, catalog)
        return catalog


def _cases(entry: Rule | Derivation) -> list[_Case]:
    if isinstance(entry, Derivation):
        return [
            _Case(example, str(example.get("gives") or "empty"), entry.place("examples", number))
            for number, example in enumerate(entry.examples)
        ]
    return [
        _Case(example, expected, entry.place("examples", expected, number))
        for expected, examples in (("fails", entry.examples.fails), ("passes", entry.examples.passes))
        for number, example in enumerate(examples)
    ]


def _settings_key(example: Example) -> str:
    return json.dumps(example.get("set", {}), sort_keys=True)


def _settings(study: Study, given: object, place: Place | None, problems: Problems) -> dict[str, Scalar]:
    if not isinstance(given, dict):
        problems.add("`set` must give settings with their values.", place, "Write {name: value}.")
        given = {}
    dated = Study(study.folder, settings={**study.settings, "as_of": AS_OF})
    return resolve_settings(dated, given, {}, problems, place)


def _plan(entry: Rule | Derivation, catalog: Catalog) -> PlannedRule | tuple[str, frozenset[str]]:
    """A rule's plan; or the query of a derivation's typed value, with the tables that it reads."""
    problems = Problems()
    if isinstance(entry, Rule):
        planned = plan_rules([entry], catalog, problems)
        problems.raise_any()
        return planned[0]
    known = catalog.derived_from
    computations = plan_derivations([entry], catalog, problems)
    catalog.derived_from = known
    problems.raise_any()
    (computation,) = computations
    typed = f"SELECT row_id, CAST(value AS {catalog.type_of(computation.column)}) AS value FROM ({computation.query})"
    return typed, computation.value.tables


def _judge_rule(plan: PlannedRule, case: _Case, scene: Scene, catalog: Catalog) -> tuple[str, bool]:
    narrowed = _narrowed(plan.tables, scene, catalog)
    for precondition, query in zip(plan.rule.runs_when, plan.preconditions, strict=True):
        if not catalog.engine.value(f"{narrowed} FROM ({query})"):
            return f"does not run: {precondition.otherwise}", case.expected == "passes"
    message = catalog.engine.value(f"{narrowed} SELECT message FROM ({plan.query}) WHERE row_id = {scene.row_id}")
    if message is None:
        return "passes", case.expected == "passes"
    return f"fails: {message}", case.expected == "fails" and str(case.example.get("says", "")) in message


def _judge_value(query: str, tables: Iterable[str], case: _Case, scene: Scene, catalog: Catalog) -> tuple[str, bool]:
    expected = literal(case.example["gives"] or None)
    [(actual, agrees)] = catalog.engine.rows(f"""
        {_narrowed(tables, scene, catalog)}
        SELECT value::VARCHAR, value IS NOT DISTINCT FROM {expected} FROM ({query}) WHERE row_id = {scene.row_id}
    """)
    return actual or "empty", agrees


def _narrowed(tables: Iterable[str], scene: Scene, catalog: Catalog) -> str:
    """A WITH clause that hides each table behind one with the example's rows alone."""
    clauses = [
        f"""{identifier(name)} AS (
            SELECT * REPLACE (substr(subject, strpos(subject, '/') + 1) AS subject) FROM main.{identifier(name)}
            WHERE subject_id BETWEEN {scene.first_id} AND {scene.row_id})"""
        for name in sorted(tables)
        if name in catalog.layouts or name == "SUBJECTS"
    ]
    if scene.criteria is not None and "CRITERIA" in tables:
        rows = (
            ", ".join(
                f"{literal(str(row[name]) if name in row else None)}::{t}" for name, t in CRITERIA_COLUMNS.items()
            )
            for row in scene.criteria
        )
        clauses.append(f"CRITERIA AS ((FROM main.CRITERIA LIMIT 0){''.join(f' UNION ALL SELECT {r}' for r in rows)})")
    return f"WITH {', '.join(clauses)}"


def _result(
    entry: Rule | Derivation,
    place: Place | None,
    example: str,
    expected: str,
    actual: str,
    result: Literal["passed", "failed", "untested"],
) -> ExampleResult:
    place = place or Place("")
    return ExampleResult(entry.code, entry.title, example, expected, actual, result, place.file, place.line)
