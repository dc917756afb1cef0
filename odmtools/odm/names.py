"""Tells ODM's own names from a vendor's, whatever prefixes a file uses."""

import re

from odmtools.odm.vendors import VENDORS

# expat joins a name's namespace, local part and prefix with this. XML cannot hold it.
SEPARATOR = "\x1f"

_ODM = re.compile(r"https?://www\.cdisc\.org/ns/odm(/v[\d.]+)?/?", re.IGNORECASE)
_PREFIXES = {
    r"http://www\.w3\.org/XML/1998/namespace": "xml",
    r"http://www\.w3\.org/2001/XMLSchema-instance": "xsi",
    r"http://www\.w3\.org/1999/xlink": "xlink",
    r"http://www\.cdisc\.org/ns/def/": "def",
    r"http://www\.cdisc\.org/ns/Dataset-XML/": "data",
    **{vendor.namespace: vendor.prefix for vendor in VENDORS if vendor.namespace},
}


def namespace_of(name: str) -> str:
    return name.partition(SEPARATOR)[0] if SEPARATOR in name else ""


def is_odm(namespace: str) -> bool:
    return bool(_ODM.fullmatch(namespace.strip()))


class Names(dict[str, str]):
    """Maps expat's names to ours: bare for ODM's own, and with the usual prefix for any other."""

    def __init__(self, root_namespace: str) -> None:
        self._root_namespace = root_namespace

    def __missing__(self, name: str) -> str:
        self[name] = self._translate(*name.split(SEPARATOR)) if SEPARATOR in name else name
        return self[name]

    def attributes(self, given: dict[str, str]) -> dict[str, str]:
        """An attribute with ODM's prefix counts as the plain one, unless that is there too."""
        if SEPARATOR not in "".join(given):
            return given
        return {self[name]: value for name, value in given.items() if self[name] == name or self[name] not in given}

    def _translate(self, namespace: str, local: str, prefix: str = "ext") -> str:
        if namespace == self._root_namespace or is_odm(namespace):
            return local
        usual = (usual for pattern, usual in _PREFIXES.items() if re.match(pattern, namespace, re.IGNORECASE))
        return f"{next(usual, prefix)}:{local}"
