"""The forms of one version, each as a sheet. Groups and items that belong to no form get sheets too."""

from dataclasses import dataclass, field

from odmtools.odm.definitions import Definitions, EventDef, FormDef, GroupDef, Ref
from odmtools.odm.markup import plain_text
from odmtools.output.crf.checks import ShownCheck, checks_by_table
from odmtools.output.crf.context import Context
from odmtools.output.crf.fields import Field, field_for, help_of, name_of
from odmtools.output.crf.marks import Mark, Marker
from odmtools.output.crf.preprinted import Rows, preprinted_as, preprinted_rows
from odmtools.study.describe import expression_text

_LONGEST_TITLE = 60


@dataclass(slots=True)
class Section:
    title: str
    name: str = ""
    repeating: bool = False
    help: list[str] = field(default_factory=list)
    condition: str = ""
    marks: list[Mark] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)
    # With rows, the section is a grid: `printed` fields make its first column, and `fields` the others.
    rows: list[Rows] = field(default_factory=list)
    printed: list[Field] = field(default_factory=list)
    checks: list[ShownCheck] = field(default_factory=list)


@dataclass(slots=True)
class Sheet:
    anchor: str
    # Empty for a sheet that is no form.
    oid: str
    title: str
    repeating: bool
    help: list[str]
    domains: list[Mark]
    marks: list[Mark]
    sections: list[Section]

    @property
    def checks(self) -> list[ShownCheck]:
        """Each once, although one code may have a rule on several of the form's tables."""
        by_code = {check.code: check for section in self.sections for check in section.checks}
        return sorted(by_code.values(), key=lambda check: (check.kind == "derivation", check.code))


class SheetMaker:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._checks = checks_by_table(context.study)

    def sheets(self) -> list[Sheet]:
        definitions = self._context.definitions
        forms = _forms_in_order(definitions)
        groups = dict(definitions.groups)
        on_forms = {ref.oid for form in forms for ref in form.groups}
        loose = [Ref(oid=oid) for oid in groups if oid not in on_forms]
        if not forms:
            forms = [FormDef(oid="", name=name_of(groups[ref.oid]), groups=[ref]) for ref in loose]
        elif loose:
            forms.append(FormDef(oid="", name="Groups that are on no form", groups=loose))
        in_groups = {ref.oid for group in groups.values() for ref in group.items}
        if strays := [Ref(oid=oid) for oid in definitions.items if oid not in in_groups]:
            # No OID can hold this character.
            groups["\0"] = GroupDef(oid="", items=strays)
            forms.append(FormDef(oid="", name="Items that are in no group", groups=[Ref(oid="\0")]))
        return [self._sheet(number, form, groups) for number, form in enumerate(forms, 1)]

    def _sheet(self, number: int, form: FormDef, groups: dict[str, GroupDef]) -> Sheet:
        context = self._context
        marker = Marker(context.annotator.domain_labels, context.annotator.domain_of(form))
        marks = marker.first_marks(context.annotator.of_form(form))
        sections = [self._section(ref, groups.get(ref.oid), marker) for ref in form.groups]
        title = name_of(form)
        return Sheet(
            anchor=f"{context.prefix}form-{number}",
            oid=form.oid,
            title=title,
            repeating=form.repeating,
            help=help_of(form, context, title),
            domains=marker.domains,
            marks=marks,
            sections=sections,
        )

    def _section(self, ref: Ref, group: GroupDef | None, marker: Marker) -> Section:
        if group is None:
            return Section(ref.oid, help=["This group is not defined."])
        context = self._context
        description, name = context.text(group.description), plain_text(group.name)
        title = description if 0 < len(description) <= _LONGEST_TITLE else name
        section = Section(
            title=title,
            name="" if name == title else name,
            repeating=group.repeating,
            help=help_of(group, context, title),
            condition=expression_text(ref.condition, context.definitions.conditions),
            marks=marker.first_marks(context.annotator.of_group(group)),
            rows=preprinted_rows(group, context),
            checks=self._checks.get(group.name.lower(), []),
        )
        for item_ref in group.items:
            self._add_field(section, field_for(item_ref, group, context, marker))
        return section

    def _add_field(self, section: Section, shown: Field) -> None:
        item = self._context.definitions.items.get(shown.oid)
        if item:
            shown.checks = [check.code for check in section.checks if item.name.lower() in map(str.lower, check.items)]
        (section.printed if section.rows and preprinted_as(item) else section.fields).append(shown)


def _forms_in_order(definitions: Definitions) -> list[FormDef]:
    """As a subject meets them, and then those that no visit has."""
    scheduled = [ref.oid for event in events_in_order(definitions) for ref in event.forms]
    return [
        definitions.forms[oid] for oid in dict.fromkeys([*scheduled, *definitions.forms]) if oid in definitions.forms
    ]


def events_in_order(definitions: Definitions) -> list[EventDef]:
    oids = dict.fromkeys([*(ref.oid for ref in definitions.protocol), *definitions.events])
    return [definitions.events[oid] for oid in oids if oid in definitions.events]
