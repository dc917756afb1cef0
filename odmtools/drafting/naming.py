"""Whether a field's labels name a column, and whether they say anything more.

A label fits only if each of its words is accounted for. "Weight in kg" is a weight, but nothing has to know
the word to see that "Weight of backpack" may not be.
"""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from odmtools.drafting.fields import Field, Form
from odmtools.drafting.targets import Column
from odmtools.drafting.words import Phrases, Reading, Vocabulary, is_noise, key, term

Origin = Literal["alias", "question", "name"]


class Strength(IntEnum):
    NONE = 0
    SHORT = 1
    NEAR = 2
    FULL = 3
    # It has the column's own name.
    EXACT = 4


@dataclass(frozen=True)
class Label:
    origin: Origin
    reading: Reading

    def __str__(self) -> str:
        return f'{self.origin} "{self.reading.text}"'


@dataclass(frozen=True)
class Naming:
    """What one label says of one column."""

    label: Label
    strength: Strength
    # The words that are not accounted for: up to those that name the column, and in brief remarks after them.
    unexplained: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def fits(self) -> bool:
        return bool(self.strength) and not self.unexplained

    @property
    def is_qualified(self) -> bool:
        """Whether it names the column in full, and its few strange words do not say whose it is: "Weight of bag"."""
        sequence = self.label.reading.sequence
        owners = {owner for i, word in enumerate(sequence) if word in term("of") for owner in sequence[i + 1 : i + 3]}
        return self.strength >= Strength.NEAR and len(self.unexplained) <= 2 and owners.isdisjoint(self.unexplained)

    @property
    def only_says_when(self) -> bool:
        """Whether its strange words all follow "at" or the like, as in "Weight at referral"."""
        sequence = self.label.reading.sequence
        start = next((index for index, word in enumerate(sequence) if index and word in term("at")), len(sequence))
        return set(sequence[:start]).isdisjoint(self.unexplained)

    @property
    def is_about_the_visit(self) -> bool:
        """Whether it has no strange word, as "Seen on", or one beside the visit, as "Date of antenatal visit"."""
        names_the_visit = bool(self.label.reading.phrases & term("visit", "examination"))
        return len(self.unexplained) + len(self.remarks) <= names_the_visit


def labels_of(field: Field, form: Form, vocabulary: Vocabulary) -> list[Label]:
    # On a form HW, HWDAT is a date.
    prefix = form.oid.rpartition(".")[2]
    rests = (name.removeprefix(prefix) for name in field.names if len(prefix) > 1 and name.startswith(prefix))
    names = [*field.names, *(rest for rest in rests if len(rest) > 1 and rest.isalpha())]
    texts: dict[Origin, list[str]] = {"alias": field.annotations, "question": field.questions, "name": names}
    return [Label(origin, vocabulary.read(text)) for origin, some in texts.items() for text in some]


def name_column(label: Label, column: Column, context: Phrases) -> Naming:
    """`context` holds the words that the form itself accounts for."""
    if label.origin != "question" and variable_stem(label.reading.text) == variable_stem(column.name):
        return Naming(label, Strength.EXACT)
    reading = label.reading
    strength, naming = _strength(reading.phrases, column)
    last = max((next(i for i, part in enumerate(reading.parts) if word in part) for word in naming), default=0)
    if strength and not any(signature <= naming for signature in column.signatures):
        last = next(index for index, part in enumerate(reading.parts) if naming.intersection(part))

    def strange(parts: tuple[tuple[str, ...], ...]) -> tuple[str, ...]:
        words = (phrase for part in parts for phrase in part)
        return tuple(word for word in words if not (is_noise(word) or word in column.allowed or word in context))

    brief = tuple(part for part in reading.parts[last + 1 :] if is_brief(part))
    opening = tuple(part for part in reading.parts[:last] if part[0] not in term("condition"))
    return Naming(label, strength, strange((*opening, *reading.parts[last : last + 1])), strange(brief))


def abbreviates(label: Label, column: Column, context: Phrases) -> bool:
    """Whether a name is one of the column's phrases with letters left out, as TEMPERAT and RESPRT are."""
    words = (word for word in label.reading.sequence if word not in context and word not in term("filler"))
    short = "".join(words).rstrip("0123456789")
    if label.origin != "name" or len(short) < 5:
        return False
    pattern = re.compile(
        re.escape(short[:2]) + "".join(f"[^{letter}]*{letter}" for letter in map(re.escape, short[2:]))
    )
    return any(pattern.match(phrase) for phrase in column.naming if len(phrase) > len(short))


def is_initial(label: Label, column: Column) -> bool:
    """Whether a question is only the first letter of the column's name, and maybe a unit."""
    words = [word for word in label.reading.sequence if word not in column.unit_words]
    return label.origin == "question" and words == [column.name[0].lower()] and not column.family


def is_brief(part: tuple[str, ...]) -> bool:
    """A brief remark qualifies a question. A long one, or one about the manner, is an instruction."""
    return len(part) <= 4 and part[0] not in term("manner")


def variable_stem(name: str) -> str:
    """A variable's name without its number, and with CDASH's and SDTM's endings for a date as one."""
    return re.sub("(dtc|dt)$", "dat", key(name).rstrip("0123456789"))


def _strength(said: Phrases, column: Column) -> tuple[Strength, Phrases]:
    for strength, words in (
        (Strength.FULL, column.words),
        (Strength.NEAR, column.near),
        (Strength.SHORT, column.short),
    ):
        if found := said & words:
            return strength, found
    for signature in column.signatures:
        if signature <= said:
            return Strength.FULL if column.kind == "number" else Strength.SHORT, signature
    return Strength.NONE, frozenset()
