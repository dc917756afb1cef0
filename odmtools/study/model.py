"""A loaded study folder."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Literal

from odmtools.core.checks import Severity
from odmtools.core.errors import Place
from odmtools.core.sql import Scalar
from odmtools.odm.definitions import Definitions
from odmtools.study.mappings import Mappings
from odmtools.study.rules import Derivation, Rule


@dataclass(frozen=True, slots=True)
class Criterion:
    """One line of an eligibility checklist. SQL sees these as the table CRITERIA."""

    checklist: int
    effective: date | None
    category: Literal["INCLUSION", "EXCLUSION"]
    sequence: int
    code: str
    text: str


@dataclass(frozen=True, slots=True)
class Conversion:
    """A study's own way between two units: `(value + offset) * factor / divisor`."""

    source: str
    target: str
    factor: Decimal
    offset: Decimal = Decimal(0)
    divisor: Decimal = Decimal(1)


@dataclass(slots=True)
class Study:
    folder: Path
    oid: str = ""
    # None for a study with no forms of its own: its tables are the export's own groups.
    definitions: Definitions | None = None
    settings: dict[str, Scalar] = field(default_factory=dict)
    # Checks that are switched off or given another severity, and where that was written.
    overrides: dict[str, Severity | Literal["off"]] = field(default_factory=dict)
    override_places: dict[str, Place | None] = field(default_factory=dict)
    # Columns that no form has but that a binding may fill: table, then column, then its ODM data type.
    extra_columns: dict[str, dict[str, str]] = field(default_factory=dict)
    criteria: list[Criterion] = field(default_factory=list)
    conversions: list[Conversion] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    derivations: list[Derivation] = field(default_factory=list)
    mappings: Mappings = field(default_factory=Mappings)
    # Every file that was read, for the manifest.
    files: list[Path] = field(default_factory=list)
