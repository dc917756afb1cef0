"""Reads long, regular stretches of clinical data column by column, several times quicker than the parser.

A stretch is taken only once it is proven to be well-formed and of a structure that this code knows. Any
other goes to the parser, which alone reports errors. Property tests hold the two to the same rows.
"""

from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor

import pyarrow as pa

from odmtools.odm.clinical import ClinicalRows
from odmtools.odm.parser import DocumentParser
from odmtools.odm.shortcut.columns import Columns, to_columns
from odmtools.odm.shortcut.runs import Run, cut_into_runs
from odmtools.odm.shortcut.shapes import Shapes
from odmtools.odm.shortcut.storing import RunStore

# Arrow releases the GIL, so these do run side by side.
_THREADS = 2


def feed_quickly(parser: DocumentParser, rows: ClinicalRows, blocks: Iterable[bytes]) -> None:
    """Does what feeding the blocks to the parser would. The parser has seen the start of the document."""
    shapes = Shapes(parser.namespace, tuple(parser.bindings))
    store = RunStore(rows, parser.name)
    waiting: deque[tuple[bytes | Run, Future[Columns | None] | None]] = deque()

    def take_next() -> None:
        piece, work = waiting.popleft()
        if isinstance(piece, Run) and work and (columns := work.result()) and _applies(piece, shapes, parser, rows):
            store.add(columns, parser.line)
            parser.feed(_blanked(piece.text, columns.newlines))
            return
        text = piece.text if isinstance(piece, Run) else piece
        if b"<" in text:
            store.flush()
        parser.feed(text)

    with ThreadPoolExecutor(_THREADS, "odmtools-read") as pool:
        for piece in cut_into_runs(blocks, parser.root_prefix):
            work = pool.submit(to_columns, piece, shapes) if isinstance(piece, Run) and not rows.is_odm2 else None
            waiting.append((piece, work))
            while waiting and (not waiting[0][1] or sum(bool(work) for _, work in waiting) > _THREADS):
                take_next()
        while waiting:
            take_next()
    store.flush()
    pa.default_memory_pool().release_unused()


def _applies(run: Run, shapes: Shapes, parser: DocumentParser, rows: ClinicalRows) -> bool:
    """A run was cut by its text alone. Only the parser knows whether it stands where it seems to."""
    around = ("ODM",) if run.element == "ClinicalData" else ("ODM", "ClinicalData")
    reads_alike = tuple(parser.bindings) == shapes.bindings and not (rows.is_odm2 or parser.declares_attributes)
    return reads_alike and parser.rests_in(*around)


def _blanked(text: bytes, newlines: int) -> bytes:
    """White space that ends on the same line and column as the text."""
    last_line = text[text.rfind(b"\n") + 1 :]
    return b"\n" * newlines + b" " * len(last_line if last_line.isascii() else last_line.decode())
