"""Drafts criteria from an item whose answers name them, as a log of the criteria that were not met has."""

import re

from odmtools.drafting.categories import Categories, only_category
from odmtools.drafting.checklist import Checklist, Numbered
from odmtools.drafting.codes import CodeLine, choices, code_for, truth
from odmtools.drafting.draft import Entry, Option, Row
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import variable_stem
from odmtools.drafting.sources import add_codes
from odmtools.drafting.synonyms import CriteriaRoles
from odmtools.drafting.words import key, term
from odmtools.odm.definitions import Code

# The answer with which a criterion is not met.
_FAILING = {"INCLUSION": "no", "EXCLUSION": "yes"}

_Listed = list[tuple[Code, Numbered]]


class Listings:
    def __init__(self, categories: Categories, roles: CriteriaRoles, checklist: Checklist) -> None:
        self.categories, self.roles, self.checklist = categories, roles, checklist
        self.context, self.table = categories.context, categories.table
        self.answer = self.table.columns[roles.answer]

    def rows(self) -> dict[Field, list[Row]]:
        fields = [field for field in self.context.form.fields if self.categories.is_at_home(field) and not truth(field)]
        kinds = {field.group: (field, found) for field in fields if (found := self._categories_in(field))}
        rows = {}
        for field in (field for field in fields if field.kind not in ("date", "datetime", "time")):
            if listed := self._listed(field):
                rows[field] = [self._row(field, listed)]
            elif field.group in kinds and self._identifies(field) and (numbers := self._numbers(field)):
                kind, by_category = kinds[field.group]
                rows[field] = [
                    self._row(field, [(code, Numbered(category, n)) for code, n in numbers], {kind.oid: values})
                    for category, values in by_category.items()
                ]
        return rows

    def _categories_in(self, field: Field) -> dict[str, list[str]]:
        """For an item that says whether a criterion is for inclusion or exclusion: its answers for each."""
        found: dict[str, list[str]] = {}
        for code in choices(field):
            label = self.context.read(code.label)
            if label.numbers or len(label.content) > 2 or not (category := only_category(label.phrases)):
                return {}
            found.setdefault(category, []).append(code.value)
        return found

    def _identifies(self, field: Field) -> bool:
        said = self.context.said(field)
        is_number = "number" in said and set(self.context.read(field.title).content) <= self.table.forms | term(
            "criterion"
        )
        return bool(
            said & term("identifier") or (said & term("criterion") and (is_number or said & term("not_met", "met")))
        )

    def _numbers(self, field: Field) -> list[tuple[Code, int]]:
        numbers = [(code, _number(code)) for code in choices(field)]
        return sorted(numbers, key=lambda pair: pair[1]) if all(number for _, number in numbers) else []

    def _listed(self, field: Field) -> _Listed:
        """The criteria that an item's answers name, each with its category and its own number."""
        shared = only_category(self.context.said(field)) if self._identifies(field) else ""
        listed = []
        for code in choices(field):
            numbered = self.categories.number_in(code.value) or self.categories.number_in(code.label)
            if (numbered or shared) and not code_for(code.label, self.answer):
                listed.append((code, numbered or Numbered(shared, _number(code))))
        return listed if 2 * len(listed) > len(choices(field)) else []

    def _row(self, field: Field, listed: _Listed, when: dict[str, list[str]] | None = None) -> Row:
        condition = [Option("when", when)] if when else []

        def coded(column: str, targets: dict[str, str], note: str = "") -> Entry:
            lines = [CodeLine(code, target) for code, target in targets.items()]
            return Entry(column, [Option("item", field.oid), *condition], note, [field], lines, is_anchor=True)

        sequence = coded(self.roles.sequence, {})
        places = {
            code.value: self.checklist.number(self.table.name, sequence, code.value, _wording(code), own)
            for code, own in listed
        }
        row = [
            coded(self.roles.category, {code: place.category for code, place in places.items()}),
            coded(self.roles.sequence, {code: str(place.sequence) for code, place in places.items()}),
        ]
        siblings = self.context.groups[field.group]
        row[0].fields += [other for other in siblings if other.oid in (when or {})]
        if found := next((other for other in siblings if truth(other) and self._is_answer(other, field)), None):
            options = [Option("item", found.oid), *condition]
            answer = Entry(self.answer.name, options, "the answer beside it", [found], is_anchor=True)
            add_codes(answer, found, self.answer)
            return [*row, answer]
        failing = {code: code_for(_FAILING[place.category], self.answer) or "" for code, place in places.items()}
        return [*row, coded(self.answer.name, failing, f'REVIEW: "{field.title or field.oid}" lists criteria not met')]

    def _is_answer(self, field: Field, listing: Field) -> bool:
        named = any(variable_stem(name) == variable_stem(self.answer.name) for name in field.names)
        plain = set(self.context.read(field.title).content) <= term("result", "answer", "criterion") - term("criteria")
        return named or (listing.repeats and bool(field.title) and plain)


def _number(code: Code) -> int:
    return int(code.value) if re.fullmatch("[0-9]{1,3}", code.value) else 0


def _wording(code: Code) -> str:
    """A code's label, unless that is only a number or a code."""
    return code.label if " " in code.label or len(key(code.label)) > 8 or not code.label.isascii() else ""
