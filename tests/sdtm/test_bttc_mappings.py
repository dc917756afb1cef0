"""The built-in study's mappings."""

import shutil

import pytest

from odmtools.sdtm.lineage import lineage_table
from tests.sdtm.bttc_trial import CHECKLISTS, LONG, SUBJECTS, screening, vitals
from tests.sdtm.converting import converted
from tests.support import ROOT, subject, write_export

UNITS = "".join(f'<MeasurementUnit OID="{unit}" Name="{unit}"/>' for unit in ("lb", "F", "in", "stone"))


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    return write_export(tmp_path_factory.mktemp("bttc") / "trial.xml", *SUBJECTS)


@pytest.fixture(scope="module")
def trial(export):
    study = export.parent / "study"
    for folder in ("metadata", "rules", "mappings"):
        shutil.copytree(ROOT / folder, study / folder)
    (study / "metadata" / "eligibility.yaml").write_text(CHECKLISTS, encoding="utf-8")
    return converted(export, study=study)


@pytest.fixture(scope="module")
def for_ctms(export):
    return converted(export, settings={"ctms": True, "usubjid": "{site}-{subject}", "arm_code": "A"})


def line_of(export, text):
    [number] = [n for n, line in enumerate(export.read_text(encoding="utf-8").splitlines(), 1) if text in line]
    return number


def test_timing_follows_the_dates_and_partial_dates_stay_partial(trial):
    assert trial.values("VS", "VSSEQ VSORRES VISITNUM VISIT VSDTC VSDY EPOCH VSLOBXFL", "TIME", VSTESTCD="PULSE") == [
        (1, "60", 1, "SCREENING", "2024-01-09", -1, "SCREENING", None),
        (2, "61", 101, "COURSE 1", "2024-01-10T08:30", 1, "TREATMENT", "Y"),
        (3, "62", 102, "COURSE 2", "2024-02-08", 30, "TREATMENT", None),
        (4, "63", 103, "COURSE 3", "2024-03--T09:00", None, "TREATMENT", None),
        (5, "65", 104, "COURSE 4", "2024-02", None, "TREATMENT", None),
        (6, "64", 104, "COURSE 4", "2024-03-21", 72, "FOLLOW-UP", None),
    ]
    assert trial.values("VS", "VSSEQ VSLOBXFL", "TIME", VSTESTCD="TEMP") == [(7, "Y")]
    assert trial.qualifiers("VS", trial.records("VS", "TIME", VSORRES="62")[0]) == {"CRSNUM": "2", "CRSDY": "2"}


def test_demographics(trial):
    names = "SUBJID SITEID RFSTDTC RFXSTDTC RFXENDTC RFENDTC RFICDTC RFPENDTC ARMCD"
    assert trial.values("DM", names, "TIME") == [
        ("TIME", "S1", "2024-01-10", "2024-01-10", "2024-03-20", "2024-03-20", "2024-01-02", "2024-06-01", "TRT")
    ]  # fmt: skip
    assert trial.values("DM", "RFSTDTC RFENDTC ARM ARMNRS", "FAILED") == [(None, None, None, "SCREEN FAILURE")]
    assert trial.values("DM", "ARMNRS DTHFL", "TIME") == [(None, None)]
    assert trial.values("DM", "ARMNRS", "BAD") == ["NOT ASSIGNED"]


def test_age_is_given_only_where_the_date_of_birth_settles_it(trial):
    assert trial.values("DM", "BRTHDTC AGE AGEU", "TIME") == [("1980-01-03", 43, "YEARS")]
    assert trial.values("DM", "BRTHDTC AGE AGEU", "EXAM") == [("1980-06", 43, "YEARS")]
    assert trial.values("DM", "BRTHDTC AGE AGEU", "BAD") == [("1980-01", None, None)]


def test_a_later_course_does_not_stand_in_for_an_unreadable_one(trial):
    [record] = trial.records("DM", "UNSURE")
    assert (record["RFSTDTC"], record["ARMCD"]) == (None, "TRT")
    assert set(trial.qualifiers("DM", record).values()) == {"soon"}
    assert [finding["value"] for finding in trial.found("SDTM-VALUE", "UNSURE")] == ["soon"]


def test_another_date_does_not_stand_in_for_an_unreadable_end(trial):
    assert trial.values("DM", "RFXENDTC RFENDTC RFPENDTC DTHDTC DTHFL", "SMUDGED") == [(None, None, None, None, "Y")]


def test_an_exam_keeps_its_course_and_an_unreadable_visit_date(trial):
    # The first course's day is unknown, but it started in an earlier month.
    qualifiers = trial.qualifiers("PE", trial.records("PE", "SMUDGED")[0])
    assert (qualifiers["CRSNUM"], qualifiers["VISDTC"]) == ("2", "Monday")


