"""Runs a plan on filled tables."""

from functools import partial

from odmtools.core.sql import identifier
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


def convert(plan: Plan, catalog: Catalog, export: Export, ledger: Ledger) -> Package:
    """Builds every mapped dataset in the engine. What cannot be converted, or goes nowhere, gives a finding."""
    study_id = str(catalog.settings["study_id"]) or next((version.study_oid for version in export.versions), "")
    pattern = str(catalog.settings["usubjid"])
    package = Package(engine=catalog.engine, study_id=study_id)
    evaluated = {d.outline.name: [Rows(b) for b in d.blocks if _has_rows(b, catalog)] for d in plan.domains}
    all_blocks = [rows for blocks in evaluated.values() for rows in blocks]
    identify_subjects(study_id, pattern, ledger)
    number_visits(plan, export, ledger)
    ledger.ran(codes.CONVERT, 0)
    moments = [
        (rows, main_moment(d)) for d in plan.domains if d.outline.name != "DM" for rows in evaluated[d.outline.name]
    ]
    for domain in plan.domains:
        if domain.outline.name != "DM" and moments:
            find_occasions(moments, package.datasets.get("DM"), plan.settings, catalog.engine)
            moments = []
        table = DomainTable(domain, supplied_variables(domain, plan.settings, study_id, pattern))
        if blocks := evaluated[domain.outline.name]:
            table.build(blocks, plan.settings.decimals, catalog)
            package.datasets |= {dataset.name: dataset for dataset in _datasets(table, blocks, ledger)}
    package.empty = [name for name in evaluated if name not in package.datasets]
    report_faults(all_blocks, ledger)
    report_dropped(plan, all_blocks, catalog, ledger)
    package.unmapped = report_unmapped(plan, catalog, ledger)
    report_needs(evaluated, ledger)
    return package


def _has_rows(block: Block, catalog: Catalog) -> bool:
    return block.scope.table not in catalog.layouts or bool(catalog.contents.sizes.get(block.scope.table))


def _datasets(table: DomainTable, blocks: list[Rows], ledger: Ledger) -> list[Dataset]:
    """A built domain's dataset and its SUPP--, as far as they have records."""
    engine, domain = ledger.engine, table.plan
    columns = [*table.names, *domain.qualifiers, "_row", *(["_problem"] if has_numeric_results(domain) else [])]
    texts = _continuable(table)
    aggregates = [f"count({identifier(name)})" for name in columns]
    aggregates += [f"bool_or({sql_may_be_long(identifier(name))})" for name in texts]
    [found] = engine.rows(f"SELECT {', '.join(aggregates)} FROM {table.relation}")
    counts = dict(zip(columns, found, strict=False))
    if not counts["_row"]:
        return []
    if has_numeric_results(domain):
        ledger.ran(codes.CONVERT, counts[f"{table.prefix}ORRES"])
        if counts["_problem"]:
            ledger.add(codes.CONVERT, unconverted(table.relation, table.prefix))
    dataset = describe(table, counts, engine)
    qualifiers = {name: Qualifier(label, name) for name, label in domain.qualifiers.items() if counts[name]}
    for (name, label), is_long in zip(texts.items(), found[len(columns) :], strict=True):
        if is_long:
            taken = {*domain.outline.variables, *domain.qualifiers, *qualifiers}
            qualifiers |= dict.fromkeys(continue_text(engine, table.relation, name, taken), Qualifier(label, name))
    dataset.lineage = partial(lineage_query, table, blocks, dataset, qualifiers)
    return [dataset, build_supplemental(table, dataset, qualifiers)] if qualifiers else [dataset]


def _continuable(table: DomainTable) -> dict[str, str]:
    """The labels of the columns whose text may be too long, and can go on in SUPP--."""
    domain: DomainPlan = table.plan
    if domain.outline.identifying_variable is None:
        return {}
    variables = (domain.outline.variables[name] for name in table.names if name not in _NEVER_CONTINUED)
    return {v.name: v.label for v in variables if v.type == "Char" and not v.iso8601} | domain.qualifiers
