"""Finds the items that describe a measurement: its date and time, its unit, its position."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable

from odmtools.drafting.codes import choices
from odmtools.drafting.context import FormContext
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Strength
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.units import judge_units
from odmtools.drafting.verdicts import Match
from odmtools.drafting.words import Phrases, is_noise, term

# How many candidates on either side of a measurement are weighed. A form may have hundreds of readings.
_WINDOW = 8
_DURATION = re.compile(r"(\d+(?:[.,]\d+)?(?: ?[-–] ?\d+)?)[ -]?(?:(min(?:ute)?s?)|h(?:ou)?rs?|h)\b", re.IGNORECASE)


class _Candidates:
    """Fields of one kind, of which only those near a measurement, or numbered like it, may be its own."""

    def __init__(self, fields: Iterable[Field], number: Callable[[Field], int | None]) -> None:
        self._fields, self._number = sorted(fields, key=_position), number
        self.first = self._fields[0].position if self._fields else 0
        self._by_number: dict[int | None, list[Field]] = defaultdict(list)
        for field in self._fields:
            self._by_number[number(field)].append(field)

    def around(self, anchor: Field) -> list[Field]:
        found = set()
        for fields in (self._fields, self._by_number[self._number(anchor)], self._by_number[None]):
            here = bisect_left(fields, anchor.position, key=_position)
            found.update(fields[max(0, here - _WINDOW) : here + _WINDOW])
        return sorted(found, key=_position)


class Companions:
    """Shares out a form's describing items among the matches that make its rows."""

    def __init__(self, context: FormContext, table: Table, anchors: list[Match], supports: list[Match]) -> None:
        self.context, self.table = context, table
        self.anchors = sorted(anchors, key=lambda match: match.field.position)
        self._places = [match.field.position for match in self.anchors]
        self._anchor_oids = {match.field.oid for match in anchors}
        self._anchor_numbers = {self._number(match.field) for match in anchors}
        self._filled = {(match.column, match.field.group) for match in anchors if not match.code_if_yes}
        self._measured = {match.column for match in anchors if match.column.units}
        self._constants: dict[Field, dict[str, str]] = {}
        self._units = _Candidates(filter(self._is_unit, context.form.fields if self._measured else ()), self._number)
        self._supports: dict[tuple[Column, bool], dict[Field, Match]] = defaultdict(dict)
        for match in supports:
            self._supports[match.column, match.sure][match.field] = match
        self._candidates = {kind: _Candidates(found, self._number) for kind, found in self._supports.items()}

    def constants(self, field: Field) -> dict[str, str]:
        """The codes that a field's own label or section holds, as "Pulse, standing" holds a position."""
        if field not in self._constants:
            found = {column.name: self._code_in_labels(field, column) for column in self.table.columns.values()}
            self._constants[field] = {name: code for name, code in found.items() if code}
        return self._constants[field]

    def describing(self, anchor: Match, column: Column, *, sure: bool) -> list[Match]:
        """The items that fill a column for an anchor. Several mean that nothing tells them apart."""
        if (column, sure) not in self._candidates:
            return []
        reach, matches = column.spec.describes, self._supports[column, sure]
        fields = [
            field
            for field in self._candidates[column, sure].around(anchor.field)
            if self._may_describe(field, anchor, nearest=reach == "nearest")
            and (not isinstance(reach, list) or anchor.column.name in reach or self._mentions(field))
        ]
        exact = frozenset(field for field in fields if matches[field].strength is Strength.EXACT)
        return [matches[field] for field in self._closest(anchor, fields, self._candidates[column, sure], exact)]

    def unit_field(self, anchor: Match) -> Field | None:
        if not anchor.column.item.units:
            return None
        fields = [
            field
            for field in self._units.around(anchor.field)
            if self._may_describe(field, anchor, nearest=True) and self._offers_a_unit(field, anchor.column)
        ]
        closest = self._closest(anchor, fields, self._units, frozenset())
        return closest[0] if len(closest) == 1 else None

    def _code_in_labels(self, field: Field, column: Column) -> str:
        for texts in (field.questions, field.names[:1], field.sections) if column.spec.in_labels else ():
            # A letter may be an answer, as L is for left, but in a label it may be anything.
            said = {word for word in self.context.phrases_in(texts) if not is_noise(word)}
            if codes := [code for code, words in column.code_words.items() if said & words]:
                delay = self._delay(texts[0], column.code_words[codes[0]]) if column.spec.timed else ""
                return delay + codes[0] if len(codes) == 1 else ""
        return ""

    def _delay(self, text: str, words: Phrases) -> str:
        """The length of time that a text gives straight before one of these words, or after it at its end."""
        for found in _DURATION.finditer(text):
            before, after = (self.context.read(side).sequence for side in (text[: found.start()], text[found.end() :]))
            if words.intersection(after[:1] or before[-1:]):
                return f"{found[1]} {'MIN' if found[2] else 'H'} "
        return ""

    def _is_unit(self, field: Field) -> bool:
        if field.kind not in ("choice", "text", "unknown", "number") or field.oid in self._anchor_oids:
            return False
        answers = [code.label for code in choices(field)] if field.kind != "number" else []
        if answers and any(
            len(judge_units(answers, column, self.context.targets).fitting) == len(answers) for column in self._measured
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
        named = any(field.oid[:end] in self._anchor_oids for end in range(1, len(field.oid)))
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
        # A log may repeat the date of its heading on each line.
        is_heading = self.table.spec.heads and self.context.setting(self.table, field).kind == "home"
        if field.group != anchor.field.group and ((field.repeats and not is_heading) or self._has_own(field, anchor)):
            return False
        own = self.constants(anchor.field)
        # "Post-dose time" may be that of "2 h post-dose pulse".
        agrees = (f" {own.get(name)}".endswith(f" {code}") for name, code in self.constants(field).items())
        if not (field.codes or all(agrees)):
            return False
        number = self._number(field)
        if number not in (None, self._number(anchor.field)) and number in self._anchor_numbers:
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
        return not anchor.code_if_yes and (anchor.column, field.group) in self._filled

    def _number(self, field: Field) -> int | None:
        return next(reversed(self.context.read(field.names[0]).numbers), None)

    def _follows(self, field: Field, anchor: Match) -> bool:
        """Whether the field comes straight after the anchor, or after another of its family."""
        end = bisect_left(self._places, field.position)
        before = self.anchors[max(0, end - 2) : end]
        if not before or field.position - before[-1].field.position > 3:
            return False
        between = self.context.form.fields[before[-1].field.position + 1 : field.position]
        if any(other.kind == "number" for other in between):
            return False
        run = before[-2:] if before[-1].column.family else before[-1:]
        return anchor in run and anchor.column.family == before[-1].column.family

    def _closest(self, anchor: Match, fields: list[Field], among: _Candidates, exact: frozenset[Field]) -> list[Field]:
        said = self.context.said(anchor.field)

        def rank(field: Field) -> tuple[object, ...]:
            own = self.context.said(field)
            shared = {word for word in own & said if word.isdigit() or not is_noise(word)} - self.table.forms
            in_section = (field.group, field.sections) == (anchor.field.group, anchor.field.sections)
            plain = not field.repeats, field in exact, not own & term("visit")
            return bool(self._mentions(field)), len(shared), in_section, *plain

        ranks = {field: rank(field) for field in fields}
        top = max(ranks.values(), default=None)
        best = [field for field in fields if ranks[field] == top]
        return self._by_layout(anchor, best, among.first) if len(best) > 1 else best

    def _by_layout(self, anchor: Match, fields: list[Field], first: int) -> list[Field]:
        """Where items and measurements alternate, each goes with the block that it heads or ends.

        `first` is the position of the form's first such item.
        """
        here = anchor.field.position
        if bisect_left(self._places, fields[0].position) == bisect_left(self._places, fields[-1].position):
            return fields
        before = [field for field in fields if field.position < here]
        after = [field for field in fields if field.position > here]
        return (before[-1:] if first < self._places[0] else after[:1]) or fields


def _position(field: Field) -> int:
    return field.position
