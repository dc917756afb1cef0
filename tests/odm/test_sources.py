"""Files as people save and send them, and files that cannot be read."""

import bz2
import codecs
import gzip
import hashlib
import io
import zipfile

import pytest

from odmtools.core.errors import InputError, UsageError
from odmtools.odm import limits, sources
from odmtools.odm.reader import read_metadata
from tests.odm.reading import Reading, document, in_group, item, read, save


def export(value="é", declared="UTF-8"):
    """The value is on line 3."""
    return f'<?xml version="1.0" encoding="{declared}"?>\n' + document(in_group(item("A", value)))


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def refusal(folder, content, **options):
    with pytest.raises(InputError) as caught:
        read(folder, content, **options)
    [problem] = caught.value.problems
    assert problem.place.file.startswith(str(folder / "0.xml"))
    assert problem.hint
    return problem


SAVED = {
    "mark": (codecs.BOM_UTF8 + export().encode(), "é"),
    "mark against declaration": (codecs.BOM_UTF8 + export(declared="ISO-8859-1").encode(), "é"),
    "UTF-16": (export("é😀", "UTF-16").encode("utf-16"), "é😀"),
    "UTF-16 by Notepad": (export().encode("utf-16"), "é"),
    "UTF-16BE with no mark": (export(declared="UTF-16").encode("utf-16-be"), "é"),
    "UTF-32": (export(declared="UTF-32").encode("utf-32"), "é"),
    "UTF-8 called UTF-16": (export(declared="utf-16").encode(), "é"),
    "Windows-1252": (export("€é", "windows-1252").encode("cp1252"), "€é"),
    "Windows-1252 called Latin-1": (export("“é”", "ISO-8859-1").encode("cp1252"), "“é”"),
    "Shift-JIS": (export("表①", "Shift_JIS").encode("cp932"), "表①"),
    "CRLF": (export().replace("\n", "\r\n").encode(), "é"),
    "CR": (export().replace("\n", "\r").encode(), "é"),
    "gzip": (gzip.compress(export().encode()), "é"),
    "zip": (zipped({"a/x.XML": export(), "__MACOSX/a/._x.XML": "junk", "notes.txt": "junk"}), "é"),
}


@pytest.mark.parametrize("form", SAVED)
def test_each_way_of_saving_gives_the_value_on_its_line(tmp_path, form):
    content, value = SAVED[form]
    reading = read(tmp_path, content)
    assert reading.items("value, line") == [(value, 3)]
    assert (reading.export.files[0].sha256, reading.export.files[0].size) == (
        hashlib.sha256(content).hexdigest(),
        len(content),
    )


@pytest.mark.parametrize(("codec", "declared"), [("utf-8", "UTF-8"), ("utf-16", "UTF-16"), ("cp932", "Shift_JIS")])
def test_a_block_may_end_inside_a_character_or_a_line_end(tmp_path, monkeypatch, codec, declared):
    monkeypatch.setattr(sources, "BLOCK_BYTES", 101)
    text = export("表" * 300, declared).replace("<ItemData", "\n" * 300 + "<ItemData").replace("\n", "\r\n")
    assert read(tmp_path, text.encode(codec)).items("value, line") == [("表" * 300, 303)]


def test_blank_lines_before_the_declaration_are_counted_and_reported(tmp_path):
    reading = read(tmp_path, "\n \n" + export(), check_schema=True)
    assert reading.items("line") == [(5,)]
    assert ("notice", 1) in [row[:2] for row in reading.findings("severity", "line", "message") if "Blank" in row[2]]


def test_standard_input_may_be_packed(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(export().encode()))))
    reading = Reading("-")
    assert (reading.items("value"), reading.table("files", "name")) == ([("é",)], [("<stdin>",)])


def test_the_members_of_an_archive_are_read_in_natural_order(tmp_path):
    parts = {f"part{n}.xml": document(in_group(item("A", n, "Upsert")), kind="Transactional") for n in (10, 2)}
    reading = read(tmp_path, zipped(parts))
    assert reading.items("value") == [("10",)]
    assert [file.name for file in reading.export.files] == [f"{tmp_path / '0.xml'}/part{n}.xml" for n in (2, 10)]


def test_bytes_that_contradict_the_encoding_name_it_and_the_option(tmp_path):
    content = export().encode("cp1252")
    problem = refusal(tmp_path, content)
    column = export().splitlines()[2].index("é") + 1
    assert problem.place.line == 3
    assert f"E9 at column {column} are not UTF-8" in problem.message
    assert "--encoding" in problem.hint
    assert read(tmp_path, content, encoding="cp1252").items("value") == [("é",)]


def test_utf8_under_the_name_of_a_code_page_is_not_garbled(tmp_path):
    content = export(declared="ISO-8859-1").encode()
    assert "--encoding utf-8" in refusal(tmp_path, content).hint
    assert read(tmp_path, content, encoding="utf-8").items("value") == [("é",)]
    assert read(tmp_path, content, encoding="ISO-8859-1").items("value") == [("Ã©",)]


@pytest.mark.parametrize("name", ["klingon", "hex", "unicode_escape", "idna"])
def test_an_unknown_encoding_is_named(tmp_path, name):
    assert name in refusal(tmp_path, export(declared=name)).message
    with pytest.raises(UsageError, match=name):
        read(tmp_path, export(), encoding=name)


