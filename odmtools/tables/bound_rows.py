"""Makes a binding's rows and finds the values of their cells, with the same few queries for any binding."""

from collections import defaultdict

from odmtools.core.engine import Engine
from odmtools.core.sql import literal, one_of
from odmtools.tables.cells import Origin
from odmtools.tables.feeds import Variant, supporting_items
from odmtools.tables.values import SPACES, sql_is_blank

VISIT_DATE = "visit_date"

# An event, form and group that occur together.
Kind = tuple[str | None, str | None, str | None]

_REACH = {"form": 1, "event": 2, "subject": 3}
_ORIGINS = {
    "origin": "INTEGER",
    "variant": "INTEGER",
    "feed": "INTEGER",
    "column_number": "INTEGER",
    "item": "VARCHAR",
    "attribute": "VARCHAR",
    "constant": "VARCHAR",
    # The levels at which a value makes a row exist, and the values that do not, as they are mapped to blank.
    "own_at": "VARCHAR[]",
    "blanks": "VARCHAR[]",
    "reach": "INTEGER",
    "unit_item": "VARCHAR",
}
_FEEDS = {"feed": "INTEGER", "level": "VARCHAR", "split_by": "VARCHAR[]", "blanket_variant": "INTEGER"}
_KINDS = {"feed": "INTEGER", "event": "VARCHAR", "form": "VARCHAR", "group": "VARCHAR"}
_CONDITIONS = {"origin": "INTEGER", "item": "VARCHAR", "allowed": "VARCHAR[]"}
_TRIMMED = f"trim(value, {literal(SPACES)})"


def find_kinds(engine: Engine) -> dict[Kind, set[str]]:
    """Builds `work.spots`, every place down to the records, and gives the items that each kind of place holds."""
    engine.execute(f"""
        CREATE TABLE work.spots AS
        SELECT s.subject_id, v.visit_id, f.form_id, r.record_id, v.event, f.form, r."group",
               coalesce(r.version_id, f.version_id, v.version_id) AS version_id
        FROM odm.subjects s LEFT JOIN odm.visits v USING (subject_id)
        LEFT JOIN odm.forms f USING (visit_id) LEFT JOIN odm.records r USING (form_id);
        CREATE VIEW work.attributes AS
        FROM odm.attributes UNION ALL BY NAME
        SELECT 'visit' AS level, visit_id AS owner_id, '{VISIT_DATE}' AS name, visit_date AS value, file_id, line
        FROM odm.visits WHERE visit_date IS NOT NULL
    """)
    found = engine.rows("""
        SELECT event, form, "group", list(DISTINCT item) FROM work.spots LEFT JOIN odm.items USING (record_id)
        GROUP BY ALL
    """)
    return {(event, form, group): set(filter(None, items)) for event, form, group, items in found}


def feed_rows(engine: Engine, variants: list[Variant], kinds: dict[Kind, set[str]]) -> list[Origin]:
    """Builds `work.fed_rows` and `work.fed_cells`. Variants are numbered from 1."""
    by_feed: dict[int, list[Variant]] = defaultdict(list)
    for variant in variants:
        by_feed[id(variant.feed)].append(variant)
    numbers = {key: number for number, key in enumerate(by_feed)}
    blankets = {id(variant.feed): number for number, variant in enumerate(variants, 1) if variant.is_blanket}
    feeds = [(numbers[key], same[0].level, same[0].feed.split_by, blankets.get(key)) for key, same in by_feed.items()]
    engine.create("work.feeds", _FEEDS, feeds)
    engine.create("work.kinds", _KINDS, ((numbers[k], *kind) for k, v in by_feed.items() for kind in _kinds(v, kinds)))
    origins: list[Origin] = []
    described, conditions = [], []
    for number, variant in enumerate(variants, 1):
        has_items = any(filler.own and filler.source.item for filler in variant.fillers)
        levels = [_level(variant.level)] if has_items else ["record", "form", "visit", "subject"]
        for filler in variant.fillers:
            source = filler.source
            own_at = (levels if source.attribute else ["item"]) if filler.own else []
            blanks = [code for code, meaning in filler.code_map.items() if not meaning]
            for item in dict.fromkeys(source.item or [""]):
                place = (len(origins), number, numbers[id(variant.feed)], filler.column.number)
                what = (item or None, source.attribute or None, source.value)
                described.append((*place, *what, own_at, blanks, _REACH[source.scope], source.unit_item or None))
                conditions += [(len(origins), oid, [v.lower() for v in values]) for oid, values in source.when.items()]
                origins.append(Origin(filler.column, item, source, filler.code_map))
    engine.create("work.origins", _ORIGINS, described)
    engine.create("work.conditions", _CONDITIONS, conditions)
    supporting = sorted({oid for variant in variants for oid in supporting_items(variant)})
    engine.execute(_BESIDE.replace("{supporting}", one_of("item", supporting)))
    engine.execute(_MEMBERS + _ROWS + _CELLS)
    return origins


