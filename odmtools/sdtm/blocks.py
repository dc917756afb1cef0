"""Plans one `records` entry: a block of rows, each of which gives a record on one or more branches."""

from dataclasses import dataclass, field
from itertools import count

from odmtools.core.errors import Place, Problems, suggest
from odmtools.sdtm.package import Variable
from odmtools.sdtm.readings import Readings
from odmtools.sdtm.scope import Cell, Scope, is_name
from odmtools.sdtm.standard import with_iso8601
from odmtools.sdtm.terms import Term, Terms, constant
from odmtools.sdtm.variables import Outline
from odmtools.study.files import Model
from odmtools.study.mappings import Measurement, Records, Value
from odmtools.tables.catalog import Catalog
from odmtools.tables.lookups import LOOKUPS
from odmtools.tables.numbers import NUMBER_TYPES

_numbers = count()


@dataclass(slots=True, kw_only=True)
class Branch:
    """One kind of record that a row can give: one for each test of a wide form, else the only one."""

    number: int = field(default_factory=lambda: next(_numbers))
    # The test's code and mapping, on a wide form.
    test: str = ""
    spec: Measurement | None = None
    # SQL that is true of the rows that give this record.
    keep: str = "true"
    terms: dict[str, Term]
    qualifiers: dict[str, Term]
    # SQL for the ItemData that stands for the record.
    item_id: str = ""
    # For a result that is a number item: SQL for the number as collected, and the item's unit.
    amount: str = ""
    item_unit: str = ""

    @property
    def all_terms(self) -> dict[str, Term]:
        return self.terms | self.qualifiers


@dataclass(slots=True, kw_only=True)
class Block:
    table: str
    scope: Scope
    place: Place | None
    where: str
    # The cells that choose rows.
    choosing: tuple[Cell, ...]
    branches: list[Branch]
    readings: Readings

    @property
    def rows(self) -> str:
        """The FROM clause, with its WHERE."""
        return f"{self.scope.source} {self.readings.joins} WHERE {self.where}"

    def row_column(self, alias: str) -> str:
        """The column of the block's table that holds the row_id behind an alias."""
        return f"_row_{list(self.scope.tables).index(alias)}"


def plan_block(records: Records, outline: Outline, catalog: Catalog, problems: Problems) -> Block | None:
    scope = Scope.of_records(records, catalog, problems)
    if scope is None:
        return None
    table = f"work.block_{next(_numbers)}"
    scope.prepare(_texts(records))
    planner = _Planner(records, outline, Terms(scope, Readings(f"{table}_readings")))
    where = scope.condition(records.where, records.place("where")) if records.where else None
    return Block(
        table=table,
        scope=scope,
        place=records.place(),
        where=where.sql if where else "true",
        choosing=scope.choosing + (where.cells if where else ()),
        branches=planner.branches(),
        readings=planner.terms.readings,
    )


def announce(records: Records, catalog: Catalog) -> None:
    """Tells the catalog what an entry's SQL reads. Done for all entries first, it spares rebuilding tables."""
    names = {records.table: records.table} | {alias: join.table or alias for alias, join in records.join.items()}
    tables = {alias: name for alias, name in names.items() if name in catalog.layouts or name in LOOKUPS}
    texts = [(text, tables) for text in _texts(records)]
    for alias, join in records.join.items():
        if table := tables.get(alias):
            texts += [(text, {table: table}) for text in (join.where, join.first, join.last) if text]
            texts += [(text, tables) for text in join.match.values()]
    for table in tables.values():
        catalog.want(table)
    for text, in_scope in texts:
        if not is_name(text):
            catalog.compile(text, in_scope, None, Problems())


def _texts(records: Records) -> list[str]:
    """The SQL that is about an entry's joined row."""
    values: list[Value] = [*records.variables.values(), *records.supplemental.values()]
    for test in records.tests.values():
        values += [test.result, *test.variables.values()]
    texts = [records.where, *(text for v in values for text in (v.sql, v.number, v.date, v.time, v.limit))]
    return list(filter(None, dict.fromkeys(texts)))


