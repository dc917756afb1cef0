"""Fills `work.cells`, and reads each distinct text that is not plain."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from odmtools.core.sql import Scalar, literal, one_of
from odmtools.core.table import Table
from odmtools.odm.definitions import Definitions, ItemDef
from odmtools.odm.export import Export
from odmtools.study.binding import Source
from odmtools.tables.catalog import Catalog
from odmtools.tables.layout import Column, item_unit
from odmtools.tables.numbers import NUMBER_TYPES, digits
from odmtools.tables.pivot import READINGS
from odmtools.tables.recipes import Outcome, Reader, Recipe
from odmtools.tables.units import spell_unit
from odmtools.tables.values import SPACES, Format, sql_is_blank, sql_is_padded

CONFLICT = 0


@dataclass(frozen=True, slots=True)
class Origin:
    """One way by which values get into a column."""

    column: Column
    # The export's ItemOID. Empty for a constant or a vendor attribute.
    item: str
    source: Source | None = None
    code_map: dict[str, str] = field(default_factory=dict)


def format_of(item: ItemDef, settings: Mapping[str, Scalar], source: Source | None = None) -> Format:
    """How an item's values are written: as a binding says, else as the item declares, else as the settings do."""
    return Format(
        item.data_type,
        (source and source.date_format) or item.date_format or str(settings["date_format"]),
        (source and source.decimal_mark) or item.decimal_mark or str(settings["decimal_mark"]),
    )


def fill_cells(catalog: Catalog, export: Export, origins: list[Origin], raw: str) -> None:
    """`raw` is SQL for origin (an index), row_id, item_id, value, version_id, unit_oid and unit_text."""
    engine = catalog.engine
    recipes = {Recipe(Format("text"), conflict=True): CONFLICT}
    columns: dict[int, set[Column]] = defaultdict(set)
    ways = []
    for way in engine.rows(f"SELECT DISTINCT origin, version_id, unit_oid, unit_text FROM ({raw})"):
        origin = origins[way[0]]
        definitions = export.versions[way[1]].definitions if way[1] is not None else None
        recipe = _recipe(catalog, origin, definitions or Definitions(), way[2], way[3])
        number = recipes.setdefault(recipe, len(recipes))
        columns[number].add(origin.column)
        ways.append((*way, origin.column.number, number, recipe.unit or None))
    numbers, texts = dict.fromkeys(("origin", "version_id"), "INTEGER"), ("unit_oid", "unit_text")
    found = {"column_number": "INTEGER", "recipe": "INTEGER", "unit": "VARCHAR"}
    engine.create("work.ways", numbers | dict.fromkeys(texts, "VARCHAR") | found, ways)
    alike = " AND ".join(f"c.{key} IS NOT DISTINCT FROM w.{key}" for key in (*numbers, *texts))
    engine.execute(f"""
        INSERT INTO work.cells
        SELECT column_number, row_id, item_id, recipe, text, CASE WHEN text IS NOT NULL THEN unit END
        FROM (SELECT *, CASE WHEN NOT ({sql_is_blank("value")}) THEN value END AS text FROM ({raw})) c
        JOIN work.ways w ON {alike}
    """)
    columns[CONFLICT] = _join_conflicts(catalog)
    engine.insert("work.readings", READINGS, _readings(catalog, list(recipes), columns))


