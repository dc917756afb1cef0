"""The made-up trial whose right answers were worked out by another program."""

import json
from collections import Counter

import pytest

from tests.support import odmtools, read_csv

KEYS = ("code", "subject", "event", "event_key", "form", "form_key", "group_key")


@pytest.fixture(scope="module")
def folder(reference):
    return reference / "acceptance"


@pytest.fixture(scope="module")
def out(folder, tmp_path_factory):
    out = tmp_path_factory.mktemp("acceptance")
    odmtools("run", folder / "clinical-data.xml", "--out", out, "--as-of", "2025-06-30", "--set", "ctms=true")
    return out


def test_exactly_the_208_coded_findings(folder, out):
    expected = Counter(tuple(row[key] for key in KEYS) for row in read_csv(folder / "expected-findings.csv"))
    codes = {code for code, *_ in expected}
    found = Counter(tuple(row[key] for key in KEYS) for row in read_csv(out / "findings.csv") if row["code"] in codes)
    assert (len(codes), expected.total()) == (30, 208)
    assert found == expected


def test_course_days(folder, tmp_path):
    odmtools("extract", folder / "clinical-data.xml", "--out", tmp_path)
    expected = read_csv(folder / "expected-course-days.csv")
    found = [{"table": name, **row} for name in ("VS", "PR") for row in read_csv(tmp_path / f"{name}.csv")]
    assert Counter(tuple(row[key] for key in expected[0]) for row in found) == Counter(
        tuple(row.values()) for row in expected
    )


def test_record_counts(out):
    counts = {name: len(read_csv(out / "sdtm" / f"{name}.csv")) for name in ("vs", "pe", "pr", "ie", "ds", "ss")}
    assert counts == {"vs": 1382, "pe": 621, "pr": 92, "ie": 10, "ds": 82, "ss": 30}


def test_the_manifest_lists_every_output(out):
    listed = {entry["file"] for entry in json.loads((out / "manifest.json").read_text(encoding="utf-8"))["outputs"]}
    written = {path.relative_to(out).as_posix() for path in out.rglob("*") if path.is_file()}
    assert listed == {name for name in written if not name.startswith(".")} - {"manifest.json"}
    assert {"findings.csv", "report.html", "sdtm/vs.xpt", "sdtm/define.xml"} <= listed
