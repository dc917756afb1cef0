"""What changed between two versions of a study's metadata."""

from pathlib import Path

from odmtools.api.versions import full_name, named_version, study_with_forms, versions_in_files
from odmtools.core.errors import InputError, Place, UsageError
from odmtools.core.paths import File
from odmtools.odm.definitions import Definitions
from odmtools.study.diff.change import Comparison
from odmtools.study.diff.structure import compare


def diff_metadata(
    old: File,
    new: File | None = None,
    *,
    old_version: str | None = None,
    new_version: str | None = None,
    encoding: str | None = None,
) -> Comparison:
    """Compares two versions of the forms, and marks what would invalidate collected data.

    Each is an ODM file, a study folder or a data dictionary.

    Of a file with several MetaDataVersions, the last of its first study counts, unless `old_version` or
    `new_version` names another by its OID. With no `new`, the last two versions in `old` are compared.
    """
    old_path, new_path = Path(old), Path(old if new is None else new)
    old_versions = _versions(old_path, encoding)
    if new is None:
        before, after = _pair_in_one_file(old_path, old_versions, old_version, new_version)
    else:
        before = _chosen(old_versions, old_version)
        after = _chosen(_versions(new_path, encoding), new_version)
        if after.missing_include and old_path.is_file() and new_path.is_file():
            # An amendment often holds only what it changes, and includes the version before it.
            after = _chosen(versions_in_files([old_path, new_path], encoding)[len(old_versions) :], new_version)
    if before.missing_include != after.missing_include:
        path, missing = (
            (new_path, after.missing_include) if after.missing_include else (old_path, before.missing_include)
        )
        hint = "Without it, what it defines would seem added or removed. Put both files in a zip, and give that."
        raise InputError(f"This includes version {missing}, which was not given.", Place(str(path)), hint)
    return Comparison(f"{old_path} ({full_name(before)})", f"{new_path} ({full_name(after)})", compare(before, after))


def _versions(path: Path, encoding: str | None) -> list[Definitions]:
    return [study_with_forms(path)[1]] if path.is_dir() else versions_in_files([path], encoding)


def _chosen(versions: list[Definitions], name: str | None) -> Definitions:
    """Further studies in a file are mostly its sites, so the first study is the one that is meant."""
    if name:
        return named_version(versions, name)
    return [version for version in versions if version.study_oid == versions[0].study_oid][-1]


def _pair_in_one_file(
    path: Path, versions: list[Definitions], old_name: str | None, new_name: str | None
) -> tuple[Definitions, Definitions]:
    after = _chosen(versions, new_name)
    if old_name:
        before = [named_version(versions, old_name)]
    else:
        position = next(index for index, version in enumerate(versions) if version is after)
        before = [version for version in versions[:position] if version.study_oid == after.study_oid]
    if before and before[-1] is not after:
        return before[-1], after
    hint = "Give a second file or study folder"
    if len(versions) > 1:
        hint += f", or choose with --old-version and --new-version from: {', '.join(map(full_name, versions))}"
    raise UsageError(f"There is no earlier version to compare {full_name(after)} with.", Place(str(path)), f"{hint}.")