class _Planner:
    def __init__(self, records: Records, outline: Outline, terms: Terms) -> None:
        self.records = records
        self.outline = outline
        self.terms = terms
        self.scope = terms.scope
        self.problems = terms.scope.problems

    def branches(self) -> list[Branch]:
        shared = self._variables(self.records.variables, self.records)
        qualifiers = self._qualifiers()
        if not self.records.tests:
            keep = self._holds_data([*shared.values(), *qualifiers.values()])
            return [self._complete(Branch(keep=keep, terms=shared, qualifiers=qualifiers))]
        if not self.outline.is_findings:
            message = f"Only findings have tests, and {self.outline.name} is of another class."
            self.problems.add(message, self.records.place("tests"), "Give each kind of record an entry of its own.")
            return []
        return [self._complete(self._test(code, test, shared, qualifiers)) for code, test in self.records.tests.items()]

    def _holds_data(self, terms: list[Term]) -> str:
        """An empty row, as EDCs leave at the end of a log, gives no record."""
        cells = dict.fromkeys(cell for term in terms for cell in term.cells if cell.alias == self.scope.table)
        texts = [self.scope.facet("collected", cell) for cell in cells if not self.scope.column(cell).derived]
        return f"coalesce({', '.join(texts)}) IS NOT NULL" if texts and not self.records.where else "true"

    def _variables(self, values: dict[str, Value], owner: Model) -> dict[str, Term]:
        terms = {}
        for name, value in values.items():
            place = owner.place("variables", name)
            if variable := self.outline.variables.get(name):
                terms[name] = self.terms.make(value, variable, place)
            else:
                hint = (
                    f"{suggest(name, self.outline.variables)} Else describe it under define, or make it supplemental."
                )
                self.problems.add(f"{self.outline.name} has no variable {name}.", place, hint)
        return terms

    def _qualifiers(self) -> dict[str, Term]:
        terms = {}
        for name, qualifier in self.records.supplemental.items():
            place = self.records.place("supplemental", name)
            if name in self.outline.variables:
                self.problems.add(f"{name} is a variable of {self.outline.name}.", place, "Move it under variables.")
            elif self.outline.identifying_variable is None:
                self.problems.add(f"{self.outline.name} can have no supplemental qualifiers.", place, "Remove it.")
            else:
                variable = with_iso8601(Variable(name=name, label=qualifier.label, type="Char"))
                terms[name] = self.terms.make(qualifier, variable, place)
        return terms

    def _test(self, code: str, test: Measurement, shared: dict[str, Term], qualifiers: dict[str, Term]) -> Branch:
        prefix = self.outline.name
        result = self.terms.make(test.result, self.outline.variables[f"{prefix}ORRES"], test.place("result"))
        own = {f"{prefix}TESTCD": constant(code), f"{prefix}TEST": constant(test.name)}
        own[f"{prefix}ORRES"] = result
        if test.unit:
            own[f"{prefix}STRESU"] = constant(test.unit)
        terms = dict(shared)
        for more in (own, self._variables(test.variables, test)):
            for name in more.keys() & terms.keys():
                place = (
                    test.place("variables", name) if name in test.variables else self.records.place("variables", name)
                )
                self.problems.add(f"{name} has two sources in the test {code}.", place, "Keep one.")
            terms |= more
        return Branch(test=code, spec=test, keep=f"{result.sql} IS NOT NULL", terms=terms, qualifiers=dict(qualifiers))

    def _require(self, lacking: list[str]) -> None:
        """A variable that had a mistake is missing too, so this speaks only of a file that is otherwise sound."""
        place = self.records.place()
        if lacking and not any(p.place and place and p.place.file == place.file for p in self.problems.found):
            self.problems.add(f"These records lack {lacking[0]}.", place, "Add it under variables.")

    def _complete(self, branch: Branch) -> Branch:
        """Adds what a result's own item tells, and finds the item that stands for the record."""
        prefix = self.outline.name
        topics = [name for name, variable in self.outline.variables.items() if variable.role == "Topic"]
        self._require([name for name in topics if name not in (*branch.terms, "SUBJID", "VISITNUM")])
        result = branch.terms.get(f"{prefix}ORRES")
        if result and (cell := result.column):
            column = self.scope.column(cell)
            if column.item.data_type in NUMBER_TYPES and not column.code_list:
                branch.amount, branch.item_unit = f"{self.scope.facet('amount', cell)}::VARCHAR", column.unit
            if (unit := f"{prefix}ORRESU") in self.outline.variables:
                branch.terms.setdefault(unit, Term(self.scope.facet("unit", cell), (cell,), "Collected"))
        terms = (branch.terms[name] for name in (f"{prefix}ORRES", *topics) if name in branch.terms)
        if own := [cell for term in terms for cell in term.cells if cell.alias == self.scope.table]:
            branch.item_id = self.scope.facet("item_id", own[0])
        return branch
