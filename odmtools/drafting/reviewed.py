"""A binding that the user already has: what it binds, and what they have decided against."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from odmtools.drafting.checklist import Checklist, Numbered
from odmtools.drafting.document import Path
from odmtools.drafting.draft import Entry
from odmtools.drafting.memory import entry_print, fingerprint, remembered
from odmtools.drafting.render import LEFT_OVER
from odmtools.drafting.targets import Targets
from odmtools.study.binding import Binding, Columns, Feed, Source
from odmtools.study.checklists import criteria_of


@dataclass(frozen=True)
class Host:
    """A feed's `columns`, or one of its `rows`."""

    table: str
    feed: Feed
    path: Path
    columns: Columns

    def covers(self, forms: list[str]) -> bool:
        return not (self.feed.form and forms) or not set(self.feed.form).isdisjoint(forms)

    def column_of(self, entry: Entry) -> str:
        """The column that takes the same values as a drafted entry, if any."""
        return next((name for name, source in self.columns.items() if _takes(source, entry)), "")


def _takes(source: Source, entry: Entry) -> bool:
    same_items = not {*source.item, source.attribute}.isdisjoint(entry.origins)
    own = {value for values in source.when.values() for value in values}
    return same_items and (not own or not entry.conditions or not own.isdisjoint(entry.conditions))


class Reviewed:
    def __init__(self, text: str, binding: Binding) -> None:
        self.text, self.binding = text, binding
        self.prints = remembered(text)
        self.hosts = list(self._hosts())
        self._written = text.partition(LEFT_OVER)[0]

    def _hosts(self) -> Iterator[Host]:
        for table, feeds in self.binding.tables.items():
            for number, feed in enumerate(feeds):
                yield Host(table, feed, ("tables", table, number, "columns"), feed.columns)
                for position, row in enumerate(feed.rows):
                    yield Host(table, feed, ("tables", table, number, "rows", position), row)

    def hosts_of(self, table: str, forms: list[str]) -> list[Host]:
        return [host for host in self.hosts if host.table.upper() == table.upper() and host.covers(forms)]

    def knows(self, print_: str, *names: str) -> bool:
        """Whether something was drafted before. A file with no fingerprints knows what it mentions."""
        return print_ in self.prints if self.prints else any(mentions(self._written, name) for name in names)

    def declines(self, table: str, entry: Entry) -> bool:
        """Whether the user has seen a match and left it out, or has put its item to another use."""
        if not entry.origins or any(host.column_of(entry) for host in self.hosts_of(table, [])):
            return False
        elsewhere = entry.is_anchor and entry.fields and entry.fields[0].kind not in ("date", "time", "datetime")
        return (
            self.knows(entry_print(table, entry), *entry.origins)
            or not set(self.binding.not_submitted).isdisjoint(entry.origins)
            or bool(elsewhere and any(host.column_of(entry) for host in self.hosts))
        )

    def checklist(self, targets: Targets) -> Checklist:
        """Goes on numbering after the binding's last checklist."""
        latest = self.binding.checklists[-1:]
        criteria = criteria_of(latest)
        sizes: dict[str, int] = {criterion.category: criterion.sequence for criterion in criteria}
        known = {place: numbered for table in targets.tables for place, numbered in self._numbers(table, targets)}

        def is_settled(table: str, entry: Entry, code: str) -> bool:
            if code:
                return self.knows(fingerprint("code", entry.column, entry.origins[0], code), *entry.origins)
            return self.declines(table, entry) or any(host.column_of(entry) for host in self.hosts)

        return Checklist(known, sizes, {criterion.code for criterion in criteria}, is_settled)

    def _numbers(self, table: str, targets: Targets) -> Iterator[tuple[tuple[str, str], Numbered]]:
        roles = targets.tables[table].spec.criteria
        for host in self.hosts_of(table, []) if roles else ():
            assert roles
            columns = host.feed.columns | host.columns
            category, sequence, answer = (columns.get(name) for name in (roles.category, roles.sequence, roles.answer))
            if category and sequence and answer and category.value and (sequence.value or "").isdecimal():
                yield from (((oid, ""), Numbered(category.value, int(sequence.value or 0))) for oid in answer.item)


def mentions(text: str, name: str) -> bool:
    return name in text and bool(re.search(rf"(?<![\w.]){re.escape(name)}(?![\w.])", text))
