"""The findings as an ODM 1.3.2 transaction that adds an Annotation to each one's item, and changes no value."""

from collections.abc import Iterable
from datetime import UTC, datetime
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, TextIO
from xml.etree.ElementTree import Element, indent, tostring
from xml.sax.saxutils import quoteattr

from odmtools.core.table import Table
from odmtools.core.version import __version__
from odmtools.odm.export import Export
from odmtools.output.findings.elements import add
from odmtools.output.findings.review import Review

Finding = dict[str, Any]

# Each element from the subject down, with the columns behind its attributes.
_LEVELS = (
    ("SubjectData", {"SubjectKey": "subject_key"}),
    ("StudyEventData", {"StudyEventOID": "event", "StudyEventRepeatKey": "event_key"}),
    ("FormData", {"FormOID": "form", "FormRepeatKey": "form_key"}),
    ("ItemGroupData", {"ItemGroupOID": "group", "ItemGroupRepeatKey": "group_key"}),
    ("ItemData", {"ItemOID": "item_oid", "Value": "collected"}),
)

# `depth` is how many levels can be written. ODM 1.3.2 leaves none out, and an absent item can carry nothing.
_PLACED = """
SELECT x.*, s.subject_key, i.item AS item_oid, i.value AS collected, i.unit_oid,
       coalesce(r.version_id, f.version_id, v.version_id, first.version_id, 0) AS version_id,
       CASE WHEN coalesce(s.subject_key, '') = '' THEN 0 WHEN coalesce(x.event, '') = '' THEN 1
            WHEN coalesce(x.form, '') = '' THEN 2 WHEN coalesce(x."group", '') = '' THEN 3
            WHEN coalesce(i.item, '') = '' OR i.record_id <> x.record_id THEN 4 ELSE 5 END AS depth,
       CASE WHEN depth > 0 THEN x.subject_id END AS owner
FROM work.reviewed x
LEFT JOIN odm.subjects s ON s.subject_id = x.subject_id
LEFT JOIN (SELECT subject_id, min(version_id) AS version_id FROM odm.visits GROUP BY ALL) first
    ON first.subject_id = x.subject_id
LEFT JOIN odm.visits v ON v.visit_id = x.visit_id
LEFT JOIN odm.forms f ON f.form_id = x.form_id
LEFT JOIN odm.records r ON r.record_id = x.record_id
LEFT JOIN odm.items i ON i.item_id = x.item_id
"""


def write_annotations(review: Review, path: Path) -> None:
    findings = Table(review.engine, f"FROM ({_PLACED}) ORDER BY version_id, owner NULLS LAST, depth, position")
    now = datetime.now(UTC).isoformat(timespec="seconds")
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" ODMVersion="1.3.2" FileType="Transactional"'
            f' FileOID="odmtools.findings.{now}" CreationDateTime="{now}"'
            f' SourceSystem="odmtools" SourceSystemVersion="{__version__}">\n'
        )
        for version_id, of_version in groupby(findings, itemgetter("version_id")):
            study, version = (quoteattr(oid or "UNKNOWN") for oid in _version_oids(review.export, version_id))
            file.write(f"  <ClinicalData StudyOID={study} MetaDataVersionOID={version}>\n")
            for _, of_subject in groupby(of_version, itemgetter("owner")):
                _write_subject(file, of_subject)
            file.write("  </ClinicalData>\n")
        file.write("</ODM>\n")


def _version_oids(export: Export, version_id: int) -> tuple[str, str]:
    versions = export.versions or export.metadata
    return (versions[version_id].study_oid, versions[version_id].version_oid) if versions else ("", "")


def _write_subject(file: TextIO, findings: Iterable[Finding]) -> None:
    """Findings come shallowest first, since an element's annotations stand before its children."""
    holder = Element("ClinicalData")
    made: dict[tuple[object, ...], Element] = {}
    for finding in findings:
        owner = _owner(holder, made, finding)
        annotation = add(owner, "Annotation", SeqNum=_next_number(owner), TransactionType="Insert", ID=finding["id"])
        add(annotation, "Comment", _comment(finding), SponsorOrSite="Sponsor")
    indent(holder[0], level=2)
    # ElementTree leaves a carriage return bare in text, where a parser would turn it into a line feed.
    file.write("    " + tostring(holder[0], encoding="unicode").replace("\r", "&#13;") + "\n")


def _next_number(owner: Element) -> int:
    return int(owner[-1].get("SeqNum", 0)) + 1 if len(owner) else 1


def _owner(holder: Element, made: dict[tuple[object, ...], Element], finding: Finding) -> Element:
    """The element that a finding belongs on, made with its parents where they are new."""
    if not finding["depth"]:
        return holder[0] if len(holder) else add(holder, "Annotations")
    element = holder
    path: tuple[object, ...] = ()
    for tag, columns in _LEVELS[: finding["depth"]]:
        attributes = {name: finding[column] for name, column in columns.items()}
        path += tuple(attributes.values())
        if path not in made:
            made[path] = add(element, tag, **attributes, TransactionType="Context")
            if tag == "ItemData" and finding["unit_oid"]:
                add(made[path], "MeasurementUnitRef", MeasurementUnitOID=finding["unit_oid"])
        element = made[path]
    return element


def _comment(finding: Finding) -> str:
    """The finding, with as much of its place as the element that holds it does not tell."""
    keys = [finding[level] for level in ("subject", "event", "form", "group", "item")][finding["depth"] :]
    if any(keys[:-1]) or not finding["depth"]:
        keys.append(finding["file"] and f"{finding['file']}:{finding['line'] or ''}".removesuffix(":"))
    place = " ".join(filter(None, keys))
    parts = [
        f"{finding['code']} ({finding['severity']}){f' at {place}' if place else ''}:",
        finding["message"],
        finding["resolution"],
        finding["accept_reason"] and f"Accepted: {finding['accept_reason']}",
    ]
    return " ".join(filter(None, parts))
