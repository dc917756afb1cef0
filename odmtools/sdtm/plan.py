"""Checks a study's mappings against its tables and compiles them, before any data is converted."""

import re
from dataclasses import dataclass, field
from itertools import chain, count

from odmtools.core.errors import Problems, suggest
from odmtools.sdtm.blocks import Block, Branch, announce, plan_block
from odmtools.sdtm.scope import Scope
from odmtools.sdtm.terms import Term
from odmtools.sdtm.variables import Outline, free_name, outline_of
from odmtools.study.mappings import Domain, MappingSettings, NotSubmitted
from odmtools.study.model import Study
from odmtools.tables.catalog import Catalog
from odmtools.tables.layout import Column

USUBJID_PARTS = ("study", "site", "subject")


@dataclass(slots=True)
class DomainPlan:
    outline: Outline
    blocks: list[Block]
    # The QLABEL of each QNAM.
    qualifiers: dict[str, str] = field(default_factory=dict)

    @property
    def branches(self) -> list[Branch]:
        return [branch for block in self.blocks for branch in block.branches]

    def gives(self, variable: str) -> bool:
        return any(variable in branch.terms for branch in self.branches)


@dataclass(frozen=True, slots=True)
class Excuse:
    """Cells that are declared not submitted."""

    table: str
    columns: frozenset[Column]
    # SQL about the table's rows. Empty for all of them.
    where: str


@dataclass(slots=True)
class Plan:
    settings: MappingSettings
    # DM comes first, since the others count from its dates.
    domains: list[DomainPlan]
    excuses: list[Excuse]
    # The names of the study's events, by OID.
    event_names: dict[str, str]


def plan_conversion(catalog: Catalog, study: Study, problems: Problems) -> Plan:
    """Compiles the mappings, which tells the catalog what to build. Each mistake goes to `problems`."""
    mappings = study.mappings
    in_order = sorted(mappings.domains, key=lambda domain: (domain.domain != "DM", domain.domain))
    for domain in in_order:
        for records in domain.records:
            announce(records, catalog)
    domains = list(filter(None, (_plan_domain(domain, catalog, problems) for domain in in_order)))
    declared = mappings.settings.not_submitted + [entry for domain in in_order for entry in domain.not_submitted]
    excuses = list(filter(None, (_excuse(entry, catalog, problems) for entry in declared)))
    for block in (block for planned in domains for block in planned.blocks):
        _want_cells(block)
    for excuse in excuses:
        if excuse.where:
            catalog.want(excuse.table, [(column, "collected") for column in excuse.columns])
    _check_visits(study, problems)
    _check_epochs(mappings.settings, domains, problems)
    for part in re.findall(r"\{(.*?)\}", str(catalog.settings["usubjid"])):
        if part not in USUBJID_PARTS:
            problems.add(f"The setting usubjid has no part {{{part}}}.", None, suggest(part, USUBJID_PARTS))
    events = study.definitions.events if study.definitions else {}
    return Plan(mappings.settings, domains, excuses, {oid: event.name for oid, event in events.items()})


def _plan_domain(domain: Domain, catalog: Catalog, problems: Problems) -> DomainPlan | None:
    outline = outline_of(domain, problems)
    if outline is None:
        return None
    blocks = (plan_block(records, outline, catalog, problems) for records in domain.records)
    plan = DomainPlan(outline, list(filter(None, blocks)))
    for records in domain.records:
        for name, qualifier in records.supplemental.items():
            if (label := plan.qualifiers.setdefault(name, qualifier.label)) != qualifier.label:
                problems.add(f"{name} already has the label {label!r}.", qualifier.place("label"), "Use one label.")
    if outline.identifying_variable is not None:
        _keep_originals(plan)
    return plan


def _keep_originals(plan: DomainPlan) -> None:
    """Text that a date or a number variable cannot take goes to a qualifier of its own."""
    names: dict[str, str] = {}
    for branch in plan.branches:
        for variable, term in branch.all_terms.items():
            if not term.original:
                continue
            if variable not in names:
                suffixes = chain(["OR"], (f"O{number}" for number in count(2)))
                names[variable] = free_name(variable, plan.qualifiers | plan.outline.variables, suffixes)
                plan.qualifiers[names[variable]] = f"{variable} as Collected"
            branch.qualifiers[names[variable]] = Term(term.original, term.cells, "Collected")


def _want_cells(block: Block) -> None:
    """To tell whether a value was dropped, each column that is used needs its text."""
    cells = (cell for branch in block.branches for term in branch.all_terms.values() for cell in term.cells)
    for cell in (*block.choosing, *cells):
        block.scope.facet("collected", cell)
    block.scope.finish()


def _excuse(entry: NotSubmitted, catalog: Catalog, problems: Problems) -> Excuse | None:
    layout = catalog.find_table(entry.table, entry.place("table"), problems)
    if layout is None:
        return None
    named = [catalog.find_column(layout, name, entry.place("items"), problems) for name in entry.items]
    columns = frozenset(filter(None, named or layout.columns.values()))
    if not entry.where:
        return Excuse(layout.name, columns, "")
    scope = Scope.of_table(layout.name, entry.place("table"), catalog, problems)
    where = scope.condition(entry.where, entry.place("where")) if scope else None
    return Excuse(layout.name, columns, where.sql) if where else None


def _check_visits(study: Study, problems: Problems) -> None:
    settings = study.mappings.settings
    epochs = [epoch.name for epoch in settings.epochs]
    for oid, visit in settings.visits.items():
        if study.definitions and oid not in study.definitions.events:
            hint = suggest(oid, study.definitions.events)
            problems.add(f"The study has no event {oid}.", settings.place("visits", oid), hint)
        if visit.epoch and epochs and visit.epoch not in epochs:
            problems.add(f"{visit.epoch} is not among the epochs.", visit.place("epoch"), suggest(visit.epoch, epochs))


def _check_epochs(settings: MappingSettings, domains: list[DomainPlan], problems: Problems) -> None:
    dm = [domain for domain in domains if domain.outline.name == "DM"]
    dates = [name for d in dm for b in d.branches for name in b.terms if d.outline.variables[name].iso8601]
    for position, epoch in enumerate(settings.epochs):
        starts = list(filter(None, (epoch.on, epoch.after)))
        if len(starts) != min(position, 1):
            message = "The first epoch has no start, and each other has one."
            problems.add(message, epoch.place(), "Give `from` or `after`, with a variable of DM.")
        elif starts and starts[0] not in dates:
            problems.add(f"The mapping of DM gives no date {starts[0]}.", epoch.place(), suggest(starts[0], dates))
