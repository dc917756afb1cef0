"""The built-in forms against the instructions that they implement, and against CDISC's tables."""

import re

import pytest

from odmtools.odm.reader import read_metadata
from odmtools.study.cdash import is_cdash
from tests.support import ROOT, read_csv

# The field's name in the instructions, and its item.
FIELDS = {
    "eligibility-checklist.txt": {
        "Visit Date": "IE_HEAD.VISDAT",
        "Checklist Number": "IE_HEAD.IECHKNUM",
        "Effective Date": "IE_HEAD.IEEFFDAT",
        "Waiver Number": "IE_HEAD.IEWAIVNO",
        "Criterion Response": "IE_CRITERION.IEORRES",
        "Sequence": "IE_CRITERION.IESPID",
        "In the opinion of the investigator, is the patient eligible?": "IE_DECISION.IEYN",
        "Eligibility Waiver Reason": "IE_DECISION.IEWAIVRS",
    },
    "follow-up.txt": {
        "Visit Date": "FU_VISIT.VISDAT",
        "Date of Last Contact": "FU.SSDAT",
        "Type of Contact": "FU.FUCONT",
        "Received Treatment Since Last Contact?": "FU.FUTRT",
        "Patient Status": "FU.SURVSTAT_SSORRES",
        "Explain 'Unknown' Patient Status": "FU.FUEXPL",
    },
    "procedures.txt": {
        "Visit Date": "PR_VISIT.VISDAT",
        "Course #": "PR.CRSNUM",
        "Day in Course": "PR.CRSDY",
        "Date": "PR.PRSTDAT",
        "Procedure": "PR.PRTRT",
        "Body Site": "PR.PRLOC",
        "Abnormal Result?": "PR.PRABN",
        "Findings": "PR.PRFIND",
    },
    "physical-exams-courses.txt": {
        "Visit Date": "PE_EXAM.VISDAT",
        "PE Done?": "PE_EXAM.PEPERF",
        "Date of Examination": "PE_EXAM.PEDAT",
        "Day in Course": "PE_EXAM.CRSDY",
        "Change from Baseline?": "PE_EXAM.PECHGBL",
        "Change from Previous Evaluation?": "PE_EXAM.PECHGPRV",
        "Body System": "PE_SYSTEM.PETEST",
        "Finding Results": "PE_SYSTEM.PERES",
        "Comments": "PE_SYSTEM.PEDESC",
    },
    "physical-exams-courses.txt, second tab": {
        "Visit Date": "VS_VISIT.VISDAT",
        "Course#": "VS.CRSNUM",
        "Day in Course": "VS.CRSDY",
        "Date of Vitals": "VS.VSDAT",
        "Time": "VS.VSTIM",
        "Notes": "VS.VSNOTE",
        "Performance Status (Karnofsky)": "VS.KPS_RSORRES",
        "Status (Zubrod)": "VS.ECOG_RSORRES",
        "Performance Status (Lansky)": "VS.LANSKY_RSORRES",
        "Body Weight": "VS.WEIGHT_VSORRES",
        "Height": "VS.HEIGHT_VSORRES",
        "BSA": "VS.BSA_VSORRES",
        "Temperature": "VS.TEMP_VSORRES",
        "Pulse": "VS.PULSE_VSORRES",
        "Respiration Rate": "VS.RESP_VSORRES",
        "Systolic Blood Pressure": "VS.SYSBP_VSORRES",
        "Diastolic Blood Pressure": "VS.DIABP_VSORRES",
        "Pulse Oximetry": "VS.OXYSAT_VSORRES",
    },
    "physical-exams-courses.txt, third tab": {
        "Visit Date": "NEURO.VISDAT",
        "Data Collected": "NEURO.RSPERF",
        "Reason if No": "NEURO.RSREASND",
        "Evaluation Date": "NEURO.RSDAT",
        "Neurological Assessment": "NEURO.NEURSTAT_RSORRES",
        "Preference Hand": "NEURO.HANDDOM_SCORRES",
    },
}
MARK = r"\s*(?:\^|<sup>)?\((?:</sup>)? ?([md])\)(?:</sup>)?"
# Their codes are in the instructions' prose, or are left to the protocol.
NOT_LISTED = {"PR.PRLOC", "PE_SYSTEM.PETEST", "NEURO.HANDDOM_SCORRES"}


@pytest.fixture(scope="module")
def forms():
    """As the committed ODM file has them."""
    return read_metadata(ROOT / "metadata" / "study.odm.xml")[0]


def instruction_rows(reference, source):
    """The name, mark, description and format of each field."""
    file, _, tab = source.partition(", ")
    text = (reference / "crf" / file).read_text(encoding="utf-8")
    text = re.split(r"(?m)^Physical Exams - Courses eCRF \(", text)[["", "second tab", "third tab"].index(tab)]
    for line in text.splitlines():
        cells = [cell.strip() for cell in re.split(r"[|\t]", line.strip("| \t"))]
        if len(cells) == 3 and re.search(r"YYYY|pick list\.$|digits?\b|characters|^text$|^HH", cells[2]):
            mark = re.search(MARK, cells[0])
            yield re.sub(MARK, "", cells[0]), mark[1] if mark else "", re.sub(r"<[^>]*>", " ", cells[1]), cells[2]


def codes_of(forms, column):
    return {code.value: code.label for code in forms.code_lists[forms.items[f"IT.{column}"].code_list].codes}


