from contextlib import closing
from decimal import Decimal

import pytest

from odmtools.core.engine import Engine
from odmtools.study.model import Conversion
from odmtools.tables.units import Units, cdisc_unit, spell_unit

CONVERSIONS = [
    ("100", "LB", "kg", "45.359237"),
    ("70", "in", "cm", "177.8"),
    ("1.8", "m", "cm", "180"),
    ("98.6", "F", "C", "37"),
    ("-40", "C", "F", "-40"),
    ("310.15", "K", "F", "98.6"),
    ("100", "F", "C", "37.7777777778"),
    ("101.325", "kPa", "mmHg", "760"),
    ("16", "oz", "LB", "1"),
]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("lbs.", "LB"),
        ("Inches", "in"),
        ("[in_i]", "in"),
        ("°F", "F"),
        ("ºC", "C"),
        ("℃", "C"),
        ("degrees Celsius", "C"),
        ("mm Hg", "mmHg"),
        ("mm[Hg]", "mmHg"),
        ("m²", "m2"),
        ("beats per minute", "beats/min"),
        ("mM", None),
        ("stone", None),
    ],
)
def test_spellings(text, unit):
    assert cdisc_unit(text) == unit


def test_a_bare_rate_is_a_rate_of_what_is_expected():
    assert [spell_unit(text, "breaths/min") for text in ("bpm", "per min", "beats/min")] == [
        "breaths/min",
        "breaths/min",
        "beats/min",
    ]


def test_python_and_sql_convert_alike():
    with closing(Engine()) as engine:
        Units().install(engine)
        for number, source, target, expected in CONVERSIONS:
            assert Units().convert(Decimal(number), source, target) == Decimal(expected)
            assert engine.value(f"SELECT convert_unit({number}, '{source}', '{target}')") == Decimal(expected)
        assert engine.value("SELECT convert_unit(1, 'kg', 'cm')") is None


def test_a_studys_own_conversion_wins():
    units = Units([Conversion("lb", "kg", Decimal("0.4536"))])
    assert units.convert(Decimal(100), "LB", "kg") == Decimal("45.36")
