"""The forms of entering and leaving the trial, and of follow-up."""

from datetime import date, timedelta
from random import Random

from odmtools.sampling.patient import Patient, Story
from odmtools.sampling.records import Form, Row

_CHECKLIST_EFFECTIVE = date(2022, 11, 1)
_RACES = {"WHITE": 78, "BLACK OR AFRICAN AMERICAN": 11, "ASIAN": 8, "AMERICAN INDIAN OR ALASKA NATIVE": 1}
_ETHNICITIES = {"NOT HISPANIC OR LATINO": 86, "HISPANIC OR LATINO": 11, "NOT REPORTED": 3}

# A reason is its standard term and the site's own words.
_PROGRESSION = ("PROGRESSIVE DISEASE", "Tumor growth on MRI")
_TOXICITY = ("ADVERSE EVENT", "Grade 3 thrombocytopenia")
_DEATH = ("DEATH", "Died of the tumor")
_WITHDRAWAL = ("WITHDRAWAL BY SUBJECT", "Moved away from the site")
_OFF_TREATMENT = {
    Story.COMPLETED: ("COMPLETED", "Completed all planned courses"),
    Story.DIED_IN_FOLLOW_UP: _PROGRESSION,
    Story.DIED_ON_TREATMENT: _DEATH,
    Story.IN_FOLLOW_UP: _TOXICITY,
    Story.LOST: _PROGRESSION,
    Story.WITHDREW: _WITHDRAWAL,
}
_OFF_STUDY = {
    Story.COMPLETED: ("COMPLETED", "Completed follow-up"),
    Story.DIED_IN_FOLLOW_UP: _DEATH,
    Story.DIED_ON_TREATMENT: _DEATH,
    Story.LOST: ("LOST TO FOLLOW-UP", "No reply to calls or letters"),
    Story.SCREEN_FAILURE: ("SCREEN FAILURE", "Did not meet the eligibility criteria"),
    Story.WITHDREW: _WITHDRAWAL,
}

CLINIC_APPOINTMENT = 5
_PATIENT_BY_PHONE, _FAMILY_BY_PHONE, _PHYSICIAN_BY_PHONE, _MAIL, _EMAIL = 1, 2, 3, 6, 7
_WITH_DISEASE, _NO_DISEASE, _DISEASE_UNKNOWN, STATUS_UNKNOWN, STATUS_DIED = 1, 2, 3, 4, 5


def demographics(patient: Patient, random: Random) -> Form:
    consent = patient.timeline.consent
    birth = consent - timedelta(round(patient.age * 365.25) + random.randint(2, 300))
    row: Row = {
        "BRTHDAT": f"{birth:%Y-%m}" if random.random() < 0.1 else birth,
        "SEX": patient.sex,
        "RACE": _weighted(_RACES, random),
        "ETHNIC": _weighted(_ETHNICITIES, random),
        "COUNTRY": "USA",
        "CONSENT_DSSTDAT": consent,
    }
    return Form("DM", {"DM": row})


def eligibility(patient: Patient, subject_key: str, random: Random) -> Form:
    criteria: list[Row] = [
        {"IECAT": category, "IESPID": sequence, "IEORRES": met}
        for category, met in (("INCLUSION", "Y"), ("EXCLUSION", "N"))
        for sequence in (1, 2, 3)
    ]
    head: Row = {"VISDAT": patient.timeline.screening, "IECHKNUM": 0, "IEEFFDAT": _CHECKLIST_EFFECTIVE}
    decision: Row = {"IEYN": "Y"}
    if patient.waived or patient.story is Story.SCREEN_FAILURE:
        unmet = random.choice(criteria[1:-1])
        unmet["IEORRES"] = "N" if unmet["IECAT"] == "INCLUSION" else "Y"
        decision["IEYN"] = "N"
    if patient.waived:
        head["IEWAIVNO"] = f"W{subject_key.partition('-')[2]}"
        decision["IEWAIVRS"] = "Narrow miss; admitted after review by the study chair"
    return Form("IE", {"IE_HEAD": head, "IE_CRITERION": criteria, "IE_DECISION": decision})


def off_treatment(patient: Patient) -> Form:
    return _leaving("OFFTRT", patient.timeline.off_treatment, _OFF_TREATMENT[patient.story])


def off_study(patient: Patient) -> list[Form]:
    day = patient.timeline.off_study
    survival = [Form("SURV", {"SURV": {"DTHDAT": day}})] if patient.dies else []
    return [_leaving("OFFSTUDY", day, _OFF_STUDY[patient.story]), *survival]


def follow_up(patient: Patient, day: date, random: Random) -> Form:
    last = day == patient.timeline.off_study
    explanation = None
    if last and patient.dies:
        contact, status = _FAMILY_BY_PHONE, STATUS_DIED
    elif last and patient.story is Story.LOST:
        contact, status, explanation = _MAIL, STATUS_UNKNOWN, "No reply to 5 messages"
    else:
        contact = random.choice((*[CLINIC_APPOINTMENT] * 3, _PATIENT_BY_PHONE, _PHYSICIAN_BY_PHONE, _EMAIL))
        known = _NO_DISEASE if patient.story is Story.COMPLETED else _WITH_DISEASE
        status = _DISEASE_UNKNOWN if contact == _EMAIL else known
    treated = patient.progresses and not last and random.random() < 0.5
    row: Row = {
        "SSDAT": day,
        "FUCONT": contact,
        "FUTRT": "Y" if treated else "N",
        "SURVSTAT_SSORRES": status,
        "FUEXPL": explanation,
    }
    return Form("FU", {"FU_VISIT": {"VISDAT": day}, "FU": [row]})


def _leaving(name: str, day: date | None, reason: tuple[str, str]) -> Form:
    return Form(name, {name: {"DSSTDAT": day, "DSDECOD": reason[0], "DSTERM": reason[1]}})


def _weighted(weights: dict[str, int], random: Random) -> str:
    return random.choices(list(weights), list(weights.values()))[0]
