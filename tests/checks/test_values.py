import pytest

from odmtools.api.checking import check, validate
from tests.foreign import item_def, metadata, record, write_foreign
from tests.support import event, form, group, subject, write_export


def range_check(comparator, *values, soft=False, unit=""):
    limits = "".join(f"<CheckValue>{value}</CheckValue>" for value in values)
    unit_ref = f'<MeasurementUnitRef MeasurementUnitOID="U.{unit}"/>' if unit else ""
    return (
        f'<RangeCheck Comparator="{comparator}" SoftHard="{"Soft" if soft else "Hard"}">{limits}{unit_ref}</RangeCheck>'
    )


def units(*names):
    return "".join(f'<MeasurementUnitRef MeasurementUnitOID="U.{name}"/>' for name in names)


# For each item: its definition, and the codes that each value must give.
CASES = {
    "words": (item_def("words", Length=3), {"äöü": "", "four": "LENGTH", " abc": "SPELLING"}),
    "whole": (item_def("whole", "integer", Length=2), {"-099": "", "100": "LENGTH", "1.5": "DATATYPE"}),
    "exact": (
        item_def("exact", "float", Length=4, SignificantDigits=1),
        {"999.90": "", "1.25": "LENGTH", "1000": "LENGTH", "1,540": "DATATYPE", "1,5": "SPELLING"},
    ),
    "coded": (
        item_def("coded", inside='<CodeListRef CodeListOID="CL"/>'),
        {"NA": "", "na": "SPELLING", "1": "CODELIST"},
    ),
    "lt": (item_def("lt", "integer", range_check("LT", 10)), {"9": "", "10": "RANGE"}),
    "le": (item_def("le", "float", range_check("LE", 10)), {"10.0": "", "10.01": "RANGE"}),
    "gt": (item_def("gt", "integer", range_check("GT", 9)), {"10": "", "9": "RANGE"}),
    "ge": (item_def("ge", "integer", range_check("GE", 9, soft=True)), {"9": "", "8": "RANGE", "x": "DATATYPE"}),
    "eq": (item_def("eq", inside=range_check("EQ", "a")), {"a": "", "b": "RANGE"}),
    "ne": (item_def("ne", "float", range_check("NE", 0)), {"1": "", "0.0": "RANGE"}),
    "among": (item_def("among", "integer", range_check("IN", 1, 3)), {"3": "", "2": "RANGE"}),
    "notin": (item_def("notin", "integer", range_check("NOTIN", 1, 3)), {"2": "", "03": "RANGE"}),
    "day": (
        item_def("day", "partialDate", range_check("GE", "2024-06-15")),
        {"2024-06-15": "", "2024-06": "", "2024": "", "2024-05": "RANGE"},
    ),
    "clock": (item_def("clock", "partialTime", range_check("LT", "12:30")), {"12": "", "12:29": "", "13": "RANGE"}),
    "mass": (
        item_def("mass", "float", units("kg", "lb") + range_check("LE", 100, unit="kg")),
        {("220", "U.lb"): "", ("221", "U.lb"): "RANGE", ("5", "U.cm"): "UNIT", ("5", "U.st"): "UNIT", "5": "UNIT"},
    ),
    "script": (
        item_def(
            "script",
            inside='<RangeCheck SoftHard="Hard"><FormalExpression Context="js">0</FormalExpression></RangeCheck>',
        ),
        {"x": ""},
    ),
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    values = [(item, value) for item, (_, expected) in CASES.items() for value in expected]
    records = (record("G", key, **{item: value}) for key, (item, value) in enumerate(values, 1))
    code_list = '<CodeList OID="CL" Name="CL" DataType="text"><EnumeratedItem CodedValue="NA"/>'
    code_list += '<EnumeratedItem CodedValue="01"/></CodeList>'
    definitions = metadata(*(definition for definition, _ in CASES.values()), code_list, units=["kg", "lb", "cm"])
    path = write_foreign(
        tmp_path_factory.mktemp("values") / "a.xml", subject("1", event("V", form("F", *records))), metadata=definitions
    )
    with validate(path, ignore=["ODM-REF", "ODM-SCHEMA"]) as report:
        yield report


@pytest.mark.parametrize("item", CASES)
def test_each_value_is_held_to_its_definition(report, item):
    found = [(finding["value"], finding["code"]) for finding in report.findings if finding["item"] == item]
    expected = [(value[0] if isinstance(value, tuple) else value, code) for value, code in CASES[item][1].items()]
    assert found == [(value, f"ODM-{code}") for value, code in expected if code]


def test_a_soft_range_warns_and_what_was_not_judged_is_counted(report):
    severities = {f["item"]: f["severity"] for f in report.findings if f["code"] == "ODM-RANGE"}
    outcome = next(outcome for outcome in report.outcomes if outcome.code == "ODM-RANGE")
    assert (severities["ge"], severities["gt"]) == ("warning", "error")
    assert outcome.undecided == 4  # One is no number, and three are in no unit that gives kg.
    assert "range checks of 1 item, written in js" in " ".join(outcome.notes)


def test_other_spellings_give_one_notice_for_each_item_and_the_same_findings(tmp_path):
    def findings(name, day, weight, result):
        vitals = form("F.VS", *(group("VS", n, VSDAT=day, WEIGHT_VSORRES=weight) for n in (1, 2)))
        exam = form("F.PE", group("PE_SYSTEM", 1, PETEST="CV", PERES=result), key=1)
        path = write_export(tmp_path / name, subject("1", event("SE.SCREEN", vitals, exam)))
        return [(finding["code"], finding["item"], finding["group_key"]) for finding in check(path).findings]

    clean, typed = (
        findings("clean.xml", "2024-10-15", "-70.5", "A"),
        findings("typed.xml", "15-OCT-2024", " -70,5", "a"),
    )
    assert {"VIT02", "VIT07", "PE01"} <= {code for code, *_ in clean}
    assert [finding for finding in typed if finding[0] != "ODM-SPELLING"] == clean
    assert [item for code, item, _ in typed if code == "ODM-SPELLING"] == [
        "IT.VS.VSDAT",
        "IT.VS.WEIGHT_VSORRES",
        "IT.PE_SYSTEM.PERES",
    ]


def test_data_with_no_metadata_is_not_shown_as_passed(tmp_path):
    path = write_foreign(tmp_path / "a.xml", subject("1", event("V", form("F", record("G", n="x")))))
    reasons = {outcome.code: outcome.not_run for outcome in validate(path).outcomes}
    assert all("no metadata" in reasons[f"ODM-{code}"] for code in ("DATATYPE", "LENGTH", "CODELIST", "MANDATORY"))
