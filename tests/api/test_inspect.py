import json

from odmtools.api.inspect import Usage, inspect
from tests.documents import data, document, item, saved, study, version
from tests.support import event, form, odmtools

METADATA = '<StudyEventDef OID="E" Name="Visit"/><FormDef OID="F" Name="Vitals&#x9b;"/><FormDef OID="U" Name="Unused"/>'
RECORD = f'<ItemGroupData ItemGroupOID="G">{item("A", "secret")}{item("B")}</ItemGroupData>'
EXPORT = document(
    study(version(METADATA)),
    data(
        '<SiteRef LocationOID="L1"/>' + event("E", form("F", RECORD, key=1), form("F", RECORD, key=2)),
        '<SiteRef LocationOID="L1"/>' + event("E", form("F", RECORD), form("X")),
        "",
    ),
)


def test_counts(tmp_path):
    found = inspect(*saved(tmp_path, EXPORT))
    assert (found.subjects, found.sites, found.records, found.values) == (3, {"L1": 2}, 3, 6)
    assert found.events == [Usage("E", "Visit", 2, 2, 6)]
    assert found.forms == [Usage("F", "Vitals\x9b", 2, 3, 6), Usage("U", "Unused", 0, 0, 0), Usage("X", "", 1, 1, 0)]
    assert [(each.study_name, each.has_metadata, each.has_data) for each in found.versions] == [("Trial", True, True)]


def test_text_shows_no_value_and_no_control_character(tmp_path):
    text = odmtools("inspect", *saved(tmp_path, EXPORT)).stdout
    assert "3 subjects at 1 site, 3 records, 6 values" in text
    assert ["F", "Vitals\\x9b", "2", "3", "6"] in [line.split() for line in text.splitlines()]
    assert "secret" not in text


def test_json_from_standard_input_with_no_metadata():
    export = document(data(event("E", form("F", RECORD)))).replace("<ODM ", '<ODM SourceSystem="Acme EDC" ')
    found = json.loads(odmtools("inspect", "-", "--format", "json", stdin=export).stdout)
    assert (found["files"][0]["source_system"], found["files"][0]["odm_version"]) == ("Acme EDC", "1.3")
    assert (found["versions"][0]["has_metadata"], found["groups"][0]["values"]) == (False, 2)
