"""Vital signs, neurological assessments and procedures. `decline` runs from 0 (as at baseline) to 1."""

from datetime import date
from math import sqrt
from random import Random

from odmtools.sampling.patient import Patient
from odmtools.sampling.records import Form, Row

_NOTES = ("Taken after five minutes of rest", "Weighed in a wheelchair, chair subtracted", "Large cuff used")
_ECOG_OF_KARNOFSKY = {100: 0, 90: 0, 80: 1, 70: 1, 60: 2, 50: 2, 40: 3}

# A procedure, its body site, and what an abnormal one shows.
_AT_SCREENING = (
    ("EKG", "THORAX", "Sinus bradycardia"),
    ("CXR", "THORAX", "Atelectasis at the left base"),
)
_NOW_AND_THEN = (
    *_AT_SCREENING,
    ("EEG", "BRAIN", "Focal slowing over the tumor"),
    ("CATSCAN", "BRAIN", "Vasogenic edema, no hemorrhage"),
    ("CATSCAN", "THORAX", "Segmental pulmonary embolus"),
    ("PETSCAN", "BRAIN", "Raised uptake at the resection margin"),
    ("ULTRASND", "ABDOMEN", "Fatty liver"),
    ("MUGASCAN", "THORAX", "Ejection fraction 48%"),
    ("X-RAY", "PELVIS", "Osteopenia"),
)


def vital_signs(patient: Patient, days: list[date], decline: float, random: Random) -> Form:
    rows = [_vitals(patient, day, decline, random) for day in days]
    return Form("VS", {"VS_VISIT": {"VISDAT": days[0]}, "VS": rows})


def _vitals(patient: Patient, day: date, decline: float, random: Random) -> Row:
    weight = round(patient.weight * (1 - 0.07 * decline) + random.uniform(-1, 1))
    systolic = patient.systolic + round(random.triangular(-14, 14))
    score = (90 if patient.age < 65 else 80) - 10 * round(3 * decline) + 10 * (random.random() < 0.2)
    return {
        **_course(patient, day),
        "VSDAT": day,
        "VSTIM": f"{random.randrange(8, 16):02}:{random.randrange(0, 60, 5):02}",
        "VSNOTE": random.choice(_NOTES) if random.random() < 0.1 else None,
        "KPS_RSORRES": None if patient.is_child else score,
        "ECOG_RSORRES": None if patient.is_child else _ECOG_OF_KARNOFSKY[score],
        "LANSKY_RSORRES": score if patient.is_child else None,
        "WEIGHT_VSORRES": weight,
        "HEIGHT_VSORRES": f"{patient.height:.1f}",
        "BSA_VSORRES": f"{sqrt(patient.height * weight / 3600):.2f}",
        "TEMP_VSORRES": f"{random.triangular(36.0, 37.7, 36.7):.1f}",
        "PULSE_VSORRES": round(random.triangular(54, 104, 72)),
        "RESP_VSORRES": round(random.triangular(12, 22, 16)),
        "SYSBP_VSORRES": systolic,
        "DIABP_VSORRES": round(systolic * random.uniform(0.58, 0.68)),
        "OXYSAT_VSORRES": round(random.triangular(93, 100, 98)),
    }


def neurological(patient: Patient, day: date, decline: float, random: Random) -> Form:
    if day == patient.timeline.screening:
        status = "BASELINE"
    elif decline > 0.5:
        status = "DEFINITELY WORSE" if decline > 0.9 else "POSSIBLY WORSE"
    else:
        status = random.choices(("STABLE", "POSSIBLY BETTER", "DEFINITELY BETTER"), (7, 2, 1))[0]
    row: Row = {"VISDAT": day, "RSPERF": "YES", "RSDAT": day, "NEURSTAT_RSORRES": status}
    return Form("NEURO", {"NEURO": {**row, "HANDDOM_SCORRES": patient.hand}})


def neurological_not_collected(day: date) -> Form:
    reason = "Patient left before the neurologist was available"
    return Form("NEURO", {"NEURO": {"VISDAT": day, "RSPERF": "NO", "RSREASND": reason, "RSDAT": day}})


def procedures(patient: Patient, day: date, decline: float, random: Random) -> Form:
    """A scan of the tumour, and whatever else was ordered on that day."""
    screening = day == patient.timeline.screening
    size = round((18 + patient.age % 17) * (1 + 0.6 * decline)) + random.randint(-1, 1)
    trend = "" if screening else ", larger than before" if decline > 0.5 else ", stable"
    rows = [_procedure(patient, day, "MRI", "BRAIN", f"Enhancing lesion of {size} mm{trend}")]
    others = _AT_SCREENING if screening else random.sample(_NOW_AND_THEN, random.choice((0, 0, 1)))
    for name, site, finding in others:
        rows.append(_procedure(patient, day, name, site, finding if random.random() < 0.2 else None))
    return Form("PR", {"PR_VISIT": {"VISDAT": day}, "PR": rows})


def _procedure(patient: Patient, day: date, name: str, site: str, finding: str | None) -> Row:
    result: Row = {"PRABN": "A" if finding else "N", "PRFIND": finding}
    return {**_course(patient, day), "PRSTDAT": day, "PRTRT": name, "PRLOC": site, **result}


def _course(patient: Patient, day: date) -> Row:
    number, course_day = patient.timeline.course_of(day)
    return {"CRSNUM": number, "CRSDY": course_day}
