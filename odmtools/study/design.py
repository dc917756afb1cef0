"""A study's design: all that its `metadata` folder says, whichever files said it."""

from dataclasses import dataclass, field
from pathlib import Path

from odmtools.core.errors import Problems
from odmtools.study.checklists import Checklist
from odmtools.study.files import read_yaml, yaml_files
from odmtools.study.specs import STUDY_FORMAT, CodeListSpec, FormSpec, StudySpec

# Every other YAML file in the folder is a form.
RESERVED_STEMS = ("study", "codelists", "eligibility", "synonyms")


@dataclass(slots=True)
class Design:
    study: StudySpec = field(default_factory=lambda: StudySpec(format=STUDY_FORMAT))
    forms: list[FormSpec] = field(default_factory=list)
    code_lists: list[CodeListSpec] = field(default_factory=list)
    checklists: list[Checklist] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    # False when a file could not be read. A name that is not found may then be in that file.
    complete: bool = True


def read_design(folder: Path, problems: Problems) -> Design:
    """Reads the `metadata` folder of a study."""
    design = Design()
    for path in yaml_files(folder):
        if path.stem.lower() != "synonyms":
            design.files.append(path)
            design.complete &= _add_file(design, path, problems)
    return design


def _add_file(design: Design, path: Path, problems: Problems) -> bool:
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
