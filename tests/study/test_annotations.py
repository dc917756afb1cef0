import pytest

from odmtools.odm.definitions import Alias, FormDef, GroupDef, ItemDef
from odmtools.study.annotations import Annotation, annotations_of, declared_domain, parse_aliases


def annotate(alias="", *, context="SDTM", sds="", domain=""):
    item = ItemDef(oid="I", sds_var_name=sds, aliases=[Alias(context, alias)])
    return annotations_of(item, GroupDef(oid="G", domain=domain))


def shown(*arguments, **keywords):
    return [(each.domain, each.text) for each in annotate(*arguments, **keywords)]


@pytest.mark.parametrize(
    "alias",
    [
        "VSORRES when VSTESTCD = WEIGHT",
        "VSORRES where VSTESTCD=WEIGHT",
        'VS.VSORRES WHERE VS.VSTESTCD = "WEIGHT"',
        "VSORRES when VSTESTCD='WEIGHT'.",
        "VSORRES; VSTESTCD=WEIGHT",
        "VSTESTCD=WEIGHT\nVSORRES",
    ],
)
def test_every_spelling_of_a_result_reads_the_same(alias):
    assert annotate(alias) == [Annotation("VS", "VSORRES", where=(("VSTESTCD", "WEIGHT"),))]


@pytest.mark.parametrize(
    "alias",
    ["RACEOTH in SUPPDM", "SUPPDM.QNAM = RACEOTH ", "SUPPDM.QVAL where QNAM='RACEOTH'", "SUPPDM.RACEOTH"],
)
def test_every_spelling_of_a_qualifier_reads_the_same(alias):
    assert annotate(alias, sds="QVAL") == [Annotation("DM", "RACEOTH", supplemental=True)]


@pytest.mark.parametrize(
    ("alias", "expected"),
    [
        ("NOT SUBMITTED", [("", "[NOT SUBMITTED]")]),
        (
            "[Not submitted]; VSSTAT = NOT DONE when VSTESTCD = VSALL",
            [("", "[NOT SUBMITTED]"), ("VS", "VSSTAT = NOT DONE when VSTESTCD = VSALL")],
        ),
        ("AGE+AGEU", [("DM", "AGE"), ("DM", "AGEU")]),
        ("SEX", [("DM", "SEX")]),
        ("XAORRES", [("XA", "XAORRES")]),
        ("VSORRESU = beats/min", [("VS", "VSORRESU = beats/min")]),
        ("LBCAT=URINALYSIS, LBSPEC=URINE.", [("LB", "LBCAT = URINALYSIS"), ("LB", "LBSPEC = URINE")]),
        ("FAORRES when FATESTCD=SEV and FAOBJ=RASH", [("FA", "FAORRES when FATESTCD = SEV and FAOBJ = RASH")]),
        ("VISIT", [("AE", "VISIT")]),
        ("", []),
    ],
)
def test_statements(alias, expected):
    assert shown(alias, domain="SUPPAE") == expected


def test_sds_var_name_takes_its_test_from_an_alias():
    assert shown("EGTESTCD=INTP", sds="EGDTC") == [("EG", "EGDTC when EGTESTCD = INTP")]


def test_sds_var_name_is_not_repeated_beside_an_alias_that_says_more():
    assert shown("VSORRES where VSTESTCD=HR", sds="VSORRES") == [("VS", "VSORRES when VSTESTCD = HR")]


@pytest.mark.parametrize(
    "prose",
    [
        "If No then EGSTAT=NOT DONE. Else EGSTAT=DONE",
        "EGSTAT=NOT DONE if No",
        "EGORRES when the box is ticked",
        "SUPPEG.QNAM=AGEn",
        "SUPPEG.QNAM",
    ],
)
def test_prose_is_kept_whole_and_never_taken_for_a_mapping(prose):
    assert annotate(f"EGCAT=A. {prose}", domain="EG") == [Annotation("EG", "EGCAT", "A"), Annotation("EG", note=prose)]


@pytest.mark.parametrize("context", ["SDTM", "sdtm", "CDASH/SDTM", "SDTM 2:Question", "SDTMIG3.4"])
def test_contexts_that_hold_annotations(context):
    assert shown("AETERM", context=context) == [("AE", "AETERM")]


@pytest.mark.parametrize("context", ["CDASH", "prompt", "nci:ExtCodeID"])
def test_other_contexts_are_left_alone(context):
    assert shown("AETERM", context=context) == []


def test_a_form_declares_its_domain_and_its_constants():
    form = FormDef(oid="F", aliases=[Alias("formAnnotation", "DOMAIN = LB"), Alias("CDASH/SDTM/LBCAT", "Hematology")])
    assert declared_domain(form) == "LB"
    assert parse_aliases(form.aliases) == [Annotation("LB", "LBCAT", "Hematology")]


@pytest.mark.parametrize(("written", "domain"), [("AE", "AE"), ("SUPPAE", "AE"), ("AE Domain", "AE"), ("RawValue", "")])
def test_a_groups_domain(written, domain):
    assert declared_domain(GroupDef(oid="G", domain=written)) == domain
