"""What reading gives: the files, their metadata, and an engine that holds their data."""

from dataclasses import dataclass, field

from odmtools.core.engine import Engine
from odmtools.core.errors import Place
from odmtools.odm.definitions import Definitions
from odmtools.odm.node import Node

# The elements of audit records, signatures and subjects that refer to AdminData: their attribute, and what it names.
ADMIN_REFS = {
    "UserRef": ("UserOID", "User"),
    "InvestigatorRef": ("UserOID", "User"),
    "LocationRef": ("LocationOID", "Location"),
    "SignatureRef": ("SignatureOID", "SignatureDef"),
}


@dataclass(slots=True)
class SourceFile:
    """One XML document that was read. Its index in `Export.files` is its file_id."""

    # As the user gave it; a member of an archive is named like data.zip/export.xml.
    name: str
    sha256: str
    size: int
    # The ODM element with its attributes, and its Study and AdminData children. Clinical data is not in it.
    root: Node
    namespace: str
    # 1.1, 1.2, 1.3 or 2.0, going by the namespace and the structure.
    odm_version: str
    # The system that wrote it, where that can be told.
    vendor: str = ""
    # The first line of each reference from its data to AdminData, by the element of `ADMIN_REFS` and the OID.
    admin_refs: dict[tuple[str, str], int] = field(default_factory=dict)


@dataclass(slots=True)
class DataVersion:
    """A StudyOID and MetaDataVersionOID that data was sent under. Its index in `Export.versions` is its version_id."""

    study_oid: str
    version_oid: str
    place: Place
    # What the data is held to: the export's own metadata, else the study's where that fits, else nothing.
    definitions: Definitions | None = None
    # One of the files has the very version that it names.
    is_defined: bool = False


@dataclass(slots=True)
class Export:
    """One or more ODM files, read in order as one study. The data is in the engine: see `store`."""

    engine: Engine
    files: list[SourceFile] = field(default_factory=list)
    versions: list[DataVersion] = field(default_factory=list)
    # Every MetaDataVersion in the files, with Includes resolved, in order.
    metadata: list[Definitions] = field(default_factory=list)
    # The vendor splits one row of a form over several groups, as REDCap does.
    forms_are_rows: bool = False
