"""A group's annotations, with what CDASH's way of naming fields adds to them."""

import re
from dataclasses import dataclass, replace

from odmtools.odm.definitions import Definitions, GroupDef, ItemDef, preferred
from odmtools.study.annotations import Annotation, annotations_of

SDTM_NAME = re.compile(r"[A-Z][A-Z0-9_]{0,7}")
LABEL_LENGTH = 40


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """One annotation of one item."""

    group: GroupDef
    item: ItemDef
    annotation: Annotation

    @property
    def root(self) -> str:
        """Its standard variable without the domain, such as ORRES."""
        return "" if self.annotation.supplemental else self.annotation.variable.removeprefix(self.annotation.domain)

    @property
    def test(self) -> str:
        return dict(self.annotation.where).get(f"{self.annotation.domain}TESTCD", "")

    @property
    def label(self) -> str:
        text = " ".join(preferred(self.item.question).split()).rstrip(":") or self.item.name
        return text[:LABEL_LENGTH].rstrip()

    def to_do(self, reason: str) -> str:
        return f"{self.group.name}.{self.item.name}: {self.annotation.text} ({reason})"


def links_of(group: GroupDef, known: Definitions) -> list[Link]:
    links = [link for ref in group.items for link in _item_links(group, known.items[ref.oid])]
    tall = {link.annotation.domain for link in links if link.root in ("TESTCD", "TEST") and not link.annotation.where}
    wide = [link for link in links if link.root and not link.annotation.where and link.annotation.domain not in tall]
    named = {link: _test_in_name(link) for link in wide if link.root == "ORRES"}
    tests = {link.test for link in links} | set(named.values())
    for link in (link for link in wide if link not in named and not link.annotation.value):
        named[link] = next((word for word in _words(link.item) if word in tests), "")
    return [_of_test(link, named[link]) if named.get(link) else link for link in links]


def _item_links(group: GroupDef, item: ItemDef) -> list[Link]:
    """`VSORRES+VSORRESU` is written on a result that has a unit, and on the field for its unit too."""
    links = [Link(group, item, annotation) for annotation in annotations_of(item, group)]
    collected = {link.root for link in links if not link.annotation.value}
    if not collected >= {"ORRES", "ORRESU"}:
        return links
    other = "ORRES" if any(word.endswith("ORRESU") for word in _words(item)) else "ORRESU"
    return [link for link in links if link.root != other]


def _names(item: ItemDef) -> list[str]:
    return [item.name, *(alias.name for alias in item.aliases if alias.context == "CDASH")]


def _words(item: ItemDef) -> list[str]:
    return [word for name in (*_names(item), item.oid) for word in re.findall(r"[A-Za-z0-9]+", name)]


def _test_in_name(link: Link) -> str:
    """A result on a wide form is named after its test: HEIGHT_VSORRES, BP.SYSBP.VSORRES, or just WBC."""
    domain = link.annotation.domain
    for name in _names(link.item):
        match = re.fullmatch(rf"(?:.*[._])?([A-Z][A-Z0-9]{{0,7}})[._]{domain}ORRES", name)
        if match and match[1] != domain:
            return match[1]
    name = link.item.name
    return name if SDTM_NAME.fullmatch(name) and not name.startswith(domain) and "RES" not in name else ""


def _of_test(link: Link, test: str) -> Link:
    return replace(link, annotation=replace(link.annotation, where=((f"{link.annotation.domain}TESTCD", test),)))
