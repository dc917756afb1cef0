"""What to look for: each of the study's tables and columns, with the phrases that name it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from odmtools.core.errors import Problems, suggest
from odmtools.drafting.fields import Kind, kind_of_type
from odmtools.drafting.synonyms import ColumnSynonyms, Synonyms, TableSynonyms
from odmtools.drafting.words import Phrases, Vocabulary, key, language, phrases, term
from odmtools.odm.definitions import Definitions, GroupDef, ItemDef
from odmtools.study.files import Model
from odmtools.study.model import Study
from odmtools.tables.units import Units, spell_unit

_ANSWERS = ("yes", "no", "not_applicable", "not_done", "unknown", "other")


@dataclass(eq=False)
class Column:
    name: str
    spec: ColumnSynonyms
    kind: Kind
    item: ItemDef
    # The study's unit first.
    units: list[str] = field(default_factory=list)
    # The study's codes, with their labels.
    codes: dict[str, str] = field(default_factory=dict)
    # The words of its own name and of each of its questions, for a column with no synonyms.
    signatures: list[Phrases] = field(default_factory=list)
    # Phrases that leave the meaning of a label as it is.
    allowed: Phrases = frozenset()

    def __post_init__(self) -> None:
        spec = self.spec
        self.words, self.near, self.short = phrases(spec.words), phrases(spec.near), phrases(spec.short)
        self.family, self.never = phrases(spec.family), phrases(spec.never)
        self.not_beside, self.not_under = phrases(spec.not_beside), phrases(spec.not_under)
        self.not_answers = phrases(spec.not_answers)
        self.usual_units = frozenset(unit for unit, known in spec.units.items() if known.usual)
        if self.kind == "number" and self.words:
            # Synonyms add to the study's own question.
            asked = phrases(self.item.question.values())
            self.words |= {text for text in asked if not any(word in text for word in self.words | self.short)}
        self.naming = self.words | self.near | self.short
        self.if_yes = {code: phrases(words) for code, words in spec.if_yes.items()}
        self.unit_words = {
            word: unit
            for unit in self.units
            for word in phrases([unit, *(spec.units[unit].words if unit in spec.units else ())])
        }

    @property
    def is_anchor(self) -> bool:
        """Whether finding it is a reason for a row. A date or a position alone is not."""
        return self.spec.describes is None

    @cached_property
    def code_words(self) -> dict[str, Phrases]:
        found = {}
        for code in {**self.codes, **self.spec.codes}:
            words = phrases([self.codes.get(code, ""), *self.spec.codes.get(code, ())])
            words |= phrases([code]) if len(code) > 1 and not code.isdigit() else set()
            found[code] = words.union(*(term(name) for name in _ANSWERS if key(self.codes.get(code, "")) in term(name)))
        return found

    @cached_property
    def code_vocabulary(self) -> Vocabulary:
        return Vocabulary(self.allowed.union(term("negation"), self.not_answers, *self.code_words.values()))

    def own_label(self, code: str) -> str:
        """The label to give a code, if the study's list lacks it."""
        lacks = self.codes and code not in self.codes
        return next(iter(self.spec.codes.get(code, ())), code) if lacks else ""


@dataclass(eq=False)
class Table:
    name: str
    spec: TableSynonyms
    columns: dict[str, Column]
    forms: Phrases
    repeats: bool

    @cached_property
    def unrelated(self) -> Phrases:
        return phrases(self.spec.unrelated)

    @cached_property
    def form_parts(self) -> list[Phrases]:
        return [phrases(part) for part in self.spec.form_parts]

    def is_named_in_parts(self, said: Phrases) -> bool:
        return bool(self.form_parts) and all(said & part for part in self.form_parts)

    @cached_property
    def guest_of(self) -> Phrases:
        return phrases(self.spec.guest_of)

    @cached_property
    def anchors(self) -> list[Column]:
        return [column for column in self.columns.values() if column.is_anchor]

    @cached_property
    def anchor_words(self) -> Phrases:
        return frozenset().union(*(column.naming | column.family for column in self.anchors))


@dataclass
class Targets:
    tables: dict[str, Table]
    synonyms: Synonyms
    vocabulary: Vocabulary
    units: Units

    @cached_property
    def unrelated(self) -> Phrases:
        return phrases(self.synonyms.unrelated)


def study_targets(study: Study, definitions: Definitions, synonyms: Synonyms, problems: Problems) -> Targets:
    groups = {group.name: group for group in definitions.groups.values()}
    _check_names(synonyms, "tables", synonyms.tables, groups, problems)
    _check_names(synonyms, "events", synonyms.events, definitions.events, problems)
    tables = {
        name: _table(group, study, definitions, synonyms.tables.get(name))
        for name, group in groups.items()
        if name not in synonyms.skip
    }
    for table in tables.values():
        _check_table(table, tables, problems)
    vocabulary = Vocabulary(_known_phrases(synonyms, tables))
    _describe_by_wording(tables, definitions, vocabulary)
    for table in tables.values():
        for column in table.columns.values():
            column.allowed = _allowed(column, table)
    return Targets(tables, synonyms, vocabulary, Units(study.conversions))


