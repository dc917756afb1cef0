"""Drafts mappings from the SDTM annotations on a study's items. What is not certain is left for a person."""

from collections import defaultdict
from dataclasses import dataclass, field

from odmtools.drafting.study.links import LABEL_LENGTH, Link, links_of
from odmtools.drafting.study.records import RecordsDraft
from odmtools.drafting.study.values import Data, given
from odmtools.odm.definitions import Definitions
from odmtools.sdtm.standard import SHAPES, guide_variables, model_variables
from odmtools.study.cdash import class_of
from odmtools.study.domains import DOMAIN_LABELS

_SUPPLIED = (
    "STUDYID",
    "DOMAIN",
    "USUBJID",
    "SUBJID",
    "SITEID",
    "VISIT",
    "VISITNUM",
    "--SEQ",
    "--DY",
    "--STDY",
    "--ENDY",
)
# A group gives records of its own if it has one of these. Any other only adds to its form's records.
_TOPICS = ("TERM", "DECOD", "TRT", "TESTCD", "TEST", "ORRES")


@dataclass(slots=True)
class MappingFile:
    data: Data = field(default_factory=dict)
    # The annotations that a person must look at.
    to_do: list[str] = field(default_factory=list)


def draft_mappings(known: Definitions) -> dict[str, MappingFile]:
    """By the stem of each file. There is always a DM, since every other dataset needs its subjects."""
    shared = MappingFile()
    links: dict[str, list[Link]] = {"DM": []}
    not_submitted = []
    for group in known.groups.values():
        found = links_of(group, known)
        taken = {link.item.oid for link in found if link.annotation.variable and not link.annotation.value}
        if items := [link.item.name for link in found if link.annotation.not_submitted and link.item.oid not in taken]:
            not_submitted.append({"table": group.name, "items": items})
        for link in (link for link in found if not link.annotation.not_submitted and not _is_supplied(link)):
            if _class_of(link.annotation.domain):
                links.setdefault(link.annotation.domain, []).append(link)
            else:
                shared.to_do.append(link.to_do("its domain is unknown, or not one that can be drafted"))
    files = {}
    for domain, found in links.items():
        file = _domain(domain, found, known)
        if file.data["records"]:
            files[domain.lower()] = file
        else:
            shared.to_do += file.to_do
    shared.data = given(not_submitted=not_submitted)
    return files | ({"settings": shared} if shared.data or shared.to_do else {})


def _class_of(domain: str) -> str:
    return class_of(domain) if domain in DOMAIN_LABELS else ""


def _is_supplied(link: Link) -> bool:
    return link.annotation.variable in (name.replace("--", link.annotation.domain) for name in _SUPPLIED)


def _domain(domain: str, links: list[Link], known: Definitions) -> MappingFile:
    kind = _class_of(domain)
    variables = {each.name: each for each in (*model_variables(domain, kind), *guide_variables(domain))}
    file = MappingFile(
        {"domain": domain}
        | ({} if domain in SHAPES else {"label": DOMAIN_LABELS[domain][:LABEL_LENGTH], "class": kind})
    )
    usable = []
    for link in links:
        annotation = link.annotation
        named = [*([] if annotation.supplemental else [annotation.variable]), *dict(annotation.where)]
        if annotation.note:
            file.to_do.append(link.to_do("this is prose"))
        elif unknown := [name for name in named if name not in variables]:
            file.to_do.append(link.to_do(f"{unknown[0]} is no standard variable of {domain}"))
        else:
            usable.append(link)
    sources = [("SUBJECTS", usable)] if domain == "DM" else _sources(usable, known)
    drafts = [RecordsDraft(domain, table, its_links, variables, known) for table, its_links in sources]
    file.data["records"] = [records for draft in drafts for records in draft.records]
    file.to_do += dict.fromkeys(link.to_do(reason) for draft in drafts for link, reason in draft.left.items())
    placed = {link for _, its_links in sources for link in its_links}
    file.to_do += [link.to_do("its form has no topic for a record") for link in usable if link not in placed]
    return file


def _names_a_topic(link: Link) -> bool:
    conditions = {name.removeprefix(link.annotation.domain) for name, _ in link.annotation.where}
    return link.root in _TOPICS or not conditions.isdisjoint(("TERM", "DECOD", "TRT"))


def _sources(links: list[Link], known: Definitions) -> list[tuple[str, list[Link]]]:
    """Each table that gives records, with its own links and those of the single groups on its forms."""
    by_group: dict[str, list[Link]] = defaultdict(list)
    for link in links:
        by_group[link.group.oid].append(link)
    anchors = [oid for oid, found in by_group.items() if any(map(_names_a_topic, found))]
    sources = []
    for anchor in anchors:
        forms = (form for form in known.forms.values() if any(ref.oid == anchor for ref in form.groups))
        beside = dict.fromkeys(ref.oid for form in forms for ref in form.groups if ref.oid not in anchors)
        joined = [link for oid in beside if not known.groups[oid].repeating for link in by_group.get(oid, ())]
        sources.append((known.groups[anchor].name, [*by_group[anchor], *joined]))
    return sources
