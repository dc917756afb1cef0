"""Drafts a table with one row for each subject, whose items may be on any form."""

from collections import Counter

from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, FeedDraft
from odmtools.drafting.naming import Strength
from odmtools.drafting.sources import entry_for
from odmtools.drafting.targets import Table
from odmtools.drafting.verdicts import Match, Verdict


def draft_subject_table(table: Table, matches: dict[FormContext, list[Match]]) -> list[FeedDraft]:
    found = [(context, m) for context, some in matches.items() for m in some if m.verdict is not Verdict.REJECTED]
    # An item that other forms use for something else cannot be looked up across the subject.
    uses = Counter(field.oid for context in matches for field in context.form.fields if field.count)
    uses.subtract(match.field.oid for _, match in found if match.sure and match.field.count)

    def rank(pair: tuple[FormContext, Match]) -> tuple[object, ...]:
        context, match = pair
        whole = match.column.kind != "date" or match.field.kind != "number"
        at_home = context.setting(table, match.field).kind == "home"
        return (
            match.sure,
            bool(match.field.values),
            whole,
            at_home,
            match.strength,
            match.field.count,
            -len(match.field.oid),
        )

    entries: dict[tuple[str, str], Entry] = {}
    best: dict[str, Match] = {}
    for context, match in sorted(found, key=rank, reverse=True):
        if uses[match.field.oid] > 0 and match.strength < Strength.EXACT:
            match.lower(Verdict.DOUBTFUL, "other forms use the same item")
        if match.sure and (first := best.setdefault(match.column.name, match)).field.oid != match.field.oid:
            match.lower(Verdict.DOUBTFUL, f"{first.field.oid} fits at least as well")
        entry = entry_for(match, context.targets)
        entry.is_anchor = True
        entries.setdefault((match.column.name, match.field.oid), entry)
    ordered = [entry for name in table.columns for entry in entries.values() if entry.column == name]
    forms = list(dict.fromkeys(context.form for context, _ in found))
    return [FeedDraft(table.name, forms, row_per="subject", columns=ordered)] if ordered else []
