"""One question of a form."""

import re
from dataclasses import dataclass, field

from odmtools.odm.definitions import Definition, GroupDef, ItemDef, Ref
from odmtools.odm.markup import plain_text
from odmtools.output.crf.answers import Answer, answer_for
from odmtools.output.crf.context import Context
from odmtools.output.crf.marks import Mark, Marker
from odmtools.study.describe import expression_text, range_text

_INSTRUCTION = re.compile("instruction|note", re.IGNORECASE)


@dataclass(slots=True)
class Field:
    oid: str
    question: str
    # Empty where the question says the same.
    name: str = ""
    mandatory: bool = False
    help: list[str] = field(default_factory=list)
    # Its condition, its derivation and its programmed checks, each under a heading.
    logic: list[tuple[str, str]] = field(default_factory=list)
    # None for an item that is referred to but not defined.
    answer: Answer | None = None
    marks: list[Mark] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)


def field_for(ref: Ref, group: GroupDef, context: Context, marker: Marker) -> Field:
    item = context.definitions.items.get(ref.oid)
    if item is None:
        return Field(ref.oid, ref.oid, mandatory=ref.mandatory)
    prompt = next((plain_text(alias.name) for alias in item.aliases if alias.context.lower() == "prompt"), "")
    name = name_of(item)
    question = context.text(item.question) or prompt or context.text(item.description) or name
    annotations = context.annotator.of_item(item, group)
    return Field(
        oid=item.oid,
        question=question,
        name="" if name.rstrip("?:") == question.rstrip("?:") else name,
        mandatory=ref.mandatory,
        help=help_of(item, context, question),
        logic=_logic(ref, item, context),
        answer=answer_for(item, context, derived=bool(ref.method)),
        marks=marker.marks(annotations, derived=bool(ref.method)),
    )


def name_of(definition: Definition) -> str:
    return plain_text(definition.name) or definition.oid


def help_of(definition: Definition, context: Context, title: str) -> list[str]:
    """A definition's description and instructions, unless they only repeat its title or its name."""
    texts = [
        context.text(definition.description),
        plain_text(definition.extensions.get("redcap:FieldNote", "")),
        *(plain_text(alias.name) for alias in definition.aliases if _INSTRUCTION.search(alias.context)),
    ]
    repeats = ("", title.casefold(), name_of(definition).casefold())
    return [text for text in dict.fromkeys(texts) if text.casefold() not in repeats]


def _logic(ref: Ref, item: ItemDef, context: Context) -> list[tuple[str, str]]:
    definitions = context.definitions
    entries = [
        ("Condition", expression_text(ref.condition, definitions.conditions)),
        ("Derived", expression_text(ref.method, definitions.methods)),
        *(
            ("Check", context.text(check.message) or range_text(check, definitions))
            for check in item.range_checks
            if not check.values
        ),
    ]
    return [(heading, text) for heading, text in entries if text]
