"""Starting a study folder."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from odmtools.api.schemas import schema_files, schema_for
from odmtools.core.errors import OutputError, Place, UsageError
from odmtools.core.paths import File, Files, listed
from odmtools.drafting.study.folder import Draft, draft_from_dictionary, draft_from_export
from odmtools.odm.reader import read_metadata
from odmtools.output.files import output_errors
from odmtools.study.load import PARTS, SKELETON, builtin_folder
from odmtools.study.metadata_folder import is_dictionary

_SCHEMAS = "schemas"


@dataclass(frozen=True, slots=True)
class NewStudy:
    """A study folder that was just made."""

    folder: Path
    files: tuple[Path, ...]
    notes: tuple[str, ...]
    """What was drafted, and what of the source could not be kept as it was."""


def init(
    folder: File,
    *,
    empty: bool = False,
    source: Files = (),
    encoding: str | None = None,
) -> NewStudy:
    """Makes a study folder: by default a copy of the built-in study. It never replaces a file.

    With `empty`, it is a small commented skeleton. With `source`, its forms are those of one or more ODM files or
    of a data dictionary, and its mappings are drafted from their SDTM annotations.
    """
    folder = Path(folder)
    sources = listed(source)
    if empty and sources:
        raise UsageError("A study cannot be both empty and made from a file.", hint="Give --empty or --from, not both.")
    with output_errors(folder):
        _refuse_to_replace([path for part in PARTS for path in sorted((folder / part).glob("[!.]*"))])
    if len(sources) == 1 and is_dictionary(Path(sources[0])):
        draft = draft_from_dictionary(Path(sources[0]), encoding)
    elif sources:
        draft = draft_from_export(read_metadata(sources, encoding=encoding), str(sources[0]))
    else:
        draft = _copy_of(SKELETON if empty else builtin_folder())
    files = {folder / name: _with_schema(PurePosixPath(name), content) for name, content in draft.files.items()}
    files |= {folder / _SCHEMAS / name: content for name, content in schema_files().items()}
    with output_errors(folder):
        _refuse_to_replace([path for path in files if path.exists()])
        _write_all(files, [folder / part for part in (*PARTS, _SCHEMAS)])
    return NewStudy(folder, tuple(files), tuple(draft.notes))


def _refuse_to_replace(existing: list[Path]) -> None:
    if existing:
        raise OutputError(
            "This exists already, and init replaces nothing.", Place(str(existing[0])), "Name a new folder."
        )


def _copy_of(study: Path) -> Draft:
    paths = [path for part in PARTS for path in sorted((study / part).glob("[!.]*")) if path.is_file()]
    return Draft({path.relative_to(study).as_posix(): path.read_bytes() for path in paths})


def _with_schema(name: PurePosixPath, content: bytes) -> bytes:
    """VS Code, JetBrains and other editors take a YAML file's schema from this first line."""
    if name.suffix != ".yaml":
        return content
    return f"# yaml-language-server: $schema=../{_SCHEMAS}/{schema_for(name)}\n".encode() + content


def _write_all(files: dict[Path, bytes], folders: list[Path]) -> None:
    """Leaves no files behind if one cannot be written, since half a study would block the next try."""
    written: list[Path] = []
    try:
        for folder in folders:
            folder.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            with path.open("xb") as file:
                written.append(path)
                file.write(content)
    except BaseException:
        for path in written:
            with suppress(OSError):
                path.unlink()
        raise
