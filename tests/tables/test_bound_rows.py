from datetime import date
from decimal import Decimal
from textwrap import dedent, indent

import pytest

from odmtools.api.checking import check
from odmtools.api.query import query
from odmtools.core.errors import InputError, StudyError
from tests.foreign import item_def, metadata, record, write_foreign
from tests.support import event, form, subject


@pytest.fixture
def bound(tmp_path):
    """Writes an export of one visit and a binding, and gives the arguments for a job."""

    def write(tables, *forms, top="", definitions="", later=()):
        binding = tmp_path / "binding.yaml"
        binding.write_text(f"format: 1\n{top}\ntables:\n{indent(dedent(tables), '  ')}", encoding="utf-8")
        data = write_foreign(tmp_path / "a.xml", subject("7", event("V1", *forms), *later), metadata=definitions)
        return {"files": data, "binding": binding}

    return write


def rows(job, sql):
    return list(query(sql=sql, **job).rows())


def findings(report):
    return [(finding["code"], finding["item"]) for finding in report.findings if finding["severity"] != "notice"]


def test_a_row_looks_up_the_forms_header_but_never_another_row(bound):
    job = bound(
        """
        VS:
          - group: ROW
            columns: {VSDAT: day, PULSE_VSORRES: {item: hr, unit: bpm}, VSPOS: pos}
        """,
        form("F", record("HEAD", day="2024-01-10"), record("ROW", 1, hr=60, pos="SUPINE"), record("ROW", 2, hr=70)),
    )
    assert rows(job, "SELECT group_key, VSDAT, PULSE_VSORRES, VSPOS FROM VS") == [
        ("1", date(2024, 1, 10), 60, "SUPINE"),
        ("2", date(2024, 1, 10), 70, None),
    ]


def test_a_tall_form_is_split_into_rows_with_units_from_a_sibling(bound):
    job = bound(
        """
        VS:
          - split_by: time
            columns:
              VSDAT: {item: day, date_format: DD/MM/YYYY}
              VSTIM: time
              WEIGHT_VSORRES: {item: result, when: {test: wt}, unit_item: unit, units: {"2": lb}}
              TEMP_VSORRES: {item: result, when: {test: [T, TEMP]}, unit_item: unit}
        """,
        form(
            "F",
            record("HEAD", day="03/04/2024"),
            record("ROW", 1, time="08:00", test="WT", result=100, unit=2),
            record("ROW", 2, time="08:00", test="T", result="98,6", unit="°F"),
            record("ROW", 3, time="09:00", test="TEMP", result=38, unit="C"),
            record("ROW", 4, time="09:00", test="BMI", result=20),
        ),
    )
    assert rows(job, "SELECT VSDAT, VSTIM, WEIGHT_VSORRES, collected(WEIGHT_VSORRES), TEMP_VSORRES FROM VS") == [
        (date(2024, 4, 3), "08:00", Decimal("45.359237"), "100", 37),
        (date(2024, 4, 3), "09:00", None, None, 38),
    ]
    assert "covers 15 of the export's 16 values" in check(**job).notes[0]


def test_a_wide_form_gives_a_row_for_each_entry_that_has_a_value(bound):
    job = bound(
        """
        PE_SYSTEM:
          - rows:
              - {PETEST: {value: CV}, PERES: {item: heart, codes: result}, PEDESC: heart_note}
              - {PETEST: {value: TEETH, label: Teeth}, PERES: {item: teeth, codes: result}, PEDESC: teeth_note}
              - {PETEST: {value: GI}, PERES: {item: gut, codes: result}}
              - {PETEST: {value: GU}, PERES: {item: kidney, codes: result}}
        """,
        form("F", record("G", heart=2, teeth=2, teeth_note=" ", gut=7, kidney=0, heart_note="")),
        top='codes: {result: {1: N, 2: A, 0: ""}}',
    )
    assert rows(job, "SELECT label(PETEST), PERES, collected(PERES) FROM PE_SYSTEM") == [
        ("Cardiovascular", "A", "2"),
        ("Teeth", "A", "2"),
        ("Gastrointestinal", None, "7"),
    ]
    report = check(**job)
    assert findings(report) == [("PE01", "teeth_note"), ("BIND-VALUE", "gut"), ("PE01", "heart_note")]
    assert {outcome.code: outcome.undecided for outcome in report.outcomes}["PE01"] == 1


def test_scope_widens_the_search_and_several_values_are_not_guessed_between(bound):
    job = bound(
        """
        PE_EXAM:
          - form: EXAM
            columns: {PEDAT: {item: day, scope: event}}
        """,
        form("VISIT", record("H", day="2024-01-10")),
        form("EXAM", record("G", heart=1)),
        later=[
            event("V2", form("EXAM", record("G", heart=1))),
            event(
                "V3", form("VISIT", record("H", day=["2024-03-01", "2024-03-02"])), form("EXAM", record("G", heart=1))
            ),
        ],
    )
    assert rows(job, "SELECT event, PEDAT FROM PE_EXAM") == [("V1", date(2024, 1, 10)), ("V2", None), ("V3", None)]
    assert ("BIND-AMBIGUOUS", "day") in findings(check(**job))


