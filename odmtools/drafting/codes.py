"""Maps an export's codes to the study's, by their labels."""

import re
from dataclasses import dataclass

from odmtools.drafting.fields import Field
from odmtools.drafting.targets import Column
from odmtools.drafting.words import key, term
from odmtools.odm.definitions import Code
from odmtools.tables.values import CodeFinder

# More distinct values than this are free text.
_MOST_CODES = 40
_TRUTH = {"1": "yes", "0": "no"}


@dataclass(frozen=True)
class CodeLine:
    """One of the export's codes, and the study's code for it: None if not known, empty for a blank."""

    code: str
    target: str | None
    label: str = ""


def choices(field: Field) -> list[Code]:
    """The answers that a field offers: its code list and any value outside it, or its distinct values."""
    if field.definition and field.definition.data_type == "boolean" and not field.codes:
        spelled = [value for value in field.values if value.lower() in ("true", "false")]
        return [Code(value=value, labels={"": _TRUTH.get(value, value)}) for value in (*_TRUTH, *spelled)]
    if len(field.values) > _MOST_CODES or (field.definition and field.definition.multi_select):
        return field.codes
    finder = CodeFinder((code.value for code in field.codes), "float")
    strays = [value for value in sorted(field.values) if finder.find(value) is None]
    return [*field.codes, *(Code(value=value) for value in strays)]


def is_bare_flag(field: Field) -> bool:
    """Whether it has no code list and holds only 1 and 0, which are then taken as yes and no."""
    return not field.codes and bool(field.values) and field.values.keys() <= _TRUTH.keys()


def truth(field: Field) -> dict[str, bool]:
    """What each answer of a yes/no field means. Empty for any other field."""
    meanings = {}
    for code in choices(field):
        labels = [_TRUTH[code.value]] if is_bare_flag(field) and code.value in _TRUTH else _labels(code)
        keys = {key(label) for label in labels}
        if keys & term("yes", "no"):
            meanings[code.value] = bool(keys & term("yes"))
        elif not keys & term("unknown", "not_applicable", "not_done") and code.labels:
            return {}
    return meanings if 2 * len(meanings) >= len(choices(field)) else {}


def map_codes(field: Field, column: Column) -> list[CodeLine]:
    lines = []
    for code in choices(field):
        labels = _labels(code)
        if is_bare_flag(field) and any(words & term("yes") for words in column.code_words.values()):
            labels = [_TRUTH.get(code.value, code.value)]
        target = next(filter(None, (code_for(label, column) for label in labels)), None)
        lines.append(
            CodeLine(code.value, _same_score(code, field, column) or target, code.label if code.labels else "")
        )
    # M is male beside F, but mujer beside H: a bare letter counts only if all the letters do.
    letters = [line for line in lines if len(line.code) == 1 and line.code.isascii() and not line.label]
    if any(line.target is None and line.code.isalpha() for line in letters):
        return [CodeLine(line.code, None) if line in letters else line for line in lines]
    return lines


def code_for(label: str, column: Column) -> str | None:
    """The one code that a label names."""
    whole = key(label)
    found = [code for code, words in column.code_words.items() if whole in words]
    if not found:
        said = {phrase for phrase in column.code_vocabulary.read(label).phrases if len(phrase) > 1 or phrase > "z"}
        found = [code for code, words in column.code_words.items() if said & words]
        if len(found) == 1 and (said - column.code_words[found[0]]) & term("negation"):
            return None
    return found[0] if len(found) == 1 else None


def targets_of(lines: list[CodeLine]) -> set[str]:
    return {line.target for line in lines if line.target}


def _labels(code: Code) -> list[str]:
    return [code.label, *code.labels.values()]


def _same_score(code: Code, field: Field, column: Column) -> str | None:
    """The score that a label starts with, or that a value is, for a column whose codes are a scale."""
    if column.spec.codes or not column.spec.words or not all(map(str.isdigit, column.codes)):
        return None
    if start := re.match(r"(?:[A-Za-z]+ ?)?(\d+)\b(?![-.,]\d)", code.label.strip()):
        return start[1] if start[1] in column.codes else None
    # Codes that count up from 1 may be only the places of the answers in their list.
    values = {each.value for each in field.codes}
    are_scores = "0" in values or "1" not in values
    return code.value if are_scores and code.value in column.codes else None
