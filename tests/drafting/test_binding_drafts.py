"""What a draft says, and the SDTM that it gives with no edit."""

import sys

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from odmtools import bind
from odmtools.drafting.render import remarked, scalar
from tests.drafting import made_up
from tests.drafting.scoring import draft, load, matches
from tests.support import odmtools, read_csv

EXPORT = """
@ V | Vital signs | Baseline
when | Date and time | datetime | 2024-01-02T08:30:00
wt | Weight | float | 154
wt_u | Unit | 1=kg;2=lb | 2
ht | Height (m) | text | 1,75
temp | Temperature | float | 37.2
bp | Blood pressure, sitting (mmHg) | text | 120/80
hr1 | Pulse 1 | integer bpm | 60
hr2 | Pulse 2 | integer bpm | 64
hr3 | Pulse 3 | integer bpm calc | 62
@ P | Physical exam | Baseline
p_date | Date | date | 2024-01-02
skin | Skin | 1=Normal;2=Abnormal | 2
skin_txt | Describe | text | Rash
spine | Spine | 1=Normal;2=Abnormal | 1
@ C | Eligibility | Baseline
inc1 | Aged 18 or over | 1=Yes;2=No | 1
inc2 | Able to swallow | 1=Yes;2=No | 2
exc1 | Pregnant | 1=Yes;2=No | 2
exc2 | Diabetes | 1=Yes;2=No | 1
@ L | Criteria not met (inclusion/exclusion) | Week1
= LOG | | repeats
kind | Category | 1=Inclusion;2=Exclusion | 1;2
crit | Criterion number | integer | 7;8
@ D | Demographics | Baseline
hisp | Are you Hispanic or Latino? | 1=Yes;0=No | 0
@ E | End of study | End
done | Did the subject complete the study? | 1=Yes;0=No | 0;1;1
end_date | Date | date | 2024-06-01;2024-07-01;2024-08-01
why | Reason for ending | 1=Completed;2=Lost to follow-up | 2;1
"""


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("draft")
    export, binding = made_up.write(folder / "export.xml", EXPORT), folder / "binding.yaml"
    summary = odmtools("bind", export, "--out", binding).output
    odmtools("run", export, "--binding", binding, "--out", folder / "out")

    def records(name, *columns):
        return sorted(tuple(row[column] for column in columns) for row in read_csv(folder / "out" / name))

    return summary, binding.read_text(encoding="utf-8"), records


def test_vital_signs_come_with_their_units_positions_and_repeats(imported):
    records = imported[2]
    assert records("sdtm/vs.csv", "VSTESTCD", "VSORRESU", "VSSTRESN", "VSPOS", "VSREPNUM") == [
        ("DIABP", "mmHg", "80", "SITTING", ""),
        ("HEIGHT", "m", "175", "", ""),
        ("PULSE", "beats/min", "60", "", "1"),
        ("PULSE", "beats/min", "64", "", "2"),
        ("SYSBP", "mmHg", "120", "SITTING", ""),
        ("TEMP", "", "", "", ""),
        ("WEIGHT", "LB", "69.85", "", ""),
    ]
    assert {when[:16] for (when,) in records("sdtm/vs.csv", "VSDTC")} == {"2024-01-02T08:30"}


def test_exams_unmet_criteria_disposition_and_demographics(imported):
    records = imported[2]
    assert records("sdtm/pe.csv", "PETESTCD", "PEORRES", "PEDTC") == [
        ("DERM", "Rash", "2024-01-02"),
        ("SPINE", "NORMAL", "2024-01-02"),
    ]
    assert records("sdtm/ie.csv", "IETESTCD", "IETEST", "IEORRES") == [
        ("EXCL02", "Diabetes", "Y"),
        ("EXCL08", "Exclusion criterion 8", "Y"),
        ("INCL02", "Able to swallow", "N"),
        ("INCL07", "Inclusion criterion 7", "N"),
    ]
    assert records("sdtm/ds.csv", "DSDECOD", "DSSTDTC") == [
        ("COMPLETED", "2024-07-01"),
        ("COMPLETED", "2024-08-01"),
        ("LOST TO FOLLOW-UP", "2024-06-01"),
    ]
    assert records("sdtm/dm.csv", "ETHNIC") == [("",), ("",), ("NOT HISPANIC OR LATINO",)]


def test_an_unstated_unit_is_asked_for_and_never_assumed(imported):
    summary, text, records = imported
    assert "# unit: C  # REVIEW: the file states no unit" in text
    assert "Give the unit of 1 item" in summary
    assert ("ODM-UNIT", "temp") in records("findings.csv", "code", "item")


def test_the_draft_gives_evidence_doubts_and_coverage(imported):
    summary, text, _ = imported
    assert 'PULSE_VSORRES: hr1  # question "Pulse 1", unit bpm, usual values' in text
    assert "# - PULSE_VSORRES: hr3  # DOUBTFUL, as the EDC calculates it" in text
    assert "Baseline: SE.SCREEN" in text
    # All but the calculated pulse.
    assert "It binds 29 of the export's 30 values." in summary
    assert "cannot run, as BSA_VSORRES is not bound" in summary


def test_a_doubtful_match_can_be_accepted_by_removing_its_marks(imported, tmp_path):
    path = tmp_path / "binding.yaml"
    path.write_text(imported[1].replace("# - PULSE_VSORRES: hr3", "- PULSE_VSORRES: hr3"), encoding="utf-8")
    assert ("hr3", "PULSE") in matches(load(path))


