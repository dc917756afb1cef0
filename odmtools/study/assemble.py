"""Turns a study's design into the definitions that an ODM file of it would give."""

import re
from dataclasses import replace
from typing import TypeVar

from odmtools.core.errors import Place, Problems, suggest
from odmtools.odm.definitions import (
    Alias,
    Code,
    CodeList,
    Definition,
    Definitions,
    EventDef,
    Expression,
    ExpressionDef,
    FormDef,
    GroupDef,
    ItemDef,
    RangeCheck,
    Ref,
    Translations,
    UnitDef,
)
from odmtools.study.cdash import is_cdash
from odmtools.study.checklists import CATEGORY_CONTEXT, CHECKLIST_LIST_PREFIX, criteria_of
from odmtools.study.design import Design
from odmtools.study.specs import NO_CDASH_NAME, Aliased, CodeListSpec, EventSpec, FormSpec, GroupSpec, ItemSpec

D = TypeVar("D", bound=Definition)

# The Context of a FormalExpression that holds a study's SQL.
SQL_CONTEXT = "odmtools"
_SDTM_VARIABLE = re.compile(r"(?:[A-Z]{2}\.)?([A-Z][A-Z0-9_]{1,7})(?: (?:when|where) .*)?")


def assemble(design: Design, problems: Problems) -> Definitions:
    """The order of definitions follows the events, so that it does not depend on the names of files."""
    return _Assembler(design, problems).run()


def forms_in_order(design: Design) -> list[FormSpec]:
    scheduled = dict.fromkeys(oid for event in design.study.events for oid in event.forms)
    position = {oid: index for index, oid in enumerate(scheduled)}
    return sorted(design.forms, key=lambda form: (position.get(form.oid, len(position)), form.oid))


def own_code_list(group: GroupSpec, item: ItemSpec) -> CodeListSpec:
    """An item's own codes, as the named list that they stand for."""
    owner = item.oid.removeprefix("IT.") or f"{group.name}.{item.name}"
    return CodeListSpec.model_construct(name=owner, codes=item.codes)


