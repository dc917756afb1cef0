"""The jobs that give SDTM datasets."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Self, Unpack

from odmtools.api.options import CheckOptions
from odmtools.api.preloading import load_writers
from odmtools.api.report import Report
from odmtools.api.session import Session
from odmtools.api.stages import Checking, check_codes, report_of
from odmtools.checks.cells import check_cells
from odmtools.core.errors import Place, StudyError, UsageError
from odmtools.core.paths import File, Files, paths_of
from odmtools.core.table import Table
from odmtools.core.text import counted
from odmtools.core.workers import workers
from odmtools.odm.findings import Ledger
from odmtools.output.findings.earlier import read_earlier
from odmtools.output.folder import OutputFolder
from odmtools.output.manifest import write_manifest
from odmtools.output.sdtm import DEFAULT_FORMATS, SDTM_FORMATS, writing_package
from odmtools.output.tables import choose_formats, write_table
from odmtools.sdtm import convert as engine
from odmtools.sdtm.conformance import check_conformance
from odmtools.sdtm.lineage import lineage_table
from odmtools.sdtm.package import Package
from odmtools.sdtm.plan import Plan, plan_conversion
from odmtools.sdtm.terminology import load_terminology

_LISTED_ITEMS = 10


@dataclass(frozen=True, slots=True)
class Result:
    """What `convert` and `run` give. Its tables live until `close` is called or a `with` block ends."""

    datasets: dict[str, Table]
    """The SDTM datasets that have records, by name: `VS`, `SUPPVS`."""
    lineage: Table
    """The source items or the derivation of each value of each record. It is computed when it is read."""
    report: Report
    """The findings, and what became of each check."""

    def close(self) -> None:
        """Frees the engine and removes its temporary files."""
        self.report.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()


def convert(
    files: Files,
    out: File | None = None,
    *,
    formats: str | Sequence[str] = DEFAULT_FORMATS,
    lineage: bool = False,
    terminology: File | None = None,
    previous: File | None = None,
    accepted: Files | None = None,
    **options: Unpack[CheckOptions],
) -> Result:
    """Converts to SDTM and checks the output's conformance. It runs no edit checks.

    With `out`, it writes the datasets, `define.xml`, `findings.csv` and `manifest.json` there, and with `lineage`
    also `lineage.csv`. `terminology` is a full NCI release to check against.
    """
    return _Job(out, formats, lineage, terminology, previous, accepted, with_checks=False).do(files, options)


def run(
    files: Files,
    out: File | None = None,
    *,
    formats: str | Sequence[str] = DEFAULT_FORMATS,
    lineage: bool = False,
    terminology: File | None = None,
    previous: File | None = None,
    accepted: Files | None = None,
    **options: Unpack[CheckOptions],
) -> Result:
    """Does the work of `validate`, `check` and `convert` in one pass over the files.

    With `out`, it writes `findings.csv`, `report.html`, `manifest.json` and `sdtm/` there.
    """
    return _Job(out, formats, lineage, terminology, previous, accepted, with_checks=True).do(files, options)


class _Job:
    """Everything that can be refused is refused before the data is read."""

    def __init__(
        self,
        out: File | None,
        formats: str | Sequence[str],
        lineage: bool,
        terminology: File | None,
        previous: File | None,
        accepted: Files | None,
        with_checks: bool,
    ) -> None:
        if out is not None and not str(out):
            raise UsageError("The name of the output folder is empty.", hint="Name a folder.")
        self._out = None if out is None else Path(out)
        self._formats = choose_formats(formats, SDTM_FORMATS)
        self._lineage = lineage
        self._terminology = load_terminology(None if terminology is None else Path(terminology))
        self._earlier = read_earlier(previous, accepted)
        self._with_checks = with_checks
        self._under = "sdtm" if with_checks else ""

    def do(self, files: Files, options: CheckOptions) -> Result:
        paths = paths_of(files)
        others = (self._terminology.path, options.get("binding"))
        inputs = [*paths, *self._earlier.accepted_files, *(Path(other) for other in others if other)]
        with (
            Session(paths, check_schema=self._with_checks, **options) as session,
            OutputFolder(self._out, inputs=inputs) if self._out else nullcontext() as folder,
        ):
            if folder:
                session.preloader.submit(load_writers, self._with_checks)
            package = self._convert(session)
            with self._writing_datasets(session, package, folder):
                report = report_of(session, self._earlier, [*session.notes(), *_notes(package, session)], package)
                if folder:
                    self._write_findings(package, report, folder)
            if folder:
                self._write_manifest(session, package, report, folder)
            datasets = {name: dataset.table for name, dataset in package.datasets.items()}
            return Result(datasets, lineage_table(package), report)

    def _convert(self, session: Session) -> Package:
        check_codes(session)
        checking = Checking(session) if self._with_checks else None
        plan = plan_conversion(session.catalog, session.study, session.problems)
        session.problems.raise_any()
        if not (plan.domains or checking):
            place = Place(str(session.study.folder))
            raise StudyError("The study has no mappings.", place, "Add a file to its folder `mappings`.")
        session.fill()
        page = session.ledger.page()
        session.progress("Converting", 0, None)
        with workers(session.engine) as pool:
            converted = pool.submit(self._conformant, plan, session, page)
            if checking:
                checking.run()
            else:
                check_cells(session.catalog, session.export, session.ledger, alone=True)
            session.progress("Converting", 0, None)
            package = converted.result()
        session.ledger.take(page)
        return package

    def _conformant(self, plan: Plan, session: Session, ledger: Ledger) -> Package:
        package = engine.convert(plan, session.catalog, session.export, ledger)
        check_conformance(package, self._terminology, ledger)
        return package

    def _writing_datasets(
        self, session: Session, package: Package, folder: OutputFolder | None
    ) -> AbstractContextManager[None]:
        if not (folder and package.datasets):
            return nullcontext()
        session.progress("Writing datasets", 0, None)
        return writing_package(
            package,
            folder,
            session.ledger,
            formats=self._formats,
            terminology=self._terminology,
            as_of=session.as_of,
            under=self._under,
        )

    def _write_findings(self, package: Package, report: Report, folder: OutputFolder) -> None:
        report.write(folder.path("findings.csv"))
        if self._with_checks:
            report.write(folder.path("report.html"))
        if self._lineage:
            write_table(lineage_table(package), folder.path("lineage.csv"), "csv")

    def _write_manifest(self, session: Session, package: Package, report: Report, folder: OutputFolder) -> None:
        policy = session.ledger.policy
        write_manifest(
            folder,
            export=session.export,
            study=session.study,
            settings=session.settings,
            as_of=session.as_of,
            outcomes=report.outcomes,
            package=package,
            binding=session.binding_path,
            terminology=self._terminology,
            options={
                "command": "run" if self._with_checks else "convert",
                "formats": self._formats,
                "select": list(policy.select),
                "ignore": list(policy.ignore),
                "encoding": session.encoding,
            },
        )


def _notes(package: Package, session: Session) -> list[str]:
    notes = []
    if not session.study.mappings.domains:
        return ["The study has no mappings, so there are no SDTM datasets."]
    if unmapped := package.unmapped:
        listed = ", ".join(f"{each.item} ({each.values:,})" for each in unmapped[:_LISTED_ITEMS])
        more = ", and more in findings.csv" if len(unmapped) > _LISTED_ITEMS else ""
        notes.append(f"Neither mapped nor declared not submitted: {counted(len(unmapped), 'item')}: {listed}{more}.")
    return notes
