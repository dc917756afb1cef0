"""The space in which an item is answered: choices to tick, boxes for digits, or a line."""

import re
from dataclasses import dataclass, field
from typing import Literal

from odmtools.core.text import counted
from odmtools.odm.definitions import Code, CodeList, ItemDef
from odmtools.output.crf.context import Context
from odmtools.study.describe import range_text, unit_text

MOST_CHOICES = 30
_MOST_BOXES = 12
_LONGEST_LINE = 80
_SHORT_LABEL = 26

_DATE, _TIME = "DD-MMM-YYYY", "hh:mm"
_PATTERNS = {
    "date": _DATE,
    "partialDate": _DATE,
    "incompleteDate": _DATE,
    "time": f"{_TIME}:ss",
    "partialTime": _TIME,
    "incompleteTime": _TIME,
    "datetime": f"{_DATE} {_TIME}",
    "partialDatetime": f"{_DATE} {_TIME}",
    "incompleteDatetime": f"{_DATE} {_TIME}",
}
_NUMBERS = ("integer", "float", "double", "decimal")
_TYPE_WORDS = {
    "string": "text",
    "float": "number",
    "double": "number",
    "decimal": "number",
    "integer": "whole number",
    "hexBinary": "file",
    "base64Binary": "file",
    "durationDatetime": "duration",
    "intervalDatetime": "interval",
}


@dataclass(frozen=True, slots=True)
class Choice:
    label: str
    # Empty where the label says the same.
    code: str = ""


@dataclass(slots=True)
class Answer:
    shape: Literal["one", "several", "boxes", "line", "area", "derived"]
    choices: list[Choice] = field(default_factory=list)
    # Runs of boxes, each box with the letter that is printed in it, and the mark that follows the run.
    boxes: list[tuple[str, str]] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    # What may be entered, in words.
    limits: list[str] = field(default_factory=list)
    # The anchor of its code list, when that is in the appendix.
    code_list: str = ""

    @property
    def has_short_choices(self) -> bool:
        return all(len(choice.label) + len(choice.code) <= _SHORT_LABEL for choice in self.choices)


def answer_for(item: ItemDef, context: Context, *, derived: bool = False) -> Answer:
    definitions = context.definitions
    code_list = definitions.code_lists.get(item.code_list)
    answer = _coded(item, code_list, context) or _written(item)
    if derived and not answer.choices:
        answer.shape = "derived"
    if code_list and code_list.external:
        answer.limits.append(f"coded with {code_list.external}")
    elif item.code_list and not code_list:
        answer.limits.append(f"its code list, {item.code_list}, is not defined")
    answer.units = [unit_text(unit, definitions) for unit in item.units]
    answer.limits += [range_text(check, definitions) for check in item.range_checks if check.values]
    return answer


def choice_for(code: Code, context: Context) -> Choice:
    label = context.text(code.labels) or code.value
    return Choice(label, "" if label.casefold() == code.value.casefold() else code.value)


def _coded(item: ItemDef, code_list: CodeList | None, context: Context) -> Answer | None:
    if item.extensions.get("redcap:FieldType") == "checkbox":
        return Answer("several", [Choice("")])
    if not (code_list and code_list.codes):
        return Answer("one", [Choice("Yes"), Choice("No")]) if item.data_type == "boolean" else None
    if len(code_list.codes) > MOST_CHOICES:
        anchor = context.long_lists.setdefault(code_list.oid, f"{context.prefix}list-{len(context.long_lists) + 1}")
        return Answer("line", code_list=anchor, limits=["several may be chosen"] if item.multi_select else [])
    return Answer("several" if item.multi_select else "one", [choice_for(code, context) for code in code_list.codes])


def _written(item: ItemDef) -> Answer:
    if pattern := _PATTERNS.get(item.data_type):
        partial = item.data_type.startswith(("partial", "incomplete"))
        boxes = re.findall(r"([A-Za-z]+)([^A-Za-z]*)", item.date_format or pattern)
        return Answer("boxes", boxes=boxes, limits=["may be partial"] if partial else [])
    kind = _TYPE_WORDS.get(item.data_type, item.data_type)
    if item.data_type in _NUMBERS:
        return _number(item, kind)
    limit = f"{kind}, up to {item.length:,} characters" if item.length and item.length > 1 else kind
    is_long = (item.length or 0) > _LONGEST_LINE or item.extensions.get("redcap:FieldType") == "textarea"
    return Answer("area" if is_long else "line", limits=[limit])


def _number(item: ItemDef, kind: str) -> Answer:
    decimals = 0 if item.data_type == "integer" else item.significant_digits
    if item.length and item.length <= _MOST_BOXES and decimals is not None and decimals < item.length:
        whole = " " * (item.length - decimals)
        boxes = [(whole, item.decimal_mark or "."), (" " * decimals, "")] if decimals else [(whole, "")]
        return Answer("boxes", boxes=boxes)
    sizes = ((item.length, "digit"), (decimals, "decimal"))
    return Answer("line", limits=[", ".join([kind, *(f"up to {counted(n, noun)}" for n, noun in sizes if n)])])
