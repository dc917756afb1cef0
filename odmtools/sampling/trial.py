"""The schedule of visits: which forms a patient has, and when."""

from collections.abc import Iterator
from datetime import date
from random import Random

from odmtools.sampling import assessments, milestones
from odmtools.sampling.exams import PhysicalExams, SpinalExams
from odmtools.sampling.patient import WEEK, Story, make_patient
from odmtools.sampling.records import Event, Form, Subject

SITES = ("101", "102", "103", "104", "105")
_ENROLMENT_BY_SITE = (6, 5, 4, 3, 2)


def make_subjects(count: int, seed: int) -> Iterator[Subject]:
    """Subjects with no mistakes. Each has its own generator, so a larger trial begins with the smaller one."""
    for index in range(count):
        random = Random(f"{seed}/{index}")
        site = SITES[index] if index < len(SITES) else random.choices(SITES, _ENROLMENT_BY_SITE)[0]
        key = f"{site}-{index + 1:04}"
        yield Subject(key, site, list(_Visits(index, key, random).events()))


class _Visits:
    def __init__(self, index: int, key: str, random: Random) -> None:
        self.key = key
        self.random = random
        self.patient = make_patient(index, random)
        self.timeline = self.patient.timeline
        self.exams = PhysicalExams(self.patient, random)
        self.spinal_exams = SpinalExams(random)
        self.misses_an_assessment = index % 7 == 2

    def events(self) -> Iterator[Event]:
        yield Event("SCREEN", self._screening())
        for number, start in enumerate(self.timeline.courses, 1):
            yield Event("COURSE", self._course(number, start), number)
        if self.timeline.off_treatment:
            yield Event("OFFTRT", self._off_treatment(self.timeline.off_treatment))
        for number, day in enumerate(self.timeline.contacts, 1):
            yield Event("FOLLOWUP", self._follow_up(day), number)
        if self.timeline.off_study:
            yield Event("OFFSTUDY", milestones.off_study(self.patient))

    def _screening(self) -> list[Form]:
        patient, day, random = self.patient, self.timeline.screening, self.random
        return [
            milestones.demographics(patient, random),
            milestones.eligibility(patient, self.key, random),
            self.exams.baseline(day),
            *self._spinal_exam(day),
            assessments.vital_signs(patient, [day], 0, random),
            assessments.neurological(patient, day, 0, random),
            assessments.procedures(patient, day, 0, random),
        ]

    def _course(self, number: int, start: date) -> list[Form]:
        patient, decline, random = self.patient, self._decline(start), self.random
        missed = self.misses_an_assessment and number == 2
        scan_is_due = number > 1 and number % 2 == 1
        return [
            Form("COURSE", {"COURSE": {"EXSTDAT": start}}),
            self.exams.later(start),
            assessments.vital_signs(patient, [start, start + 2 * WEEK], decline, random),
            assessments.neurological_not_collected(start)
            if missed
            else assessments.neurological(patient, start, decline, random),
            *([assessments.procedures(patient, start, decline, random)] if scan_is_due else []),
        ]

    def _off_treatment(self, day: date) -> list[Form]:
        patient, decline, random = self.patient, self._decline(day), self.random
        if patient.story in (Story.DIED_ON_TREATMENT, Story.WITHDREW):
            return [milestones.off_treatment(patient)]
        return [
            milestones.off_treatment(patient),
            self.exams.later(day),
            *self._spinal_exam(day),
            assessments.vital_signs(patient, [day], decline, random),
            assessments.neurological(patient, day, decline, random),
            assessments.procedures(patient, day, decline, random),
        ]

    def _follow_up(self, day: date) -> list[Form]:
        contact = milestones.follow_up(self.patient, day, self.random)
        in_clinic = contact.row("FU")["FUCONT"] == milestones.CLINIC_APPOINTMENT
        return [contact, *(self._spinal_exam(day) if in_clinic else [])]

    def _spinal_exam(self, day: date) -> list[Form]:
        return [self.spinal_exams.exam(day)] if self.patient.spinal else []

    def _decline(self, day: date) -> float:
        """A patient whose tumour progresses worsens over the last twelve weeks of treatment."""
        if not (self.patient.progresses and self.timeline.off_treatment):
            return 0
        return max(0, 1 - (self.timeline.off_treatment - day) / (12 * WEEK))
