"""What the reader needs to know about one system."""

from collections.abc import Callable
from dataclasses import dataclass

from odmtools.odm.definitions import Definitions
from odmtools.odm.node import Node


@dataclass(frozen=True, slots=True, kw_only=True)
class Vendor:
    name: str
    # Matches the root's SourceSystem or Originator.
    source_system: str
    # Matches the start of its namespace, and the prefix that its names then get.
    namespace: str = ""
    prefix: str = ""
    # What to declare, where a file uses the prefix and does not.
    usual_namespace: str = ""
    # The attributes that hold these facts, best first.
    subject_label: tuple[str, ...] = ()
    visit_date: tuple[str, ...] = ()
    # The attributes of an ItemData that hold something collected. Its others are bookkeeping, and are not kept.
    item_attributes: tuple[str, ...] = ()
    # Where the site is when there is no SiteRef: in an item, or in ClinicalData's StudyOID.
    site_item: str = ""
    site_is_study: bool = False
    # Matches what its data adds to the OID of the Study.
    study_suffix: str = ""
    # Its audit trail removes what is gone already, or was never entered.
    repeats_removals: bool = False
    # It splits one row of a form over several groups.
    forms_are_rows: bool = False
    # Adds what its extensions say to the definitions of one MetaDataVersion, given the Study and that element.
    refine: Callable[[Definitions, Node, Node], None] | None = None
