"""The SDTMIG's domains of subject data, as far as reading an annotation needs them."""

DOMAIN_LABELS = {
    "AE": "Adverse Events",
    "AG": "Procedure Agents",
    "BE": "Biospecimen Events",
    "BS": "Biospecimen Findings",
    "CE": "Clinical Events",
    "CM": "Concomitant/Prior Medications",
    "CO": "Comments",
    "CP": "Cell Phenotype Findings",
    "CV": "Cardiovascular System Findings",
    "DA": "Product Accountability",
    "DD": "Death Details",
    "DM": "Demographics",
    "DS": "Disposition",
    "DV": "Protocol Deviations",
    "EC": "Exposure as Collected",
    "EG": "ECG Test Results",
    "EX": "Exposure",
    "FA": "Findings About Events or Interventions",
    "FT": "Functional Tests",
    "GF": "Genomics Findings",
    "HO": "Healthcare Encounters",
    "IE": "Inclusion/Exclusion Criteria Not Met",
    "IS": "Immunogenicity Specimen Assessments",
    "LB": "Laboratory Test Results",
    "MB": "Microbiology Specimen",
    "MH": "Medical History",
    "MI": "Microscopic Findings",
    "MK": "Musculoskeletal System Findings",
    "ML": "Meal Data",
    "MS": "Microbiology Susceptibility",
    "NV": "Nervous System Findings",
    "OE": "Ophthalmic Examinations",
    "PC": "Pharmacokinetics Concentrations",
    "PE": "Physical Examination",
    "PP": "Pharmacokinetics Parameters",
    "PR": "Procedures",
    "QS": "Questionnaires",
    "RE": "Respiratory System Findings",
    "RP": "Reproductive System Findings",
    "RS": "Disease Response and Clin Classification",
    "SC": "Subject Characteristics",
    "SE": "Subject Elements",
    "SM": "Subject Disease Milestones",
    "SR": "Skin Response",
    "SS": "Subject Status",
    "SU": "Substance Use",
    "SV": "Subject Visits",
    "TR": "Tumor/Lesion Results",
    "TU": "Tumor/Lesion Identification",
    "UR": "Urinary System Findings",
    "VS": "Vital Signs",
}

# These have no prefix, although some seem to: SEX is not in SE.
_IN_DEMOGRAPHICS = frozenset((
    "SUBJID", "RFSTDTC", "RFENDTC", "RFXSTDTC", "RFXENDTC", "RFCSTDTC", "RFCENDTC", "RFICDTC", "RFPENDTC", "DTHDTC",
    "DTHFL", "SITEID", "INVID", "INVNAM", "BRTHDTC", "AGE", "AGEU", "SEX", "RACE", "ETHNIC", "ARMCD", "ARM",
    "ACTARMCD", "ACTARM", "ARMNRS", "ACTARMUD", "COUNTRY",
))  # fmt: skip


def domain_of(variable: str) -> str:
    """The domain that a variable's name shows, or "" for one such as VISIT, which any domain may have."""
    if variable in _IN_DEMOGRAPHICS:
        return "DM"
    prefix = variable[:2]
    # X, Y and Z begin the codes that are kept free for a sponsor's own domains.
    return prefix if prefix in DOMAIN_LABELS or prefix.startswith(("X", "Y", "Z")) else ""
