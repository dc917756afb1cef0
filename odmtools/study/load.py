"""Loads a study folder."""

from collections.abc import Iterator
from pathlib import Path

from odmtools.core.errors import Place, Problem, Problems, StudyError
from odmtools.core.paths import File
from odmtools.odm.definitions import Definitions
from odmtools.study.assemble import assemble
from odmtools.study.checklists import criteria_of
from odmtools.study.design import Design
from odmtools.study.files import yaml_files
from odmtools.study.mappings import load_mappings
from odmtools.study.metadata_folder import read_design
from odmtools.study.model import Conversion, Study
from odmtools.study.review import mistakes
from odmtools.study.rules import load_rules
from odmtools.study.settings import default_settings

# The small study that `init --empty` copies.
SKELETON = Path(__file__).with_name("skeleton")
PARTS = ("metadata", "rules", "mappings")


def builtin_folder() -> Path:
    """The built-in study: inside the package when installed, and the repository's root in a checkout."""
    package = Path(__file__).parent.parent
    return package / "builtin" if (package / "builtin").is_dir() else package.parent


def is_study(folder: Path) -> bool:
    return any(path.stem.lower() == "study" for path in yaml_files(folder / "metadata"))


def default_study() -> Path:
    """The study that commands about metadata mean: this folder if it is one, else the built-in study."""
    return Path() if is_study(Path()) else builtin_folder()


def study_folder(folder: File | None) -> Path:
    """The folder that was asked for, once it is known to be a study."""
    folder = builtin_folder() if folder is None else Path(folder)
    if is_study(folder):
        return folder
    place = Place(str(folder))
    if owner := next(filter(is_study, list(folder.parents)[:2] if folder.exists() else ()), None):
        raise StudyError("This is only a part of a study folder.", place, f"Give {owner} instead.")
    cause = "it has no metadata/study.yaml" if folder.is_dir() else "there is no such folder"
    raise StudyError(f"This is not a study: {cause}.", place, "Check the path, or make one with `odmtools init`.")


def load_study(folder: File | None, problems: Problems) -> Study:
    """Reads a study folder, by default the built-in one. Its mistakes go to `problems`.

    Raises StudyError when the folder is no study or a file of its forms cannot be read at all, since every rule
    about those forms would then seem wrong too.
    """
    folder = study_folder(folder)
    design = read_design(folder / "metadata", problems)
    spec = design.study
    definitions = checked_definitions(design, problems)
    rules, derivations = load_rules(folder / "rules", problems)
    mappings = load_mappings(folder / "mappings", problems)
    if not design.complete:
        problems.raise_any()
    return Study(
        folder=folder,
        oid=spec.oid,
        definitions=definitions if design.forms else None,
        settings=default_settings(spec, problems),
        overrides=dict(spec.checks),
        override_places={code: spec.place("checks", code) for code in spec.checks},
        extra_columns={table: dict(columns) for table, columns in spec.extra_columns.items()},
        criteria=criteria_of(design.checklists),
        conversions=[Conversion(c.source, c.target, c.factor, c.offset, c.divisor) for c in spec.conversions],
        rules=rules,
        derivations=derivations,
        mappings=mappings,
        files=[*design.files, *yaml_files(folder / "rules"), *yaml_files(folder / "mappings")],
    )


def unread_files(folder: Path) -> Iterator[Problem]:
    """YAML that looks like a part of the study and is not: in a subfolder, or saved by Notepad with .txt added."""
    for part in (folder / name for name in PARTS):
        for path in sorted(part.rglob("[!.]*")):
            name = path.name.lower()
            if name.endswith((".yaml.txt", ".yml.txt")):
                yield Problem("This file is not read.", Place(str(path)), "Take .txt off its name.")
            elif name.endswith((".yaml", ".yml")) and path.parent != part:
                yield Problem("This file is not read.", Place(str(path)), f"To use it, move it up into {part.name}.")


def load_dictionary(path: Path, encoding: str | None) -> tuple[Design, Definitions]:
    """Reads a data dictionary that stands alone. With no study OID of its own, it takes the file's name."""
    from odmtools.study.dictionary.reading import read_dictionary

    problems = Problems()
    design = read_dictionary(path, problems, encoding)
    design.study.oid = design.study.oid or path.stem
    definitions = checked_definitions(design, problems)
    problems.raise_any()
    return design, definitions


def checked_definitions(design: Design, problems: Problems) -> Definitions:
    problems.found += mistakes(design)
    return assemble(design, problems)