def _recipe(
    catalog: Catalog, origin: Origin, definitions: Definitions, unit_oid: str | None, unit_text: str | None
) -> Recipe:
    column, source = origin.column, origin.source
    own = definitions.items.get(origin.item) or ItemDef(oid=origin.item)
    if not source and origin.item not in definitions.items:
        own = column.item
    spelling = format_of(own, catalog.settings, source)._replace(data_type=column.item.data_type)
    unit = item_unit(own, definitions, unit_oid)
    if not source:
        # A file that defines the item with no unit leaves it in the study's.
        unit = unit or (column.unit if len(column.item.units) == 1 and not own.units else "")
        unit = spell_unit(unit, column.unit)
        return Recipe(spelling, tuple(column.labels), False, unit, column.unit, own.missing_codes)
    if unit_text:
        unit = unit_text.strip(SPACES)
        if unit not in source.units:
            unit = _labels(definitions, source.unit_item).get(unit, unit)
    unit = source.units.get(unit) or source.units.get(unit_oid or "") or unit or source.unit
    listed = bool(column.code_list and column.code_list.codes)
    return Recipe(
        spelling,
        tuple(column.labels) if listed else (),
        closed=listed and not source.verbatim,
        unit=spell_unit(unit, column.unit),
        study_unit=column.unit,
        missing_codes=own.missing_codes,
        pattern=source.pattern,
        decodes=tuple(_labels(definitions, origin.item).items()) if source.decode else (),
        code_map=tuple(origin.code_map.items()),
        part=source.part,
    )


def _labels(definitions: Definitions, item_oid: str) -> dict[str, str]:
    item = definitions.items.get(item_oid)
    code_list = definitions.code_lists.get(item.code_list) if item else None
    return {code.value: code.label for code in code_list.codes} if code_list else {}


def _join_conflicts(catalog: Catalog) -> set[Column]:
    """Where a cell was given different values, it holds all their texts, and its typed value is unknown."""
    engine = catalog.engine
    engine.execute(f"""
        CREATE TABLE work.conflicts AS
        SELECT column_number, row_id, string_agg(text, ' | ' ORDER BY first) AS joined,
               list(first ORDER BY first) AS item_ids
        FROM (
            SELECT column_number, row_id, trim(text, {literal(SPACES)}) AS text, unit, min(item_id) AS first
            FROM work.cells SEMI JOIN (
                SELECT column_number, row_id FROM work.cells GROUP BY ALL HAVING count(*) > 1
            ) USING (column_number, row_id)
            WHERE text IS NOT NULL GROUP BY ALL)
        GROUP BY ALL HAVING count(*) > 1
    """)
    numbers = {number for (number,) in engine.rows("SELECT DISTINCT column_number FROM work.conflicts")}
    if numbers:
        engine.execute(f"""
            UPDATE work.cells c SET text = joined, recipe = {CONFLICT} FROM work.conflicts x
            WHERE c.column_number = x.column_number AND c.row_id = x.row_id AND c.text IS NOT NULL
        """)
    return {c for layout in catalog.layouts.values() for c in layout.columns.values() if c.number in numbers}


def _readings(catalog: Catalog, recipes: list[Recipe], columns: dict[int, set[Column]]) -> Iterator[tuple[object, ...]]:
    """Rows for `work.readings`. What is learnt of each column on the way goes to the catalog."""
    readers = [Reader(recipe, catalog.units) for recipe in recipes]
    free_text = one_of("recipe", (number for number, recipe in enumerate(recipes) if recipe.is_free_text))
    texts = f"""SELECT DISTINCT recipe, text FROM work.cells
                WHERE CASE WHEN {free_text} THEN {sql_is_padded("text")} ELSE text IS NOT NULL END"""
    irregular, doubtful = set(), set()
    sizes: dict[int, set[tuple[int, int]]] = {
        number: set() for number, recipe in enumerate(recipes) if recipe.format.data_type in NUMBER_TYPES
    }
    for number, text in Table(catalog.engine, texts).rows():
        outcome = readers[number].read(text)
        if number in sizes:
            sizes[number].update(map(digits, filter(None, {outcome.value, outcome.amount})))
        if outcome != Outcome(text, text, text):
            irregular.add(number)
            if outcome.unknown:
                doubtful.add(number)
            yield number, text, *outcome
    contents = catalog.contents
    contents.irregular = {column for number in irregular for column in columns[number]}
    contents.doubtful = {column for number in doubtful for column in columns[number]}
    for number, found in sizes.items():
        for column in columns[number]:
            whole, decimals = zip(contents.digits.get(column, (1, 0)), *found, strict=True)
            contents.digits[column] = (max(whole), max(decimals))
