"""The files in `rules/`: edit checks and derivations, each with its examples."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag, field_validator

from odmtools.core.checks import Check, Severity
from odmtools.core.errors import Problems
from odmtools.study.files import Model, OneOrMore, read_yaml, yaml_files

# A row gives items by name, and may give subject, event, event_key and form_key. A value with
# a unit is written {value: 150, unit: lb}. An example may also give `set` (settings), `with`
# (other rows, by table) and `says` (a piece of the message).
Example = dict[str, Any]


class Entry(Model):
    code: str
    """The code that findings carry."""
    title: str = ""
    """What is checked or computed, in a few words."""
    table: str
    """The table whose rows it is applied to."""
    source: str = ""
    """Where it comes from. The reference groups checks by this."""
    note: str = ""
    """How its instruction was read, for the reference."""

    @field_validator("code")
    @classmethod
    def _plain_code(cls, code: str) -> str:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]*", code):
            raise ValueError(f"The code {code!r} may hold only letters, digits, dots, dashes and underscores.")
        return code


class Precondition(Model):
    condition: str
    """SQL that must be true of the settings or of the whole export."""
    otherwise: str
    """The reason that is shown when the check does not run."""


class RuleExamples(Model):
    fails: list[Example] = Field(default_factory=list)
    passes: list[Example] = Field(default_factory=list)


class Rule(Entry):
    """An edit check."""

    severity: Severity = "error"
    item: OneOrMore = Field(default_factory=list)
    """The item that a finding points to. Of several, `item_when` chooses."""
    item_when: str = ""
    """With several items: SQL about ITEM, which stands for each in turn. The first that it is true of is chosen."""
    let: dict[str, str] = Field(default_factory=dict)
    """Named SQL expressions, for `fails_when` and the message. Each may use those before it."""
    fails_when: str
    """SQL that is true of a failing row."""
    message: str
    """What is wrong. {NAME} stands for an item as collected, or for a value from `let`."""
    resolution: str = ""
    runs_when: list[Precondition] = Field(default_factory=list)
    optional: OneOrMore = Field(default_factory=list)
    """Items (NAME or TABLE.NAME) or tables that the check can do without when a binding lacks them."""
    shares_code: bool = False
    """This is a further part, on another table, of the check above that has the same code."""
    examples: RuleExamples = Field(default_factory=RuleExamples)

    @property
    def check(self) -> Check:
        return Check(self.code, self.title or self.message, self.severity, self.resolution)


class Derivation(Entry):
    """A computed item."""

    derives: str
    """The item that is computed."""
    value: str
    """SQL for its value."""
    examples: list[Example] = Field(default_factory=list)
    """Rows, each with the value that it `gives`."""


def _kind(entry: object) -> str:
    return "derivation" if isinstance(entry, dict) and "derives" in entry else "rule"


RuleFile = list[
    Annotated[Annotated[Rule, Tag("rule")] | Annotated[Derivation, Tag("derivation")], Discriminator(_kind)]
]


def load_rules(folder: Path, problems: Problems) -> tuple[list[Rule], list[Derivation]]:
    """Reads the `rules` folder of a study."""
    entries = [entry for path in yaml_files(folder) for entry in read_yaml(path, RuleFile, problems) or ()]
    first_with_code: dict[str, Entry] = {}
    for entry in entries:
        first = first_with_code.setdefault(entry.code.upper(), entry)
        if first is entry:
            continue
        if isinstance(entry, Rule) and isinstance(first, Rule) and entry.shares_code:
            entry.code, entry.title, entry.severity = first.code, first.title, first.severity
            entry.source, entry.resolution = first.source, first.resolution
        else:
            hint = "Rename one, or add `shares_code: true` if they are parts of one check."
            problems.add(f"The code {entry.code} is also used at {first.place()}.", entry.place(), hint)
    return [e for e in entries if isinstance(e, Rule)], [e for e in entries if isinstance(e, Derivation)]
