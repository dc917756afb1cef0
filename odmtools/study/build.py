"""Builds a design into an ODM document that is known to be valid."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

from odmtools.core.errors import Problem, StudyError
from odmtools.odm.definitions import Definition, Definitions
from odmtools.study.design import Design
from odmtools.study.odm_writer import fits_odm_2, write_odm

if TYPE_CHECKING:
    import xmlschema


class OdmVersion(NamedTuple):
    # What the built file is called in `metadata`.
    file_name: str
    # Its path among odmlib's schemas.
    xsd: str


ODM_VERSIONS = {
    "1.3.2": OdmVersion("study.odm.xml", "odm/1.3.2/ODM1-3-2.xsd"),
    "2.0": OdmVersion("study.odm2.xml", "odm/2.0/ODM.xsd"),
}


def build_odm(design: Design, definitions: Definitions, version: str) -> bytes:
    """Raises StudyError if the design cannot be valid ODM."""
    from odmlib.exceptions import OdmlibError

    if clashes := list(_shared_oids(definitions)):
        raise StudyError(clashes)
    try:
        document = write_odm(definitions, version, design.study.created)
        reasons = [f"{error.reason} ({error.path})" for error in _schema(version).iter_errors(BytesIO(document))]
    except OdmlibError as error:
        reasons = [str(error)]
    if reasons:
        place = design.study.place()
        raise StudyError(Problem(f"The forms do not give valid ODM {version}: {reason}", place) for reason in reasons)
    return document


def left_out(definitions: Definitions) -> Iterator[Problem]:
    """What the design says and ODM 2.0 cannot."""
    for item in definitions.items.values():
        for check in item.range_checks:
            if not fits_odm_2(check, item):
                message = f"A range of {item.name} is left out: ODM 2.0 cannot give it a unit of its own."
                yield Problem(message, check.place, "Write it in the item's first unit.")


def _shared_oids(known: Definitions) -> Iterator[Problem]:
    """Many exports give a form and a group one OID, so a study may. The schema forbids it."""
    first_with: dict[str, Definition] = {}
    for kind in (
        known.events,
        known.forms,
        known.groups,
        known.items,
        known.code_lists,
        known.conditions,
        known.methods,
    ):
        for definition in kind.values():
            if (first := first_with.setdefault(definition.oid, definition)) is not definition:
                message = f"The OID {first.oid} is also used at {first.place}, and ODM wants each used once."
                yield Problem(message, definition.place, "Give one of them another oid.")


@cache
def _schema(version: str) -> "xmlschema.XMLSchema":
    import xmlschema

    return xmlschema.XMLSchema(str(files("odmlib") / "schemas" / ODM_VERSIONS[version].xsd), allow="local")
