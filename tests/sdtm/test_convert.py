"""Domains that odmtools does not ship, from an export's own groups."""

import pytest

from odmtools.core.errors import StudyError
from tests.sdtm.converting import converted, write_own_export, write_study
from tests.support import event, form, group, subject

GROUPS = {
    "DOSE": {"DAY": "text"},
    "ADVERSE": {"TERM": "text", "ONSET": "text", "AT": "text", "GRADE": "integer", "SIZE": "text", "WHO": "text"},
    "LAB": {"TEST": "text", "RESULT": "text", "UNIT": "text", "TAKEN": "datetime"},
}
EVENTS = """
<Protocol><StudyEventRef StudyEventOID="A" Mandatory="No"/><StudyEventRef StudyEventOID="B" Mandatory="No"/></Protocol>
<StudyEventDef OID="B" Name="Week" Repeating="Yes" Type="Scheduled"/>
<StudyEventDef OID="A" Name="Start" Repeating="No" Type="Scheduled"/>
"""
DM = """
domain: DM
records:
  - from: SUBJECTS
    join: {DOSE: {}}
    variables:
      RFSTDTC: &dose {date: DAY, format: DD/MM/YYYY}
      RFXSTDTC: *dose
"""
AE = """
domain: AE
label: Adverse Events
class: Events
define:
  AETERM: {label: Reported Term for the Adverse Event}
  AESEV: {}
  AESIZE: {label: Size of Lesion, type: Num}
  AEENDTC: {core: Exp}
records:
  - from: ADVERSE
    variables:
      AETERM: TERM
      AESEV: {sql: GRADE, codes: {1: MILD, 2: MODERATE}}
      AESIZE: {number: SIZE}
      AESTDTC: {date: ONSET, time: AT, format: DD-MMM-YYYY}
"""
LB = """
domain: LB
label: Laboratory Test Results
class: Findings
records:
  - from: LAB
    variables:
      LBTESTCD: TEST
      LBTEST: {sql: TEST, codes: {GLUC: Glucose, KET: Ketones}}
      LBORRES: RESULT
      LBORRESU: UNIT
      LBSTRESU: CASE WHEN TEST = 'GLUC' THEN 'mmol/L' END
      LBDTC: TAKEN
"""
TS = """
domain: TS
records:
  - variables: {TSSEQ: {value: 1}, TSPARMCD: {value: TITLE}, TSPARM: {value: Trial Title}, TSVAL: $title}
"""
STUDY = """
settings: {title: It's a trial}
conversions: [{from: mg/dL, to: mmol/L, divisor: 18}]
"""


def lab(*rows):
    return form("F", *(group("LAB", n, TEST=t, RESULT=r, UNIT=u, TAKEN=at) for n, (t, r, u, at) in enumerate(rows, 1)))


def adverse(*rows):
    return form("F", *(group("ADVERSE", number, **row) for number, row in enumerate(rows, 1)))


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    first = subject(
        "1",
        event(
            "A",
            form("F", group("DOSE", DAY="02/01/2024 10:00")),
            lab(("GLUC", "90", "mg/dL", "2024-01-02T09:00:00"), ("KET", "NEGATIVE", "", "2024-01-02T09:00:00")),
            adverse(
                {"TERM": "Rash", "ONSET": "05-Jan-2024", "AT": "9:30", "GRADE": 1, "SIZE": "2.5", "WHO": "Nurse"},
                {"TERM": "Cough", "ONSET": "UN-Feb-2024", "GRADE": 7, "SIZE": "large"},
                {"TERM": "Fall", "ONSET": "31-Feb-2024", "AT": "10:00", "WHO": " "},
                {"TERM": "O'Neill's; DROP --", "ONSET": "UN-UNK-2023", "AT": "11:00"},
                {"TERM": ""},
            ),
        ),
        event("B", lab(("GLUC", "<45", "mg/dL", "2024-01-02T11:00:00")), key="first"),
        event("B", lab(("GLUC", "5.125", "mmol/L", "2024-01-09T08:00:00")), key="second"),
        event("C", lab(("GLUC", "1,540", "mg/dL", "2024-02-01T08:00:00"), ("GLUC", "5", "", "2024-02-02T08:00:00"))),
    )
    second = subject("2", event("A", adverse({"TERM": "Ache", "ONSET": "05-Jan-2024"})), site="S2")
    return write_own_export(tmp_path_factory.mktemp("own") / "own.xml", GROUPS, first, second, events=EVENTS)


