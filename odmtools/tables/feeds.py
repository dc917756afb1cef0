"""Checks a binding against the study, and spells it out as variants: the kinds of row that it makes."""

from collections.abc import Iterator
from dataclasses import dataclass

from odmtools.core.errors import Place, Problems, suggest
from odmtools.study.binding import Binding, Feed, Source
from odmtools.study.model import Study
from odmtools.tables.catalog import Catalog
from odmtools.tables.dates import field_order
from odmtools.tables.layout import Column, Layout
from odmtools.tables.numbers import NUMBER_TYPES
from odmtools.tables.units import spell_unit
from odmtools.tables.values import CodeFinder


@dataclass(frozen=True, slots=True)
class Filler:
    """A source, with the column that it fills."""

    column: Column
    source: Source
    code_map: dict[str, str]
    place: Place | None
    # A row exists only where one of its own fillers has a value.
    own: bool


@dataclass(frozen=True, slots=True)
class Variant:
    """A feed, or one entry of its `rows`."""

    layout: Layout
    feed: Feed
    fillers: list[Filler]

    @property
    def is_blanket(self) -> bool:
        """It takes nothing from its own records, so each of them that holds any value gives a row."""
        return not any(filler.own and filler.source.value is None for filler in self.fillers)

    @property
    def level(self) -> str:
        return self.feed.row_per or ("group" if self.feed.group and not self.feed.split_by else "form")


def plan_feeds(binding: Binding, study: Study, catalog: Catalog, problems: Problems) -> list[Variant]:
    """Also tells the catalog what is bound, and the labels that the binding adds."""
    planner = _Planner(binding, catalog, problems)
    variants = []
    for name, feeds in binding.tables.items():
        if layout := catalog.find_table(name, binding.place("tables", name), problems):
            variants += [variant for feed in feeds for variant in planner.variants(layout, feed)]
    fillers = [filler for variant in variants for filler in variant.fillers]
    for filler in fillers:
        filler.column.labels |= filler.source.labels
        if filler.source.label and filler.source.value:
            filler.column.labels[filler.source.value] = filler.source.label
    for filler in fillers:
        planner.check(filler)
    events = study.definitions.events if study.definitions else {}
    for own, event in binding.events.items():
        if events and event not in events:
            problems.add(f"The study has no event {event}.", binding.place("events", own), suggest(event, events))
    catalog.bound = {filler.column for filler in fillers}
    supporting = {oid for variant in variants for oid in supporting_items(variant)}
    catalog.not_submitted = set(binding.not_submitted) - supporting
    catalog.accounted = catalog.not_submitted | supporting
    return variants


def supporting_items(variant: Variant) -> set[str]:
    """The items that a variant reads without putting them in a cell."""
    sources = [filler.source for filler in variant.fillers]
    return {*variant.feed.split_by, *(oid for source in sources for oid in (source.unit_item, *source.when) if oid)}


class _Planner:
    def __init__(self, binding: Binding, catalog: Catalog, problems: Problems) -> None:
        self._binding = binding
        self._catalog = catalog
        self._problems = problems

    def variants(self, layout: Layout, feed: Feed) -> Iterator[Variant]:
        shared = self._fillers(layout, feed, feed.columns, ("columns",), own=not feed.rows)
        entries = [self._fillers(layout, feed, row, ("rows", i), own=True) for i, row in enumerate(feed.rows)]
        for number, entry in enumerate(entries or [{}]):
            variant = Variant(layout, feed, list((shared | entry).values()))
            if not variant.is_blanket or (not feed.rows and (feed.form or feed.group)):
                yield variant
            elif len(variant.fillers) >= len(feed.columns) + len(feed.rows[number] if feed.rows else ()):
                message, hint = "This can give no row.", "Bind a column to an item with no `scope`, or name a `form`."
                self._problems.add(message, feed.place("rows", number), hint)

    def _fillers(
        self, layout: Layout, feed: Feed, sources: dict[str, Source], path: tuple[str | int, ...], own: bool
    ) -> dict[Column, Filler]:
        fillers: dict[Column, Filler] = {}
        for name, source in sources.items():
            place = feed.place(*path, name)
            column = self._catalog.find_column(layout, name, place, self._problems)
            if column in fillers:
                self._problems.add(f"{name} is given twice, in different letter case.", place, "Keep one.")
            elif column:
                near = source.scope == "form" or feed.row_per in (source.scope, "subject")
                fillers[column] = Filler(column, source, self._code_map(source, place), place, own and near)
        return fillers

    def _code_map(self, source: Source, place: Place | None) -> dict[str, str]:
        if not isinstance(source.codes, str):
            return source.codes
        if source.codes not in self._binding.codes:
            hint = suggest(source.codes, self._binding.codes) or "Define it under `codes`."
            self._problems.add(f"There is no code map {source.codes}.", place, hint)
        return self._binding.codes.get(source.codes, {})

    def check(self, filler: Filler) -> None:
        column, source = filler.column, filler.source
        if column.code_list and column.code_list.codes and not source.verbatim:
            codes = CodeFinder(column.labels, column.item.data_type)
            for code in filter(None, filler.code_map.values() or [source.value]):
                if codes.find(code) is None:
                    hint = f"{suggest(code, column.labels)} For a code of the export's own, give its label."
                    self._problems.add(f"{column.name} has no code {code}.", filler.place, hint)
        if column.unit and column.item.data_type in NUMBER_TYPES:
            for unit in filter(None, (source.units.get(source.unit, source.unit), *source.units.values())):
                if not self._catalog.units.converts(spell_unit(unit, column.unit), column.unit):
                    message = f"{column.name} is in {column.unit}, and {unit} cannot be converted to that."
                    self._problems.add(message, filler.place, "Correct the unit, or add a conversion to the study.")
        if source.date_format and not field_order(source.date_format):
            message = f"The date format {source.date_format} gives no order of day, month and year."
            self._problems.add(message, filler.place, "Write it like DD/MM/YYYY.")
