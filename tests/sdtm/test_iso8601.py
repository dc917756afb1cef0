import calendar

import pytest

from odmtools.core.engine import Engine
from odmtools.sdtm.iso8601 import is_iso8601


def accepted(texts, kind):
    engine = Engine()
    engine.create("t", {"text": "VARCHAR"}, [[text] for text in texts])
    return [text for (text,) in engine.rows(f"FROM t WHERE {is_iso8601('text', kind)}")]


@pytest.mark.parametrize(
    ("kind", "good", "bad"),
    [
        (
            "datetime",
            "2003 2003-12 2003-12-15T13 2003-12-15T13:14:17.1 2003-12-15T13Z 2003-12-15T13-05:00 2003---15 --12-15 "
            "-----T07:15 2003-12-15T-:15 2003-12-15T13:-:17 2003-12--T10:00 2003-12-01/2003-12-10 2003-12-01/P3D",
            "03 2003-13 2003-1-5 2003-12- 2003-- 2003-12-15T 2003-12-15T24:00 2003-12-15T13:60 2003-12T10 20031215 "
            "15/12/2003 2003-12-15T13:- P3D 2003-UN-UN ２００３",
        ),
        ("duration", "P2Y P10W P3M14D PT0.5H P5DT12.25H -PT15M P4.5W -P2M/-P1M", "P PT P1H P1DT P1W2D P1.5Y2M 5D 2003"),
    ],
)
def test_the_forms_of_sdtmig(kind, good, bad):
    assert accepted(good.split() + bad.split(), kind) == good.split()


def test_only_days_of_the_calendar():
    days = [(y, m, d) for y in (1900, 1996, 2000, 2023, 2024, 2100) for m in range(1, 13) for d in range(33)]
    real = [f"{y}-{m:02}-{d:02}" for y, m, d in days if 1 <= d <= calendar.monthrange(y, m)[1]]
    assert accepted([f"{y}-{m:02}-{d:02}" for y, m, d in days], "datetime") == real
