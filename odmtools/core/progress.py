"""How long work tells a caller where it stands."""

from collections.abc import Callable

# Called with the stage's name, the amount done, and the total where it is known.
Progress = Callable[[str, int, int | None], None]


def no_progress(stage: str, done: int, total: int | None) -> None:
    pass
