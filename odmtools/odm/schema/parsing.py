"""What the schema check's passes over a document share."""

from array import array
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any
from xml.parsers import expat

# Gives the document from its start, as UTF-8.
Reopen = Callable[[], Iterator[bytes]]

# libxml2's own size limits are lifted, because the reader has stated ones.
SAFE_PARSING: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "huge_tree": True,
}


def pieces(reopen: Reopen, size: int) -> Iterator[bytes]:
    for chunk in reopen():
        for start in range(0, len(chunk), size):
            yield chunk[start : start + size]


class _RootFound(Exception):
    pass


def from_root(reopen: Reopen, size: int) -> tuple[str, Iterator[bytes]]:
    """The root's namespace, and the document from its root on, in pieces of at most `size`.

    libxml2 gets only this. It never sees a DOCTYPE, so none of its options can make it load or expand anything.
    """

    def stop(name: str, _attributes: object) -> None:
        raise _RootFound(name.rpartition(" ")[0], parser.CurrentByteIndex)

    def refuse(*_declaration: object) -> None:
        raise expat.ExpatError("The document declares an entity.")

    parser = expat.ParserCreate("utf-8", " ")
    parser.StartElementHandler = stop
    parser.EntityDeclHandler = refuse
    rest, head = pieces(reopen, size), bytearray()
    try:
        while True:
            piece = next(rest, b"")
            head += piece
            parser.Parse(piece, not piece)
    except _RootFound as found:
        namespace, start = found.args
        return namespace, chain([bytes(head[start:])], rest)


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
