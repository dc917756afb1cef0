"""Whole exports: other systems' files, and which metadata the data is held to."""

import csv
from collections import Counter
from xml.etree import ElementTree

import pytest

from odmtools.core.errors import InputError
from odmtools.odm.reader import read_metadata
from tests.odm.reading import Reading, document, in_group, item, read, save


def study(oid, version, *items):
    definitions = "".join(f'<ItemDef OID="{each}" Name="{each}" DataType="text"/>' for each in items)
    return f'<Study OID="{oid}"><MetaDataVersion OID="{version}">{definitions}</MetaDataVersion></Study>'


@pytest.mark.parametrize(
    ("named", "used", "held_to"),
    [
        (("S", "1"), "B", ("S", "1")),
        (("S", "9"), "A", ("S", "2")),
        (("s ", "1"), "A", ("S", "1")),
        (("S(Prod)", "9"), "B", ("S", "2")),
        (("S", "9"), "C", ("T", "1")),
        (("X", "1"), "Z", None),
    ],
)
def test_data_is_held_to_the_version_it_names_else_to_the_nearest(tmp_path, named, used, held_to):
    metadata = f"<ODM>{study('S', 1, 'A')}{study('S', 2, 'A', 'B')}{study('T', 1, 'C')}</ODM>"
    data = document(in_group(item(used, 1)), study=named[0], version=named[1])
    [version] = read(tmp_path, data, metadata).export.versions
    assert (version.definitions and (version.definitions.study_oid, version.definitions.version_oid)) == held_to


def test_metadata_keeps_its_lines_and_the_text_of_its_markup(tmp_path):
    text = """<MetaDataVersion xmlns="http://www.cdisc.org/ns/odm/v2.0" xmlns:h="http://www.w3.org/1999/xhtml" OID="V">
        <ItemDef OID="A"><Question><TranslatedText xml:lang="en">Any <h:b>new</h:b> pain?</TranslatedText></Question>
        </ItemDef></MetaDataVersion>"""
    [definitions] = read_metadata(save(tmp_path, text)[0])
    assert definitions.items["A"].question == {"en": "Any new pain?"}
    assert definitions.items["A"].place.line == 2


def test_progress_counts_the_bytes_of_all_files(tmp_path):
    calls = []
    text = document(in_group(item("A", 1)))
    read(tmp_path, text, text, progress=lambda *call: calls.append(call))
    assert calls[-1] == ("Reading", 2 * len(text), 2 * len(text))


def plain_reading(path):
    """Each ItemOID and value, as ElementTree finds them."""
    for element in ElementTree.parse(path).iter():
        name = element.tag.rpartition("}")[2]
        if name == "ItemData":
            children = [child.text or "" for child in element if child.tag.endswith("}Value")]
            yield from ((element.get("ItemOID"), value) for value in children or [element.get("Value")])
        elif name.startswith("ItemData"):
            yield element.get("ItemOID"), element.text or (None if element.get("IsNull") else "")


def test_every_public_snapshot_gives_the_values_that_a_plain_reading_finds(reference):
    with (reference / "odm" / "MANIFEST.tsv").open(encoding="utf-8") as file:
        listed = [row for row in csv.DictReader(file, delimiter="\t") if row["n_itemdata"] != "0"]
    snapshots = [reference / "odm" / row["file"] for row in listed if row["FileType"] == "Snapshot"]
    assert len(snapshots) > 20
    for path in snapshots:
        assert Counter(Reading(path).items()) == Counter(plain_reading(path)), path


def test_the_public_file_that_is_not_well_formed_is_refused_at_its_fault(reference):
    with pytest.raises(InputError, match=r"odm130valueErrors.xml:177: .* column 56"):
        Reading(reference / "odm" / "cdisc-odm1" / "odm130valueErrors.xml")


def test_raves_audit_trail_gives_what_a_step_by_step_replay_gives(reference):
    path = reference / "odm" / "rave" / "clinical-audit-records.xml"
    state, spared = {}, 0
    for element in ElementTree.parse(path).getroot():
        keys = ()
        for level in ("Subject", "StudyEvent", "Form", "ItemGroup", "Item"):
            if (element := element.find(f"{{*}}{level}Data")) is None:
                break
            keys += (element.get(f"{level}OID") or element.get("SubjectKey"), element.get(f"{level}RepeatKey"))
            if element.get("TransactionType") == "Remove":
                state = {key: value for key, value in state.items() if key[: len(keys)] != keys}
            elif level == "Item" and "Value" in element.attrib:
                state[keys] = element.get("Value")
            elif level == "Item":
                spared += bool(state.setdefault(keys, None))
    assert spared

    reading = Reading(path)
    rows = reading.engine.rows("""
        SELECT subject_key, NULL, event, event_key, form, form_key, "group", group_key, item, NULL, value
        FROM odm.items JOIN odm.places USING (record_id) JOIN odm.subjects USING (subject_id)
    """)
    assert Counter(rows) == Counter((*keys, value) for keys, value in state.items())
    assert reading.findings("message") == []
