"""What every job starts with: the study, the engine, the export and its tables."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from types import TracebackType
from typing import Self

import duckdb

from odmtools.api.preloading import load_reader
from odmtools.checks.binding import check_binding_names
from odmtools.core.checks import Policy, codes_of
from odmtools.core.engine import Engine
from odmtools.core.errors import InputError, OdmToolsError, OutputError, Place, Problems, UsageError
from odmtools.core.paths import File, Files, paths_of
from odmtools.core.progress import Progress, no_progress
from odmtools.core.sql import Scalar
from odmtools.core.text import counted
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.odm.reader import read_export
from odmtools.study.binding import load_binding
from odmtools.study.checklists import criteria_of
from odmtools.study.load import is_study, load_study, unread_files
from odmtools.study.settings import resolve_settings
from odmtools.tables.bound_rows import find_kinds
from odmtools.tables.catalog import Catalog, Coverage
from odmtools.tables.dates import field_order
from odmtools.tables.derive import Computation, derive, plan_derivations
from odmtools.tables.feeds import Variant, plan_feeds
from odmtools.tables.fill import fill_by_binding, fill_directly
from odmtools.tables.layout import export_layouts, study_layouts
from odmtools.tables.matching import fitting_versions
from odmtools.tables.units import Units

_SMALL_BYTES = 10_000_000


def _is_small(paths: Sequence[Path]) -> bool:
    """The size of an archive or a pipe tells nothing."""
    try:
        is_plain = all(path.suffix.lower() == ".xml" and path.is_file() for path in paths)
        return is_plain and sum(path.stat().st_size for path in paths) < _SMALL_BYTES
    except OSError:
        return False  # The reader says what is wrong.


def _day(as_of: date | None) -> date:
    """Also takes what an untyped program may pass: a datetime, or ISO 8601 text."""
    try:
        return date.today() if as_of is None else datetime.fromisoformat(str(as_of)).date()
    except ValueError:
        raise UsageError(f"as_of cannot be {as_of!r}.", hint="Give a datetime.date.") from None


class Session:
    """A job goes: plan with `catalog`, reporting to `problems`; `fill`; then work on the tables.

    So every mistake in the study shows before any data is read. With `any_export`, an export that is not the
    built-in study's gets tables of its own groups.
    """

    def __init__(
        self,
        files: Files,
        *,
        study: File | None = None,
        binding: File | None = None,
        as_of: date | None = None,
        settings: Mapping[str, Scalar] | None = None,
        select: Sequence[str] = (),
        ignore: Sequence[str] = (),
        encoding: str | None = None,
        memory_limit: str | None = None,
        progress: Progress = no_progress,
        check_schema: bool = False,
        any_export: bool = False,
    ) -> None:
        self.paths = paths_of(files)
        self.progress = progress
        self.problems = Problems()
        self.study = load_study(study, self.problems)
        self.binding_path = None if binding is None else Path(binding)
        self.binding = self.binding_path and load_binding(self.binding_path, self.problems)
        self.as_of = _day(as_of)
        self.settings = self._resolve(settings or {})
        self.units = Units(self.study.conversions)
        self.engine = Engine(memory_limit, small=_is_small(self.paths))
        self.ledger = Ledger(self.engine, Policy(codes_of(select), codes_of(ignore), self.study.overrides))
        self.computations: list[Computation] = []
        self.variants: list[Variant] = []
        self.encoding = encoding
        self._check_schema = check_schema
        self._may_fall_back = any_export and study is None and binding is None
        self._study_by_default = study is None
        self._kept = False
        self.preloader = ThreadPoolExecutor(1, "odmtools-preload")
        self.preloader.submit(load_reader, self.paths)

    @cached_property
    def export(self) -> Export:
        """Reads the files. Data with no metadata of its own is held to the study's, if it fits."""
        self.problems.raise_any()
        export = read_export(
            self.engine,
            self.ledger,
            self.paths,
            encoding=self.encoding,
            check_schema=self._check_schema,
            progress=self.progress,
        )
        bare = [number for number, version in enumerate(export.versions) if version.definitions is None]
        if self.study.definitions and not self.binding_path:
            for number in fitting_versions(export, bare, self.study.definitions):
                export.versions[number].definitions = self.study.definitions
        return export

    @cached_property
    def fits_study(self) -> bool:
        """Whether the study has forms, and the export's data is on them."""
        versions = range(len(self.export.versions))
        return bool(self.study.definitions and fitting_versions(self.export, versions, self.study.definitions))

    @cached_property
    def catalog(self) -> Catalog:
        forms = None if self._uses_own_groups else self.study.definitions
        layouts = study_layouts(forms, self.study.extra_columns) if forms else export_layouts(self.export)
        criteria = criteria_of(self.binding.checklists) if self.binding else self.study.criteria
        catalog = Catalog(self.engine, layouts, {**self.settings, "as_of": self.as_of}, criteria, self.units)
        if self.binding:
            self.variants = plan_feeds(self.binding, self.study, catalog, self.problems)
        if forms is self.study.definitions:
            self.computations = plan_derivations(self.study.derivations, catalog, self.problems)
        return catalog

    @property
    def coverage(self) -> Coverage:
        return self.catalog.coverage

    def fill(self, *, must_match: bool = True) -> None:
        """Builds the tables that were planned, or raises the mistakes that planning found."""
        catalog = self.catalog
        self.problems.raise_any()
        export = self.export
        self.progress("Building tables", 0, None)
        if self.binding:
            kinds = find_kinds(self.engine)
            check_binding_names(self.binding, self.variants, kinds, catalog, export, self.ledger)
            fill_by_binding(catalog, export, self.variants, kinds, self.binding.events)
        else:
            fill_directly(catalog, export, export.forms_are_rows and self._uses_own_groups)
        if must_match:
            self._require_match()
        derive(self.computations, catalog)

    def notes(self) -> list[str]:
        notes = [self._coverage_note()] if self.binding or self.coverage.unbound else []
        if self._study_by_default and is_study(Path()) and Path.cwd() != self.study.folder.resolve():
            notes.append("This folder is a study, but the built-in one was used. To use it, give --study .")
        return [*notes, *map(str, unread_files(self.study.folder))]

    def _coverage_note(self) -> str:
        coverage = self.coverage
        taker = "The binding covers" if self.binding else "The study's forms hold"
        note = f"{taker} {coverage.bound:,} of the export's {counted(coverage.total, 'value')}."
        if coverage.not_submitted:
            note += f" It declares {coverage.not_submitted:,} not submitted."
        if left := sum(coverage.unbound.values()):
            note += f" No rule or mapping sees the other {left:,}, in {counted(len(coverage.unbound), 'item')}."
        return note

    def keep(self) -> None:
        """Leaves the engine open after the `with` block, for a result that lives in it."""
        self._kept = True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.preloader.shutdown(cancel_futures=True)
        if error or not self._kept:
            self.engine.close()
        if isinstance(error, duckdb.OutOfMemoryException | MemoryError):
            hint = "Raise --memory-limit, and see that the temporary folder has room for what spills."
            raise OdmToolsError("The job ran out of memory.", hint=hint) from error
        if isinstance(error, duckdb.IOException):
            reason = str(error).partition("\n")[0]
            raise OutputError(f"A temporary file failed: {reason}.", hint="See that its disk has room.") from error

    @cached_property
    def _uses_own_groups(self) -> bool:
        return self.study.definitions is None or (self._may_fall_back and not self.fits_study)

    def _resolve(self, overrides: Mapping[str, Scalar]) -> dict[str, Scalar]:
        given, place = (self.binding.settings, self.binding.place("settings")) if self.binding else ({}, None)
        settings = resolve_settings(self.study, given, overrides, self.problems, place)
        if (date_format := str(settings.get("date_format", ""))) and not field_order(date_format):
            self.problems.add(f"The setting date_format cannot be {date_format!r}.", hint="Write it like DD/MM/YYYY.")
        return settings

    def _require_match(self) -> None:
        coverage, files = self.coverage, self.export.files
        if not coverage.total:
            hint = "Give the file with the data too. `odmtools validate` checks metadata alone."
            raise InputError("The file holds no clinical values.", Place(files[-1].name), hint)
        if self.binding and not any(self.catalog.contents.sizes.values()):
            hint = "Check that it was written for this export, or draft one with `odmtools bind`."
            raise InputError("The binding takes none of the export's data.", Place(str(self.binding_path)), hint)
        if coverage.unmatched_files and not self.binding:
            name = files[coverage.unmatched_files[0]].name
            raise InputError(
                f"None of its data is on the forms of the study {self.study.oid}.",
                Place(name),
                f"Draft a binding with `odmtools bind {name} --out binding.yaml` and give it with --binding,"
                " or name the right study with --study.",
            )
