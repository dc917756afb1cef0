import pytest

from odmtools.api.checking import check, validate
from tests.documents import data, document, saved, study, version
from tests.foreign import item_def, metadata, record, write_foreign
from tests.studies import form_with, write_study
from tests.support import event, form, group, subject, write_export


def missing(report):
    return [(f["item"], f["group_key"], f["line"]) for f in report.findings if f["code"] == "ODM-MANDATORY"]


def line_of(path, text):
    return next(number for number, line in enumerate(path.read_text("utf-8").splitlines(), 1) if text in line)


def test_absent_empty_and_null_are_all_missing(tmp_path):
    rows = [group("IE_CRITERION", key, IESPID=key, IEORRES=answer) for key, answer in ((1, "Y"), (2, " "), (3, "null"))]
    head = group("IE_HEAD", VISDAT="2024-01-10")
    path = write_export(
        tmp_path / "a.xml", subject("1", event("SE.SCREEN", form("F.IE", head, *rows, group("IE_CRITERION", 4))))
    )
    path.write_text(path.read_text("utf-8").replace('Value="null"', 'IsNull="Yes"'), "utf-8")
    assert missing(check(path)) == [
        ("IT.IE_DECISION.IEYN", None, line_of(path, "F.IE")),
        ("IT.IE_CRITERION.IEORRES", "2", line_of(path, 'Value=" "')),
        ("IT.IE_CRITERION.IEORRES", "3", line_of(path, "IsNull")),
        ("IT.IE_CRITERION.IEORRES", "4", line_of(path, 'RepeatKey="4"')),
    ]


@pytest.mark.parametrize("job", [check, validate])
def test_ctms_excuses_whether_the_exam_was_done(tmp_path, job):
    exam = form("F.PE", group("PE_EXAM", VISDAT="2024-01-10"), key=1)
    path = write_export(tmp_path / "a.xml", subject("1", event("SE.SCREEN", exam)))
    assert [item for item, *_ in missing(job(path))] == ["IT.PE_EXAM.PEPERF"]
    assert missing(job(path, settings={"ctms": True})) == []


def test_an_exports_own_condition_may_excuse_and_is_never_run(tmp_path):
    definitions = metadata(
        '<ItemGroupDef OID="G" Name="G" Repeating="No"><ItemRef ItemOID="a" Mandatory="No"/>'
        '<ItemRef ItemOID="b" Mandatory="Yes"/>'
        '<ItemRef ItemOID="c" Mandatory="Yes" CollectionExceptionConditionOID="C"/>'
        "</ItemGroupDef>",
        *map(item_def, "abc"),
        '<ConditionDef OID="C" Name="C"><FormalExpression Context="odmtools">false</FormalExpression></ConditionDef>',
    )
    path = write_foreign(
        tmp_path / "a.xml", subject("1", event("V", form("F", record("G", a=1)))), metadata=definitions
    )
    report = validate(path)
    assert [item for item, *_ in missing(report)] == ["b"]
    notes = next(outcome.notes for outcome in report.outcomes if outcome.code == "ODM-MANDATORY")
    assert notes == ("Not checked: 1 item that a condition may excuse.",)


def split_form(*forms, vendor, mandatory="No"):
    """Each argument is a subject's form, which asks for `a` in one group and `b` in another."""
    refs = "".join(f'<ItemGroupRef ItemGroupOID="f.{oid}" Mandatory="{mandatory}"/>' for oid in "ab")
    definitions = f'<FormDef OID="Form.f">{refs}</FormDef><ItemDef OID="f_complete"/>'
    definitions += '<ItemDef OID="box___1" redcap:FieldType="checkbox"/>' * (vendor == "REDCap")
    for oid in "ab":
        definitions += f'<ItemGroupDef OID="f.{oid}"><ItemRef ItemOID="{oid}" Mandatory="Yes"/></ItemGroupDef>'
        definitions += f'<ItemDef OID="{oid}"/>'
    text = document(study(version(definitions)), data(*(form("Form.f", *groups) for groups in forms)))
    return text.replace("FileOID", f'SourceSystem="{vendor}" FileOID')


def judged(folder, text):
    with validate(saved(folder, text), select=["ODM-MANDATORY"]) as report:
        notes = next(outcome.notes for outcome in report.outcomes if outcome.code == "ODM-MANDATORY")
        return [(finding["subject"], finding["item"]) for finding in report.findings], notes


def test_redcap_is_judged_by_the_form_once_something_is_entered(tmp_path):
    text = split_form(
        [record("f.a", a=1)],
        [record("f.a", a=1, b=2)],
        [record("", b=2), record("", a="")],
        [record("f.a", a="", box___1=0), record("f.f_complete", f_complete=0)],
        [record("f.f_complete", f_complete=2)],
        vendor="REDCap",
    )
    found, notes = judged(tmp_path, text)
    assert sorted(found) == [("1", "b"), ("3", "a"), ("5", "a"), ("5", "b")]
    assert notes == ("Not checked: 1 form in which nothing was entered.",)


@pytest.mark.parametrize(("vendor", "subjects"), [("OpenClinica", {"2"}), ("Other", {"1", "2"})])
def test_an_empty_form_is_excused_only_where_the_vendor_writes_unopened_ones(tmp_path, vendor, subjects):
    found, _ = judged(tmp_path, split_form([], [record("f.a", a="")], vendor=vendor, mandatory="Yes"))
    assert set(found) == {(subject, oid) for subject in subjects for oid in "ab"}


def test_an_update_need_not_repeat_what_a_missing_file_holds(tmp_path):
    text = split_form([record("f.a", a=1)], [record("f.a", a=1)], vendor="Other", mandatory="Yes")
    text = text.replace('"Snapshot"', '"Transactional" PriorFileOID="P"')
    for key, action in ((1, "Update"), (2, "Insert")):
        text = text.replace(f'SubjectKey="{key}"', f'SubjectKey="{key}" TransactionType="{action}"')
    found, [note] = judged(tmp_path, text)
    assert (found, note.startswith("Not run in part")) == ([("2", "b")], True)


def test_a_condition_that_stops_on_a_value_is_not_run(tmp_path):
    needed = "name: B, mandatory: true, optional_when: \"year(strptime(A, '%Y')) > 2000\""
    study = write_study(tmp_path / "study", a=form_with("name: A", needed))
    path = write_export(tmp_path / "a.xml", subject("1", event("V", form("F.A", group("A", A="soon")))), study="S")
    with check(path, study=study, select=["ODM-MANDATORY"]) as report:
        [outcome] = [outcome for outcome in report.outcomes if outcome.code == "ODM-MANDATORY"]
    assert outcome.not_run.endswith("fails on the data")