def test_participation_lasts_until_the_contact_that_reports_a_death(trial):
    assert trial.values("DM", "DTHDTC RFPENDTC", "THRICE") == [("2024-02-01", "2024-03-01")]


def test_bad_values_keep_their_records_and_their_text(trial):
    assert trial.values("VS", "VSTESTCD VSORRES VSSTRESC VSSTRESN VSSTRESU VSDTC", "BAD") == [
        ("HEIGHT", "170", "170", 170, "cm", "2024-01-04"),
        ("PULSE", "070.50", "70.5", 70.5, "beats/min", None),
        ("WEIGHT", "heavy", "heavy", None, None, None),
    ]
    originals = [trial.qualifiers("VS", record) for record in trial.records("VS", "BAD")]
    assert originals == [{"VSDTCOR": "25:00"}, {"VSDTCOR": "yesterday"}, {"VSDTCOR": "yesterday"}]
    assert trial.values("PR", "PRTRT PRDECOD PRLOC", "BAD") == [("FOO", None, "ABDOMINAL CAVITY")]
    assert trial.qualifiers("PR", trial.records("PR", "BAD")[0]) == {"PRABN": "Q"}
    assert trial.values("SS", "SSORRES SSSTRESC", "BAD") == [("9", "9")]


def test_each_bad_value_gives_one_finding_at_its_line(trial, export):
    found = trial.found("SDTM-VALUE", "BAD")
    assert sorted(finding["value"] for finding in found) == ["25:00", "85", "9", "FOO", "Q", "heavy", "yesterday"]
    [date] = [finding for finding in found if finding["value"] == "yesterday"]
    assert (date["item"], date["line"]) == ("IT.VS.VSDAT", line_of(export, "yesterday"))
    assert date["message"] == "VSDAT cannot be read as a date. It is a source of RSDTC, VSDTC."


def test_values_that_reach_no_record_are_reported(trial):
    assert [(finding["subject"], finding["message"]) for finding in trial.found("SDTM-DROPPED")] == [
        ("BAD", "No SDTM record holds VSDAT, VSTIM of this VS row."),
        ("EXAM", "No SDTM record holds PEDESC of this PE_SYSTEM row."),
        ("SMUDGED", "No SDTM record holds RSPERF of this NEURO row."),
        ("VAGUE", "No SDTM record holds IECAT, IEORRES, IESPID of this IE_CRITERION row."),
    ]
    assert trial.package.unmapped == []


def test_notes_are_not_reported(trial):
    assert not any("Private" in map(str, row) for d in trial.package.datasets.values() for row in d.table.rows())


def test_physical_exam(trial):
    records = trial.records("PE", "EXAM", PECAT="GENERAL", VISITNUM=1)
    assert [(r["PETESTCD"], r["PEORRES"], r["PESTAT"], r["PEREASND"]) for r in records] == [
        ("CV", "NORMAL", None, None),
        ("DERM", LONG[:199], None, None),
        ("GI", "ABNORMAL", None, None),
        ("GU", None, "NOT DONE", "NOT APPLICABLE"),
        ("NECK", None, "NOT DONE", "NOT EXAMINED"),
    ]
    assert trial.qualifiers("PE", records[0]) == {"PECHGBL": "N", "PECOMM": "Fine"}
    assert trial.qualifiers("PE", records[4])["PECOMM"] == "Refused"
    [later] = trial.records("PE", "EXAM", PEDTC="2024-01-13")
    assert trial.qualifiers("PE", later) == {"CRSNUM": "1", "CRSDY": "4"}


def test_an_exam_that_was_not_done_is_one_record_and_takes_no_date_from_the_visit(trial):
    [record] = trial.records("PE", "EXAM", PETESTCD="PEALL")
    assert (record["PESTAT"], record["PEORRES"], record["PEDTC"], record["EPOCH"]) == (
        "NOT DONE",
        None,
        None,
        "TREATMENT",
    )
    assert trial.qualifiers("PE", record) == {"VISDTC": "2024-01-12"}


def test_spinal_cord_injury_exam(trial):
    assert trial.values("PE", "PETESTCD PEORRES PEREASND PECLSIG PEDTC PEDY", "EXAM", PECAT="SPINAL CORD INJURY") == [
        ("CV", None, "No time", None, "2024-01", None),
        ("EYES", "Cataract", None, "Y", "2024-01", None),
    ]
    assert trial.package.datasets["PE"].table.columns[-7:-4] == ["PELOBXFL", "PECLSIG", "VISITNUM"]