def _level(row_per: str) -> str:
    return {"group": "record", "event": "visit"}.get(row_per, row_per)


def _kinds(variants: list[Variant], kinds: dict[Kind, set[str]]) -> list[Kind]:
    """The kinds of record that belong to a feed's rows. All others may be looked up from any row."""
    feed, level = variants[0].feed, variants[0].level
    filters = (feed.event, feed.form, feed.group)
    chosen = [kind for kind in kinds if all(not oids or oid in oids for oid, oids in zip(kind, filters, strict=True))]
    telling = set(feed.split_by) or {oid for v in variants for f in v.fillers if f.own for oid in f.source.item}
    if not telling or (level == "subject" and not feed.split_by):
        return chosen
    position = 2 if feed.split_by else ["event", "form", "group"].index(level)
    holders = {kind[position] for kind in chosen if kinds[kind] & telling}
    return [kind for kind in chosen if kind[position] in holders]


# The value of a unit, condition or split item as a record sees it: its own, or that of the form's other groups.
_BESIDE = f"""
CREATE TABLE work.beside AS
WITH held AS (
    SELECT record_id, form_id, "group", item, {_TRIMMED} AS value
    FROM odm.items JOIN odm.records USING (record_id) WHERE {{supporting}} AND NOT ({sql_is_blank("value")})
), by_form AS (
    SELECT form_id, item, string_agg(DISTINCT value, ' | ' ORDER BY value) AS value FROM held GROUP BY ALL
)
SELECT record_id, item, string_agg(DISTINCT value, ' | ' ORDER BY value) AS value FROM held GROUP BY ALL
UNION ALL
SELECT record_id, item, value FROM odm.records r JOIN by_form f USING (form_id)
WHERE NOT EXISTS (FROM held h WHERE h."group" IS NOT DISTINCT FROM r."group" AND h.item = f.item)
"""


def _meets_conditions(origin: str, record_id: str) -> str:
    return f"""NOT EXISTS (
        FROM work.conditions c LEFT JOIN work.beside b ON b.item = c.item AND b.record_id = {record_id}
        WHERE c.origin = {origin} AND NOT list_contains(c.allowed, lower(coalesce(b.value, ''))))"""


_OWNERS = "[('record', record_id), ('form', form_id), ('visit', visit_id), ('subject', subject_id)]"

# A member is a record that belongs to a row of a feed. A hit is an ItemData that an origin names.
_MEMBERS = f"""
CREATE TABLE work.members AS
SELECT feed, level, blanket_variant, s.*,
       CASE level WHEN 'group' THEN record_id WHEN 'form' THEN form_id WHEN 'event' THEN visit_id ELSE subject_id END
           AS anchor,
       CASE WHEN len(split_by) = 0 THEN '' ELSE coalesce((
           SELECT string_agg(b.item || '=' || b.value, ', ' ORDER BY b.item) FROM work.beside b
           WHERE b.record_id = s.record_id AND list_contains(split_by, b.item)), '') END AS split
FROM work.spots s
JOIN work.kinds k ON k.event IS NOT DISTINCT FROM s.event AND k.form IS NOT DISTINCT FROM s.form
                 AND k."group" IS NOT DISTINCT FROM s."group"
JOIN work.feeds USING (feed) WHERE anchor IS NOT NULL;

CREATE TABLE work.hits AS
SELECT o.*, i.item_id, i.value, i.unit_oid, r.record_id, r.form_id, r.visit_id, r.subject_id, r.version_id,
       {sql_is_blank("i.value")} AS is_blank, m.anchor, m.split, u.value AS unit_text
FROM odm.items i JOIN work.origins o USING (item) JOIN odm.records r USING (record_id)
LEFT JOIN work.members m ON m.feed = o.feed AND m.record_id = r.record_id
LEFT JOIN work.beside u ON u.record_id = r.record_id AND u.item = o.unit_item
WHERE {_meets_conditions("o.origin", "r.record_id")};
"""

