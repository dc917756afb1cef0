"""Weighs the evidence that one field feeds one column. In doubt it says no: a false match corrupts data."""

from collections.abc import Iterator
from dataclasses import replace

from odmtools.drafting.codes import map_codes, targets_of, truth
from odmtools.drafting.context import FormContext, Setting
from odmtools.drafting.fields import Field
from odmtools.drafting.kinds import wrong_choices, wrong_kind
from odmtools.drafting.naming import Label, Naming, Strength, abbreviates, is_brief, is_initial, name_column
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.units import is_believable, unit_evidence
from odmtools.drafting.verdicts import Match, Objection, Verdict
from odmtools.drafting.words import phrases, term

# So many other columns on a form show that it holds what the table does.
_COMPANY = 2


class Case:
    """One field, considered for one column."""

    def __init__(self, context: FormContext, table: Table, column: Column, source: Field) -> None:
        self.context, self.table, self.column, self.field = context, table, column, source
        self.setting = context.setting(table, source)
        self.unit = unit_evidence(source, column, context.targets)
        self.believable = is_believable(source.typical, self.unit.fitting, column)
        self.namings = [self._naming(label) for label in context.labels[source]]
        self.fitting = [naming for naming in self.namings if naming.fits]
        self._by_default = False
        self.strength = max((naming.strength for naming in self.fitting), default=Strength.NONE)
        if column.kind == "date" and source.kind in ("date", "datetime"):
            self.believable = True

    def _naming(self, label: Label) -> Naming:
        explained = self.context.explained(self.field, label, self.column)
        naming = name_column(label, self.column, explained)
        may_be_cut = self.believable and self.setting.kind == "home" and not (naming.fits or self.field.questions)
        is_strange = not self.table.anchor_words.issuperset(set(label.reading.content) - explained)
        if may_be_cut and is_strange and abbreviates(label, self.column, explained):
            return Naming(label, Strength.SHORT)
        # A chart's T, P and R.
        if self.believable and self.unit.fitting and is_initial(label, self.column):
            return Naming(label, Strength.SHORT)
        return naming

    def judge(self, neighbours: int, *, has_rival: bool) -> Match:
        """`neighbours` counts the table's other columns on the form. A rival names this column clearly."""
        if self.setting.kind == "guest":
            self.setting = Setting("neutral") if neighbours >= _COMPANY else Setting("foreign", self.setting.name)
        if not (self.fitting or has_rival):
            self._accept_as_only_candidate(neighbours)
        match = Match(self.field, self.column, self.strength, evidence=list(self._evidence()), unit=self.unit)
        match.resembles = any(naming.strength >= Strength.NEAR for naming in self.namings)
        for verdict, objection in (*self.flaws(), *self._wording_doubts(neighbours), *self._place_doubts(neighbours)):
            match.lower(verdict, objection)
        return match

    def _accept_as_only_candidate(self, neighbours: int) -> None:
        """Among vital signs, the only pulse is the pulse, even if its question has a strange word or two."""
        if self.setting.kind == "home" or (neighbours >= _COMPANY and self._backed):
            self.fitting = [replace(naming, unexplained=()) for naming in self._nearly_fitting()]
            self.strength = max((naming.strength for naming in self.fitting), default=Strength.NONE)
            self.namings = self.fitting + self.namings
            self._by_default = bool(self.fitting)

    def _nearly_fitting(self) -> list[Naming]:
        spec = self.column.spec
        if self.table.spec.per_subject or not spec.units or self.believable is False:
            return []
        others = self.table.anchor_words - self.column.allowed
        whose_is_clear = not spec.of_anything or (self.setting.kind == "home" and self.believable)
        return [
            naming
            for naming in self.namings
            if naming.label.origin == "question" and naming.is_qualified and others.isdisjoint(naming.unexplained)
            if whose_is_clear or naming.only_says_when
        ]

    def is_likely(self) -> bool:
        return bool(self._backed and self._nearly_fitting()) and not any(self.flaws())

    def is_clear(self) -> bool:
        """Whether it is well enough named to speak for its neighbours."""
        asked = any(naming.label.origin == "question" for naming in self.fitting) or not self.field.questions
        return bool(self.fitting) and (asked or self.strength >= Strength.NEAR) and not any(self.flaws())

    def is_the_only_one(self) -> bool:
        """Whether it is the form's one date, or time, and is not asked as that of something else."""
        if self.column.is_anchor or not self.column.naming or self.column.kind not in ("date", "time"):
            return False
        if self.context.current[self.column.kind] != [self.field]:
            return False
        questions = [naming for naming in self.namings if naming.label.origin == "question"]
        return any(naming.is_about_the_visit for naming in questions) if questions else self.setting.kind == "home"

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
            own = self.context.name_words if label.origin == "name" else frozenset()
            banned = (general - column.allowed - own) | (column.never if label.origin != "alias" else frozenset())
            for index, part in enumerate(label.reading.parts):
                if found := banned.intersection(part):
                    certain = index == 0 or is_brief(part)
                    yield Verdict.REJECTED if certain else Verdict.DOUBTFUL, f'its {label.origin} says "{min(found)}"'
            topic = self.context.unrelated_in(label.reading)
            is_prefix = len(topic) <= 2 and self.setting.kind == "home"
            is_prefix &= topic in self.context.affixes or not column.is_anchor
            if general and topic and topic not in column.allowed | own and not is_prefix:
                yield Verdict.REJECTED, f'its {label.origin} says "{topic}"'

    def _wrong_kind(self) -> Objection | None:
        if self.column.kind == "choice":
            return wrong_choices(self.field, self.column, self.strength, annotated=self._is_annotated)
        said, at_home = self.context.said(self.field), self.setting.kind == "home"
        return wrong_kind(self.field, self.column, self.strength, said, at_home=at_home)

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
        supported = self.setting.kind == "home" or neighbours >= _COMPANY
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
        mentioned = any(n.strength >= Strength.NEAR or (n.strength and len(n.unexplained) < 2) for n in questions)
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
        if self.column.is_anchor and not (
            self.column.spec.anywhere or self.setting.kind == "home" or self._names_its_table()
        ):
            plausible = self.strength is Strength.EXACT and self.setting.kind == "neutral"
            yield Verdict.DOUBTFUL if plausible else Verdict.REJECTED, f"the form is not about {self.table.name}"
        if self.setting.kind == "foreign":
            verdict = Verdict.DOUBTFUL if self.strength >= Strength.NEAR else Verdict.REJECTED
            yield verdict, f'it is under "{self.setting.name}"'
        if self._may_end_something_else():
            yield Verdict.DOUBTFUL, f'it is under "{self.setting.name}", and few of its answers are the study\'s'
        for name in (*self.field.sections, *self.context.form.names[:1]):
            if self.context.read(name).phrases & self.column.not_under:
                yield Verdict.DOUBTFUL, f'it is under "{name}"'
        if self.setting.kind != "neutral" or not self.column.is_anchor:
            return
        if self.believable is False:
            yield Verdict.DOUBTFUL, "its values are unusual"
        elif self.unit.fitting and self.column.usual_units and self.column.usual_units.isdisjoint(self.unit.fitting):
            yield Verdict.DOUBTFUL, f"{self.unit.fitting[0]} is an unusual unit for it"
        elif self.strength is Strength.SHORT and not (neighbours or self._proves_itself()):
            yield Verdict.DOUBTFUL, "nothing else on the form confirms it"

    def _may_end_something_else(self) -> bool:
        """Whether its form has only one part of the table's name, beside a strange word: "Blood withdrawal"."""
        if not (self.table.form_parts and self.column.is_anchor and self.field.codes) or self.setting.kind != "home":
            return False
        name = self.context.read(self.setting.name)
        is_plain = self.table.is_named_in_parts(name.phrases) or self.column.allowed.issuperset(name.content)
        return not (is_plain or self.strength is Strength.EXACT or self.has_its_codes())

    def _names_its_table(self) -> bool:
        """Whether it needs no form to say what it is about, as "Reason for withdrawal from the study" does not."""
        if self.strength is Strength.EXACT and self.column.name.startswith(self.table.name):
            return True
        asked, rivals = self.context.phrases_in(self.field.questions), phrases(self.table.spec.not_forms)
        names_it = asked & self.table.forms or self.table.is_named_in_parts(asked)
        if not (names_it and self.has_its_codes()) or (asked | self.context.words) & rivals:
            return False
        is_plain = len(targets_of(map_codes(self.field, self.column))) >= 3 and not self.context.mentioning(rivals)
        return bool(asked & term("this_study")) or is_plain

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
        if self._by_default:
            yield "no other item fits"
        if self.field.units:
            yield f"unit {' or '.join(self.field.units)}"
        if self.believable and self.column.units:
            yield "usual values"
        if self.setting.kind == "home" and self.column.is_anchor:
            yield f'under "{self.setting.name}"'


def _extra(naming: Naming) -> str:
    return f'its {naming.label.origin} also says "{" ".join(naming.unexplained[:4])}"'