def test_long_text_continues_between_words(trial):
    [record] = trial.records("PE", "EXAM", PETESTCD="DERM")
    more = trial.qualifiers("PE", record)
    assert " ".join([record["PEORRES"], more["PEORRES1"], more["PEORRES2"]]) == LONG
    assert " ".join([record["PESTRESC"], more["PESTRES1"], more["PESTRES2"]]) == LONG
    assert trial.values("SUPPPE", "QLABEL QORIG", QNAM="PEORRES1") == [("Verbatim Examination Finding", "Collected")]
    [procedure] = trial.records("PR", "EXAM")
    assert (procedure["PRTRT"], procedure["PRDECOD"], procedure["PRLOC"]) == ("CAT Scan", "CT SCAN", "VERTEBRAL COLUMN")
    findings = trial.qualifiers("PR", procedure)
    assert " ".join(findings[name] for name in ("PRFIND", "PRFIND1", "PRFIND2")) == LONG


def test_ctms_reports_l_as_x_and_cuts_comments_with_a_finding(for_ctms, trial):
    assert for_ctms.values("PE", "PEREASND", "EXAM", PETESTCD="GU") == ["NOT EXAMINED"]
    assert for_ctms.values("PE", "PEORRES", "EXAM", PETESTCD="DERM") == [LONG[:128].rstrip()]
    assert [(f["item"], f["value"]) for f in for_ctms.found("SDTM-CUT")] == [("IT.PE_SYSTEM.PEDESC", LONG)]
    assert trial.found("SDTM-CUT") == []


def test_settings_give_the_usubjid_and_the_arm(for_ctms):
    assert for_ctms.values("DM", "USUBJID ARMCD", "TIME") == [("S1-TIME", "A")]


def test_scores_and_the_neurological_assessment(trial):
    assert trial.values("RS", "RSTESTCD RSCAT RSORRES RSSTRESC RSSTRESN RSSTAT RSREASND", "EXAM") == [
        ("ECOG101", "ECOG", "Asymptomatic", "0", 0, None, None),
        ("KPSS0101", "KPS SCALE", "Able", "90", 90, None, None),
        ("LPPSS101", "LPPS SCALE", "Fully active, normal", "100", 100, None, None),
        ("NEURSTAT", "PROTOCOL DEFINED RESPONSE CRITERIA", "BASELINE", "BASELINE", None, None, None),
        ("NEURSTAT", "PROTOCOL DEFINED RESPONSE CRITERIA", None, None, None, "NOT DONE", "Asleep"),
    ]
    assert trial.values("SC", "SCTESTCD SCORRES SCDTC") == [("HANDDOM", "LEFT", "2024-01-03")]


def test_disposition_and_an_unknown_status(trial):
    records = trial.records("DS", "TIME")
    assert [(r["DSTERM"], r["DSDECOD"], r["DSCAT"], r["DSSCAT"], r["DSSTDTC"], r["EPOCH"]) for r in records] == [
        (*["INFORMED CONSENT OBTAINED"] * 2, "PROTOCOL MILESTONE", None, "2024-01-02", "SCREENING"),
        ("Rash", "ADVERSE EVENT", "DISPOSITION EVENT", "STUDY TREATMENT", "2024-03-20", "TREATMENT"),
        ("FOLLOW-UP CONTACT", "FOLLOW-UP CONTACT", "OTHER EVENT", "FOLLOW-UP", "2024-05-01", "FOLLOW-UP"),
        ("COMPLETED", "COMPLETED", "DISPOSITION EVENT", "STUDY PARTICIPATION", "2024-06-01", "FOLLOW-UP"),
    ]  # fmt: skip
    assert trial.qualifiers("DS", records[2]) == {
        "FUCONT": "Telephone contact with patient's family",
        "FUTRT": "N",
        "FUEXPL": "No reply",
    }
    assert trial.values("SS", "SSORRES SSSTRESC VISIT", "TIME") == [("Unknown", "UNKNOWN", "FOLLOW-UP 1")]


@pytest.mark.parametrize(
    ("who", "epoch"), [("FAILED", "SCREENING"), ("LEFT", "SCREENING"), ("DOSED", None), ("LATE", "TREATMENT")]
)
def test_only_a_subject_who_was_never_treated_leaves_in_the_screening_epoch(trial, who, epoch):
    assert trial.values("DS", "EPOCH", who, DSSCAT="STUDY PARTICIPATION") == [epoch]


