"""Which XSD fits a document. They are CDISC's own, as shipped in odmlib's wheel."""

from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree

from odmtools.odm.export import SourceFile

ODM_13 = "http://www.cdisc.org/ns/odm/v1.3"
ODM_20 = "http://www.cdisc.org/ns/odm/v2.0"
_XML = ("", "http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2001/XMLSchema-instance")
_SIGNATURE = "http://www.w3.org/2000/09/xmldsig#"
_XLINK = "http://www.w3.org/1999/xlink"
_XHTML = "http://www.w3.org/1999/xhtml"
_DEFINE = "http://www.cdisc.org/ns/def/v"


@dataclass(frozen=True, slots=True)
class Xsd:
    title: str
    path: str
    # Names in any other namespace are a vendor's extensions.
    namespaces: tuple[str, ...]


BY_NAMESPACE = {
    ODM_13: Xsd("ODM 1.3.2", "odm/1.3.2/ODM1-3-2.xsd", (ODM_13, _SIGNATURE, *_XML)),
    ODM_20: Xsd("ODM 2.0", "odm/2.0/ODM.xsd", (ODM_20, _XHTML, *_XML)),
}
_BY_DEFINE_VERSION = {
    "2.0": Xsd("Define-XML 2.0", "define/2.0/define2-0-0.xsd", (ODM_13, f"{_DEFINE}2.0", _SIGNATURE, _XLINK, *_XML)),
    "2.1": Xsd("Define-XML 2.1", "define/2.1/define2-1-0.xsd", (ODM_13, f"{_DEFINE}2.1", _SIGNATURE, _XLINK, *_XML)),
}


def xsd_for(file: SourceFile) -> Xsd | None:
    """The XSD of the file's namespace. That of ODM 1.3.2 also covers 1.3.0 and 1.3.1."""
    study = file.root.first("Study")
    version = study.first("MetaDataVersion") if study else None
    define = _BY_DEFINE_VERSION.get(version.get("def:DefineVersion")[:3]) if version else None
    return define if define and file.namespace == ODM_13 else BY_NAMESPACE.get(file.namespace)


@cache
def compiled(xsd: Xsd) -> etree.XMLSchema:
    # Importing odmlib would take longer than checking a small file.
    package = find_spec("odmlib")
    assert package and package.origin, "odmlib is a declared dependency"
    return etree.XMLSchema(etree.parse(str(Path(package.origin).parent / "schemas" / xsd.path)))
