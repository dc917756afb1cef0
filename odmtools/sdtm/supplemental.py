"""Builds a domain's SUPP-- dataset from the qualifier columns of its table."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from odmtools.core.sql import identifier, literal
from odmtools.sdtm.describe import provenance, strongest, with_provenance
from odmtools.sdtm.package import PLACE, Dataset, ValueLevel, Variable
from odmtools.sdtm.records import DomainTable
from odmtools.sdtm.standard import guide_variables
from odmtools.sdtm.texts import number_text

_KEYS = ("STUDYID", "RDOMAIN", "USUBJID", "IDVAR", "IDVARVAL", "QNAM")


class Qualifier(NamedTuple):
    label: str
    # Its own name, or that of the variable or qualifier whose text it continues.
    source: str


def build_supplemental(table: DomainTable, parent: Dataset, qualifiers: dict[str, Qualifier]) -> Dataset:
    """The records follow their parents' order, and then their names'."""
    names = sorted(qualifiers)
    variables = {variable.name: variable for variable in guide_variables("SUPPQUAL")}
    levels = [_level(table, variables["QVAL"], name, qualifiers[name]) for name in names]
    dataset = Dataset(
        engine=parent.engine,
        name=f"SUPP{parent.name}",
        label=f"Supplemental Qualifiers for {parent.name}",
        observation_class="RELATIONSHIP",
        structure="One record per supplemental qualifier per related parent domain record",
        keys=_KEYS,
        variables=[_described(variable, parent, levels) for variable in variables.values()],
        records=0,
        parent=parent.name,
        value_levels=levels,
    )
    dataset.records = _store(table, dataset, {name: qualifiers[name] for name in names})
    return dataset


def _store(table: DomainTable, dataset: Dataset, qualifiers: dict[str, Qualifier]) -> int:
    """Stores what differs from record to record. A view adds the rest, which would be most of the bytes."""
    key = table.plan.outline.identifying_variable
    key_value = f"{identifier(key)}::VARCHAR" if key else "NULL::VARCHAR"
    # The engine's own --SEQ is a whole number. Any other key is a double.
    if key and (key == "VISITNUM" or table.plan.gives(key)):
        key_value = number_text(key_value)
    shared = {name: name if table.plan.gives(name) else table.supplied[name].sql for name in ("STUDYID", "DOMAIN")}
    kept = ", ".join([*filter(table.plan.gives, shared), "USUBJID", "IDVARVAL", "_branch", PLACE])
    stored = f"work.{identifier(f'qualifiers_{table.prefix}')}"
    records = dataset.engine.value(f"""
        CREATE OR REPLACE TABLE {stored} AS
        SELECT row_number() OVER () AS _row, * FROM (
            SELECT {kept}, unnest({list(range(1, len(qualifiers) + 1))}) AS _n,
                   unnest([{", ".join(map(identifier, qualifiers))}]) AS QVAL
            FROM (SELECT *, {key_value} AS IDVARVAL FROM {table.relation}))
        WHERE QVAL IS NOT NULL
    """)
    dataset.engine.execute(f"""
        CREATE OR REPLACE VIEW {dataset.relation} AS
        SELECT _row, {shared["STUDYID"]} AS STUDYID, {shared["DOMAIN"]} AS RDOMAIN, USUBJID,
               {literal(key or None)}::VARCHAR AS IDVAR, IDVARVAL, {_nth(map(literal, qualifiers))} AS QNAM,
               {_nth(literal(each.label) for each in qualifiers.values())} AS QLABEL, QVAL,
               {_nth(_origin(table, each.source) for each in qualifiers.values())} AS QORIG,
               NULL::VARCHAR AS QEVAL, {PLACE}
        FROM {stored}
    """)
    return int(records)


def _nth(values: Iterable[str]) -> str:
    return f"[{', '.join(values)}][_n]"


def _origin(table: DomainTable, source: str) -> str:
    """SQL for a qualifier's origin, which may differ from branch to branch."""
    found = {b.number: made.origin for b in table.plan.branches if (made := provenance(source, b, table.supplied))}
    if len(set(found.values())) == 1:
        return literal(found.popitem()[1])
    return f"CASE _branch {' '.join(f'WHEN {number} THEN {literal(origin)}' for number, origin in found.items())} END"


def _level(table: DomainTable, value: Variable, name: str, qualifier: Qualifier) -> ValueLevel:
    labelled = replace(value, label=qualifier.label)
    return ValueLevel("QNAM", name, with_provenance(labelled, qualifier.source, table.plan.branches, table))


def _described(variable: Variable, parent: Dataset, levels: list[ValueLevel]) -> Variable:
    if variable.name == "QVAL":
        origin = strongest(level.variable.origin for level in levels)
        return replace(variable, origin=origin, method="As given for each QNAM" if origin == "Derived" else "")
    if same := parent.variable(variable.name):
        return replace(variable, origin=same.origin, method=same.method)
    return variable
