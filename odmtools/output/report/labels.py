"""The words that people know for the OIDs and codes on the page. Mappings are lists of pairs, for JavaScript's Map."""

from typing import Any

from odmtools.odm.definitions import Definitions, ItemDef
from odmtools.output.findings.names import item_label
from odmtools.output.findings.review import Review


def labels(review: Review) -> dict[str, Any]:
    """Names of sites, events and forms, and for each version what the rows in `work.shown_records` need."""
    export, names = review.export, review.names
    used = export.engine.rows("""
        SELECT version_id, list(DISTINCT "group" ORDER BY "group") FROM odm.records
        SEMI JOIN work.shown_records USING (record_id) GROUP BY version_id ORDER BY version_id
    """)
    # Sites often have versions of their own that share one set of definitions.
    groups_by_set: dict[int, tuple[Definitions, list[int], list[str]]] = {}
    for version_id, groups in used:
        if version_id is not None and (definitions := export.versions[version_id].definitions):
            _, versions, oids = groups_by_set.setdefault(id(definitions), (definitions, [], []))
            versions.append(version_id)
            oids.extend(groups)
    return {
        "sites": list(names.sites.items()),
        "events": list(names.events.items()),
        "forms": list(names.forms.items()),
        "definitions": [_row_labels(*entry) for entry in groups_by_set.values()],
    }


def _row_labels(definitions: Definitions, versions: list[int], oids: list[str]) -> dict[str, Any]:
    groups = {oid: definitions.groups[oid] for oid in oids if oid in definitions.groups}
    refs = (ref.oid for group in groups.values() for ref in group.items)
    items = {oid: definitions.items[oid] for oid in refs if oid in definitions.items}
    lists = {i.code_list: codes for i in items.values() if (codes := definitions.code_lists.get(i.code_list))}

    def only_unit(item: ItemDef) -> str | None:
        return item.units[0] if len(item.units) == 1 else None

    return {
        "versions": versions,
        "groups": [(oid, {"name": g.name, "items": [ref.oid for ref in g.items]}) for oid, g in groups.items()],
        "items": [
            (oid, {"name": item.name, "label": item_label(item), "codes": item.code_list, "unit": only_unit(item)})
            for oid, item in items.items()
        ],
        "codeLists": [(oid, [(code.value, code.label) for code in each.codes]) for oid, each in lists.items()],
        "units": [(oid, unit.text) for oid, unit in definitions.units.items()],
    }
