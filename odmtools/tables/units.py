"""Units: the ways people spell them, and exact conversions between them."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

from odmtools.core.engine import Engine
from odmtools.study.model import Conversion

# Converted numbers keep this many decimals. Rounding for a report is a later step.
DECIMALS = 10

_SPELLINGS = {
    "kg": "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos",
    "g": "g gm gram grams gramm",
    "LB": "lb lbs pound pounds lb_av",
    "oz": "oz ounce ounces oz_av",
    "m": "m meter meters metre metres",
    "cm": "cm cms centimeter centimeters centimetre centimetres centimetros zentimeter",
    "mm": "mm millimeter millimeters millimetre millimetres",
    "in": "in ins inch inches in_i",
    "ft": "ft foot feet ft_i",
    "m2": "m2 sqm squaremeter squaremeters squaremetre squaremetres",
    "kg/m2": "kg/m2 kg/sqm",
    "C": "c cel celsius celcius centigrade",
    "F": "f fahrenheit farenheit",
    "K": "k kelvin",
    "mmHg": "mmhg millimetersofmercury millimetresofmercury millimeterofmercury",
    "cmHg": "cmhg",
    "kPa": "kpa",
    "%": "% percent pct percentage",
    "beats/min": "bpm beats/min beat/min",
    "breaths/min": "brpm breaths/min breath/min resp/min respirations/min",
    "/min": "/min 1/min min-1 times/min",
}
_BY_SPELLING = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# These say how often, but not of what: bpm is written for breaths as well as beats.
_ANY_RATE = {"bpm", *_SPELLINGS["/min"].split()}

# Each unit as (offset, size): a number in the first unit of its family is (number + offset) * size.
_FAMILIES = (
    {"kg": ("0", "1"), "g": ("0", "0.001"), "LB": ("0", "0.45359237"), "oz": ("0", "0.028349523125")},
    {"cm": ("0", "1"), "m": ("0", "100"), "mm": ("0", "0.1"), "in": ("0", "2.54"), "ft": ("0", "30.48")},
    {"C": ("0", "1"), "F": ("-32", "5/9"), "K": ("-273.15", "1")},
    {"mmHg": ("0", "1"), "cmHg": ("0", "10"), "kPa": ("0", "760000/101325")},
)


def cdisc_unit(text: str) -> str | None:
    """The CDISC spelling of a unit, or None for one that is not known."""
    return _BY_SPELLING.get(_fold(text))


def spell_unit(text: str, expected: str = "") -> str:
    """The CDISC spelling where there is one, else the text. `expected` says what a bare rate is a rate of."""
    if expected.endswith("/min") and expected in _SPELLINGS and _fold(text) in _ANY_RATE:
        return expected
    return cdisc_unit(text) or text.strip()


def _fold(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip()
    # In these, the letter case is the meaning: mM is millimolar.
    if text in ("mM", "M", "G"):
        return text
    text = re.sub(r"\bper\b|\bpro\b", "/", text.casefold())
    text = re.sub(r"[\s.^°()\[\]{}]", "", text)
    return re.sub(r"^deg(rees?)?(?=.)", "", re.sub(r"/minutes?$", "/min", text))


class Units:
    """The built-in conversions, and a study's own, which take precedence."""

    def __init__(self, own: Iterable[Conversion] = ()) -> None:
        # (source, target) gives (offset, factor).
        self._ways: dict[tuple[str, str], tuple[Fraction, Fraction]] = {}
        for family in _FAMILIES:
            for source, target in permutations(family, 2):
                offset, size, target_offset, target_size = map(Fraction, (*family[source], *family[target]))
                self._ways[source, target] = (offset - target_offset * target_size / size, size / target_size)
        for way in own:
            factor = Fraction(way.factor) / Fraction(way.divisor)
            self._ways[spell_unit(way.source), spell_unit(way.target)] = (Fraction(way.offset), factor)

    def converts(self, source: str, target: str) -> bool:
        return source == target or (source, target) in self._ways

    def convert(self, number: Decimal, source: str, target: str) -> Decimal | None:
        if source == target:
            return number
        if (source, target) not in self._ways or not number.is_finite():
            return None
        offset, factor = self._ways[source, target]
        scaled = round((Fraction(number) + offset) * factor * 10**DECIMALS)
        return Decimal(scaled).scaleb(-DECIMALS).normalize()

    def install(self, engine: Engine) -> None:
        """Gives SQL the macros `cdisc_unit` and `convert_unit`."""
        # The odd column names cannot capture a name in a macro's argument.
        engine.create("work.unit_spellings", {"#spelling": "VARCHAR", "#unit": "VARCHAR"}, _BY_SPELLING.items())
        engine.create(
            "work.conversions",
            {"#from": "VARCHAR", "#to": "VARCHAR", "#offset": "DOUBLE", "#factor": "DOUBLE"},
            ((*units, float(offset), float(factor)) for units, (offset, factor) in self._ways.items()),
        )
        engine.execute(rf"""
            CREATE MACRO cdisc_unit(spelling) AS coalesce((
                SELECT "#unit" FROM work.unit_spellings
                WHERE "#spelling" = regexp_replace(lower(spelling), '[\s.^°]', '', 'g')
                  AND spelling NOT IN ('mM', 'M', 'G')), spelling);
            CREATE MACRO convert_unit(amount, from_unit, to_unit) AS TRY_CAST(CASE
                WHEN cdisc_unit(from_unit) = cdisc_unit(to_unit) THEN amount::DOUBLE
                ELSE (SELECT (amount + "#offset") * "#factor" FROM work.conversions
                      WHERE "#from" = cdisc_unit(from_unit) AND "#to" = cdisc_unit(to_unit))
            END AS DECIMAL(38, {DECIMALS}));
        """)
