"""Has expat parse each distinct tag once. A large export has few, once their values are cut out."""

import re
from collections.abc import Sequence
from enum import IntEnum
from pyexpat import ExpatError, ParserCreate
from typing import NamedTuple

from odmtools.odm.export import ADMIN_REFS
from odmtools.odm.limits import MAX_ATTRIBUTES
from odmtools.odm.names import SEPARATOR, Names
from odmtools.odm.staging import SITE_REF
from odmtools.odm.tags import GROUP_KEYS, Attributes, collected, is_extension, is_item, is_unknown, is_yes

# What lies between a tag's name and its >, in a syntax that both Python and Arrow read.
INSIDE_TAG = r"""(?:[^"'>]|"[^"]*"|'[^']*')"""
_TAG = re.compile(rf"(/?)([^\s\"'/>!?]++){INSIDE_TAG}*+>")
_MOST_REMEMBERED = 50_000


class NotProvenError(Exception):
    """The text may be malformed, or has a structure that only the parser knows."""


class Kind(IntEnum):
    """The levels are numbered by their depth."""

    DATA = 0
    SUBJECT = 1
    VISIT = 2
    FORM = 3
    RECORD = 4
    ITEM = 5
    UNIT = 6
    SITE = 7
    OTHER = 8


class Shape(NamedTuple):
    """A tag, and the text up to the next one."""

    name: str
    kind: Kind
    # 1 for a start tag, -1 for an end tag, 0 for an empty element.
    step: int
    has_text: bool
    oid: str | None = None
    key: str | None = None
    value: str | None = None
    is_typed: bool = False
    is_null: bool = False
    unit: str | None = None
    action: str | None = None
    # What goes into odm.attributes.
    attributes: tuple[tuple[str, str], ...] = ()
    # The element and the OID of a reference to AdminData.
    admin_ref: tuple[str, str] | None = None


_KINDS = {
    "ClinicalData": Kind.DATA,
    "SubjectData": Kind.SUBJECT,
    "StudyEventData": Kind.VISIT,
    "FormData": Kind.FORM,
    "ItemGroupData": Kind.RECORD,
    "MeasurementUnitRef": Kind.UNIT,
    "SiteRef": Kind.SITE,
}
_KEYED_BY = {
    Kind.VISIT: ("StudyEventOID", ("StudyEventRepeatKey",)),
    Kind.FORM: ("FormOID", ("FormRepeatKey",)),
    Kind.RECORD: ("ItemGroupOID", GROUP_KEYS),
}


class Shapes:
    """Reads tokens, each the text from after one < up to the next, under the namespaces of one document."""

    def __init__(self, namespace: str, bindings: tuple[tuple[str, str], ...]) -> None:
        self.bindings = bindings
        self._names = Names(namespace)
        self._known: dict[str, Shape] = {}

    def read(self, tokens: Sequence[str]) -> list[Shape]:
        if len(self._known) > _MOST_REMEMBERED:
            self._known = {}
        # Another thread may replace the dictionary, but only adds to this one.
        known = self._known
        new = [token for token in tokens if token not in known]
        tags = [_tag_of(token) for token in new]
        for token, tag, (name, attributes, text) in zip(new, tags, self._parse(tags), strict=True):
            step = -1 if tag[1] else 0 if tag[0].endswith("/>") else 1
            known[token] = _shape(tag[2], self._names[name], step, self._names.attributes(attributes), "".join(text))
        return [known[token] for token in tokens]

    def _parse(self, tags: Sequence[re.Match[str]]) -> list[tuple[str, Attributes, list[str]]]:
        """Gives each tag its other half, and parses them all as one document."""
        found: list[tuple[str, Attributes, list[str]]] = []
        declared: list[object] = []
        expat = ParserCreate("UTF-8", SEPARATOR)
        expat.namespace_prefixes = True
        expat.StartElementHandler = lambda name, attributes: found.append((name, attributes, []))
        expat.CharacterDataHandler = lambda text: found[-1][2].append(text)
        expat.StartNamespaceDeclHandler = lambda prefix, _namespace: declared.append(prefix)
        declarations = "".join(_declaration(*binding) for binding in dict(self.bindings).items())
        try:
            expat.Parse(f"<all{declarations}>{''.join(map(_whole_element, tags))}</all>", True)
        except ExpatError as error:
            raise NotProvenError from error
        if len(declared) > len(dict(self.bindings)):
            raise NotProvenError
        return found[1:]


def _declaration(prefix: str, namespace: str) -> str:
    escaped = "".join(f"&#{ord(character)};" for character in namespace)
    return f' xmlns{":" if prefix else ""}{prefix}="{escaped}"'


def _tag_of(token: str) -> re.Match[str]:
    if not (tag := _TAG.match(token)):
        raise NotProvenError
    return tag


def _whole_element(tag: re.Match[str]) -> str:
    if tag[1]:
        return f"<{tag[2]}><{tag.string}"
    return f"<{tag.string}" if tag[0].endswith("/>") else f"<{tag.string}</{tag[2]}>"


def _shape(name: str, tag: str, step: int, attributes: Attributes, text: str) -> Shape:
    """Reads the attributes as `ClinicalRows` does."""
    kind = Kind.ITEM if is_item(tag) else _KINDS.get(tag, Kind.OTHER)
    if (kind == Kind.OTHER and is_unknown(tag)) or len(attributes) > MAX_ATTRIBUTES:
        raise NotProvenError
    shape = Shape(name, kind, step, has_text=bool(text.strip(" \t\n")))
    get = attributes.get
    if tag in ADMIN_REFS and (named := get(ADMIN_REFS[tag][0])):
        return shape._replace(admin_ref=(tag, named))
    if kind == Kind.OTHER or step < 0:
        return shape
    if kind == Kind.ITEM:
        return _item(shape._replace(attributes=collected(attributes)), tag, attributes, text)
    if kind == Kind.UNIT:
        return shape._replace(unit=get("MeasurementUnitOID") or None)
    if kind == Kind.SITE:
        return shape._replace(attributes=((SITE_REF, site),) if (site := get("LocationOID")) else ())
    if kind == Kind.DATA:
        return shape._replace(oid=get("StudyOID", ""), key=get("MetaDataVersionOID", ""))
    extensions = tuple(pair for pair in attributes.items() if is_extension(pair[0]))
    shape = shape._replace(action=get("TransactionType") or None, attributes=extensions)
    if kind == Kind.SUBJECT:
        return shape._replace(key=get("SubjectKey", ""))
    oid, keys = _KEYED_BY[kind]
    return shape._replace(oid=get(oid), key=next(filter(None, map(get, keys)), None))


def _item(shape: Shape, tag: str, attributes: Attributes, text: str) -> Shape:
    get = attributes.get
    is_typed, is_null, value = tag != "ItemData", is_yes(get("IsNull")), get("Value")
    if is_typed and (value is not None or (is_null and shape.step)):
        raise NotProvenError
    if is_typed and not is_null:
        value = text if shape.step else ""
    unit, action = get("MeasurementUnitOID") or None, get("TransactionType") or None
    return shape._replace(
        oid=get("ItemOID", ""), value=value, is_typed=is_typed, is_null=is_null, unit=unit, action=action
    )
