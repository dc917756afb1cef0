"""Drafts the feeds of a table from a form that has an item for each column."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from odmtools.drafting.codes import choices, map_codes, targets_of, truth
from odmtools.drafting.companions import Companions
from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, FeedDraft, Option, Row, constant, is_sure
from odmtools.drafting.fields import Field
from odmtools.drafting.sources import entry_for
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.verdicts import Match, Verdict
from odmtools.drafting.visits import VisitDates
from odmtools.drafting.words import key, phrases


@dataclass
class _Measurement:
    """An anchor with everything that describes it."""

    match: Match
    entry: Entry
    about: Row


class RecordDrafter:
    def __init__(self, context: FormContext, table: Table, matches: list[Match], visits: VisitDates) -> None:
        self.context, self.table, self.visits = context, table, visits
        self.form, self.targets = context.form, context.targets
        kept = [match for match in matches if match.verdict is not Verdict.REJECTED]
        self.anchors = [match for match in kept if match.column.is_anchor]
        taken = {match.field for match in self.anchors if match.sure}
        self.supports = [match for match in kept if not match.column.is_anchor and match.field not in taken]
        self._drop_duplicates()
        sure = [match for match in self.anchors if match.sure]
        self.companions = Companions(context, table, sure or self.anchors, self.supports)

    def feeds(self) -> list[FeedDraft]:
        """A feed for each group that repeats, and one for the rest of the form."""
        shared = Counter(match.field.oid for match in self.anchors)
        apart = {m.field.group for m in self.anchors if m.field.repeats or shared[m.field.oid] > 1 or not self.form.oid}
        by_group: dict[str, list[Match]] = defaultdict(list)
        for match in self.anchors:
            by_group[match.field.group if match.field.group in apart else ""].append(match)
        return [self._feed(group, matches) for group, matches in by_group.items()]

    def heading(self, first: Field) -> list[FeedDraft]:
        """The feed of a table that heads another's rows, for a form that has no anchor of its own."""
        anchor = Match(replace(first, group="", sections=()), next(iter(self.table.columns.values())))
        entries = [replace(entry, is_anchor=True) for entry in self.about(anchor)]
        return [FeedDraft(self.table.name, [self.form], columns=entries)] if entries and self.form.oid else []

    def about(self, anchor: Match) -> Row:
        """The entries of the columns that describe an anchor."""
        constants = self.companions.constants(anchor.field)
        entries = []
        for column in self.table.columns.values():
            reach = column.spec.describes
            if column.name in constants and not (isinstance(reach, list) and anchor.column.name not in reach):
                entries.append(constant(column.name, constants[column.name], note="from the label"))
            elif not column.is_anchor:
                entries += self._describe(anchor, column)
        return entries

    def _describe(self, anchor: Match, column: Column) -> Row:
        if anchor.code_if_yes and column.spec.or_label_of:
            return []
        found = self.companions.describing(anchor, column, sure=True)
        entries = [entry_for(match, self.targets) for match in found]
        if len(found) == 1:
            return entries
        if found and column.spec.several:
            oids = [match.field.oid for match in found]
            options = [Option("item", oids), *entries[0].options[1:]]
            return [Entry(column.name, options, "whichever is filled in", [match.field for match in found])]
        if found:
            return [
                replace(entry, sure=False, note=f"DOUBTFUL, as another fits as well: {entry.note}") for entry in entries
            ]
        doubts = self.companions.describing(anchor, column, sure=False)
        return [*self._stand_in(anchor, column, certain=not doubts), *(entry_for(m, self.targets) for m in doubts)]

    def _stand_in(self, anchor: Match, column: Column, *, certain: bool) -> Row:
        if column.spec.or_visit_date and (entry := self.visits.entry(self.form, column)):
            return [
                entry if certain or not entry.sure else replace(entry, sure=False, note="DOUBTFUL: the visit's date")
            ]
        if column.spec.or_label_of == anchor.column.name and not truth(anchor.field):
            options = [Option("item", anchor.field.oid), *([Option("decode", True)] if anchor.field.codes else [])]
            return [Entry(column.name, options, "the answer in the form's own words", [anchor.field])]
        return []

    def _drop_duplicates(self) -> None:
        """A table with one row for a form takes one item for a column. So does a weight that is given in two units."""
        first: dict[tuple[Column, str, bool], Match] = {}
        for match in sorted(self.anchors, key=lambda match: (-match.strength, -match.field.count)):
            place = match.field.group if match.field.repeats else ""
            best = first.setdefault((match.column, place, bool(truth(match.field))), match) if match.sure else match
            both_filled = match.field.count + best.field.count > self.form.count > 0
            converted = match.unit.fitting and best.unit.fitting and match.unit.fitting != best.unit.fitting
            if best is not match and (not self.table.repeats or (converted and both_filled)):
                match.lower(Verdict.DOUBTFUL, f"{best.field.oid} holds the same")

    def _feed(self, group: str, matches: list[Match]) -> FeedDraft:
        sure = [match for match in matches if match.sure]
        measurements = [_Measurement(match, self._entry(match), self.about(match)) for match in sure or matches]
        rows = self._rows(measurements)
        groups = {match.field.group for match in sure or matches}
        # An item that several groups share is looked up in the row's own group first.
        if len(groups) == 1 and any(self.context.uses[oid] > 1 for row in rows for entry in row for oid in entry.oids):
            group = groups.pop()
        feed = FeedDraft(self.table.name, [self.form], group)
        common = set.intersection(*({entry.source for entry in row if not entry.is_anchor} for row in rows))
        feed.columns = [entry for entry in rows[0] if entry.source in common]
        feed.rows = [[entry for entry in row if entry.source not in common] for row in rows]
        doubts = [self._entry(match) for match in matches if sure and not match.sure]
        # In `columns`, a date alone would make a row. That is right only on the table's own form.
        at_home = self.context.setting(self.table).kind == "home" and not any(entry.conditions for entry in rows[0])
        if len(rows) == 1 and (at_home or not _reads_items(feed.columns)):
            feed.columns += [*feed.rows.pop(), *doubts]
        else:
            feed.rows += [[entry] for entry in doubts]
        return feed

    def _entry(self, match: Match) -> Entry:
        entry = entry_for(match, self.targets, None if match.field.units else self.companions.unit_field(match))
        if match.code_if_yes:
            self._give_way(entry, match)
        else:
            self._add_condition(entry, match.field)
        return entry

    def _give_way(self, entry: Entry, flag: Match) -> None:
        """A yes to "Completed?" makes no second row where the reason says "Completed" too."""
        for other in (m for m in self.anchors if m.sure and m.column is flag.column and not m.code_if_yes):
            lines = map_codes(other.field, other.column)
            if entry.conditions and flag.code_if_yes in targets_of(lines):
                rest = ["", *(line.code for line in lines if line.target != flag.code_if_yes)]
                entry.options[-1] = Option("when", {flag.field.oid: entry.conditions, other.field.oid: rest})
                return

    def _add_condition(self, entry: Entry, anchor: Field) -> None:
        condition = self.table.spec.only_if
        for field in self.context.mentioning(phrases(condition.words)) if condition else ():
            assert condition
            wanted = [code.value for code in choices(field) if key(code.label) in phrases(condition.answers)]
            if wanted and field.group == anchor.group:
                entry.options.append(Option("when", {field.oid: wanted}))
                entry.fields.append(field)
                return

    def _rows(self, measurements: list[_Measurement]) -> list[Row]:
        """Measurements that are described alike share a row. A second of the same column starts another."""
        rows: dict[tuple[tuple[str, ...], int], Row] = {}
        seen: Counter[object] = Counter()
        readings: Counter[object] = Counter()
        totals = Counter(map(_series, measurements))
        for measurement in measurements:
            about = tuple(entry.source for entry in measurement.about if entry.sure)
            seen[about, measurement.entry.column] += 1
            readings[series := _series(measurement)] += 1
            number = self.table.spec.reading
            extra = []
            if (
                totals[series] > 1
                and number in self.table.columns
                and all(e.column != number for e in measurement.about)
            ):
                extra = [constant(number, str(readings[series]), note="in the order of the form")]
            place = (
                (*about, *(entry.source for entry in extra)),
                0 if extra else seen[about, measurement.entry.column] - 1,
            )
            rows.setdefault(place, [*measurement.about, *extra]).append(measurement.entry)
        return [row for row in rows.values() if is_sure(row)] or list(rows.values())


def _reads_items(entries: Row) -> bool:
    return any(entry.sure and entry.fields for entry in entries)


def _series(measurement: _Measurement) -> object:
    """What repeated readings have in common. One height in cm and one in inches are no series."""
    constants = tuple(entry.source for entry in measurement.about if not entry.fields)
    return measurement.entry.column, constants, tuple(measurement.match.unit.fitting)
