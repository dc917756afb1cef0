"""REDCap: the record id is the subject, and the data access group is the site."""

from odmtools.odm.vendors.vendor import Vendor

REDCAP = Vendor(
    name="REDCap",
    source_system="REDCap",
    namespace=r"https?://(www\.)?project-?redcap\.org",
    prefix="redcap",
    site_item="redcap_data_access_group",
    forms_are_rows=True,
)
