"""Whole studies whose right answers were worked out elsewhere."""

import csv
import gzip
import subprocess
import sys
from collections import Counter

import pytest

from tests.sdtm.converting import converted
from tests.support import ROOT, odmtools, read_csv

NUMBERS = ("VSSTRESN", "VISITNUM", "VSDY", "VSTPTNUM", "DSSTDY", "AGE", "DMDY")


@pytest.fixture(scope="module")
def pilot(reference, tmp_path_factory):
    export = tmp_path_factory.mktemp("pilot") / "pilot.xml"
    subprocess.run([sys.executable, reference / "pilot/to_odm.py", export], check=True)
    return converted(export, study=ROOT / "examples/cdisc-pilot")


@pytest.fixture(scope="module")
def acceptance(reference):
    return converted(reference / "acceptance/clinical-data.xml", settings={"ctms": True})


@pytest.mark.parametrize(
    ("dataset", "records", "names"),
    [
        ("VS", 29_635, "VSORRES USUBJID VSTESTCD VSPOS VSSTRESN VISITNUM VISIT VSDTC VSDY VSTPT VSTPTNUM VSLOC"),
        ("DS", 850, "USUBJID DSTERM DSDECOD DSCAT DSDTC DSSTDTC DSSTDY VISITNUM VISIT"),
        ("DM", 306, "USUBJID SUBJID SITEID RFSTDTC RFXSTDTC DTHDTC DTHFL AGE AGEU SEX RACE ETHNIC COUNTRY DMDTC DMDY"),
    ],
)
def test_the_pilot_study_gives_the_published_records(pilot, reference, dataset, records, names):
    with gzip.open(reference / f"pilot/{dataset.lower()}.csv.gz", "rt", encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row[names.split()[0]]]
    published = Counter(
        tuple((float(row[n]) if n in NUMBERS else row[n]) if row[n] else None for n in names.split()) for row in rows
    )
    assert published.total() == records
    assert Counter(pilot.values(dataset, names)) == published


def test_the_pilot_study_loses_nothing(pilot):
    assert pilot.findings == []
    assert pilot.package.datasets["EX"].records == 591


def test_the_acceptance_trial_gives_its_counts(acceptance):
    counts = {name: acceptance.package.datasets[name].records for name in ("VS", "PE", "PR", "IE", "DS", "SS")}
    assert counts == {"VS": 1382, "PE": 621, "PR": 92, "IE": 10, "DS": 82, "SS": 30}
    assert acceptance.package.unmapped == []


def test_the_acceptance_trials_procedures_carry_their_course_days(acceptance, reference):
    rows = [row for row in read_csv(reference / "acceptance/expected-course-days.csv") if "PR" in row.values()]
    expected = Counter(
        (f"BTTC-{row['subject']}", name, row[name]) for row in rows for name in ("CRSNUM", "CRSDY") if row[name]
    )
    found = acceptance.values("SUPPPR", "USUBJID QNAM QVAL")
    assert expected
    assert Counter(each for each in found if each[1].startswith("CRS")) == expected


def test_a_clean_sample_fills_every_dataset_and_gives_no_finding(tmp_path):
    odmtools("sample", "--out", tmp_path / "sample.xml", "--subjects", 25, "--error-rate", 0)
    sample = converted(tmp_path / "sample.xml")
    assert (sample.findings, sample.package.empty) == ([], [])
