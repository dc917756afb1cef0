"""What is in an export: its source, studies, sites, forms and counts."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import asdict, dataclass
from typing import Any, Unpack

from odmtools.api.options import ReadOptions
from odmtools.core.engine import Engine
from odmtools.core.paths import Files, paths_of
from odmtools.core.progress import no_progress
from odmtools.odm.definitions import Definition, Definitions
from odmtools.odm.export import Export, SourceFile
from odmtools.odm.findings import Ledger
from odmtools.odm.reader import read_export


@dataclass(frozen=True, slots=True)
class FileSummary:
    """One document, and what its ODM element says of it. What it does not say is empty."""

    name: str
    size: int
    sha256: str
    odm_version: str
    file_type: str
    created: str
    source_system: str
    source_system_version: str


@dataclass(frozen=True, slots=True)
class VersionSummary:
    """A MetaDataVersion that is defined, or that data names, with the number of its definitions."""

    study_oid: str
    study_name: str
    version_oid: str
    has_metadata: bool
    has_data: bool
    events: int
    forms: int
    groups: int
    items: int
    code_lists: int


@dataclass(frozen=True, slots=True)
class Usage:
    """An event, a form or a group: how many subjects have it, how often it occurs, and the values in it."""

    oid: str
    name: str
    subjects: int
    occurrences: int
    values: int


@dataclass(frozen=True, slots=True)
class Inspection:
    """What `inspect` found. The counts are those after all transactions."""

    files: list[FileSummary]
    versions: list[VersionSummary]
    subjects: int
    # The number of subjects at each site. Those with no site are left out.
    sites: dict[str, int]
    # ItemGroupData elements, and the rows that `extract` writes to items.csv.
    records: int
    values: int
    events: list[Usage]
    forms: list[Usage]
    groups: list[Usage]

    def to_dict(self) -> dict[str, Any]:
        """The same as plain dictionaries and lists, as `--format json` prints it."""
        return asdict(self)


def inspect(files: Files, **options: Unpack[ReadOptions]) -> Inspection:
    """Reads the files as one study, and says what is in them. It needs no study folder, and checks nothing."""
    encoding, progress = options.get("encoding"), options.get("progress", no_progress)
    with closing(Engine(options.get("memory_limit"))) as engine:
        return _summarize(read_export(engine, Ledger(engine), paths_of(files), encoding=encoding, progress=progress))


def _summarize(export: Export) -> Inspection:
    engine = export.engine
    engine.execute("""
        CREATE TABLE work.sizes AS
        SELECT visit_id, form_id, record_id, size
        FROM odm.records JOIN (SELECT record_id, count(*) AS size FROM odm.items GROUP BY ALL) USING (record_id)
    """)
    return Inspection(
        files=[_file_summary(file) for file in export.files],
        versions=_versions(export),
        subjects=engine.value("SELECT count(subject_key) FROM odm.subjects"),
        sites=dict(engine.rows("SELECT site, count(*) FROM odm.subjects WHERE site <> '' GROUP BY ALL ORDER BY ALL")),
        records=engine.value("SELECT count(*) FROM odm.records"),
        values=engine.value("SELECT count(*) FROM odm.items"),
        events=_usages(export, "visits", "visit_id", "event", lambda known: known.events),
        forms=_usages(export, "forms", "form_id", "form", lambda known: known.forms),
        groups=_usages(export, "records", "record_id", "group", lambda known: known.groups),
    )


def _file_summary(file: SourceFile) -> FileSummary:
    declared = file.root.get("ODMVersion")
    return FileSummary(
        name=file.name,
        size=file.size,
        sha256=file.sha256,
        # The attribute is the more exact, but may be wrong.
        odm_version=declared if declared.startswith(file.odm_version) else file.odm_version,
        file_type=file.root.get("FileType"),
        created=file.root.get("CreationDateTime"),
        source_system=file.root.get("SourceSystem") or file.vendor or file.root.get("Originator"),
        source_system_version=file.root.get("SourceSystemVersion"),
    )


def _versions(export: Export) -> list[VersionSummary]:
    defined = {(known.study_oid, known.version_oid): known for known in export.metadata}
    named = {(used.study_oid, used.version_oid): Definitions() for used in export.versions}
    return [
        VersionSummary(
            study_oid=key[0],
            study_name=known.study_name,
            version_oid=key[1],
            has_metadata=key in defined,
            has_data=key in named,
            events=len(known.events),
            forms=len(known.forms),
            groups=len(known.groups),
            items=len(known.items),
            code_lists=len(known.code_lists),
        )
        for key, known in (defined | named | defined).items()
    ]


def _usages(
    export: Export, table: str, id: str, column: str, defined: Callable[[Definitions], Mapping[str, Definition]]
) -> list[Usage]:
    """Those that are defined, in their order and also with no data, then those that only the data has."""
    counts = export.engine.rows(f"""
        SELECT "{column}", count(DISTINCT subject_id) FILTER (subject_key IS NOT NULL), count(*), coalesce(sum(size), 0)
        FROM odm.{table}
        JOIN odm.subjects USING (subject_id)
        LEFT JOIN (SELECT {id}, sum(size) AS size FROM work.sizes GROUP BY ALL) USING ({id})
        WHERE "{column}" IS NOT NULL GROUP BY ALL ORDER BY min({id})
    """)
    names = {oid: definition.name for known in export.metadata for oid, definition in defined(known).items()}
    usages = {oid: Usage(oid, name, 0, 0, 0) for oid, name in names.items()}
    usages.update({oid: Usage(oid, names.get(oid, ""), *numbers) for oid, *numbers in counts})
    return list(usages.values())
