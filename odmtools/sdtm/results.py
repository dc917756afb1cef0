"""Standard results: --STRESC, --STRESN and --STRESU. Each distinct result is worked out once, in exact decimals."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from odmtools.core.sql import identifier, literal, one_of
from odmtools.sdtm.plan import DomainPlan
from odmtools.tables.catalog import Catalog
from odmtools.tables.numbers import read_number
from odmtools.tables.units import Units, spell_unit

_BOUNDED = re.compile(r"([<>]=?)?\s*(.*)", re.DOTALL)
_LOOKS_NUMERIC = re.compile(r"[+-]?[0-9.,]*[0-9][0-9.,]*")
_EXACT = Context(prec=2000, rounding=ROUND_HALF_UP)
_KEYS = {"_branch": "INTEGER", "_text": "VARCHAR", "_number": "VARCHAR", "_unit": "VARCHAR", "_target": "VARCHAR"}
_FOUND = {"_stresc": "VARCHAR", "_stresn": "DOUBLE", "_stresu": "VARCHAR", "_problem": "VARCHAR"}


class Standard(NamedTuple):
    text: str | None = None
    number: Decimal | None = None
    unit: str | None = None
    problem: str | None = None


def with_standard_results(records: str, mapped: str, plan: DomainPlan, decimals: int, catalog: Catalog) -> str:
    """Adds `_stresc`, `_stresn`, `_stresu` and `_problem` to a query for records. `mapped` is a lighter one."""
    domain, branches = plan.outline.name, plan.branches
    result, unit, given, target = (identifier(domain + name) for name in ("ORRES", "ORRESU", "STRESC", "STRESU"))
    by_number = {branch.number: branch for branch in branches}
    is_given = one_of("_branch", (b.number for b in branches if f"{domain}STRESC" in b.terms))
    keyed = f"""
        SELECT *, CASE WHEN {is_given} THEN {given} WHEN _amount IS NULL THEN {result} END AS _text,
               CASE WHEN NOT {is_given} THEN _amount END AS _number, {unit} AS _unit, {target} AS _target"""
    mark = str(catalog.settings["decimal_mark"])
    rows = []
    for key in catalog.engine.rows(f"SELECT DISTINCT {', '.join(_KEYS)} FROM ({keyed} FROM ({mapped}))"):
        branch, (text, number, collected_unit, target_unit) = by_number[key[0]], key[1:]
        if f"{domain}STRESC" in branch.terms:
            standard = Standard(text, _decimal(text or "", "."), target_unit)
        elif branch.amount and number is None:
            # Text that looks like a number would be taken for one in the standard unit.
            standard = Standard(None if _LOOKS_NUMERIC.fullmatch(text or "") else text)
        else:
            places = decimals if not branch.spec or branch.spec.decimals is None else branch.spec.decimals
            target_unit = target_unit or branch.item_unit or collected_unit
            standard = standardize(
                number or text or "", collected_unit, target_unit, places, catalog.units, "." if number else mark
            )
        rows.append((*key, *standard))
    table = f"work.{identifier(f'results_{domain}')}"
    catalog.engine.create(table, _KEYS | _FOUND, rows)
    alike = " AND ".join(f"r.{key} IS NOT DISTINCT FROM s.{key}" for key in _KEYS)
    return f"SELECT r.* EXCLUDE (_text, _number, _unit, _target), {', '.join(_FOUND)} FROM ({keyed} FROM ({records})) r JOIN {table} s ON {alike}"


def standardize(
    text: str, unit: str | None, target: str | None, decimals: int, units: Units, decimal_mark: str = ""
) -> Standard:
    """A result in its standard unit. A bound such as <5 is converted too, but is no number."""
    match = _BOUNDED.fullmatch(text)
    assert match
    bound, number = match[1] or "", _decimal(match[2], decimal_mark)
    if number is None:
        if _LOOKS_NUMERIC.fullmatch(match[2]) and (unit or target):
            return Standard(problem=read_number(match[2], "float", decimal_mark).problem)
        return Standard(text or None)
    if target and (source := spell_unit(unit or "", target)) != spell_unit(target):
        converted = units.convert(number, source, spell_unit(target))
        if converted is None:
            fault = (
                f"is in {unit}, which cannot be converted to" if unit else "has no unit, so it is not taken to be in"
            )
            return Standard(problem=f"{fault} {target}")
        number = converted.quantize(Decimal(1).scaleb(-decimals), context=_EXACT)
    # Adding zero turns -0 into 0.
    number = _EXACT.add(number, 0).normalize(_EXACT)
    return Standard(f"{bound}{number:f}", None if bound else number, target)


def unconverted(relation: str, domain: str) -> str:
    """A query for the findings of a dataset's results that have no standard form."""
    result = identifier(f"{domain}ORRES")
    message = f"concat({identifier(domain + 'TESTCD')}, ' ', {result}, ' ', _problem, {literal(f'. {domain}STRESC is empty.')})"
    return f"""
        SELECT item_id, record_id, subject_id, {result} AS value, {message} AS message
        FROM {relation} WHERE _problem IS NOT NULL"""


def _decimal(text: str, decimal_mark: str) -> Decimal | None:
    number = read_number(text, "float", decimal_mark).value
    # Beyond this a number does not fit a Num variable.
    return Decimal(number) if number and len(number) < 300 else None
