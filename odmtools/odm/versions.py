"""Finds the metadata that each part of the data is held to."""

import re
from collections.abc import Sequence

from odmtools.odm.definitions import Definitions
from odmtools.odm.export import DataVersion, Export
from odmtools.odm.vendors import vendor_named

_ITEMS_BY_VERSION = """
SELECT version_id, list(item) FROM (SELECT DISTINCT version_id, item FROM odm.items JOIN odm.records USING (record_id))
GROUP BY version_id
"""


def attach_definitions(export: Export) -> None:
    """Data gets the version that it names. Where no file has that one, it gets the one that fits it best."""
    versions, metadata = export.versions, export.metadata
    named = {(each.study_oid, each.version_oid): each for each in metadata}
    suffixes = {file.name: vendor.study_suffix for file in export.files if (vendor := vendor_named(file.vendor))}
    for version in versions:
        studies = version.study_oid, re.sub(suffixes.get(version.place.file, ""), "", version.study_oid)
        version.definitions = next(filter(None, (named.get((oid, version.version_oid)) for oid in studies)), None)
        version.is_defined = version.definitions is not None
    if metadata and not all(version.definitions for version in versions):
        items = dict(export.engine.rows(_ITEMS_BY_VERSION))
        for number, version in enumerate(versions):
            version.definitions = version.definitions or _nearest(version, items.get(number, []), metadata)


def _nearest(version: DataVersion, items: list[str], metadata: Sequence[Definitions]) -> Definitions | None:
    """Another study's metadata must define most of the items. Of equals, the latest is taken."""

    def fit(each: Definitions) -> tuple[int, bool, bool]:
        defined = sum(item in each.items for item in items)
        return defined, _alike(each.study_oid, version.study_oid), _alike(each.version_oid, version.version_oid)

    best = max(reversed(metadata), key=fit)
    defined, same_study, _ = fit(best)
    return best if 2 * defined > len(items) or (same_study and (defined or not items)) else None


def _alike(one: str, other: str) -> bool:
    return one.strip().casefold() == other.strip().casefold()
