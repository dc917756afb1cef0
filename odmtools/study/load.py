"""Loads a study folder."""

from pathlib import Path

from odmtools.core.errors import Place, Problems, StudyError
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


def builtin_folder() -> Path:
    """The built-in study: inside the package when installed, and the repository's root in a checkout."""
    package = Path(__file__).parent.parent
    return package / "builtin" if (package / "builtin").is_dir() else package.parent


def is_study(folder: Path) -> bool:
    return any(path.stem.lower() == "study" for path in yaml_files(folder / "metadata"))


def study_folder(folder: Path | str | None) -> Path:
    """The folder that was asked for, once it is known to be a study."""
    folder = builtin_folder() if folder is None else Path(folder)
    if is_study(folder):
        return folder
    place = Place(str(folder))
    if owner := next(filter(is_study, list(folder.parents)[:2] if folder.exists() else ()), None):
        raise StudyError("This is only a part of a study folder.", place, f"Give {owner} instead.")
    cause = "it has no metadata/study.yaml" if folder.is_dir() else "there is no such folder"
    raise StudyError(f"This is not a study: {cause}.", place, "Check the path, or make one with `odmtools init`.")


def load_study(folder: Path | str | None, problems: Problems) -> Study:
    """Reads a study folder, by default the built-in one. Its mistakes go to `problems`.

    Raises StudyError only when the folder is not a study at all.
    """
    folder = study_folder(folder)
    return study_of(folder, read_design(folder / "metadata", problems), problems)


def checked_definitions(design: Design, problems: Problems) -> Definitions:
    problems.found += mistakes(design)
    return assemble(design, problems)


def study_of(folder: Path, design: Design, problems: Problems) -> Study:
    spec = design.study
    definitions = checked_definitions(design, problems)
    rules, derivations = load_rules(folder / "rules", problems)
    return Study(
        folder=folder,
        oid=spec.oid,
        definitions=definitions if design.forms or not design.complete else None,
        settings=default_settings(spec, problems),
        overrides=dict(spec.checks),
        override_places={code: spec.place("checks", code) for code in spec.checks},
        extra_columns={table: dict(columns) for table, columns in spec.extra_columns.items()},
        criteria=criteria_of(design.checklists),
        conversions=[Conversion(c.source, c.target, c.factor, c.offset, c.divisor) for c in spec.conversions],
        rules=rules,
        derivations=derivations,
        mappings=load_mappings(folder / "mappings", problems),
        files=[*design.files, *yaml_files(folder / "rules"), *yaml_files(folder / "mappings")],
    )
