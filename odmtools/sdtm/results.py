"""Standard results: --STRESC, --STRESN and --STRESU. Each distinct result is worked out once, in exact decimals."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from odmtools.core.sql import identifier, literal
from odmtools.sdtm.plan import DomainPlan
from odmtools.sdtm.rows import Rows
from odmtools.tables.catalog import Catalog
from odmtools.tables.numbers import read_number
from odmtools.tables.units import Units, spell_unit

_BOUNDED = re.compile(r"([<>]=?)?\s*(.*)", re.DOTALL)
_LOOKS_NUMERIC = re.compile(r"[+-]?[0-9.,]*[0-9][0-9.,]*")
_EXACT = Context(prec=2000, rounding=ROUND_HALF_UP)
_FOUND = {"_stresc": "VARCHAR", "_stresn": "DOUBLE", "_stresu": "VARCHAR", "_problem": "VARCHAR"}


class Standard(NamedTuple):
    text: str | None = None
    number: Decimal | None = None
    unit: str | None = None
    problem: str | None = None


def find_standard_results(plan: DomainPlan, blocks: list[Rows], decimals: int, catalog: Catalog) -> str:
    """Makes a table of standard results, and returns the clause that joins records to it."""
    prefix = plan.outline.name
    sources = ["_amount", *(prefix + suffix for suffix in ("ORRES", "ORRESU", "STRESC", "STRESU"))]
    found = " UNION ".join(
        f"SELECT DISTINCT _branch, {', '.join(f'{rows.value(name)}::VARCHAR' for name in sources)} FROM {rows.records}"
        for rows in blocks
    )
    branches = {branch.number: branch for branch in plan.branches}
    mark = str(catalog.settings["decimal_mark"])
    results = []
    for key in catalog.engine.rows(found):
        branch, (amount, text, unit, given, target) = branches[key[0]], key[1:]
        if f"{prefix}STRESC" in branch.terms:
            standard = Standard(given, _decimal(given or "", "."), target)
        elif branch.amount and amount is None and not (text or "").startswith(("<", ">")):
            # Text that looks like a number would be taken for one in the standard unit.
            standard = Standard(None if _LOOKS_NUMERIC.fullmatch(text or "") else text)
        else:
            places = decimals if not branch.spec or branch.spec.decimals is None else branch.spec.decimals
            target = target or branch.item_unit or unit
            standard = standardize(amount or text or "", unit, target, places, catalog.units, "." if amount else mark)
        results.append((*key, *standard))
    keys = {"#_branch": "INTEGER"} | {f"#{name}": "VARCHAR" for name in sources}
    table = f"work.{identifier(f'results_{prefix}')}"
    catalog.engine.create(table, keys | _FOUND, results)
    alike = (f"{identifier(key)} IS NOT DISTINCT FROM {identifier(key[1:])}" for key in keys)
    return f"JOIN {table} ON {' AND '.join(alike)}"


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
    outcome = literal(f". {domain}STRESC is empty.")
    message = f"concat({identifier(domain + 'TESTCD')}, ' ', {result}, ' ', _problem, {outcome})"
    return f"""
        SELECT item_id, record_id, subject_id, {result} AS value, {message} AS message
        FROM {relation} WHERE _problem IS NOT NULL"""


def _decimal(text: str, decimal_mark: str) -> Decimal | None:
    number = read_number(text, "float", decimal_mark).value
    # Beyond this a number does not fit a Num variable.
    return Decimal(number) if number and len(number) < 300 else None
