"""Runs a plan on filled tables."""

from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier
from odmtools.core.workers import side_by_side
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger
from odmtools.sdtm import codes
from odmtools.sdtm.blocks import Block
from odmtools.sdtm.coverage import report_dropped, report_needs, report_unmapped
from odmtools.sdtm.describe import describe
from odmtools.sdtm.faults import report_faults
from odmtools.sdtm.lineage import lineage_query
from odmtools.sdtm.long_text import continue_text, sql_may_be_long
from odmtools.sdtm.occasions import find_occasions
from odmtools.sdtm.package import Dataset, Package
from odmtools.sdtm.plan import DomainPlan, Plan
from odmtools.sdtm.records import DomainTable
from odmtools.sdtm.results import unconverted
from odmtools.sdtm.rows import Rows
from odmtools.sdtm.subjects import identify_subjects
from odmtools.sdtm.supplemental import Qualifier, build_supplemental
from odmtools.sdtm.supplied import has_numeric_results, main_moment, supplied_variables
from odmtools.sdtm.visits import number_visits
from odmtools.tables.catalog import Catalog

# Identifiers must stay whole, and the guide wants a criterion's text shortened, not continued.
_NEVER_CONTINUED = ("STUDYID", "USUBJID", "IETEST")


class _Built(NamedTuple):
    # A domain's dataset and its SUPP--, as far as they have records.
    datasets: dict[str, Dataset]
    # The number of values in each column of its table.
    counts: dict[str, int]


def convert(plan: Plan, catalog: Catalog, export: Export, ledger: Ledger) -> Package:
    """Builds every mapped dataset in the engine. What cannot be converted, or goes nowhere, gives a finding."""
    study_id = str(catalog.settings["study_id"]) or next((version.study_oid for version in export.versions), "")
    pattern = str(catalog.settings["usubjid"])
    package = Package(engine=catalog.engine, study_id=study_id)
    evaluated = _evaluate(plan, catalog)
    identify_subjects(study_id, pattern, ledger)
    number_visits(plan, export, ledger)
    tables = [DomainTable(d, supplied_variables(d, plan.settings, study_id, pattern)) for d in plan.domains]
    tables = [table for table in tables if evaluated[table.prefix]]

    def build(table: DomainTable) -> _Built:
        table.build(evaluated[table.prefix], plan.settings.decimals, catalog)
        return _describe(table, evaluated[table.prefix], catalog.engine)

    # The other domains count from the dates of DM.
    built = {table.prefix: build(table) for table in tables if table.prefix == "DM"}
    if others := [table for table in tables if table.prefix != "DM"]:
        moments = [(rows, main_moment(table.plan)) for table in others for rows in evaluated[table.prefix]]
        find_occasions(moments, built["DM"].datasets.get("DM") if built else None, plan.settings, catalog.engine)
    others.sort(key=lambda table: -sum(rows.size * len(rows.block.branches) for rows in evaluated[table.prefix]))
    built |= zip((table.prefix for table in others), side_by_side(catalog.engine, build, others), strict=True)

    ledger.ran(codes.CONVERT, 0)
    for table in tables:
        package.datasets |= built[table.prefix].datasets
        _report_results(table, built[table.prefix].counts, ledger)
    package.empty = [name for name in evaluated if name not in package.datasets]
    all_blocks = [rows for blocks in evaluated.values() for rows in blocks]
    report_faults(all_blocks, ledger)
    report_dropped(plan, all_blocks, catalog, ledger)
    package.unmapped = report_unmapped(plan, catalog, ledger)
    report_needs(evaluated, ledger)
    return package


def _evaluate(plan: Plan, catalog: Catalog) -> dict[str, list[Rows]]:
    """The blocks whose tables have rows, by domain."""
    blocks = {d.outline.name: [block for block in d.blocks if _has_rows(block, catalog)] for d in plan.domains}
    evaluated = iter(side_by_side(catalog.engine, Rows, chain(*blocks.values())))
    return {name: list(islice(evaluated, len(of_domain))) for name, of_domain in blocks.items()}


def _has_rows(block: Block, catalog: Catalog) -> bool:
    return block.scope.table not in catalog.layouts or bool(catalog.contents.sizes.get(block.scope.table))


def _describe(table: DomainTable, blocks: list[Rows], engine: Engine) -> _Built:
    domain = table.plan
    columns = [*table.names, *domain.qualifiers, "_row", *(["_problem"] if has_numeric_results(domain) else [])]
    texts = _continuable(table)
    aggregates = [f"count({identifier(name)})" for name in columns]
    aggregates += [f"bool_or({sql_may_be_long(identifier(name))})" for name in texts]
    [found] = engine.rows(f"SELECT {', '.join(aggregates)} FROM {table.relation}")
    counts = dict(zip(columns, found, strict=False))
    if not counts["_row"]:
        return _Built({}, counts)
    dataset = describe(table, counts, engine)
    qualifiers = {name: Qualifier(label, name) for name, label in domain.qualifiers.items() if counts[name]}
    for (name, label), is_long in zip(texts.items(), found[len(columns) :], strict=True):
        if is_long:
            taken = {*domain.outline.variables, *domain.qualifiers, *qualifiers}
            qualifiers |= dict.fromkeys(continue_text(engine, table.relation, name, taken), Qualifier(label, name))
    dataset.lineage = partial(lineage_query, table, blocks, dataset, qualifiers)
    datasets = [dataset, build_supplemental(table, dataset, qualifiers)] if qualifiers else [dataset]
    return _Built({each.name: each for each in datasets}, counts)


def _report_results(table: DomainTable, counts: dict[str, int], ledger: Ledger) -> None:
    if has_numeric_results(table.plan):
        ledger.ran(codes.CONVERT, counts[f"{table.prefix}ORRES"])
        if counts["_problem"]:
            ledger.add(codes.CONVERT, unconverted(table.relation, table.prefix))


def _continuable(table: DomainTable) -> dict[str, str]:
    """The labels of the columns whose text may be too long, and can go on in SUPP--."""
    domain: DomainPlan = table.plan
    if domain.outline.identifying_variable is None:
        return {}
    variables = (domain.outline.variables[name] for name in table.names if name not in _NEVER_CONTINUED)
    return {v.name: v.label for v in variables if v.type == "Char" and not v.iso8601} | domain.qualifiers
