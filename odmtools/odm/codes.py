"""The checks that need no rule: those of ODM itself."""

from odmtools.core.checks import Check

SCHEMA = Check(
    "ODM-SCHEMA", "The file follows the ODM schema", "error", "Correct the export, or tell the system's vendor."
)
REF = Check(
    "ODM-REF",
    "Every OID is defined, and used where it belongs",
    "error",
    "Correct the OID, or also give the file that holds its definition.",
)
DUPLICATE = Check("ODM-DUPLICATE", "No OID or key is used twice", "error", "Remove or rename one of the two.")
REPEAT = Check(
    "ODM-REPEAT", "Only what is defined as repeating repeats", "error", "Correct the repeat key or the definition."
)
TRANSACTION = Check(
    "ODM-TRANSACTION",
    "Each transaction fits the data before it",
    "error",
    "Give all the files, in the order in which they were made.",
)
MANDATORY = Check("ODM-MANDATORY", "Mandatory items have a value", "error", "Enter the value.")
DATATYPE = Check("ODM-DATATYPE", "Values can be read as their type", "error", "Correct the value.")
LENGTH = Check("ODM-LENGTH", "Values fit their length and decimals", "error", "Shorten or correct the value.")
CODELIST = Check("ODM-CODELIST", "Coded values are in their list", "error", "Choose a value from the list.")
RANGE = Check("ODM-RANGE", "Values are within their range", "error", "Confirm or correct the value.")
UNIT = Check("ODM-UNIT", "Units are known and allowed", "error", "Correct the unit.")
SPELLING = Check(
    "ODM-SPELLING",
    "Values are spelled as ODM asks",
    "notice",
    "Nothing, if it was read as meant. Other systems may refuse the file.",
)

ODM_CHECKS = (SCHEMA, REF, DUPLICATE, REPEAT, TRANSACTION, MANDATORY, DATATYPE, LENGTH, CODELIST, RANGE, UNIT, SPELLING)
