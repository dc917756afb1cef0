"""Every public export of the reference material, through inspect, validate and extract."""

import csv
import json
from collections import Counter
from xml.etree import ElementTree

import pytest

from tests.support import odmtools, read_csv

SYSTEMS = (
    "cdash", "cdisc-odm1", "cdisc-odm2", "dataset-xml", "formedix", "muenster", "odmlib", "odmxmltools-jl",
    "openclinica", "openedc", "rave", "redcap", "sas", "viedoc", "xml4pharma",
)  # fmt: skip


@pytest.fixture(scope="module")
def manifest(reference):
    with (reference / "odm/MANIFEST.tsv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file, delimiter="\t") if row["well_formed"] == "yes"]


def plain_reading(path):
    """Each ItemOID and value, by a parser and a method that the product does not use."""
    root = ElementTree.fromstring(path.read_bytes().lstrip())
    namespace = root.tag.removesuffix("ODM")
    values = Counter()
    for element in root.iter():
        if element.tag == f"{namespace}ItemData":
            texts = [value.text for value in element.findall(f"{namespace}Value")] or [element.get("Value")]
            values.update((element.get("ItemOID"), text or "") for text in texts)
        elif element.tag.startswith(f"{namespace}ItemData"):
            values[element.get("ItemOID"), element.text or ""] += 1
    return values


def test_no_system_is_left_out(manifest):
    assert {row["file"].partition("/")[0] for row in manifest} <= set(SYSTEMS)


@pytest.mark.parametrize("system", SYSTEMS)
def test_no_value_is_lost(reference, manifest, system, tmp_path):
    for number, row in enumerate(row for row in manifest if row["file"].startswith(f"{system}/")):
        path, out = reference / "odm" / row["file"], tmp_path / str(number)
        odmtools("extract", path, "--out", out)
        items = Counter((each["item"], each["value"]) for each in read_csv(out / "items.csv"))
        if row["FileType"] == "Snapshot":
            assert items == plain_reading(path), path
        assert json.loads(odmtools("inspect", path, "--format", "json").stdout)["values"] == items.total(), path
        tables = [table for table in out.glob("*.csv") if table.stem not in ("items", "vendor_attributes")]
        cells = Counter(cell for table in tables for each in read_csv(table) for cell in list(each.values())[8:])
        assert Counter(value for _, value in items.elements() if value) <= cells, path


@pytest.mark.parametrize("system", SYSTEMS)
def test_validate_agrees_with_the_manifest_on_the_schema(reference, manifest, system):
    for row in (row for row in manifest if row["file"].startswith(f"{system}/")):
        result = odmtools("validate", reference / "odm" / row["file"], "--format", "csv", expect=None)
        assert result.exit_code in (0, 1), result.output
        if "XSD: not checked" not in row["notes"]:
            # Dataset-XML allows groups with no subject, which the schema of plain ODM does not.
            invalid = "XSD: invalid" in row["notes"] and system != "dataset-xml"
            assert (",ODM-SCHEMA,error," in result.stdout) == invalid, row["file"]
