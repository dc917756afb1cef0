"""Cuts a document into runs of what look like whole subjects, and the text between them."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass

from odmtools.odm.limits import MIB

# How much is looked at at once, the least that repays the shortcut, and the most that one subject may take.
WINDOW_BYTES = 4 * MIB
LEAST_RUN_BYTES = MIB // 8
MOST_HELD_BYTES = 16 * MIB


@dataclass(frozen=True, slots=True)
class Run:
    """Text from a start tag of an element to an end tag of that name."""

    element: str
    text: bytes


def cut_into_runs(blocks: Iterable[bytes], prefix: str) -> Iterator[bytes | Run]:
    """The pieces make up the blocks again. `prefix` is the one that ODM's elements have."""
    qualifier = f"{prefix}:".encode() if prefix else b""
    held: list[bytes] = []
    size = 0
    for block in blocks:
        held.append(block)
        size += len(block)
        if size >= WINDOW_BYTES:
            rest = yield from _pieces(b"".join(held), qualifier)
            if len(rest) > MOST_HELD_BYTES:
                yield rest
                rest = b""
            held, size = [rest], 0
    rest = yield from _pieces(b"".join(held), qualifier)
    yield rest


def _pieces(window: bytes, qualifier: bytes) -> Generator[bytes | Run, None, bytes]:
    """Returns the text that follows the last run."""
    done = 0
    for element, start, end in _spans(window, qualifier):
        yield window[done:start]
        text = window[start:end]
        yield Run(element, text) if len(text) >= LEAST_RUN_BYTES else text
        done = end
    return window[done:]


def _spans(window: bytes, qualifier: bytes) -> Iterator[tuple[str, int, int]]:
    """Whole ClinicalData elements where the window has some, as in an audit trail. Else whole subjects."""
    opens, closes = b"<%sSubjectData" % qualifier, b"</%sSubjectData>" % qualifier
    opens_data, closes_data = b"<%sClinicalData" % qualifier, b"</%sClinicalData>" % qualifier

    def span(element: str, opening: bytes, closing: bytes, start: int, end: int) -> list[tuple[str, int, int]]:
        first, last = window.find(opening, start, end), window.rfind(closing, start, end)
        return [(element, first, last + len(closing))] if 0 <= first < last else []

    if (first_end := window.find(closes_data)) < 0:
        yield from span("SubjectData", opens, closes, 0, len(window))
        return
    last_end = window.rfind(closes_data) + len(closes_data)
    whole = span("ClinicalData", opens_data, closes_data, 0, len(window))
    yield from span("SubjectData", opens, closes, 0, min([first_end, *(start for _, start, _ in whole)]))
    yield from whole
    yield from span("SubjectData", opens, closes, last_end, len(window))
