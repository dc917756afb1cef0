"""Drafts against the model-labelled answers, and the figures that the manual gives for them."""

import re

import pytest

from odmtools.core.errors import InputError
from tests.drafting import made_up
from tests.drafting.scoring import VITAL_SIGNS, answers_for, draft, public_answers, score, summary
from tests.support import ROOT

MANUAL = ROOT / "docs" / "importing.md"
PUBLIC = public_answers()


@pytest.fixture(scope="module")
def public_scores(reference, tmp_path_factory):
    out, folder = tmp_path_factory.mktemp("public") / "binding.yaml", reference / "odm"
    return {name: score(draft(folder / name, out), answers_for(folder / name, PUBLIC[name])) for name in PUBLIC}


@pytest.fixture(scope="module")
def made_up_scores(tmp_path_factory):
    return _scores(made_up.EXPORTS, tmp_path_factory.mktemp("made_up"))


@pytest.fixture(scope="module")
def held_out_scores(tmp_path_factory):
    """Once a word or a rule is adapted to one of these, it belongs with the other made-up exports."""
    return _scores(made_up.EXPORTS.with_name("held_out"), tmp_path_factory.mktemp("held_out"))


def _scores(exports, folder):
    texts = {path.stem: path.read_text(encoding="utf-8") for path in exports.glob("*.txt")}
    return {
        name: score(draft(made_up.write(folder / "export.xml", text), folder / "binding.yaml"), made_up.answers(text))
        for name, text in texts.items()
    }


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_export_has_every_vital_sign_found_and_no_wrong_match(public_scores, name):
    assert not public_scores[name].wrong
    assert not [oid for oid, column in public_scores[name].missed if column in VITAL_SIGNS]


@pytest.mark.parametrize("name", sorted(path.stem for path in made_up.EXPORTS.glob("*.txt")))
def test_a_made_up_export_has_nine_in_ten_found_and_no_wrong_match(made_up_scores, name):
    found = made_up_scores[name]
    assert not found.wrong
    assert len(found.right) >= 9 * len(found.missed), found.missed


@pytest.mark.parametrize(
    ("label", "scores"),
    [
        ("public, used in development", "public_scores"),
        ("made up, used in development", "made_up_scores"),
        ("made up, held out", "held_out_scores"),
    ],
)
def test_the_manual_gives_the_measured_figures(request, label, scores):
    found = request.getfixturevalue(scores).values()
    assert f"| {len(found)} {label} | {summary(found)} |" in MANUAL.read_text(encoding="utf-8")


def test_every_other_public_export_gives_a_draft_that_loads(reference, tmp_path):
    refused = []
    for export in sorted((reference / "odm").glob("*/*.xml")):
        try:
            if f"{export.parent.name}/{export.name}" not in PUBLIC:
                draft(export, tmp_path / "binding.yaml")
        except InputError as error:
            refused.append(str(error))
    assert all("not well-formed" in reason for reason in refused)


def test_no_oid_of_a_public_export_is_in_the_product(reference):
    """An OID that is one plain word, as SEX is, or a CDASH name, belongs to no export."""
    oids = set()
    for export in (reference / "odm").glob("*/*.xml"):
        oids.update(
            re.findall(r'(?:Item|ItemGroup|Form|StudyEvent)OID="([^"]+)"', export.read_text(encoding="latin-1"))
        )
    study = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "metadata").glob("*.xml"))
    own = {oid for oid in oids if re.search(r"[._]", oid) and oid not in study}
    files = [*(ROOT / "odmtools").rglob("*.py"), *(ROOT / "odmtools").rglob("*.yaml"), *ROOT.glob("metadata/*.yaml")]
    words = {word for path in files for word in re.findall(r"\w[\w.-]*\w", path.read_text(encoding="utf-8"))}
    assert len(own) > 1000
    # REDCap gives these names in every project.
    assert own & words <= {"record_id", "redcap_data_access_group"}
