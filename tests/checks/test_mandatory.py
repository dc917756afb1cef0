import pytest

from odmtools.api.checking import check, validate
from tests.foreign import item_def, metadata, record, write_foreign
from tests.support import event, form, group, subject, write_export


def missing(report):
    return [(f["item"], f["group_key"], f["line"]) for f in report.findings if f["code"] == "ODM-MANDATORY"]


def line_of(path, text):
    return next(number for number, line in enumerate(path.read_text().splitlines(), 1) if text in line)


def test_absent_empty_and_null_are_all_missing(tmp_path):
    rows = [group("IE_CRITERION", key, IESPID=key, IEORRES=answer) for key, answer in ((1, "Y"), (2, " "), (3, "null"))]
    head = group("IE_HEAD", VISDAT="2024-01-10")
    path = write_export(
        tmp_path / "a.xml", subject("1", event("SE.SCREEN", form("F.IE", head, *rows, group("IE_CRITERION", 4))))
    )
    path.write_text(path.read_text().replace('Value="null"', 'IsNull="Yes"'))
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
