"""Converts an export in this process, and writes small studies with mappings of their own."""

from dataclasses import dataclass
from datetime import date
from textwrap import dedent

from odmtools.api.session import Session
from odmtools.sdtm.conformance import check_conformance
from odmtools.sdtm.convert import convert
from odmtools.sdtm.package import Package
from odmtools.sdtm.plan import plan_conversion
from odmtools.sdtm.terminology import load_terminology
from tests.support import write_export


@dataclass
class Converted:
    package: Package
    findings: list[dict]

    def records(self, dataset, subject=None, **equal):
        """The records of a subject, known by the end of the USUBJID, that have some values."""
        return [
            record
            for record in self.package.datasets[dataset].table
            if subject is None or record["USUBJID"].endswith(f"-{subject}")
            if all(record[name] == value for name, value in equal.items())
        ]

    def values(self, dataset, names, subject=None, **equal):
        names = names.split()
        rows = [tuple(record[name] for name in names) for record in self.records(dataset, subject, **equal)]
        return rows if len(names) > 1 else [value for (value,) in rows]

    def qualifiers(self, dataset, record):
        number = record.get(f"{dataset}SEQ")
        found = self.records(f"SUPP{dataset}", USUBJID=record["USUBJID"], IDVARVAL=number and str(number))
        return {each["QNAM"]: each["QVAL"] for each in found}

    def found(self, code, subject=None):
        return [f for f in self.findings if f["code"] == code and subject in (None, f["subject"])]


def converted(files, **options):
    session = Session(files, as_of=date(2025, 6, 30), **options)
    plan = plan_conversion(session.catalog, session.study, session.problems)
    session.fill()
    package = convert(plan, session.catalog, session.export, session.ledger)
    check_conformance(package, load_terminology(None), session.ledger)
    return Converted(package, [f for f in session.ledger.finish() if f["code"].startswith("SDTM-")])


def write_study(folder, study="", **mappings):
    """A study with no forms of its own. Each keyword is a file of `mappings`."""
    (folder / "metadata").mkdir(parents=True)
    (folder / "mappings").mkdir()
    (folder / "metadata" / "study.yaml").write_text(f"format: 1\n{dedent(study)}", encoding="utf-8")
    for name, text in mappings.items():
        (folder / "mappings" / f"{name}.yaml").write_text(dedent(text).lstrip("\n"), encoding="utf-8")
    return folder


def write_own_export(path, groups, *subjects, events=""):
    """An export with metadata. `groups` gives each group's items as {name: ODM data type}."""
    definitions = []
    for name, items in groups.items():
        refs = "".join(f'<ItemRef ItemOID="IT.{name}.{item}" Mandatory="No"/>' for item in items)
        definitions.append(f'<ItemGroupDef OID="IG.{name}" Name="{name}" Repeating="Yes">{refs}</ItemGroupDef>')
    for name, items in groups.items():
        definitions += [f'<ItemDef OID="IT.{name}.{n}" Name="{n}" DataType="{type_}"/>' for n, type_ in items.items()]
    version = f'<MetaDataVersion OID="MDV.1" Name="1">{events}{"".join(definitions)}</MetaDataVersion>'
    metadata = f'<Study OID="X1">{version}</Study>'
    return write_export(path, *subjects, study="X1", metadata=metadata)
