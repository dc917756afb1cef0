"""Drafts a feed from a form that has a record for each measurement: one item names it, and another holds it."""

from collections import defaultdict
from dataclasses import replace

from odmtools.core.sql import literal, one_of
from odmtools.drafting.codes import choices
from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, FeedDraft, Option
from odmtools.drafting.fields import Field, Form
from odmtools.drafting.matching import match_table
from odmtools.drafting.records import RecordDrafter
from odmtools.drafting.sources import entry_for
from odmtools.drafting.survey import Survey
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.units import judge_units
from odmtools.drafting.verdicts import Match
from odmtools.drafting.words import Phrases, phrases, term
from odmtools.odm.definitions import ItemDef


def draft_tall(drafter: RecordDrafter, survey: Survey) -> list[FeedDraft]:
    context, table = drafter.context, drafter.table
    if not table.spec.tall:
        return []
    tests = _named(context, table, phrases(table.spec.tall.test))
    results = [f for f in _named(context, table, phrases(table.spec.tall.result)) if f.kind != "choice"]
    feeds = {}
    for test in tests:
        result = next((field for field in results if field.group == test.group and field is not test), None)
        if result and test.group not in feeds and (named := _tests(context, table, test)):
            feeds[test.group] = _feed(drafter, survey, test, result, named)
    return list(feeds.values())


def _named(context: FormContext, table: Table, words: Phrases) -> list[Field]:
    """The fields that these words describe in full."""
    allowed = words | table.forms | context.words | context.affixes | phrases(table.spec.allow)
    return [
        field
        for field in context.mentioning(words)
        if context.setting(table, field).kind in ("home", "neutral")
        and not context.said(field) & term("never", "unit")
        and any(
            label.reading.phrases & words and set(label.reading.content) <= allowed for label in context.labels[field]
        )
    ]


def _tests(context: FormContext, table: Table, test: Field) -> list[tuple[str, Match]]:
    """The codes of a test item that name columns. Each is judged as if it were an item of the form."""
    stand_ins = {}
    for position, code in enumerate(choices(test)):
        definition = ItemDef(oid=code.value, name=code.value, data_type="float", question=code.labels)
        stand_ins[Field(code.value, position=10 * position, definition=definition)] = code.value
    form = Form(context.form.oid, context.form.names, list(stand_ins))
    matches = match_table(FormContext(form, context.targets), table)
    return [(stand_ins[match.field], match) for match in matches if match.sure and match.column.is_anchor]


def _feed(
    drafter: RecordDrafter, survey: Survey, test: Field, result: Field, named: list[tuple[str, Match]]
) -> FeedDraft:
    about = drafter.about(Match(result, named[0][1].column))
    about += [
        entry_for(match, drafter.targets)
        for match in drafter.supports
        if match.sure and match.field.group == test.group and all(e.column != match.column.name for e in about)
    ]
    unit = next((f for f in drafter.context.mentioning(term("unit")) if f.group == test.group), None)
    # Codes that differ in a position, or that repeat a column, each need a row.
    rows: dict[object, list[Entry]] = {}
    seen: dict[tuple[object, Column], int] = defaultdict(int)
    for code, match in named:
        constants = tuple(drafter.companions.constants(match.field).items())
        seen[constants, match.column] += 1
        own = [
            Entry(name, [Option("value", value)]) for name, value in constants if all(e.column != name for e in about)
        ]
        rows.setdefault((constants, seen[constants, match.column]), own).append(
            _entry(drafter, match, code, test, result, unit)
        )
    feed = FeedDraft(drafter.table.name, [drafter.form], test.group, columns=about, rows=list(rows.values()))
    split = list(dict.fromkeys(f.oid for e in about if e.sure for f in e.fields if f.group == test.group))
    if drafter.form.oid and _tests_are_distinct(survey, drafter.form, test, split):
        feed.split_by, feed.row_per = split, "form"
    return feed


def _entry(drafter: RecordDrafter, match: Match, code: str, test: Field, result: Field, unit: Field | None) -> Entry:
    column = match.column
    evidence = match.unit
    if result.units and column.units:
        evidence = replace(judge_units(result.units, column, drafter.targets), foreign=[])
    stated = replace(result, values={})
    entry = entry_for(
        Match(stated, column, evidence=[f'{test.oid} is "{match.field.title or code}"'], unit=evidence),
        drafter.targets,
        unit and replace(unit, codes=unit.codes or choices(unit)),
    )
    entry.options.insert(1, Option("when", {test.oid: [code]}))
    entry.fields = [result, test, *([unit] if unit else [])]
    return entry


def _tests_are_distinct(survey: Survey, form: Form, test: Field, split: list[str]) -> bool:
    """Whether records that agree on the splitting items never hold one test twice, so that they can share a row."""
    return not survey.engine.value(f"""
        SELECT count(*) FROM (
            SELECT r.form_id, list([i.item, i.value] ORDER BY i.item) AS cells
            FROM odm.items i JOIN odm.records r USING (record_id) JOIN odm.forms f USING (form_id)
            WHERE f.form = {literal(form.oid)} AND r."group" = {literal(test.group)}
              AND {one_of("i.item", [test.oid, *split])}
            GROUP BY r.form_id, r.record_id)
        GROUP BY form_id, cells HAVING count(*) > 1""")
