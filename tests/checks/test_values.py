import pytest

from odmtools.api.checking import check, validate
from tests.foreign import item_def, metadata, record, write_foreign
from tests.studies import form_with, write_study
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
    "weight": (
        item_def(
            "weight",
            "float",
            units("kg", "lb")
            + range_check("GE", 30, unit="kg")
            + range_check("LE", 100, unit="kg")
            + range_check("LT", 225, unit="lb"),
        ),
        {("224", "U.lb"): "", ("225", "U.lb"): "RANGE", ("67", "U.lb"): "", ("66", "U.lb"): "RANGE"},
    ),
    "digits": (item_def("digits", inside=range_check("GE", 5)), {"10": "", "4.5": "RANGE"}),
    "letters": (item_def("letters", inside=range_check("GE", "b")), {"c": "", "a": "RANGE"}),
    "graded": (item_def("graded", inside=units("kg", "lb") + '<CodeListRef CodeListOID="CL"/>'), {"NA": "", "x ": ""}),
    "other": (item_def("other", "integer", range_check("GE", 5).replace(" Soft", ' ItemOID="lt" Soft')), {"1": ""}),
    "odd": (item_def("odd", "number"), {"x": ""}),
    "listed": (item_def("listed", inside='<ValueListRef ValueListOID="VL"/>'), {"x": ""}),
    "unknown": (item_def("unknown", "incompleteDate"), {"-----": ""}),
    "minute": (item_def("minute", "time"), {"10:30": "SPELLING"}),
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
    code_list += '<EnumeratedItem CodedValue="01"/><EnumeratedItem CodedValue="x "/></CodeList>'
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
    assert outcome.notes == (
        "Not run in part: range checks about another item, of 1 item (other);"
        " range checks written in js, of 1 item (script).",
    )


def test_a_type_that_is_unknown_or_lies_in_a_value_list_is_not_shown_as_passed(report):
    [note] = next(outcome.notes for outcome in report.outcomes if outcome.code == "ODM-DATATYPE")
    assert "value lists, of 1 item (listed)" in note
    assert "the unknown type number, of 1 item (odd)" in note


def test_a_time_with_no_seconds_is_not_said_to_be_respelled(report):
    [message] = (finding["message"] for finding in report.findings if finding["item"] == "minute")
    assert message == 'minute "10:30" lacks a part that ODM asks for, and was read as it stands.'


def test_expressions_are_listed_as_not_run_before_there_is_data(tmp_path):
    definitions = metadata(
        '<ItemGroupDef OID="G" Name="G"><ItemRef ItemOID="script" MethodOID="M"/></ItemGroupDef>',
        CASES["script"][0],
        '<MethodDef OID="M"><FormalExpression Context="XPath">1</FormalExpression></MethodDef>',
    )
    outcomes = validate(write_foreign(tmp_path / "a.xml", metadata=definitions)).outcomes
    reasons = {outcome.code: outcome.not_run for outcome in outcomes}
    assert reasons["ODM-RANGE"] == "range checks written in js, of 1 item (script)"
    assert reasons["DERIVED"] == "methods written in XPath, of 1 item (script)"
    assert reasons["ODM-REPEAT"] == "nothing to check"


def test_a_value_that_is_also_marked_null_is_reported(tmp_path):
    path = write_foreign(tmp_path / "a.xml", subject("1", event("V", form("F", record("G", n="5", m="")))))
    path.write_text(path.read_text("utf-8").replace(' Value="', ' IsNull="Yes" Value="'), "utf-8")
    found = [(f["code"], f["severity"], f["value"]) for f in validate(path, ignore=["ODM-SCHEMA"]).findings]
    assert found == [("ODM-DATATYPE", "warning", "5")]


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


def test_min_and_max_are_in_the_first_unit(tmp_path):
    study = write_study(tmp_path / "study", a=form_with("name: W, type: float, unit: [kg, lb], min: 30, max: 200"))
    weights = [("40", "MU.lb"), ("300", "MU.lb"), ("41", "MU.kg"), ("301", "MU.kg")]
    subjects = (subject(each[0], event("V", form("F.A", group("A", W=each)))) for each in weights)
    with check(write_export(tmp_path / "a.xml", *subjects, study="S"), study=study, select=["ODM-RANGE"]) as report:
        assert sorted(finding["value"] for finding in report.findings) == ["301", "40"]
