"""Text in ASCII, for XPT files."""

import re
import unicodedata

# The usual transliteration of a Greek mu is m, which would turn micrograms into milligrams.
_MICRO = re.compile("[\u00b5\u03bc](?![\u0370-\u03ff])(?<![\u0370-\u03ff].)")
# Signs that would run into the number before them: 10⁹ is not 109, and 1½ is not 11/2.
_EXPONENT = re.compile("(?<=[0-9])(?=[⁰¹²³⁴-⁻])")
_FRACTION = re.compile("(?<=[0-9])(?=[¼-¾⅐-⅞])")
# Signs whose usual transliteration says something else, or nothing.
_SIGNS = {"≠": "!=", "≮": "!<", "≯": "!>", "≰": "!<=", "≱": "!>=", "±": "+/-", "↑": "(up)", "↓": "(down)", "→": "->"}


def to_ascii(text: str) -> str:
    """The nearest ASCII. It may be longer than the text. A sign that has no likeness becomes `?`."""
    if text.isascii():
        return text
    text = _MICRO.sub("u", unicodedata.normalize("NFC", text))
    return "".join(map(_character, _FRACTION.sub(" ", _EXPONENT.sub("^", text))))


def _character(character: str) -> str:
    from anyascii import anyascii

    invisible = unicodedata.category(character) in ("Mn", "Me", "Cf")
    return _SIGNS.get(character) or anyascii(character) or ("" if invisible else "?")
