"""Reads ODM files: their metadata into definitions, and their data into the store."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from odmtools.core.engine import Engine
from odmtools.core.progress import Progress, no_progress
from odmtools.odm.decoding import Decoded
from odmtools.odm.definitions import Definitions
from odmtools.odm.export import Export, SourceFile
from odmtools.odm.findings import Ledger
from odmtools.odm.parser import DocumentParser
from odmtools.odm.sources import PathLike, Source, find_sources, fingerprint
from odmtools.odm.staging import Staging
from odmtools.odm.vendors import detect_vendor


def read_export(
    engine: Engine,
    ledger: Ledger,
    paths: Iterable[PathLike],
    *,
    encoding: str | None = None,
    check_schema: bool = False,
    progress: Progress = no_progress,
) -> Export:
    """Reads the files in order, as one study, and fills the tables of `store`."""
    from odmtools.odm.metadata import build_definitions

    staging = Staging(engine)
    files = [_read(source, encoding, i, staging) for i, source in enumerate(find_sources(paths, engine.scratch))]
    engine.insert("odm.files", {"file_id": "INTEGER", "name": "VARCHAR"}, enumerate(file.name for file in files))
    engine.execute("""
        UPDATE odm.subjects SET site = value FROM odm.attributes WHERE owner_id = subject_id AND name = 'SiteRef';
        UPDATE odm.subjects SET subject = value FROM odm.attributes
        WHERE owner_id = subject_id AND name IN ('OpenClinica:StudySubjectID', 'mdsol:SubjectName');
        DELETE FROM odm.attributes WHERE name = 'SiteRef'
    """)
    metadata = build_definitions(files)
    for version in staging.versions:
        exact = (d for d in metadata if (d.study_oid, d.version_oid) == (version.study_oid, version.version_oid))
        version.definitions = next(exact, metadata[-1] if metadata else None)
    return Export(engine, files, staging.versions, metadata, any(file.vendor == "REDCap" for file in files))


def read_metadata(path: PathLike, *, encoding: str | None = None) -> list[Definitions]:
    """Every MetaDataVersion in a file. Its clinical data is passed over."""
    from odmtools.odm.metadata import build_definitions

    with tempfile.TemporaryDirectory(prefix="odmtools-") as scratch:
        return build_definitions([_read(source, encoding, 0, None) for source in find_sources([path], Path(scratch))])


def _read(source: Source, encoding: str | None, file_id: int, staging: Staging | None) -> SourceFile:
    parser = DocumentParser(source.name, file_id, staging)
    for block in Decoded(source, encoding):
        parser.feed(block)
        if staging and len(staging.items) > 50_000:
            staging.flush()
    parser.feed(b"", final=True)
    if staging:
        staging.flush()
    vendor = detect_vendor(parser.root, parser.namespaces)
    return SourceFile(
        source.name,
        *fingerprint(source.path),
        parser.root,
        parser.namespace,
        parser.odm_version,
        vendor.name if vendor else "",
    )
