"""Finds the comment and the flag that go with each result of an exam."""

from collections import Counter, defaultdict
from dataclasses import replace

from odmtools.drafting.codes import CodeLine, code_for, map_codes, targets_of, truth
from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, Option, Row
from odmtools.drafting.fields import Field
from odmtools.drafting.sources import entry_for
from odmtools.drafting.synonyms import ExamRoles
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.verdicts import Match
from odmtools.drafting.words import Phrases, is_noise, term

# How many items after the last result may still belong to it.
_TRAILING = 3


class Remarks:
    def __init__(self, context: FormContext, table: Table, roles: ExamRoles, results: list[Field]) -> None:
        self.context = context
        self._comment, self._flag = table.columns.get(roles.comment), table.columns.get(roles.flag)
        self._results = results
        self._order = {result: index for index, result in enumerate(results)}
        self._by_oid = {result.oid: result for result in results}
        self._stems = {result: self._stem(result) for result in results}
        # A name that holds a result's stem holds its rarest word too, which is quick to look up.
        uses = Counter(word for stem in self._stems.values() for word in stem)
        self._by_word: dict[str, list[Field]] = defaultdict(list)
        for result, stem in self._stems.items():
            if stem:
                self._by_word[min(sorted(stem), key=uses.__getitem__)].append(result)
        others = (field for field in context.form.fields if results and field not in self._order)
        self._owners = {field: owner for field in others if (owner := self._owner(field))}
        self._named: dict[Field, list[Field]] = defaultdict(list)
        for field, owner in self._owners.items():
            self._named[owner].append(field)

    def on(self, result: Field) -> Row:
        fields = self._named[result] or self._following(result)
        comment = self._comment_on(result, fields, self._comment) if self._comment else []
        return comment + (self._flag_on(result, fields, self._flag) if self._flag else [])

    def _comment_on(self, result: Field, fields: list[Field], column: Column) -> Row:
        for field in fields:
            said = self.context.said(field)
            # What comes before a result for "other" names what was examined.
            names_topic = field.position < result.position and said & term("other")
            is_comment = said & column.words or _extends(field, result)
            if field.kind in ("text", "unknown") and is_comment and not names_topic:
                return [entry_for(Match(field, column, evidence=["it goes with the result"]), self.context.targets)]
        return []

    def _flag_on(self, result: Field, fields: list[Field], column: Column) -> Row:
        if flag := next((field for field in fields if truth(field) and self.context.said(field) & column.words), None):
            lines = [CodeLine(code, code_for("yes" if yes else "no", column)) for code, yes in truth(flag).items()]
            return [Entry(column.name, [Option("item", flag.oid)], "it goes with the result", [flag], lines)]
        own = [replace(line, target=line.target or "") for line in map_codes(result, column)]
        if not truth(result) and targets_of(own):
            return [Entry(column.name, [Option("item", result.oid)], "the result says it", [result], own)]
        return []

    def _owner(self, field: Field) -> Field | None:
        """The result that a field is named after."""
        said = self.context.read(field.names[0]).phrases
        named = [result for word in said for result in self._by_word.get(word, ()) if self._stems[result] <= said]
        starts = (self._by_oid.get(field.oid[:end]) for end in range(1, len(field.oid)))
        named += [result for result in starts if result and _extends(field, result)]
        near = (each for each in named if each.group == field.group or not (each.repeats or field.repeats))
        return max(near, key=lambda result: (len(self._stems[result]), -result.position), default=None)

    def _following(self, result: Field) -> list[Field]:
        index = self._order[result]
        if result is not self._results[-1]:
            end = self._results[index + 1].position
        elif index and result.position - self._results[index - 1].position == 1:
            # A comment after the last of several results is about them all, unless each has its own.
            return []
        else:
            end = result.position + 1 + _TRAILING
        fields = self.context.form.fields[result.position + 1 : end]
        return [field for field in fields if field.group == result.group and field not in self._owners]

    def _stem(self, result: Field) -> Phrases:
        words = (word for word in self.context.read(result.names[0]).sequence if word.isdigit() or not is_noise(word))
        return frozenset(words) - self.context.words - term("result") - {"status"}


def _extends(field: Field, result: Field) -> bool:
    """Whether a field with no question is named like a result and a little more, as SKINSP is."""
    return not field.questions and field.oid.startswith(result.oid) and not field.oid[len(result.oid) :].isdigit()
