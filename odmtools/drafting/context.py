"""A form as it is read: its fields' labels, and which tables its name and its sections point to."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from odmtools.drafting.fields import Field, Form, Kind
from odmtools.drafting.naming import Label, labels_of, variable_stem
from odmtools.drafting.targets import Column, Table, Targets
from odmtools.drafting.words import Phrases, Reading, atoms, phrases, term

# How far on either side a field's neighbours reach.
_REACH = 2
_LONGEST_TOPIC = 6
_JOINERS = (" and ", "_and_", " und ", " et ", " y ", "&", ",", "/", "+")


@dataclass(frozen=True)
class Setting:
    """Whether a field is where a table's items belong, and the name that says so."""

    # A guest is under another topic, where the table's items are at times found all together.
    kind: Literal["home", "neutral", "guest", "foreign"]
    name: str = ""


class FormContext:
    def __init__(self, form: Form, targets: Targets) -> None:
        self.form, self.targets = form, targets
        self.read = targets.vocabulary.read
        self.labels: dict[Field, list[Label]] = {f: labels_of(f, form, targets.vocabulary) for f in form.fields}
        # Items are often prefixed with the initials of their form.
        initials = ["".join(word[0] for word in atoms(name)) for name in form.names[:1] if len(atoms(name)) > 1]
        self.words = self.phrases_in(form.names)
        self.name_words = self.words.union(initials)
        self._said: dict[Field, Phrases] = {}
        self._settings: dict[tuple[str, tuple[str, ...]], Setting] = {}

    def phrases_in(self, texts: Iterable[str]) -> Phrases:
        return frozenset().union(*(self.read(text).phrases for text in texts))

    def said(self, field: Field) -> Phrases:
        """The phrases of a field's aliases, questions and name."""
        if field not in self._said:
            self._said[field] = self.phrases_in([*field.annotations, *field.questions, field.names[0]])
        return self._said[field]

    @cached_property
    def uses(self) -> Counter[str]:
        """In how many of the form's groups each item is."""
        return Counter(field.oid for field in self.form.fields)

    @cached_property
    def groups(self) -> dict[str, list[Field]]:
        found = defaultdict(list)
        for field in self.form.fields:
            found[field.group].append(field)
        return found

    @cached_property
    def affixes(self) -> Phrases:
        """The prefixes and suffixes that most names on the form share, which therefore tell none apart."""
        ends = Counter(end for field in self.form.fields for end in self._ends(field))
        return frozenset(end for end, count in ends.items() if count >= max(3, len(self.form.fields) / 2))

    def _ends(self, field: Field) -> set[str]:
        return {end for name in field.names for end in (*self.read(name).content[:1], *self.read(name).content[-1:])}

    def explained(self, field: Field, label: Label, column: Column) -> Phrases:
        """The words of a label that only say where the field is."""
        if label.origin == "name":
            return self.name_words | self.affixes | self.read(field.group).phrases
        return frozenset() if column.is_anchor else self.words

    @cached_property
    def _index(self) -> dict[str, set[Field]]:
        index = defaultdict(set)
        for field, labels in self.labels.items():
            for label in labels:
                for phrase in (*label.reading.phrases, variable_stem(label.reading.text)):
                    index[phrase].add(field)
        return index

    def mentioning(self, words: Iterable[str]) -> list[Field]:
        found = {field for word in self._index.keys() & words for field in self._index[word]}
        return sorted(found, key=lambda field: field.position)

    def of_kind(self, kind: Kind) -> list[Field]:
        return self._by_kind.get(kind, [])

    @cached_property
    def _by_kind(self) -> dict[Kind, list[Field]]:
        found: dict[Kind, list[Field]] = defaultdict(list)
        for field in self.form.fields:
            for kind in ("date", "time") if field.kind == "datetime" else (field.kind,):
                found[kind].append(field)
        return found

    @cached_property
    def current(self) -> dict[Kind, list[Field]]:
        """The dates and times, but for those such as the last dose's or the next visit's."""
        kinds: tuple[Kind, ...] = ("date", "time")
        return {kind: [field for field in self.of_kind(kind) if not self.said(field) & term("never")] for kind in kinds}

    def beside(self, field: Field, words: Phrases) -> str:
        """One of these words that a neighbour in the same section has."""
        around = self.form.fields[max(0, field.position - _REACH) : field.position + _REACH + 1]
        said = (self.said(other) & words for other in around if other is not field and other.sections == field.sections)
        return min(frozenset().union(*said), default="")

    def setting(self, table: Table, field: Field | None = None) -> Setting:
        sections = field.sections if field else ()
        if (table.name, sections) not in self._settings:
            self._settings[table.name, sections] = self._setting(table, sections)
        return self._settings[table.name, sections]

    def _setting(self, table: Table, sections: tuple[str, ...]) -> Setting:
        # A long heading is an instruction, of which only the start is a topic.
        sections = tuple(filter(None, map(self._topic, sections)))
        for name in (*sections, *self.form.names):
            if self.read(name).phrases & (term("others") - table.forms) and not self._is_plainly(name, table):
                return Setting("foreign", name)
        for names in (sections, self.form.names):
            if any(self.read(name).phrases & phrases(table.spec.not_forms) for name in (*names, *self.form.names[:1])):
                return Setting("neutral")
            for name in names:
                reading = self.read(name)
                if reading.phrases & table.unrelated and not self._is_plainly(name, table):
                    return Setting("foreign", name)
                if _has(reading, table):
                    return Setting("home", name)
                if topic := self.unrelated_in(reading) or self._domain_of(name):
                    return Setting("guest" if topic in table.guest_of else "foreign", name)
        return Setting("neutral")

    def _topic(self, heading: str) -> str:
        if len(self.read(heading).content) <= _LONGEST_TOPIC:
            return heading
        start = re.split("[:.(]", heading)[0]
        return start if len(self.read(start).content) <= _LONGEST_TOPIC else ""

    def _domain_of(self, name: str) -> str:
        """The unrelated domain whose code starts both a form's name, such as EXIV, and a variable on it, as EXDOSE."""
        code = name[:2]
        if not (name.isupper() and name.isalnum() and code.lower() in self.targets.unrelated):
            return ""
        variables = (field.names[0].rpartition(".")[2] for field in self.form.fields)
        return code.lower() if any(each.startswith(code) and each[2:3] != name[2:3] for each in variables) else ""

    def _is_plainly(self, name: str, table: Table) -> bool:
        """Whether a name joins one of the table's topics to another, as in "Vital signs and blood samples"."""
        reading = self.read(name)
        return _has(reading, table) and any(word in name.casefold() for word in _JOINERS)

    def unrelated_in(self, reading: Reading) -> str:
        """The word by which a name belongs to another topic. A two-letter code counts only at the start."""
        words = (word for index, word in enumerate(reading.content) if index == 0 or not _is_code(word))
        return next((word for word in words if word in self.targets.unrelated), "")


def _has(reading: Reading, table: Table) -> bool:
    if table.is_named_in_parts(reading.phrases):
        return True
    # In a longer name, "vs" or "pr" is more likely a word than a domain's code.
    return any(not _is_code(word) or len(reading.content) <= 2 for word in reading.phrases & table.forms)


def _is_code(word: str) -> bool:
    return len(word) <= 2 and word.isascii()
