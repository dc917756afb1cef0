from datetime import date
from decimal import Decimal

import pytest

from odmtools.api.query import query
from odmtools.core.errors import UsageError
from tests.foreign import item_def, metadata, record, write_foreign
from tests.support import event, form, group, subject, write_export


def visit(*groups):
    return subject("001", event("SE.SCREEN", form("F.VS", *groups)))


def test_a_cell_keeps_its_text_its_unit_and_its_typed_value(tmp_path):
    path = write_export(
        tmp_path / "a.xml",
        visit(
            group("VS", 1, WEIGHT_VSORRES=(" 100 ", "lb"), VSDAT="15-oct-2024", KPS_RSORRES="090"),
            group("VS", 2, WEIGHT_VSORRES="70,25", VSDAT="2024-02", KPS_RSORRES="95"),
            group("VS", 3, WEIGHT_VSORRES="heavy", VSDAT="03/04/2024", KPS_RSORRES=" "),
            group("VS", 4, WEIGHT_VSORRES=("11", "stone")),
            group("VS", 5),
        ),
    )
    facets = ["X", "collected(X)", "amount(X)", "unit(X)", "converted(X)", "unreadable(X)", "blank(X)"]
    weight = ", ".join(facet.replace("X", "WEIGHT_VSORRES") for facet in facets)
    rows = list(query(path, f"SELECT {weight}, VSDAT, iso(VSDAT), latest(VSDAT), label(KPS_RSORRES) FROM VS").rows())
    assert [row[:7] for row in rows] == [
        (Decimal("45.359237"), "100", 100, "LB", True, False, False),
        (Decimal("70.25"), "70,25", Decimal("70.25"), "kg", False, False, False),
        (None, "heavy", None, "kg", False, True, False),
        (None, "11", 11, "stone", False, False, False),
        (None, None, None, None, False, False, True),
    ]
    assert [row[7:] for row in rows[:3]] == [
        (date(2024, 10, 15), "2024-10-15", date(2024, 10, 15), "Able"),
        (None, "2024-02", date(2024, 2, 29), "95"),
        (None, None, None, None),
    ]


def test_no_digit_is_lost(tmp_path):
    numbers = ["0.00000000000000000001", "123456789012345678.5", "-0"]
    path = write_export(tmp_path / "a.xml", visit(*(group("VS", n, TEMP_VSORRES=n) for n in numbers)))
    assert [row[0] for row in query(path, "SELECT TEMP_VSORRES FROM VS").rows()] == list(map(Decimal, numbers))


def test_a_cell_with_two_values_shows_both_and_is_unknown(tmp_path):
    path = write_foreign(tmp_path / "a.xml", visit(record("G", n=["1", "2"], same=["a", "a "])))
    assert list(query(path, "SELECT n, collected(n), unreadable(n), same FROM G").rows()) == [
        (None, "1 | 2", True, "a")
    ]


def test_names_that_clash_stay_apart(tmp_path):
    odd = {"a'b;--": "1", "site": "2", "x": "3", "X": "4"}
    path = write_foreign(tmp_path / "a.xml", visit(record("G", **odd), record("g", x="5")))
    sql = """SELECT "a'b;--", G.site, site_2, G.x, X_2, g_2.x FROM G, g_2"""
    assert list(query(path, sql).rows()) == [("1", "S1", "2", "3", "4", "5")]


def test_an_export_of_another_study_is_typed_by_its_own_metadata(tmp_path):
    path = write_foreign(
        tmp_path / "a.xml",
        visit(record("G", n="007", code="007", yes="1")),
        metadata=metadata(item_def("n", "integer"), item_def("code"), item_def("yes", "boolean")),
    )
    assert list(query(path, "SELECT subject, n, code, yes FROM G").rows()) == [("001", 7, "007", True)]


def test_a_wrong_query_is_a_usage_error(tmp_path):
    path = write_export(tmp_path / "a.xml", visit(group("VS", 1, VSNOTE="x")))
    with pytest.raises(UsageError, match="Did you mean VSNOTE"):
        query(path, "SELECT VSNOTES FROM VS")
    with pytest.raises(UsageError, match="cannot be run"):
        query(path, "SELECT VSNOTE::INTEGER FROM VS")
