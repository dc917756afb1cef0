import math
import random

import pandas
import pyreadstat
import pytest

from odmtools.core.errors import OutputError
from tests.packages import Bench, char, num


def written(tmp_path, variables, rows, **facts):
    bench = Bench().add("XX", variables, rows, **facts)
    bench.write(tmp_path, "xpt,csv")
    data, meta = pyreadstat.read_xport(tmp_path / "xx.xpt", output_format="dict")
    return data, meta, [(each["code"], each["severity"], each["line"]) for each in bench.findings()], bench


def test_numbers_have_the_bytes_of_ibm_floats(tmp_path):
    # The first three are the examples of SAS's TS-140, and -118.625 is the usual textbook one.
    expected = {1.0: "4110", -1.0: "c110", 2.0: "4120", -118.625: "c276a0", 0.0: "", None: "2e", 0.0625: "4010"}
    written(tmp_path, [num("N")], [[number] for number in expected])
    content = (tmp_path / "xx.xpt").read_bytes()
    assert len(content) % 80 == 0
    assert content[-80:] == b"".join(bytes.fromhex(each).ljust(8, b"\0") for each in expected.values()).ljust(80)


def test_every_double_in_range_comes_back_exactly(tmp_path):
    generator = random.Random(1)
    numbers = [math.ldexp(generator.uniform(-1, 1), generator.randint(-200, 250)) for _ in range(2000)]
    numbers += [number for power in range(-20, 60) for number in (2.0**power, math.nextafter(2.0**power, 0))]
    data, _, findings, _ = written(tmp_path, [num("N"), char("C")], [[number, "x" * 80] for number in numbers])
    assert data["N"] == numbers
    assert pandas.read_sas(tmp_path / "xx.xpt", encoding="ascii")["N"].tolist() == numbers
    assert findings == []


def test_numbers_that_xpt_cannot_hold_are_reported(tmp_path):
    rows = [[1e80, 1], [1e-90, 2**53], [math.inf, 2**53 + 1], [math.nan, -7], [-0.0, None]]
    data, _, findings, _ = written(tmp_path, [num("F"), num("I")], rows)
    assert data == {"F": [None, None, None, None, 0], "I": [1, 2**53, 2**53, -7, None]}
    assert findings == [("SDTM-LIMIT", "error", line) for line in (101, 102, 103, 103, 104)]


def test_text_is_transliterated_with_a_finding_for_each_value(tmp_path):
    texts = ["37°C", "plain", "37°C", None, "5 μg café"]
    data, meta, findings, bench = written(tmp_path, [char("T"), num("N")], [[text, 1] for text in texts])
    assert data["T"] == ["37degC", "plain", "37degC", "", "5 ug cafe"]
    assert meta.variable_storage_width["T"] == 9
    assert findings == [("SDTM-ASCII", "warning", line) for line in (101, 103, 105)]
    assert bench.findings()[0]["value"] == "37°C"
    assert "5 μg café" in (tmp_path / "xx.csv").read_text(encoding="utf-8")


def test_define_states_the_width_that_xpt_has(tmp_path):
    written(tmp_path, [char("T")], [["37°C"]])
    assert b'Length="6"' in (tmp_path / "define.xml").read_bytes()


def test_text_over_200_bytes_is_never_cut_silently(tmp_path):
    data, _, findings, bench = written(tmp_path, [char("T")], [["a" * 200], ["b" * 200 + "end"], ["c" * 198 + "°"]])
    assert data["T"] == ["a" * 200, "b" * 200, "c" * 198 + "de"]
    assert findings == [("SDTM-LIMIT", "error", 102), ("SDTM-ASCII", "warning", 103), ("SDTM-LIMIT", "error", 103)]
    assert bench.findings()[0]["message"] == 'XX.T takes 203 bytes in XPT, which holds 200. Left out: "end".'


def test_keys_that_become_one_are_an_error(tmp_path):
    _, _, findings, _ = written(tmp_path, [char("USUBJID")], [["E1"], ["É1"], ["É2"]], keys=("USUBJID",))
    assert [finding for finding in findings if finding[1] == "error"] == [("SDTM-LIMIT", "error", 102)]


def test_a_label_is_transliterated_with_a_finding(tmp_path):
    _, meta, findings, _ = written(tmp_path, [char("T", "Größe")], [["x"]])
    assert meta.column_labels == ["Grosse"]
    assert findings == [("SDTM-ASCII", "warning", None)]


@pytest.mark.parametrize(
    ("variable", "message"),
    [(char("NINECHARS"), "XX.NINECHARS is not a name"), (char("T", "x" * 39 + "°"), "has 42 characters")],
)
def test_names_and_labels_that_do_not_fit_stop_the_job(tmp_path, variable, message):
    with pytest.raises(OutputError, match=message):
        written(tmp_path, [variable], [["x"]])
    assert list(tmp_path.iterdir()) == []


def test_many_records_are_written_as_few_are(tmp_path, monkeypatch):
    rows = [(f"text {n}" * (n % 3) or None, n / 4) for n in range(50)]
    few = Bench().add("XX", [char("TEXT"), num("SIZE")], rows).write(tmp_path / "few", "xpt")
    monkeypatch.setattr("odmtools.output.xpt._FEW_RECORDS", 0)
    monkeypatch.setattr("odmtools.core.table.Table.batches.__defaults__", (7,))
    many = Bench().add("XX", [char("TEXT"), num("SIZE")], rows).write(tmp_path / "many", "xpt")
    assert (many / "xx.xpt").read_bytes() == (few / "xx.xpt").read_bytes()
