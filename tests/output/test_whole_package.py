"""The built-in study's whole package, read back by other programs."""

import hashlib
import json
from importlib.resources import files

import pyarrow.parquet
import pyreadstat
import pytest
import xmlschema
from lxml import etree

from tests.support import odmtools, read_csv


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    odmtools("sample", "--out", folder / "trial.xml", "--subjects", 12, "--error-rate", 0)
    odmtools("convert", folder / "trial.xml", "--out", folder / "out", "--format", "xpt,csv,json,parquet")
    return folder / "out"


@pytest.fixture(scope="module")
def manifest(out):
    return json.loads((out / "manifest.json").read_bytes())


def test_a_clean_sample_conforms_and_no_code_list_goes_unchecked(out, manifest):
    assert [row["message"] for row in read_csv(out / "findings.csv") if row["severity"] != "notice"] == []
    [terms] = [check for check in manifest["checks"] if check["code"] == "SDTM-TERM"]
    assert (terms["not_run"], terms["notes"], terms["undecided"]) == ("", [], 0)


def test_the_formats_agree_with_each_other_and_with_define(out, manifest):
    lengths = {item.get("OID"): item.get("Length") for item in etree.parse(out / "define.xml").iter("{*}ItemDef")}
    assert {"DM", "VS", "SUPPVS", "TI"} <= manifest["sdtm"]["records"].keys()
    for name, records in manifest["sdtm"]["records"].items():
        path = out / name.lower()
        document = json.loads(path.with_suffix(".json").read_bytes())
        parquet = pyarrow.parquet.read_table(path.with_suffix(".parquet")).to_pydict()
        xpt, meta = pyreadstat.read_xport(path.with_suffix(".xpt"), output_format="dict")
        csv = read_csv(path.with_suffix(".csv"))
        assert len(document["rows"]) == document["records"] == records
        for column, values in zip(document["columns"], zip(*document["rows"], strict=True), strict=True):
            variable = column["name"]
            read = float if column["dataType"] in ("integer", "float") else str
            assert list(values) == parquet[variable] == [None if each == "" else each for each in xpt[variable]]
            assert list(values) == [read(row[variable]) if row[variable] else None for row in csv]
            if column["dataType"] == "string":
                longest = max(len(value or " ") for value in values)
                assert longest == column["length"] == meta.variable_storage_width[variable]
                assert lengths[column["itemOID"]] in (str(longest), None)


def test_define_is_valid(out):
    xmlschema.validate(out / "define.xml", str(files("odmlib") / "schemas/define/2.1/define2-1-0.xsd"))


def test_the_manifest_lists_every_other_file(out, manifest):
    written = {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in out.glob("[!.]*")}
    del written["manifest.json"]
    assert {each["file"]: each["sha256"] for each in manifest["outputs"]} == written
