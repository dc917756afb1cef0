"""Annotations drawn from a study's compiled mappings, so that the CRF says what the conversion does."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from enum import IntEnum

from odmtools.odm.definitions import Definitions, FormDef, GroupDef, ItemDef
from odmtools.output.crf.annotators import Annotator
from odmtools.sdtm.blocks import Block, Branch
from odmtools.sdtm.plan import Plan
from odmtools.sdtm.scope import Cell
from odmtools.sdtm.terms import Term
from odmtools.study.annotations import Annotation, Conditions, declared_domain
from odmtools.study.mappings import Mappings, Records, Value
from odmtools.tables.layout import Column, Layout

_CONDITION = re.compile(r"\bWHEN\b.*?\bTHEN\b", re.IGNORECASE | re.DOTALL)
_INNERMOST = re.compile(r"(\w*)\s*\(([^()]*)\)")
_BOUND = re.compile(r"[\w.]*\s*[<>]=?\s*[\w.]*")


class _Use(IntEnum):
    """How a mapping uses an item. The CRF shows only the most direct way."""

    VALUE = 1
    CHOOSES_STATUS = 2
    NOT_SUBMITTED = 3
    INDIRECT = 4


class MappingAnnotator(Annotator):
    def __init__(self, plan: Plan, mappings: Mappings, layouts: dict[str, Layout], definitions: Definitions) -> None:
        self.domain_labels = {domain.outline.name: domain.outline.shape.label for domain in plan.domains}
        self._layouts = layouts
        self._groups = definitions.groups
        # By the OIDs of the group and the item.
        self._items: dict[tuple[str, str], dict[_Use, list[Annotation]]] = defaultdict(lambda: defaultdict(list))
        self._constants: dict[str, list[Annotation]] = defaultdict(list)
        written = {domain.domain: domain.records for domain in mappings.domains}
        for domain in plan.domains:
            for records, block in zip(written[domain.outline.name], domain.blocks, strict=True):
                self._add_block(domain.outline.name, records, block)
        for excuse in plan.excuses:
            self._add(excuse.columns, _Use.NOT_SUBMITTED, Annotation(not_submitted=True))

    def domain_of(self, form: FormDef) -> str:
        groups = [self._groups[ref.oid] for ref in form.groups]
        uses = (self._uses(group.oid, ref.oid) for group in groups for ref in group.items)
        mapped = {annotation.domain for annotations in uses for annotation in annotations}
        return next((domain for domain in map(declared_domain, groups) if domain and domain in mapped), "")

    def of_group(self, group: GroupDef) -> list[Annotation]:
        return self._constants.get(group.oid, [])

    def of_item(self, item: ItemDef, group: GroupDef) -> list[Annotation]:
        found = self._uses(group.oid, item.oid)
        always = {each for each in found if not each.where}
        found = [each for each in found if not (each.where and replace(each, where=()) in always)]
        home = declared_domain(group)
        return sorted(found, key=lambda each: (not each.collected, each.domain != home, each.supplemental))

    def _uses(self, group: str, item: str) -> list[Annotation]:
        uses = self._items.get((group, item))
        return list(dict.fromkeys(uses[min(uses)])) if uses else []

    def _add(self, columns: Iterable[Column], use: _Use, annotation: Annotation) -> None:
        for column in columns:
            self._items[self._layouts[column.table].oid, column.item.oid][use].append(annotation)

    def _add_block(self, domain: str, records: Records, block: Block) -> None:
        constants = _constants(records.variables)
        # What tells these records from the domain's others.
        topics = [name for name in (f"{domain}TESTCD", f"{domain}DECOD") if name in constants]
        where = tuple((name, constants[name]) for name in topics[:1])
        for branch in block.branches:
            self._add_branch(domain, records, block, branch, where)
        choosing = _columns(block, block.choosing)
        if status := constants.get(f"{domain}STAT"):
            self._add(choosing, _Use.CHOOSES_STATUS, Annotation(domain, f"{domain}STAT", status, where))
        self._add([*choosing, *block.scope.looked_up], _Use.INDIRECT, Annotation(domain, note=f"Used for {domain}"))
        if layout := self._layouts.get(block.scope.table):
            shown = (name for name in constants if name not in (*dict(where), f"{domain}TEST", f"{domain}STAT"))
            self._constants[layout.oid] += [Annotation(domain, name, constants[name]) for name in shown]

    def _add_branch(self, domain: str, records: Records, block: Block, branch: Branch, where: Conditions) -> None:
        shared = where
        if test := branch.spec:
            where = ((f"{domain}TESTCD", branch.test),)
            shared = where if len(block.branches) == 1 else shared
            for name, value in {f"{domain}ORRES": test.result, **test.variables}.items():
                self._add_value(block, branch.terms[name], value, Annotation(domain, name, where=where))
        for name, value in records.variables.items():
            self._add_value(block, branch.terms[name], value, Annotation(domain, name, where=shared))
        for name, value in records.supplemental.items():
            qualifier = Annotation(domain, name, where=shared, supplemental=True)
            self._add_value(block, branch.qualifiers[name], value, qualifier)

        result = _columns(block, branch.terms[f"{domain}ORRES"].cells) if f"{domain}ORRES" in branch.terms else []
        if unit := branch.terms.get(f"{domain}ORRESU"):
            with_unit = [column for column in _columns(block, unit.cells) if column in result and column.item.units]
            self._add(with_unit, _Use.VALUE, Annotation(domain, f"{domain}ORRESU", where=where))
        for name, constant in _constants(test.variables if test else {}).items():
            self._add(result, _Use.VALUE, Annotation(domain, name, constant))

    def _add_value(self, block: Block, term: Term, value: Value, annotation: Annotation) -> None:
        """What is computed from several items is Define-XML's to explain, and would crowd the page."""
        collected = term.origin == "Collected"
        every = _columns(block, term.cells)
        giving = _columns(block, [cell for cell in term.cells if _gives_value(cell, value)])
        direct = (giving or every) if collected else giving if len(every) == 1 else []
        self._add(direct, _Use.VALUE, replace(annotation, collected=collected))
        self._add(every, _Use.INDIRECT, replace(annotation, collected=False))


def _columns(block: Block, cells: Iterable[Cell]) -> list[Column]:
    return list(dict.fromkeys(map(block.scope.column, cells)))


def _gives_value(cell: Cell, value: Value) -> bool:
    """False for a column that merely chooses: in a WHEN, as a bound in brackets, or as what nullif compares with."""
    results = _CONDITION.sub(" ", f"{value.sql} {value.number} {value.date} {value.time}").replace('"', "")
    while _INNERMOST.search(results):
        results = _INNERMOST.sub(_bracket_results, results)
    name = rf"(?<![\w.])({re.escape(cell.alias)}\.)?{re.escape(cell.column)}(?![\w.])"
    return re.search(name, results, re.IGNORECASE) is not None


def _bracket_results(bracket: re.Match[str]) -> str:
    function, inside = bracket[1], _BOUND.sub(" ", bracket[2])
    return f" {inside.partition(',')[0] if function.lower() == 'nullif' else inside.replace(',', ' ')} "


def _constants(variables: dict[str, Value]) -> dict[str, str]:
    return {name: value.value for name, value in variables.items() if value.value}
