"""Drafts eligibility criteria: which items are criteria, of which category, and the checklist that they make."""

import dataclasses
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, count

from odmtools.drafting.codes import CodeLine, choices, code_for, map_codes, targets_of, truth
from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import CriterionLine, Entry, FeedDraft, Option, Row, constant
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import variable_stem
from odmtools.drafting.sources import add_codes
from odmtools.drafting.synonyms import CriteriaRoles
from odmtools.drafting.targets import Table
from odmtools.drafting.words import Phrases, key, term
from odmtools.odm.definitions import Code

_CATEGORIES = {"INCLUSION": "inclusion", "EXCLUSION": "exclusion"}
# The answer with which a criterion is not met.
_FAILING = {"INCLUSION": "no", "EXCLUSION": "yes"}
_HEADING = re.compile(r"^.*\b(?:inclusion|exclusion) criteria\b.*? - ", re.IGNORECASE)


@dataclass(frozen=True)
class Numbered:
    category: str
    sequence: int


@dataclass
class Checklist:
    """Numbers the criteria as they are found, after those that a binding already has."""

    # By ItemOID, and by code for an item that lists criteria.
    known: dict[tuple[str, str], Numbered] = dataclasses.field(default_factory=dict)
    sizes: dict[str, int] = dataclasses.field(default_factory=dict)
    codes: set[str] = dataclasses.field(default_factory=set)
    # Whether a table's entry, or one code of it, is no news to the user.
    is_settled: Callable[[str, Entry, str], bool] = lambda table, entry, code: False
    added: list[CriterionLine] = dataclasses.field(default_factory=list)

    def number(self, table: str, answer: Entry, value: str, text: str, own: Numbered) -> Numbered:
        """`own` has the criterion's number on its form, or 0."""
        place, category = (answer.origins[0], value), own.category
        if place not in self.known and not self.is_settled(table, answer, value):
            sequence = self.sizes[category] = self.sizes.get(category, 0) + 1
            wanted = (_code(category, number) for number in chain([own.sequence], count(sequence)) if number)
            code = next(code for code in wanted if code not in self.codes)
            self.codes.add(code)
            self.known[place] = Numbered(category, sequence)
            text = text or f"{category.capitalize()} criterion {own.sequence or sequence}"
            self.added.append(CriterionLine(category, text, "" if code == _code(category, sequence) else code))
        return self.known.get(place, own)


def _code(category: str, number: int) -> str:
    return f"{category[:4]}{number:02}"


