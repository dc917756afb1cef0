"""The file `metadata/synonyms.yaml`: what other systems call the things that a study collects."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from odmtools.core.errors import Problems, suggest
from odmtools.drafting.words import language, split_words
from odmtools.study.files import Model, OneOrMore, read_yaml


def _known_lists(words: list[str]) -> list[str]:
    for word in words:
        if word.startswith("@") and word[1:] not in language():
            raise ValueError(f"There is no list {word}. {suggest(word, [f'@{name}' for name in language()])}")
    return words


Words = Annotated[
    list[str],
    BeforeValidator(lambda v: split_words(v) if isinstance(v, str) else v, json_schema_input_type=str | list[str]),
    AfterValidator(_known_lists),
]


class UnitSynonyms(Model):
    words: Words = Field(default_factory=list)
    """Other spellings of the unit."""
    usual: tuple[float, float] | None = None
    """The lowest and highest values that are believable in this unit."""


class ColumnSynonyms(Model):
    """How to recognise the item that feeds a column."""

    words: Words = Field(default_factory=list)
    """Phrases that name it."""
    short: Words = Field(default_factory=list)
    """Phrases that may mean something else, and so need the form, the neighbours or the values to agree."""
    near: Words = Field(default_factory=list)
    """Phrases for nearly the same thing, which count only on a form that has nothing better."""
    family: Words = Field(default_factory=list)
    """Phrases that it shares with related columns, as blood pressure is shared by systolic and diastolic."""
    allow: Words = Field(default_factory=list)
    """Phrases that may stand in its label without changing the meaning."""
    never: Words = Field(default_factory=list)
    """Phrases that rule an item out."""
    not_beside: Words = Field(default_factory=list)
    """Phrases that make an item doubtful when its neighbours have them."""
    not_under: Words = Field(default_factory=list)
    """Phrases that make an item doubtful when the name of its form or section has them."""
    not_answers: Words = Field(default_factory=list)
    """Phrases that make an item doubtful when one of its answers has them."""
    anywhere: bool = False
    """It may be on any form that is not `unrelated`, and not only on the table's own."""
    of_anything: bool = False
    """Things have one too, as they have a weight, so a strange word in its label may say whose it is."""
    calculated: bool = False
    """It may be an item that the EDC calculates."""
    units: dict[str, UnitSynonyms] = Field(default_factory=dict)
    """The units that it may come in."""
    half: Literal["", "first", "second"] = ""
    """Its place in a value such as 120/80, where the item is named only by `family`."""
    codes: dict[str, Words] = Field(default_factory=dict)
    """Phrases for each code. A code that the study lacks is labelled with its first phrase."""
    open: bool = False
    """Answers that fit no code are kept as codes of their own."""
    if_yes: dict[str, Words] = Field(default_factory=dict)
    """Codes that a yes means, each with the phrases of its yes/no question."""
    if_no: str = ""
    """The code that a no to such a question means. Without it, a no gives no row."""
    describes: Literal["all", "nearest"] | list[str] | None = None
    """It only describes other columns, as a date does: `all`, the `nearest` on the form, or those listed."""
    in_labels: bool = False
    """Its code may be a part of another item's label, as in "Pulse, standing"."""
    timed: bool = False
    """A length of time beside that code is a part of it, as in "2 h post-dose pulse"."""
    several: bool = False
    """Items that fit equally well are alternatives, of which a form fills one."""
    or_visit_date: bool = False
    """Where the form has no such date, the date of the visit stands in."""
    or_label_of: str = ""
    """Where the form has no such item, the label of this column's answer stands in."""


class TallSynonyms(Model):
    """The items of a form that has a record for each measurement."""

    test: Words
    result: Words


class Condition(Model):
    """An item that decides whether a record is a row at all, on the forms that have it."""

    words: Words
    answers: Words


class ExamRoles(Model):
    """The columns of a table that has a row for each thing examined."""

    topic: str
    result: str
    comment: str = ""
    flag: str = ""
    """A yes/no column about the result, such as its clinical significance."""
    needs: OneOrMore = Field(default_factory=list)
    """The codes that an item must offer to be a result."""
    other: str = ""
    """The topic of a result that the form does not name."""


class CriteriaRoles(Model):
    """The columns of a table that has a row for each eligibility criterion."""

    category: str
    sequence: str
    answer: str


class TableSynonyms(Model):
    """How to recognise the forms that feed a table."""

    forms: Words = Field(default_factory=list)
    """Phrases in the names of its own forms."""
    form_parts: list[Words] = Field(default_factory=list)
    """Lists of phrases. A form whose name has one from each list is its own too."""
    not_forms: Words = Field(default_factory=list)
    """Phrases in the names of forms that only seem to be its own."""
    unrelated: Words = Field(default_factory=list)
    """Phrases in the names of forms whose items only look like this table's."""
    guest_of: Words = Field(default_factory=list)
    """Phrases for unrelated forms on which its items count after all, if three of its columns are there."""
    allow: Words = Field(default_factory=list)
    """Phrases that may stand in the label of any of its columns."""
    per_subject: bool = False
    """It has one row for each subject, gathered from all forms."""
    heads: str = ""
    """The table whose rows it heads. It gets a row for each form that feeds that table."""
    reading: str = ""
    """The column that numbers repeated readings on one form."""
    only_if: Condition | None = None
    tall: TallSynonyms | None = None
    exam: ExamRoles | None = None
    criteria: CriteriaRoles | None = None
    columns: dict[str, ColumnSynonyms] = Field(default_factory=dict)


class EventSynonyms(Model):
    words: Words
    """Phrases in the event's name, the best first."""
    holds: str = ""
    """Prefer an event whose forms feed this table."""


class Synonyms(Model):
    """What `odmtools bind` knows of a study. A table that is not listed is matched by its names and questions."""

    unrelated: Words = Field(default_factory=list)
    """Phrases in the names of forms whose items only look like the study's."""
    skip: Words = Field(default_factory=list)
    """Tables that are never drafted."""
    events: dict[str, EventSynonyms] = Field(default_factory=dict)
    tables: dict[str, TableSynonyms] = Field(default_factory=dict)


def load_synonyms(study_folder: Path, problems: Problems) -> Synonyms:
    path = study_folder / "metadata" / "synonyms.yaml"
    return (read_yaml(path, Synonyms, problems) if path.exists() else None) or Synonyms()
