from odmtools.core.checks import Check
from odmtools.odm.findings import Remark
from tests.scenes import report_of, saved, weighed


def test_a_short_list_is_shown_whole_with_what_became_of_each_check(tmp_path):
    text = report_of(tmp_path, weighed("001", 250, 70), notes=["Half is bound."]).text()
    line = (tmp_path / "export.xml").read_text("utf-8").split('Value="250"')[0].count("\n") + 1
    assert text.replace(str(tmp_path / "export.xml"), "export.xml").splitlines() == [
        "export.xml: 1 subject, 1 site, 2 records, 4 values",
        "",
        "         check  looked at  failed  expected",
        "error    HEAVY          2       1  Weight is plausible",
        f"    export.xml:{line}: 001 SE.V[1] F.W: 250 is too heavy.",
        "    To resolve: Weigh again.",
        "",
        "Passed (records looked at): REMARK (2), DATED (2)",
        "Not run (no doses are bound): IDLE",
        "",
        "Note: Half is bound.",
        "",
        "1 error. 3 checks ran; 1 did not.",
    ]


def test_the_same_problem_many_times_is_one_line(tmp_path):
    text = report_of(tmp_path, weighed("001", *[250] * 1000, 301, 302, 303, 304)).text()
    assert text.count("too heavy") == 3
    assert "250 is too heavy. (1,000 times" in text
    assert "and 2 more" in text


def many_checks(*counts):
    """The warning W00 has the first count of findings in 100 records, W01 the second, and so on."""

    def add(ledger):
        for number, count in enumerate(counts):
            check = Check(f"W{number:02}", "Is fine", "warning", "Mend it.")
            ledger.add_remarks(check, [Remark("Odd.", topic=str(each)) for each in range(count)])
            ledger.ran(check, 100, undecided=number == 0)

    return add


def test_a_long_summary_has_ten_rows_and_still_counts_every_check(tmp_path):
    report = report_of(tmp_path, weighed("001", 250), before_finishing=many_checks(*range(1, 12)))
    lines = report.text("summary").splitlines()
    assert [line.split()[1] for line in lines[3:13]] == ["HEAVY", *(f"W{n:02}" for n in range(10, 1, -1))]
    assert lines[13] == "More warnings (failed/looked at): W01 (2/100), W00 (1/100, 1 not judged)"


def test_checks_with_new_findings_come_first(tmp_path):
    previous = saved(report_of(tmp_path, weighed("001", 250)), tmp_path / "previous.csv")
    report = report_of(tmp_path, weighed("001", 250), previous=previous, before_finishing=many_checks(1))
    assert [line.split()[1] for line in report.text("summary").splitlines()[3:5]] == ["W00", "HEAVY"]


def test_a_check_that_could_not_judge_has_not_passed(tmp_path):
    text = report_of(tmp_path, weighed("001", 70, "heavy")).text("summary")
    assert "Incomplete: HEAVY: 2 looked at, 0 failed, 1 could not be judged." in text
    assert "HEAVY (" not in text


def test_control_characters_are_spelled_out_also_in_colour(tmp_path):
    report = report_of(tmp_path, weighed("0\u202e1", {"NOTE": "a\x9b2J\nb"}))
    for text in (report.text(), report.text(color=True)):
        assert r"a\x9b2J\nb" in text and r"0\u202e1" in text
    assert "\x1b[" in report.text(color=True) and "\x1b" not in report.text()
