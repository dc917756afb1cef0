"""OpenEDC: plain ODM, with metadata and data in separate files."""

from odmtools.odm.vendors.vendor import Vendor

OPENEDC = Vendor(name="OpenEDC", source_system="OpenEDC")
