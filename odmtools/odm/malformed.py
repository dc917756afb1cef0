"""Says in plain words why a file is not well-formed XML, and how to mend it."""

from pyexpat import ErrorString, ExpatError, errors

from odmtools.core.errors import InputError, Place
from odmtools.odm.decoding import DECLARATION

_EXPORT_AGAIN = "Correct it there, or export the file again."
_ENDS_EARLY = (
    errors.XML_ERROR_NO_ELEMENTS,
    errors.XML_ERROR_UNCLOSED_TOKEN,
    errors.XML_ERROR_PARTIAL_CHAR,
    errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


def explain(error: ExpatError, name: str, open_tags: list[str], has_root: bool, rest: bytes) -> InputError:
    column = error.offset + 1 - (len(DECLARATION) if error.lineno == 1 else 0)
    return InputError(f"{ErrorString(error.code)} at column {column}.", Place(name, error.lineno), _EXPORT_AGAIN)
