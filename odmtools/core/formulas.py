"""Keeps text in a CSV file from opening as a formula, by a leading apostrophe that can be taken off again."""

import re

from odmtools.core.sql import literal

# Text that has apostrophes before such a start gets one more, so that taking one off is never wrong.
_FORMULA = "^'*(?:[\t\r\n]|[ \u00a0\u3000]*[-+=@＝＋－＠])"
# A number is no formula, and scripts expect -5 to stay -5.
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
_GUARDED = re.compile("'" + _FORMULA.removeprefix("^"))


def guarded(text: str) -> str:
    return f"'{text}" if re.match(_FORMULA, text) and not re.fullmatch(_NUMBER, text, re.ASCII) else text


def sql_guarded(column: str) -> str:
    return f"""
        CASE WHEN regexp_matches({column}, {literal(_FORMULA)}) AND NOT regexp_full_match({column}, {literal(_NUMBER)})
             THEN '''' || {column} ELSE nullif({column}, '') END
    """


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _GUARDED.match(text) else text
