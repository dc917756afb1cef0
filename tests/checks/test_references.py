import pytest

from tests.documents import checked, data, document, item, line_of, saved, study, version
from tests.support import event, form

METADATA = """
<Protocol><StudyEventRef StudyEventOID="E"/></Protocol>
<StudyEventDef OID="E"><FormRef FormOID="F"/></StudyEventDef>
<StudyEventDef OID="E2"><FormRef FormOID="F"/></StudyEventDef>
<FormDef OID="F"><ItemGroupRef ItemGroupOID="G"/></FormDef><FormDef OID="F2"><ItemGroupRef ItemGroupOID="G"/></FormDef>
<ItemGroupDef OID="G"><ItemRef ItemOID="A"/></ItemGroupDef><ItemGroupDef OID="G2"><ItemRef ItemOID="A"/></ItemGroupDef>
<ItemDef OID="A"/><ItemDef OID="A2"/>
"""


def visit(event_oid="E", form_oid="F", group="G", item_oid="A"):
    return event(
        event_oid, form(form_oid, f'<ItemGroupData ItemGroupOID="{group}">', item(item_oid), "</ItemGroupData>")
    )


def test_sound_references_pass_and_are_counted(tmp_path):
    findings, outcome = checked(saved(tmp_path, document(study(version(METADATA))), document(data(visit()))), "ODM-REF")
    # Seven references in the metadata, the data's version, and its four elements.
    assert (findings, outcome.examined, outcome.notes) == ([], 7 + 1 + 4, ())


@pytest.mark.parametrize(
    ("change", "marker", "message"),
    [
        ({"event_oid": "X"}, "<StudyEventData", "The event 'X' is not defined."),
        ({"form_oid": "X"}, "<FormData", "The form 'X' is not defined."),
        ({"group": "X"}, "<ItemGroupData", "The group 'X' is not defined."),
        ({"item_oid": "a"}, "<ItemData", "The item 'a' is not defined."),
        ({"item_oid": "it's"}, "<ItemData", "The item 'it's' is not defined."),
        ({"item_oid": ""}, "<ItemData", "The item has no OID."),
        ({"event_oid": "E2"}, "<StudyEventData", "The event 'E2' does not belong to the Protocol."),
        ({"form_oid": "F2"}, "<FormData", "The form 'F2' does not belong to the event 'E'."),
        ({"group": "G2"}, "<ItemGroupData", "The group 'G2' does not belong to the form 'F'."),
        ({"item_oid": "A2"}, "<ItemData", "The item 'A2' does not belong to the group 'G'."),
    ],
)
def test_a_fault_in_the_data_is_one_finding(tmp_path, change, marker, message):
    text = document(study(version(METADATA)), data(visit(**change)))
    [finding], _ = checked(saved(tmp_path, text), "ODM-REF")
    assert (finding["message"], finding["subject"], finding["line"]) == (message, "1", line_of(text, marker))


def test_data_with_no_metadata_is_not_run(tmp_path):
    findings, outcome = checked(saved(tmp_path, document(data(visit()))), "ODM-REF")
    assert (findings, outcome.not_run) == ([], "there is no metadata for the data")


def test_data_that_names_another_version(tmp_path):
    text = document(study(version(METADATA)), data(visit(), version="V9"))
    [finding], _ = checked(saved(tmp_path, text), "ODM-REF")
    assert ("'V9'" in finding["message"], finding["line"]) == (True, line_of(text, "<ClinicalData"))


def test_references_in_metadata_have_their_own_lines(tmp_path):
    text = document(
        study(
            version("""<ItemGroupDef OID="G">
                <ItemRef ItemOID="G"/>
                <ItemRef ItemOID="A" MethodOID="M" CollectionExceptionConditionOID=""/>
                <acme:Layout ItemOID="ignored"/></ItemGroupDef>
                <ItemDef OID="A">
                <MeasurementUnitRef MeasurementUnitOID="U"/>
                <CodeListRef CodeListOID="C"/></ItemDef>""")
        )
    )
    findings, _ = checked(saved(tmp_path, text), "ODM-REF")
    assert [(finding["line"], finding["value"]) for finding in findings] == [(3, "G"), (4, "M"), (7, "U"), (8, "C")]


