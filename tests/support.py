"""What many tests share: running the command, and writing small exports."""

import csv
from pathlib import Path
from xml.sax.saxutils import quoteattr

from click.testing import CliRunner

from odmtools.cli.main import cli

ROOT = Path(__file__).parent.parent


def odmtools(*arguments, expect=0, stdin=None):
    """Runs the command in this process and checks its exit status."""
    result = CliRunner().invoke(cli, [str(argument) for argument in arguments], input=stdin, catch_exceptions=False)
    assert expect is None or result.exit_code == expect, result.output
    return result


def read_csv(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def group(table, key=None, **values):
    """An ItemGroupData with the built-in study's OIDs. A value may be a pair of text and unit OID."""
    lines = []
    for name, value in values.items():
        text, unit = value if isinstance(value, tuple) else (value, None)
        unit_ref = f'<MeasurementUnitRef MeasurementUnitOID="{unit}"/>' if unit else ""
        lines.append(f'<ItemData ItemOID="IT.{table}.{name}" Value={quoteattr(str(text))}>{unit_ref}</ItemData>')
    return _element("ItemGroup", f"IG.{table}", key, lines)


def form(oid, *groups, key=None):
    return _element("Form", oid, key, groups)


def event(oid, *forms, key=None):
    return _element("StudyEvent", oid, key, forms)


def subject(key, *events, site="S1"):
    start = f"<SubjectData SubjectKey={quoteattr(key)}><SiteRef LocationOID={quoteattr(site)}/>"
    return "\n".join([start, *events, "</SubjectData>"])


def write_export(path, *subjects, study="BTTC", metadata=""):
    """Writes a snapshot with one element on each line."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" ODMVersion="1.3.2" FileType="Snapshot" FileOID="T"'
        f' CreationDateTime="2025-06-30T00:00:00">{metadata}',
        f'<ClinicalData StudyOID="{study}" MetaDataVersionOID="MDV.1">',
        *subjects,
        "</ClinicalData></ODM>",
    ]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def _element(level, oid, key, children):
    repeat = f" {level}RepeatKey={quoteattr(str(key))}" if key is not None else ""
    return "\n".join([f"<{level}Data {level}OID={quoteattr(oid)}{repeat}>", *children, f"</{level}Data>"])
