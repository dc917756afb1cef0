"""Turns a mapping's value into SQL of its variable's type, with what can go wrong on the way."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from odmtools.core.checks import Check
from odmtools.core.errors import Place
from odmtools.core.sql import literal, one_of
from odmtools.sdtm import codes
from odmtools.sdtm.package import Origin, Variable
from odmtools.sdtm.readings import Readings
from odmtools.sdtm.scope import Cell, Expression, Scope
from odmtools.sdtm.texts import at_time, has_other_time, loses_digits, number_text
from odmtools.study.mappings import Value
from odmtools.tables.dates import field_order
from odmtools.tables.numbers import NUMBER_TYPES, read_number
from odmtools.tables.temporal import DATE_TYPES, DATETIME_TYPES, TIME_TYPES, read_temporal
from odmtools.tables.values import Format

_SQL_KINDS = {
    "number": r"U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DECIMAL.*\)|DOUBLE|FLOAT",
    "text": r'VARCHAR|"NULL"',
    "date": r"DATE|TIMESTAMP\w*",
    "time": r"TIME",
    "truth value": r"BOOLEAN",
}
_ITEM_KINDS = (
    dict.fromkeys(NUMBER_TYPES, "number")
    | dict.fromkeys(DATE_TYPES | DATETIME_TYPES, "date")
    | dict.fromkeys(TIME_TYPES, "time")
    | {"boolean": "truth value"}
)
# ODM spells each truth value in two ways.
_TRUTHS = {spelling: pair for pair in (("true", "1"), ("false", "0")) for spelling in pair}


@dataclass(frozen=True, slots=True)
class Fault:
    """A finding that a row gives where `when` is true. `value` and `problem` are SQL too."""

    check: Check
    when: str
    cell: Cell | None
    value: str
    problem: str


@dataclass(frozen=True, slots=True)
class Term:
    """The value of one variable, as SQL about a row: DOUBLE for Num, else VARCHAR."""

    sql: str
    cells: tuple[Cell, ...] = ()
    origin: Origin = "Assigned"
    method: str = ""
    faults: tuple[Fault, ...] = ()
    # SQL for the collected text where the variable could not take it, and NULL elsewhere.
    original: str = ""
    # The cell, when the mapping gave a column and nothing else.
    column: Cell | None = None
    is_constant: bool = False
    # The columns for want of which it is empty.
    lacks: tuple[str, ...] = ()


class Terms:
    """Makes the terms of one scope. A mistake goes to its problems, and gives an empty term."""

    def __init__(self, scope: Scope, readings: Readings) -> None:
        self.scope = scope
        self.readings = readings

    def make(self, value: Value, variable: Variable, place: Place | None) -> Term:
        empty = Term("NULL::DOUBLE" if variable.type == "Num" else "NULL::VARCHAR", is_constant=True)
        if value.value == "" or value.sql.strip().upper() == "NULL":
            return empty
        if lacking := self._unfilled(value.needs, place):
            return replace(empty, lacks=lacking)
        try:
            term = self._constant(value.value, variable) if value.value else self._computed(value, variable, place)
        except _ClashError as clash:
            wanted = "a date" if variable.iso8601 == "datetime" else variable.type
            self.scope.problems.add(f"{variable.name} is {wanted}, but {clash.what}.", place, clash.hint)
            return empty
        if term is None:
            return empty
        return replace(term, origin=value.origin or term.origin, method=value.method or term.method)

    def kind(self, expression: Expression) -> str:
        if cell := expression.column:
            return _ITEM_KINDS.get(self.scope.column(cell).item.data_type, "text")
        kinds = (kind for kind, pattern in _SQL_KINDS.items() if re.fullmatch(pattern, expression.type))
        return next(kinds, expression.type)

    def _unfilled(self, column: str, place: Place | None) -> tuple[str, ...]:
        """The columns that a value needs and that nothing can fill."""
        needed = self.scope.compile(column, place) if column else None
        cells, is_bound = needed.cells if needed else (), self.scope.catalog.is_bound
        return tuple(f"{cell.table}.{cell.column}" for cell in cells if not is_bound(cell.table, cell.column))

    def _constant(self, text: str, variable: Variable) -> Term:
        if variable.type == "Num":
            return Term(f"{_number(text)}::DOUBLE", is_constant=True)
        if variable.iso8601 == "datetime" and read_temporal(text, "partialDatetime").value != text:
            raise _ClashError(f"{text!r} is not ISO 8601", "Write it like 2025-06-30.")
        return constant(text)

    def _computed(self, value: Value, variable: Variable, place: Place | None) -> Term | None:
        text = value.sql or value.number or value.date
        main = self.scope.compile(text, place)
        time = self.scope.compile(value.time, place) if value.time else None
        limit = self.scope.compile(value.limit, place) if value.limit else None
        if main is None:
            return None
        if value.codes:
            term = self._recoded(main, value.codes, variable)
        elif value.number or (variable.type == "Num" and not value.date):
            term = self._number(main, variable, from_text=bool(value.number))
        elif value.date or (variable.iso8601 == "datetime" and main.type != "VARCHAR"):
            term = self._moment(main, time, value.format, variable, place)
        else:
            term = Term(self._text(main), faults=self._faults(main, as_collected=bool(main.column)), column=main.column)
        if limit:
            term = self._cut(term, main, limit, variable)
        cells = (*main.cells, *(time.cells if time else ()))
        if main.column and not self.scope.column(main.column).derived:
            return replace(term, cells=cells, origin="Collected")
        method = f"The derived item {main.column.table}.{main.column.column}" if main.column else text
        return replace(term, cells=cells, origin="Derived", method=" ".join(method.split()))

    def _text(self, expression: Expression) -> str:
        kind, cell = self.kind(expression), expression.column
        if cell is None:
            if kind not in ("text", "number", "date", "time"):
                raise _ClashError(f"this SQL gives a {kind}", "Write text, as in CASE WHEN ... THEN 'Y' END.")
            text = f"{expression.sql}::VARCHAR"
            if kind == "number":
                return number_text(text)
            return f"replace({text}, ' ', 'T')" if kind == "date" else f"nullif(trim({text}), '')"
        if kind == "number" and not self.scope.column(cell).code_list:
            return self.scope.facet("collected", cell)
        return self._spelled(cell)

    def _spelled(self, cell: Cell) -> str:
        """The value as ODM spells it, which iso() gives for any type. Else the text that could not be read."""
        value = (
            cell.sql if self.scope.column(cell).item.data_type in ("text", "string") else self.scope.facet("iso", cell)
        )
        return f"coalesce({value}, {self.scope.facet('collected', cell)})"

    def _recoded(self, expression: Expression, new_codes: dict[str, str], variable: Variable) -> Term:
        text, cell = self._text(expression), expression.column
        if cell and self.kind(expression) == "truth value":
            new_codes = {
                like: new for old, new in new_codes.items() for like in _TRUTHS.get(old.lower(), ())
            } | new_codes
        # A code that a binding could not translate must not pass for one of the study's.
        key = f"CASE WHEN NOT {self.scope.facet('unreadable', cell)} THEN {text} END" if cell else text
        unknown = f"{text} IS NOT NULL AND ({one_of(key, new_codes)}) IS NOT TRUE"
        fault = Fault(codes.VALUE, unknown, _main_cell(expression), text, "'is not among the codes of the mapping'")
        faults = (fault,) if cell else (fault, *self._faults(expression))
        spell = _number if variable.type == "Num" else literal
        cases = " ".join(f"WHEN {literal(old)} THEN {spell(new) if new else 'NULL'}" for old, new in new_codes.items())
        if variable.type == "Num":
            return Term(f"(CASE {key} {cases} END)::DOUBLE", faults=faults, original=_where(unknown, text))
        return Term(f"CASE {key} {cases} ELSE {text} END", faults=faults)

    def _number(self, expression: Expression, variable: Variable, *, from_text: bool) -> Term:
        if variable.type != "Num":
            raise _ClashError("`number` gives a number", "Use `sql`.")
        kind = self.kind(expression)
        if kind != "number" and not (kind == "text" and from_text):
            hint = "To read text as a number, write {number: ...}." if kind == "text" else ""
            raise _ClashError(f"its source is {'text' if kind == 'text' else f'a {kind}'}", hint)
        term = self._read(expression, "float") if kind == "text" else self._typed(expression, expression.sql)
        cell = expression.column
        if kind == "text":
            term = _unless_rounded(term, term.sql, self._text(expression), _main_cell(expression))
        elif cell and not self.scope.column(cell).derived:
            collected = self.scope.facet("collected", cell)
            term = _unless_rounded(term, collected, collected, cell)
        # Through text, a decimal becomes the nearest double.
        return replace(term, sql=f"{term.sql}::VARCHAR::DOUBLE")

    def _moment(
        self, date: Expression, time: Expression | None, date_format: str, variable: Variable, place: Place | None
    ) -> Term:
        if variable.type == "Num":
            raise _ClashError("`date` gives text", "Map the date to a --DTC variable.")
        if date_format and (not field_order(date_format) or self.kind(date) != "text"):
            message = f"The format {date_format} cannot be used: it must order the days, months and years of text."
            self.scope.problems.add(message, place, "Write it like DD-MMM-YYYY. A date item needs none.")
        day = self._temporal(date, "date", "partialDatetime", date_format)
        if time is None:
            return day
        clock = self._temporal(time, "time", "partialTime", "")
        sql, faults, original = at_time(day.sql, clock.sql), (*day.faults, *clock.faults), day.original or "NULL"
        clash = has_other_time(day.sql, clock.sql)
        problem = f"'holds a time of its own, which gives way to ' || {clock.sql}"
        faults += (Fault(codes.VALUE, clash, _main_cell(date), day.sql, problem),)
        original = f"CASE WHEN {clash} THEN {day.sql} ELSE {original} END"
        return Term(sql, faults=faults, original=f"nullif(concat_ws(' ', {original}, {clock.original or 'NULL'}), '')")

    def _temporal(self, expression: Expression, wanted: str, data_type: str, date_format: str) -> Term:
        kind, cell = self.kind(expression), expression.column
        if cell and self.scope.column(cell).item.data_type == "intervalDatetime":
            return self._typed(expression, expression.sql)
        if kind == "text":
            return self._read(expression, data_type, date_format)
        if kind != wanted:
            raise _ClashError(f"the source of its {wanted} is a {kind}", "Name a column that holds one.")
        return self._typed(expression, self.scope.facet("iso", cell) if cell else self._text(expression))

    def _typed(self, expression: Expression, sql: str) -> Term:
        cell = expression.column
        original = _where(f"{sql} IS NULL", self.scope.facet("collected", cell)) if cell else ""
        return Term(sql, faults=self._faults(expression), original=original)

    def _read(self, expression: Expression, data_type: str, date_format: str = "") -> Term:
        text = self._text(expression)
        settings = self.scope.catalog.settings
        format = Format(data_type, date_format or str(settings["date_format"]), str(settings["decimal_mark"]))
        value, problem = self.readings.add(text, format)
        lost = f"{text} IS NOT NULL AND {value} IS NULL"
        fault = Fault(codes.VALUE, lost, _main_cell(expression), text, problem)
        return Term(value, faults=(fault, *self._faults(expression)), original=_where(lost, text))

    def _cut(self, term: Term, main: Expression, limit: Expression, variable: Variable) -> Term:
        if variable.type == "Num" or variable.iso8601:
            raise _ClashError("`limit` is for text", "Remove it.")
        if self.kind(limit) != "number":
            raise _ClashError("its limit is not a number", "Write it like `limit: 128`.")
        length = f"{limit.sql}::BIGINT"
        too_long = f"length({term.sql}) > {length}"
        free_text = [cell for cell in main.cells if not self.scope.column(cell).code_list]
        problem = f"'is cut to ' || {length} || ' characters'"
        fault = Fault(codes.CUT, too_long, next(iter(free_text or main.cells), None), term.sql, problem)
        sql = f"CASE WHEN {too_long} THEN rtrim(left({term.sql}, {length})) ELSE {term.sql} END"
        return Term(sql, faults=(*term.faults, fault))

    def _faults(self, expression: Expression, *, as_collected: bool = False) -> tuple[Fault, ...]:
        """A fault for each cell that holds something which is not a value of its item."""
        faults = []
        for cell in expression.cells:
            if not self.scope.column(cell).derived and (flaw := self._flaw(cell, as_collected)):
                collected = self.scope.facet("collected", cell)
                faults.append(Fault(codes.VALUE, flaw[0], cell, collected, literal(flaw[1])))
        return tuple(faults)

    def _flaw(self, cell: Cell, as_collected: bool) -> tuple[str, str] | None:
        """SQL that tells a bad value of a cell, and what is wrong with it."""
        column = self.scope.column(cell)
        kind = _ITEM_KINDS.get(column.item.data_type)
        if column.labels and self.scope.catalog.bound is None and kind != "truth value":
            return f"NOT {one_of(self._spelled(cell), column.labels)}", "is not in its code list"
        if column.labels:
            return self.scope.facet("unreadable", cell), "is not in its code list"
        if column.unit and not as_collected:
            return (
                f"{cell.sql} IS NULL AND {self.scope.facet('collected', cell)} IS NOT NULL",
                f"cannot be read as a number in {column.unit}",
            )
        return (self.scope.facet("unreadable", cell), f"cannot be read as a {kind}") if kind else None


class _ClashError(Exception):
    def __init__(self, what: str, hint: str) -> None:
        self.what, self.hint = what, hint


def constant(text: str) -> Term:
    return Term(literal(text), is_constant=True)


def _number(text: str) -> str:
    if (number := read_number(text, "float", ".").value) is None:
        raise _ClashError(f"{text!r} is not a number", "")
    return literal(Decimal(number))


def _unless_rounded(term: Term, number: str, collected: str, cell: Cell | None) -> Term:
    """Reports, and keeps as text, a number with more digits than a Num variable holds."""
    rounded = loses_digits(number)
    fault = Fault(codes.VALUE, rounded, cell, collected, "'has more digits than a Num variable holds, and is rounded'")
    original = f"CASE WHEN {rounded} THEN {collected} ELSE {term.original or 'NULL'} END"
    return replace(term, faults=(*term.faults, fault), original=original)


def _where(condition: str, sql: str) -> str:
    return f"CASE WHEN {condition} THEN {sql} END"


def _main_cell(expression: Expression) -> Cell | None:
    return expression.cells[0] if len(expression.cells) == 1 else None
