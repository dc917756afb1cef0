import gzip

import pytest

from tests.documents import checked, data, document, item, line_of, saved, study, version
from tests.support import event, form

CODE = "ODM-SCHEMA"


def visit(*items):
    return event("E", form("F", '<ItemGroupData ItemGroupOID="G">', *items, "</ItemGroupData>"))


def test_a_valid_file_passes(tmp_path):
    findings, outcome = checked(saved(tmp_path, document(study(), data(visit(item("A"))))), CODE)
    assert (findings, outcome.ran, outcome.examined, outcome.notes) == ([], True, 1, ())


def test_extensions_are_counted_and_not_failed(tmp_path):
    extended = """<acme:Note acme:By="x"><acme:Part/><Decode/></acme:Note>
        <ItemData ItemOID="A" Value="1" acme:Value="2"><other:Flag xmlns:other="urn:other"/></ItemData>"""
    findings, outcome = checked(saved(tmp_path, document(data(visit(extended)))), CODE)
    assert (findings, outcome.ran) == ([], True)
    assert "3 vendor extensions set aside (acme 2, other 1)" in outcome.notes[0]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ('<ItemData\nValue="1"\n/>', "ItemData lacks the attribute ItemOID."),
        ('<ItemData ItemOID="B" Colour="red"/>', "The attribute Colour of ItemData is not allowed."),
        ('<ItemData ItemOID="B" IsNull="No"/>', "The attribute IsNull of ItemData is 'No', which is not one of 'Yes'."),
        ('<ItemData ItemOID=""/>', "The attribute ItemOID of ItemData is empty."),
        ('<ItemData ItemOID="B">\n\n70\n</ItemData>', "ItemData holds text, which it may not."),
        ("<Remark/>", "Remark is not allowed at this place in ItemGroupData."),
    ],
)
def test_a_violation_is_worded_and_placed_at_the_start_of_its_element(tmp_path, fault, message):
    text = document(data(visit(item("A"), fault)))
    [finding], _ = checked(saved(tmp_path, text), CODE)
    assert finding["message"].startswith(message)
    assert (finding["line"], finding["severity"]) == (line_of(text, fault), "error")


def test_what_follows_a_misplaced_element_is_still_checked(tmp_path):
    text = document(
        data("\n".join(["<Remark/>", visit("<ItemData/>"), "<Other/>", form("F", '<ItemGroupData a="1"/>')]))
    )
    findings, _ = checked(saved(tmp_path, text), CODE)
    markers = ("<Remark/>", "<ItemData/>", "<Other/>", ' a="1"', ' a="1"')
    assert [finding["line"] for finding in findings] == [line_of(text, marker) for marker in markers]


@pytest.mark.parametrize("prefixed", [False, True])
def test_every_line_is_exact_in_a_long_file(tmp_path, prefixed):
    """The file is read in many pieces, and most of it is dropped before its end."""
    records = [f'<ItemGroupData ItemGroupOID="G" acme:n="{n}">\n{item("A")}\n\n</ItemGroupData>' for n in range(60)]
    faulty = '<ItemGroupData ItemGroupOID="G"><acme:x><acme:y/></acme:x>\n<ItemData Value="?"\n/></ItemGroupData>'
    subjects = [event("E", form("F", *records[: n % 60], faulty, *records[n % 60 :])) for n in range(300)]
    text = document(data(*subjects))
    expected = [number for number, line in enumerate(text.split("\n"), 1) if 'Value="?"' in line]
    if prefixed:
        text = text.replace("<", "<o:").replace("<o:/", "</o:").replace("o:acme", "acme").replace("xmlns=", "xmlns:o=")
    path = tmp_path / "long.xml.gz"
    path.write_bytes(gzip.compress(text.encode(), 1))
    findings, outcome = checked([path], CODE)
    assert expected[-1] > 65_535
    assert [finding["line"] for finding in findings] == expected
    assert f"(acme {300 * 61:,})" in outcome.notes[0]


def test_one_violation_at_the_end_of_a_file_with_no_extensions(tmp_path):
    text = document(data(*[visit(item("A"))] * 500, visit("<ItemData/>")))
    findings, _ = checked(saved(tmp_path, text), CODE)
    assert [finding["line"] for finding in findings] == [line_of(text, "<ItemData/>")]


def test_each_file_has_the_schema_of_its_version(tmp_path):
    values = '<StudyEventData StudyEventOID="E"><ItemGroupData ItemGroupOID="G"><ItemData ItemOID="A"><Value>1</Value>'
    clinical = data(f"{values}</ItemData></ItemGroupData></StudyEventData>")
    paths = saved(tmp_path, document(clinical, version="2.0"), document(clinical))
    findings, outcome = checked(paths, CODE)
    assert ({finding["file"] for finding in findings}, outcome.examined) == ({str(paths[1])}, 2)


def test_an_old_version_is_not_run(tmp_path):
    findings, outcome = checked(saved(tmp_path, document(study(version("")), version="1.2")), CODE)
    assert findings == []
    assert "no XSD of ODM 1.2" in outcome.not_run


def test_a_missing_namespace_is_one_finding(tmp_path):
    text = document(study()).replace('xmlns="http://www.cdisc.org/ns/odm/v1.3"', 'ODMVersion="1.3.2"')
    [finding], outcome = checked(saved(tmp_path, text), CODE)
    assert "no namespace" in finding["message"]
    assert "no XSD applies" in outcome.notes[0]


def test_no_dtd_or_schema_that_the_file_names_is_loaded(tmp_path):
    """Either would change the result: the DTD by a default that ODM forbids, and the schema by being broken."""
    (tmp_path / "odm.dtd").write_text('<!ATTLIST ODM Colour CDATA "red">', encoding="utf-8")
    (tmp_path / "odm.xsd").write_text("broken", encoding="utf-8")
    location = f"http://www.cdisc.org/ns/odm/v1.3 {(tmp_path / 'odm.xsd').as_uri()}"
    root = f'<ODM xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{location}" '
    text = f'<!DOCTYPE ODM SYSTEM "{(tmp_path / "odm.dtd").as_uri()}">' + document(study()).replace("<ODM ", root)
    findings, outcome = checked(saved(tmp_path, text), CODE)
    assert (findings, outcome.ran) == ([], True)
