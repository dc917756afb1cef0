"""An export's definitions as the files of a `metadata` folder, with the export's OIDs."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import get_args

from odmtools.core.names import claim_name, free_name
from odmtools.drafting.study.names import column_names, table_names
from odmtools.drafting.study.values import Data, alias_spec, clean, given, one_or_more, text_spec
from odmtools.odm.definitions import (
    Code,
    CodeList,
    Definitions,
    EventDef,
    ExpressionDef,
    FormDef,
    GroupDef,
    ItemDef,
    RangeCheck,
    Ref,
    Translations,
    preferred,
)
from odmtools.study.annotations import declared_domain
from odmtools.study.cdash import is_cdash
from odmtools.study.review import is_spelled_as
from odmtools.study.specs import LANGUAGE, STUDY_FORMAT, Comparator, DataType, EventType


class FormDrafter:
    """`changes` counts what a study's forms cannot say as the export does, by a description in the plural."""

    def __init__(self, known: Definitions) -> None:
        self.known = known
        self.changes: Counter[str] = Counter()
        tags = Counter(
            tag for item in known.items.values() for tag in item.question if LANGUAGE.fullmatch(tag) or not tag
        )
        self.language = tags.most_common(1)[0][0] if tags else ""
        self.tables, self.columns = table_names(known), column_names(known)
        # Data is matched by the OIDs of groups and items, so where ODM wants an OID used once, the others yield.
        self.oids = {*known.groups, *known.items}
        self.written_groups: set[str] = set()
        self.list_names: dict[str, str] = {}
        self.code_lists = self._code_lists()
        forms = {form.oid: self._form(form) for form in self._all_forms()}
        self.form_oids = {oid: form["oid"] for oid, form in forms.items() if form}
        self.forms = [form for form in forms.values() if form]
        self.study = self._study()

    def _study(self) -> Data:
        known = self.known
        oid = clean(known.study_oid) or "STUDY"
        order = {ref.oid: ref for ref in known.protocol if ref.oid in known.events}
        events = [self._event(known.events[oid], order.get(oid)) for oid in {**order, **known.events}]
        units = {clean(unit.oid): clean(unit.text) for unit in known.units.values() if clean(unit.oid)}
        mostly_cdash = 2 * sum(map(is_cdash, self.columns.values())) > len(self.columns)
        return {
            **given(format=STUDY_FORMAT, oid=oid, name=clean(known.study_name)),
            **given(description=clean(known.study_description), protocol=clean(known.protocol_name)),
            **given(version=clean(known.version_oid), version_name=clean(known.version_name), language=self.language),
            **({} if mostly_cdash else {"cdash_warnings": False}),
            **given(
                units={oid: symbol or oid for oid, symbol in units.items() if oid != f"MU.{symbol}"}, events=events
            ),
        }

    def _event(self, event: EventDef, ref: Ref | None) -> Data:
        forms = {self.form_oids[form.oid]: form.mandatory for form in event.forms if form.oid in self.form_oids}
        return given(
            oid=self._own_oid(event.oid, "SE"),
            name=clean(event.name),
            type=event.type if event.type in get_args(EventType)[1:] else "",
            repeating=event.repeating,
            mandatory=bool(ref and ref.mandatory),
            forms=list(forms),
            mandatory_forms=[oid for oid, mandatory in forms.items() if mandatory],
            aliases=alias_spec(event.aliases),
        )

    def _all_forms(self) -> Iterator[FormDef]:
        """A group that no form has, such as a dataset of Define-XML, gets a form of its own."""
        yield from self.known.forms.values()
        placed = {ref.oid for form in self.known.forms.values() for ref in form.groups}
        for oid, name in self.tables.items():
            if oid not in placed:
                yield FormDef(
                    oid=free_name(f"F.{name}", {*map(str.lower, self.known.forms)}), name=name, groups=[Ref(oid=oid)]
                )

    def _form(self, form: FormDef) -> Data:
        refs = {
            ref.oid: ref for ref in form.groups if ref.oid in self.known.groups and self.known.groups[ref.oid].items
        }
        if not refs:
            self.changes["Forms with no items, left out"] += 1
            return {}
        return given(
            oid=self._own_oid(form.oid, "F"),
            name=clean(form.name),
            help=self._text(form.description),
            repeating=form.repeating,
            aliases=alias_spec(form.aliases),
            groups=[self._group(self.known.groups[oid], ref) for oid, ref in refs.items()],
        )

    def _group(self, group: GroupDef, ref: Ref) -> Data:
        name, mandatory = self.tables[group.oid], ref.mandatory and not ref.condition
        usual = not group.repeating and any(item.mandatory for item in group.items)
        head = {"name": name, **({} if mandatory == usual else {"mandatory": mandatory})}
        if group.oid in self.written_groups:
            return head
        self.written_groups.add(group.oid)
        return head | given(
            oid="" if group.oid == f"IG.{name}" else clean(group.oid),
            title=self._text(group.description) or ("" if group.name == name else clean(group.name)),
            repeating=group.repeating,
            domain=declared_domain(group),
            aliases=alias_spec(group.aliases),
            items=[self._item(name, each) for each in {each.oid: each for each in group.items}.values()],
        )

    def _item(self, table: str, ref: Ref) -> Data:
        if ref.oid not in self.known.items:
            self.changes["Items that the export does not define, taken as text"] += 1
        item, name = self.known.items.get(ref.oid) or ItemDef(oid=ref.oid), self.columns[ref.oid]
        aliases = alias_spec(item.aliases)
        sdtm, variable = aliases.pop("SDTM", ""), clean(item.sds_var_name)
        shape = self._shape(item)
        return given(
            name=name,
            oid="" if item.oid == f"IT.{table}.{name}" else clean(item.oid),
            question=self._text(item.question) or ("" if item.name == name else clean(item.name)),
            help=self._text(item.description),
            **shape,
            unit=one_or_more([self._unit(oid) for oid in dict.fromkeys(item.units)]),
            **self._use(ref),
            ranges=[spec for check in item.range_checks if (spec := self._range(check, shape.get("type", "text")))],
            cdash=aliases.pop("CDASH", ""),
            sdtm=_annotation(variable, sdtm),
            aliases=aliases,
        )

    def _shape(self, item: ItemDef) -> Data:
        """Its type, size and codes, loosened where they contradict each other."""
        data_type = "float" if item.data_type == "decimal" else item.data_type
        if item.multi_select:
            self.changes["Items that hold several codes at once, taken as text"] += 1
            return {}
        codes = (
            [code.value.strip() for code in self.known.code_lists[item.code_list].codes]
            if item.code_list in self.list_names
            else []
        )
        if data_type not in get_args(DataType) or not all(is_spelled_as(data_type, code) for code in codes if code):
            self.changes["Items whose type is unknown or does not fit their codes, taken as text"] += 1
            data_type = "text"
        decimals = item.significant_digits if data_type in ("float", "double") else None
        decimals = decimals if decimals and decimals > 0 else None
        longest = max(map(len, codes), default=0) if data_type in ("text", "string") else 0
        return given(
            type="" if data_type == "text" else data_type,
            length=max(item.length, longest, decimals or 0) if item.length and item.length > 0 else None,
            decimals=decimals,
            code_list=self.list_names.get(item.code_list),
        )

    def _use(self, ref: Ref) -> Data:
        """What a group says of an item. Another system's expressions are kept as words, and never run."""
        condition, method = self.known.conditions.get(ref.condition), self.known.methods.get(ref.method)
        return {
            "mandatory": ref.mandatory,
            "condition": (condition and _in_words(condition)) or clean(ref.condition),
            "derived": (method and _in_words(method)) or clean(ref.method),
        }

    def _range(self, check: RangeCheck, data_type: str) -> Data:
        values = [clean(value) for value in check.values]
        limit_type = "float" if data_type == "integer" else data_type
        counted_right = len(values) == 1 or (values and check.comparator.endswith("IN"))
        readable = all(value and is_spelled_as(limit_type, value) for value in values)
        if not (check.comparator in get_args(Comparator) and counted_right and readable):
            self.changes["Range checks that are scripts or have no plain limit, left out"] += 1
            return {}
        unit = self._unit(check.unit) if check.unit else ""
        return given(
            comparator=check.comparator,
            value=one_or_more(values),
            soft=check.soft,
            unit=unit,
            message=self._text(check.message),
        )

    def _unit(self, oid: str) -> str:
        """Its symbol, unless another unit has that too."""
        symbol = self.known.units[oid].text if oid in self.known.units else oid
        return clean(symbol if sum(unit.text == symbol for unit in self.known.units.values()) <= 1 else oid)

    def _code_lists(self) -> list[Data]:
        specs, taken = [], set[str]()
        for code_list in self.known.code_lists.values():
            if body := self._codes(code_list):
                name = claim_name(clean(code_list.name) or clean(code_list.oid) or "LIST", taken)
                self.list_names[code_list.oid] = name
                oid = self._own_oid(code_list.oid, "CL")
                specs.append(
                    given(
                        name=name, oid="" if oid == f"CL.{name}" else oid, aliases=alias_spec(code_list.aliases), **body
                    )
                )
        return specs

    def _codes(self, code_list: CodeList) -> Data:
        codes = {clean(code.value): self._code(code) for code in code_list.codes if clean(code.value)}
        if not codes:
            return given(external=clean(code_list.external))
        return {"codes": codes if any(codes.values()) else list(codes)}

    def _code(self, code: Code) -> Data | str:
        label, aliases = self._text(code.labels), alias_spec(code.aliases)
        if isinstance(label, str) and not aliases:
            return label
        return given(label=label, sdtm=aliases.pop("SDTM", ""), aliases=aliases)

    def _own_oid(self, oid: str, prefix: str) -> str:
        oid = clean(oid)
        yields = prefix == "CL" and (oid in self.known.forms or oid in self.known.events)
        if not oid or oid in self.oids or yields:
            self.changes["OIDs that were empty or used for two things, given a prefix"] += 1
            oid = next(each for each in (f"{prefix}.{oid}{'_' * n}" for n in count()) if each not in self.oids)
        self.oids.add(oid)
        return oid

    def _text(self, texts: Translations) -> str | Translations:
        return text_spec(texts, self.language)


def _annotation(variable: str, alias: str) -> str:
    """SDSVarName and the SDTM alias as one text. The alias may say all that the name does."""
    restated = variable in alias.partition(". ")[0] or (variable == "QVAL" and "SUPP" in alias)
    return alias if restated else f"{variable}; {alias}".removesuffix("; ")


def _in_words(definition: ExpressionDef) -> str:
    code = next((expression.code for expression in definition.expressions), "")
    return clean(preferred(definition.description)) or clean(code) or clean(definition.name)
