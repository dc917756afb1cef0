"""Who a patient is, and when things happen to them."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum, auto
from random import Random

FIRST_CONSENT = date(2022, 11, 14)
LAST_VISIT = date(2025, 6, 20)
PLANNED_COURSES = 12
PLANNED_CONTACTS = 6
WEEK = timedelta(weeks=1)


class Story(Enum):
    DIED_IN_FOLLOW_UP = auto()
    COMPLETED = auto()
    IN_FOLLOW_UP = auto()
    ON_TREATMENT = auto()
    SCREEN_FAILURE = auto()
    LOST = auto()
    DIED_ON_TREATMENT = auto()
    WITHDREW = auto()


# Stories are dealt in turn, not drawn, so that a dozen subjects fill every field at any seed.
_STORIES = (*Story, Story.DIED_IN_FOLLOW_UP, Story.IN_FOLLOW_UP, Story.DIED_IN_FOLLOW_UP, Story.ON_TREATMENT)


@dataclass(frozen=True, slots=True)
class Timeline:
    consent: date
    screening: date
    courses: list[date]
    off_treatment: date | None
    contacts: list[date]
    off_study: date | None

    def course_of(self, day: date) -> tuple[int | None, int | None]:
        """The course that a day lies in, and its day in that course."""
        number = bisect_right(self.courses, day)
        return (number, (day - self.courses[number - 1]).days + 1) if number else (None, None)


@dataclass(frozen=True, slots=True)
class Patient:
    story: Story
    timeline: Timeline
    sex: str
    age: int
    height: float
    weight: float
    systolic: int
    hand: str
    # The tumour has reached the spinal cord, so the SCI exam applies.
    spinal: bool
    # Admitted although a criterion is not met.
    waived: bool

    @property
    def is_child(self) -> bool:
        return self.age < 16

    @property
    def dies(self) -> bool:
        return self.story in (Story.DIED_IN_FOLLOW_UP, Story.DIED_ON_TREATMENT)

    @property
    def progresses(self) -> bool:
        return self.dies or self.story is Story.LOST


def make_patient(index: int, random: Random) -> Patient:
    story = _STORIES[index % len(_STORIES)]
    sex = random.choice("MMMFF")
    if index % 19 == 3:
        age = random.randint(12, 15)
        height, mass_index = 78 + 6 * age + random.uniform(-6, 6), random.uniform(17, 23)
    else:
        age = round(random.triangular(22, 82, 61))
        height, mass_index = random.triangular(150, 178) + 13 * (sex == "M"), random.triangular(19, 35, 25)
    return Patient(
        story=story,
        timeline=_timeline(story, random),
        sex=sex,
        age=age,
        height=round(height, 1),
        weight=mass_index * height * height / 10_000,
        systolic=random.randint(100, 122) + age // 3,
        hand=random.choices(("RIGHT", "LEFT", "BILATERAL"), (86, 11, 3))[0],
        spinal=index % 5 == 0,
        waived=index % 36 == 9,
    )


def _timeline(story: Story, random: Random) -> Timeline:
    """Lays the visits out in weeks from consent, then finds them a place in the calendar."""
    courses: list[int] = []
    if story is not Story.SCREEN_FAILURE:
        courses.append(random.randint(2, 3))
        for _ in range((PLANNED_COURSES if story is Story.COMPLETED else random.randint(2, 7)) - 1):
            courses.append(courses[-1] + (5 if random.random() < 0.1 else 4))
    treatment_ends = courses[-1] + random.randint(3, 4) if courses else 1
    contacts = [treatment_ends + 10 * (number + 1) for number in range(_contact_count(story, random))]
    last_week = contacts[-1] if contacts else treatment_ends

    ongoing = story in (Story.ON_TREATMENT, Story.IN_FOLLOW_UP)
    latest = LAST_VISIT - last_week * WEEK
    consent = latest - timedelta(random.randint(0, 7 if ongoing else (latest - FIRST_CONSENT).days))
    consent -= timedelta(max(0, consent.weekday() - 4))  # clinics are closed at the weekend
    return Timeline(
        consent=consent,
        screening=consent + WEEK,
        courses=[consent + week * WEEK for week in courses],
        off_treatment=consent + treatment_ends * WEEK if courses and story is not Story.ON_TREATMENT else None,
        contacts=[consent + week * WEEK for week in contacts],
        off_study=None if ongoing else consent + last_week * WEEK,
    )


def _contact_count(story: Story, random: Random) -> int:
    if story is Story.COMPLETED:
        return PLANNED_CONTACTS
    followed = story in (Story.DIED_IN_FOLLOW_UP, Story.IN_FOLLOW_UP, Story.LOST)
    return random.randint(2, PLANNED_CONTACTS - 1) if followed else 0
