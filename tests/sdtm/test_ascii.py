import sys

import pytest

from odmtools.sdtm.ascii import to_ascii


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5 \u03bcg and 5 \u00b5g", "5 ug and 5 ug"),
        ("3 × 10⁹/L per m²", "3 * 10^9/L per m2"),
        ("1½ cm", "1 1/2 cm"),
        ("≥ 2 ± 1, ≠ 3", ">= 2 +/- 1, != 3"),
        ("cafe\u0301 “quoted”", 'cafe "quoted"'),
        ("a\ue000b", "a?b"),
        ("line\nbreak é", "line\nbreak e"),
    ],
)
def test_meaning_is_kept(text, expected):
    assert to_ascii(text) == expected


def test_the_result_is_always_ascii():
    assert to_ascii("".join(map(chr, range(0, sys.maxunicode, 37)))).isascii()
