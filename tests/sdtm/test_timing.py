import pytest

from odmtools.core.engine import Engine
from odmtools.core.sql import literal
from odmtools.sdtm import timing
from odmtools.study.mappings import Epoch

EPOCHS = [Epoch.model_validate(e) for e in ({"name": "S"}, {"name": "T", "from": "A"}, {"name": "F", "after": "B"})]


@pytest.fixture(scope="module")
def evaluate():
    engine = Engine()

    def evaluate(sql, **moments):
        known = ", ".join(f"{timing.known(f'{literal(text)}::VARCHAR')} AS _{name}" for name, text in moments.items())
        return engine.value(f"SELECT {sql} FROM (SELECT {known})")

    return evaluate


@pytest.mark.parametrize(
    ("moment", "day"),
    [("2024-02-28", -1), ("2024-02-29T23:59", 1), ("2024-03-01", 2), ("2024-03", None), ("2024---01", None)],
)
def test_there_is_no_day_0(evaluate, moment, day):
    assert evaluate(timing.study_day("_m", "DATE '2024-02-29'"), m=moment) == day


@pytest.mark.parametrize(
    ("moment", "start", "end", "of_visit", "epoch"),
    [
        ("2024-01-09", "2024-01-10", "2024-03-20", "T", "S"),
        ("2024-01-10", "2024-01-10", "2024-03-20", "S", "T"),
        ("2024-01-10T08:00", "2024-01-10T09:00", None, None, "S"),
        ("2024-03-20T23:00", "2024-01-10", "2024-03-20", None, "T"),
        ("2024-03-21", "2024-01-10", "2024-03-20", None, "F"),
        ("2024-02", "2024-01-10", "2024-03-20", None, "T"),
        ("2024-01", "2024-01-10", "2024-03-20", None, None),
        ("2024-01", "2024-01-10", "2024-03-20", "S", "S"),
        ("2024-01", "2024-01-10", "2024-03-20", "F", None),
        ("2025-01-01", "2024-01-10", None, None, "T"),
        ("2025-01-01", "2024-01-10", None, "F", "F"),
        ("2025-01-01", None, None, None, None),
        (None, "2024-01-10", "2024-03-20", "F", "F"),
    ],
)
def test_the_date_decides_the_epoch_as_far_as_it_can(evaluate, moment, start, end, of_visit, epoch):
    assert evaluate(timing.epoch("_m", EPOCHS, literal(of_visit)), m=moment, A=start, B=end) == epoch


@pytest.mark.parametrize(
    ("moment", "exposure", "leniently", "strictly"),
    [
        ("2024-01-09", "2024-01-10", True, True),
        ("2024-01-10T08:00", "2024-01-10", True, False),
        ("2024-01-10T08:00", "2024-01-10T09:00", True, True),
        ("2024-01-10T10:00", "2024-01-10T09:00", False, False),
        ("2024-01", "2024-01-10", False, False),
        ("2023-12", "2024-01-10", True, True),
        ("2024-01-09", None, False, False),
    ],
)
def test_before_exposure(evaluate, moment, exposure, leniently, strictly):
    found = [evaluate(timing.is_before_exposure("_m", "_x", same_day=s), m=moment, x=exposure) for s in (True, False)]
    assert list(map(bool, found)) == [leniently, strictly]
