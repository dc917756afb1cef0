"""Elements that can hold any text."""

from xml.etree.ElementTree import Element, SubElement

from odmtools.core.text import fit_for_xml


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    """Appends a child. An attribute that is None is left out."""
    given = {name: fit_for_xml(str(value)) for name, value in attributes.items() if value is not None}
    child = SubElement(parent, tag, given)
    child.text = text and fit_for_xml(text)
    return child