class CriteriaDrafter:
    def __init__(self, context: FormContext, table: Table, roles: CriteriaRoles, checklist: Checklist) -> None:
        self.context, self.table, self.roles, self.checklist = context, table, roles, checklist
        self.answer = table.columns[roles.answer]
        self.numbered = {field: found for field in context.form.fields if (found := self._numbered(field.names[0]))}

    def feeds(self) -> list[FeedDraft]:
        feeds: dict[str, FeedDraft] = {}
        at_home = (field for field in self.context.form.fields if self._is_at_home(field))
        listings = {field: listed for field in at_home if (listed := self._listed(field))}
        for field, listed in listings.items():
            self._feed(feeds, field).rows.append(self._listing_row(field, listed))
        tall = {field.group for field in listings if field.repeats}
        wide = [(f, category) for f, category in self._criteria() if f not in listings and f.group not in tall]
        # With no metadata the order of the items is that of entry, so their numbers are a better guide.
        if all(field in self.numbered for field, _ in wide):
            wide.sort(key=lambda found: (found[1] != "INCLUSION", self.numbered[found[0]].sequence))
        for field, category in wide:
            self._feed(feeds, field).rows.append(self._row(field, category))
        return list(feeds.values())

    def _criteria(self) -> Iterator[tuple[Field, str]]:
        """The yes/no criteria. One that names no category has that of the heading or criterion before it."""
        carried, previous = "", None
        for field in self.context.form.fields:
            at_home = self._is_at_home(field)
            if previous and not at_home and (field.sections != previous.sections or field.kind == "number"):
                carried = ""
            own = self._category(field) if at_home or self._is_heading(field) else ""
            category, previous = own or (carried if field.questions else ""), field
            carried = own or carried
            if category and self._is_criterion(field):
                yield field, category
            elif not own and truth(field) and self.context.said(field) & term("verdict"):
                carried = ""

    def _is_heading(self, field: Field) -> bool:
        opening = frozenset(self.context.read(field.title).content[:2])
        is_foreign = self.context.setting(self.table, field).kind == "foreign"
        return bool(_only_category(opening) and opening & term("criterion")) and not is_foreign

    def _feed(self, feeds: dict[str, FeedDraft], field: Field) -> FeedDraft:
        group = field.group if field.repeats or not self.context.form.oid else ""
        return feeds.setdefault(group, FeedDraft(self.table.name, [self.context.form], group))

    def _is_at_home(self, field: Field) -> bool:
        setting = self.context.setting(self.table, field).kind
        if setting != "neutral":
            return setting == "home"
        # IN01 and EX01 together leave no doubt, though neither would alone.
        both = {found.category for found in self.numbered.values()} == _CATEGORIES.keys()
        opening = self.context.read(field.names[0]).content[:1]
        plainly = bool(term("inclusion", "exclusion").intersection(opening)) and len(self.numbered) > 1
        return (field in self.numbered and both and len(self.context.read(field.names[0]).sequence[0]) > 1) or plainly

    def _numbered(self, name: str) -> Numbered | None:
        """Reads a name such as INCL03 or ie_ex_2."""
        reading = self.context.read(name)
        words = [word for word in reading.sequence if not word.isdigit()]
        plain = self.context.words | self.context.affixes | self.table.forms | term("criterion", "filler")
        for category, list_name in _CATEGORIES.items():
            own = term(list_name, f"{list_name}_short")
            ending = [word for word in words if word not in term("criterion")][-1:]
            fits = own.intersection(ending) and all(word in own | plain for word in words)
            if fits and reading.numbers and 0 < reading.numbers[-1] < 1000:
                return Numbered(category, reading.numbers[-1])
        return None

    def _category(self, field: Field) -> str:
        if field in self.numbered:
            return self.numbered[field].category
        read = self.context.read
        openings = [frozenset(read(text).content[:2]) for text in field.questions]
        name = read(field.names[0]).phrases - self.context.words
        places = [read(text).phrases for text in (*field.sections, *self.context.form.names)]
        return next(filter(None, map(_only_category, (name, *places[: len(field.sections)], *openings, *places))), "")

    def _is_criterion(self, field: Field) -> bool:
        answers = targets_of(map_codes(field, self.answer))
        if not (truth(field) or len(answers) >= 2 or self._is_blank_or_coded(field)):
            return False
        if field in self.numbered:
            return True
        if self.numbered and not field.questions:
            return False
        asked = self.context.read(_HEADING.sub("", field.title) or field.names[0])
        general = term("inclusion", "exclusion", "criterion", "all", "met", "not_met", "negation") | self.table.forms
        is_summary = not asked.numbers and set(asked.content) <= general | {"yn"}
        is_verdict = (asked.phrases & term("verdict")) - term("criteria") or (
            asked.phrases & term("criteria") and asked.phrases & term("all", "inclusion", "exclusion")
        )
        return not (is_summary or is_verdict)

    def _is_blank_or_coded(self, field: Field) -> bool:
        """Whether a numbered item with no metadata may be a criterion, for all that its values show."""
        return field in self.numbered and not field.definition and len(field.values) <= 3 and field.kind != "date"

    def _row(self, field: Field, category: str) -> Row:
        text = _HEADING.sub("", field.title)
        note = f'question "{text}"' if text else f'name "{field.names[0]}"'
        answer = Entry(self.answer.name, [Option("item", field.oid)], note, [field], is_anchor=True)
        place = self.checklist.number(
            self.table.name, answer, "", text, self.numbered.get(field, Numbered(category, 0))
        )
        lines = map_codes(field, self.answer)
        add_codes(answer, field, self.answer, lines)
        if lines and not targets_of(lines):
            answer.codes_note = "REVIEW: the file does not say what these codes mean"
        return [
            constant(self.roles.category, place.category),
            constant(self.roles.sequence, str(place.sequence)),
            answer,
        ]

    def _listed(self, field: Field) -> list[tuple[Code, Numbered]]:
        """The criteria that an item's answers name, each with its category and its own number."""
        if truth(field) or field.kind in ("date", "datetime", "time"):
            return []
        said = self.context.said(field)
        identifies = said & term("identifier") or (said & term("criterion") and said & term("not_met", "met"))
        listed = []
        for code in choices(field):
            numbered = self._numbered(code.value) or self._numbered(code.label)
            category = numbered.category if numbered else _only_category(said) if identifies else ""
            if category and not code_for(code.label, self.answer):
                number = int(code.value) if re.fullmatch("[0-9]{1,3}", code.value) else 0
                listed.append((code, numbered or Numbered(category, number)))
        return listed if 2 * len(listed) > len(choices(field)) else []

    def _listing_row(self, field: Field, listed: list[tuple[Code, Numbered]]) -> Row:
        def coded(column: str, targets: dict[str, str], note: str = "") -> Entry:
            lines = [CodeLine(code, target) for code, target in targets.items()]
            return Entry(column, [Option("item", field.oid)], note, [field], lines, is_anchor=True)

        places = {
            code.value: self.checklist.number(
                self.table.name, coded(self.roles.sequence, {}), code.value, _wording(code), own
            )
            for code, own in listed
        }
        row = [
            coded(self.roles.category, {code: place.category for code, place in places.items()}),
            coded(self.roles.sequence, {code: str(place.sequence) for code, place in places.items()}),
        ]
        siblings = (other for other in self.context.form.fields if other.group == field.group and truth(other))
        if found := next((other for other in siblings if self._is_answer(other, field)), None):
            answer = Entry(
                self.answer.name, [Option("item", found.oid)], "the answer beside it", [found], is_anchor=True
            )
            add_codes(answer, found, self.answer)
            return [*row, answer]
        failing = {code: code_for(_FAILING[place.category], self.answer) or "" for code, place in places.items()}
        return [*row, coded(self.answer.name, failing, f'REVIEW: "{field.title or field.oid}" lists criteria not met')]

    def _is_answer(self, field: Field, listing: Field) -> bool:
        named = any(variable_stem(name) == variable_stem(self.answer.name) for name in field.names)
        plain = set(self.context.read(field.title).content) <= term("result", "answer", "criterion") - term("criteria")
        return named or (listing.repeats and bool(field.title) and plain)


def _only_category(said: Phrases) -> str:
    found = [category for category, name in _CATEGORIES.items() if said & term(name)]
    return found[0] if len(found) == 1 else ""


def _wording(code: Code) -> str:
    """A code's label, unless that is only a number or a code."""
    return code.label if " " in code.label or len(key(code.label)) > 8 or not code.label.isascii() else ""
