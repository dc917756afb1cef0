"""The checks that a conversion makes as it goes."""

from odmtools.core.checks import Check

VALUE = Check(
    "SDTM-VALUE",
    "Mapped values can be read, and their codes are known",
    "error",
    "Correct the value, or give its format or code in the mapping.",
)
CONVERT = Check(
    "SDTM-CONVERT",
    "Results can be converted to their standard unit",
    "error",
    "Correct the unit, or add the conversion to the study's study.yaml.",
)
CUT = Check("SDTM-CUT", "Text fits the limit that its mapping sets", "warning", "Shorten the text at its source.")
DROPPED = Check(
    "SDTM-DROPPED",
    "Each value of a mapped item reaches a record",
    "warning",
    "Complete or correct the row, or list such rows under not_submitted in the mapping.",
)
UNMAPPED = Check(
    "SDTM-UNMAPPED",
    "Every item has a mapping, or is listed as not submitted",
    "warning",
    "Map the item, or list it under not_submitted.",
)
NEEDS = Check(
    "SDTM-NEEDS",
    "Each variable has the columns that its mapping needs",
    "notice",
    "Fill the column in the binding if the export has it. Else supply the variable in another way.",
)
USUBJID = Check(
    "SDTM-USUBJID",
    "Each subject has a USUBJID of its own",
    "error",
    "Correct the subject, or change the pattern, as in --set usubjid={study}-{site}-{subject}.",
)
VISIT = Check(
    "SDTM-VISIT",
    "Each event has a visit number of its own",
    "error",
    "List the event under visits in mappings/settings.yaml, with a number that no other visit reaches.",
)

CONVERSION_CHECKS = (VALUE, CONVERT, CUT, DROPPED, UNMAPPED, NEEDS, USUBJID, VISIT)
