"""The files of a drafted study, by their paths in its folder."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import wrap
from typing import Any

import yaml

from odmtools.core.errors import InputError, Place, Problems
from odmtools.core.text import counted, printable
from odmtools.drafting.study.forms import FormDrafter
from odmtools.drafting.study.mappings import draft_mappings
from odmtools.drafting.study.merging import merge_versions
from odmtools.odm.definitions import Definitions
from odmtools.output.files import FileNames
from odmtools.study.annotations import annotations_of
from odmtools.study.design import Design
from odmtools.study.dictionary.layout import LAYOUTS, csv_path
from odmtools.study.files import marked_encoding
from odmtools.study.load import checked_definitions, load_dictionary
from odmtools.study.located import validate
from odmtools.study.metadata_folder import DICTIONARY_STEM, RESERVED_STEMS
from odmtools.study.specs import STUDY_FORMAT, CodeListSpec, FormSpec, StudySpec

_WIDTH = 120


@dataclass(slots=True)
class Draft:
    files: dict[str, bytes] = field(default_factory=dict)
    # What the user should know about it.
    notes: list[str] = field(default_factory=list)


def draft_from_export(versions: list[Definitions], source: str) -> Draft:
    if not any(group.items for version in versions for group in version.groups.values()):
        hint = "Give the export's metadata file, or use `odmtools bind`, which also works from data alone."
        raise InputError("This file defines no forms with items.", Place(source), hint)
    drafter, problems, place = FormDrafter(merge_versions(versions)), Problems(), Place(source)
    design = Design(
        study=validate(drafter.study, StudySpec, place, problems) or Design().study,
        forms=validate(drafter.forms, list[FormSpec], place, problems) or [],
        code_lists=validate(drafter.code_lists, list[CodeListSpec], place, problems) or [],
    )
    definitions = checked_definitions(design, problems)
    problems.raise_any()
    draft = Draft(notes=[f"{what}: {number:,}." for what, number in drafter.changes.items()])
    for missing in dict.fromkeys(filter(None, (version.missing_include for version in versions))):
        draft.notes.insert(0, f"The forms may be incomplete: also give the file that holds version {missing}.")
    draft.files["metadata/study.yaml"] = _yaml(drafter.study, "After a change, run `odmtools metadata build`.")
    if drafter.code_lists:
        draft.files["metadata/codelists.yaml"] = _yaml(drafter.code_lists)
    stems = FileNames(RESERVED_STEMS)
    for form in drafter.forms:
        stem = "-".join(re.findall(r"\w+", (form.get("name") or form["oid"]).lower()))[:40].strip("-") or "form"
        draft.files[f"metadata/{stems.stem(stem)}.yaml"] = _yaml(form)
    _add_mappings(draft, definitions)
    return draft


def draft_from_dictionary(path: Path, encoding: str | None) -> Draft:
    """The dictionary stays the source of the forms, so it is copied and not converted."""
    design, definitions = load_dictionary(path, encoding)
    study = {"format": STUDY_FORMAT} | ({"oid": path.stem} if design.study.oid == path.stem else {})
    draft = Draft(notes=[str(warning) for warning in design.warnings])
    copy = Path("metadata", DICTIONARY_STEM + path.suffix.lower())
    for table in LAYOUTS:
        if (original := csv_path(path, table)) in design.files:
            draft.files[csv_path(copy, table).as_posix()] = _as_unicode(original.read_bytes(), encoding)
    draft.files["metadata/study.yaml"] = _yaml(study, f"The forms are in {copy.name}.")
    _add_mappings(draft, definitions)
    return draft


def _as_unicode(content: bytes, encoding: str | None) -> bytes:
    """The study must load without being told a CSV file's encoding again."""
    if not encoding or marked_encoding(content) or content.startswith(b"PK\x03\x04"):
        return content
    return content.decode(encoding).encode("utf-8-sig")


def _add_mappings(draft: Draft, definitions: Definitions) -> None:
    mappings = draft_mappings(definitions)
    for stem, file in mappings.items():
        comments = ["Drafted from the forms' SDTM annotations. Review it before use."]
        comments += ["", "Not mapped:", *(f"- {entry}" for entry in file.to_do)] if file.to_do else []
        draft.files[f"mappings/{stem}.yaml"] = _yaml(file.data, *comments)
    domains = ", ".join(sorted(file.data["domain"] for file in mappings.values() if "domain" in file.data))
    if any(annotations_of(item) for item in definitions.items.values()):
        draft.notes.append(f"Drafted mappings for {domains}. Review them.")
    else:
        draft.notes.append("The forms have no SDTM annotations, so the only mapping is a DM that lists the subjects.")
    if left := sum(len(file.to_do) for file in mappings.values()):
        draft.notes.append(f"The files in mappings/ start with a list of {counted(left, 'annotation')} left to map.")


class _Dumper(yaml.SafeDumper):
    """Writes as a person would: lists indented, short lists of words on one line, and no anchors."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_list(self, data: Any) -> yaml.SequenceNode:
        short = all(isinstance(entry, str) for entry in data) and len(str(data)) < _WIDTH - 20
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=short)


_Dumper.add_representer(list, _Dumper.represent_list)


def _yaml(data: object, *comments: str) -> bytes:
    lines = [line for text in comments for line in wrap(printable(text), _WIDTH - 2, subsequent_indent="  ") or [""]]
    body = yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=_WIDTH) if data else ""
    return ("".join(f"# {line}".rstrip() + "\n" for line in lines) + body).encode()
