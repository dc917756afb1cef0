"""Viedoc: SubjectKey is internal, and the label and the visit date are attributes."""

from odmtools.odm.vendors.vendor import Vendor

VIEDOC = Vendor(
    name="Viedoc",
    source_system="Viedoc",
    namespace=r"https?://(www\.)?viedoc\.net/ns/v4",
    prefix="v4",
    subject_label=("v4:StudySubjectID", "v4:SubjectId"),
    visit_date=("v4:EventDate",),
)
