"""The findings that a binding can give."""

from odmtools.core.checks import Check

ITEM = Check(
    "BIND-ITEM",
    "The export has what the binding names",
    "warning",
    "Correct the name in the binding, unless the export is meant to lack it.",
)
VALUE = Check(
    "BIND-VALUE",
    "The binding says what each code means, and its patterns fit",
    "error",
    "Correct the value, or add it to the column's codes or labels in the binding.",
)
AMBIGUOUS = Check(
    "BIND-AMBIGUOUS",
    "A column has one value in each row",
    "error",
    "Narrow the column with `when`, or make the rows smaller with `row_per`, `group` or `split_by`.",
)

BINDING_CHECKS = (ITEM, VALUE, AMBIGUOUS)