def test_patterns_parts_and_vendor_attributes(bound, tmp_path):
    job = bound(
        r"""
        VS:
          - columns:
              VSDAT: {item: moment, part: date}
              VSTIM: {item: moment, part: time}
              SYSBP_VSORRES: {item: bp, pattern: '^(\d+)/', unit: mmHg}
              DIABP_VSORRES: {item: bp, pattern: '/(\d+)$', unit: mmHg}
        DM:
          - row_per: subject
            columns: {SEX: {attribute: "OpenClinica:Sex"}, COUNTRY: {value: USA}}
        """,
        form("F", record("G", moment="2024-01-10 08:30", bp="120/80")),
    )
    vendor = '<SubjectData xmlns:oc="http://www.openclinica.org/ns/odm_ext_v130/v3.1" oc:Sex="f"'
    job["files"].write_text(job["files"].read_text("utf-8").replace("<SubjectData", vendor), "utf-8")
    assert rows(job, "SELECT VSDAT, VSTIM, SYSBP_VSORRES, collected(DIABP_VSORRES), SEX, COUNTRY FROM VS, DM") == [
        (date(2024, 1, 10), "08:30", 120, "80", "F", "USA")
    ]


def test_a_unit_is_never_assumed_nor_overridden(bound):
    job = bound(
        """
        VS:
          - columns: {WEIGHT_VSORRES: {item: wt, unit: kg}, HEIGHT_VSORRES: ht}
        """,
        form("F", record("G", wt=100, ht=180)),
        definitions=metadata(
            item_def("wt", "float", '<MeasurementUnitRef MeasurementUnitOID="U.lbs"/>'), item_def("ht"), units=["lbs"]
        ),
    )
    assert rows(job, "SELECT WEIGHT_VSORRES, HEIGHT_VSORRES, collected(HEIGHT_VSORRES) FROM VS") == [
        (Decimal("45.359237"), None, "180")
    ]
    assert ("ODM-UNIT", "ht") in findings(check(**job))


def test_checks_without_their_inputs_do_not_run_and_our_mandatory_marks_do_not_apply(bound):
    job = bound(
        """
        VS:
          - columns:
              SYSBP_VSORRES: {item: sys, unit: mmHg}
              DIABP_VSORRES: {item: diastolik, unit: mmHg}
        """,
        form("F", record("G", sys=-1, diastolic=80)),
    )
    report = check(**job)
    reasons = {outcome.code: outcome.not_run for outcome in report.outcomes}
    assert findings(report) == [("BIND-ITEM", "diastolik"), ("VIT12", "sys")]
    assert "Did you mean diastolic?" in next(iter(report.findings))["resolution"]
    assert (reasons["VIT01"], reasons["PE01"]) == ("DIABP_VSORRES is not bound", "PE_SYSTEM is not bound")


def test_a_binding_that_takes_nothing_is_refused(bound):
    job = bound("VS: [{columns: {VSDAT: day}}]", form("F", record("G", other=1)))
    with pytest.raises(InputError, match="takes none of the export's data"):
        check(**job)


def test_every_mistake_shows_with_its_line_before_data_is_read(bound):
    job = bound(
        """\
        VSS: [{columns: {VSDAT: day}}]
        VS:
          - columns:
              VSDATE: day
              WEIGHT_VSORRES: {item: wt, unit: cm}
              VSDAT: {item: day, date_format: soon}
        PE_SYSTEM:
          - columns:
              PERES: {item: result, codes: {1: NORMAL}}
              PETEST: {item: system, codes: systems}
        """,
        top="events: {V1: SE.SCREENING}",
    )
    job["files"].unlink()
    with pytest.raises(StudyError) as raised:
        check(**job)
    assert [(problem.place.line, problem.message.split(".")[0]) for problem in raised.value.problems] == [
        (2, "The study has no event SE"),
        (4, "There is no table VSS"),
        (7, "The table VS has no item VSDATE"),
        (8, "WEIGHT_VSORRES is in kg, and cm cannot be converted to that"),
        (9, "The date format soon gives no order of day, month and year"),
        (12, "PERES has no code NORMAL"),
        (13, "There is no code map systems"),
    ]


def test_a_condition_with_no_value_is_refused_and_empty_text_means_blank(bound):
    tables = "VS: [{group: ROW, columns: {VSNOTE: {item: note, when: {kind: %s}}}}]"
    records = form("F", record("ROW", 1, note="a", kind="K"), record("ROW", 2, note="b"))
    with pytest.raises(StudyError, match="gives kind no value"):
        rows(bound(tables % "", records), "FROM VS")
    assert rows(bound(tables % '""', records), "SELECT VSNOTE FROM VS") == [("b",)]
