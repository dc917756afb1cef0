"""References and duplicates within the metadata. They are judged on its elements, so each has its own line."""

from collections.abc import Iterable, Iterator

from odmtools.odm.codes import DUPLICATE, REF
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger, Remark
from odmtools.odm.metadata_versions import Chain, include_chains, versions_in
from odmtools.odm.node import Node

# Each attribute that refers to a definition, and the element that defines it. Define-XML's prefix is left out.
_TARGETS = {
    "StudyEventGroupOID": "StudyEventGroupDef",
    "StudyEventOID": "StudyEventDef",
    "FormOID": "FormDef",
    "ItemGroupOID": "ItemGroupDef",
    "ItemOID": "ItemDef",
    "UnitsItemOID": "ItemDef",
    "CodeListOID": "CodeList",
    "RoleCodeListOID": "CodeList",
    "MeasurementUnitOID": "MeasurementUnit",
    "MethodOID": "MethodDef",
    "ImputationMethodOID": "MethodDef",
    "CollectionExceptionConditionOID": "ConditionDef",
    "ConditionOID": "ConditionDef",
    "PresentationOID": "Presentation",
    "ValueListOID": "ValueListDef",
    "WhereClauseOID": "WhereClauseDef",
    "CommentOID": "CommentDef",
}
# What must differ between siblings of one kind, where that is not their OID.
_UNIQUE = {
    "StudyEventRef": "StudyEventOID",
    "FormRef": "FormOID",
    "ItemGroupRef": "ItemGroupOID",
    "ItemRef": "ItemOID",
    "CodeListItem": "CodedValue",
    "EnumeratedItem": "CodedValue",
}
GIVE_INCLUDED = "Also give the file that holds the included version."


def check_metadata(export: Export, ledger: Ledger) -> None:
    """Reports ODM-REF and ODM-DUPLICATE for every Study and AdminData in the files."""
    if ledger.wants(REF):
        for chain in include_chains(versions_in(export.files)):
            _check_version(export, chain, ledger)
    if ledger.wants(DUPLICATE):
        for file_id, file in enumerate(export.files):
            keyed = list(_keyed_elements(file.root))
            ledger.add_remarks(DUPLICATE, _duplicates(file_id, keyed))
            ledger.ran(DUPLICATE, len(keyed))


def _check_version(export: Export, chain: Chain, ledger: Ledger) -> None:
    version = chain.links[0]
    defined = {(_kind(node), node.get("OID")) for link in chain.links for _, node in _elements(link.node)}
    defined |= {("MeasurementUnit", oid) for oid in export.metadata[version.position].units}
    remarks = list(_include_faults(chain))
    examined = len(version.node.all("Include"))
    for owner, node in _elements(version.node):
        for attribute, oid in node.attributes.items():
            # Some systems write an optional reference as an empty attribute.
            if (kind := _TARGETS.get(attribute.removeprefix("def:"))) and (oid or _UNIQUE.get(node.tag) == attribute):
                examined += 1
                if (kind, oid) not in defined:
                    remarks.append(_undefined(chain, owner, node, kind, oid))
    ledger.add_remarks(REF, remarks)
    ledger.ran(REF, examined)


def _undefined(chain: Chain, owner: Node, node: Node, kind: str, oid: str) -> Remark:
    version = chain.links[0]
    message = f"{_named(owner)} refers to the {kind} '{oid}', which is not defined."
    return Remark(
        f"{message} It may be in the included version {chain.missing}." if chain.missing else message,
        version.file_id,
        node.place.line,
        item=owner.get("OID") if owner.tag == "ItemDef" else node.attributes.get("ItemOID"),
        value=oid,
        topic=f"{version.key} {message}",
        severity="warning" if chain.missing else None,
        resolution=GIVE_INCLUDED if chain.missing else None,
    )


def _include_faults(chain: Chain) -> Iterator[Remark]:
    version = chain.links[0]
    if include := version.node.first("Include"):
        line, topic = include.place.line, f"{version.key} Include"
        if chain.circular:
            path = " > ".join(link.key[1] for link in [*chain.links, version])
            message = f"{_named(version.node)} includes itself: {path}."
            yield Remark(message, version.file_id, line, topic=topic, resolution="Remove one of the Includes.")
        elif chain.missing and len(chain.links) == 1:
            # ODM allows this: the version may have been sent in an earlier file.
            message = f"{_named(version.node)} includes {chain.missing}, which is in none of the files."
            yield Remark(message, version.file_id, line, topic=topic, severity="warning", resolution=GIVE_INCLUDED)


def _duplicates(file_id: int, keyed: Iterable[tuple[Node, Node, str]]) -> Iterator[Remark]:
    first_lines: dict[tuple[int, str, str], int | None] = {}
    for parent, node, attribute in keyed:
        value = node.get(attribute)
        key = id(parent), node.tag, value
        if key not in first_lines:
            first_lines[key] = node.place.line
            continue
        fault = f"{_named(parent)} has more than one {node.tag} with the {attribute} '{value}'."
        item = value if node.tag in ("ItemDef", "ItemRef") else None
        message = f"{fault} The first is on line {first_lines[key]}."
        yield Remark(message, file_id, node.place.line, item=item, value=value, topic=fault)


def _keyed_elements(parent: Node) -> Iterator[tuple[Node, Node, str]]:
    """Each element that must differ from its siblings, with its parent and the attribute that tells them apart."""
    for node in filter(_is_standard, parent.children):
        # A value list may name one item under several conditions.
        attribute = "OID" if _kind(parent) == "ValueListDef" else _UNIQUE.get(node.tag, "OID")
        if attribute in node.attributes:
            yield parent, node, attribute
        yield from _keyed_elements(node)


def _elements(parent: Node, owner: Node | None = None) -> Iterator[tuple[Node, Node]]:
    """Each standard element under `parent`, after the nearest element with an OID, which may be itself."""
    for node in filter(_is_standard, parent.children):
        nearest = node if "OID" in node.attributes else owner or parent
        yield nearest, node
        yield from _elements(node, nearest)


def _is_standard(node: Node) -> bool:
    return ":" not in _kind(node)


def _kind(node: Node) -> str:
    return "MethodDef" if node.tag == "ImputationMethod" else node.tag.removeprefix("def:")


def _named(node: Node) -> str:
    return "The file" if node.tag == "ODM" else f"{node.tag} {node.get('OID')}".rstrip()
