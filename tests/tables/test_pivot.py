from odmtools import query
from tests.support import event, form, group, subject, write_export


def vital_signs(key, *rows):
    return subject(key, event("SE.SCREEN", form("F.VS", *(group("VS", n, **row) for n, row in enumerate(rows, 1)))))


def test_a_table_that_is_built_in_slices_has_every_row_in_order(tmp_path, monkeypatch):
    monkeypatch.setattr("odmtools.tables.pivot._BYTES_FOR_A_CELL", 10**12)  # A slice has one row.
    first = vital_signs("2", {"WEIGHT_VSORRES": "70", "VSNOTE": "a"}, {})
    path = write_export(tmp_path / "a.xml", first, vital_signs("1", {"WEIGHT_VSORRES": "heavy", "VSNOTE": "b"}))
    table = query(path, "SELECT subject, WEIGHT_VSORRES, collected(WEIGHT_VSORRES), VSNOTE FROM VS")
    assert list(table.rows()) == [("2", 70, "70", "a"), ("2", None, None, None), ("1", None, "heavy", "b")]
