"""What the schema check's passes over a document share."""

from array import array
from collections.abc import Callable, Iterator
from typing import Any
from xml.parsers import expat

# Gives the document from its start, as UTF-8.
Reopen = Callable[[], Iterator[bytes]]

# libxml2 expands and loads nothing. Its own size limits are lifted, because the reader has stated ones.
SAFE_PARSING: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "huge_tree": True,
    "collect_ids": False,
}


def pieces(reopen: Reopen, size: int) -> Iterator[bytes]:
    for chunk in reopen():
        for start in range(0, len(chunk), size):
            yield chunk[start : start + size]


class StartLines:
    """The line on which each element starts, by its number in the document. It reads only as far as it is asked.

    libxml2's own lines are those on which a start tag ends, and stop at 65,535.
    """

    def __init__(self, reopen: Reopen) -> None:
        self._chunks = pieces(reopen, 1 << 20)
        self._lines = lines = array("I")
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.ordered_attributes = True
        parser.StartElementHandler = lambda _name, _attributes: lines.append(parser.CurrentLineNumber)

    def __getitem__(self, number: int) -> int:
        while number >= len(self._lines):
            chunk = next(self._chunks, b"")
            self._parser.Parse(chunk, not chunk)
        return self._lines[number]
