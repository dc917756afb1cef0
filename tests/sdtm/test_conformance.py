import pytest

from odmtools.core.checks import Policy
from odmtools.sdtm.conformance import CONFORMANCE_CHECKS, check_conformance
from odmtools.sdtm.package import ValueLevel
from tests.packages import TERMINOLOGY, Bench, char, num

VS = [
    char("USUBJID", core="Req"),
    num("VSSEQ", core="Req"),
    char("VSTESTCD", core="Req", codelists=("C66741",), terms=("OWN", "OWN2", "9OWN")),
    char("VSTEST", core="Req", codelists=("C67153",), terms=("Own", "Other", "x" * 41)),
    char("VSORRES"),
    char("VSSTRESU", codelists=("C66770",)),
    char("VSSTAT", codelists=("C66789",), terms=("SKIPPED",)),
    num("VISITNUM"),
    char("VSSTDTC", iso8601="datetime"),
    char("VSENDTC", iso8601="datetime"),
]
CLEAN = [
    ["S1", 1, "WEIGHT", "Weight", "70", "kg", None, 1.0, "2025-01-02T10:00", "2025-01-02"],
    ["S1", 2, "OWN", "Own", None, None, "NOT DONE", 1.0, "2025", None],
    ["S2", 1, "WEIGHT", "Weight", "80", "kg", None, 1.0, None, None],
]
SUPP = [char(name) for name in ("USUBJID", "IDVAR", "IDVARVAL", "QNAM", "QLABEL")]


def checked(bench):
    check_conformance(bench.package, TERMINOLOGY, bench.ledger)
    return [(each["code"], each["severity"], each["line"]) for each in bench.findings()]


def study(policy=None, **last):
    """Clean records, and a fourth in VS, from line 104, with the given changes."""
    clean = ["S2", 2, "WEIGHT", "Weight", "81", "kg", None, 2.0, None, None]
    row = [last.get(variable.name, value) for variable, value in zip(VS, clean, strict=True)]
    bench = Bench(policy).add("DM", [char("USUBJID")], [["S1"], ["S2"]], keys=("USUBJID",))
    bench.add("VS", VS, [*CLEAN, row], keys=("USUBJID", "VSTESTCD", "VISITNUM"))
    return bench.add("SUPPVS", SUPP, [["S1", "VSSEQ", "2", "NOTE", "Note"]], parent="VS")


def test_a_clean_package_passes_every_check():
    bench = study()
    assert checked(bench) == []
    examined = {outcome.code: outcome.examined for outcome in bench.ledger.outcomes() if outcome.ran}
    assert examined.keys() == {check.code for check in CONFORMANCE_CHECKS} - {"SDTM-ASCII", "SDTM-LIMIT"}
    assert [examined[f"SDTM-{name}"] for name in ("KEY", "DATE", "ORDER", "SUBJECT", "PARENT")] == [6, 2, 1, 5, 1]


