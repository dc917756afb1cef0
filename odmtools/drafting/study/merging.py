"""One set of definitions that can hold the data of every version in an export."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from odmtools.odm.definitions import CodeList, Definitions, ItemDef, Ref

T = TypeVar("T")


def merge_versions(versions: list[Definitions]) -> Definitions:
    """Each thing as the last version has it, with the parts and codes that only earlier ones have."""
    merged, *later = versions
    for version in later:
        # An export may give each site a study of its own, after the one that they share.
        named = version if version.study_oid == merged.study_oid else merged
        merged = replace(
            named,
            protocol=_refs(merged.protocol, version.protocol),
            events=_union(merged.events, version.events, lambda a, b: replace(b, forms=_refs(a.forms, b.forms))),
            forms=_union(merged.forms, version.forms, lambda a, b: replace(b, groups=_refs(a.groups, b.groups))),
            groups=_union(merged.groups, version.groups, lambda a, b: replace(b, items=_refs(a.items, b.items))),
            items=_union(merged.items, version.items, _item),
            code_lists=_union(merged.code_lists, version.code_lists, _code_list),
            units=merged.units | version.units,
            methods=merged.methods | version.methods,
            conditions=merged.conditions | version.conditions,
        )
    return merged


def _union(earlier: dict[str, T], later: dict[str, T], both: Callable[[T, T], T]) -> dict[str, T]:
    return earlier | {oid: both(earlier[oid], new) if oid in earlier else new for oid, new in later.items()}


def _refs(earlier: list[Ref], later: list[Ref]) -> list[Ref]:
    kept = {ref.oid for ref in later}
    return [*later, *(replace(ref, mandatory=False) for ref in earlier if ref.oid not in kept)]


def _item(earlier: ItemDef, later: ItemDef) -> ItemDef:
    types = {earlier.data_type, later.data_type}
    data_type = later.data_type if len(types) == 1 else "float" if types == {"integer", "float"} else "text"
    return replace(later, data_type=data_type, units=list(dict.fromkeys([*later.units, *earlier.units])))


def _code_list(earlier: CodeList, later: CodeList) -> CodeList:
    kept = {code.value for code in later.codes}
    return replace(later, codes=[*later.codes, *(code for code in earlier.codes if code.value not in kept)])
