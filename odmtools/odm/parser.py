"""Parses one document: metadata into a tree, and clinical data into rows."""

from pyexpat import ExpatError, ParserCreate

from odmtools.core.errors import InputError, Place
from odmtools.odm import limits, malformed
from odmtools.odm.clinical import ClinicalRows
from odmtools.odm.export import ADMIN_REFS
from odmtools.odm.names import SEPARATOR, Names, is_odm, namespace_of
from odmtools.odm.node import Node
from odmtools.odm.sources import AS_ODM
from odmtools.odm.staging import Staging
from odmtools.odm.tags import Attributes, is_item, is_unknown

_DATA = ("ClinicalData", "ReferenceData")
_DATA_LEVELS = ("SubjectData", "StudyEventData", "FormData", "ItemGroupData")
# These can be as many as the values.
_ABOUT_DATA = ("Association", "AuditRecords", "Signatures", "Annotations")
# ODM 2.0 lets a part of a study be a document of its own.
_OTHER_ROOTS = ("Study", "MetaDataVersion", *_DATA)
_MANY_ATTRIBUTES = f"An element has more than {limits.MAX_ATTRIBUTES:,} attributes"


class DocumentParser:
    """Is fed the blocks of a `Decoded` document. Without a `Staging`, it passes over clinical data."""

    def __init__(self, name: str, file_id: int = 0, staging: Staging | None = None) -> None:
        self.name = name
        self.root = Node("ODM", {}, Place(name, 1))
        self.namespace = ""
        # Every namespace that the document declares.
        self.namespaces: set[str] = set()
        self.rows = ClinicalRows(staging, file_id, name, is_odm2=False) if staging else None
        # The prefixes that are in force, with their namespaces, outermost first.
        self.bindings: list[tuple[str, str]] = []
        self.root_prefix = ""
        # The first line and the number of the ItemData that lay in something other than data, by its name.
        self.strays: dict[str, tuple[int, int]] = {}
        # The first line of each element among the data that is nobody's.
        self.unknown: dict[str, int] = {}
        self._names = Names("")
        # The open elements, outermost first, and how many were open outside the one that is being passed over.
        self._open: list[str] = []
        self._passing_from = 0
        self._nodes: list[tuple[Node, list[str]]] = []
        self._node_count = 0
        # How long the text is that is being collected, and the one that is being passed over.
        self._text_size = self._passed_size = 0
        self._in_cdata = False
        # A DOCTYPE can give attributes a type, which changes how their spaces are read.
        self.declares_attributes = False
        self._last_block = b""
        self._held = bytearray()
        # How many bytes expat was given, and how many of them it has dealt with.
        self._fed = self._parsed = 0
        self._expat = expat = ParserCreate("UTF-8", SEPARATOR)
        expat.namespace_prefixes = expat.buffer_text = expat.specified_attributes = True
        expat.EntityDeclHandler = self._refuse_entity
        expat.AttlistDeclHandler = lambda *_: setattr(self, "declares_attributes", True)
        expat.StartNamespaceDeclHandler = self._bind
        expat.EndNamespaceDeclHandler = lambda _prefix: self.bindings.pop()
        expat.StartCdataSectionHandler = expat.EndCdataSectionHandler = self._toggle_cdata
        expat.StartElementHandler = self._start_root

    def feed(self, block: bytes, final: bool = False) -> None:
        if self._fed - self._parsed + len(self._held) > limits.MAX_VALUE_BYTES:
            raise self._too_large()
        # expat scans an unfinished tag anew with every block, so a long one is gathered here first.
        if final or b"<" in block or self._fed - self._parsed < limits.MIB:
            self._parse(bytes(self._held) + block, final)
            self._held.clear()
        else:
            self._held += block
        if self.rows:
            self.rows.staging.flush_if_full(len(block))

    def _parse(self, block: bytes, final: bool) -> None:
        try:
            self._expat.Parse(block, final)
        except ExpatError as error:
            recent = self._last_block + block
            rest = recent[max(0, self._expat.ErrorByteIndex - self._fed + len(self._last_block)) :]
            prefixes = [prefix for prefix, _ in self.bindings]
            raise malformed.explain(error, self.name, self._open, prefixes, rest) from error
        self._last_block = block
        self._fed += len(block)
        self._parsed = max(self._parsed, self._expat.CurrentByteIndex)

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber

    def rests_in(self, *tags: str) -> bool:
        """Whether just these elements are open, and no comment, tag or CDATA section is under way."""
        return self._parsed == self._fed and not self._in_cdata and tuple(self._open) == tags

    @property
    def odm_version(self) -> str:
        """What the structure shows, else the namespace, else what the file says."""
        if self.rows and self.rows.is_odm2:
            return "2.0"
        stated = self.namespace.rpartition("/v")[2] if is_odm(self.namespace) else self.root.get("ODMVersion")
        known = (version for version in ("1.1", "1.2", "1.3", "2.0") if stated.strip().startswith(version))
        return next(known, "1.3" if self.namespace else "1.1")

    def _too_large(self) -> InputError:
        message = f"A value or tag is larger than {limits.MAX_VALUE_BYTES // limits.MIB} MiB, which is the limit."
        return InputError(message, self._place(), "Export the study without its uploaded files.")

    def _unlike_an_export(self, excess: str) -> InputError:
        hint = "No export is like that: check where the file came from."
        return InputError(f"{excess}, which is the limit.", self._place(), hint)

    def _place(self) -> Place:
        return Place(self.name, self.line)

    def _bind(self, prefix: str | None, namespace: str | None) -> None:
        self.bindings.append((prefix or "", namespace or ""))
        self.namespaces.add(namespace or "")

    def _toggle_cdata(self) -> None:
        self._in_cdata = not self._in_cdata

    def _refuse_entity(self, entity: str, *_details: object) -> None:
        message = f"The file declares the entity {entity}. Entities can hide or fetch content, so they are refused."
        raise InputError(message, self._place(), "Remove the declaration, and write out the text where it is used.")

    def _start_root(self, name: str, attributes: Attributes) -> None:
        self.namespace = namespace_of(name)
        self.root_prefix = "".join(name.split(SEPARATOR)[2:])
        self._names = Names(self.namespace)
        tag = self._names[name]
        if tag != "ODM" and not (tag in _OTHER_ROOTS and is_odm(self.namespace)):
            message = f"This is XML, but not ODM: its root element is <{tag}>."
            raise InputError(message, self._place(), AS_ODM)
        if len(attributes) > limits.MAX_ATTRIBUTES:
            raise self._unlike_an_export(_MANY_ATTRIBUTES)
        self.root = Node("ODM", self._names.attributes(attributes) if tag == "ODM" else {}, self._place())
        self._nodes.append((self.root, []))
        if self.rows:
            self.rows.is_odm2 = self.odm_version == "2.0"
        self._listen()
        if tag == "ODM":
            self._open.append(tag)
            return
        if tag == "MetaDataVersion":
            self._start_node("Study", {})
        self._start(name, attributes)

    def _listen(self) -> None:
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._characters

    def _start(self, name: str, attributes: Attributes) -> None:
        tag = self._names[name]
        self._open.append(tag)
        if len(self._open) > limits.MAX_DEPTH:
            raise self._unlike_an_export(f"Elements are nested more than {limits.MAX_DEPTH} deep")
        if len(attributes) > limits.MAX_ATTRIBUTES:
            raise self._unlike_an_export(_MANY_ATTRIBUTES)
        rows = self.rows
        if tag in ADMIN_REFS and rows and (oid := self._names.attributes(attributes).get(ADMIN_REFS[tag][0])):
            rows.admin_refs.setdefault((tag, oid), self._expat.CurrentLineNumber)
        if self._passing_from:
            if is_item(tag):
                self._note_stray(self._open[self._passing_from - 1])
        elif rows and rows.scopes:
            if not rows.item:
                self._text_size = 0
            if not rows.start(tag, self._names.attributes(attributes), self._expat.CurrentLineNumber):
                self._passing_from = len(self._open)
                if is_item(tag):
                    self._note_stray(self._open[-2])
                elif is_unknown(tag):
                    self.unknown.setdefault(tag, self.line)
        else:
            self._start_outside_data(tag, self._names.attributes(attributes))

    def _start_outside_data(self, tag: str, attributes: Attributes) -> None:
        in_extension = any(":" in each for each in self._open)
        if (tag in _DATA_LEVELS or is_item(tag)) and not in_extension:
            message = f"<{tag}> stands outside ClinicalData, so its study is unknown."
            raise InputError(message, self._place(), 'Put <ClinicalData StudyOID="..."> round the data.')
        if tag in _DATA and not in_extension and self.rows:
            self.rows.start(tag, attributes, self._expat.CurrentLineNumber)
        elif tag in _DATA or tag in _DATA_LEVELS or (len(self._open) == 2 and tag in _ABOUT_DATA):
            self._passing_from = len(self._open)
        else:
            self._start_node(tag, attributes)

    def _start_node(self, tag: str, attributes: Attributes) -> None:
        self._node_count += 1
        if self._node_count > limits.MAX_METADATA_ELEMENTS:
            message = f"The metadata has more than {limits.MAX_METADATA_ELEMENTS:,} elements, which is the limit."
            raise InputError(message, self._place(), "Export only the metadata versions that the data uses.")
        node = Node(tag, attributes, self._place())
        parent, text = self._nodes[-1]
        parent.children.append(node)
        # Markup in a TranslatedText shares its list of pieces, so that they stay in order.
        in_text = "TranslatedText" in self._open[:-1]
        self._nodes.append((node, text if in_text else []))
        if not in_text:
            self._text_size = 0

    def _end(self, _name: str) -> None:
        if self._passing_from:
            self._passed_size = 0
            if self._passing_from == len(self._open):
                self._passing_from = 0
            self._open.pop()
        elif self.rows and self.rows.scopes:
            self.rows.end(self._open.pop())
        else:
            self._open.pop()
            node, text = self._nodes.pop()
            if "TranslatedText" not in self._open:
                node.text = "".join(text)

    def _characters(self, text: str) -> None:
        if self._passing_from:
            self._passed_size += len(text)
            if self._passed_size > limits.MAX_VALUE_BYTES:
                raise self._too_large()
            return
        if self.rows and self.rows.scopes:
            if (pieces := self.rows.text) is None:
                return
        elif len(self._nodes) > 1:
            pieces = self._nodes[-1][1]
        else:
            return
        pieces.append(text)
        self._text_size += len(text)
        if self._text_size > limits.MAX_VALUE_BYTES:
            raise self._too_large()

    def _note_stray(self, holder: str) -> None:
        line, number = self.strays.get(holder, (self.line, 0))
        self.strays[holder] = (line, number + 1)
