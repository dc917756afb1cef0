"""The export's visits: where their dates are, and which of the study's events they stand for."""

from collections.abc import Iterator
from dataclasses import dataclass

from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, EventLine, FeedDraft, Option
from odmtools.drafting.fields import Field, Form
from odmtools.drafting.sources import date_options
from odmtools.drafting.survey import Survey
from odmtools.drafting.targets import Column, Targets
from odmtools.drafting.words import phrases, term


@dataclass(frozen=True)
class _VisitDate:
    form: Form
    field: Field
    # The form is about nothing but the visit.
    on_visit_form: bool


class VisitDates:
    """Stands the date of the visit in for a date that a form lacks."""

    def __init__(self, survey: Survey, contexts: list[FormContext]) -> None:
        self._from_vendor = survey.has_visit_dates
        self._found = [found for context in contexts for found in _visit_dates(context)]

    def entry(self, form: Form, column: Column) -> Entry | None:
        if own := [found.field for found in self._found if found.form is form]:
            return _entry(column, own[:1], "the date of the visit")
        # A form that is filled in several times in one visit may be a log that spans many days.
        note = f"{'DOUBTFUL, as the form repeats in a visit' if form.repeats else 'REVIEW'}: the form has no such date"
        if elsewhere := self._in_the_same_visits(form):
            entry = _entry(column, elsewhere, f"{note}, so this is the date of the visit")
            entry.options.append(Option("scope", "event"))
        elif self._from_vendor:
            entry = Entry(column.name, [Option("attribute", "visit_date")], f"{note}, so this is the date of the visit")
        else:
            return None
        entry.sure = not form.repeats
        return entry

    def _in_the_same_visits(self, form: Form) -> list[Field]:
        usable = [found for found in self._found if not (found.form.repeats or found.field.repeats)]
        usable.sort(key=lambda found: not found.on_visit_form)
        best = (
            next((found.field for found in usable if event in found.form.events), None) for event in sorted(form.events)
        )
        return list({field.oid: field for field in best if field}.values())


def _entry(column: Column, fields: list[Field], note: str) -> Entry:
    oids = [field.oid for field in fields]
    options = [Option("item", oids if len(oids) > 1 else oids[0]), *date_options(fields[0], column)]
    return Entry(column.name, options, note, fields)


def _visit_dates(context: FormContext) -> Iterator[_VisitDate]:
    dated = term("date", "time", "pattern", "visit_form")
    names = [context.read(name) for name in context.form.names]
    is_visit_form = any(name.phrases & term("visit_form") and set(name.content) <= dated for name in names)
    for field in context.mentioning(term("date", "visit")):
        said = context.said(field)
        label = context.read(field.title or field.names[0])
        plain = set(label.content) <= dated | (frozenset() if field.title else context.words | context.affixes)
        is_date = field.kind in ("date", "datetime") or (field.kind == "unknown" and said & term("date"))
        if is_date and plain and not said & term("never") and (is_visit_form or label.phrases & term("visit")):
            yield _VisitDate(context.form, field, is_visit_form)


def draft_events(survey: Survey, targets: Targets, feeds: list[FeedDraft]) -> Iterator[EventLine]:
    """The export's event for each of the study's events that the synonyms describe, with the runners-up."""
    for target, spec in targets.synonyms.events.items():
        fed = [form for feed in feeds if feed.sure and feed.table == spec.holds for form in feed.forms]
        holding = {event for form in fed for event in form.events}
        events = [event for event in survey.events if event in holding or not holding]
        said = {event: [targets.vocabulary.read(name).phrases for name in survey.events[event]] for event in events}
        named = dict.fromkeys(
            event for word in spec.words for event in events if any(words & phrases([word]) for words in said[event])
        )
        for rank, event in enumerate(named):
            note = f'named "{survey.events[event][0]}"'
            yield EventLine(event, target, f"DOUBTFUL, as a runner-up: {note}" if rank else note, sure=not rank)
        if holding and events and not named:
            note = f"DOUBTFUL, as only its place speaks for it: the first event that feeds {spec.holds}"
            yield EventLine(events[0], target, note, sure=False)
