"""Finds the metadata that each part of the data is held to."""

from collections.abc import Sequence

from odmtools.core.engine import Engine
from odmtools.odm.definitions import Definitions
from odmtools.odm.export import DataVersion

_ITEMS_BY_VERSION = """
SELECT version_id, list(item) FROM (SELECT DISTINCT version_id, item FROM odm.items JOIN odm.records USING (record_id))
GROUP BY version_id
"""


def attach_definitions(engine: Engine, versions: Sequence[DataVersion], metadata: Sequence[Definitions]) -> None:
    """Data gets the version that it names. Where no file has that one, it gets the one that fits it best."""
    named = {(each.study_oid, each.version_oid): each for each in metadata}
    for version in versions:
        version.definitions = named.get((version.study_oid, version.version_oid))
    if metadata and not all(version.definitions for version in versions):
        items = dict(engine.rows(_ITEMS_BY_VERSION))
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
