"""The MetaDataVersions of some files as `Definitions`, each with what it includes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from odmtools.odm import metadata_elements as elements
from odmtools.odm.definitions import Definition, Definitions, FormDef, GroupDef, Ref, UnitDef, preferred
from odmtools.odm.export import SourceFile
from odmtools.odm.metadata_versions import Version, include_chains, versions_in
from odmtools.odm.node import Node
from odmtools.odm.vendors import VENDORS

Defined = TypeVar("Defined", bound=Definition)

_INHERITED = ("events", "forms", "groups", "items", "code_lists", "units", "methods", "conditions")


def build_definitions(files: list[SourceFile]) -> list[Definitions]:
    """One `Definitions` for each MetaDataVersion in the files, in order.

    Of two definitions with one OID the first counts. Versions share the definitions that they include.
    """
    versions = versions_in(files)
    units = _units_by_study(files)
    own = {version: _own_definitions(version, units) for version in versions}
    for version, definitions in own.items():
        _take_units_from_aliases(definitions)
        _apply_vendor(definitions, version, files[version.file_id])
    built = []
    for chain in include_chains(versions):
        definitions = _merged([own[link] for link in chain.links])
        definitions.missing_include = chain.missing
        _add_outermost_groups_as_forms(definitions, [link.node for link in chain.links])
        built.append(definitions)
    return built


def _take_units_from_aliases(definitions: Definitions) -> None:
    """ODM 2.0 has no element for a unit, so `metadata build` writes an item's units as an Alias."""
    for item in definitions.items.values():
        alias = next((alias for alias in item.aliases if alias.context == "MeasurementUnit"), None)
        if alias and alias.name and not item.units:
            item.aliases.remove(alias)
            for symbol in alias.name.split(", "):
                item.units.append(oid := f"MU.{symbol}")
                definitions.units.setdefault(oid, UnitDef(oid=oid, name=symbol, symbol={"": symbol}))


def _apply_vendor(definitions: Definitions, version: Version, file: SourceFile) -> None:
    for vendor in VENDORS:
        if vendor.name == file.vendor:
            definitions.forms_are_rows = vendor.forms_are_rows
            if vendor.refine:
                vendor.refine(definitions, version.study, version.node)


def _units_by_study(files: list[SourceFile]) -> dict[str, dict[str, UnitDef]]:
    """Units belong to the Study, which later files may add to."""
    units: dict[str, dict[str, UnitDef]] = {}
    for study in (study for file in files for study in file.root.all("Study")):
        nodes = [unit for basics in study.all("BasicDefinitions") for unit in basics.all("MeasurementUnit")]
        units.setdefault(study.get("OID"), {}).update(_by_oid(nodes, elements.unit_def))
    return units


def _own_definitions(version: Version, units: dict[str, dict[str, UnitDef]]) -> Definitions:
    study, node = version.study, version.node
    return Definitions(
        study_oid=study.get("OID"),
        study_name=_global(study, "StudyName"),
        study_description=_global(study, "StudyDescription")
        or preferred(elements.translations(study.first("Description"))),
        protocol_name=_global(study, "ProtocolName"),
        version_oid=node.get("OID"),
        version_name=node.get("Name"),
        protocol=_protocol(node),
        events=_by_oid(node.all("StudyEventDef"), elements.event_def),
        forms=_by_oid(node.all("FormDef"), elements.form_def),
        groups=_groups(node),
        items=_by_oid(node.all("ItemDef"), elements.item_def),
        code_lists=_by_oid(node.all("CodeList"), elements.code_list),
        units=units[study.get("OID")],
        methods=_by_oid(node.all("MethodDef") + node.all("ImputationMethod"), elements.expression_def),
        conditions=_by_oid(node.all("ConditionDef"), elements.expression_def),
    )


