"""A study's forms as a case report form that people can review, print and submit."""

from contextlib import closing
from datetime import date
from pathlib import Path

from odmtools.api.versions import full_name, named_version, study_with_forms, versions_in_files
from odmtools.core.engine import Engine
from odmtools.core.errors import InputError, Place, Problems, UsageError, suggest
from odmtools.core.paths import File, Files, paths_of
from odmtools.odm.definitions import Definitions
from odmtools.output.crf.annotators import AliasAnnotator, Annotator
from odmtools.output.crf.context import Context, primary
from odmtools.output.crf.gaps import gaps
from odmtools.output.crf.mapped import MappingAnnotator
from odmtools.output.crf.page import write_crf
from odmtools.output.files import atomic_file
from odmtools.sdtm.plan import plan_conversion
from odmtools.study.load import default_study
from odmtools.study.model import Study
from odmtools.tables.catalog import Catalog
from odmtools.tables.layout import study_layouts
from odmtools.tables.units import Units


def render_crf(
    source: Files | None = None,
    *,
    out: File,
    annotated: bool = False,
    checks: bool = True,
    language: str | None = None,
    version: str | None = None,
    encoding: str | None = None,
) -> list[str]:
    """Writes the forms of ODM files, a study folder or a data dictionary as one HTML file.

    With no `source`, it is the current folder if that is a study, and else the BTTC study.
    With `annotated`, each field says where it goes in SDTM: by a study's mappings, or else by SDSVarName and Alias.
    With `checks`, a study's forms list their checks. Every MetaDataVersion that has forms of its own is shown,
    unless `version` names one. Returns notes on what a reviewer will find missing.
    """
    paths = paths_of(source) if source else []
    if Path(out).suffix.lower() == ".pdf":
        raise UsageError("The CRF is written as HTML.", hint="Give --out crf.html, and print that to PDF in a browser.")
    study, versions = _load(paths, encoding)
    versions = _with_content([named_version(versions, version)] if version else _distinct(versions), paths)
    if language:
        _require_language(language, versions)
    contexts = [
        Context(
            definitions,
            study=study if checks else None,
            annotator=_annotator(definitions, study) if annotated else Annotator(),
            language=language or "",
            prefix=f"v{number}-" if len(versions) > 1 else "",
        )
        for number, definitions in enumerate(versions, 1)
    ]
    with atomic_file(Path(out), inputs=study.files if study else paths) as draft:
        write_crf(draft, contexts, annotated=annotated)
    notes = [note for context in contexts for note in gaps(context, annotated=annotated)]
    if len(versions) > 1:
        names = ", ".join(map(full_name, versions))
        notes.append(f"The CRF shows {len(versions)} versions, of which --metadata-version picks one: {names}.")
    return list(dict.fromkeys(notes))


def _load(paths: list[Path], encoding: str | None) -> tuple[Study | None, list[Definitions]]:
    if paths and not any(path.is_dir() for path in paths):
        return None, versions_in_files(paths, encoding)
    if len(paths) > 1:
        raise UsageError("A study folder is rendered on its own.", hint="Give one folder, or only ODM files.")
    study, definitions = study_with_forms(paths[0] if paths else default_study())
    return study, [definitions]


def _distinct(versions: list[Definitions]) -> list[Definitions]:
    """Leaves out a version that only includes another, as each site's does in some systems."""
    distinct: list[Definitions] = []
    for version in versions:
        if not any(_content(version) == _content(earlier) for earlier in distinct):
            distinct.append(version)
    return distinct


def _content(version: Definitions) -> tuple[object, ...]:
    return version.events, version.forms, version.groups, version.items, version.code_lists


def _with_content(versions: list[Definitions], paths: list[Path]) -> list[Definitions]:
    if shown := [version for version in versions if version.forms or version.groups or version.items]:
        return shown
    included = next(filter(None, (version.missing_include for version in versions)), "")
    hint = f"Also give the file that holds version {included}." if included else "Give the study's metadata."
    raise InputError("This defines no forms, groups or items.", Place(str(paths[-1])), hint)


def _require_language(language: str, versions: list[Definitions]) -> None:
    items = (item for version in versions for item in version.items.values())
    known = {tag for item in items for tag in (*item.question, *item.description) if tag}
    if primary(language) not in map(primary, known):
        hint = suggest(language, known) or "Its texts name no language: leave --language out."
        raise UsageError(f"No question is in the language {language}.", hint=hint)


def _annotator(definitions: Definitions, study: Study | None) -> Annotator:
    """A study with no mappings yet is annotated as its form specs intend."""
    if study is None or not study.mappings.domains:
        return AliasAnnotator(definitions)
    problems = Problems()
    layouts = study_layouts(definitions, study.extra_columns)
    settings = {**study.settings, "as_of": date.today()}
    with closing(Engine()) as engine:
        catalog = Catalog(engine, layouts, settings, study.criteria, Units(study.conversions))
        plan = plan_conversion(catalog, study, problems)
    problems.raise_any()
    return MappingAnnotator(plan, study.mappings, layouts, definitions)
