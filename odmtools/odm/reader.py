"""Reads ODM files: their metadata into definitions, and their data into the store."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path

from odmtools.core.engine import Engine
from odmtools.core.errors import UsageError
from odmtools.core.paths import File, Files, listed
from odmtools.core.progress import Progress, no_progress
from odmtools.core.text import counted
from odmtools.odm import limits
from odmtools.odm.codes import SCHEMA
from odmtools.odm.decoding import Decoded
from odmtools.odm.definitions import Definitions
from odmtools.odm.export import Export, SourceFile
from odmtools.odm.findings import Ledger, Remark
from odmtools.odm.metadata import build_definitions
from odmtools.odm.parser import DocumentParser
from odmtools.odm.replay import replay
from odmtools.odm.sources import Source, find_sources, fingerprint
from odmtools.odm.staging import Staging
from odmtools.odm.subjects import describe_subjects
from odmtools.odm.vendors import detect_vendor, vendor_named
from odmtools.odm.versions import attach_definitions

# Below this, loading Arrow takes longer than the shortcut saves.
SHORTCUT_FROM_BYTES = 2 * limits.MIB
# Enough to hold the root element, whose namespaces the shortcut needs.
_HEAD_BYTES = 16_384


def read_export(
    engine: Engine,
    ledger: Ledger,
    paths: Iterable[File],
    *,
    encoding: str | None = None,
    check_schema: bool = False,
    progress: Progress = no_progress,
) -> Export:
    """Reads the files in order, as one study, and fills the tables of `store`."""
    sources = _sources(paths, engine.scratch)
    staging = Staging(engine)
    advance = _meter(sources, progress)
    files: list[SourceFile] = []
    with ThreadPoolExecutor(1, "odmtools-hash") as hasher:
        fingerprints: dict[Path, Future[tuple[str, int]]] = {}
        for file_id, source in enumerate(sources):
            if source.path not in fingerprints:
                fingerprints[source.path] = hasher.submit(fingerprint, source.path)
            document = Decoded(source, encoding)
            with ExitStack() as stack:
                schema = None
                if check_schema and ledger.wants(SCHEMA):
                    from odmtools.odm.schema import SchemaCheck

                    schema = stack.enter_context(SchemaCheck(document.__iter__))
                parser = DocumentParser(source.name, file_id, staging)
                _parse(document, parser, advance)
                files.append(_describe(parser, *fingerprints[source.path].result()))
                ledger.add_remarks(SCHEMA, _oddities(document, parser, file_id, check_schema))
                if not (schema and schema.report(ledger, file_id, files[-1])):
                    ledger.add_remarks(SCHEMA, _unknown_elements(parser, file_id))
    staging.flush()
    engine.insert("odm.files", {"file_id": "INTEGER", "name": "VARCHAR"}, enumerate(file.name for file in files))
    replay(engine, ledger, files)
    describe_subjects(engine, ledger, files)
    forms_are_rows = any(vendor.forms_are_rows for file in files if (vendor := vendor_named(file.vendor)))
    export = Export(engine, files, staging.versions, build_definitions(files), forms_are_rows)
    attach_definitions(export)
    return export


def read_metadata(paths: Files, *, encoding: str | None = None) -> list[Definitions]:
    """Every MetaDataVersion in one file or in several. Clinical data is passed over."""
    files = []
    with tempfile.TemporaryDirectory(prefix="odmtools-") as scratch:
        for source in _sources(listed(paths), Path(scratch)):
            parser = DocumentParser(source.name)
            _parse(Decoded(source, encoding), parser, lambda _size: None)
            files.append(_describe(parser, *fingerprint(source.path)))
    return build_definitions(files)


def _sources(paths: Iterable[File], scratch: Path) -> list[Source]:
    if not (sources := find_sources(paths, scratch)):
        raise UsageError("No file was given.", hint="Name one or more ODM files, or - for standard input.")
    return sources


def _meter(sources: Sequence[Source], progress: Progress) -> Callable[[int], None]:
    """Counts the bytes of all the documents as one stage."""
    total = None if any(source.size is None for source in sources) else sum(source.size or 0 for source in sources)
    done = 0

    def advance(size: int) -> None:
        nonlocal done
        done += size
        progress("Reading", min(done, total or done), total)

    return advance


def _parse(document: Decoded, parser: DocumentParser, advance: Callable[[int], None]) -> None:
    with closing(iter(document)) as decoded:
        blocks = _metered(decoded, advance)
        head = next(blocks)
        parser.feed(head[:_HEAD_BYTES])
        blocks = chain([head[_HEAD_BYTES:]], blocks)
        size = document.source.size or 10 * document.source.path.stat().st_size
        if parser.rows and size >= SHORTCUT_FROM_BYTES:
            from odmtools.odm.shortcut import feed_quickly

            feed_quickly(parser, parser.rows, blocks)
        for block in blocks:
            parser.feed(block)
        parser.feed(b"", final=True)


def _metered(blocks: Iterable[bytes], advance: Callable[[int], None]) -> Iterator[bytes]:
    for block in blocks:
        advance(len(block))
        yield block


def _describe(parser: DocumentParser, sha256: str, size: int) -> SourceFile:
    vendor = detect_vendor(parser.root, parser.namespaces)
    name = vendor.name if vendor else ""
    admin_refs = parser.rows.admin_refs if parser.rows else {}
    return SourceFile(parser.name, sha256, size, parser.root, parser.namespace, parser.odm_version, name, admin_refs)


def _oddities(document: Decoded, parser: DocumentParser, file_id: int, check_schema: bool) -> Iterator[Remark]:
    if document.starts_late and check_schema:
        message = "Blank lines or spaces stand before the XML declaration. The file was read all the same."
        resolution = "Remove them: other systems will refuse the file."
        yield Remark(message, file_id, 1, topic="late declaration", severity="notice", resolution=resolution)
    for holder, (line, number) in parser.strays.items():
        message = (
            f"<{holder}> is not a level of clinical data, so {counted(number, 'ItemData element')} in it went unread."
        )
        resolution = "Nothing, if they are history or notes. If they are data, move them into an ItemGroupData."
        yield Remark(message, file_id, line, topic=f"stray {holder}", severity="warning", resolution=resolution)


def _unknown_elements(parser: DocumentParser, file_id: int) -> Iterator[Remark]:
    """Where an XSD is checked, it reports these."""
    for tag, line in parser.unknown.items():
        if tag not in parser.strays:
            message = f"<{tag}> is not an element of clinical data. What it holds went unread, wherever it stands."
            resolution = "Correct its name. If it is markup in a value, write &lt; for its <."
            yield Remark(message, file_id, line, topic=f"unknown {tag}", severity="warning", resolution=resolution)