def _global(study: Node, name: str) -> str:
    """An element of GlobalVariables, which is an attribute of Study in ODM 2.0."""
    variables = study.first("GlobalVariables")
    element = variables.first(name) if variables else None
    return (element.text if element else study.get(name)).strip()


def _by_oid(nodes: Iterable[Node], build: Callable[[Node], Defined]) -> dict[str, Defined]:
    found: dict[str, Defined] = {}
    for node in nodes:
        if node.get("OID") not in found:
            found[node.get("OID")] = build(node)
    return found


def _groups(version: Node) -> dict[str, GroupDef]:
    """A group that is defined twice holds the items of both, so that each has its column."""
    groups: dict[str, GroupDef] = {}
    for group in map(elements.group_def, version.all("ItemGroupDef")):
        first = groups.setdefault(group.oid, group)
        if first is not group:
            known = {ref.oid for ref in first.items}
            first.items += [replace(ref, mandatory=False) for ref in group.items if ref.oid not in known]
    return groups


def _protocol(version: Node) -> list[Ref]:
    """The Protocol's events. ODM 2.0 lists them in groups of events."""
    protocol = version.first("Protocol")
    if protocol is None:
        return []
    event_groups = {node.get("OID"): node for node in version.all("StudyEventGroupDef")}
    events: list[Ref] = []
    pending = [protocol]
    while pending:
        parent = pending.pop()
        events += elements.refs(parent, "StudyEvent")
        inner = [event_groups.pop(ref.oid, None) for ref in elements.refs(parent, "StudyEventGroup")]
        pending += filter(None, reversed(inner))
    return events


def _merged(chain: list[Definitions]) -> Definitions:
    """The first of a chain, with whatever the others define and it does not."""
    merged = replace(
        chain[0],
        protocol=next((link.protocol for link in chain if link.protocol), []),
        forms_are_rows=any(link.forms_are_rows for link in chain),
    )
    for name in _INHERITED:
        setattr(merged, name, {oid: one for link in reversed(chain) for oid, one in getattr(link, name).items()})
    return merged


def _add_outermost_groups_as_forms(definitions: Definitions, versions: list[Node]) -> None:
    """ODM 2.0 has no FormDef. A group that is a form stays a group too only if it has items or is nested."""
    groups = dict(definitions.groups)
    nested = {ref.oid for group in groups.values() for ref in group.groups}
    in_events = {
        ref.get("ItemGroupOID")
        for version in versions
        for event in version.all("StudyEventDef")
        for ref in event.all("ItemGroupRef")
    }
    typed = {
        node.get("OID") for version in versions for node in version.all("ItemGroupDef") if node.get("Type") == "Form"
    }
    for oid, group in groups.items():
        if oid in in_events or oid in typed or (group.groups and oid not in nested):
            definitions.forms.setdefault(oid, _as_form(group, groups))
            if not group.items and oid not in nested:
                del definitions.groups[oid]


def _as_form(group: GroupDef, groups: dict[str, GroupDef]) -> FormDef:
    itself = [Ref(oid=group.oid, mandatory=True, place=group.place)] if group.items else []
    return FormDef(
        oid=group.oid,
        name=group.name,
        description=group.description,
        aliases=group.aliases,
        extensions=group.extensions,
        place=group.place,
        repeating=group.repeating,
        groups=[*itself, *_nested_refs(group, groups)],
    )


def _nested_refs(outermost: GroupDef, groups: dict[str, GroupDef]) -> Iterator[Ref]:
    """The groups at any depth, each once. One is mandatory only if all those around it are."""
    seen = {outermost.oid}
    pending = outermost.groups[::-1]
    while pending:
        ref = pending.pop()
        if ref.oid in seen:
            continue
        seen.add(ref.oid)
        yield ref
        for inner in reversed(groups[ref.oid].groups if ref.oid in groups else []):
            condition = inner.condition or ref.condition
            pending.append(replace(inner, mandatory=inner.mandatory and ref.mandatory, condition=condition))
