"""The MetaDataVersion elements of some files, and which includes which."""

from dataclasses import dataclass

from odmtools.odm.export import SourceFile
from odmtools.odm.node import Node


@dataclass(frozen=True, slots=True, eq=False)
class Version:
    """A MetaDataVersion element, with its Study and its file."""

    position: int
    file_id: int
    study: Node
    node: Node

    @property
    def key(self) -> tuple[str, str]:
        return self.study.get("OID"), self.node.get("OID")


@dataclass(frozen=True, slots=True)
class Chain:
    """A version, then those that it includes, nearest first."""

    links: list[Version]
    # Names the version that the last link includes, if that is in none of the files.
    missing: str = ""
    # The last link includes the first.
    circular: bool = False


def versions_in(files: list[SourceFile]) -> list[Version]:
    found = (
        (file_id, study, node)
        for file_id, file in enumerate(files)
        for study in file.root.all("Study")
        for node in study.all("MetaDataVersion")
    )
    return [Version(position, *parts) for position, parts in enumerate(found)]


def include_chains(versions: list[Version]) -> list[Chain]:
    by_key: dict[tuple[str, str], list[Version]] = {}
    for version in versions:
        by_key.setdefault(version.key, []).append(version)
    return [_chain(version, by_key) for version in versions]


def _chain(start: Version, by_key: dict[tuple[str, str], list[Version]]) -> Chain:
    links = [start]
    while include := links[-1].node.first("Include"):
        key = include.get("StudyOID"), include.get("MetaDataVersionOID")
        if key not in by_key:
            return Chain(links, missing=f"{key[1]} of study {key[0]}")
        # Where several files hold the version, the latest before this one is meant.
        earlier = [version for version in by_key[key] if version.position < links[-1].position]
        included = earlier[-1] if earlier else by_key[key][0]
        if included in links:
            return Chain(links, circular=included is start)
        links.append(included)
    return Chain(links)
