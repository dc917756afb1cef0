"""Medidata Rave: SubjectKey may be a UUID, and the label that people know may change."""

from odmtools.odm.vendors.vendor import Vendor

RAVE = Vendor(
    name="Medidata Rave",
    source_system=r"Medidata|\bRave\b",
    namespace=r"https?://(www\.)?mdsol\.com/ns/odm",
    prefix="mdsol",
    subject_label=("mdsol:SubjectName",),
    visit_date=("mdsol:InstanceDate", "mdsol:VisitDate"),
)
