from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from odmtools.odm.definitions import DATA_TYPES
from odmtools.tables.values import CodeFinder, Format, is_respelled, read_value


def read(text, data_type, **format):
    return read_value(text, Format(data_type, **format))


@pytest.mark.parametrize(
    ("data_type", "text"),
    [
        ("integer", "-007"),
        ("integer", "+5"),
        ("float", "1.540"),
        ("float", ".5"),
        ("double", "1.5E+3"),
        ("double", "-INF"),
        ("boolean", "0"),
        ("boolean", "true"),
        ("date", "2024-02-29"),
        ("date", "2024-02-29+01:00"),
        ("time", "23:59:59.5Z"),
        ("datetime", "2024-10-15T08:30:00-05:00"),
        ("partialDate", "2024"),
        ("partialDate", "2024-10"),
        ("partialTime", "08"),
        ("partialTime", "08:30"),
        ("partialDatetime", "2024-10-15T08"),
        ("incompleteDate", "2024---15"),
        ("incompleteTime", "-:30:-"),
        ("incompleteDatetime", "2004---15T-:05:-"),
        ("incompleteDatetime", "-----T07:15:-"),
        ("incompleteDatetime", "-----T-:-:-"),
        ("incompleteDate", "-----"),
        ("durationDatetime", "P1Y2M3DT4H"),
        ("durationDatetime", "P2W"),
        ("intervalDatetime", "2024-01-01/P1D"),
        ("hexBinary", "0fA1"),
        ("base64Binary", "aGk=\n"),
        ("URI", "urn:a:b%20c"),
    ],
)
def test_valid_odm_is_neither_a_problem_nor_respelled(data_type, text):
    reading = read(text, data_type)
    assert reading.value is not None
    assert (reading.problem, is_respelled(text, reading, data_type)) == ("", False)


@pytest.mark.parametrize(
    ("data_type", "text", "value"),
    [
        ("date", "15-OCT-2024", "2024-10-15"),
        ("date", "15oct2024", "2024-10-15"),
        ("date", "1 Jan 1950", "1950-01-01"),
        ("date", "October 3rd, 2024", "2024-10-03"),
        ("date", "3. März 2024", "2024-03-03"),
        ("date", "2008 01 02", "2008-01-02"),
        ("date", "2024/3/4", "2024-03-04"),
        ("date", "2024年3月4日", "2024-03-04"),
        ("date", "20240304", "2024-03-04"),
        ("date", "13/04/2024", "2024-04-13"),
        ("date", "04/13/2024", "2024-04-13"),
        ("date", "04.04.2024", "2024-04-04"),
        ("date", "2024-03-04 00:00:00", "2024-03-04"),
        ("datetime", "2020-01-01T10:30:00+0100", "2020-01-01T10:30:00+01:00"),
        ("datetime", "2020-01-01 10:30:00.5-05", "2020-01-01T10:30:00.5-05:00"),
        ("datetime", "2020-01-01 10:30:00 UTC", "2020-01-01T10:30:00Z"),
        ("datetime", "01JAN2020:10:30:00", "2020-01-01T10:30:00"),
        ("datetime", "20200101T103000", "2020-01-01T10:30:00"),
        ("datetime", "2020-12-31T24:00:00", "2021-01-01T00:00:00"),
        ("partialDate", "UN-OCT-2024", "2024-10"),
        ("partialDate", "UNOCT2024", "2024-10"),
        ("partialDate", "UN UNK 2024", "2024"),
        ("partialDate", "05-UNK-2024", "2024---05"),
        ("partialDate", "2024-10-UN", "2024-10"),
        ("partialDate", "Oct 2024", "2024-10"),
        ("partialTime", "8:05", "08:05"),
        ("partialTime", "0805", "08:05"),
        ("partialTime", "12:05 am", "00:05"),
        ("partialTime", "1:05 PM", "13:05"),
        ("time", "08:05", "08:05"),
        ("datetime", "2024-10-15 08:30", "2024-10-15T08:30"),
        ("datetime", "15 OCT 2024 8:30:10", "2024-10-15T08:30:10"),
        ("float", "70,5", "70.5"),
        ("float", "0,540", "0.540"),
        ("float", "1234,567", "1234.567"),
        ("float", "1,234.5", "1234.5"),
        ("float", "1.234,5", "1234.5"),
        ("float", "1e-2", "0.01"),
        ("float", "−７", "-7"),
        ("integer", "1,234,567", "1234567"),
        ("boolean", "TRUE", "true"),
    ],
)
def test_other_spellings_are_read(data_type, text, value):
    reading = read(text, data_type)
    assert (reading.value, reading.problem, is_respelled(text, reading, data_type)) == (value, "", True)