@pytest.fixture(scope="module")
def own(export):
    return converted(export, study=write_study(export.parent / "study", STUDY, dm=DM, ae=AE, lb=LB, ts=TS))


def test_the_model_and_the_mapping_describe_a_new_domain(own):
    dataset = own.package.datasets["AE"]
    assert (dataset.label, dataset.observation_class) == ("Adverse Events", "EVENTS")
    assert dataset.keys == ("STUDYID", "USUBJID", "AESTDTC", "AETERM")
    assert [(v.name, v.type, v.origin) for v in dataset.variables] == [
        ("STUDYID", "Char", "Protocol"),
        ("DOMAIN", "Char", "Assigned"),
        ("USUBJID", "Char", "Derived"),
        ("AESEQ", "Num", "Derived"),
        ("AETERM", "Char", "Collected"),
        ("AESEV", "Char", "Collected"),
        ("AESIZE", "Num", "Collected"),
        ("AESTDTC", "Char", "Collected"),
        ("AEENDTC", "Char", "Assigned"),
        ("AESTDY", "Num", "Derived"),
        ("AEENDY", "Num", "Assigned"),
    ]
    assert dataset.variable("AETERM").label == "Reported Term for the Adverse Event"
    assert dataset.variable("AESTDTC").inputs == (("ADVERSE", "ONSET"), ("ADVERSE", "AT"))


def test_text_is_read_as_dates_and_numbers(own):
    assert own.values("AE", "USUBJID AESEQ AETERM AESEV AESIZE AESTDTC AESTDY") == [
        ("X1-1", 1, "Fall", None, None, "-----T10:00", None),
        ("X1-1", 2, "O'Neill's; DROP --", None, None, "2023----T11:00", None),
        ("X1-1", 3, "Rash", "MILD", 2.5, "2024-01-05T09:30", 4),
        ("X1-1", 4, "Cough", "7", None, "2024-02", None),
        ("X1-2", 1, "Ache", None, None, "2024-01-05", None),
    ]


def test_text_that_cannot_be_read_is_kept_and_reported(own):
    assert own.values("SUPPAE", "IDVAR IDVARVAL QNAM QLABEL QVAL") == [
        ("AESEQ", "1", "AESTDTOR", "AESTDTC as Collected", "31-Feb-2024"),
        ("AESEQ", "4", "AESIZEOR", "AESIZE as Collected", "large"),
    ]
    assert {(finding["item"], finding["value"]) for finding in own.found("SDTM-VALUE")} == {
        ("IT.ADVERSE.GRADE", "7"),
        ("IT.ADVERSE.ONSET", "31-Feb-2024"),
        ("IT.ADVERSE.SIZE", "large"),
    }


def test_results_on_a_tall_form_are_standardized(own):
    assert own.values("LB", "LBORRES LBORRESU LBSTRESC LBSTRESN LBSTRESU LBLOBXFL") == [
        ("90", "mg/dL", "5", 5, "mmol/L", "Y"),
        ("<45", "mg/dL", "<2.5", None, "mmol/L", None),
        ("5.125", "mmol/L", "5.125", 5.125, "mmol/L", None),
        ("1,540", "mg/dL", None, None, None, None),
        ("5", None, None, None, None, None),
        ("NEGATIVE", None, "NEGATIVE", None, None, "Y"),
    ]
    assert [finding["value"] for finding in own.found("SDTM-CONVERT")] == ["1,540", "5"]
    levels = own.package.datasets["LB"].value_levels
    assert [(v.value, v.variable.label) for v in levels if v.variable.name == "LBORRES"] == [
        ("GLUC", "Glucose"),
        ("KET", "Ketones"),
    ]


def test_events_are_numbered_in_the_protocols_order_when_no_visit_is_listed(own):
    assert sorted(set(own.values("LB", "VISITNUM VISIT"))) == [(1, "START"), (2, "WEEK 1"), (2.001, "WEEK 2"), (3, "C")]
    assert own.found("SDTM-VISIT") == []


