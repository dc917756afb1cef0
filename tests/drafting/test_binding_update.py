"""Running `bind` again: the user's lines stay, and only what is new is added."""

import codecs

import pytest

from odmtools import bind
from tests.drafting import made_up
from tests.drafting.scoring import load, matches
from tests.support import odmtools

FIRST = """
@ VITALS | Vital signs
vs_date | Date | date | 2024-01-02;2024-01-03
wt | Weight | float | 70;80
hr | Heart rate | integer bpm | 60;70
mood | Mood | text | fine;low
@ DEMO | Demographics
sex | Sex | 1=Male;2=Female | 1;2
@ CRIT | Inclusion criteria
c1 | Aged 18 or over | 1=Yes;0=No | 1;1
"""
NEWER = """
@ VITALS | Vital signs
vs_date | Date | date | 2024-01-02;2024-01-03
wt | Weight | float | 70;80
hr | Heart rate | integer bpm | 60;70
ht | Height | float cm | 170;180
mood | Mood | text | fine;low
sleep | Hours of sleep | integer | 7;8
@ DEMO | Demographics
sex | Sex | 1=Male;2=Female;9=Unknown | 1;9
dob | Date of birth | date | 1960-01-01;1970-01-01
@ CRIT | Inclusion criteria
c0 | Speaks the local language | 1=Yes;0=No | 1;0
c1 | Aged 18 or over | 1=Yes;0=No | 1;1
@ HOME | Blood pressure
sbp | Systolic | integer mmHg | 120;130
"""


@pytest.fixture(scope="module")
def drafted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("update")
    first, newer = made_up.write(folder / "first.xml", FIRST), made_up.write(folder / "newer.xml", NEWER)
    return first, newer, bind(first, folder / "binding.yaml").path.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def updated(drafted, tmp_path_factory):
    """The user gave the weight a unit, removed the pulse and wrote a comment, in an editor that Windows has."""
    _, newer, text = drafted
    lines = text.replace("# unit: kg", "unit: kg").replace("tables:", "# Checked by the data manager.\ntables:")
    kept = [line for line in lines.splitlines() if "PULSE_VSORRES" not in line]
    path = tmp_path_factory.mktemp("update") / "binding.yaml"
    path.write_bytes(codecs.BOM_UTF16_LE + "".join(f"{line}\r\n" for line in kept).encode("utf-16-le"))
    return kept, bind(newer, path)


def test_every_line_stays_in_its_order_and_encoding(updated):
    kept, result = updated
    text = result.path.read_bytes().decode("utf-16")
    assert "\n" not in text.replace("\r\n", "")
    after = iter(text.splitlines())
    assert all(line in after for line in kept)


def test_new_items_codes_and_forms_are_added_and_a_removed_match_stays_removed(updated):
    binding = load(updated[1].path)
    found = matches(binding)
    assert {oid for oid, _ in found} == {"vs_date", "wt", "ht", "sbp", "sex", "dob", "c0", "c1"}
    assert "kg" in found["wt", "WEIGHT"]
    assert binding.tables["DM"][0].columns["SEX"].codes == {"1": "M", "2": "F", "9": "U"}
    assert updated[1].rows["VS"] == 4


def test_a_new_criterion_does_not_renumber_the_old(updated):
    binding = load(updated[1].path)
    assert [each.text for each in binding.checklists[0].inclusion] == ["Aged 18 or over", "Speaks the local language"]
    assert "1" in matches(binding)["c1", "IEORRES"]
    assert "2" in matches(binding)["c0", "IEORRES"]


def test_only_new_leftovers_are_listed(updated):
    text = updated[1].path.read_text(encoding="utf-16")
    assert (text.count(" mood:"), text.count(" sleep:")) == (1, 1)


def test_a_third_run_changes_nothing(drafted, updated):
    path = updated[1].path
    before = path.read_bytes()
    assert "Nothing new" in odmtools("bind", drafted[1], "--out", path).output
    assert path.read_bytes() == before


@pytest.mark.parametrize(("line_end", "encoding"), [("\r", "utf-8"), ("\n", "utf-16-be")])
def test_other_line_ends_and_encodings_are_kept(drafted, tmp_path, line_end, encoding):
    lines = ["format: 1", "tables:", "  VS:", "    - form: VITALS", "      columns:", "        WEIGHT_VSORRES: wt"]
    path = tmp_path / "binding.yaml"
    path.write_bytes(line_end.join(lines).encode(encoding))
    bind(drafted[0], path)
    assert path.read_bytes().startswith(line_end.join([*lines, ""]).encode(encoding))
    assert load(path).tables["VS"][0].columns["PULSE_VSORRES"].item == ["hr"]


def test_an_item_that_two_forms_share_stays_removed_from_one(tmp_path):
    shared = "wt | Weight | float kg | 70"
    text = (
        f"@ A | Vitals\n{shared}\nhr | Pulse | integer bpm | 60\n@ B | Vitals\n{shared}\nht | Height | float cm | 170"
    )
    export, path = made_up.write(tmp_path / "export.xml", text), tmp_path / "binding.yaml"
    bind(export, path)
    path.write_text(path.read_text(encoding="utf-8").replace("WEIGHT_VSORRES", "# WEIGHT_VSORRES", 1), encoding="utf-8")
    assert bind(export, path).additions == 0


def test_what_cannot_be_added_in_place_is_left_as_a_comment(drafted, tmp_path):
    text = "format: 1\ntables: {VS: {form: VITALS, columns: {WEIGHT_VSORRES: wt}}}\n"
    path = tmp_path / "binding.yaml"
    path.write_text(text, encoding="utf-8")
    bind(drafted[0], path)
    assert ("wt", "WEIGHT") in matches(load(path))
    assert ("hr", "PULSE") not in matches(load(path))
    assert "add this by hand under tables > VS > 1 > columns\n#   PULSE_VSORRES: hr" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "text", ["My notes: on the study\n", "format: 1\ntables: [\n", "format: 1\ntables: {VZ: []}\n"]
)
def test_a_file_that_is_no_sound_binding_is_left_alone(drafted, tmp_path, text):
    path = tmp_path / "binding.yaml"
    path.write_text(text, encoding="utf-8")
    assert "--force" in odmtools("bind", drafted[0], "--out", path, expect=2).output
    assert path.read_text(encoding="utf-8") == text
    assert list(tmp_path.iterdir()) == [path]


def test_force_replaces_a_file_but_never_the_export(drafted, tmp_path):
    export, _, text = drafted
    path = tmp_path / "binding.yaml"
    path.write_text("My notes", encoding="utf-8")
    odmtools("bind", export, "--out", path, "--force")
    assert path.read_text(encoding="utf-8") == text
    before = export.read_bytes()
    odmtools("bind", export, "--out", export, "--force", expect=2)
    assert export.read_bytes() == before
