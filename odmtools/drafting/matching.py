"""Weighs the evidence that a field feeds a column. A wrong match is far worse than a missed one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum

from odmtools.drafting.codes import choices, is_bare_flag, map_codes, targets_of, truth
from odmtools.drafting.context import FormContext
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Naming, Strength, is_brief, name_column, variable_stem
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.units import UnitEvidence, is_believable, unit_evidence
from odmtools.drafting.words import term


class Verdict(IntEnum):
    REJECTED = 0
    DOUBTFUL = 1
    SURE = 2


@dataclass(eq=False)
class Match:
    field: Field
    column: Column
    strength: Strength = Strength.FULL
    verdict: Verdict = Verdict.SURE
    evidence: list[str] = field(default_factory=list)
    # What speaks against it.
    objection: str = ""
    unit: UnitEvidence = field(default_factory=UnitEvidence)
    # A label has one of the column's full phrases, so a user may wonder why it is no match.
    resembles: bool = False
    # For a yes/no question: the code that its yes means.
    code_if_yes: str = ""
    # For an item that holds two values: the regular expression that finds this one.
    pattern: str = ""

    @property
    def sure(self) -> bool:
        return self.verdict is Verdict.SURE

    def lower(self, verdict: Verdict, objection: str) -> None:
        if verdict < self.verdict:
            self.verdict, self.objection = verdict, objection


Objection = tuple[Verdict, str]


def match_table(context: FormContext, table: Table) -> list[Match]:
    """Every field of a form that resembles one of a table's columns, in the form's order."""
    cases = [case for column in table.columns.values() for case in _cases(context, table, column)]
    named = {case.column for case in cases if case.column.is_anchor and case.is_clear()}
    matches = [case.judge(len(named - {case.column})) for case in cases]
    _prefer_the_best(matches)
    return sorted(matches, key=lambda match: match.field.position)


def _cases(context: FormContext, table: Table, column: Column) -> Iterator["_Case"]:
    words = {*column.naming, variable_stem(column.name), *(word for words in column.signatures for word in words)}
    fields = context.mentioning(words)
    if column.spec.codes and (column.spec.in_labels or context.setting(table).kind == "home"):
        fields = [field for field in context.form.fields if field.kind in ("choice", "text") or field in fields]
    if column.kind in ("date", "time"):
        fields = list(dict.fromkeys([*fields, *context.of_kind(column.kind)[:1]]))
    for source in fields:
        case = _Case(context, table, column, source)
        if any(naming.strength for naming in case.namings) or case.has_its_codes() or case.is_the_only_one():
            yield case


def _prefer_the_best(matches: list[Match]) -> None:
    exact = {match.field: match.column for match in matches if match.sure and match.strength is Strength.EXACT}
    for match in matches:
        if match.column.is_anchor and exact.get(match.field, match.column) is not match.column:
            match.lower(Verdict.REJECTED, f"it is {exact[match.field].name}")
    sure = [match for match in matches if match.sure and match.column.is_anchor]
    named_in_full = {match.column: match.field for match in sure if match.strength >= Strength.FULL}
    best: dict[Field, Match] = {}
    for match in sure:
        if match.column.near and match.strength < Strength.FULL and (better := named_in_full.get(match.column)):
            match.lower(Verdict.DOUBTFUL, f"{better.oid} fits better")
        elif (rival := best.setdefault(match.field, match)) is not match:
            for one, other in ((match, rival), (rival, match)):
                if one.strength <= other.strength or one.strength >= Strength.NEAR:
                    one.lower(Verdict.DOUBTFUL, f"it may be {other.column.name}")


class _Case:
    """One field, considered for one column."""

    def __init__(self, context: FormContext, table: Table, column: Column, source: Field) -> None:
        self.context, self.table, self.column, self.field = context, table, column, source
        self.namings = [
            name_column(label, column, context.explained(source, label, column)) for label in context.labels[source]
        ]
        self.fitting = [naming for naming in self.namings if naming.fits]
        self.strength = max((naming.strength for naming in self.fitting), default=Strength.NONE)
        self.setting = context.setting(table, source)
        self.unit = unit_evidence(source, column, context.targets)
        self.believable = is_believable(source.typical, self.unit.fitting, column)
        if column.kind == "date" and source.kind in ("date", "datetime"):
            self.believable = True

    def judge(self, neighbours: int) -> Match:
        match = Match(self.field, self.column, self.strength, evidence=list(self._evidence()), unit=self.unit)
        match.resembles = any(naming.strength >= Strength.NEAR for naming in self.namings)
        for verdict, objection in (*self.flaws(), *self._wording_doubts(neighbours), *self._place_doubts(neighbours)):
            match.lower(verdict, objection)
        return match

    def is_clear(self) -> bool:
        """Whether it is well enough named to speak for its neighbours."""
        asked = any(naming.label.origin == "question" for naming in self.fitting) or not self.field.questions
        return bool(self.fitting) and (asked or self.strength >= Strength.NEAR) and not any(self.flaws())

    def is_the_only_one(self) -> bool:
        """Whether it is the one date, or time, of the table's own form, and has no question to say otherwise."""
        if self.column.is_anchor or self.field.questions or self.setting.kind != "home" or not self.column.naming:
            return False
        return self.column.kind in ("date", "time") and self.context.of_kind(self.column.kind) == [self.field]

    def has_its_codes(self) -> bool:
        """Whether its answers alone show what it is, as sitting and standing do."""
        if not (self.column.spec.codes and self.field.kind in ("choice", "text")) or truth(self.field):
            return False
        lines = map_codes(self.field, self.column)
        telling = {code for code in targets_of(lines) if not self.column.code_words[code] & term("other", "unknown")}
        return len(telling) >= 2 and 2 * sum(bool(line.target) for line in lines) > len(lines)

    def flaws(self) -> Iterator[Objection]:
        """What is wrong with it wherever it is."""
        yield from self._ruled_out()
        if misfit := self._wrong_kind():
            yield misfit
        if self.unit.foreign and not self.unit.fitting:
            yield Verdict.REJECTED, f"its unit is {self.unit.foreign[0]}"
        if self.field.calculated and self.column.kind == "number" and not self.column.spec.calculated:
            yield Verdict.DOUBTFUL, "the EDC calculates it"

    def _ruled_out(self) -> Iterator[Objection]:
        column = self.column
        general = frozenset() if self.strength is Strength.EXACT and not column.is_anchor else term("never", "others")
        for naming in self.namings:
            label = naming.label
            if label.origin == "name" and label.reading.text != self.field.names[0]:
                continue
            own = self.context.words if label.origin == "name" else frozenset()
            banned = (general - column.allowed - own) | (column.never if label.origin != "alias" else frozenset())
            for index, part in enumerate(label.reading.parts):
                if found := banned.intersection(part):
                    certain = index == 0 or is_brief(part)
                    yield Verdict.REJECTED if certain else Verdict.DOUBTFUL, f'its {label.origin} says "{min(found)}"'
            topic = self.context.unrelated_in(label.reading)
            is_prefix = len(topic) <= 2 and topic in self.context.affixes and self.setting.kind == "home"
            if general and topic and topic not in column.allowed | own and not is_prefix:
                yield Verdict.REJECTED, f'its {label.origin} says "{topic}"'

    def _wrong_kind(self) -> Objection | None:
        wanted, kind = self.column.kind, self.field.kind
        said = self.context.said(self.field)
        if wanted == "choice":
            return self._wrong_choices()
        if wanted == "number" and (kind == "text" or is_bare_flag(self.field)):
            # A few bad values prove nothing against an item that is clearly labelled.
            clear = self.field.questions and self.strength >= Strength.NEAR and self.setting.kind == "home"
            excused = clear and self.field.count < 5
            return None if excused else (Verdict.DOUBTFUL, "its values do not look like measurements")
        if wanted == "date" and kind not in ("date", "datetime"):
            year = said & term("year") and self.column.item.data_type != "date" and kind in ("number", "unknown")
            told = self.strength is Strength.EXACT or said & (term("date") | self.column.short)
            return None if year or (told and kind == "unknown") else (Verdict.REJECTED, "it is not a date")
        if wanted == "time" and kind not in ("time", "datetime"):
            clock = kind == "unknown" or (kind != "choice" and self.field.mostly(lambda v: len(v) in (4, 5)))
            plain = clock and kind != "date" and (kind == "unknown" or self.field.values) and not self.field.units
            return (
                None if plain or (kind == "unknown" and said & term("pattern")) else (Verdict.REJECTED, "it is no time")
            )
        suitable = {"number": ("number", "unknown"), "text": ("text", "unknown", "choice", "number")}
        if kind not in suitable.get(wanted, (kind,)) or (wanted == "text" and truth(self.field)):
            return Verdict.REJECTED, "it is a yes/no question" if truth(self.field) else f"it holds a {kind}"
        return None

    def _wrong_choices(self) -> Objection | None:
        if self.field.kind in ("date", "time", "datetime"):
            return Verdict.REJECTED, f"it holds a {self.field.kind}"
        takes_yes = any(words & term("yes") for words in self.column.code_words.values())
        if truth(self.field) and not takes_yes and not is_bare_flag(self.field):
            return Verdict.REJECTED, "it is a yes/no question"
        lines = map_codes(self.field, self.column)
        if targets_of(lines):
            is_mostly_known = self.column.spec.open or 2 * sum(bool(line.target) for line in lines) >= len(lines)
            return None if is_mostly_known else (Verdict.DOUBTFUL, "few of its answers are the study's")
        if not (choices(self.field) or self.field.values):
            return (Verdict.REJECTED, "it has no answers") if takes_yes and self.strength < Strength.EXACT else None
        # Any answer suits an open column, so there the label alone must be clear.
        clear = self.strength >= (Strength.EXACT if self.column.spec.in_labels else Strength.FULL)
        if self.column.spec.open and self.field.kind != "number" and (clear or self._is_annotated):
            return None
        if self.field.codes and self.strength < Strength.FULL:
            return Verdict.REJECTED, "its answers are not the study's"
        return Verdict.DOUBTFUL, "it is not known what its codes mean"

    def _wording_doubts(self, neighbours: int) -> Iterator[Objection]:
        if self.has_its_codes() and (self.setting.kind == "home" or not self.column.is_anchor):
            return
        if self.is_the_only_one():
            return
        if not self.fitting:
            extra = next(naming for naming in self.namings if naming.strength or naming is self.namings[-1])
            near_miss = len(extra.unexplained) <= 2 and self.column.kind in ("number", "date")
            likely = self.setting.kind == "home" or self._backed
            yield Verdict.DOUBTFUL if near_miss and likely else Verdict.REJECTED, _extra(extra)
            return
        supported = self.setting.kind == "home" or neighbours >= 2
        questions = [naming for naming in self.namings if naming.label.origin == "question"]
        if not supported and questions and all(naming.remarks for naming in questions):
            yield Verdict.DOUBTFUL, f'its question also says "{questions[0].remarks[0]}"'
        unclear = questions and all(naming.unexplained for naming in questions)
        if unclear and not self._outweighs(questions, supported):
            yield Verdict.DOUBTFUL, _extra(questions[0])

    def _outweighs(self, questions: list[Naming], supported: bool) -> bool:
        """Whether an alias or a name is proof enough, when no question is fully understood."""
        if self._is_annotated:
            return True
        if not self.column.is_anchor:
            telling = self.table.forms | self.table.anchor_words
            return self.strength is Strength.EXACT or any(n.label.reading.phrases & telling for n in self.fitting)
        if truth(self.field):
            return self.strength is Strength.EXACT
        others = self.table.anchor_words - self.column.allowed
        if self.believable is False or any(others.intersection(naming.unexplained) for naming in questions):
            return False
        mentioned = any(naming.strength for naming in questions)
        if self.strength >= Strength.NEAR or mentioned:
            return supported
        # An abbreviation under a question that does not bear it out: HR may be hours.
        return self.setting.kind == "home" and self._backed

    @property
    def _is_annotated(self) -> bool:
        return any(naming.label.origin == "alias" and naming.strength >= Strength.NEAR for naming in self.fitting)

    @property
    def _backed(self) -> bool:
        return bool(self.unit.fitting or self.believable) and self.believable is not False

    def _place_doubts(self, neighbours: int) -> Iterator[Objection]:
        if word := self.context.beside(self.field, self.column.not_beside):
            yield Verdict.DOUBTFUL, f'an item beside it says "{word}"'
        if self.column.is_anchor and not self.column.spec.anywhere and self.setting.kind != "home":
            plausible = self.strength is Strength.EXACT and self.setting.kind == "neutral"
            yield Verdict.DOUBTFUL if plausible else Verdict.REJECTED, f"the form is not about {self.table.name}"
        if self.setting.kind == "foreign":
            verdict = Verdict.DOUBTFUL if self.strength >= Strength.NEAR else Verdict.REJECTED
            yield verdict, f'it is under "{self.setting.name}"'
        for name in (*self.field.sections, *self.context.form.names[:1]):
            if self.context.read(name).phrases & self.column.not_under:
                yield Verdict.DOUBTFUL, f'it is under "{name}"'
        if self.setting.kind != "neutral" or not self.column.is_anchor:
            return
        if self.believable is False:
            yield Verdict.DOUBTFUL, "its values are unusual"
        elif self.strength is Strength.SHORT and not (neighbours or self._proves_itself()):
            yield Verdict.DOUBTFUL, "nothing else on the form confirms it"

    def _proves_itself(self) -> bool:
        return bool(self.believable and (self.unit.fitting or not self.column.units))

    def _evidence(self) -> Iterator[str]:
        by_origin = {
            naming.label.origin: naming for naming in reversed(self.fitting or self.namings) if naming.strength
        }
        shown = [by_origin[origin].label for origin in ("alias", "question", "name") if origin in by_origin]
        yield from (str(label) for label in shown if label.origin != "name" or len(shown) == 1)
        if self.has_its_codes():
            yield "its answers"
        if self.is_the_only_one():
            yield f"the form's only {self.column.kind}"
        if self.field.units:
            yield f"unit {' or '.join(self.field.units)}"
        if self.believable and self.column.units:
            yield "usual values"
        if self.setting.kind == "home" and self.column.is_anchor:
            yield f'under "{self.setting.name}"'


def _extra(naming: Naming) -> str:
    return f'its {naming.label.origin} also says "{" ".join(naming.unexplained[:4])}"'
