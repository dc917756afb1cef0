import openpyxl
import pytest

from odmtools.core.errors import StudyError
from odmtools.study.load import load_dictionary
from tests.studies import STUDY, form_with, loaded, mistakes_in, write_study

FIELDS = "Form,Group,Item,Type,Codes,Form name\n"


def from_csv(tmp_path, text, **beside):
    for table, content in beside.items():
        (tmp_path / f"d-{table}.csv").write_text(content, encoding="utf-8")
    (tmp_path / "d.csv").write_text(text, encoding="utf-8")
    return load_dictionary(tmp_path / "d.csv", None)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_sheet_as_people_keep_it(tmp_path):
    rows = [
        ["Data dictionary, version 3"],
        [],
        ["REVIEWER", " form ", "Variable Name", "label", "Label (de)", "DATA_TYPE", "Length", "Required (Y/N)"],
        ["JD", "F.VS", " PULSE_VSORRES ", "Pulse", "Puls", "Integer", 3.0, "X"],
        [],
        [None, None, "VSTIM", "Time", None, "partial time", None, "n"],
    ]
    design, forms = load_dictionary(workbook(tmp_path / "trial.xlsx", Blatt1=rows, Notes=[["Ask the sponsor"]]), None)
    pulse, time = forms.items.values()
    assert (forms.study_oid, pulse.oid, pulse.data_type, pulse.length) == ("trial", "IT.VS.PULSE_VSORRES", "integer", 3)
    assert (pulse.question, time.data_type) == ({"": "Pulse", "de": "Puls"}, "partialTime")
    assert [ref.mandatory for ref in forms.groups["IG.VS"].items] == [True, False]
    assert [warning.message for warning in design.warnings] == [
        "The column REVIEWER is not read.",
        "This sheet is not read: no row of it is a known header.",
    ]


def test_a_cell_that_does_not_apply_is_empty(tmp_path):
    (item,) = from_csv(tmp_path, "Form,Item,Length,Codes,Min\nF,X,N/A,n/a,-")[1].items.values()
    assert (item.length, item.code_list, item.range_checks) == (None, "", [])


def test_another_systems_types_and_codes_under_code_list(tmp_path):
    forms = from_csv(tmp_path, 'Form,Item,Type,Code List\nF,X,VARCHAR(20)\nF,Y,Drop-down,"1=Sitting, 2=Standing"')[1]
    assert [(item.data_type, item.length) for item in forms.items.values()] == [("text", 20), ("text", None)]
    assert [(code.value, code.label) for code in forms.code_lists["CL.F.Y"].codes] == [
        ("1", "Sitting"),
        ("2", "Standing"),
    ]


def test_with_no_form_column_each_sheet_is_a_form(tmp_path):
    path = workbook(tmp_path / "d.xlsx", AE=[["Item", "Label"], ["AETERM"]], CM=[["Item", "Label"], ["CMTRT"]])
    assert list(load_dictionary(path, None)[1].items) == ["IT.AE.AETERM", "IT.CM.CMTRT"]


@pytest.mark.parametrize(
    ("cell", "codes"),
    [
        ("Y=Yes | N = No, never", {"Y": "Yes", "N": "No, never"}),
        ("Y=Yes\nN=No", {"Y": "Yes", "N": "No"}),
        ("1=Mild; brief; 2=Severe;", {"1": "Mild; brief", "2": "Severe"}),
        ("1=Yes, 0=No", {"1": "Yes", "0": "No"}),
        ("1, Yes | 0, No", {"1": "Yes", "0": "No"}),
        ("Y - Yes | N – No - never", {"Y": "Yes", "N": "No - never"}),
        ("1: None\n2: 1 to 5", {"1": "None", "2": "1 to 5"}),
        ("1. Alive\n2) Dead", {"1": "Alive", "2": "Dead"}),
        ("18 - 64 | 65 - 80", {"18 - 64": "18 - 64", "65 - 80": "65 - 80"}),
        ("X-RAY | E. coli", {"X-RAY": "X-RAY", "E. coli": "E. coli"}),
        ("MILD; SEVERE", {"MILD": "MILD", "SEVERE": "SEVERE"}),
        ("<65 | >=65", {"<65": "<65", ">=65": ">=65"}),
    ],
)
def test_codes_in_one_cell(cell, codes, tmp_path):
    (code_list,) = from_csv(tmp_path, f'{FIELDS}F,G,X,,"{cell}"')[1].code_lists.values()
    assert {code.value: code.label for code in code_list.codes} == codes


