"""A study's design: all that its `metadata` folder says, whichever files said it."""

from dataclasses import dataclass, field
from pathlib import Path

from odmtools.core.errors import Problem
from odmtools.study.checklists import Checklist
from odmtools.study.specs import STUDY_FORMAT, CodeListSpec, FormSpec, GroupSpec, StudySpec


@dataclass(slots=True)
class Design:
    study: StudySpec = field(default_factory=lambda: StudySpec.model_construct(format=STUDY_FORMAT))
    forms: list[FormSpec] = field(default_factory=list)
    code_lists: list[CodeListSpec] = field(default_factory=list)
    checklists: list[Checklist] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    # False when a file could not be read. A name that is not found may then be in that file.
    complete: bool = True

    @property
    def groups(self) -> list[GroupSpec]:
        """Each group where its items are written, and not where another form borrows it."""
        return [group for form in self.forms for group in form.groups if group.items]