def test_an_item_with_no_home_is_listed_with_its_count(own):
    assert [(each.item, each.values) for each in own.package.unmapped] == [("IT.ADVERSE.WHO", 1)]
    assert [finding["item"] for finding in own.found("SDTM-UNMAPPED")] == ["IT.ADVERSE.WHO"]


def test_an_entry_with_no_table_gives_one_record(own):
    assert own.values("TS", "STUDYID TSSEQ TSPARMCD TSVAL") == [("X1", 1, "TITLE", "It's a trial")]


@pytest.fixture(scope="module")
def overridden(export):
    settings = """
        decimals: 0
        visits:
          A: {number: 2, name: DAY 1, epoch: RUN-IN}
          B: {number: 1, name: "WEEK {n}"}
        not_submitted: [{table: ADVERSE}]
    """
    lb = LB + "      LBSEQ: row_id + 100\n      LBLOBXFL: NULL\n      LBDY: {value: 7}\n"
    study = write_study(export.parent / "other", STUDY, dm=DM, lb=lb, settings=settings)
    return converted(export, study=study, settings={"usubjid": "{study}", "study_id": "Z"})


def test_a_mapping_overrides_what_the_engine_supplies(overridden):
    assert set(overridden.values("LB", "LBDY")) == {7}
    assert min(overridden.values("LB", "LBSEQ")) > 100
    assert overridden.package.datasets["LB"].variable("LBLOBXFL") is None


def test_rounding_is_a_setting_and_goes_half_up(overridden):
    assert overridden.values("LB", "LBSTRESC")[:3] == ["<3", "5", "5.125"]


def test_visits_that_clash_or_are_not_listed_are_reported(overridden):
    assert sorted((finding["severity"], finding["message"]) for finding in overridden.found("SDTM-VISIT")) == [
        ("error", "VISITNUM 2 stands for DAY 1 and WEEK 2."),
        ("notice", "The study lists no visit for the event C, so it is numbered 1001."),
    ]
    assert set(overridden.values("LB", "EPOCH", VISIT="DAY 1")) == {"RUN-IN"}


def test_subjects_never_share_a_usubjid(overridden):
    assert overridden.values("DM", "STUDYID USUBJID SUBJID") == [("Z", "Z#1", "1"), ("Z", "Z#2", "2")]
    assert [(f["subject"], f["severity"]) for f in overridden.found("SDTM-USUBJID")] == [("1", "error"), ("2", "error")]


def test_a_declaration_covers_a_whole_table(overridden):
    assert overridden.package.unmapped == []


def test_a_row_that_a_join_passes_over_is_reported(tmp_path):
    doses = form("F", group("DOSE", 1, DAY="02/01/2024"), group("DOSE", 2, DAY="09/01/2024"))
    export = write_own_export(tmp_path / "a.xml", GROUPS, subject("1", event("A", doses)))
    result = converted(export, study=write_study(tmp_path / "study", dm=DM))
    assert result.values("DM", "RFSTDTC") == ["2024-01-02"]
    assert [finding["value"] for finding in result.found("SDTM-DROPPED")] == ["09/01/2024"]


def test_sql_that_fails_on_the_data_names_its_entry(export, tmp_path):
    study = write_study(tmp_path, ae=AE.replace("{number: SIZE}", "SIZE::DOUBLE"))
    with pytest.raises(StudyError, match=r"ae\.yaml:10: The SQL cannot be run.*large"):
        converted(export, study=study)


def test_an_unknown_part_of_the_usubjid_is_refused(export, tmp_path):
    with pytest.raises(StudyError, match=r"\{centre\}"):
        converted(export, study=write_study(tmp_path, dm=DM), settings={"usubjid": "{centre}-{subject}"})


def test_a_standard_unit_is_never_written_beside_an_unconverted_number(export, tmp_path):
    mapping = """
        domain: SS
        records: [{from: ADVERSE, tests: {GRADE: {name: Grade, result: GRADE, unit: kg}}}]
    """
    result = converted(export, study=write_study(tmp_path, ss=mapping))
    assert result.values("SS", "SSORRES SSSTRESC") == [("1", None), ("7", None)]
    assert len(result.found("SDTM-CONVERT")) == 2
