"""Viedoc."""

from odmtools.odm.definitions import Definitions
from odmtools.odm.node import Node
from odmtools.odm.vendors.vendor import Vendor


def _refine(definitions: Definitions, _study: Node, _version: Node) -> None:
    controls = {oid: item.extensions.get("v4:HtmlType") for oid, item in definitions.items.items()}
    for oid, item in definitions.items.items():
        if controls[oid] == "checkbox":
            item.multi_select, item.data_type, item.length = True, "text", None
    for ref in (ref for group in definitions.groups.values() for ref in group.items):
        # Static text is an item that takes no value.
        ref.mandatory &= controls.get(ref.oid) != "statictext"


VIEDOC = Vendor(
    name="Viedoc",
    source_system="Viedoc",
    namespace=r"https?://(www\.)?viedoc\.net/ns/v4",
    prefix="v4",
    usual_namespace="http://www.viedoc.net/ns/v4",
    refine=_refine,
)
