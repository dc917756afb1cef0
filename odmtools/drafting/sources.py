"""Turns a match into a column's source: its codes, its unit and how its values are written."""

import re
from collections.abc import Iterator
from dataclasses import replace

from odmtools.drafting.codes import CodeLine, is_bare_flag, map_codes, targets_of, truth
from odmtools.drafting.draft import Entry, Option
from odmtools.drafting.fields import Field, number_in
from odmtools.drafting.targets import Column, Targets
from odmtools.drafting.units import is_believable, judge_units
from odmtools.drafting.verdicts import Match
from odmtools.tables.temporal import read_temporal

_DATE_FORMATS = ("DD/MM/YYYY", "MM/DD/YYYY")
_ASKED_FORMAT = re.compile(r"\b(?:(dd|tt|jj|gg)\W?mm|mm\W?dd)\W?(?:yy|jj|aa)", re.IGNORECASE)


def entry_for(match: Match, targets: Targets, unit_field: Field | None = None) -> Entry:
    source, column = match.field, match.column
    options = [Option("attribute" if source.is_attribute else "item", source.oid)]
    note = ", ".join(match.evidence) if match.sure else f"DOUBTFUL, as {match.objection}: {', '.join(match.evidence)}"
    entry = Entry(column.name, options, note, [source], sure=match.sure, is_anchor=column.is_anchor)
    if match.pattern:
        options.append(Option("pattern", match.pattern))
    if match.code_if_yes:
        meanings = {True: match.code_if_yes, False: column.spec.if_no}
        answers = truth(source).items()
        entry.codes = [CodeLine(code, meanings[yes], "yes" if yes else "no") for code, yes in answers if meanings[yes]]
        if not column.spec.if_no:
            options.append(Option("when", {source.oid: [line.code for line in entry.codes]}))
    elif column.kind == "choice":
        add_codes(entry, source, column)
    elif column.kind == "text" and source.codes:
        options.append(Option("decode", True))
    elif column.kind in ("date", "time", "datetime"):
        options += date_options(source, column)
    elif column.kind == "number":
        options += _unit_options(match, targets, unit_field)
        entry.fields += [unit_field] if unit_field else []
        if any(re.fullmatch(r"\d+,\d\d?", value) for value in source.values):
            options.append(Option("decimal_mark", ",", "its values have a decimal comma"))
    return entry


def add_codes(entry: Entry, source: Field, column: Column, lines: list[CodeLine] | None = None) -> None:
    if lines is None:
        lines = map_codes(source, column)
    is_free_text = not source.codes and source.kind != "number" and 2 * sum(not x.target for x in lines) >= len(lines)
    if column.spec.open and is_free_text:
        entry.options.append(Option("verbatim", True, "free text is kept as it is"))
        return
    labels = {code: column.own_label(code) for code in sorted(targets_of(lines)) if column.own_label(code)}
    if column.spec.open:
        own = {line.code: _own_code(line) for line in lines if line.target is None and _own_code(line)}
        new = (line for line in lines if line.code in own and column.codes and own[line.code] not in column.codes)
        labels |= {own[line.code]: line.label or line.code for line in new}
        lines = [replace(line, target=own.get(line.code, line.target)) for line in lines]
    if labels:
        entry.options.append(Option("labels", labels))
    if any(line.code != line.target for line in lines):
        entry.codes = lines
    if source.borrowed_codes:
        entry.codes_note = f"REVIEW: {source.borrowed_codes}"
    elif is_bare_flag(source) and targets_of(lines) and truth(source) and any(x.code != x.target for x in lines):
        entry.codes_note = "REVIEW: the file has no code list, so 1 is taken as yes and 0 as no"


def _own_code(line: CodeLine) -> str:
    """An answer that the study lacks, spelled as CDISC spells its terms."""
    is_wording = len(line.code) > 4 and not line.code.isdigit() and (line.code.isupper() or not line.label)
    return (line.code if is_wording and "_" not in line.code else line.label).upper()


def date_options(source: Field, column: Column) -> Iterator[Option]:
    if source.kind == "datetime" and column.kind != "datetime":
        yield Option("part", column.kind)
    if source.kind == "time" or (source.definition and source.definition.date_format):
        return
    if not any("may come first" in read_temporal(value, "partialDatetime").problem for value in source.values):
        return
    misread = {
        name: sum(not read_temporal(value, "partialDatetime", name).value for value in source.values)
        for name in _DATE_FORMATS
    }
    best = min(misread, key=lambda name: misread[name])
    if asked := _ASKED_FORMAT.search(" ".join(source.questions)):
        yield Option("date_format", _DATE_FORMATS[not asked[1]], "its question says so")
    elif not misread[best] and any(misread.values()):
        yield Option("date_format", best, "only this order reads all its dates")
    else:
        yield Option("date_format", best, "REVIEW: the day or the month may come first", sure=False)


def _unit_options(match: Match, targets: Targets, unit_field: Field | None) -> Iterator[Option]:
    column, unit = match.column, match.unit
    if not column.item.units:
        return
    if unit_field:
        yield Option("unit_item", unit_field.oid)
        named = [code.label for code in unit_field.codes] or sorted(unit_field.values)
        unit = judge_units(named, column, targets)
        if unit_field.codes:
            unit = replace(unit, unknown=[], foreign=[])
    if unit.respelled:
        yield Option("units", unit.respelled, "REVIEW: how the file's spelling is read")
    if unclear := [*unit.unknown, *unit.foreign]:
        guesses = dict.fromkeys(unclear, "?")
        yield Option("units", unit.respelled | guesses, "REVIEW: say which units these are", sure=False)
    if unit_field or match.field.units:
        return
    plausible = is_believable(match.field.typical, unit.fitting, column) is not False
    if len(unit.fitting) == 1 and (plausible or unit.label in match.field.questions):
        yield Option("unit", unit.fitting[0], f'stated in "{unit.label}"')
    else:
        numbers = [number for value in match.field.values if (number := number_in(value)) is not None]
        likely = [name for name in column.units if is_believable(match.field.typical, [name], column)]
        ends = dict.fromkeys(f"{number:g}" for number in (min(numbers), max(numbers))) if numbers else {}
        seen = f"; it holds {' to '.join(ends)}" if ends else ""
        choices = " or ".join(likely or column.units)
        note = f"REVIEW: the file states no unit ({choices}?{seen})"
        yield Option("unit", (likely or column.units)[0], note, sure=False)
