"""Drafts eligibility criteria: which items are criteria, of which category, and the checklist that they make."""

import re
from collections import Counter
from collections.abc import Iterator

from odmtools.drafting.categories import Categories, is_about_all_criteria
from odmtools.drafting.checklist import Checklist, Numbered
from odmtools.drafting.codes import map_codes, targets_of, truth
from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, FeedDraft, Option, Row, constant
from odmtools.drafting.fields import Field
from odmtools.drafting.listings import Listings
from odmtools.drafting.sources import add_codes
from odmtools.drafting.synonyms import CriteriaRoles
from odmtools.drafting.targets import Table
from odmtools.drafting.words import term

_ENOUGH_ANSWERS = 5
_CLEAR_MAJORITY = 0.8
_HEADING = re.compile(r"^.*\b(?:inclusion|exclusion) criteria\b.*? - ", re.IGNORECASE)


class CriteriaDrafter:
    def __init__(self, context: FormContext, table: Table, roles: CriteriaRoles, checklist: Checklist) -> None:
        self.context, self.table, self.roles, self.checklist = context, table, roles, checklist
        self.answer = table.columns[roles.answer]
        self.categories = Categories(context, table)
        self.numbered = self.categories.numbered

    def feeds(self) -> list[FeedDraft]:
        feeds: dict[str, FeedDraft] = {}
        listings = Listings(self.categories, self.roles, self.checklist).rows()
        for field, rows in listings.items():
            self._feed(feeds, field).rows += rows
        tall = {field.group for field in listings if field.repeats}
        wide = [(f, category) for f, category in self._criteria() if f not in listings and f.group not in tall]
        # With no metadata the order of the items is that of entry, so their numbers are a better guide.
        if all(field in self.numbered for field, _ in wide):
            wide.sort(key=lambda found: (found[1] != "INCLUSION", self.numbered[found[0]].sequence))
        for field, category in wide:
            is_reversed = _usual_category(field) not in ("", category)
            doubt = (
                "REVIEW: as bound, most subjects fail this. Is it worded the other way round?" if is_reversed else ""
            )
            self._feed(feeds, field).rows.append(self._row(field, category, doubt))
        for field, category in [] if feeds else list(self._by_answers()):
            usual = "yes" if category == "INCLUSION" else "no"
            note = f"REVIEW: the form names no category, but most subjects answer {usual}"
            self._feed(feeds, field).rows.append(self._row(field, category, note))
        return list(feeds.values())

    def _criteria(self) -> Iterator[tuple[Field, str]]:
        """The yes/no criteria. One that names no category has that of the heading before it."""
        carried, previous = "", None
        for field in self.context.form.fields:
            at_home = self.categories.is_at_home(field)
            if previous and not at_home and (field.sections != previous.sections or field.kind == "number"):
                carried = ""
            own = self.categories.of(field) if at_home or self.categories.is_heading(field) else ""
            category, previous = own or (carried if field.questions else ""), field
            # Where criteria are named for their category, an item that is not so named is something else.
            carried = "" if self.categories.named(field) and not self.categories.is_heading(field) else own or carried
            if category and self._is_criterion(field):
                yield field, category
            elif not own and truth(field) and self.context.said(field) & term("verdict"):
                carried = ""

    def _by_answers(self) -> Iterator[tuple[Field, str]]:
        """For a checklist that names no categories."""
        for field in self.context.form.fields:
            usual = _usual_category(field)
            if usual and self.categories.is_at_home(field) and self._is_criterion(field):
                yield field, usual

    def _feed(self, feeds: dict[str, FeedDraft], field: Field) -> FeedDraft:
        group = field.group if field.repeats or not self.context.form.oid else ""
        return feeds.setdefault(group, FeedDraft(self.table.name, [self.context.form], group))

    def _is_criterion(self, field: Field) -> bool:
        answers = targets_of(map_codes(field, self.answer))
        if not (truth(field) or len(answers) >= 2 or self._is_blank_or_coded(field)):
            return False
        if field in self.numbered:
            return True
        if (self.numbered and not field.questions) or self.context.said(field) & self.answer.never:
            return False
        return not is_about_all_criteria(_HEADING.sub("", field.title) or field.names[0])

    def _is_blank_or_coded(self, field: Field) -> bool:
        """Whether a numbered item with no metadata may be a criterion, for all that its values show."""
        return field in self.numbered and not field.definition and len(field.values) <= 3 and field.kind != "date"

    def _row(self, field: Field, category: str, doubt: str = "") -> Row:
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
            constant(self.roles.category, place.category, note=doubt),
            constant(self.roles.sequence, str(place.sequence)),
            answer,
        ]


def _usual_category(field: Field) -> str:
    """Most subjects meet a criterion, so a usual yes suggests inclusion, and a usual no exclusion."""
    meanings, answers = truth(field), Counter[bool]()
    for value in field.values.keys() & meanings.keys():
        answers[meanings[value]] += field.values[value]
    for usual, times in answers.most_common(1) if answers.total() >= _ENOUGH_ANSWERS else ():
        if times >= _CLEAR_MAJORITY * answers.total():
            return "INCLUSION" if usual else "EXCLUSION"
    return ""
