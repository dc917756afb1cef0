"""Finds the items that describe a measurement: its date and time, its unit, its position."""

from odmtools.drafting.codes import choices
from odmtools.drafting.context import FormContext
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Strength
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.units import judge_units
from odmtools.drafting.verdicts import Match
from odmtools.drafting.words import Phrases, is_noise, phrases, term


class Companions:
    """Shares out a form's describing items among the matches that make its rows."""

    def __init__(self, context: FormContext, table: Table, anchors: list[Match]) -> None:
        self.context, self.table = context, table
        self.anchors = sorted(anchors, key=lambda match: match.field.position)
        self._unit_fields = [field for field in context.form.fields if self.anchors and self._is_unit(field)]

    def constants(self, field: Field) -> dict[str, str]:
        """The codes that a field's own label or section holds, as "Pulse, standing" holds a position."""
        found: dict[str, str] = {}
        for column in self.table.columns.values():
            for texts in (field.questions, field.names[:1], field.sections) if column.spec.in_labels else ():
                said = self.context.phrases_in(texts)
                if codes := [code for code, words in column.spec.codes.items() if _names(said, words)]:
                    found |= {column.name: codes[0]} if len(codes) == 1 else {}
                    break
        return found

    def describing(self, anchor: Match, column: Column, candidates: list[Match]) -> list[Match]:
        """The items that fill a column for an anchor. Several mean that nothing tells them apart."""
        reach = column.spec.describes
        fields = {
            match.field: match
            for match in candidates
            if self._may_describe(match.field, anchor, nearest=reach == "nearest")
            and (not isinstance(reach, list) or anchor.column.name in reach or self._mentions(match.field))
        }
        exact = frozenset(field for field, match in fields.items() if match.strength is Strength.EXACT)
        return [fields[field] for field in self._closest(anchor, list(fields), exact)]

    def unit_field(self, anchor: Match) -> Field | None:
        if not anchor.column.item.units:
            return None
        fields = [
            field
            for field in self._unit_fields
            if self._may_describe(field, anchor, nearest=True) and self._offers_a_unit(field, anchor.column)
        ]
        closest = self._closest(anchor, fields, frozenset())
        return closest[0] if len(closest) == 1 else None

    def _is_unit(self, field: Field) -> bool:
        if field.kind not in ("choice", "text", "unknown", "number") or any(m.field is field for m in self.anchors):
            return False
        answers = [code.label for code in choices(field)] if field.kind != "number" else []
        if answers and any(
            len(judge_units(answers, column, self.context.targets).fitting) == len(answers)
            for column in {match.column for match in self.anchors if match.column.units}
        ):
            # A lone F or M is more likely a sex.
            return any(len(answer) > 1 for answer in answers) or self._is_named_after_a_measurement(field)
        if not self.context.said(field) & term("unit"):
            return False
        allowed = term("unit").union(self.context.words, *(column.allowed for column in self.table.anchors))
        return any(
            label.reading.phrases & term("unit") and set(label.reading.content) <= allowed | self.context.affixes
            for label in self.context.labels[field]
        )

    def _is_named_after_a_measurement(self, field: Field) -> bool:
        named = any(field.oid.startswith(match.field.oid) for match in self.anchors)
        return named or bool(self.context.said(field) & (term("unit") | self.table.anchor_words))

    def _offers_a_unit(self, field: Field, column: Column) -> bool:
        found = judge_units([code.label for code in field.codes] or list(field.values), column, self.context.targets)
        return bool(found.fitting or not found.foreign)

    def _mentions(self, field: Field) -> Phrases:
        """The words by which a describing item says whose it is."""
        return (self.context.said(field) & self.table.anchor_words) - self._topic

    @property
    def _topic(self) -> Phrases:
        # On a form named for one measurement, that word is in every name.
        return self.context.words & self.table.forms if self.table.repeats else self.table.anchor_words

    def _may_describe(self, field: Field, anchor: Match, *, nearest: bool) -> bool:
        if field.group != anchor.field.group and (field.repeats or self._has_own(field, anchor)):
            return False
        own = self.constants(anchor.field)
        if not field.codes and any(own.get(name) != code for name, code in self.constants(field).items()):
            return False
        numbers = self._numbers(field)
        if numbers and numbers != self._numbers(anchor.field) and self._numbered_like(numbers):
            return False
        if mentioned := self._mentions(field):
            # "Systolic blood pressure position" is not the diastolic's, though the two share words.
            exact = mentioned - frozenset().union(*(column.family for column in self.table.anchors))
            return bool(
                exact & anchor.column.naming if exact else mentioned & (anchor.column.family | anchor.column.naming)
            )
        return not nearest or self._follows(field, anchor)

    def _has_own(self, field: Field, anchor: Match) -> bool:
        """Whether the field's group has its own match for the anchor's column."""
        own = (other for other in self.anchors if other.column is anchor.column and not other.code_if_yes)
        return not anchor.code_if_yes and any(other.field.group == field.group for other in own)

    def _numbers(self, field: Field) -> list[int]:
        return self.context.read(field.names[0]).numbers[-1:]

    def _numbered_like(self, numbers: list[int]) -> bool:
        return any(self._numbers(other.field) == numbers for other in self.anchors)

    def _follows(self, field: Field, anchor: Match) -> bool:
        """Whether the field comes straight after the anchor, or after another of its family."""
        before = [other for other in self.anchors if other.field.position < field.position]
        if not before or field.position - before[-1].field.position > 3:
            return False
        between = self.context.form.fields[before[-1].field.position + 1 : field.position]
        if any(other.kind == "number" for other in between):
            return False
        run = before[-2:] if before[-1].column.family else before[-1:]
        return anchor in run and anchor.column.family == before[-1].column.family

    def _closest(self, anchor: Match, fields: list[Field], exact: frozenset[Field]) -> list[Field]:
        said = self.context.said(anchor.field)

        def rank(field: Field) -> tuple[object, ...]:
            own = self.context.said(field)
            shared = {word for word in own & said if word.isdigit() or not is_noise(word)} - self.table.forms
            in_section = (field.group, field.sections) == (anchor.field.group, anchor.field.sections)
            return bool(self._mentions(field)), len(shared), in_section, field in exact, not own & term("visit")

        ranks = {field: rank(field) for field in fields}
        best = [field for field in fields if ranks[field] == max(ranks.values())]
        return self._by_layout(anchor, best) if len(best) > 1 else best

    def _by_layout(self, anchor: Match, fields: list[Field]) -> list[Field]:
        """Where items and measurements alternate, each goes with the block that it heads or ends."""
        here = anchor.field.position
        places = [other.field.position for other in self.anchors]
        if not any(fields[0].position < place < fields[-1].position for place in places):
            return fields
        before = [field for field in fields if field.position < here]
        after = [field for field in fields if field.position > here]
        return (before[-1:] if fields[0].position < places[0] else after[:1]) or fields


def _names(said: Phrases, words: list[str]) -> bool:
    """A letter may be an answer, as L is for left, but in a label it may be anything."""
    return any(not is_noise(word) for word in said & phrases(words))
