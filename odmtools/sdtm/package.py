"""A converted package: its datasets, which stay in the engine, and what Define-XML says about them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from odmtools.core.engine import Engine
from odmtools.core.sql import identifier
from odmtools.core.table import Table

Origin = Literal["Collected", "Derived", "Assigned", "Protocol"]
Core = Literal["Req", "Exp", "Perm"]

# Besides its variables, a dataset's table has `_row`, the order it is stored in, and its source's ids, any of
# which may be NULL. A query for `Ledger.add` that selects PLACE gives its findings the record's place.
SOURCE_IDS = ("item_id", "record_id", "form_id", "visit_id", "subject_id")
PLACE = ", ".join(SOURCE_IDS)


@dataclass(frozen=True, slots=True, kw_only=True)
class Variable:
    """A column. Char is VARCHAR, and Num is BIGINT or DOUBLE. A missing value is NULL, never empty text."""

    name: str
    label: str
    type: Literal["Char", "Num"]
    role: str = ""
    core: Core = "Perm"
    # NCI codes of the code lists that its values come from. A value may be in any one of them.
    codelists: tuple[str, ...] = ()
    # Values that the study adds to an extensible code list.
    terms: tuple[str, ...] = ()
    # What kind of ISO 8601 text it holds, if any.
    iso8601: Literal["", "datetime", "duration"] = ""
    # Where sources differ, the strongest: Derived, then Collected, Protocol and Assigned.
    origin: Origin = "Assigned"
    # How it is derived, in words or as the mapping's SQL. Never empty when the origin is Derived.
    method: str = ""
    # The columns that it is made from, as (table, column).
    inputs: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, slots=True)
class ValueLevel:
    """What a variable is in the records where `where` (--TESTCD or QNAM) equals `value`."""

    where: str
    value: str
    # Its label is the test's name or the QLABEL. Its origin and code lists are those of these records alone.
    variable: Variable


@dataclass(slots=True, kw_only=True)
class Dataset:
    """One dataset, such as VS or SUPPVS. Text over 200 bytes is already continued in SUPP--, where it can be."""

    engine: Engine
    name: str
    label: str
    # As Define-XML spells it: FINDINGS, EVENTS, INTERVENTIONS, SPECIAL PURPOSE, TRIAL DESIGN, RELATIONSHIP...
    observation_class: str
    structure: str
    # The natural key, which is meant to be unique. It names only variables that the dataset has.
    keys: tuple[str, ...]
    variables: list[Variable]
    records: int
    # For a SUPP-- dataset, the name of the dataset that it qualifies.
    parent: str = ""
    value_levels: list[ValueLevel] = field(default_factory=list)
    # Gives the query for the lineage of the records that a condition chooses. A SUPP-- is in its parent's.
    lineage: Callable[[str], str] | None = field(default=None, repr=False)

    @property
    def relation(self) -> str:
        """The table's name in SQL."""
        return f"sdtm.{identifier(self.name)}"

    @property
    def table(self) -> Table:
        """The records in order, with the variables alone."""
        columns = ", ".join(identifier(variable.name) for variable in self.variables)
        return Table(self.engine, f"SELECT {columns} FROM {self.relation}")

    def variable(self, name: str) -> Variable | None:
        return next((variable for variable in self.variables if variable.name == name), None)


@dataclass(frozen=True, slots=True)
class UnmappedItem:
    """A collected item that is neither mapped nor declared not submitted."""

    item: str
    values: int


@dataclass(slots=True, kw_only=True)
class Package:
    """The datasets that have records, by name. Each SUPP-- follows its parent."""

    engine: Engine
    study_id: str
    datasets: dict[str, Dataset] = field(default_factory=dict)
    # Mapped datasets that got no record. They are not written.
    empty: list[str] = field(default_factory=list)
    unmapped: list[UnmappedItem] = field(default_factory=list)
