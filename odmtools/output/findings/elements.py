"""Elements that can hold any text."""

import re
from xml.etree.ElementTree import Element, SubElement

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    """Appends a child. An attribute that is None is left out."""
    given = {name: _legal(str(value)) for name, value in attributes.items() if value is not None}
    child = SubElement(parent, tag, given)
    child.text = text and _legal(text)
    return child


def _legal(text: str) -> str:
    """Spells out the characters that XML has no way to write."""
    return _FORBIDDEN.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
