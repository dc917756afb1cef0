"""The sample against the checks: each is a test of the other."""

import pytest

from odmtools.sampling import DEFAULT_ERROR_RATE
from odmtools.sampling.mistakes import MISTAKES
from odmtools.sampling.planting import Planter
from odmtools.sampling.trial import make_subjects
from odmtools.sampling.writer import odm_chunks
from tests.support import odmtools, read_csv

STRICT = ("--set", "ctms=true", "--set", "ctep=true")


def findings_of_run(folder, *options):
    odmtools("run", folder / "sample.xml", "--out", folder / "out", "--as-of", "2025-06-30", "--quiet", *options)
    return read_csv(folder / "out" / "findings.csv")


@pytest.fixture(scope="module")
def planted_and_found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    planter, subjects = Planter(DEFAULT_ERROR_RATE, seed=1), list(make_subjects(50, seed=1))
    planted = {
        (mistake.code, subject.key, f"SE.{event.name}", str(event.key or ""), f"F.{form.name}")
        for subject in subjects
        for mistake, event, form in planter.plant(subject)
    }
    (folder / "sample.xml").write_bytes(b"".join(odm_chunks(subjects)))
    columns = ("code", "subject", "event", "event_key", "form")
    return planted, {tuple(row[column] for column in columns) for row in findings_of_run(folder, *STRICT)}


@pytest.mark.parametrize("code", [mistake.code for mistake in MISTAKES])
def test_each_mistake_is_found_on_its_form(planted_and_found, code):
    planted, found = ({place for place in places if place[0] == code} for places in planted_and_found)
    assert planted
    assert planted <= found


def test_mistakes_leave_the_file_valid_against_the_schema(planted_and_found):
    assert not {code for code, *_ in planted_and_found[1]} & {"ODM-SCHEMA", "ODM-REF", "ODM-REPEAT", "ODM-DUPLICATE"}


@pytest.mark.parametrize(("seed", "options"), [(1, ()), (2, STRICT)])
def test_a_sample_with_no_mistakes_has_no_errors_or_warnings(tmp_path, seed, options):
    odmtools("sample", "--out", tmp_path / "sample.xml", "--subjects", 100, "--seed", seed, "--error-rate", 0)
    assert [row for row in findings_of_run(tmp_path, *options) if row["severity"] != "notice"] == []
