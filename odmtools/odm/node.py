"""A small XML tree with exact lines, for the parts of a file that are not clinical data."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from odmtools.core.errors import Place


@dataclass(slots=True)
class Node:
    """An element. ODM's own names are bare; a vendor's keep a prefix, as in `redcap:FieldType` or `xml:lang`."""

    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["Node"] = field(default_factory=list)
    # In a TranslatedText, this includes the text of any markup inside it.
    text: str = ""

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def all(self, tag: str) -> list["Node"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Node | None":
        return next((child for child in self.children if child.tag == tag), None)

    def descendants(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child.descendants()
