"""Gathers an export's forms and fields from its metadata and from its data, either of which may be missing."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from odmtools.core.engine import Engine
from odmtools.drafting.fields import Field, Form
from odmtools.odm.definitions import CodeList, Definitions, GroupDef, ItemDef
from odmtools.odm.export import Export
from odmtools.odm.markup import plain_text
from odmtools.tables.values import SPACES, CodeFinder, sql_is_blank

# Enough of an item's values to tell its kind, its range and its codes.
_SAMPLED_VALUES = 150
_LONGEST_VALUE = 200

_CELLS = """
    (SELECT coalesce(f.form, '') AS form, coalesce(r."group", '') AS grp, i.*
     FROM odm.items i JOIN odm.records r USING (record_id) JOIN odm.forms f USING (form_id))"""

_Place = tuple[str, str, str]


@dataclass
class Survey:
    engine: Engine
    forms: list[Form] = field(default_factory=list)
    # Each event's names by OID, in the order of the protocol.
    events: dict[str, list[str]] = field(default_factory=dict)
    # The vendor's attributes of subjects, as the fields of a form of their own.
    subject: Form = field(default_factory=lambda: Form(""))
    has_visit_dates: bool = False
    forms_are_rows: bool = False


def survey_export(export: Export) -> Survey:
    engine, known = export.engine, _merged(export.metadata)
    builder = _Builder(known, export.forms_are_rows or known.forms_are_rows)
    builder.add_definitions()
    builder.add_data(engine)
    events = {ref.oid: [ref.oid] for ref in known.protocol}
    events |= {oid: [event.name, oid] for oid, event in known.events.items()}
    for (oid,) in engine.rows("SELECT event FROM odm.visits WHERE event NOTNULL GROUP BY ALL ORDER BY min(visit_id)"):
        events.setdefault(oid, [oid])
    return Survey(
        engine,
        builder.finish(),
        events,
        _subject_attributes(engine),
        bool(engine.value("SELECT count(visit_date) FROM odm.visits")),
        builder.forms_are_rows,
    )


def _merged(versions: list[Definitions]) -> Definitions:
    """All versions as one, the latest winning. What a later version dropped is found through the data."""
    known = Definitions()
    for version in versions:
        known.protocol += version.protocol
        known.events |= version.events
        known.items |= version.items
        known.code_lists |= version.code_lists
        known.units |= version.units
        known.forms |= version.forms
        known.groups |= version.groups
        known.forms_are_rows |= version.forms_are_rows
    return known


class _Builder:
    def __init__(self, known: Definitions, forms_are_rows: bool) -> None:
        self.known = known
        self.forms_are_rows = forms_are_rows
        self.forms: dict[tuple[str, str], Form] = {}
        self.fields: dict[_Place, Field] = {}

    def add_definitions(self) -> None:
        forms = self.known.forms.values()
        for form in forms:
            for ref in form.groups:
                if group := self.known.groups.get(ref.oid):
                    self._add_group(form.oid, group)
        for group in [] if forms else self.known.groups.values():
            self._add_group("", group)
        for event in self.known.events.values():
            for ref in event.forms:
                if found := self.forms.get((ref.oid, "")):
                    found.events.add(event.oid)

    def _add_group(self, form: str, group: GroupDef) -> None:
        heading = ""
        for ref in group.items:
            extensions = self.known.items[ref.oid].extensions if ref.oid in self.known.items else {}
            heading = plain_text(extensions.get("redcap:SectionHeader", "")) or heading
            if extensions.get("v4:HtmlType") == "statictext":
                continue
            found = self._field(form, group.oid, ref.oid)
            found.sections = tuple(filter(None, (heading, *found.sections)))
            found.repeats = group.repeating and not self.forms_are_rows
            found.calculated = bool(ref.method) or extensions.get("redcap:FieldType") == "calc"

    def add_data(self, engine: Engine) -> None:
        for form, group, item, count, units in engine.rows(f"""
            SELECT form, grp, item, count(*) FILTER (NOT {sql_is_blank("value")}), list(DISTINCT unit_oid)
            FROM {_CELLS} WHERE item NOTNULL GROUP BY ALL ORDER BY min(item_id)"""):
            found = self._field(form, group, item)
            found.count += count
            found.units = list(dict.fromkeys([*found.units, *map(self._unit, sorted(filter(None, units)))]))
        for form, group, item, value, count in engine.rows(f"""
            SELECT form, grp, item, left(value, {_LONGEST_VALUE}) AS text, count(*) AS times
            FROM {_CELLS} WHERE item NOTNULL AND NOT {sql_is_blank("value")} GROUP BY form, grp, item, text
            QUALIFY row_number() OVER (PARTITION BY form, grp, item ORDER BY times DESC, text) <= {_SAMPLED_VALUES}
            ORDER BY times DESC, text"""):
            found, value = self._field(form, group, item), value.strip(SPACES)
            if not (found.definition and value in found.definition.missing_codes):
                found.values[value] = found.values.get(value, 0) + count
        self._add_repeats(engine)

    def _add_repeats(self, engine: Engine) -> None:
        repeating = set(
            engine.rows("""
                SELECT DISTINCT coalesce(form, ''), coalesce("group", '') FROM odm.places
                GROUP BY form_id, form, "group" HAVING count(*) > 1""")
        )
        for (form, _, _), found in self.fields.items():
            found.repeats |= (form, found.group) in repeating and not self.forms_are_rows
        for oid, events, count, visits in engine.rows("""
            SELECT form, list(DISTINCT event), count(*), count(DISTINCT visit_id)
            FROM odm.forms JOIN odm.visits USING (visit_id) WHERE form NOTNULL GROUP BY form"""):
            if filled := self.forms.get((oid, "")):
                filled.events |= set(filter(None, events))
                filled.count, filled.repeats = count, count > visits

    def finish(self) -> list[Form]:
        self._borrow_values()
        for form in self.forms.values():
            by_list: dict[str, list[Field]] = defaultdict(list)
            for found in form.fields:
                by_list[found.definition.code_list if found.definition else ""].append(found)
            for oid in by_list.keys() & self.known.code_lists.keys():
                self._choose_codes(by_list[oid], self.known.code_lists[oid])
        return list(self.forms.values())

    def _borrow_values(self) -> None:
        # A form with no data yet goes by what its items hold on other forms, such as its other versions.
        elsewhere: dict[str, Counter[str]] = defaultdict(Counter)
        for found in self.fields.values():
            elsewhere[found.oid].update(found.values)
        for (form, _, _), found in self.fields.items():
            if form and not self.forms[form, ""].count:
                found.values = dict(elsewhere[found.oid].most_common(_SAMPLED_VALUES))

    def _choose_codes(self, fields: list[Field], own: CodeList) -> None:
        """An item that versions of a form share may carry the wrong version's list, under the same name."""
        values = sorted({value for found in fields for value in found.values})
        chosen, reason = own, ""
        if strays := _strays(own, values):
            alike = (c for c in self.known.code_lists.values() if (c.name, len(c.codes)) == (own.name, len(own.codes)))
            if other := next((other for other in alike if other.name and not _strays(other, values)), None):
                chosen, reason = (
                    other,
                    f"{strays[0]} is not in the list {own.oid}, so {other.oid} of the same name is used",
                )
        for found in fields:
            found.codes, found.borrowed_codes = list(chosen.codes), reason

    def _field(self, form: str, group: str, item: str) -> Field:
        place = (form, "" if self.forms_are_rows else group, item)
        if place not in self.fields:
            fields = self._form(form, group).fields
            definition = self.known.items.get(item)
            self.fields[place] = Field(
                item, group, len(fields), definition, sections=self._sections(group), units=self._units(definition)
            )
            fields.append(self.fields[place])
        return self.fields[place]

    def _form(self, oid: str, group: str) -> Form:
        place = (oid, "" if oid else group)
        if place not in self.forms:
            defined = self.known.forms.get(oid)
            names = [defined.name if defined else "", oid] if oid else self._sections(group)
            self.forms[place] = Form(oid, list(filter(None, names)), repeats=bool(defined and defined.repeating))
        return self.forms[place]

    def _sections(self, oid: str) -> tuple[str, ...]:
        group = self.known.groups.get(oid)
        return tuple(filter(None, (group.name, group.domain) if group else (oid,)))

    def _units(self, item: ItemDef | None) -> list[str]:
        return [self._unit(oid) for oid in item.units] if item else []

    def _unit(self, oid: str) -> str:
        return self.known.units[oid].text if oid in self.known.units else oid


def _strays(code_list: CodeList, values: list[str]) -> list[str]:
    finder = CodeFinder((code.value for code in code_list.codes), code_list.data_type)
    return [value for value in values if finder.find(value) is None] if code_list.codes else []


def _subject_attributes(engine: Engine) -> Form:
    fields: dict[str, Field] = {}
    for name, value, count in engine.rows(f"""
        SELECT name, value, count(*) AS times FROM odm.attributes WHERE level = 'subject' AND value <> ''
        GROUP BY name, value
        QUALIFY row_number() OVER (PARTITION BY name ORDER BY times DESC, value) <= {_SAMPLED_VALUES}
        ORDER BY name, times DESC, value"""):
        fields.setdefault(name, Field(name, position=len(fields), is_attribute=True)).values[value] = count
    return Form("", ["the subject"], list(fields.values()))
