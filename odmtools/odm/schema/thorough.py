"""The thorough pass: sets extensions aside and finds every violation, in bounded memory.

The tree is built piece by piece. Of a run of like siblings, such as subjects, all but the first are validated
alone and dropped as soon as they are complete. What is left at the end is validated as the document.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from operator import itemgetter
from typing import Any, cast

from lxml import etree
from lxml.etree import _Element as Element

from odmtools.odm.schema.messages import is_misplaced, is_undeclared, reworded
from odmtools.odm.schema.parsing import SAFE_PARSING, Reopen, from_root
from odmtools.odm.schema.xsd import Xsd, compiled

_PIECE = 1 << 16
# Wherever ODM allows one of these, it allows any number in a row.
_BULK = ("ClinicalData", "ReferenceData", "SubjectData", "StudyEventData", "FormData", "ItemGroupData", "Association")
_BULK_INSIDE = ("AuditRecords", "Signatures", "Annotations")
_DATASET_XML = "http://www.cdisc.org/ns/Dataset-XML/"


@dataclass(frozen=True, slots=True)
class Violation:
    # The element's number in the document, from 0.
    element: int
    message: str
    item: str | None


class ThoroughPass:
    def __init__(self, reopen: Reopen, xsd: Xsd) -> None:
        # How many elements and attributes were set aside, by the prefix of their namespace.
        self.extensions: Counter[str] = Counter()
        self._reopen = reopen
        self._schema = compiled(xsd)
        self._own = frozenset(xsd.namespaces)
        self._bulk = {f"{{{xsd.namespaces[0]}}}{name}" for name in _BULK}
        self._bulk_inside = {f"{{{xsd.namespaces[0]}}}{name}" for name in _BULK_INSIDE}
        self._numbers: dict[Element, int] = {}
        # For each foreign namespace: its prefix, and searches for its elements and its attributes.
        self._foreign: dict[str, tuple[str, etree.XPath, etree.XPath]] = {}
        # For each element that is still open: the last child that was kept, and the tag of the last ODM child.
        self._kept: dict[Element, tuple[Element | None, str]] = {}

    def violations(self) -> Iterator[Violation]:
        parser = etree.XMLPullParser(("start", "start-ns"), remove_comments=True, remove_pis=True, **SAFE_PARSING)
        numbers = count()
        _, pieces = from_root(self._reopen, _PIECE)
        for piece in pieces:
            parser.feed(piece)
            self._register(parser, numbers)
            if self._numbers:
                yield from self._prune(next(iter(self._numbers)))
        root = parser.close()
        self._register(parser, numbers)
        yield from self._judge(root)

    def _register(self, parser: etree.XMLPullParser, numbers: Iterator[int]) -> None:
        events: list[tuple[str, Any]] = list(parser.read_events())
        started = [event for event in events if event[0] == "start"]
        self._numbers.update(zip(map(itemgetter(1), started), numbers, strict=False))
        if len(started) < len(events):
            for prefix, namespace in (declared for kind, declared in events if kind == "start-ns"):
                if namespace not in self._own and namespace not in self._foreign:
                    names = {"x": namespace}
                    self._foreign[namespace] = (
                        prefix or namespace,
                        etree.XPath("descendant::x:*", namespaces=names),
                        etree.XPath("count(descendant-or-self::*/@x:*)", namespaces=names),
                    )

    def _prune(self, parent: Element) -> Iterator[Violation]:
        """Judges and drops the complete repeats under the elements that are still open."""
        kept_before, self._kept = self._kept, {}
        while self._is_own(parent) and (last := next(reversed(parent), None)) is not None:
            kept, run = kept_before.get(parent, (None, ""))
            for child in list(parent if kept is None else kept.itersiblings())[:-1]:
                repeats = child.tag == run and (run in self._bulk or parent.tag in self._bulk_inside)
                if repeats and _is_blank(child.tail):
                    yield from self._judge(child)
                    self._forget(child)
                    parent.remove(child)
                else:
                    kept, run = child, child.tag if self._is_own(child) else run
            self._kept[parent] = kept, run
            parent = last

    def _judge(self, top: Element) -> Iterator[Violation]:
        self._set_extensions_aside(top)
        pending = [top]
        # libxml2 skips a misplaced element and all its later siblings, so these are then validated one by one.
        while pending:
            element = pending.pop()
            if self._schema.validate(element):
                continue
            paths = _Paths(element)
            for error in cast(Any, self._schema.error_log):
                culprit = paths.find(error.path)
                if is_misplaced(error.message):
                    pending += culprit.itersiblings(etree.Element)
                    if self._is_declared(culprit):
                        pending.append(culprit)
                    if self._is_dataset_row(culprit):
                        continue
                yield Violation(self._numbers[culprit], reworded(error.message, culprit), culprit.get("ItemOID"))

    def _set_extensions_aside(self, top: Element) -> None:
        found = [
            (self._numbers[element], prefix, element)
            for prefix, elements, _ in self._foreign.values()
            for element in cast(list[Element], elements(top))
        ]
        for _, prefix, element in sorted(found):
            # One inside another is forgotten by now, and is not counted again.
            if element in self._numbers:
                self.extensions[prefix] += 1
                self._forget(element)
        if found:
            etree.strip_elements(top, *(f"{{{namespace}}}*" for namespace in self._foreign), with_tail=False)
        for namespace, (prefix, _, attributes) in self._foreign.items():
            if number := int(cast(float, attributes(top))):
                self.extensions[prefix] += number
                etree.strip_attributes(top, f"{{{namespace}}}*")

    def _forget(self, top: Element) -> None:
        for element in top.iter(etree.Element):
            self._numbers.pop(element, None)

    def _is_own(self, element: Element) -> bool:
        return isinstance(element.tag, str) and element.tag.rpartition("}")[0][1:] in self._own

    def _is_declared(self, element: Element) -> bool:
        self._schema.validate(element.makeelement(element.tag))
        return not any(is_undeclared(error.message) for error in cast(Any, self._schema.error_log))

    def _is_dataset_row(self, element: Element) -> bool:
        """Dataset-XML extends the schema to allow groups with no subject."""
        parent = element.getparent()
        return (
            etree.QName(element).localname == "ItemGroupData"
            and parent is not None
            and etree.QName(parent).localname == "ClinicalData"
            and any(namespace.startswith(_DATASET_XML) for namespace in self._foreign)
        )


class _Paths:
    """Follows the paths in libxml2's errors, such as /*/*[3] or /odm:ODM/odm:Study[2]."""

    def __init__(self, top: Element) -> None:
        self._top = top
        self._children: dict[tuple[Element, str], list[Element]] = {}

    def find(self, path: str | None) -> Element:
        element = self._top
        for step in (path or "").split("/")[2:]:
            name, _, position = step.rstrip("]").partition("[")
            if (element, name) not in self._children:
                children = element.iterchildren(etree.Element)
                self._children[element, name] = [child for child in children if name in ("*", _step_name(child))]
            if not (named := self._children[element, name]):
                break
            element = named[int(position or 1) - 1]
        return element


def _step_name(element: Element) -> str:
    return f"{element.prefix}:{etree.QName(element).localname}" if element.prefix else element.tag


def _is_blank(text: str | None) -> bool:
    return not text or not text.strip(" \t\r\n")
