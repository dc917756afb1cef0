"""Turns the elements of ClinicalData and ReferenceData into rows, going by their structure."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from odmtools.core.errors import Place
from odmtools.odm.export import DataVersion
from odmtools.odm.staging import SITE_REF, Staging
from odmtools.odm.tags import GROUP_KEYS, ITEM_ATTRIBUTES, Attributes, collected, is_extension, is_item, is_yes


@dataclass(slots=True)
class Scope:
    """Where the parser stands: the ids of the open levels, or 0 for one that is not open."""

    study_oid: str
    version_id: int
    subject: int = 0
    visit: int = 0
    form: int = 0
    record: int = 0
    form_oid: str | None = None
    # The OID and repeat key of each open group inside the form.
    groups: tuple[tuple[str, str], ...] = ()
    # The form is an ItemGroupData, as in ODM 2.0.
    form_is_group: bool = False
    # An ItemGroupData in no FormData, with its line, until its first child shows whether it is a form.
    undecided: tuple[Attributes, int] | None = None


@dataclass(slots=True)
class _Item:
    id: int
    record: int
    oid: str
    line: int
    is_null: bool
    unit: str | None
    values: list[str]
    is_typed: bool
    text: list[str] = field(default_factory=list)


class ClinicalRows:
    """Takes the elements of one file. `start` refuses those that are not data, and they get no `end`."""

    def __init__(self, staging: Staging, file_id: int, file_name: str, is_odm2: bool) -> None:
        self.staging = staging
        self.file_id = file_id
        self.scopes: list[Scope] = []
        # Whether the structure showed the file to be ODM 2.0, or it said so itself.
        self.is_odm2 = is_odm2
        # The pieces of the text that is being collected, if any is.
        self.text: list[str] | None = None
        self.item: _Item | None = None
        # The first line of each reference to AdminData, by its element and OID.
        self.admin_refs: dict[tuple[str, str], int] = {}
        self._file_name = file_name
        self._levels: dict[str, Callable[[Attributes, int], None]] = {
            "ClinicalData": self._start_data,
            "ReferenceData": self._start_data,
            "SubjectData": self._start_subject,
            "StudyEventData": self._start_visit,
            "FormData": self._start_form,
            "ItemGroupData": self._start_group,
        }

    def start(self, tag: str, attributes: Attributes, line: int) -> bool:
        if self.item:
            return self._start_in_item(self.item, tag, attributes)
        if start_level := self._levels.get(tag):
            start_level(attributes, line)
            return True
        if is_item(tag):
            self._start_item(tag, attributes, line)
            return True
        if tag == "SiteRef" and (site := attributes.get("LocationOID")) and (subject := self.scopes[-1].subject):
            self.staging.attributes.append(("subject", subject, SITE_REF, site, self.file_id, line))
        return False

    def end(self, tag: str) -> None:
        if not self.item:
            self._decide(self.scopes[-1], is_form=self.is_odm2)
            self.scopes.pop()
        elif tag == "Value":
            self.item.values.append("".join(self.text or ()))
            self.text = self.item.text
        else:
            self._end_item(self.item)

    def _start_data(self, attributes: Attributes, line: int) -> None:
        study, version = attributes.get("StudyOID", ""), attributes.get("MetaDataVersionOID", "")
        version_id = self.staging.version_id(DataVersion(study, version, Place(self._file_name, line)))
        self.scopes.append(Scope(study, version_id))

    def _start_subject(self, attributes: Attributes, line: int) -> None:
        outer = self.scopes[-1]
        self.scopes.append(scope := Scope(outer.study_oid, outer.version_id))
        self._add_subject(scope, {"SubjectKey": "", **attributes}, line)

    def _start_visit(self, attributes: Attributes, line: int) -> None:
        outer = self.scopes[-1]
        self.scopes.append(scope := Scope(outer.study_oid, outer.version_id, self._subject(outer, line)))
        self._add_visit(scope, attributes, line)

    def _start_form(self, attributes: Attributes, line: int) -> None:
        outer = self.scopes[-1]
        visit = self._visit(outer, line)
        self.scopes.append(scope := Scope(outer.study_oid, outer.version_id, outer.subject, visit))
        self._add_form(scope, attributes, line, "Form")

    def _start_group(self, attributes: Attributes, line: int) -> None:
        outer = self.scopes[-1]
        if outer.undecided:
            self.is_odm2 = True
            self._decide(outer, is_form=True)
        is_dataset_row = len(self.scopes) == 1
        if is_dataset_row:
            self._form(outer, line)
        if not outer.form:
            self._visit(outer, line)
            self.scopes.append(replace(outer, undecided=(attributes, line)))
            return
        scope = Scope(outer.study_oid, outer.version_id, outer.subject, outer.visit, outer.form, 0, outer.form_oid)
        self.scopes.append(scope)
        if outer.groups:
            scope.groups = outer.groups
        self._add_record(scope, attributes, line)
        if outer.groups:
            self.staging.nesting.append((scope.record, outer.record, len(outer.groups)))

    def _decide(self, scope: Scope, is_form: bool) -> None:
        if not scope.undecided:
            return
        (attributes, line), scope.undecided = scope.undecided, None
        if is_form:
            scope.form_is_group = True
            self._add_form(scope, attributes, line, "ItemGroup")
        else:
            self._add_form(scope, {}, line, "Form")
            self._add_record(scope, attributes, line)

    def _start_item(self, tag: str, attributes: Attributes, line: int) -> None:
        scope = self.scopes[-1]
        record = scope.record or self._record(scope, line)
        get = attributes.get
        values = [attributes["Value"]] if "Value" in attributes else []
        item_id = next(self.staging.ids)
        is_null, unit = is_yes(get("IsNull")), get("MeasurementUnitOID")
        self.item = _Item(item_id, record, get("ItemOID", ""), line, is_null, unit, values, tag != "ItemData")
        self.text = self.item.text
        if action := get("TransactionType"):
            self.staging.actions.append((item_id, action, self.file_id, line))
        if not ITEM_ATTRIBUTES.isdisjoint(attributes):
            self.staging.attributes += [("item", item_id, *pair, self.file_id, line) for pair in collected(attributes)]

    def _start_in_item(self, item: _Item, tag: str, attributes: Attributes) -> bool:
        if tag == "MeasurementUnitRef":
            item.unit = attributes.get("MeasurementUnitOID")
        elif tag == "Value" and self.text is item.text:
            self.text = []
            return True
        return False

    def _end_item(self, item: _Item) -> None:
        text = "".join(item.text)
        if text.strip(" \t\n") or (item.is_typed and not item.values and not item.is_null):
            item.values.append(text)
        self.item = self.text = None
        rest = (item.is_null, item.unit or None, self.file_id, item.line)
        self.staging.items.append((item.id, item.record, item.oid, item.values[0] if item.values else None, *rest))
        for value in item.values[1:]:
            item_id = next(self.staging.ids)
            self.staging.items.append((item_id, item.record, item.oid, value, *rest))
            self.staging.further_values.append((item_id, item.id))

    # Each of these four gives the open row of a level, and makes an empty one where the file has none.

    def _subject(self, scope: Scope, line: int) -> int:
        return scope.subject or self._add_subject(scope, {}, line)

    def _visit(self, scope: Scope, line: int) -> int:
        self._subject(scope, line)
        return scope.visit or self._add_visit(scope, {}, line)

    def _form(self, scope: Scope, line: int) -> int:
        self._visit(scope, line)
        return scope.form or self._add_form(scope, {}, line, "Form")

    def _record(self, scope: Scope, line: int) -> int:
        line = scope.undecided[1] if scope.undecided else line
        self._decide(scope, is_form=self.is_odm2)
        if not scope.record:
            self._form(scope, line)
            self._add_record(scope, {"ItemGroupOID": scope.form_oid or ""} if scope.form_is_group else {}, line)
            scope.groups = ()
        return scope.record

    def _add_subject(self, scope: Scope, attributes: Attributes, line: int) -> int:
        scope.subject = self._number("subject", attributes, line)
        key = attributes.get("SubjectKey")
        self.staging.subjects.append((scope.subject, scope.study_oid, key, key, None, self.file_id, line))
        return scope.subject

    def _add_visit(self, scope: Scope, attributes: Attributes, line: int) -> int:
        scope.visit = self._number("visit", attributes, line)
        oid, key = attributes.get("StudyEventOID"), attributes.get("StudyEventRepeatKey") or None
        self.staging.visits.append((scope.visit, scope.subject, oid, key, None, scope.version_id, self.file_id, line))
        return scope.visit

    def _add_form(self, scope: Scope, attributes: Attributes, line: int, element: str) -> int:
        scope.form = self._number("form", attributes, line)
        scope.form_oid, key = attributes.get(f"{element}OID"), attributes.get(f"{element}RepeatKey") or None
        ids = (scope.form, scope.visit, scope.subject)
        self.staging.forms.append((*ids, scope.form_oid, key, scope.version_id, self.file_id, line))
        return scope.form

    def _add_record(self, scope: Scope, attributes: Attributes, line: int) -> None:
        scope.record = self._number("record", attributes, line)
        oid = attributes.get("ItemGroupOID")
        own_key = next(filter(None, map(attributes.get, GROUP_KEYS)), "")
        key = self._nested_key(scope, oid, own_key) if self.is_odm2 or scope.groups else own_key
        scope.groups += ((oid or "", own_key),)
        ids = (scope.record, scope.form, scope.visit, scope.subject)
        self.staging.records.append((*ids, oid, key or None, scope.version_id, self.file_id, line))

    def _nested_key(self, scope: Scope, oid: str | None, own_key: str) -> str:
        """Joins the keys of the groups round it, and their OIDs too if the form has this group in two places."""
        parents = tuple(parent for parent, _ in scope.groups)
        if self.staging.usual_parents.setdefault((scope.form_oid, oid), parents) == parents:
            path = [key for _, key in scope.groups]
        else:
            path = [part for group in scope.groups for part in group] or [scope.form_oid or ""]
        return "/".join(filter(None, [*path, own_key]))

    def _number(self, level: str, attributes: Attributes, line: int) -> int:
        """Gives an element its id, and keeps its TransactionType and vendor attributes under that."""
        number = next(self.staging.ids)
        for name, value in attributes.items():
            if is_extension(name):
                self.staging.attributes.append((level, number, name, value, self.file_id, line))
            elif name == "TransactionType" and value:
                self.staging.actions.append((number, value, self.file_id, line))
        return number
