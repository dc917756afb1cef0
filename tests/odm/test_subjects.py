"""Labels, sites and visit dates, and that two people never become one."""

from tests.odm.reading import document, item, read

OPENCLINICA = 'xmlns:oc="http://www.openclinica.org/ns/odm_ext_v130/v3.1"'
RAVE = 'xmlns:m="http://www.mdsol.com/ns/odm/metadata"'


def subject(key, value, site=None, more=""):
    site_ref = f'<SiteRef LocationOID="{site}"/>' if site else ""
    return f'<SubjectData SubjectKey="{key}" {more}>{site_ref}{item("A", value)}</SubjectData>\n'


def test_openclinica_has_a_study_for_each_site(tmp_path):
    data = """<SubjectData SubjectKey="SS_1" oc:StudySubjectID="CAM101" oc:Sex="f">
        <StudyEventData StudyEventOID="E" oc:StartDate="2011-07-06"/></SubjectData>"""
    reading = read(tmp_path, document(data, root=OPENCLINICA, study="S_CAM"))
    assert reading.table("subjects", "subject_key, subject, site") == [("SS_1", "CAM101", "S_CAM")]
    assert reading.table("visits", "visit_date") == [("2011-07-06",)]
    assert ("subject", "OpenClinica:Sex", "f") in reading.table("attributes", "level, name, value")


def test_redcap_has_its_site_in_an_item(tmp_path):
    data = f'<SubjectData SubjectKey="1">{item("redcap_data_access_group", "north")}</SubjectData>' + subject(2, 0)
    reading = read(tmp_path, document(data, root='SourceSystem="REDCap"'))
    assert reading.table("subjects", "subject, site") == [("1", "north"), ("2", None)]
    assert reading.export.forms_are_rows


def test_rave_has_the_latest_name_and_date(tmp_path):
    audit = """<SubjectData SubjectKey="u" m:SubjectName="{}" TransactionType="Upsert"><SiteRef LocationOID="X"/>
        <StudyEventData StudyEventOID="E" m:InstanceDate="{}"/></SubjectData>"""
    data = audit.format("New Subject", "2020-01-01") + audit.format("007", "2020-01-02")
    reading = read(tmp_path, document(data, root=RAVE, kind="Transactional"))
    assert reading.table("subjects", "subject, site") == [("007", "X")]
    assert reading.table("visits", "visit_date") == [("2020-01-02",)]
    assert reading.findings("message") == []


def test_one_key_at_two_sites_is_two_subjects(tmp_path):
    reading = read(tmp_path, document(subject(1, "a", "N") + subject(1, "b", "S")), document(subject(1, "c", "W")))
    assert reading.items("subject, site, value") == [("N-1", "N", "a"), ("S-1", "S", "b"), ("W-1", "W", "c")]
    assert reading.findings("code", "severity", "subject") == [("ODM-DUPLICATE", "warning", f"{s}-1") for s in "NSW"]


def test_one_key_in_two_studies_is_two_subjects(tmp_path):
    reading = read(tmp_path, document(subject(1, "a"), study="P"), document(subject(1, "b"), study="Q"))
    assert reading.items("subject, value") == [("P-1", "a"), ("Q-1", "b")]


def test_one_label_with_two_keys_is_two_subjects_even_where_the_new_label_is_taken(tmp_path):
    data = "".join(subject(key, key, "X", f'm:SubjectName="{name}"') for key, name in ["aN", "bN", ("c", "a-N")])
    assert read(tmp_path, document(data, root=RAVE)).items("subject") == [("a-a-N",), ("b-N",), ("c-a-N",)]


def test_subjects_with_no_key_stay_apart(tmp_path):
    data = f"<SubjectData>{item('A', 1)}</SubjectData>\n" + subject("", 2)
    assert read(tmp_path, document(data)).items("subject, value") == [("line 2", "1"), ("line 3", "2")]


def test_a_move_between_sites_is_reported_unless_it_is_an_update(tmp_path):
    steps = [("N", "Insert"), ("S", "Update"), ("W", "Upsert")]
    data = "".join(subject(1, site, site, f'TransactionType="{action}"') for site, action in steps)
    reading = read(tmp_path, document(data, kind="Transactional"))
    assert reading.items("subject, site, value") == [("1", "W", "W")]
    assert reading.findings("severity", "line") == [("warning", 4)]