class _Assembler:
    def __init__(self, design: Design, problems: Problems) -> None:
        self.design = design
        self.problems = problems
        self.named_lists = {spec.name: spec for spec in design.code_lists}
        self.named_groups = {group.name: group for group in design.groups}
        study = design.study
        self.unit_oids = {symbol: oid for oid, symbol in reversed(study.units.items())} | {o: o for o in study.units}
        self.result = Definitions(
            study_oid=study.oid,
            study_name=study.name or study.oid,
            study_description=study.description,
            protocol_name=study.protocol or study.oid,
            version_oid=study.version,
            version_name=study.version_name or study.version,
        )

    def run(self) -> Definitions:
        for oid in self.design.study.units:
            self._unit(oid)
        for form in forms_in_order(self.design):
            self._form(form)
        for event in self.design.study.events:
            self._event(event)
        for spec in self.design.code_lists:
            self._code_list(spec, "text", spec.place())
        self._checklists()
        return self.result

    def _event(self, spec: EventSpec) -> None:
        forms = [
            Ref(oid=oid, mandatory=oid in spec.mandatory_forms, place=spec.place("forms", index))
            for index, oid in enumerate(spec.forms)
        ]
        for ref in forms:
            if ref.oid not in self.result.forms:
                self._unknown("form", ref.oid, ref.place, list(self.result.forms))
        event = EventDef(
            oid=spec.oid,
            name=spec.name or spec.oid,
            type=spec.type,
            repeating=spec.repeating,
            forms=forms,
            aliases=_aliases(spec),
            place=spec.place(),
        )
        self._add(self.result.events, event)
        self.result.protocol.append(Ref(oid=spec.oid, mandatory=spec.mandatory, place=spec.place()))

    def _form(self, spec: FormSpec) -> None:
        form = FormDef(
            oid=spec.oid,
            name=spec.name or spec.oid,
            description=self._text(spec.help),
            repeating=spec.repeating,
            aliases=_aliases(spec),
            place=spec.place(),
        )
        for written in spec.groups:
            group = written if written.items else self.named_groups.get(written.name)
            if not written.items and "items" in written.model_fields_set:
                # Its items may all have been mistakes, which are told already.
                if not self.problems.found:
                    self.problems.add(f"The group {written.name} has no items.", written.place("items"), "Add one.")
                continue
            if group is None:
                self._unknown("group with items named", written.name, written.place(), list(self.named_groups))
                continue
            needed = not group.repeating and any(item.mandatory for item in group.items)
            mandatory = needed if written.mandatory is None else written.mandatory
            form.groups.append(Ref(oid=self._group(group), mandatory=mandatory, place=written.place()))
        self._add(self.result.forms, form)

    def _group(self, spec: GroupSpec) -> str:
        group = GroupDef(
            oid=spec.oid or f"IG.{spec.name}",
            name=spec.name,
            description=self._text(spec.title),
            repeating=spec.repeating,
            domain=spec.domain,
            items=[self._item_ref(spec, item) for item in spec.items],
            aliases=_aliases(spec),
            place=spec.place(),
        )
        return self._add(self.result.groups, group)

    def _item_ref(self, group: GroupSpec, spec: ItemSpec) -> Ref:
        column = f"{group.name}.{spec.name}"
        ref = Ref(oid=self._item(group, spec), mandatory=spec.mandatory, place=spec.place())
        if spec.derived:
            method = ExpressionDef(
                oid=f"MT.{column}", name=column, description=self._text({"": spec.derived}), place=spec.place("derived")
            )
            ref.method = self.result.methods.setdefault(method.oid, method).oid
        if spec.optional_when or spec.condition:
            condition = ExpressionDef(
                oid=f"COND.{column}",
                name=column,
                description=self._text({"": spec.condition or f"Not required when {spec.optional_when}"}),
                expressions=[Expression(SQL_CONTEXT, spec.optional_when)] if spec.optional_when else [],
                place=spec.place("optional_when"),
            )
            ref.condition = self.result.conditions.setdefault(condition.oid, condition).oid
        return ref

    def _item(self, group: GroupSpec, spec: ItemSpec) -> str:
        cdash = spec.cdash or (spec.name if is_cdash(spec.name) else "")
        variable = _SDTM_VARIABLE.fullmatch(spec.sdtm)
        item = ItemDef(
            oid=spec.oid or f"IT.{group.name}.{spec.name}",
            name=spec.name,
            description=self._text(spec.help),
            question=self._text(spec.question),
            data_type=spec.type,
            length=spec.length,
            significant_digits=spec.decimals,
            units=[self._unit(unit) for unit in spec.unit],
            code_list=self._item_codes(group, spec),
            range_checks=self._ranges(spec),
            sds_var_name=variable[1] if variable else "",
            aliases=_aliases(spec, CDASH="" if cdash.lower() == NO_CDASH_NAME else cdash, SDTM=spec.sdtm),
            place=spec.place(),
        )
        first = self.result.items.get(item.oid)
        shared = first is not None and _placeless(first) == _placeless(item)
        return item.oid if shared else self._add(self.result.items, item)

    def _ranges(self, spec: ItemSpec) -> list[RangeCheck]:
        ends = (("GE", spec.min, "min"), ("LE", spec.max, "max"))
        # With no unit, a limit in kg would be held against a number of pounds.
        unit = self._unit(spec.unit[0]) if len(spec.unit) > 1 else ""
        return [
            *(
                RangeCheck(comparator=how, values=[limit], unit=unit, place=spec.place(key))
                for how, limit, key in ends
                if limit
            ),
            *(
                RangeCheck(
                    comparator=check.comparator,
                    values=list(check.value),
                    soft=check.soft,
                    unit=self._unit(check.unit) if check.unit else "",
                    message=self._text(check.message),
                    place=check.place(),
                )
                for check in spec.ranges
            ),
        ]

    def _item_codes(self, group: GroupSpec, spec: ItemSpec) -> str:
        if spec.codes:
            return self._code_list(own_code_list(group, spec), spec.type, spec.place("codes"))
        if named := self.named_lists.get(spec.code_list):
            return self._code_list(named, spec.type, named.place())
        if spec.code_list:
            self._unknown("code list", spec.code_list, spec.place("code_list"), list(self.named_lists))
        return ""

    def _code_list(self, spec: CodeListSpec, item_type: str, place: Place | None) -> str:
        """A list takes its type from the first item that uses it."""
        oid = spec.oid or f"CL.{spec.name}"
        first = self.result.code_lists.get(oid)
        if first and first.name == spec.name and [code.value for code in first.codes] == list(spec.codes):
            return oid
        code_list = CodeList(
            oid=oid,
            name=spec.name,
            data_type=item_type if item_type in ("integer", "float", "string") else "text",
            codes=[
                Code(value=value, labels=self._text(code.label), aliases=_aliases(code, SDTM=code.sdtm))
                for value, code in spec.codes.items()
            ],
            external=spec.external,
            aliases=_aliases(spec),
            place=place,
        )
        return self._add(self.result.code_lists, code_list)

    def _checklists(self) -> None:
        """Each checklist is a code list too, so that the ODM file has the criteria and shows an amendment."""
        lists: dict[int, CodeList] = {}
        for criterion in criteria_of(self.design.checklists):
            number, effective = criterion.checklist, criterion.effective
            name = f"Eligibility checklist {number}" + (f", effective {effective}" if effective else "")
            codes = lists.setdefault(number, CodeList(oid=f"{CHECKLIST_LIST_PREFIX}{number}", name=name)).codes
            category = Alias(CATEGORY_CONTEXT, criterion.category)
            codes.append(Code(value=criterion.code, labels=self._text({"": criterion.text}), aliases=[category]))
        for code_list in lists.values():
            self._add(self.result.code_lists, code_list)

    def _unit(self, unit: str) -> str:
        oid = self.unit_oids.get(unit, f"MU.{unit}")
        symbol = self.design.study.units.get(oid, unit)
        return self.result.units.setdefault(oid, UnitDef(oid=oid, name=symbol, symbol=self._text({"": symbol}))).oid

    def _text(self, texts: Translations) -> Translations:
        return {language or self.design.study.language: text for language, text in sorted(texts.items()) if text}

    def _add(self, defined: dict[str, D], definition: D) -> str:
        first = defined.setdefault(definition.oid, definition)
        if first is not definition and not (isinstance(first, GroupDef) and first == definition):
            where = f" at {first.place}" if first.place else ""
            self.problems.add(f"{first.oid} is also defined{where}.", definition.place, "Rename or remove one.")
        return definition.oid

    def _unknown(self, kind: str, name: str, place: Place | None, known: list[str]) -> None:
        if self.design.complete:
            self.problems.add(f"There is no {kind} {name}.", place, suggest(name, known))


def _aliases(spec: Aliased, **standard: str) -> list[Alias]:
    named = spec.aliases | {context: name for context, name in standard.items() if name}
    return [Alias(context, name) for context, name in sorted(named.items()) if name]


def _placeless(item: ItemDef) -> ItemDef:
    return replace(item, place=None, range_checks=[replace(check, place=None) for check in item.range_checks])