@pytest.mark.parametrize(
    ("data_type", "text", "cause"),
    [
        ("date", "03/04/2024", "day or the month"),
        ("date", "03.04.2024", "day or the month"),
        ("date", "03042024", "day or the month"),
        ("partialDate", "UN/03/2024", "day or the month"),
        ("date", "15-OCT-24", "century"),
        ("float", "1,540", "decimals or thousands"),
        ("integer", "1,540", "decimals or thousands"),
    ],
)
def test_what_is_ambiguous_is_not_guessed(data_type, text, cause):
    reading = read(text, data_type)
    assert reading.value is None
    assert "ambiguous" in reading.problem and cause in reading.problem and reading.remedy


@pytest.mark.parametrize(
    ("data_type", "text", "format", "value"),
    [
        ("date", "03/04/2024", {"date_format": "DD/MM/YYYY"}, "2024-04-03"),
        ("date", "03/04/2024", {"date_format": "%m/%d/%Y"}, "2024-03-04"),
        ("date", "03042024", {"date_format": "DDMMYYYY"}, "2024-04-03"),
        ("date", "2024-03-04", {"date_format": "DD/MM/YYYY"}, "2024-03-04"),
        ("date", "04/13/2024", {"date_format": "DD/MM/YYYY"}, None),
        ("datetime", "03/04/2024 10:00", {"date_format": "MM/DD/YYYY HH:MM"}, "2024-03-04T10:00"),
        ("float", "1,540", {"decimal_mark": ","}, "1.540"),
        ("float", "1,540", {"decimal_mark": "."}, "1540"),
        ("float", "1.54", {"decimal_mark": ","}, "1.54"),
        ("float", "1.540", {"decimal_mark": ","}, None),
    ],
)
def test_a_declared_format_settles_it(data_type, text, format, value):
    assert read(text, data_type, **format).value == value


@pytest.mark.parametrize(
    ("data_type", "text"),
    [
        *(("integer", text) for text in ("3.5", "1e3", "12 13", "٣", "1_000", "10²")),
        *(("float", text) for text in ("NaN", "INF", "70 kg", "<5", "1.2.3", "1,2,3", "-", ".")),
        *(("date", text) for text in ("2023-02-29", "2024-13-01", "0000-01-01", "31-APR-2024", "45580", "UN-UNK-UNKN")),
        *(("partialTime", text) for text in ("24:00", "12:60", "13:00 pm", "8", "8.30", "-")),
        ("boolean", "yes"),
        ("durationDatetime", "P"),
        ("intervalDatetime", "P1D/P2D"),
        ("hexBinary", "abc"),
        ("base64Binary", "abcde"),
    ],
)
def test_what_is_not_of_its_type_is_unreadable(data_type, text):
    reading = read(text, data_type)
    assert reading.value is None and reading.problem


@pytest.mark.parametrize(
    ("text", "earliest", "latest"),
    [
        ("2024-02", date(2024, 2, 1), date(2024, 2, 29)),
        ("2023", date(2023, 1, 1), date(2023, 12, 31)),
        ("15-UNK-2024", date(2024, 1, 15), date(2024, 12, 15)),
    ],
)
def test_a_partial_date_in_a_date_item_is_a_problem_but_keeps_its_bounds(text, earliest, latest):
    reading = read(text, "date")
    assert (reading.problem, reading.earliest, reading.latest) == ("is not a complete date", earliest, latest)


@given(st.dates(date(1900, 1, 1), date(2099, 12, 31)), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d%m%Y", "%d-%b-%Y"]))
def test_a_date_is_read_as_itself_or_not_at_all(day, pattern):
    assert read(day.strftime(pattern), "date").value in (day.isoformat(), None)
    assert read(day.strftime(pattern), "date", date_format=pattern).value == day.isoformat()


@given(st.text("0123456789-/.,: TZ+UNKOCTeP٣²", min_size=1, max_size=14))
def test_any_text_gives_a_value_or_a_problem(text):
    for data_type in DATA_TYPES:
        reading = read(text, data_type)
        assert reading.value or reading.problem


def test_codes_are_found_in_another_case_only_if_one_fits():
    codes = CodeFinder(["YES", "mg", "Mg", "01"])
    assert [codes.find(text) for text in ("yes", "Mg", "MG", "1")] == ["YES", "Mg", None, None]


def test_number_codes_are_found_by_value():
    assert CodeFinder(["01", "2"], "integer").find("1") == "01"
