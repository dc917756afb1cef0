"""The metadata that `render` and `diff` work on: a study folder's, a data dictionary's, or that of ODM files."""

from collections.abc import Sequence
from pathlib import Path

from odmtools.core.errors import InputError, Place, Problems, StudyError, UsageError, suggest
from odmtools.odm.definitions import Definitions
from odmtools.odm.reader import read_metadata
from odmtools.study.load import load_dictionary, load_study
from odmtools.study.metadata_folder import is_dictionary
from odmtools.study.model import Study


def study_with_forms(folder: Path) -> tuple[Study, Definitions]:
    problems = Problems()
    study = load_study(folder, problems)
    problems.raise_any()
    if study.definitions is None:
        hint = "Give the ODM file that holds the forms, or add a form to its metadata folder."
        raise StudyError("This study has no forms of its own.", Place(str(study.folder)), hint)
    return study, study.definitions


def versions_in_files(files: Sequence[Path], encoding: str | None) -> list[Definitions]:
    if len(files) == 1 and is_dictionary(files[0]):
        return [load_dictionary(files[0], encoding)[1]]
    if versions := read_metadata(files, encoding=encoding):
        return versions
    hint = "Export again with the study's metadata, or give the file or the study folder that holds it."
    raise InputError("There is no MetaDataVersion here, so there are no forms.", Place(str(files[-1])), hint)


def full_name(version: Definitions) -> str:
    return f"{version.study_oid}/{version.version_oid}"


def named_version(versions: list[Definitions], name: str) -> Definitions:
    """The version with this OID, or `STUDY/VERSION`, or Name. Of several copies, the last."""
    found = [version for version in versions if name in (version.version_oid, full_name(version))]
    found = found or [version for version in versions if name == version.version_name]
    choices = dict.fromkeys(map(full_name, found))
    if len(choices) > 1:
        raise UsageError(f"Several versions go by {name}.", hint=f"Choose from: {', '.join(choices)}.")
    if not found:
        raise UsageError(f"There is no MetaDataVersion {name}.", hint=suggest(name, (v.version_oid for v in versions)))
    return found[-1]
