"""The built-in mappings on another EDC's export."""

import pytest

from tests.sdtm.converting import converted, write_own_export
from tests.support import event, form, group, subject

GROUPS = {
    "V": {"DAY": "date", "WT": "float", "POS": "text", "WHEN": "text", "N": "integer", "SHOE": "text"},
    "E": {"DAY": "date", "AT": "time", "TEETH": "text", "SIG": "text", "YEARS": "integer", "OLD": "text"},
    "F": {"DAY": "date", "STATUS": "text"},
}
BINDING = """
format: 1
events: {V0: SE.SCREEN, C1: SE.COURSE, C2: SE.COURSE}
checklists: [{inclusion: [Old enough]}]
tables:
  DM: {group: IG.E, columns: {AGE: IT.E.YEARS}}
  VS:
    group: IG.V
    columns:
      VSDAT: IT.V.DAY
      WEIGHT_VSORRES: {item: IT.V.WT, unit: lbs}
      VSPOS: IT.V.POS
      VSTPT: IT.V.WHEN
      VSTPTNUM: IT.V.N
      VSLAT: {value: LEFT}
  PE_EXAM: {group: IG.E, columns: {PEDAT: IT.E.DAY, PETIM: IT.E.AT}}
  PE_SYSTEM:
    group: IG.E
    columns:
      PETEST: {value: TEETH, label: Teeth and Gums}
      PERES: {item: IT.E.TEETH, codes: {bad: A}}
      PECLSIG: IT.E.SIG
  IE_CRITERION:
    group: IG.E
    columns: {IECAT: {value: INCLUSION}, IESPID: {value: 1}, IEORRES: {item: IT.E.OLD, codes: {"0": N}}}
  FU: {group: IG.F, columns: {SSDAT: IT.F.DAY, SURVSTAT_SSORRES: {item: IT.F.STATUS, codes: {"9": 5}}}}
"""


@pytest.fixture(scope="module")
def bound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bound")
    (folder / "binding.yaml").write_text(BINDING, encoding="utf-8")
    exam = group("E", DAY="2024-01-02", AT="09:30:00", TEETH="bad", SIG="Y", YEARS=17, OLD=0)
    events = [
        event("V0", form("A", exam, group("V", DAY="2024-01-02", WT="150.0", POS="SITTING", WHEN="BEFORE", N=1))),
        event("C1", form("A", group("V", DAY="2024-02-01", WT=151, SHOE=9))),
        event("C2", form("A", group("V", DAY="2024-03-01", WT=152))),
        event("PHONE", form("A", group("F", DAY="2024-04-01", STATUS=5))),
    ]
    return converted(write_own_export(folder / "a.xml", GROUPS, subject("1", *events)), binding=folder / "binding.yaml")


def test_results_keep_their_unit_and_gain_the_extra_columns(bound):
    assert bound.values("VS", "VSORRES VSORRESU VSSTRESN VSPOS VSLOC VSLAT VSTPT VSTPTNUM")[0] == (
        "150.0", "LB", 68.04, "SITTING", None, "LEFT", "BEFORE", 1,
    )  # fmt: skip
    assert bound.values("DM", "AGE AGEU") == [(17, "YEARS")]


def test_events_that_stand_for_one_repeating_event_are_its_repeats(bound):
    assert bound.values("VS", "VISITNUM VISIT EPOCH") == [
        (1, "SCREENING", "SCREENING"),
        (101, "COURSE 1", "TREATMENT"),
        (102, "COURSE 2", "TREATMENT"),
    ]
    assert bound.values("SS", "VISITNUM VISIT") == [(1001, "PHONE")]


def test_body_systems_and_criteria_are_the_bindings_own(bound):
    assert bound.values("PE", "PETESTCD PETEST PEORRES PECLSIG PEDTC") == [
        ("TEETH", "Teeth and Gums", "ABNORMAL", "Y", "2024-01-02T09:30:00")
    ]
    assert bound.values("IE", "IETESTCD IETEST") == bound.values("TI", "IETESTCD IETEST") == [("INCL01", "Old enough")]


def test_a_foreign_code_does_not_pass_for_the_studys(bound):
    assert bound.values("SS", "SSORRES SSSTRESC") == [("5", "5")]
    assert bound.values("DM", "DTHFL") == [None]
    assert [finding["item"] for finding in bound.found("SDTM-VALUE")] == ["IT.F.STATUS"]


def test_no_one_is_called_unassigned_when_courses_are_not_bound(bound):
    assert bound.values("DM", "ARMCD ARMNRS") == [(None, None)]
    messages = [finding["message"] for finding in bound.found("SDTM-NEEDS")]
    assert "DM.ARMNRS is left empty: its mapping needs COURSE.EXSTDAT, which nothing fills." in messages


def test_an_unbound_item_is_listed(bound):
    assert [(each.item, each.values) for each in bound.package.unmapped] == [("IT.V.SHOE", 1)]
    assert bound.found("SDTM-DROPPED") == []
