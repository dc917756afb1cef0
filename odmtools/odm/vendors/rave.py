"""Medidata Rave: SubjectKey may be a UUID, and the label that people know may change."""

import re

from odmtools.odm.definitions import Definitions, ItemDef
from odmtools.odm.node import Node
from odmtools.odm.vendors.vendor import Vendor

# In a format, nn is minutes, and a hyphen before a space marks a part that may be unknown: dd- MMM- yyyy.
_DATE_PART = re.compile(r"d{1,2}|M{1,3}|mm|y{2,4}")
_MAY_BE_UNKNOWN = re.compile(r"[a-zA-Z]-(?![a-zA-Z])")


def _refine(definitions: Definitions, _study: Node, _version: Node) -> None:
    for item in definitions.items.values():
        if written := item.extensions.get("mdsol:DateTimeFormat"):
            _declare_format(item, written)
    for ref in (ref for group in definitions.groups.values() for ref in group.items):
        extensions = definitions.items[ref.oid].extensions if ref.oid in definitions.items else {}
        for switch in ("mdsol:Visible", "mdsol:Active"):
            if extensions.get(switch) == "No":
                ref.condition = ref.condition or switch


def _declare_format(item: ItemDef, written: str) -> None:
    """Rave's DataType does not say which parts a value has. Its format does."""
    day = re.split("[Hh]", written)[0]
    parts = _DATE_PART.findall(day)
    has_time = day != written
    whole = not _MAY_BE_UNKNOWN.search(written) and len(parts) in (0, 3) and (not has_time or "ss" in written)
    if parts:
        item.date_format = day.replace("- ", " ").strip(" -").upper()
    if parts or has_time:
        kind = "datetime" if parts and has_time else "date" if parts else "time"
        item.data_type = kind if whole else f"partial{kind.capitalize()}"


RAVE = Vendor(
    name="Medidata Rave",
    source_system=r"Medidata|\bRave\b",
    namespace=r"https?://(www\.)?mdsol\.com/ns/odm",
    prefix="mdsol",
    usual_namespace="http://www.mdsol.com/ns/odm/metadata",
    subject_label=("mdsol:SubjectName",),
    visit_date=("mdsol:InstanceDate",),
    item_attributes=("mdsol:SpecifyValue",),
    # The environment, as in Mediflex(Prod).
    study_suffix=r"\s*\([^()]*\)$",
    repeats_removals=True,
    refine=_refine,
)