@pytest.mark.parametrize(
    ("text", "beside", "said"),
    [
        ("", {}, "d.csv: This dictionary has no table of fields."),
        ("Variable / Field Name,Form Name\nsex,demo", {}, "Export this REDCap project as XML"),
        ("Form,Item,Type,Length\nF,X,char(20),8", {}, "d.csv:2: type cannot be 'char(20)'."),
        ("Form,Item,Mandatroy\nF,X,Yes", {}, "d.csv:1: Mandatroy is not a column here. Did you mean Mandatory?"),
        ("Form,Item,Label,Question\nF,X", {}, "d.csv:1: The columns Label and Question both give the Question."),
        ("Form,Item,Label\nF,X,Red,green", {}, "d.csv:2: 'green' is in a column with no header."),
        (FIELDS + "F,G,X\nF,G,,date", {}, "d.csv:3: name is missing."),
        (FIELDS + "F,G,X\nTotal", {}, "d.csv:3: The form Total has no items."),
        (FIELDS + "F,G H,X", {"events": "Event,Form\nE,F"}, "d.csv:2: The name 'G H' must"),
        (FIELDS + "F,G,X,,,One\nF,G,Y,,,Two", {}, "d.csv:3: The form F has another `name` in row 2."),
        (FIELDS + "F,G,X,,A=a | A=b", {}, "d.csv:2: The code A is given twice."),
        (FIELDS + "F,G,X", {"codes": "Code list,Code\nL,A\n,A"}, "d-codes.csv:3: The code A is also in row 2."),
        (FIELDS + "F,G,X", {"codes": "Lst,Cde\nL,A"}, "d-codes.csv: This table has no header."),
        (FIELDS + "F.AE,G,X", {"events": "Event,Form\nE,F.AE\n,F.EA"}, "d-events.csv:3: There is no form F.EA."),
        (
            FIELDS + "F,G,X",
            {"ranges": "Group,Item,Comparator\nG,Y,LT"},
            "d-ranges.csv:2: There is no group and item G.Y.",
        ),
        (
            FIELDS + "F,G,X",
            {"ranges": "Group,Item,Comparator,Value\nG,X,LTE,1"},
            "d-ranges.csv:2: comparator cannot be",
        ),
        (
            FIELDS + "F,G,X",
            {"eligibility": "Category,Criterion\nIncl,Adult"},
            "d-eligibility.csv:2: The category cannot",
        ),
    ],
)
def test_a_mistake_is_told_once_with_its_row(text, beside, said, tmp_path):
    with pytest.raises(StudyError) as raised:
        from_csv(tmp_path, text, **beside)
    (problem,) = raised.value.problems
    assert said in str(problem)


def test_all_mistakes_in_a_workbook_name_their_sheet_and_row(tmp_path):
    fields = [["Title"], ["Form", "Item", "Type", "Code list"], ["F", "A", "dat"], ["F", "B", None, "NYY"]]
    path = workbook(
        tmp_path / "d.xlsx", Fields=fields, Lists=[["Code list", "Code", "Label"], ["NY", "Y"], [None, None, "No"]]
    )
    with pytest.raises(StudyError) as raised:
        load_dictionary(path, None)
    assert str(raised.value).replace(str(path), "").splitlines() == [
        "[Fields]:3: type cannot be 'dat'. Did you mean date?",
        "[Fields]:4: There is no code list NYY. Did you mean NY?",
        "[Lists]:3: This row has no code. Fill it in.",
    ]


def test_a_study_takes_forms_from_its_dictionary_and_its_yaml(tmp_path):
    write_study(tmp_path, study=STUDY + "events: [{oid: E, forms: [F.B, F.A]}]", a=form_with("name: X"))
    path = workbook(tmp_path / "metadata" / "dictionary.xlsx", Fields=[["Form", "Item"], ["F.B", "Y"]])
    study = loaded(tmp_path)
    assert (list(study.definitions.items), path in study.files) == (["IT.B.Y", "IT.A.X"], True)


def test_a_dictionary_and_study_yaml_may_not_disagree(tmp_path):
    workbook(
        write_study(tmp_path) / "metadata" / "dictionary.xlsx",
        F=[["Form", "Item"], ["F", "Y"]],
        S=[["Study OID"], ["T"]],
    )
    (mistake,) = mistakes_in(tmp_path)
    assert mistake.startswith("study.yaml:2: dictionary.xlsx gives the study's oid too, and the two differ.")
