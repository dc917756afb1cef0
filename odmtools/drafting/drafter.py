"""Drafts a whole binding: matches every form against every table, and arranges what is found."""

from collections.abc import Iterator

from odmtools.drafting.checklist import Checklist
from odmtools.drafting.context import FormContext
from odmtools.drafting.criteria import CriteriaDrafter
from odmtools.drafting.draft import Draft, FeedDraft
from odmtools.drafting.exams import ExamDrafter
from odmtools.drafting.fields import Field, Form
from odmtools.drafting.indirect import indirect_matches
from odmtools.drafting.matching import match_table
from odmtools.drafting.records import RecordDrafter
from odmtools.drafting.subjects import draft_subject_table
from odmtools.drafting.survey import Survey
from odmtools.drafting.tall import draft_tall
from odmtools.drafting.targets import Table, Targets
from odmtools.drafting.verdicts import Match, Verdict
from odmtools.drafting.visits import VisitDates, draft_events

_Matches = dict[Table, dict[FormContext, list[Match]]]


def draft_binding(survey: Survey, targets: Targets, checklist: Checklist) -> Draft:
    contexts = [FormContext(form, targets) for form in survey.forms]
    feeds = {name: list(_listing_feeds(table, contexts, checklist)) for name, table in targets.tables.items()}
    matches = _match(contexts, FormContext(survey.subject, targets), targets)
    _settle_claims(matches, [feed for some in feeds.values() for feed in some])
    visits = VisitDates(survey, contexts)
    for table in sorted(matches, key=lambda table: bool(table.spec.heads)):
        if table.spec.per_subject:
            feeds[table.name] = draft_subject_table(table, matches[table])
        else:
            headed = feeds.get(table.spec.heads, [])
            feeds[table.name] = list(_record_feeds(table, matches[table], survey, visits, headed))
    ordered = [feed for name in targets.tables for feed in feeds[name]]
    events = list(draft_events(survey, targets, ordered))
    return Draft(_join_versions(ordered), events, checklist.added, _leftovers(survey, ordered, matches))


def _listing_feeds(table: Table, contexts: list[FormContext], checklist: Checklist) -> Iterator[FeedDraft]:
    """The feeds of a table that has a row for each thing examined, or for each criterion."""
    if table.spec.exam:
        exams = ExamDrafter(table, table.spec.exam)
        yield from (feed for context in contexts for feed in exams.feeds(context))
    elif table.spec.criteria:
        for context in contexts:
            yield from CriteriaDrafter(context, table, table.spec.criteria, checklist).feeds()


def _match(contexts: list[FormContext], subject: FormContext, targets: Targets) -> _Matches:
    return {
        table: {context: _form_matches(context, table) for context in [*contexts, *[subject] * table.spec.per_subject]}
        for table in targets.tables.values()
        if not (table.spec.exam or table.spec.criteria)
    }


def _settle_claims(matches: _Matches, feeds: list[FeedDraft]) -> None:
    """The date of consent is not also the date of a weight on the same form, nor is a criterion the verdict."""
    every = [match for by_form in matches.values() for some in by_form.values() for match in some]
    listed = {field: entry.column for feed in feeds for entry in feed.entries for field in entry.fields}
    taken = {match.field: match.column.name for match in every if match.sure and match.column.is_anchor} | listed
    for match in every:
        if match.field in listed or (match.field in taken and not (match.sure and match.column.is_anchor)):
            match.lower(Verdict.REJECTED, f"it is {taken[match.field]}")


def _form_matches(context: FormContext, table: Table) -> list[Match]:
    indirect = list(indirect_matches(context, table))
    taken = {match.field for match in indirect}
    direct = [match for match in match_table(context, table) if match.field not in taken]
    return sorted([*direct, *indirect], key=lambda match: match.field.position)


def _record_feeds(
    table: Table, matches: dict[FormContext, list[Match]], survey: Survey, visits: VisitDates, headed: list[FeedDraft]
) -> Iterator[FeedDraft]:
    first_fields = {
        feed.forms[0]: next(f for entry in feed.entries for f in entry.fields) for feed in headed if feed.sure
    }
    for context, found in matches.items():
        drafter = RecordDrafter(context, table, found, visits)
        feeds = [*drafter.feeds(), *draft_tall(drafter, survey)]
        if context.form in first_fields and not any(feed.sure for feed in feeds):
            feeds = drafter.heading(first_fields[context.form])
        yield from feeds


def _join_versions(feeds: list[FeedDraft]) -> list[FeedDraft]:
    """Forms that would be fed alike, as the versions of one form are, share a feed."""
    joined: dict[object, FeedDraft] = {}
    for feed in feeds:
        rows = tuple(tuple(entry.source for entry in row) for row in (feed.columns, *feed.rows))
        first = joined.setdefault((feed.table, feed.group, feed.row_per, *feed.split_by, rows), feed)
        if first is not feed:
            first.forms = [*first.forms, *feed.forms]
    return list(joined.values())


def _leftovers(survey: Survey, feeds: list[FeedDraft], matches: _Matches) -> dict[Form, dict[Field, str]]:
    used = {field for feed in feeds for entry in feed.entries for field in entry.fields}
    by_subject = {oid for feed in feeds if feed.row_per == "subject" for entry in feed.entries for oid in entry.oids}
    reasons = {
        match.field: f"not {match.column.name}, as {match.objection}"
        for by_form in matches.values()
        for some in by_form.values()
        for match in some
        if match.column.spec.anywhere and not match.sure and match.resembles
    }
    left = {
        form: {
            field: reasons.get(field, "") for field in form.fields if field not in used and field.oid not in by_subject
        }
        for form in survey.forms
    }
    return {form: fields for form, fields in left.items() if fields}
