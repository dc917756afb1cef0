from tests.scenes import report_of, weighed


def test_a_short_list_is_shown_whole_with_what_became_of_each_check(tmp_path):
    text = report_of(tmp_path, weighed("001", 250, 70), notes=["Half is bound."]).text()
    line = (tmp_path / "export.xml").read_text("utf-8").split('Value="250"')[0].count("\n") + 1
    assert text.replace(str(tmp_path / "export.xml"), "export.xml").splitlines() == [
        "export.xml: 1 subject, 1 site, 2 records, 4 values",
        "",
        "         check  looked at  failed",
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


def test_a_check_that_could_not_judge_has_not_passed(tmp_path):
    text = report_of(tmp_path, weighed("001", 70, "heavy")).text("summary")
    assert "Incomplete: HEAVY: 2 looked at, 0 failed, 1 could not be judged." in text
    assert "HEAVY (" not in text


def test_control_characters_are_spelled_out_also_in_colour(tmp_path):
    report = report_of(tmp_path, weighed("0\u202e1", {"NOTE": "a\x9b2J\nb"}))
    for text in (report.text(), report.text(color=True)):
        assert r"a\x9b2J\nb" in text and r"0\u202e1" in text
    assert "\x1b[" in report.text(color=True) and "\x1b" not in report.text()