def _table(group: GroupDef, study: Study, definitions: Definitions, spec: TableSynonyms | None) -> Table:
    items = [definitions.items[ref.oid] for ref in group.items if not ref.method and ref.oid in definitions.items]
    extra = study.extra_columns.get(group.name, {})
    items += [ItemDef(oid=name, name=name, data_type=data_type) for name, data_type in extra.items()]
    columns = {item.name: _column(item, definitions, spec) for item in items}
    owners = [form.name for form in definitions.forms.values() if any(ref.oid == group.oid for ref in form.groups)]
    forms = phrases(spec.forms if spec and spec.forms else [group.name, *owners])
    return Table(group.name, spec or TableSynonyms(), columns, forms, group.repeating)


def _column(item: ItemDef, definitions: Definitions, table: TableSynonyms | None) -> Column:
    code_list = definitions.code_lists.get(item.code_list)
    codes = {code.value: code.label for code in code_list.codes} if code_list else {}
    kind = kind_of_type(item.data_type)
    spec = table.columns.get(item.name) if table else None
    if spec is None:
        # A table's synonyms name what makes its rows. Whatever they leave out only describes those.
        spec = ColumnSynonyms(describes="all") if table and table.columns else ColumnSynonyms(anywhere=True)
    units = [spell_unit(definitions.units[oid].text) for oid in item.units if oid in definitions.units]
    units = list(dict.fromkeys([*units, *spec.units]))
    return Column(item.name, spec, "choice" if codes or spec.codes else kind, item, units, codes)


def _describe_by_wording(tables: dict[str, Table], definitions: Definitions, vocabulary: Vocabulary) -> None:
    """Columns with no synonyms go by their own names and questions."""
    uses = Counter(item.name for item in definitions.items.values())
    for table in tables.values():
        for column in table.columns.values():
            if column.name in table.spec.columns:
                continue
            wordings = [*([] if table.spec.columns else [column.name]), *column.item.question.values()]
            contents = (frozenset(vocabulary.read(text).content) - column.unit_words.keys() for text in wordings)
            column.signatures = [
                content for content in contents if not content <= table.forms or (content and not table.spec.columns)
            ]
            if _is_commonplace(column, table, uses):
                column.spec = ColumnSynonyms(describes="all")
                if column.kind == "date" and not table.spec.columns:
                    column.spec.or_visit_date = True


def _is_commonplace(column: Column, table: Table, uses: Counter[str]) -> bool:
    """Any form may have a date or a comment, so those say nothing of which table a form feeds."""
    generic = term("date", "time", "visit", "comment") | table.forms
    return uses[column.name] > 1 or all(signature <= generic for signature in column.signatures[-1:])


def _allowed(column: Column, table: Table) -> Phrases:
    allowed = column.naming | column.family | table.forms | phrases([*column.spec.allow, *table.spec.allow])
    allowed = allowed.union(column.unit_words, *table.form_parts, *column.signatures, *column.if_yes.values())
    for other in table.columns.values():
        if other.spec.in_labels:
            allowed = allowed.union(*map(phrases, other.spec.codes.values()))
    if column.kind in ("date", "time", "datetime"):
        allowed |= term("pattern", "date", "year")
    return (allowed if column.is_anchor else allowed | table.anchor_words) - column.never


def _known_phrases(synonyms: Synonyms, tables: dict[str, Table]) -> Iterator[str]:
    yield from term(*language())
    yield from phrases(synonyms.unrelated)
    for event in synonyms.events.values():
        yield from phrases(event.words)
    for table in tables.values():
        spec = table.spec
        yield from table.unrelated | table.guest_of
        yield from table.forms | phrases([*spec.not_forms, *spec.allow, *(spec.only_if.words if spec.only_if else ())])
        yield from phrases([*spec.tall.test, *spec.tall.result] if spec.tall else [])
        for column in table.columns.values():
            yield from _allowed(column, table) | column.never | column.not_beside | column.not_under


def _check_table(table: Table, tables: dict[str, Table], problems: Problems) -> None:
    spec = table.spec
    _check_names(spec, "columns", spec.columns, table.columns, problems)
    _check_names(spec, "heads", [spec.heads], tables, problems)
    for roles, name in ((spec.exam, "exam"), (spec.criteria, "criteria")):
        named = roles.model_dump(exclude={"needs", "other"}).values() if roles else ()
        _check_names(spec, name, named, table.columns, problems)
    for column in spec.columns.values():
        described = column.describes if isinstance(column.describes, list) else []
        _check_names(column, "describes", described, table.columns, problems)
        _check_names(column, "or_label_of", [column.or_label_of], table.columns, problems)


def _check_names(model: Model, entry: str, names: Iterable[str], known: Collection[str], problems: Problems) -> None:
    for name in names:
        if name and name not in known:
            problems.add(f"The study has no {name} here.", model.place(entry, name), suggest(name, known))
