"""Says in plain words why a file is not well-formed XML, and how to mend it."""

import re
from collections.abc import Collection, Sequence
from pyexpat import ErrorString, ExpatError, errors

from odmtools.core.errors import InputError, Place
from odmtools.odm.decoding import DECLARATION
from odmtools.odm.vendors import VENDORS

_CORRECT = "Correct it there, or export the file again."
_ENDS_EARLY = (
    errors.XML_ERROR_NO_ELEMENTS,
    errors.XML_ERROR_UNCLOSED_TOKEN,
    errors.XML_ERROR_PARTIAL_CHAR,
    errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)
_CAUSES = {
    errors.XML_ERROR_UNDEFINED_ENTITY: (
        "An entity is used that XML does not know, such as &nbsp;",
        "Write the character itself, or &amp; for an ampersand.",
    ),
    errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: (
        "More follows the end of the ODM element",
        "If exports were joined, give each as a file of its own.",
    ),
    errors.XML_ERROR_INVALID_TOKEN: (
        "A character is not allowed here",
        "In a value, write &lt; for <, &amp; for & and &quot; for a quotation mark, and remove control characters.",
    ),
    errors.XML_ERROR_BAD_CHAR_REF: ("A character reference names a character that XML forbids", _CORRECT),
    errors.XML_ERROR_DUPLICATE_ATTRIBUTE: ("An attribute is given twice", _CORRECT),
    errors.XML_ERROR_MISPLACED_XML_PI: ("The XML declaration is not at the start", "Remove what stands before it."),
}


def explain(
    error: ExpatError, name: str, open_tags: Sequence[str], prefixes: Collection[str], rest: bytes
) -> InputError:
    """`rest` is the document from the fault on, as far as it is at hand."""
    column = max(1, error.offset + 1 - (len(DECLARATION) if error.lineno == 1 else 0))
    place, cause = Place(name, error.lineno), ErrorString(error.code)
    if cause == errors.XML_ERROR_NO_ELEMENTS and not open_tags:
        return InputError("The file is empty: it holds no XML element.", Place(name), "Export or download it again.")
    # A download that was given its full size beforehand ends in zero bytes.
    if cause in _ENDS_EARLY or (open_tags and rest.startswith(b"\0\0")):
        where = "in the tag that starts at" if cause == errors.XML_ERROR_UNCLOSED_TOKEN else "at"
        inside = f", inside <{open_tags[-1]}>" if open_tags else ""
        message = f"The file is cut off {where} column {column}{inside}."
        return InputError(message, place, "Export or download it again.")
    if cause == errors.XML_ERROR_UNBOUND_PREFIX:
        what, hint = _undeclared(rest, prefixes)
    elif cause == errors.XML_ERROR_TAG_MISMATCH and open_tags:
        what, hint = f"This end tag does not close <{open_tags[-1]}>", _CORRECT
    else:
        what, hint = _CAUSES.get(cause, (cause[:1].upper() + cause[1:], _CORRECT))
    return InputError(f"The file is not well-formed XML at column {column}. {what}.", place, hint)


def _undeclared(tag: bytes, declared: Collection[str]) -> tuple[str, str]:
    names = re.sub(r"\"[^\"]*\"|'[^']*'", "", tag[:65536].decode("utf-8", "replace")).partition(">")[0]
    used = [prefix for prefix in re.findall(r"[<\s]([\w.-]+):", names) if prefix not in ("xml", "xmlns", *declared)]
    if not used:
        return "A prefix is used but not declared", 'Add xmlns:PREFIX="..." to the ODM element.'
    usual = (vendor.usual_namespace for vendor in VENDORS if vendor.prefix.lower() == used[0].lower())
    declaration = f'xmlns:{used[0]}="{next(usual, "its namespace")}"'
    return f"The prefix {used[0]}: is used but not declared", f"Add {declaration} to the ODM element."
