"""Finds the fields of a form that may feed a table, and settles which of them does."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from odmtools.drafting.context import FormContext, Setting
from odmtools.drafting.evidence import Case
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Strength, variable_stem
from odmtools.drafting.targets import Column, Table
from odmtools.drafting.verdicts import Match, Verdict


def match_table(context: FormContext, table: Table) -> list[Match]:
    """Every field of a form that resembles one of a table's columns, in the form's order."""
    cases = [case for column in table.columns.values() for case in _cases(context, table, column)]
    clear = [case for case in cases if case.column.is_anchor and case.is_clear()]
    named = {case.column for case in clear}
    # What is under another topic speaks only for its own section.
    company: dict[Setting | None, set[Column]] = defaultdict(set)
    for case in [*clear, *filter(Case.is_likely, cases)]:
        company[None].add(case.column)
        company[case.setting].add(case.column)
    matches = [
        case.judge(
            len(company[case.setting if case.setting.kind == "guest" else None] - {case.column}),
            has_rival=case.column in named,
        )
        for case in cases
    ]
    _prefer_the_best(matches)
    return sorted(matches, key=lambda match: match.field.position)


def _cases(context: FormContext, table: Table, column: Column) -> Iterator[Case]:
    words = {*column.naming, variable_stem(column.name), *(word for words in column.signatures for word in words)}
    fields = context.mentioning(words | {column.name[0].lower()} if column.usual_units else words)
    if column.spec.codes and (column.spec.in_labels or context.setting(table).kind == "home"):
        fields = list(dict.fromkeys([*fields, *context.of_kind("choice"), *context.of_kind("text")]))
    if column.usual_units and context.setting(table).kind == "home":
        fields = list(dict.fromkeys([*fields, *(field for field in context.of_kind("number") if not field.questions)]))
    if column.kind in ("date", "time"):
        fields = list(dict.fromkeys([*fields, *context.current[column.kind][:1]]))
    for source in fields:
        case = Case(context, table, column, source)
        if any(naming.strength for naming in case.namings) or case.has_its_codes() or case.is_the_only_one():
            yield case


def _prefer_the_best(matches: list[Match]) -> None:
    exact = {match.field: match.column for match in matches if match.sure and match.strength is Strength.EXACT}
    candidates = Counter(match.column for match in matches if match.sure)
    for match in matches:
        named = exact.get(match.field, match.column)
        # A form may collect only the reported term, and leave its code to be derived.
        gives_the_code = named.spec.or_label_of == match.column.name and candidates[match.column] == 1
        if match.column.is_anchor and named is not match.column and not gives_the_code:
            match.lower(Verdict.REJECTED, f"it is {named.name}")
    sure = [match for match in matches if match.sure and match.column.is_anchor]
    named_in_full = {match.column: match.field for match in sure if match.strength >= Strength.FULL}
    best: dict[Field, Match] = {}
    for match in sure:
        if match.column.near and match.strength < Strength.FULL and (better := named_in_full.get(match.column)):
            match.lower(Verdict.DOUBTFUL, f"{better.oid} fits better")
        elif (rival := best.setdefault(match.field, match)) is not match:
            for one, other in ((match, rival), (rival, match)):
                if one.strength <= other.strength or one.strength >= Strength.NEAR:
                    one.lower(Verdict.DOUBTFUL, f"it may be {other.column.name}")
