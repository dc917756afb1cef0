"""A binding that the user already has: what it binds, and what they have decided against."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from odmtools.drafting.checklist import Checklist, Numbered
from odmtools.drafting.document import LINE_END, Path
from odmtools.drafting.draft import Entry
from odmtools.drafting.memory import entry_print, fingerprint, remembered
from odmtools.drafting.render import LEFT_OVER
from odmtools.drafting.targets import Targets
from odmtools.study.binding import Binding, Columns, Feed, Source
from odmtools.study.checklists import criteria_of

# Stands for the form of a feed that names none. No OID holds this character.
_ANY_FORM = "\0"


@dataclass(frozen=True, eq=False)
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


class Mentions:
    """The names that a text holds as whole words."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._words = set(re.findall(r"[\w.]+", text))

    def __contains__(self, name: str) -> bool:
        words = re.findall(r"[\w.]+", name)
        return self._words.issuperset(words) and (words == [name] or name in self._text)


class Reviewed:
    def __init__(self, text: str, binding: Binding) -> None:
        self.line_end = next(iter(LINE_END.findall(text)), "\n")
        self.text, self.binding = text if text.endswith(("\r", "\n")) else text + self.line_end, binding
        self.prints = remembered(LINE_END.sub("\n", text))
        self.hosts = list(self._hosts())
        self._by_origin: dict[str, list[Host]] = defaultdict(list)
        self._by_form: dict[tuple[str, str], list[Host]] = defaultdict(list)
        # The items that each named code map serves.
        self.sharing: dict[str, list[str]] = defaultdict(list)
        for host in self.hosts:
            for source in host.columns.values():
                if isinstance(source.codes, str):
                    self.sharing[source.codes] += source.item
            for origin in {name for source in host.columns.values() for name in (*source.item, source.attribute)}:
                self._by_origin[origin].append(host)
            for form in [*host.feed.form, ""] if host.feed.form else ["", _ANY_FORM]:
                self._by_form[host.table.upper(), form].append(host)
        self._order = {host: index for index, host in enumerate(self.hosts)}
        self._written = Mentions(text.partition(LEFT_OVER)[0])

    def _hosts(self) -> Iterator[Host]:
        for table, feeds in self.binding.tables.items():
            for number, feed in enumerate(feeds):
                yield Host(table, feed, ("tables", table, number, "columns"), feed.columns)
                for position, row in enumerate(feed.rows):
                    yield Host(table, feed, ("tables", table, number, "rows", position), row)

    def hosts_of(self, table: str, forms: list[str]) -> list[Host]:
        """Those that cover one of these forms, or all of a table's."""
        found = {
            host for form in ([*forms, _ANY_FORM] if forms else [""]) for host in self._by_form[table.upper(), form]
        }
        return sorted(found, key=self._order.__getitem__)

    def taking(self, entry: Entry) -> list[Host]:
        """Those that have a column for the same values as a drafted entry."""
        found = {host for origin in entry.origins for host in self._by_origin[origin] if host.column_of(entry)}
        return sorted(found, key=self._order.__getitem__)

    def knows(self, print_: str, *names: str) -> bool:
        """Whether something was drafted before. A file with no fingerprints knows what it mentions."""
        return print_ in self.prints if self.prints else any(name in self._written for name in names)

    def declines(self, table: str, entry: Entry) -> bool:
        """Whether the user has seen a match and left it out, or has put its item to another use."""
        if not entry.origins or any(host.table.upper() == table.upper() for host in self.taking(entry)):
            return False
        elsewhere = entry.is_anchor and entry.fields and entry.fields[0].kind not in ("date", "time", "datetime")
        return (
            self.knows(entry_print(table, entry), *entry.origins)
            or not set(self.binding.not_submitted).isdisjoint(entry.origins)
            or bool(elsewhere and self.taking(entry))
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
            return self.declines(table, entry) or bool(self.taking(entry))

        return Checklist(known, sizes, {criterion.code for criterion in criteria}, is_settled)

    def _numbers(self, table: str, targets: Targets) -> Iterator[tuple[tuple[str, str], Numbered]]:
        roles = targets.tables[table].spec.criteria
        for host in self.hosts_of(table, []) if roles else ():
            assert roles
            columns = host.feed.columns | host.columns
            category, sequence, answer = (columns.get(name) for name in (roles.category, roles.sequence, roles.answer))
            if category and sequence and answer and category.value and (sequence.value or "").isdecimal():
                yield from (((oid, ""), Numbered(category.value, int(sequence.value or 0))) for oid in answer.item)
