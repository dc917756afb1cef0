"""Tells whether an export's data was collected on a study's forms."""

from collections.abc import Iterable

from odmtools.core.sql import one_of
from odmtools.odm.definitions import Definitions
from odmtools.odm.export import Export


def fitting_versions(export: Export, version_ids: Iterable[int], forms: Definitions) -> list[int]:
    """Those sent under the study's OID, or most of whose values are of the study's items."""
    version_ids = list(version_ids)
    named = [number for number in version_ids if export.versions[number].study_oid == forms.study_oid]
    if len(named) == len(version_ids):
        return named
    alike = export.engine.rows(f"""
        SELECT version_id FROM odm.items JOIN odm.records USING (record_id)
        WHERE {one_of("version_id", version_ids)}
        GROUP BY ALL HAVING 2 * count(*) FILTER ({one_of("item", forms.items)}) > count(*)
    """)
    return sorted({*named, *(number for (number,) in alike)})