@pytest.mark.parametrize(
    ("item", "codes"),
    [
        ("x | ECOG | 0=Fully active;1=Restricted;2=Ambulatory | 1", {}),
        ("x | ECOG | 1=0 - Fully active;2=1 - Restricted | 1", {"1": "0", "2": "1"}),
        ("x | ECOG | 1=Grade 0;2=Grade 1 | 1", {"1": "0", "2": "1"}),
        ("x | ECOG | 1=Fully active;2=Restricted;3=Ambulatory | 1", None),
    ],
)
def test_the_place_of_an_answer_is_never_taken_for_its_score(tmp_path, item, codes):
    binding = draft(made_up.write(tmp_path / "e.xml", f"@ V | Vital signs\n{item}"), tmp_path / "b.yaml")
    assert [feed.columns["ECOG_RSORRES"].codes for feed in binding.tables.get("VS", ())] == (
        [] if codes is None else [codes]
    )


@pytest.mark.parametrize(
    ("dates", "order"), [("23/01/2024;02/03/2024", "DD/MM/YYYY"), ("01/23/2024", "MM/DD/YYYY"), ("02/03/2024", "")]
)
def test_the_order_of_day_and_month_is_set_only_when_the_dates_prove_it(tmp_path, dates, order):
    export = made_up.write(
        tmp_path / "e.xml", f"@ V | Vitals\nd | Date | text | {dates};02/03/2024\nw | Weight | float"
    )
    assert draft(export, tmp_path / "b.yaml").tables["VS"][0].columns["VSDAT"].date_format == order


@pytest.mark.parametrize(
    ("question", "time_point"),
    [
        ("Pulse, 0.5 h post-dose", "0.5 H POST-DOSE"),
        ("Pulse (post-dose 30 minutes)", "30 MIN POST-DOSE"),
        ("Pre-dose pulse after 5 min rest", "PRE-DOSE"),
    ],
)
def test_a_time_point_keeps_its_own_length_of_time(tmp_path, question, time_point):
    export = made_up.write(tmp_path / "e.xml", f"@ V | Vital signs\np | {question} | integer bpm | 60")
    assert time_point in matches(draft(export, tmp_path / "b.yaml"))["p", "PULSE"]


def test_a_criterion_that_most_subjects_fail_is_marked_for_review(tmp_path):
    items = "a | Not pregnant | 1=Yes;0=No | 1;1;1;1;1;0\nb | Diabetes | 1=Yes;0=No | 0;0;0;0;0;1"
    draft(made_up.write(tmp_path / "e.xml", f"@ C | Exclusion criteria\n{items}"), tmp_path / "b.yaml")
    before, _, after = (tmp_path / "b.yaml").read_text(encoding="utf-8").partition("item: a")
    assert "# REVIEW: as bound, most subjects fail this" in before
    assert "most subjects fail" not in after


def test_hostile_names_stay_text(tmp_path):
    oids = ["a: b #c", "*x", "&y [z", "null", "1e3", "007", "'\"\\", "- ? !!python", "w\u2028format: 2", "\x85\ufeff"]
    items = "".join(f"OID{n} | Pulse {n} (END) | integer bpm | 60\n" for n in range(len(oids)))
    export = made_up.write(tmp_path / "e.xml", f"@ FORM | Vital signs END\n{items}OID0x | END | text | END")
    text = export.read_text(encoding="utf-8").replace("END", "&#10;&#13;&#x2028;&#x85;")
    for number, oid in enumerate(oids):
        text = text.replace(f'OID="OID{number}', 'OID="' + "".join(f"&#{ord(letter)};" for letter in oid))
    export.write_text(text.replace('"FORM"', '"{F: #}&#10;x"'), encoding="utf-8")
    result = bind(export, tmp_path / "b.yaml")
    assert {oid for oid, _ in matches(load(result.path))} == set(oids)
    assert result.bound_values == len(oids)
    assert bind(export, result.path).additions == 0


@given(st.text(), st.text())
def test_any_text_is_one_value_and_one_comment(value, note):

    line = remarked(f"key: [{scalar(value)}]", note)
    assert yaml.load(line, yaml.BaseLoader) == {"key": [value]}
    assert len(line.splitlines()) == 1


@pytest.mark.parametrize(
    "form",
    [
        "Vital signs\n{d~ | Date | date | 2024-01-01\nw~ | Weight | float | 70\nu~ | Unit | 1=kg;2=lb | 1\n}",
        "Physical exam\n{r~ | Part ~ | 1=Normal;2=Abnormal | 1\nr~_c | Comment | text | x\n}",
    ],
)
def test_the_work_grows_in_step_with_the_width_of_a_form(tmp_path, form):
    name, _, block = form.rstrip("}").partition("{")

    def calls(blocks):
        items = "".join(block.replace("~", str(number)) for number in range(blocks))
        export, count = made_up.write(tmp_path / "e.xml", f"@ F | {name}{items}"), 0

        def tally(frame, event, argument):
            nonlocal count
            count += "drafting" in frame.f_code.co_filename

        sys.setprofile(tally)
        try:
            draft(export, tmp_path / "b.yaml")
        finally:
            sys.setprofile(None)
        return count

    draft(made_up.write(tmp_path / "e.xml", "@ F\nx"), tmp_path / "b.yaml")
    assert calls(80) < 5 * calls(20)
