"""Small ODM documents for the tests of metadata and of ODM's own checks."""

from contextlib import closing

from odmtools.checks.references import check_references
from odmtools.checks.structure import check_structure
from odmtools.core.checks import Policy
from odmtools.core.engine import Engine
from odmtools.odm.findings import Ledger
from odmtools.odm.reader import read_export, read_metadata

NAMESPACES = {
    "redcap": "https://projectredcap.org",
    "OpenClinica": "http://www.openclinica.org/ns/odm_ext_v130/v3.1",
    "mdsol": "http://www.mdsol.com/ns/odm/metadata",
    "v4": "http://www.viedoc.net/ns/v4",
    "acme": "urn:acme",
}


def document(*parts, version="1.3"):
    """The ODM element is on line 1, and the first part starts on line 2. Prefixes in use are declared."""
    body = "\n".join(parts)
    declared = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items() if f"{prefix}:" in body)
    return (
        f'<ODM xmlns="http://www.cdisc.org/ns/odm/v{version}"{declared} FileType="Snapshot" FileOID="T"'
        f' CreationDateTime="2025-06-30T00:00:00">\n{body}\n</ODM>'
    )


def study(*versions, oid="S", settings="", units=""):
    names = "<StudyName>Trial</StudyName><StudyDescription/><ProtocolName>P</ProtocolName>"
    start = f'<Study OID="{oid}"><GlobalVariables>{names}{settings}</GlobalVariables>'
    return f"{start}<BasicDefinitions>{units}</BasicDefinitions>{''.join(versions)}</Study>"


def version(content, oid="V"):
    return f'<MetaDataVersion OID="{oid}" Name="{oid}">{content}</MetaDataVersion>'


def data(*subjects, version="V"):
    """Each argument is the content of a subject. They are numbered from 1."""
    numbered = (f'<SubjectData SubjectKey="{key}">{each}</SubjectData>' for key, each in enumerate(subjects, 1))
    return f'<ClinicalData StudyOID="S" MetaDataVersionOID="{version}">{"".join(numbered)}</ClinicalData>'


def item(oid, value="1"):
    return f'<ItemData ItemOID="{oid}" Value="{value}"/>'


def line_of(text, marker):
    """The line of the only place where the marker occurs."""
    assert text.count(marker) == 1
    return text[: text.index(marker)].count("\n") + 1


def saved(folder, *texts):
    paths = [folder / f"{number}.xml" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return paths


def definitions_of(folder, text):
    return read_metadata(*saved(folder, text))


def checked(paths, code):
    """The findings and the outcome of ODM-SCHEMA, ODM-REF, ODM-DUPLICATE or ODM-REPEAT."""
    with closing(Engine()) as engine:
        ledger = Ledger(engine, Policy(select=[code]))
        export = read_export(engine, ledger, paths, check_schema=True)
        check_references(export, ledger)
        check_structure(export, ledger)
        findings = [finding for finding in ledger.finish() if finding["code"] == code]
        return findings, next(outcome for outcome in ledger.outcomes() if outcome.code == code)
