"""Any ODM as tables."""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Self, Unpack

from odmtools.api.options import ReadOptions
from odmtools.api.session import Session
from odmtools.core.errors import Place
from odmtools.core.paths import File, Files
from odmtools.core.progress import Progress
from odmtools.core.sql import Scalar
from odmtools.core.table import Table
from odmtools.core.text import counted
from odmtools.output.extract.groups import group_tables
from odmtools.output.extract.items import attributes_table, items_table
from odmtools.output.files import FileNames
from odmtools.output.folder import OutputFolder
from odmtools.output.tables import TABLE_FORMATS, choose_formats, write_table
from odmtools.tables.catalog import Catalog

# The first finding of each code. Reading reports every value that it replaces or passes over unasked.
_MET_IN_READING = """
SELECT code, name, line, message, count(*) OVER (PARTITION BY code)
FROM work.reported LEFT JOIN odm.files USING (file_id) WHERE severity <> 'notice'
QUALIFY row_number() OVER (PARTITION BY code ORDER BY file_id, line, message) = 1 ORDER BY code
"""


@dataclass(frozen=True, slots=True)
class Extraction:
    """The tables of an export. They live until `close` is called, a `with` block ends, or nothing uses them."""

    items: Table
    """A row for each current value, with its keys, unit, file and line."""
    groups: dict[str, Table]
    """A table for each item group, by the name of its file without the extension."""
    attributes: Table | None
    """A row for each vendor attribute, such as OpenClinica's date of birth. None where the files have none."""
    notes: tuple[str, ...]
    """What is worth knowing before the tables are used."""

    def close(self) -> None:
        """Frees the engine and removes its temporary files."""
        self.items.engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()


def extract(
    files: Files,
    out: File | None = None,
    *,
    formats: str | Iterable[str] = "csv",
    labels: bool = False,
    study: File | None = None,
    as_of: date | None = None,
    settings: Mapping[str, Scalar] | None = None,
    **options: Unpack[ReadOptions],
) -> Extraction:
    """Gives every value as the text that was collected, and writes the tables to the folder `out` if that is given.

    `formats` are csv, json, ndjson, parquet and xlsx. With `labels`, the groups' tables hold labels in place of codes.
    The study names the groups and items of data that has no metadata, and computes its derived items.
    """
    chosen = choose_formats(formats, TABLE_FORMATS)
    with Session(files, study=study, as_of=as_of, settings=settings, **options) as session, ExitStack() as stack:
        folder = None if out is None else stack.enter_context(OutputFolder(Path(out), session.paths))
        items, attributes = items_table(session.export), attributes_table(session.export)
        long = {"items": items} if attributes is None else {"items": items, "vendor_attributes": attributes}
        tables = group_tables(session.export, _with_derived_items(session), labels)
        names = FileNames(taken=list(long))
        groups = {names.stem(name): table for name, table in tables.items()}
        if folder:
            _write(long | groups, folder, chosen, session.progress)
        session.keep()
        return Extraction(items, groups, attributes, tuple(_notes(session)))


def _with_derived_items(session: Session) -> Catalog | None:
    if not (session.study.derivations and (session.study.definitions is None or session.fits_study)):
        return None
    session.fill(must_match=False)
    return session.catalog


def _write(tables: dict[str, Table], folder: OutputFolder, formats: list[str], progress: Progress) -> None:
    for done, (name, table) in enumerate(tables.items()):
        progress("Writing tables", done, len(tables))
        for format in formats:
            write_table(table, folder.path(f"{name}.{format}"), format, sheet=name)


def _notes(session: Session) -> Iterable[str]:
    if not session.engine.value("SELECT count(*) FROM odm.records"):
        yield "The files hold no clinical data."
    elif any(version.definitions is None for version in session.export.versions):
        yield "Data with no metadata has its tables and columns named by OID. For names, also give the metadata's file."
    for code, file, line, message, number in session.engine.rows(_MET_IN_READING):
        more = f" `odmtools validate` has {counted(number - 1, 'more finding')} under {code}." if number > 1 else ""
        yield f"{Place(file, line)}: {message}{more}" if file else message + more
