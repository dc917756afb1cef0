"""The reviewed bindings for REDCap and Rave, run on the public exports that they are for."""

from collections import Counter

from lxml import etree

from tests.support import ROOT, odmtools, read_csv


def run_example(name, export, out):
    odmtools("run", export, "--binding", ROOT / "examples" / name / "binding.yaml", "--out", out)
    codes = Counter(finding["code"] for finding in read_csv(out / "findings.csv"))
    assert not [code for code in codes if code.startswith("BIND-")]
    return codes, lambda domain: read_csv(out / "sdtm" / f"{domain}.csv")


def collected(export, item):
    """Straight from the XML of a snapshot."""
    return sorted(etree.parse(export).xpath("//*[local-name()='ItemData'][@ItemOID=$item]/@Value", item=item))


def results(records, test, *columns):
    return sorted(tuple(row[column] for column in columns) for row in records if row["VSTESTCD"] == test)


def test_redcap(reference, tmp_path):
    export = reference / "odm/redcap/repeating-instruments.xml"
    codes, records = run_example("redcap", export, tmp_path)
    assert results(records("vs"), "SYSBP", "VSSTRESN", "VSSTRESU") == [
        (value, "mmHg") for value in collected(export, "bp_systolic")
    ]
    assert [(row["USUBJID"], row["SEX"], row["RACE"]) for row in records("dm")] == [
        ("BPLOG-1", "F", "WHITE"),
        ("BPLOG-2", "M", "UNKNOWN"),
    ]
    assert not codes["SDTM-UNMAPPED"]
    assert not codes["ODM-UNIT"]


def test_rave(reference, tmp_path):
    codes, records = run_example("rave", reference / "odm/rave/clinical-audit-records.xml", tmp_path)
    assert results(records("vs"), "DIABP", "VSSTRESN", "VSSTRESU") == [("80", "mmHg")] * 4
    assert results(records("vs"), "WEIGHT", "VSORRES", "VSSTRESN") == [("10", ""), ("2", ""), ("80", ""), ("80", "")]
    # Four heights and four weights, whose units the export does not explain.
    assert codes["ODM-UNIT"] == 8
    assert {(row["IECAT"], row["IEORRES"]) for row in records("ie")} == {("INCLUSION", "N"), ("EXCLUSION", "Y")}
