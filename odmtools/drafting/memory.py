"""What a binding remembers of its drafts, so that a match that the user removed does not come back.

Each match leaves a short fingerprint in a comment at the end of the file.
"""

import hashlib
import json
import re
from base64 import b32encode
from collections import defaultdict
from collections.abc import Iterable, Iterator
from textwrap import wrap

from odmtools.drafting.draft import Draft, Entry, FeedDraft

HEADING = "# Fingerprints of what has been drafted. Keep them, and a match that you remove stays removed."
_PREFIX = "# drafted: "


def fingerprint(*facts: object) -> str:
    return b32encode(hashlib.sha256(json.dumps(facts).encode()).digest()).decode().lower()[:6]


def entry_print(table: str, entry: Entry) -> str:
    return fingerprint(table, entry.column, entry.origins, entry.conditions)


def place_prints(feed: FeedDraft, entry: Entry) -> list[str]:
    return [fingerprint(entry_print(feed.table, entry), form.oid, feed.group) for form in feed.forms]


def prints_of(draft: Draft) -> Iterator[str]:
    places: dict[str, set[str]] = defaultdict(set)
    yield from (fingerprint("event", line.event) for line in draft.events)
    for feed in draft.feeds:
        yield from (fingerprint("form", feed.table, oid) for oid in feed.form_oids)
        for entry in feed.entries:
            if entry.origins:
                places[entry_print(feed.table, entry)].update(place_prints(feed, entry))
                yield from (fingerprint("code", entry.column, entry.origins[0], line.code) for line in entry.codes)
    for match, its_places in places.items():
        yield from (match, *its_places) if len(its_places) > 1 else (match,)


def remembered(text: str) -> set[str]:
    return {word for line in re.findall(f"^{_PREFIX}(.*)", text, re.MULTILINE) for word in line.split()}


def memory_lines(prints: Iterable[str]) -> list[str]:
    return [_PREFIX + line for line in wrap(" ".join(sorted(set(prints))), 105)]
