"""What is specific to one system, in one small module each."""

import re
from collections.abc import Collection

from odmtools.odm.node import Node
from odmtools.odm.vendors.openclinica import OPENCLINICA
from odmtools.odm.vendors.openedc import OPENEDC
from odmtools.odm.vendors.rave import RAVE
from odmtools.odm.vendors.redcap import REDCAP
from odmtools.odm.vendors.vendor import Vendor
from odmtools.odm.vendors.viedoc import VIEDOC

VENDORS = (REDCAP, OPENCLINICA, RAVE, VIEDOC, OPENEDC)


def detect_vendor(root: Node, namespaces: Collection[str]) -> Vendor | None:
    """The system that a file names as its source, else the one whose namespace it declares."""
    source = f"{root.get('SourceSystem')} {root.get('Originator')}"
    for vendor in VENDORS:
        if re.search(vendor.source_system, source, re.IGNORECASE):
            return vendor
    for vendor in VENDORS:
        if vendor.namespace and any(re.match(vendor.namespace, each, re.IGNORECASE) for each in namespaces):
            return vendor
    return None


def vendor_named(name: str) -> Vendor | None:
    return next((vendor for vendor in VENDORS if vendor.name == name), None)