_ROWS = f"""
CREATE TABLE work.fed_rows AS
WITH reasons AS (
    SELECT variant, anchor, split, 0 AS rank, item_id, record_id, form_id, visit_id, subject_id, version_id
    FROM work.hits
    WHERE anchor IS NOT NULL AND len(own_at) > 0 AND NOT is_blank AND NOT list_contains(blanks, {_TRIMMED})
    UNION ALL
    SELECT blanket_variant, anchor, split, 0, item_id, record_id, form_id, visit_id, subject_id, version_id
    FROM work.members JOIN odm.items USING (record_id)
    WHERE blanket_variant IS NOT NULL AND NOT ({sql_is_blank("value")})
    UNION ALL
    SELECT variant, anchor, split, 1, NULL, CASE WHEN m.level = 'group' THEN record_id END,
           CASE WHEN m.level IN ('group', 'form') THEN form_id END, CASE WHEN m.level != 'subject' THEN visit_id END,
           subject_id, version_id
    FROM (SELECT *, unnest({_OWNERS}) AS owner FROM work.members
          WHERE feed IN (SELECT feed FROM work.origins WHERE attribute IS NOT NULL AND len(own_at) > 0)) m
    JOIN work.attributes a ON a.level = owner[1] AND a.owner_id = owner[2]
    JOIN work.origins o ON o.feed = m.feed AND o.attribute = a.name AND list_contains(own_at, a.level)
    WHERE NOT ({sql_is_blank("a.value")})
), first AS (
    FROM reasons QUALIFY row_number() OVER (PARTITION BY variant, anchor, split ORDER BY rank, item_id, version_id) = 1
)
SELECT row_number() OVER (ORDER BY subject_id, visit_id, form_id, record_id, variant, split) AS row_id, * FROM first;
"""

# A cell takes the nearest values that are not blank: in the row's own records, its form, its event, its subject.
_CELLS = f"""
CREATE TABLE work.fed_cells AS
WITH near AS (
    SELECT r.row_id, h.*, 0 AS distance FROM work.fed_rows r JOIN work.hits h USING (variant, anchor, split)
    UNION ALL
    SELECT r.row_id, h.*, 1 FROM work.fed_rows r JOIN work.hits h USING (variant, form_id) WHERE h.anchor IS NULL
    UNION ALL
    SELECT r.row_id, h.*, 2 FROM work.fed_rows r JOIN work.hits h USING (variant, visit_id)
    WHERE h.anchor IS NULL AND reach >= 2
    UNION ALL
    SELECT r.row_id, h.*, 3 FROM work.fed_rows r JOIN work.hits h USING (variant, subject_id)
    WHERE h.anchor IS NULL AND reach >= 3
), others AS (
    SELECT r.*, o.origin, o.attribute, o.constant, u.value AS unit_text
    FROM work.fed_rows r JOIN work.origins o USING (variant)
    LEFT JOIN work.beside u ON u.record_id = r.record_id AND u.item = o.unit_item
    WHERE o.item IS NULL AND {_meets_conditions("o.origin", "r.record_id")}
)
(SELECT origin, row_id, item_id, value, version_id, unit_oid, unit_text FROM near
 QUALIFY rank() OVER (PARTITION BY row_id, column_number ORDER BY is_blank, distance) = 1)
UNION ALL BY NAME
SELECT origin, row_id, constant AS value, version_id, unit_text FROM others WHERE constant IS NOT NULL
UNION ALL BY NAME
(SELECT origin, row_id, a.value, version_id, unit_text, attribute, a.file_id, a.line
 FROM (SELECT *, unnest({_OWNERS}) AS owner, unnest([0, 1, 2, 3]) AS distance FROM others) r
 JOIN work.attributes a ON a.level = owner[1] AND a.owner_id = owner[2] AND a.name = attribute
 QUALIFY rank() OVER (PARTITION BY row_id, origin ORDER BY distance) = 1);
"""
