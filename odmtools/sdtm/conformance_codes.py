"""The checks of the converted datasets themselves."""

from odmtools.core.checks import Check

REQUIRED = Check(
    "SDTM-REQUIRED", "Required variables have a value", "error", "Enter the value at its source, or map the variable."
)
KEY = Check(
    "SDTM-KEY",
    "No two records have the same key",
    "error",
    "Remove the duplicate at its source, or add the variable that tells them apart to the mapping's keys.",
)
SEQ = Check(
    "SDTM-SEQ", "--SEQ is unique within a subject", "error", "Correct the mapping, or leave --SEQ to be numbered."
)
DATE = Check(
    "SDTM-DATE",
    "Dates, times and durations are ISO 8601",
    "error",
    "Correct the value at its source, or convert it in the mapping.",
)
ORDER = Check("SDTM-ORDER", "Nothing ends before it starts", "warning", "Correct one of the two dates.")
TERM = Check(
    "SDTM-TERM",
    "Coded values are CDISC terms",
    "error",
    "Correct the value, or map it to a term. The mapping may add its own terms to an extensible list.",
)
TEST = Check(
    "SDTM-TEST",
    "Test codes and test names pair one to one",
    "error",
    "Give each code one name, and each name one code.",
)
NAME = Check(
    "SDTM-NAME",
    "Test codes and names fit SDTM's limits",
    "error",
    "Use up to 8 letters, digits and underscores for a code, with no digit first, and 40 characters for a name.",
)
STATUS = Check(
    "SDTM-STATUS",
    "A record has a result or is NOT DONE, never both",
    "warning",
    "Correct the result or the completion status.",
)
UNIT = Check("SDTM-UNIT", "Each test has one standard unit", "error", "Convert the test's results to one unit.")
SUBJECT = Check("SDTM-SUBJECT", "Every subject is in DM", "error", "Map a DM record for the subject.")
PARENT = Check("SDTM-PARENT", "Every SUPP-- record has a parent", "error", "Correct the mapping of the qualifier.")
ASCII = Check(
    "SDTM-ASCII",
    "Text in XPT is ASCII",
    "warning",
    "Confirm that the meaning is kept, or enter the text in ASCII. The other formats hold it unchanged.",
)
LIMIT = Check(
    "SDTM-LIMIT",
    "Values fit XPT version 5",
    "error",
    "Shorten or correct the value. The other formats hold it unchanged.",
)

CONFORMANCE_CHECKS = (REQUIRED, KEY, SEQ, DATE, ORDER, TERM, TEST, NAME, STATUS, UNIT, SUBJECT, PARENT, ASCII, LIMIT)