@pytest.mark.parametrize(
    ("change", "code", "severity", "message"),
    [
        ({"VSSEQ": None}, "REQUIRED", "error", "VS.VSSEQ is required."),
        ({"VISITNUM": 1.0}, "KEY", "error", "USUBJID S2, VSTESTCD WEIGHT, VISITNUM 1."),
        ({"VSSEQ": 1}, "SEQ", "error", "VS.VSSEQ 1 is used more than once."),
        ({"VSSTDTC": "2025-02-30"}, "DATE", "error", 'VS.VSSTDTC is "2025-02-30", which is not an ISO 8601'),
        ({"VSSTDTC": "2025-02-03", "VSENDTC": "2025-01"}, "ORDER", "warning", "is 2025-01, which is before VSSTDTC"),
        ({"VSTESTCD": "NEW", "VSTEST": "Other"}, "TERM", "warning", "extensible code list VSTESTCD (C66741)"),
        ({"VSORRES": None, "VSSTAT": "SKIPPED"}, "TERM", "error", "closed code list ND (C66789)"),
        ({"VSTESTCD": "OWN", "VSTEST": "Other"}, "TEST", "error", 'other records with VSTESTCD "OWN" have "Own"'),
        ({"VSTESTCD": "OWN2", "VSTEST": "Own"}, "TEST", "error", 'other records with VSTEST "Own" have "OWN"'),
        ({"VSTESTCD": "HEIGHT", "VSTEST": "Other"}, "TEST", "error", 'name for HEIGHT is "Height"'),
        ({"VSTESTCD": "9OWN", "VSTEST": "Other"}, "NAME", "error", "not a valid code"),
        ({"VSTESTCD": "OWN2", "VSTEST": "x" * 41}, "NAME", "error", "longer than 40"),
        ({"VSSTAT": "NOT DONE"}, "STATUS", "warning", "has a result, but"),
        ({"VSORRES": None}, "STATUS", "warning", "is empty, but"),
        ({"VSSTRESU": "LB"}, "UNIT", "error", 'is "LB", but other records with VSTESTCD "WEIGHT" have "kg"'),
        ({"USUBJID": "S9"}, "SUBJECT", "error", "S9 is not in DM"),
    ],
)
def test_each_fault_gives_one_finding_at_its_source(change, code, severity, message):
    bench = study(**change)
    assert checked(bench) == [(f"SDTM-{code}", severity, 104)]
    assert message in bench.findings()[0]["message"]


def test_supplemental_records_need_a_parent():
    links = [
        ("S1", "VSSEQ", "2"),
        ("S1", None, None),
        ("S2", "VISITNUM", "2"),
        ("S1", "VSSEQ", "3"),
        ("S1", "NOSUCH", "1"),
        ("S1", "VSSEQ", None),
    ]
    bench = study().add("SUPPVS", SUPP, [[*link, "NOTE", "Note"] for link in links], parent="VS")
    assert checked(bench) == [("SDTM-PARENT", "error", line) for line in (104, 105, 106)]


def test_the_pieces_of_a_long_text_may_share_their_label():
    pieces = [["S1", "VSSEQ", "2", name, "Note"] for name in ("NOTE", "NOTE1")]
    assert checked(study().add("SUPPVS", SUPP, pieces, parent="VS")) == []


def test_without_dm_subjects_are_not_checked():
    bench = Bench().add("VS", VS, CLEAN)
    checked(bench)
    assert bench.outcome("SDTM-SUBJECT").not_run == "there is no DM dataset"


def test_a_list_that_is_not_held_is_reported_as_not_checked():
    bench = Bench().add("CM", [char("CMROUTE", codelists=("C66729", "C66742"))], [["ORAL"], ["Y"], [None]])
    assert checked(bench) == []
    outcome = bench.outcome("SDTM-TERM")
    assert (outcome.examined, outcome.undecided) == (1, 1)
    assert "not checked (give --terminology): C66729 (CMROUTE)" in outcome.notes[0]


def test_a_test_with_its_own_list_is_held_to_that():
    bench = Bench().add(
        "RS",
        [char("RSTESTCD"), char("RSSTRESC", codelists=("C66742",))],
        [["ECOG101", "4"], ["ECOG101", "Y"], ["OTHER", "Y"], [None, "4"]],
        value_levels=[ValueLevel("RSTESTCD", "ECOG101", char("RSSTRESC", codelists=("C179944",)))],
    )
    assert checked(bench) == [("SDTM-TERM", "error", 102), ("SDTM-TERM", "error", 104)]


def test_a_number_is_held_to_its_list_as_people_write_it():
    bench = Bench().add("RS", [num("RSSTRESN", codelists=("C179944",))], [[1.0], [1.5]])
    assert checked(bench) == [("SDTM-TERM", "error", 102)]


def test_a_check_that_is_left_out_says_so():
    bench = study(Policy(ignore=["SDTM-SEQ"]), VSSEQ=1)
    assert checked(bench) == []
    assert bench.outcome("SDTM-SEQ").not_run == "left out by --ignore"
