"""ODM-REF: every OID in the metadata and the data is defined, and is used where it belongs."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache

from odmtools.checks.admin import check_admin_references
from odmtools.checks.metadata import GIVE_INCLUDED, check_metadata
from odmtools.checks.shapes import item_shapes
from odmtools.checks.wording import NO_METADATA
from odmtools.odm.codes import REF
from odmtools.odm.definitions import Definitions
from odmtools.odm.export import Export
from odmtools.odm.findings import Ledger, Remark


@dataclass(frozen=True, slots=True)
class _Level:
    name: str
    parent: str
    id: str
    defined: Callable[[Definitions], Collection[str]]
    # Gives each element's id, version_id and oid, and the OIDs of its parent and its form.
    query: str


_EVENTS = "SELECT *, event AS oid, '' AS parent, '' AS form FROM odm.visits"
_FORMS = "SELECT f.*, f.form AS oid, v.event AS parent FROM odm.forms f JOIN odm.visits v USING (visit_id)"
_GROUPS = 'SELECT r.*, "group" AS oid, form AS parent, form FROM odm.records r JOIN odm.forms USING (form_id)'
_ITEMS = f"""SELECT item_id, version_id, item AS oid, r.oid AS parent, form
    FROM odm.items JOIN ({_GROUPS}) r USING (record_id)"""
_LEVELS = (
    _Level("event", "protocol", "visit_id", lambda known: known.events, _EVENTS),
    _Level("form", "event", "form_id", lambda known: known.forms, _FORMS),
    _Level("group", "form", "record_id", lambda known: known.groups, _GROUPS),
    _Level("item", "group", "item_id", lambda known: known.items, _ITEMS),
)
_FAULTS = {
    "version_id": "INTEGER",
    "oid": "VARCHAR",
    "parent": "VARCHAR",
    "form": "VARCHAR",
    "message": "VARCHAR",
    "severity": "VARCHAR",
    "resolution": "VARCHAR",
}


def check_references(export: Export, ledger: Ledger) -> None:
    """Reports ODM-REF in metadata and data, and ODM-DUPLICATE in metadata."""
    check_metadata(export, ledger)
    if not ledger.wants(REF):
        return
    _check_versions(export, ledger)
    check_admin_references(export, ledger)
    if any(version.definitions is None for version in export.versions):
        ledger.not_run(REF, NO_METADATA)
    if any(version.definitions for version in export.versions):
        judges = [_Judge(each.definitions, export) if each.definitions else None for each in export.versions]
        for level in _LEVELS:
            _check_level(level, judges, ledger)


def _check_versions(export: Export, ledger: Ledger) -> None:
    """Where the files have metadata, the data must name one of its versions."""
    if not export.metadata:
        return
    file_ids = {file.name: file_id for file_id, file in enumerate(export.files)}
    remarks = []
    for version in export.versions:
        if not version.is_defined:
            fault = f"The data names version '{version.version_oid}' of study '{version.study_oid}', which no file has."
            used = version.definitions
            instead = f" It was held to version '{used.version_oid}' of study '{used.study_oid}'." if used else ""
            remarks.append(Remark(fault + instead, file_ids.get(version.place.file), version.place.line, topic=fault))
    ledger.add_remarks(REF, remarks)
    ledger.ran(REF, len(export.versions))


def _check_level(level: _Level, judges: list["_Judge | None"], ledger: Ledger) -> None:
    """Judges each distinct use of an OID once, and goes back to the data only for the faulty ones."""
    uses = f"SELECT version_id, oid, parent, form, count(*) FROM ({level.query}) WHERE oid IS NOT NULL GROUP BY ALL"
    if level.name == "item":
        uses = f'SELECT version_id, item, "group", form, sum(alike) FROM {item_shapes(ledger.engine)} GROUP BY ALL'
    faults, examined = [], 0
    for version_id, oid, parent, form, number in ledger.engine.rows(uses):
        if judge := judges[version_id]:
            examined += number
            if fault := judge.fault(level, oid, parent, form):
                faults.append((version_id, oid, parent, form, fault.message, fault.severity, fault.resolution))
    ledger.ran(REF, examined)
    if faults:
        ledger.engine.create("work.faulty_uses", _FAULTS, faults)
        ledger.add(
            REF,
            f"""SELECT d.{level.id}, x.message, x.severity, x.resolution
                FROM ({level.query}) d JOIN work.faulty_uses x ON x.version_id = d.version_id AND x.oid = d.oid
                    AND x.parent IS NOT DISTINCT FROM d.parent AND x.form IS NOT DISTINCT FROM d.form""",
        )


class _Judge:
    """Knows what one version defines, and what each definition may hold."""

    def __init__(self, definitions: Definitions, export: Export) -> None:
        self._definitions = definitions
        self._forms_are_rows = definitions.forms_are_rows or export.forms_are_rows
        self._members = cache(self._find_members)

    def fault(self, level: _Level, oid: str, parent: str | None, form: str | None) -> Remark | None:
        known = self._definitions
        if self._forms_are_rows and level.name == "group" and oid not in known.groups:
            # Such a vendor cuts a form into groups anew for each export, and names each after an item or not at all.
            return self._undefined(level, oid) if oid and oid.rpartition(".")[2] not in known.items else None
        if oid not in level.defined(known):
            return self._undefined(level, oid)
        kind = level.parent
        if self._forms_are_rows and level.name == "item":
            kind, parent = "row", form
        members = self._members(kind, parent)
        if members is None or oid in members:
            return None
        owner = "the Protocol" if kind == "protocol" else f"the {kind.replace('row', 'form')} '{parent}'"
        resolution = f"Move the data to where it belongs, or add the {level.name} to the definition."
        return Remark(f"The {level.name} '{oid}' does not belong to {owner}.", resolution=resolution)

    def _undefined(self, level: _Level, oid: str) -> Remark:
        message = f"The {level.name} '{oid}' is not defined." if oid else f"The {level.name} has no OID."
        if oid and (missing := self._definitions.missing_include):
            message += f" It may be in the included version {missing}."
            return Remark(message, severity="warning", resolution=GIVE_INCLUDED)
        return Remark(message)

    def _find_members(self, kind: str, oid: str | None) -> set[str] | None:
        """None where the parent is absent or undefined, which says nothing about its children."""
        known = self._definitions
        if kind == "protocol":
            return {ref.oid for ref in known.protocol} or None
        if kind == "event":
            return {ref.oid for ref in known.events[oid].forms} if oid in known.events else None
        if kind == "group":
            return {ref.oid for ref in known.groups[oid].items} if oid in known.groups else None
        if oid not in known.forms:
            return None
        groups = {ref.oid for ref in known.forms[oid].groups}
        if kind == "form":
            return groups
        return {ref.oid for group in groups & known.groups.keys() for ref in known.groups[group].items}