@pytest.mark.parametrize("source", FIELDS)
def test_every_field_has_its_mark_and_format(source, forms, reference):
    rows = list(instruction_rows(reference, source))
    assert {name for name, *_ in rows} == set(FIELDS[source])
    for name, mark, _, format in rows:
        column = FIELDS[source][name]
        item = forms.items[f"IT.{column}"]
        (ref,) = (ref for ref in forms.groups[f"IG.{column.split('.')[0]}"].items if ref.oid == item.oid)
        assert (ref.mandatory, bool(ref.method)) == (mark == "m", mark == "d"), name
        numbers = [int(number) for number in re.findall(r"\d+", format)]
        shape = (item.data_type, item.length, item.significant_digits)
        if "decimals" in format:
            assert shape == ("float", sum(numbers), numbers[1]), name
        elif "digits" in format:
            assert shape == ("integer", numbers[0], None), name
        elif "characters" in format:
            assert shape == ("text", max(numbers), None), name
        elif "YYYY" in format or "HH" in format:
            assert item.data_type == ("date" if "YYYY" in format else "partialTime"), name
        else:
            assert item.code_list, name


@pytest.mark.parametrize("source", FIELDS)
def test_every_pick_list_is_the_instructions_whole_list(source, forms, reference):
    for name, _, description, format in instruction_rows(reference, source):
        if "pick list" in format and FIELDS[source][name] not in NOT_LISTED:
            codes = codes_of(forms, FIELDS[source][name])
            # One list has codes alone, which are its labels in capitals.
            bare = all(code == label.upper() for code, label in codes.items()) and len(codes) > 2
            entries = [
                re.escape(code) + ("" if bare else rf"(?:\.| -)? {re.escape(label)}(?: \(Explain\))?")
                for code, label in codes.items()
            ]
            # In order with nothing between, after the sentence that leads in, and with no further entry after.
            listed = r"(?:^|[.:a-z] )" + " ".join(entries) + r"(?! (?:\d+\.|\d+ -|[A-Z]+ -|[A-Z]{3}))(?: |$)"
            assert re.search(listed, " ".join(description.split())), name


def test_the_sci_exam_has_its_14_systems_and_their_data_sets(forms, reference):
    text = (reference / "crf" / "sci-physical-exam.txt").read_text(encoding="utf-8")
    systems = re.findall(r"\t(.+?)(?: \(e\.g.*)?(\d?)\n\t\|_\| Normal", text)
    footnotes = dict(re.findall(r"(?m)^(\d) (International.*?)\s*$", text))
    codes = forms.code_lists[forms.items["IT.SCIPE_SYSTEM.PETEST"].code_list].codes
    ours = [(code.label.lower(), {a.context: a.name for a in code.aliases}.get("ISCoS")) for code in codes]
    assert ours == [(name.lower(), footnotes.get(note)) for name, note in systems]
    assert (len(ours), len(footnotes)) == (14, 8)
    assert list(codes_of(forms, "SCIPE_SYSTEM.PERES")) == ["N", "A", "X"]
    assert forms.items["IT.SCIPE_EXAM.PEDAT"].data_type == "partialDatetime"


def test_events_hold_their_forms(forms):
    assessments = ["F.PE", "F.SCIPE", "F.VS", "F.NEURO", "F.PR"]
    assert {oid: (event.repeating, [ref.oid for ref in event.forms]) for oid, event in forms.events.items()} == {
        "SE.SCREEN": (False, ["F.DM", "F.IE", *assessments]),
        "SE.COURSE": (True, ["F.COURSE", *assessments]),
        "SE.OFFTRT": (False, ["F.OFFTRT", *assessments]),
        "SE.FOLLOWUP": (True, ["F.FU", "F.SCIPE"]),
        "SE.OFFSTUDY": (False, ["F.OFFSTUDY", "F.SURV"]),
    }
    assert {oid for oid, form in forms.forms.items() if form.repeating} == {"F.PE", "F.SCIPE", "F.NEURO"}
    repeating = {group.name for group in forms.groups.values() if group.repeating}
    assert repeating == {"PE_SYSTEM", "VS", "PR", "IE_CRITERION", "SCIPE_SYSTEM", "FU"}


def test_every_item_has_a_question_and_an_annotation(forms):
    for item in forms.items.values():
        assert item.question["en"] and "SDTM" in {alias.context for alias in item.aliases}, item.oid


def test_ctms_excuses_the_question_whether_the_exam_was_done(forms):
    (ref,) = (ref for group in forms.groups.values() for ref in group.items if ref.condition)
    (expression,) = forms.conditions[ref.condition].expressions
    assert (ref.oid, expression.language, expression.code) == ("IT.PE_EXAM.PEPERF", "odmtools", "$ctms")


@pytest.mark.parametrize(
    ("column", "codelist", "without_term"),
    [
        ("DM.SEX", "SEX", 0),
        ("DM.RACE", "RACE", 0),
        ("DM.ETHNIC", "ETHNIC", 0),
        ("OFFTRT.DSDECOD", "NCOMPLT", 1),
        ("PR.PRLOC", "LOC", 1),
        ("PR.PRTRT", "PROCEDUR", 12),
        ("FU.SURVSTAT_SSORRES", "SSTATRS", 0),
    ],
)
def test_codes_are_or_name_cdisc_terms(column, codelist, without_term, forms, reference):
    rows = read_csv(reference / "standards" / "terminology-2025-03-28.csv")
    terms = {row["submission_value"] for row in rows if row["codelist"] == codelist}
    codes = forms.code_lists[forms.items[f"IT.{column}"].code_list].codes
    meant = [{alias.context: alias.name for alias in code.aliases}.get("SDTM", code.value) for code in codes]
    assert sum(term not in terms for term in meant) == without_term


def test_every_name_of_the_cdash_guide_is_known(reference):
    rows = read_csv(reference / "standards" / "cdashig-2.3-variables.csv")
    assert [row["name"] for row in rows if not is_cdash(row["name"])] == []
