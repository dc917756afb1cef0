"""Matches that take only a part of what an item says: one half of 120/80, or the code that a yes stands for."""

import re
from collections.abc import Iterator

from odmtools.drafting.codes import truth
from odmtools.drafting.context import FormContext
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Label
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.units import unit_evidence
from odmtools.drafting.verdicts import Match
from odmtools.drafting.words import Phrases, is_noise, term

_PAIR = re.compile(r"\d{2,3} ?/ ?\d{2,3}")
_HALVES = {"first": r"^\s*([^/]*?)\s*/", "second": r"/\s*(.*?)\s*$"}


def indirect_matches(context: FormContext, table: Table) -> Iterator[Match]:
    for column in table.anchors:
        if column.spec.half:
            yield from _halves(context, table, column)
        for code, words in column.if_yes.items():
            for field in context.mentioning(words):
                label = _fitting(context, field, words, column.allowed - term("negation"), column.never)
                welcome = ("home", "neutral") if column.spec.anywhere else ("home",)
                if label and truth(field) and context.setting(table, field).kind in welcome:
                    yield Match(field, column, evidence=[str(label)], code_if_yes=code)


def _halves(context: FormContext, table: Table, column: Column) -> Iterator[Match]:
    allowed = column.allowed.union(*(other.naming for other in table.anchors if other.family == column.family))
    for field in context.mentioning(column.family):
        label = _fitting(context, field, column.family, allowed, column.never)
        if label and field.mostly(_PAIR.fullmatch) and context.setting(table, field).kind in ("home", "neutral"):
            unit = unit_evidence(field, column, context.targets)
            evidence = [str(label), "values like 120/80"]
            yield Match(field, column, evidence=evidence, unit=unit, pattern=_HALVES[column.spec.half])


def _fitting(context: FormContext, field: Field, words: Phrases, allowed: Phrases, never: Phrases) -> Label | None:
    """The question, or without one the name, that has one of these words and nothing unaccounted for."""
    allowed |= context.words | context.affixes
    for label in context.labels[field]:
        plain = all(is_noise(word) or word in allowed for word in label.reading.sequence)
        if (
            plain
            and not label.reading.phrases & never
            and label.reading.phrases & words
            and (label.origin == "question" or not field.questions)
        ):
            return label
    return None
