"""Spreads mistakes over the trial, so that every kind is made about as often as every other."""

from collections import Counter
from random import Random

from odmtools.sampling.mistakes import MISTAKES, Mistake
from odmtools.sampling.records import Event, Form, Subject


class Planter:
    """Makes one mistake each on a share of the forms."""

    def __init__(self, rate: float, seed: int) -> None:
        self._rate = rate
        self._random = Random(f"{seed}/mistakes")
        self._owed = 0.0
        self.planted: Counter[str] = Counter()

    def plant(self, subject: Subject) -> list[tuple[Mistake, Event, Form]]:
        """Changes the subject's forms, and says which mistake went where."""
        untouched = [(event, form) for event in subject.events for form in event.forms]
        self._owed += self._rate * len(untouched)
        self._random.shuffle(untouched)
        candidates = list(MISTAKES)
        made = []
        while self._owed >= 1 and candidates:
            mistake = min(candidates, key=lambda candidate: self.planted[candidate.code])
            position = _make(mistake, untouched, subject)
            if position is None:
                candidates.remove(mistake)
                continue
            made.append((mistake, *untouched.pop(position)))
            self.planted[mistake.code] += 1
            self._owed -= 1
        return made


def _make(mistake: Mistake, forms: list[tuple[Event, Form]], subject: Subject) -> int | None:
    """Makes the mistake on the first form that allows it, and gives that form's position."""
    for position, (event, form) in enumerate(forms):
        if form.name == mistake.form and mistake.event in ("", event.name) and mistake.change(form, subject):
            return position
    return None