BROKEN = {
    "empty": ("", None, "empty"),
    "blank": ('<?xml version="1.0"?>\n\n', None, "empty"),
    "cut in a tag": (export()[:-100], 3, "cut off"),
    "cut between tags": (export().removesuffix("</ODM>"), 4, "cut off at column 16, inside <ODM>"),
    "cut in a character": (export().encode().partition(b"\xa9")[0], 3, "cut off"),
    "cut gzip": (gzip.compress(export().encode())[:-20], None, "damaged or cut off"),
    "cut zip": (zipped({"a.xml": export()})[:-30], None, "damaged or cut off"),
    "zip of other things": (zipped({"a.csv": "a,b"}), None, "no .xml"),
    "zip of another method": (zipped({"a.xml": export()}, zipfile.ZIP_BZIP2), None, "Deflate"),
    "workbook": (zipped({"[Content_Types].xml": "<a/>"}), None, "Office document"),
    "table": ("a,b\n1,2\n", None, "CSV"),
    "JSON": ('{"a": 1}', None, "JSON"),
    "binary": (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", None, "PDF"),
    "text first": ("Export done\n" + export(), 1, "before the XML"),
    "web page": ("<!doctype html><html lang=en><p>Log in", None, "web page"),
    "other XML": ("<Response><ODM/></Response>", 1, "root element is <Response>"),
    "unfinished download": (export().removesuffix("</ODM>") + "\0" * 9, 4, "cut off at column 16"),
    "tar": (gzip.compress(b"a.xml".ljust(257, b"\0") + b"ustar".ljust(255, b"\0") + export().encode()), None, "as tar"),
    "bzip2": (bz2.compress(export().encode()), None, "as bzip2"),
    "packed twice": (gzip.compress(gzip.compress(export().encode())), None, "inside another"),
    "zip with a packed part": (zipped({"1.xml": export(), "2.xml.gz": "x"}), None, "another one, 2.xml.gz"),
    "column on line 1": ('<?xml version="1.0"?><ODM a="<"/>', 1, "at column 30"),
    "ampersand": (export("a & b"), 3, "&amp;"),
    "wrong end tag": (export().replace("</FormData>", ""), 3, "does not close <FormData>"),
    "two documents": (export() + "\n<ODM/>", 5, "file of its own"),
    "undeclared prefix": (
        document(in_group("", subject='OpenClinica:StudySubjectID="a:b"')),
        2,
        'Add xmlns:OpenClinica="http://www.openclinica.org/ns/odm_ext_v130/v3.1"',
    ),
    "data outside ClinicalData": (f"<ODM>\n{in_group('')}</ODM>", 2, "outside ClinicalData"),
    "entity": ('<!DOCTYPE ODM [\n<!ENTITY a "b">]><ODM/>', 2, "entity a"),
    "external entity": ('<!DOCTYPE ODM [<!ENTITY a SYSTEM "other.txt">]><ODM>&a;</ODM>', 1, "entity a"),
    "parameter entity": ('<!DOCTYPE ODM [<!ENTITY % a SYSTEM "other.dtd"> %a;]><ODM/>', 1, "entity a"),
    "entity of a DTD": ('<!DOCTYPE ODM SYSTEM "odm.dtd">' + document(in_group(item("A", "1&half;"))), 2, "entity"),
    "nesting": ("<ODM>" + "<a>" * limits.MAX_DEPTH, 1, "nested more than 200"),
    "attributes": (export().replace(" Value", "".join(f' a{n}=""' for n in range(1000)) + " Value"), 3, "1,000 attr"),
    "bomb": (gzip.compress(b"<ODM>" + b" " * (limits.FREE_UNPACKED_BYTES + 1)), None, "unpacks to more than 32 MiB"),
    "zip bomb": (zipped({"a.xml": b" " * (limits.FREE_UNPACKED_BYTES + 1)}), None, "unpacks to more than 32 MiB"),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_a_file_that_cannot_be_read_gives_the_place_and_the_cause(tmp_path, fault):
    content, line, words = BROKEN[fault]
    problem = refusal(tmp_path, content)
    assert problem.place.line == line
    assert words in str(problem)


@pytest.mark.parametrize(
    "shape",
    [
        '<ItemData ItemOID="A" Value="{}"/>',
        '<ItemDataString ItemOID="A">{}</ItemDataString>',
        "<!--{}-->",
        "<Comment>{}</Comment>",
    ],
)
def test_a_value_past_the_limit_is_refused(tmp_path, monkeypatch, shape):
    monkeypatch.setattr(limits, "MAX_VALUE_BYTES", 1000)
    monkeypatch.setattr(sources, "BLOCK_BYTES", 500)
    assert "limit" in refusal(tmp_path, document(in_group(shape.format("x" * 5000)))).message


def test_an_upload_of_megabytes_is_a_value(tmp_path):
    upload = f'<ItemDataBase64Binary ItemOID="A"><![CDATA[{"QUJD" * 1_500_000}]]></ItemDataBase64Binary>'
    assert read(tmp_path, document(in_group(upload))).items("length(value)") == [(6_000_000,)]


def test_a_dtd_is_not_loaded_and_gives_no_defaults(tmp_path):
    (tmp_path / "odm.dtd").write_text('<!ATTLIST ItemData Value CDATA "from the DTD">', encoding="ascii")
    doctype = f'<!DOCTYPE ODM SYSTEM "{(tmp_path / "odm.dtd").as_uri()}" [<!ATTLIST ItemData IsNull CDATA "Yes">]>'
    assert read(tmp_path, doctype + document(in_group(item("A")))).items("value, is_null") == [(None, False)]


def test_every_missing_file_is_named_before_any_is_read(tmp_path):
    save(tmp_path, "not read")
    with pytest.raises(InputError) as caught:
        read_metadata([tmp_path / "0.xml", tmp_path / "00.xml", tmp_path])
    assert [str(problem) for problem in caught.value.problems] == [
        f"{tmp_path / '00.xml'}: There is no such file. Did you mean 0.xml?",
        f"{tmp_path}: This is a folder, not a file. Give the XML files in it.",
    ]
