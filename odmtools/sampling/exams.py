"""The two physical exam forms. What is found at one exam tends to be there at the next."""

from datetime import date
from random import Random

from odmtools.sampling.patient import Patient
from odmtools.sampling.records import Form, Row

# Each system, in the form's order, with what may be found there.
_FINDINGS = {
    "HEENT": ("Healed craniotomy scar", "Left homonymous hemianopia", "Oral thrush"),
    "NECK": ("Limited rotation to the right",),
    "RESP": ("Crackles at the left base", "Mild expiratory wheeze"),
    "CV": ("Grade 2/6 systolic murmur", "Pitting edema of both ankles"),
    "GI": ("Reduced bowel sounds",),
    "MUSC": ("Proximal weakness of both legs", "Stiffness of the right shoulder"),
    "DERM": ("Alopecia in the radiation field", "Maculopapular rash on the trunk"),
    "HEMLYMPH": ("Bruising of both forearms", "Petechiae on the shins"),
    "ENDO": ("Cushingoid appearance",),
    "GU": ("Suprapubic tenderness",),
    "BREAST": (),
    "PELVIS": (),
    "ABDOMEN": ("Mild epigastric tenderness", "Striae on both flanks"),
    "NEURO": ("Mild left hemiparesis", "Expressive aphasia", "Unsteady tandem gait", "Right pronator drift"),
    "PSYCH": ("Flat affect", "Impaired short-term recall"),
}
_CHANCE_AT_BASELINE = {"NEURO": 0.7, "HEENT": 0.4, "DERM": 0.2}
_OTHER = "Venous access: port site clean and dry"

_SCI_SYSTEMS = (
    "CONSTIT", "EYES", "ENMT", "CV", "RESP", "GI", "GU", "MUSC", "INTEG", "NEURO", "PSYCH", "ENDO", "HEMLYMPH",
    "ALLERGY",
)  # fmt: skip
_SCI_FINDINGS = {
    "CONSTIT": ("Fatigue on mild exertion", "N"),
    "GI": ("Neurogenic bowel, on a daily program", "Y"),
    "GU": ("Neurogenic bladder, intermittent catheterization", "Y"),
    "MUSC": ("Spasticity of both legs", "Y"),
    "INTEG": ("Redness over the sacrum, skin intact", "N"),
}
_SCI_LEVELS = ("C7", "T4", "T8", "T10", "L1")


class PhysicalExams:
    """One patient's exams. Ask for them in the order of their dates."""

    def __init__(self, patient: Patient, random: Random) -> None:
        self._patient = patient
        self._random = random
        self._has_port = random.random() < 0.3
        self._baseline = {
            system: random.choice(findings)
            for system, findings in _FINDINGS.items()
            if findings and random.random() < _CHANCE_AT_BASELINE.get(system, 0.05)
        }
        self._present = self._baseline

    def baseline(self, day: date) -> Form:
        return self._done(day, {})

    def later(self, day: date) -> Form:
        if self._random.random() < 0.03:
            return Form("PE", {"PE_EXAM": {"VISDAT": day, "PEPERF": "NO"}})
        previous, self._present = self._present, self._evolved()
        changes: Row = {
            "PECHGBL": "N" if self._present == self._baseline else "Y",
            "PECHGPRV": "N" if self._present == previous else "Y",
        }
        return self._done(day, changes)

    def _evolved(self) -> dict[str, str]:
        random = self._random
        present = {system: finding for system, finding in self._present.items() if random.random() > 0.08}
        system = random.choice(list(_FINDINGS))
        if _FINDINGS[system] and random.random() < 0.35:
            present.setdefault(system, random.choice(_FINDINGS[system]))
        return present

    def _done(self, day: date, changes: Row) -> Form:
        _, course_day = self._patient.timeline.course_of(day)
        exam: Row = {"VISDAT": day, "PEPERF": "YES", "PEDAT": day, "CRSDY": course_day, **changes}
        systems = [self._system(system) for system in _FINDINGS]
        if self._has_port:
            systems.append({"PETEST": "OTHER", "PERES": "N", "PEDESC": _OTHER})
        return Form("PE", {"PE_EXAM": exam, "PE_SYSTEM": systems})

    def _system(self, system: str) -> Row:
        if system in self._present:
            return {"PETEST": system, "PERES": "A", "PEDESC": self._present[system]}
        if system in self._baseline:
            return {"PETEST": system, "PERES": "N", "PEDESC": f"Resolved: {self._baseline[system].lower()}"}
        if system in ("BREAST", "PELVIS"):
            return {"PETEST": system, "PERES": "L" if self._patient.sex == "M" else "X"}
        return {"PETEST": system, "PERES": "N"}


class SpinalExams:
    """One patient's spinal cord injury exams."""

    def __init__(self, random: Random) -> None:
        self._random = random
        self._findings = {system: finding for system, finding in _SCI_FINDINGS.items() if random.random() < 0.2}
        self._findings["NEURO"] = (f"Incomplete sensory loss below {random.choice(_SCI_LEVELS)}", "Y")

    def exam(self, day: date) -> Form:
        moment = f"{day}T{self._random.randint(9, 15):02}:30" if self._random.random() < 0.5 else day
        systems = [self._system(system) for system in _SCI_SYSTEMS]
        return Form("SCIPE", {"SCIPE_EXAM": {"PEDAT": moment, "PEPERF": "Y"}, "SCIPE_SYSTEM": systems})

    def _system(self, system: str) -> Row:
        if system in self._findings:
            description, significant = self._findings[system]
            return {"PETEST": system, "PERES": "A", "PEDESC": description, "PECLSIG": significant}
        if self._random.random() < 0.04:
            return {"PETEST": system, "PERES": "X", "PEDESC": "Patient too tired to continue"}
        return {"PETEST": system, "PERES": "N"}
