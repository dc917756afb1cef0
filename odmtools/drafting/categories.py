"""Whether an item's name, question or place makes it an inclusion criterion or an exclusion criterion."""

from odmtools.drafting.checklist import Numbered
from odmtools.drafting.context import FormContext
from odmtools.drafting.fields import Field
from odmtools.drafting.targets import Table
from odmtools.drafting.words import Phrases, general_vocabulary, is_noise, term

_CATEGORIES = {"INCLUSION": "inclusion", "EXCLUSION": "exclusion"}


class Categories:
    def __init__(self, context: FormContext, table: Table) -> None:
        self.context, self.table = context, table
        self._plain = context.words | context.affixes | table.forms | term("criterion")
        self.numbered = {field: found for field in context.form.fields if (found := self.number_in(field.names[0]))}
        self._has_both = {found.category for found in self.numbered.values()} == _CATEGORIES.keys()
        # I.7 is more often the seventh item than the seventh inclusion criterion.
        for field in [] if self._has_both else list(self.numbered):
            if "i" in context.read(field.names[0]).phrases and not self._named_in_words(field):
                del self.numbered[field]

    def of(self, field: Field) -> str:
        read = self.context.read
        openings = [frozenset(read(text).content[:2]) for text in field.questions]
        places = [read(text).phrases for text in (*field.sections, *self.context.form.names)]
        hints = (*places[: len(field.sections)], *openings, *places)
        return self.named(field) or next(filter(None, map(only_category, hints)), "")

    def named(self, field: Field) -> str:
        return self.numbered[field].category if field in self.numbered else self._named_in_words(field)

    def number_in(self, name: str) -> Numbered | None:
        """Reads a name such as INCL03 or ie_ex_2."""
        reading = self.context.read(name)
        words = [word for word in reading.sequence if not word.isdigit()]
        for category, list_name in _CATEGORIES.items():
            own = term(list_name, f"{list_name}_short")
            ending = [word for word in words if word not in term("criterion")][-1:]
            # The letter of a sub-criterion comes after its number: INC3A.
            if len(words) > 1 and len(words[-1]) == 1 and reading.sequence[-1] == words[-1] and words[-2] in own:
                ending = words[-2:-1]
            fits = own.intersection(ending) and all(w in own or w in self._plain or is_noise(w) for w in words)
            if fits and reading.numbers and 0 < reading.numbers[-1] < 1000:
                return Numbered(category, reading.numbers[-1])
        return None

    def is_at_home(self, field: Field) -> bool:
        setting = self.context.setting(self.table, field).kind
        if setting != "neutral":
            return setting == "home"
        name = self.context.read(field.names[0])
        if term("inclusion", "exclusion").intersection(name.content[:1]) and len(self.numbered) > 1:
            return True
        asked = self.context.read(field.title).sequence
        if len(asked) > 2 and asked[0] in term("inclusion", "exclusion") and asked[1].isdigit():
            return True
        # IN01 and EX01 together leave no doubt, though neither would alone.
        return field in self.numbered and self._has_both and len(name.sequence[0]) > 1

    def is_heading(self, field: Field) -> bool:
        opening = frozenset(self.context.read(field.title).content[:2])
        is_foreign = self.context.setting(self.table, field).kind == "foreign"
        return bool(only_category(opening) and opening & term("criterion")) and not is_foreign

    def _named_in_words(self, field: Field) -> str:
        name = self.context.read(field.names[0])
        # The first word counts even if the form's name has it too, unless the other category follows it.
        stands_alone = len(name.content) > 1 and name.content[1] not in term("inclusion", "exclusion")
        return only_category((name.phrases - self.context.words).union(name.content[:stands_alone]))


def is_about_all_criteria(question: str) -> bool:
    """Whether a yes/no question sums the criteria up, or asks what came of them, and so is none of them."""
    asked = general_vocabulary().read(question)
    said, categories = asked.phrases, term("inclusion", "exclusion")
    general = term("criterion", "all", "met", "not_met", "negation", "verdict", "procedural") | categories
    own = set(asked.content) - general
    if not own:
        return not asked.numbers or bool(said & term("verdict", "all", "procedural"))
    if said & term("criteria") and said & (categories | term("verdict")):
        return True
    return bool(said & term("verdict")) and (len(own) < 2 or (len(own) < 4 and bool(said & term("this_study"))))


def only_category(said: Phrases) -> str:
    found = [category for category, name in _CATEGORIES.items() if said & term(name)]
    return found[0] if len(found) == 1 else ""