def test_an_include_from_outside_makes_warnings_until_its_file_is_given(tmp_path):
    including = document(study(version('<Include StudyOID="LIB" MetaDataVersionOID="V"/>')), data(visit()))
    findings, _ = checked(saved(tmp_path, including), "ODM-REF")
    assert [finding["severity"] for finding in findings] == ["warning"] * 5
    assert checked(saved(tmp_path, document(study(version(METADATA), oid="LIB")), including), "ODM-REF")[0] == []


def test_a_circular_include(tmp_path):
    text = document(study(version('<Include StudyOID="S" MetaDataVersionOID="V"/>')))
    [finding], _ = checked(saved(tmp_path, text), "ODM-REF")
    assert (finding["severity"], finding["message"]) == ("error", "MetaDataVersion V includes itself: V > V.")


def test_duplicates_in_metadata(tmp_path):
    """An OID is unique only within its kind and its version, and letter case counts."""
    first = """<FormDef OID="A"/><ItemGroupDef OID="G"><ItemRef ItemOID="A"/>
        <ItemRef ItemOID="A"/></ItemGroupDef><ItemDef OID="A"/><ItemDef OID="a"/>
        <ItemDef OID="A"/><CodeList OID="C"><EnumeratedItem CodedValue="1"/>
        <EnumeratedItem CodedValue="1"/></CodeList>"""
    text = document(study(version(first), version('<ItemDef OID="A"/>', "V2")))
    findings, _ = checked(saved(tmp_path, text), "ODM-DUPLICATE")
    assert [(finding["line"], finding["value"]) for finding in findings] == [(3, "A"), (4, "A"), (5, "1")]
    assert findings[1]["message"].endswith("The first is on line 3.")


def test_redcap_items_belong_to_the_form_whatever_the_group(tmp_path):
    metadata = METADATA.replace('<ItemDef OID="A"/>', '<ItemDef OID="A" redcap:Variable="A"/>')
    subjects = visit(group=""), visit(group="f.A"), visit(group="", item_oid="A2")
    [finding], _ = checked(saved(tmp_path, document(study(version(metadata)), data(*subjects))), "ODM-REF")
    assert (finding["subject"], finding["message"]) == ("3", "The item 'A2' does not belong to the form 'F'.")


def test_a_site_must_be_a_location_where_there_are_any(tmp_path):
    subjects = data('<SiteRef LocationOID="L1"/>', '<SiteRef LocationOID="L2"/>')
    assert checked(saved(tmp_path, document(subjects)), "ODM-REF")[0] == []
    [finding], _ = checked(
        saved(tmp_path, document('<AdminData><Location OID="L1"/></AdminData>', subjects)), "ODM-REF"
    )
    assert (finding["subject"], finding["value"]) == ("2", "L2")


def test_users_and_signatures_must_be_in_admin_data_where_it_has_any(tmp_path):
    audit = '\n<AuditRecord><UserRef UserOID="{}"/><LocationRef LocationOID="L"/></AuditRecord>'
    signed = '\n<Signature><SignatureRef SignatureOID="S2"/></Signature>\n<InvestigatorRef UserOID="U3"/>'
    subjects = data(audit.format("U1"), audit.format("U2"), audit.format("U2") + signed)
    admin = '<AdminData><User OID="U1"/><SignatureDef OID="S1"/></AdminData>'
    findings, outcome = checked(saved(tmp_path, document(admin, subjects)), "ODM-REF")
    assert [(finding["value"], finding["line"]) for finding in findings] == [("U2", 5), ("S2", 7), ("U3", 8)]
    assert "Not checked: 1 OID of a Location, since AdminData defines none." in outcome.notes


@pytest.mark.parametrize(("system", "findings"), [("Medidata Rave", 0), ("Other", 1)])
def test_raves_data_names_its_study_with_the_environment(tmp_path, system, findings):
    text = document(study(version(METADATA)), data().replace('StudyOID="S"', 'StudyOID="S(Prod)"'))
    paths = saved(tmp_path, text.replace("FileOID", f'SourceSystem="{system}" FileOID'))
    assert len(checked(paths, "ODM-REF")[0]) == findings
