"""Adds what a newer draft has to a binding that the user has reviewed. No line of theirs changes."""

from dataclasses import replace

from odmtools.drafting.document import Document, Path
from odmtools.drafting.draft import Draft, Entry, FeedDraft, Row
from odmtools.drafting.memory import HEADING, fingerprint, memory_lines, place_prints, prints_of
from odmtools.drafting.render import (
    LEFT_OVER,
    Writer,
    checklist_lines,
    code_lines,
    comment_text,
    commented,
    criterion_line,
    event_lines,
    indented,
    leftover_lines,
)
from odmtools.drafting.reviewed import Host, Mentions, Reviewed
from odmtools.study.binding import Source


class Update:
    def __init__(self, reviewed: Reviewed, draft: Draft) -> None:
        self._old, self._draft = reviewed, draft
        self._document = Document(reviewed.text)
        self._writer = Writer()
        self._weighed_codes: set[tuple[Path, str]] = set()
        # Several drafted feeds may add to one row of the user's.
        self._filled: dict[Host, set[str]] = {}
        self._joined: set[tuple[Host, str]] = set()
        # What could not be put in its place, as comments for the user to move.
        self.unplaced: list[str] = []
        self.additions = 0

    def text(self) -> str:
        self._add_events()
        self._add_criteria()
        for feed in self._draft.feeds:
            self._add_feed(feed)
        text = self._document.text(self._old.line_end)
        return text + "".join(line + self._old.line_end for line in self._tail(text))

    def _tail(self, text: str) -> list[str]:
        mentions = Mentions(text)
        unseen = {
            form: {field: reason for field, reason in fields.items() if comment_text(field.oid) not in mentions}
            for form, fields in self._draft.leftovers.items()
        }
        leftovers = list(leftover_lines({form: fields for form, fields in unseen.items() if fields}))
        tail = [*self.unplaced, *(["", LEFT_OVER, *leftovers] if leftovers else [])]
        prints = set(prints_of(self._draft)) - self._old.prints
        if prints and (self._old.prints or self.additions or tail):
            tail += ["", *([] if self._old.prints else [HEADING]), *memory_lines(prints)]
        return tail

    def _append(self, path: Path, lines: list[str]) -> None:
        self.additions += 1
        if not self._document.append(path, lines):
            place = " > ".join(str(step + 1) if isinstance(step, int) else step for step in path)
            self.unplaced += [
                "",
                f"# REVIEW: add this by hand under {comment_text(place)}",
                *commented(indented(lines)),
            ]

    def _add_events(self) -> None:
        events = self._old.binding.events
        for line in self._draft.events:
            if line.event not in events and not self._old.knows(fingerprint("event", line.event), line.event):
                self._append(
                    ("events",), event_lines(replace(line, sure=line.sure and line.target not in events.values()))
                )

    def _add_criteria(self) -> None:
        checklists, criteria = self._old.binding.checklists, self._draft.criteria
        if criteria and not checklists:
            self._append(("checklists",), checklist_lines(criteria))
        for criterion in criteria if checklists else ():
            self._append(("checklists", len(checklists) - 1, criterion.category.lower()), [criterion_line(criterion)])

    def _add_feed(self, drafted: FeedDraft) -> None:
        old, table = self._old, drafted.table
        feed = replace(drafted, columns=self._wanted(table, drafted.columns))
        feed.rows = [self._wanted(table, row) for row in drafted.rows]
        hosts = old.hosts_of(table, feed.form_oids)
        hosts = [host for host in hosts if not (feed.group and host.feed.group) or feed.group in host.feed.group]
        # A form that the table had before, but has no more, was removed on purpose.
        forms = [
            form
            for form in feed.forms
            if not any(host.covers([form.oid]) for host in hosts)
            and fingerprint("form", table, form.oid) not in old.prints
        ]
        if forms and feed.form_oids:
            self._append_feed(replace(feed, forms=forms))
        if hosts or not feed.form_oids:
            self._extend(replace(feed, forms=[form for form in feed.forms if form not in forms] or feed.forms), hosts)

    def _wanted(self, table: str, entries: Row) -> Row:
        return [entry for entry in entries if not self._old.declines(table, entry)]

    def _append_feed(self, feed: FeedDraft) -> None:
        rows = [row for row in feed.rows if _has_anchor(row)]
        if rows or (_has_anchor(feed.columns) and not feed.rows):
            self._append(("tables", feed.table), self._writer.feed(replace(feed, rows=rows)))

    def _extend(self, feed: FeedDraft, hosts: list[Host]) -> None:
        """Each row's new entries join the user's row that has its other items. What is left makes new rows."""
        homeless: list[Row] = []
        ours = set(hosts)
        for row in feed.rows or [feed.columns]:
            new = [entry for entry in row if not self._update_if_bound(entry, ours)]
            anchors = [entry for entry in row if entry.is_anchor and entry not in new]
            new = [entry for entry in new if self._is_new_here(feed, entry)]
            host = next((host for anchor in anchors for host in self._old.taking(anchor) if host in ours), None)
            if hosts and not feed.rows and feed.row_per == "subject":
                host = host or hosts[0]
            if host:
                new = self._join(host, [entry for entry in new if entry.origins], one_row=feed.row_per == "subject")
            if _has_anchor(new):
                homeless.append([entry for entry in row if entry in new or not entry.is_anchor])
        if feed.rows and hosts:
            shared = [entry for entry in feed.columns if entry.origins and not self._update_if_bound(entry, ours)]
            self._join(hosts[0], [entry for entry in shared if self._is_new_here(feed, entry)], one_row=True)
        if homeless and feed.rows and hosts and hosts[0].feed.rows:
            for row in homeless:
                self._append((*hosts[0].path[:3], "rows"), self._writer.row(row))
        elif homeless:
            self._append_feed(replace(feed, rows=homeless) if feed.rows else replace(feed, columns=homeless[0]))

    def _is_new_here(self, feed: FeedDraft, entry: Entry) -> bool:
        """An item that is bound on one form may have been turned down on another."""
        return self._old.prints.isdisjoint(place_prints(feed, entry))

    def _join(self, host: Host, entries: Row, *, one_row: bool) -> Row:
        """Adds entries to a row of the user's, and gives back those whose column it already fills."""
        filled = self._filled.setdefault(host, {name.upper() for name in (*host.feed.columns, *host.columns)})
        left = []
        for entry in entries:
            if (host, entry.source) in self._joined:
                continue
            self._joined.add((host, entry.source))
            taken = entry.column.upper() in filled
            if taken and entry.is_anchor and entry.sure and not one_row:
                left.append(entry)
            else:
                self._append(host.path, self._writer.entries([replace(entry, sure=entry.sure and not taken)]))
                filled |= {entry.column.upper()} if entry.sure else set()
        return left

    def _update_if_bound(self, entry: Entry, hosts: set[Host]) -> bool:
        """Gives a source that the user already has the codes that are new."""
        bound = [host for host in self._old.taking(entry) if host in hosts]
        for host in bound:
            if (source := host.columns.get(entry.column)) and set(entry.origins) & {*source.item, source.attribute}:
                self._add_codes(entry, source, (*host.path, entry.column, "codes"))
        return bool(bound)

    def _add_codes(self, entry: Entry, source: Source, path: Path) -> None:
        old, known, items = self._old, source.codes, entry.origins
        if isinstance(known, str):
            items = old.sharing[known]
            path, known = ("codes", known), old.binding.codes.get(known, {})
        own = next((option.value for option in entry.options if option.key == "labels"), {})
        for line in entry.codes if old.prints else ():
            if line.code in known or (path, line.code) in self._weighed_codes:
                continue
            self._weighed_codes.add((path, line.code))
            if not any(fingerprint("code", entry.column, oid, line.code) in old.prints for oid in items):
                # A code of the export's own needs a label as well, which is for the user to add.
                unlabelled = isinstance(own, dict) and line.target in own and line.target not in source.labels
                self._append(path, code_lines(replace(line, target=None) if unlabelled else line))


def _has_anchor(row: Row) -> bool:
    return any(entry.is_anchor for entry in row)
