"""Reads the `metadata` folder of a study: its YAML files, and a data dictionary if it has one."""

from pathlib import Path

from odmtools.core.errors import Place, Problem, Problems
from odmtools.study.checklists import Checklist
from odmtools.study.design import Design
from odmtools.study.files import read_yaml, yaml_files
from odmtools.study.specs import CodeListSpec, FormSpec, StudySpec

DICTIONARY_STEM = "dictionary"
DICTIONARY_SUFFIXES = (".xlsx", ".xlsm", ".csv", ".tsv")
# Every other YAML file in the folder is a form.
RESERVED_STEMS = ("study", "codelists", "eligibility", "synonyms")


def is_dictionary(path: Path) -> bool:
    return path.suffix.lower() in DICTIONARY_SUFFIXES and not path.is_dir()


def read_design(folder: Path, problems: Problems) -> Design:
    design = Design()
    first_with_stem: dict[str, Path] = {}
    for path in yaml_files(folder):
        if (first := first_with_stem.setdefault(path.stem.lower(), path)) != path:
            problems.add(f"There is also a file {first.name}.", Place(str(path)), "Rename one, or merge the two.")
        elif path.stem.lower() != "synonyms":
            design.files.append(path)
            design.complete &= _add_file(design, path, problems)
    # Excel keeps a file named ~$... beside one that is open.
    sheets = sorted(p for p in folder.glob("[!.~]*") if p.suffix.lower() in (*DICTIONARY_SUFFIXES, ".xls", ".ods"))
    for path in sheets:
        if path.stem.lower() == DICTIONARY_STEM:
            _add_dictionary(design, path, problems)
    for path in (path for path in sheets if path not in design.files):
        hint = f"If it is the data dictionary, name it {DICTIONARY_STEM}{path.suffix}."
        design.warnings.append(Problem("This file is not read.", Place(str(path)), hint))
    return design


def _add_file(design: Design, path: Path, problems: Problems) -> bool:
    """Whether the file could be read."""
    match path.stem.lower():
        case "study":
            study = read_yaml(path, StudySpec, problems)
            design.study = study or design.study
            return study is not None
        case "codelists":
            code_lists = read_yaml(path, list[CodeListSpec], problems)
            design.code_lists += code_lists or []
            return code_lists is not None
        case "eligibility":
            design.checklists += read_yaml(path, list[Checklist], problems) or []
            return True
    form = read_yaml(path, FormSpec, problems)
    design.forms += [form] if form else []
    return form is not None


def _add_dictionary(design: Design, path: Path, problems: Problems) -> None:
    from odmtools.study.dictionary.reading import read_dictionary

    added = read_dictionary(path, problems)
    design.forms += added.forms
    design.code_lists += added.code_lists
    design.checklists += added.checklists
    design.files += added.files
    design.warnings += added.warnings
    design.complete &= added.complete
    ours, theirs = design.study.model_dump(exclude_unset=True), added.study.model_dump(exclude_unset=True)
    for key, value in theirs.items():
        if not ours.get(key):
            setattr(design.study, key, getattr(added.study, key))
        elif ours[key] != value:
            message = f"{path.name} gives the study's {key} too, and the two differ."
            problems.add(message, design.study.place(key), "Remove it here or there.")
