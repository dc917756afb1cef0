import pytest

from tests.documents import checked, data, document, item, line_of, saved, study, version
from tests.support import event, form


def metadata(repeating):
    kinds = (("StudyEventDef", "E"), ("FormDef", "F"), ("ItemGroupDef", "G"))
    return study(version("".join(f'<{kind} OID="{oid}" Repeating="{repeating}"/>' for kind, oid in kinds)))


def record(*content, key=None, oid="G"):
    repeat = f' ItemGroupRepeatKey="{key}"' if key else ""
    return "\n".join([f'<ItemGroupData ItemGroupOID="{oid}"{repeat}>', *content, "</ItemGroupData>"])


REPEATS = {
    "event": event("E", form("F", record()), key="1") + event("E", form("F", record()), key="01"),
    "form": event("E", form("F", record(), key="1"), form("F", record(), key="01")),
    "group": event("E", form("F", record(), record(key="01"))),
}


@pytest.mark.parametrize("level", REPEATS)
def test_only_what_is_repeating_may_repeat(tmp_path, level):
    text = document(metadata("No"), data(REPEATS[level]))
    [finding], _ = checked(saved(tmp_path, text), "ODM-REPEAT")
    assert (finding[f"{level}_key"], finding["line"]) == ("01", line_of(text, '"01"'))
    findings, outcome = checked(saved(tmp_path, document(metadata("Yes"), data(REPEATS[level]))), "ODM-REPEAT")
    assert (findings, outcome.ran) == ([], True)


def test_a_key_on_the_only_occurrence_is_no_fault(tmp_path):
    visit = event("E", form("F", record(key="1"), key="1"), key="SCREEN[1]")
    findings, outcome = checked(saved(tmp_path, document(metadata("No"), data(visit, visit))), "ODM-REPEAT")
    assert (findings, outcome.examined) == ([], 6)


def test_repeats_need_metadata(tmp_path):
    _, outcome = checked(saved(tmp_path, document(data(REPEATS["form"]))), "ODM-REPEAT")
    assert outcome.not_run == "there is no metadata for the data"


def test_twin_groups_and_items_are_found_without_metadata(tmp_path):
    twins = record(item("A"), item("a"), item("A", "2"), key="1"), record(item("A"), key="2"), record(key="1")
    text = document(data(event("E", form("F", *twins))))
    (twin_item, twin_group), _ = checked(saved(tmp_path, text), "ODM-DUPLICATE")
    assert (twin_item["item"], twin_item["value"], twin_item["line"]) == ("A", "2", 7)
    assert twin_item["message"] == "The item occurs again, with another value. The first is on line 5."
    assert (twin_group["item"], twin_group["line"]) == (None, 12)
    assert twin_group["message"] == "The group 'G' occurs again with the repeat key '1'. The first is on line 4."


def test_odm_2_may_have_several_values_and_a_single_group_in_each_repeat(tmp_path):
    definitions = """<ItemGroupDef OID="F" Type="Form" Repeating="No"/><ItemGroupDef OID="G" Repeating="Simple"/>
        <ItemGroupDef OID="H" Repeating="No"/>"""
    inner = record('<ItemData ItemOID="A"><Value>1</Value><Value>2</Value></ItemData>', oid="H")
    twice = record(oid="H", key="a"), record(oid="H", key="b")
    visit = event("E", record(record(inner, key="1"), record(inner, key="2"), record(*twice, key="3"), oid="F"))
    paths = saved(tmp_path, document(study(version(definitions)), data(visit), version="2.0"))
    assert checked(paths, "ODM-DUPLICATE")[0] == []
    assert [finding["group_key"] for finding in checked(paths, "ODM-REPEAT")[0]] == ["3/b"]


@pytest.mark.parametrize("code", ["ODM-REPEAT", "ODM-DUPLICATE"])
def test_rows_of_a_dataset_need_no_keys(tmp_path, code):
    rows = record(item("A")) * 2 + record(key="3")
    text = document(metadata("No"), f'<ReferenceData StudyOID="S" MetaDataVersionOID="V">{rows}</ReferenceData>')
    assert checked(saved(tmp_path, text), code)[0] == []
