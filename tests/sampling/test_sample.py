import gzip
import re
from collections import Counter

import pytest
from lxml import etree

from odmtools.api.sample import sample
from odmtools.sampling.mistakes import MISTAKES
from odmtools.sampling.planting import Planter
from odmtools.sampling.trial import make_subjects
from tests.support import ROOT, odmtools


def made(*arguments):
    return odmtools("sample", "--out", "-", *arguments).stdout_bytes


def test_the_same_arguments_give_the_same_bytes_and_another_seed_others(tmp_path):
    for name in ("a.xml.gz", "b.xml.gz", "c.xml"):
        sample(tmp_path / name, subjects=3, seed=7)
    assert (tmp_path / "a.xml.gz").read_bytes() == (tmp_path / "b.xml.gz").read_bytes()
    assert gzip.decompress((tmp_path / "a.xml.gz").read_bytes()) == (tmp_path / "c.xml").read_bytes()
    assert (tmp_path / "c.xml").read_bytes() == made("--subjects", 3, "--seed", 7) != made("--subjects", 3)


@pytest.mark.parametrize("seed", range(3))
def test_twenty_subjects_fill_every_field_and_event(seed):
    data = etree.fromstring(made("--subjects", 20, "--seed", seed, "--error-rate", 0))
    study = etree.parse(ROOT / "metadata" / "study.odm.xml")
    assert len(data.findall(".//{*}SubjectData")) == 20
    for level in ("StudyEvent", "Form", "ItemGroup", "Item"):
        used = {element.get(f"{level}OID") for element in data.iter(f"{{*}}{level}Data")}
        assert used == {element.get("OID") for element in study.iter(f"{{*}}{level}Def")}


def test_visits_lie_between_the_checklist_and_the_export():
    clinical = made("--subjects", 200, "--error-rate", 0).decode().partition("<ClinicalData")[2]
    days = re.findall(r'(?<!BRTHDAT)" Value="(\d{4}-\d\d-\d\d)', clinical)
    assert min(days) == "2022-11-01"
    assert max(days) < "2025-06-30"


def test_the_default_has_every_kind_of_mistake(tmp_path):
    planted = sample(tmp_path / "sample.xml")
    assert set(planted) == {mistake.code for mistake in MISTAKES}
    assert max(planted.values()) <= 5


def test_the_error_rate_is_the_share_of_forms_with_a_mistake():
    planter, forms = Planter(0.1, seed=1), Counter()
    for subject in make_subjects(100, seed=1):
        forms["all"] += sum(len(event.forms) for event in subject.events)
        forms["wrong"] += len({id(form) for _, _, form in planter.plant(subject)})
    assert forms["wrong"] == forms["all"] // 10


@pytest.mark.parametrize("arguments", [("--subjects", 0), ("--error-rate", 5), ("--error-rate", "nan")])
def test_bad_arguments_write_nothing(tmp_path, arguments):
    assert odmtools("sample", "--out", tmp_path / "s.xml", *arguments, expect=2).stderr.startswith("Error: ")
    assert list(tmp_path.iterdir()) == []
