"""Parts of a definition in words, for the people who review it."""

from odmtools.odm.definitions import Definitions, ExpressionDef, RangeCheck, preferred

_COMPARATORS = {
    "LT": "below",
    "LE": "at most",
    "GT": "above",
    "GE": "at least",
    "EQ": "equal to",
    "NE": "other than",
    "IN": "one of",
    "NOTIN": "none of",
}


def unit_text(oid: str, definitions: Definitions) -> str:
    return definitions.units[oid].text if oid in definitions.units else oid


def range_text(check: RangeCheck, definitions: Definitions) -> str:
    """Such as `at most 250 cm (soft)`. A check that is a program is given as its code."""
    if check.values:
        words = [_COMPARATORS.get(check.comparator, check.comparator), ", ".join(check.values)]
    else:
        words = [" ".join(expression.code.split()) for expression in check.expressions]
    words += [unit_text(check.unit, definitions), "(soft)" if check.soft else ""]
    return " ".join(filter(None, words))


def expression_text(oid: str, defined: dict[str, ExpressionDef]) -> str:
    """What a method or a condition says. A vendor's skip logic stands in the place of an OID, and is its own text."""
    if oid not in defined:
        return oid
    return preferred(defined[oid].description) or expression_code(oid, defined) or defined[oid].name or oid


def expression_code(oid: str, defined: dict[str, ExpressionDef]) -> str:
    expressions = defined[oid].expressions if oid in defined else []
    return "; ".join(" ".join(expression.code.split()) for expression in expressions)