def test_a_death_is_one_event_however_many_forms_report_it(trial):
    [death] = trial.records("DS", "THRICE", DSCAT="DISPOSITION EVENT")
    assert (death["DSDECOD"], death["DSTERM"], death["DSSTDTC"]) == ("DEATH", "Sepsis", "2024-02-01")
    assert trial.qualifiers("DS", death) == {"OFFTRDTC": "2024-02-02", "OFFSTDTC": "2024-02-03"}
    assert trial.values("DM", "DTHFL DTHDTC", "THRICE") == [("Y", "2024-02-01")]


def test_the_date_of_a_contact_is_never_the_date_of_death(trial):
    assert trial.values("DM", "DTHFL DTHDTC", "HEARD") == [("Y", None)]
    assert trial.values("DS", "DSSTDTC", "HEARD", DSDECOD="DEATH") == [None]
    assert trial.values("SS", "SSSTRESC SSDTC", "HEARD") == [("DEAD", "2024-03-01")]


def test_criteria_come_from_the_subjects_own_checklist(trial):
    assert trial.values("IE", "IETESTCD IETEST IEORRES IESTRESC", "FAILED") == [
        ("EXCL01", "Pregnant", "Y", "Y"),
        ("INCL01A", "Aged 12 or more", "N", "N"),
    ]
    assert trial.values("IE", "IETESTCD IETEST", "DATED") == [("INCL01", "Adult")]
    assert trial.values("TI", "TIVERS IETESTCD", IECAT="INCLUSION") == [
        ("0", "INCL01"), ("0", "INCL02"), ("1", "INCL01A"), ("1", "INCL02"),
    ]  # fmt: skip


def test_a_checklist_is_not_guessed(trial):
    assert trial.values("IE", "IECAT IESPID IETESTCD", "VAGUE") == [("INCLUSION", "1", None)]
    assert trial.found("SDTM-REQUIRED", "VAGUE")


def test_a_waiver_has_a_home_with_or_without_a_criterion(trial):
    assert trial.qualifiers("IE", trial.records("IE", "FAILED")[0]) == {"IEWAIVNO": "W1", "IEWAIVRS": "Agreed"}
    assert trial.qualifiers("DM", trial.records("DM", "FAILED")[0]) == {}
    assert trial.qualifiers("DM", trial.records("DM", "WAIVED")[0]) == {"IEWAIVNO": "W2", "IEWAIVRS": "Not known"}


def test_lineage_has_every_value_and_each_source_is_on_its_line(trial, export):
    lines = export.read_text(encoding="utf-8").splitlines()
    lineage = list(lineage_table(trial.package))
    for row in filter(lambda row: row["line"], lineage):
        start = "SubjectData SubjectKey" if row["item"] == "SubjectData" else f'ItemOID="{row["item"]}" Value'
        assert f'{start}="{row["collected"]}"' in lines[row["line"] - 1]
    traced = {(row["dataset"], row["usubjid"], row["seq"], row["variable"]) for row in lineage}
    datasets = trial.package.datasets.values()
    values = sum(d.records if d.parent else sum(v is not None for r in d.table.rows() for v in r) for d in datasets)
    assert len(traced) == values
    assert all(row["method"] for row in lineage if row["origin"] == "Derived")
    # Only a death that no form words has a term that stands on no line.
    unplaced = [row for row in lineage if row["origin"] == "Collected" and not row["line"]]
    assert [(row["usubjid"], row["value"]) for row in unplaced] == [("BTTC-HEARD", "DEATH")]


def test_units_are_converted_and_the_original_stays(tmp_path):
    row = {"VSDAT": "2024-01-03", "WEIGHT_VSORRES": (150, "lb"), "TEMP_VSORRES": ("98.7", "F"), "BSA_VSORRES": "1.755"}
    unknown = {"VSDAT": "2024-01-04", "WEIGHT_VSORRES": (11, "stone")}
    metadata = f'<Study OID="BTTC"><BasicDefinitions>{UNITS}</BasicDefinitions></Study>'
    result = converted(
        write_export(tmp_path / "a.xml", subject("1", screening(vitals(row, unknown))), metadata=metadata)
    )
    # 150 * 0.45359237 = 68.0389, and (98.7 - 32) / 1.8 = 37.0556.
    assert result.values("VS", "VSORRES VSORRESU VSSTRESC VSSTRESN VSSTRESU") == [
        ("1.755", "m2", "1.755", 1.755, "m2"),
        ("98.7", "F", "37.06", 37.06, "C"),
        ("150", "LB", "68.04", 68.04, "kg"),
        ("11", "stone", None, None, None),
    ]
    [finding] = result.found("SDTM-CONVERT")
    assert (finding["item"], finding["value"]) == ("IT.VS.WEIGHT_VSORRES", "11")
    assert "is in stone, which cannot be converted to kg" in finding["message"]
    assert result.package.empty == ["IE", "PE", "PR", "RS", "SC", "SS"]
