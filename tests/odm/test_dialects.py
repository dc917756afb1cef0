"""The same data gives the same tables and the same findings, in whichever dialect it is written."""

import csv
import io
from collections import Counter
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

import pytest

from tests.odm.reading import KEYS, ODM_13, ODM_20, Reading
from tests.support import odmtools

LEVELS = ("StudyEvent", "Form", "ItemGroup")


class Plain:
    """Writes a parsed snapshot again. Each other dialect changes a part of this."""

    root = f'xmlns="{ODM_13}" FileType="Snapshot"'

    def write(self, subjects):
        return f"<ODM {self.root}>{self.data(map(self.subject, subjects))}</ODM>"

    def data(self, subjects, study="BTTC"):
        return f'<ClinicalData StudyOID="{study}" MetaDataVersionOID="MDV.1">{"".join(subjects)}</ClinicalData>'

    def subject(self, subject):
        return self.around_subject(subject, self.inside(subject, 0))

    def around_subject(self, subject, content):
        site = f'<SiteRef LocationOID="{site_of(subject)}"/>'
        return f"<SubjectData {self.identity(subject.get('SubjectKey'))}>{site}{content}</SubjectData>\n"

    def identity(self, label):
        return f'SubjectKey="{label}"'

    def inside(self, parent, depth):
        if depth == len(LEVELS):
            return "".join(self.item(f'ItemOID="{each.get("ItemOID")}"', each.get("Value")) for each in parent)
        children = parent.findall(f"{{*}}{LEVELS[depth]}Data")
        return "".join(self.level(LEVELS[depth], child, self.inside(child, depth + 1)) for child in children)

    def level(self, name, element, content):
        attributes = " ".join(f"{key}={quoteattr(value)}" for key, value in element.items())
        return f"<{name}Data {attributes}>{content}</{name}Data>"

    def item(self, oid, value):
        return f"<ItemData {oid} Value={quoteattr(value)}/>"


class Odm11(Plain):
    root = 'FileType="Snapshot"'

    def write(self, subjects):
        return '<!DOCTYPE ODM SYSTEM "odm1-1-0.dtd">' + super().write(subjects)


class PrefixedOdm12(Plain):
    root = 'xmlns:odm="http://www.cdisc.org/ns/odm/v1.2" FileType="Snapshot"'

    def write(self, subjects):
        return super().write(subjects).replace("<", "<odm:").replace("<odm:/", "</odm:")


class Typed(Plain):
    def item(self, oid, value):
        return f"<ItemDataAny {oid}>{escape(value)}</ItemDataAny>"


class Odm20(Plain):
    root = f'xmlns="{ODM_20}" FileType="Snapshot"'

    def level(self, name, element, content):
        if name == "Form":
            keys = {key.replace("Form", "ItemGroup"): value for key, value in element.items()}
            return super().level("ItemGroup", keys, content)
        return super().level(name, element, content)

    def item(self, oid, value):
        return f"<ItemData {oid}><Value>{escape(value)}</Value></ItemData>"


class OpenClinica(Plain):
    root = f'{Plain.root} xmlns:oc="http://www.openclinica.org/ns/odm_ext_v130/v3.1"'

    def write(self, subjects):
        return f"<ODM {self.root}>{''.join(self.data([self.subject(each)], site_of(each)) for each in subjects)}</ODM>"

    def around_subject(self, subject, content):
        label = subject.get("SubjectKey")
        return f'<SubjectData SubjectKey="SS_{label}" oc:StudySubjectID="{label}">{content}</SubjectData>'

    def level(self, name, element, content):
        empty_twin = super().level(name, element, "") if name == "Form" else ""
        return empty_twin + super().level(name, element, content)

    def item(self, oid, value):
        return (
            f'<ItemData {oid} Value={quoteattr(value)}><oc:AuditLogs><oc:AuditLog Value="0"/></oc:AuditLogs></ItemData>'
        )


class RaveAudit(Plain):
    root = f'xmlns="{ODM_13}" FileType="Transactional" xmlns:mdsol="http://www.mdsol.com/ns/odm/metadata"'

    def write(self, subjects):
        """Every value is entered wrongly, then corrected, then queried."""
        trail = []
        for self.says in (lambda value: 'Value="0"', lambda value: f"Value={quoteattr(value)}", lambda value: ""):
            trail += [self.data([self.subject(subject)]) for subject in subjects]
        return f"<ODM {self.root}>{''.join(trail)}</ODM>"

    def identity(self, label):
        return f'SubjectKey="uuid-{label}" mdsol:SubjectName="{label}" TransactionType="Upsert"'

    def item(self, oid, value):
        return f"<ItemData {oid} {self.says(value)}/>"


def site_of(subject):
    return subject.find("{*}SiteRef").get("LocationOID")


def outcome(dialect, subjects, folder):
    path = folder / "export.xml"
    path.write_text(dialect.write(subjects), encoding="utf-8")
    values = Reading(path).items(f"site, {KEYS}, item, value")
    printed = odmtools("check", path, "--as-of", "2025-06-30", "--format", "csv", "--quiet", expect=1).stdout
    placeless = [{**row, "id": "", "file": "", "line": ""} for row in csv.DictReader(io.StringIO(printed))]
    return Counter(values), Counter(tuple(row.values()) for row in placeless)


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dialects")
    odmtools("sample", "--out", folder / "sample.xml", "--subjects", 3, "--seed", 5, "--error-rate", 0.3)
    subjects = ElementTree.parse(folder / "sample.xml").findall(".//{*}SubjectData")
    values, findings = outcome(Plain(), subjects, folder)
    assert values.total() == sum(len(subject.findall(".//{*}ItemData")) for subject in subjects)
    assert findings.total() > 10
    return subjects, values, findings


@pytest.mark.parametrize("dialect", [Odm11, PrefixedOdm12, Typed, Odm20, OpenClinica, RaveAudit])
def test_a_dialect_gives_the_values_and_findings_of_plain_odm(trial, dialect, tmp_path):
    subjects, expected_values, expected_findings = trial
    values, findings = outcome(dialect(), subjects, tmp_path)
    assert values == expected_values
    assert findings == expected_findings
