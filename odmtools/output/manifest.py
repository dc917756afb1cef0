"""`manifest.json`: what went into a run and what came out, with the SHA-256 of each file."""

import json
import platform
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from datetime import date
from importlib import metadata
from pathlib import Path

from odmtools.core.checks import SEVERITIES, Outcome
from odmtools.core.engine import Engine
from odmtools.core.version import __version__
from odmtools.odm.export import Export
from odmtools.output.files import sha256
from odmtools.output.folder import OutputFolder
from odmtools.sdtm.package import Package
from odmtools.sdtm.terminology import Terminology
from odmtools.study.model import Study

MANIFEST = "manifest.json"
# The libraries that can change a value or a byte of the output.
_LIBRARIES = ("anyascii", "duckdb", "jinja2", "lxml", "odmlib", "pyarrow", "xlsxwriter")


def write_manifest(
    folder: OutputFolder,
    *,
    export: Export,
    study: Study,
    settings: Mapping[str, object],
    as_of: date,
    outcomes: Iterable[Outcome],
    package: Package | None = None,
    binding: Path | str | None = None,
    terminology: Terminology | None = None,
    options: Mapping[str, object] | None = None,
) -> None:
    """Call it last: it lists the files that `folder` has by then. `options` holds what else shaped the run."""
    manifest = {
        "manifest_version": 1,
        "versions": {
            "odmtools": __version__,
            "python": platform.python_version(),
            **{library: metadata.version(library) for library in _LIBRARIES},
        },
        "as_of": as_of,
        "options": dict(options or {}),
        "settings": dict(sorted(settings.items())),
        "inputs": [{"file": file.name, "sha256": file.sha256, "bytes": file.size} for file in export.files],
        "study": {"oid": study.oid, "files": _study_files(study)},
        "binding": _file(Path(binding)) if binding else None,
        "terminology": terminology and _terminology(terminology),
        "counts": _counts(export.engine),
        "checks": [asdict(outcome) for outcome in outcomes],
        "sdtm": package and _package(package),
        "outputs": [{"file": name, "sha256": digest} for name, digest in folder.digests().items()],
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False, default=str)
    # A file name that is not valid Unicode becomes a JSON escape.
    folder.path(MANIFEST).write_bytes(f"{text}\n".encode(errors="backslashreplace"))


def _file(path: Path, name: str = "") -> dict[str, str]:
    return {"file": name or path.as_posix(), "sha256": sha256(path)}


def _study_files(study: Study) -> list[dict[str, str]]:
    """Named from the study's folder, so that the manifest does not depend on where that is."""
    named = {
        (path.relative_to(study.folder) if path.is_relative_to(study.folder) else path).as_posix(): path
        for path in study.files
    }
    return [_file(path, name) for name, path in sorted(named.items())]


def _terminology(terminology: Terminology) -> dict[str, str | None]:
    source = _file(terminology.path) if terminology.path else {"file": None, "sha256": None}
    return {"release": terminology.release or None, **source}


def _counts(engine: Engine) -> dict[str, object]:
    tables = {"subjects": "subjects", "visits": "visits", "forms": "forms", "records": "records", "values": "items"}
    [counts] = engine.rows("SELECT " + ", ".join(f"(SELECT count(*) FROM odm.{table})" for table in tables.values()))
    found = dict(engine.rows("SELECT severity, count(*) FROM work.reported GROUP BY severity"))
    return {**dict(zip(tables, counts, strict=True)), "findings": {each: found.get(each, 0) for each in SEVERITIES}}


def _package(package: Package) -> dict[str, object]:
    return {
        "records": {name: dataset.records for name, dataset in package.datasets.items()},
        "empty": package.empty,
        "unmapped": [asdict(item) for item in package.unmapped],
    }
