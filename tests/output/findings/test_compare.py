import pytest

from odmtools.core.errors import UsageError
from odmtools.odm.findings import Remark
from tests.scenes import DATED, HEAVY, pick, report_of, saved, weighed
from tests.support import event, form, group, read_csv, subject


@pytest.fixture(scope="module")
def previous(tmp_path_factory):
    """001 is too heavy at two visits, and 002 at one."""
    folder = tmp_path_factory.mktemp("previous")
    return saved(report_of(folder, weighed("001", 250, 260), weighed("002", 300)), folder / "findings.csv")


@pytest.fixture
def accepted(previous, tmp_path):
    path = tmp_path / "accepted.csv"
    path.write_text("id,reason\n" + "".join(f"{row['id']},Weighed twice\n" for row in read_csv(previous)), "utf-8")
    return path


def test_new_open_and_resolved(previous, tmp_path):
    report = report_of(tmp_path, weighed("001", 250, 60, 270), weighed("002", 301), previous=previous)
    assert pick(report.findings, "value", "status", "note") == [
        ("250", "open", None),
        ("270", "new", None),
        ("301", "open", "The values have changed since the previous run."),
    ]
    assert pick(report.resolved, "subject", "value") == [("001", "260")]
    assert len(report.not_rechecked) == 0
    assert "1 new, 2 still open, 1 resolved." in report.text()
    assert report.fails(only_new=True)


def test_failing_can_be_limited_to_new_findings(previous, tmp_path):
    report = report_of(tmp_path, weighed("001", 250, {"KG": 60, "NOTE": "x"}), previous=previous)
    assert report.fails() and not report.fails(only_new=True)
    assert report.fails("warning", only_new=True)
    with pytest.raises(UsageError, match="previous"):
        report_of(tmp_path).fails(only_new=True)


def test_a_warning_that_became_an_error_fails_as_a_new_one(previous, tmp_path):
    milder = tmp_path / "milder.csv"
    milder.write_text(previous.read_text("utf-8").replace(",error,", ",Warning,"), "utf-8")
    report = report_of(tmp_path, weighed("001", 250), previous=milder)
    assert pick(report.findings, "status", "note") == [("open", "In the previous run, its severity was Warning.")]
    assert report.fails(only_new=True) and "1 still open (1 worse)" in report.text()


def test_an_acceptance_that_has_just_lapsed_fails_as_a_new_finding(previous, accepted, tmp_path):
    report = report_of(tmp_path, weighed("001", 2500), previous=previous, accepted=accepted)
    assert report.fails(only_new=True)
    next_week = report_of(tmp_path, weighed("001", 2500), previous=saved(report, tmp_path / "2.csv"), accepted=accepted)
    assert next_week.fails() and not next_week.fails(only_new=True)


def test_ids_survive_reordered_subjects_added_data_and_shifted_lines(previous, tmp_path):
    subjects = (weighed("000", *[60] * 5), weighed("002", 300, 70), weighed("001", 250, 260, 80))
    now, before = pick(report_of(tmp_path, *subjects).findings, "id", "line"), read_csv(previous)
    assert [id_ for id_, _ in now] == [row["id"] for row in before]
    assert all(line != int(row["line"]) for (_, line), row in zip(now, before, strict=True))


def test_a_deleted_record_resolves_its_finding(previous, tmp_path):
    report = report_of(tmp_path, weighed("001", 250), weighed("002", 300), previous=previous)
    assert pick(report.resolved, "value") == [("260",)]


MENDED = (weighed("001", 60, 60), weighed("002", 60))
ELSEWHERE = [subject(key, event("SE.V", form("F.OTHER", group("W", DAY="2025")))) for key in ("001", "002")]


@pytest.mark.parametrize(
    ("subjects", "options", "unchecked", "note"),
    [
        (MENDED, {"ignore": ["HEAVY"]}, 3, "The check did not run: left out by --ignore."),
        (MENDED, {"before_finishing": lambda ledger: ledger.not_run(HEAVY, "why")}, 3, "Not run in part: why."),
        (MENDED, {"before_finishing": lambda ledger: ledger.ran(HEAVY, 1, 1)}, 3, "could not judge every record"),
        (MENDED[:1], {}, 1, "The subject is not in this export."),
        ((MENDED[0], weighed("002", 60, site="S2")), {}, 1, "The subject is not at that site"),
        ((weighed("001", "25O", 60), MENDED[1]), {}, 1, "could not judge a record"),
        (ELSEWHERE, {}, 3, "no data for the form"),
    ],
)
def test_what_was_not_looked_at_is_not_resolved(previous, tmp_path, subjects, options, unchecked, note):
    report = report_of(tmp_path, *subjects, previous=previous, **options)
    assert [note in row["note"] for row in report.not_rechecked] == [True] * unchecked
    assert len(report.resolved) == 3 - unchecked


def test_the_next_run_remembers_what_was_not_rechecked_and_forgets_what_was_resolved(previous, tmp_path):
    second = saved(report_of(tmp_path, weighed("001", 250, 60), previous=previous), tmp_path / "second.csv")
    assert [row["status"] for row in read_csv(second)] == ["open", "resolved", "not rechecked"]
    third = report_of(tmp_path, weighed("001", 250, 260), weighed("002", 300), previous=second)
    assert pick(third.findings, "value", "status") == [("250", "open"), ("260", "new"), ("300", "open")]


def test_one_more_finding_at_a_place_is_new(tmp_path):
    def remarks(*values):
        return lambda ledger: ledger.add_remarks(DATED, [Remark("Odd.", value=value) for value in values])

    before = saved(report_of(tmp_path, before_finishing=remarks("b")), tmp_path / "before.csv")
    report = report_of(tmp_path, previous=before, before_finishing=remarks("a", "b"))
    assert sorted(pick(report.findings, "value", "status")) == [("a", "new"), ("b", "open")]


def test_accepted_findings_stay_visible_and_do_not_fail(accepted, tmp_path):
    report = report_of(tmp_path, weighed("001", 250, 260), accepted=accepted)
    assert pick(report.findings, "acceptance", "accept_reason") == [("accepted", "Weighed twice")] * 2
    assert report.counts == {"error": 0, "warning": 0, "notice": 0}
    assert not report.fails("notice")
    assert "no finding for 1 accepted id" in report.notes[0]


def test_an_acceptance_lapses_with_the_value_and_does_not_come_back(accepted, tmp_path):
    report = report_of(tmp_path, weighed("001", 250, 2600), accepted=accepted)
    assert pick(report.findings, "acceptance", "accept_reason", "note")[1] == (
        "lapsed",
        None,
        "The values have changed since it was accepted as: Weighed twice",
    )
    assert report.fails() and "1 acceptance lapsed" in report.text()
    again = report_of(tmp_path, weighed("001", 250, 2600), accepted=saved(report, tmp_path / "again.csv"))
    assert pick(again.findings, "acceptance") == [("accepted",), (None,)]
