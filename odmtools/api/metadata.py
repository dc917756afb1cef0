"""Building a study's ODM metadata, and writing its forms out as a data dictionary."""

import csv
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from odmtools.api.session import Session
from odmtools.api.stages import Checking, check_codes
from odmtools.core.errors import OutputError, Place, Problem, Problems, StudyError, UsageError, suggest
from odmtools.core.formulas import guarded
from odmtools.core.paths import File
from odmtools.odm.definitions import Definitions
from odmtools.output.files import atomic_file, output_errors
from odmtools.output.workbook import Workbook
from odmtools.sdtm.plan import plan_conversion
from odmtools.study.build import ODM_VERSIONS, build_odm, left_out
from odmtools.study.design import Design
from odmtools.study.dictionary.layout import FIELDS, Layout, csv_path
from odmtools.study.dictionary.writing import Page, dictionary_pages, guide_page
from odmtools.study.load import (
    SKELETON,
    checked_definitions,
    default_study,
    is_study,
    load_dictionary,
    study_folder,
    unread_files,
)
from odmtools.study.metadata_folder import is_dictionary, read_design
from odmtools.study.review import doubts, unsized


@dataclass(frozen=True, slots=True)
class BuiltMetadata:
    """What a build gave."""

    path: Path
    """The ODM file."""
    was_current: bool
    """Whether the file already held what the forms give."""
    forms: int
    items: int
    warnings: tuple[Problem, ...]
    """Names that CDASH lacks, forms that no event has, files that are not read, and mistakes in rules and mappings."""


def build_metadata(
    source: File | None = None,
    *,
    out: File | None = None,
    odm_version: str = "1.3.2",
    check: bool = False,
    encoding: str | None = None,
) -> BuiltMetadata:
    """Builds ODM from a study folder, or from a data dictionary in xlsx or CSV.

    `source` is by default the current folder if that is a study, else the built-in study. `out` is by default
    metadata/study.odm.xml (study.odm2.xml for ODM 2.0), or a file beside the dictionary. With `check`, nothing is
    written. `encoding` is that of a CSV dictionary. Raises StudyError with every mistake in the forms.
    """
    if odm_version not in ODM_VERSIONS:
        raise UsageError(f"odmtools cannot build ODM {odm_version}.", hint=suggest(odm_version, ODM_VERSIONS))
    if source is None and not is_study(Path()) and not (out or check):
        raise UsageError("This folder is not a study.", hint="Give one, or give --out to build the built-in study.")
    source = Path(source) if source is not None else default_study()
    name = ODM_VERSIONS[odm_version].file_name
    if source.suffix.lower() == ".xml":
        hint = f"To make a study of its forms, run `odmtools init DIR --from {source.name}`."
        raise UsageError("This builds ODM, and does not start from it.", Place(str(source)), hint)
    if is_dictionary(source) or (source.is_file() and source.suffix.lower() not in (".yaml", ".yml")):
        design, definitions = load_dictionary(source, encoding)
        elsewhere: list[Problem] = []
        path = Path(out or source.with_name(name.replace("study", source.stem, 1)))
    else:
        design, definitions, elsewhere = _from_folder(study_folder(source))
        path = Path(out or source / "metadata" / name)
    document = build_odm(design, definitions, odm_version)
    with output_errors(path):
        # Git on Windows may have changed the line ends of a file that is otherwise current.
        current = path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == document
    if not check:
        with atomic_file(path, design.files) as draft:
            draft.write_bytes(document)
    of_version = unsized(design) if odm_version == "1.3.2" else left_out(definitions)
    warnings = (*doubts(design), *of_version, *elsewhere)
    return BuiltMetadata(path, current, len(definitions.forms), len(definitions.items), warnings)


def write_dictionary(out: File, *, study: File | None = None, template: bool = False) -> list[Path]:
    """Writes a study's forms, codes, events and criteria as a data dictionary, and returns its files.

    An .xlsx file has a sheet for each table. A .csv file holds the fields, and the other tables lie beside it.
    `study` is by default the current folder if that is a study, else the built-in study. With `template`, it
    writes a small example with every column instead.
    """
    out = Path(out)
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise UsageError("A dictionary is an .xlsx or a .csv file.", Place(str(out)), "Change the name's ending.")
    if template and study is not None:
        raise UsageError("A template is of no study.", hint="Give --template or --study, not both.")
    if template and out.exists():
        raise OutputError("This file exists, and a template would wipe it.", Place(str(out)), "Choose another name.")
    folder = SKELETON if template else study_folder(default_study() if study is None else study)
    problems = Problems()
    design = read_design(folder / "metadata", problems)
    checked_definitions(design, problems)
    problems.raise_any()
    _need_forms(design, folder)
    pages = dictionary_pages(design, every_column=template)
    if out.suffix.lower() == ".csv":
        return _write_csv(out, pages, design.files)
    with atomic_file(out, design.files) as draft, Workbook(draft) as book:
        for page in [*(page for page in pages.values() if page.rows or template), guide_page()]:
            rows = ([cell or None for cell in row] for row in page.rows)
            book.add_sheet(page.title, page.header, rows, page.choices, growing=True)
    return [out]


def _from_folder(folder: Path) -> tuple[Design, Definitions, list[Problem]]:
    """Mistakes in rules and mappings do not stop the build, since the forms must often change first."""
    design = read_design(folder / "metadata", Problems())
    # The session is only planned, so it never opens its file.
    with Session(folder, study=folder) as session:
        problems, definitions = session.problems, session.study.definitions
        if definitions:
            Checking(session)
            plan_conversion(session.catalog, session.study, problems)
            check_codes(session)
    later = tuple(str(folder / part) for part in ("rules", "mappings"))
    if not all(problem.place and problem.place.file.startswith(later) for problem in problems.found):
        problems.raise_any()
    _need_forms(design, folder)
    assert definitions
    return design, definitions, [*unread_files(folder), *dict.fromkeys(problems.found)]


def _need_forms(design: Design, folder: Path) -> None:
    if not design.forms:
        raise StudyError("The study has no forms of its own.", Place(str(folder)), "Add a form to its metadata folder.")


def _write_csv(first: Path, pages: dict[Layout, Page], inputs: list[Path]) -> list[Path]:
    # A table that has become empty is written too, or its earlier rows would be read again.
    files = {
        csv_path(first, table): page
        for table, page in pages.items()
        if page.rows or table is FIELDS or csv_path(first, table).exists()
    }
    with ExitStack() as together:
        for path, page in files.items():
            # Without the byte-order mark, Excel would misread accents.
            with together.enter_context(atomic_file(path, inputs)).open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows([page.header, *(map(guarded, row) for row in page.rows)])
    return list(files)
