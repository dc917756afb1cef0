"""OpenClinica 3 and 4, and LibreClinica: each site is a Study, and SubjectKey is an internal OID."""

from odmtools.odm.vendors.vendor import Vendor

OPENCLINICA = Vendor(
    name="OpenClinica",
    source_system="OpenClinica|LibreClinica",
    namespace=r"https?://(www\.)?openclinica\.(org|com)/ns/odm_ext",
    prefix="OpenClinica",
    subject_label=("OpenClinica:StudySubjectID", "OpenClinica:StudySubjectId"),
    visit_date=("OpenClinica:StartDate",),
    site_is_study=True,
)
