"""Writes a package: each dataset in each format, and its Define-XML."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time
from functools import partial
from pathlib import Path

from odmtools.core.errors import UsageError
from odmtools.core.workers import workers
from odmtools.odm.findings import Ledger
from odmtools.output.dataset_json import write_dataset_json
from odmtools.output.folder import OutputFolder
from odmtools.output.measures import Measures
from odmtools.output.tables import choose_formats, sheet_rows, write_csv, write_parquet
from odmtools.output.workbook import Workbook
from odmtools.output.xpt import write_xpt
from odmtools.output.xpt_limits import fit_to_xpt
from odmtools.sdtm.conformance_codes import ASCII, LIMIT
from odmtools.sdtm.package import Package
from odmtools.sdtm.terminology import Terminology

# Define-XML describes the first of these that is written.
SDTM_FORMATS = ("xpt", "json", "ndjson", "parquet", "csv", "xlsx")
DEFAULT_FORMATS = ("xpt", "csv")


@contextmanager
def writing_package(
    package: Package,
    folder: OutputFolder,
    ledger: Ledger,
    *,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    terminology: Terminology,
    as_of: date,
    under: str = "",
) -> Iterator[None]:
    """Writes into `folder`, or into its subfolder `under`. The files are complete once the block has ended.

    XPT adds findings. The ledger has them all before the block starts.
    """
    chosen = sorted(choose_formats(formats, SDTM_FORMATS), key=SDTM_FORMATS.index)
    stamp = time_stamp(as_of)
    # Define-XML needs a name even where the export has none. SDTM-REQUIRED reports the empty STUDYID.
    study_id = package.study_id or "UNNAMED"
    for check in (ASCII, LIMIT):
        if "xpt" in chosen:
            ledger.ran(check, 0)
        else:
            ledger.not_run(check, "XPT is not among the formats")

    def path(name: str) -> Path:
        return folder.path(f"{under}/{name}" if under else name)

    # The engine measures and writes while Python builds Define-XML.
    with workers(package.engine) as pool:
        measured = [pool.submit(Measures(dataset, dataset.table).take) for dataset in package.datasets.values()]
        from odmtools.output.define import Define

        described, writing = [], []
        for job in measured:
            measures = job.result()
            dataset, writers = measures.dataset, _writers(measures, study_id, stamp)
            if "xpt" in chosen:
                member = fit_to_xpt(measures, ledger)
                writers["xpt"] = partial(write_xpt, member, stamp=stamp)
                measures = measures if member.table is measures.table else Measures(dataset, member.table).take()
            writing += [pool.submit(writers[format], path(f"{dataset.name.lower()}.{format}")) for format in chosen]
            described.append(measures)
        define = Define(study_id, described, terminology, chosen[0])
        define.write(path("define.xml"), path("define.html"), stamp)
        yield
        for written in writing:
            written.result()


def time_stamp(as_of: date) -> datetime:
    """The time that files state: SOURCE_DATE_EPOCH in UTC, or else the start of the as-of date. Never the clock."""
    if not (epoch := os.environ.get("SOURCE_DATE_EPOCH", "").strip()):
        return datetime.combine(as_of, time())
    try:
        return datetime.fromtimestamp(int(epoch), UTC).replace(tzinfo=None)
    except (ValueError, OverflowError, OSError):
        raise UsageError(
            f"SOURCE_DATE_EPOCH is {epoch!r}.", hint="Set it to a number of seconds since 1970, or unset it."
        ) from None


def _writers(measures: Measures, study_id: str, stamp: datetime) -> dict[str, Callable[[Path], None]]:
    """For the formats that hold every value as it is. Each uses a cursor of its own, so it may run in any thread."""
    dataset = measures.dataset
    labels = {variable.name: variable.label for variable in dataset.variables}
    return {
        "json": partial(write_dataset_json, measures, study_id, stamp=stamp, lines=False),
        "ndjson": partial(write_dataset_json, measures, study_id, stamp=stamp, lines=True),
        "parquet": partial(write_parquet, measures.table, metadata={"label": dataset.label}, labels=labels),
        "csv": partial(write_csv, measures.table),
        "xlsx": partial(_write_workbook, measures, stamp=stamp),
    }


def _write_workbook(measures: Measures, path: Path, stamp: datetime) -> None:
    dataset = measures.dataset
    with Workbook(path, stamp) as book:
        book.add_sheet(dataset.name, measures.table.columns, sheet_rows(measures.table))
