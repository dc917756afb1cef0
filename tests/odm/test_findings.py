import re
from datetime import date

import pytest

from odmtools.api.converting import run
from odmtools.api.sample import sample
from odmtools.odm.findings import Remark
from tests.scenes import HEAVY, IDLE, pick, report_of, weighed

ANN, BOB = weighed("001", 70, 250), weighed("002", {"KG": 300, "NOTE": "late"})


def ids(report):
    return {(row["subject"], row["event_key"], row["code"]): row["id"] for row in report.findings}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return report_of(tmp_path_factory.mktemp("first"), ANN, BOB)


def test_a_finding_takes_its_place_from_its_item(first):
    assert pick(first.findings, "subject", "site", "event", "event_key", "group", "item", "value", "code") == [
        ("001", "S1", "SE.V", "2", "IG.W", "IT.W.KG", "250", "HEAVY"),
        ("002", "S1", "SE.V", "1", "IG.W", "IT.W.KG", "300", "HEAVY"),
        ("002", "S1", "SE.V", "1", "IG.W", "IT.W.NOTE", "late", "REMARK"),
    ]
    assert all(re.fullmatch(r"F[0-9a-f]{14}-[0-9a-f]{8}", id_) for id_ in ids(first).values())


@pytest.mark.parametrize(
    "subjects",
    [
        pytest.param((BOB, ANN), id="reordered subjects"),
        pytest.param((weighed("000", 999), weighed("001", 70, 250, 400), BOB), id="added data"),
        pytest.param(("\n\n<!-- shifted -->\n", ANN, "\n" * 9, BOB), id="shifted lines"),
        pytest.param((weighed("001", 71, 250, site="S2"), BOB), id="another site and another row's value"),
    ],
)
def test_ids_survive(first, tmp_path, subjects):
    assert ids(first).items() <= ids(report_of(tmp_path, *subjects)).items()


def test_the_order_does_not_depend_on_that_of_the_subjects(first, tmp_path):
    assert pick(report_of(tmp_path, BOB, ANN).findings, "id") == pick(first.findings, "id")


def test_a_changed_value_changes_only_the_second_half(first, tmp_path):
    before = ids(first)["001", "2", "HEAVY"].split("-")
    after = ids(report_of(tmp_path, weighed("001", 70, 251)))["001", "2", "HEAVY"].split("-")
    assert before[0] == after[0] and before[1] != after[1]


def test_findings_that_are_alike_are_numbered(tmp_path):
    twins = [Remark("Twice.", 0, 5), Remark("Twice.", 0, 9)]
    report = report_of(tmp_path, weighed("001", 70), before_finishing=lambda ledger: ledger.add_remarks(HEAVY, twins))
    (one,), (other,) = pick(report.findings, "id")
    assert other == f"{one}-2"


def test_a_check_that_looked_at_nothing_has_not_run(tmp_path):
    reasons = {outcome.code: outcome.not_run for outcome in report_of(tmp_path).outcomes}
    assert reasons["HEAVY"] == "nothing to check"
    assert reasons[IDLE.code] == "no doses are bound"


def test_the_ids_of_a_whole_run_survive_reordering_shifting_and_growth(tmp_path):
    def ids_of(*subjects):
        path.write_text("".join([head, *subjects, tail]), "utf-8")
        with run(path, as_of=date(2025, 6, 30)) as result:
            return {row["id"]: (row["code"], row["subject"], row["value"]) for row in result.report.findings}

    sample(path := tmp_path / "sample.xml", subjects=12, error_rate=0.5)
    head, *subjects, tail = re.split(r"(?=<SubjectData |</ClinicalData>)", path.read_text("utf-8"))
    before = ids_of(*subjects[:8])
    after = ids_of(*(text.replace("\n", "\n\n") for text in reversed(subjects)))
    assert len({code for code, _, _ in before.values()}) > 20
    assert before.items() < after.items()
