"""Drives report.html in headless Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from odmtools.output.report import data, timeline
from tests.scenes import HEAVY, export_of, report_of, report_on, saved, weighed
from tests.support import event, form, group, odmtools, read_csv, subject

MARKUP = '</script><img src="pixel.png" onerror="document.title=1"><b>bold</b> <!--'
SUBJECTS = (
    weighed(
        "S10",
        {"BORN": "1950-05-05", "DAY": "2025-01-10", "KG": 250, "NOTE": MARKUP},
        {"DAY": "2025-02", "KG": 70},
        {"DAY": "2025-03-20", "KG": 300},
        {"DAY": "", "KG": 71},
    ),
    weighed("S9", *range(201, 231), site="<i>East</i>"),
    weighed("S11", 60, site="West"),
)


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("These tests need Chromium on the PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def visit(browser):
    """Opens a report. Whatever a test then does, the page may ask for nothing but itself, and log no error."""
    page = browser.new_page()
    opened, complaints = set(), []
    page.on("request", lambda request: request.url in opened or complaints.append(request.url))
    page.on("pageerror", complaints.append)
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))

    def open_report(path):
        opened.add(path.as_uri())
        page.goto(path.as_uri())
        return page

    open_report.complaints = complaints
    return open_report


@pytest.fixture(autouse=True)
def no_request_and_no_error(visit):
    visit.complaints.clear()
    yield
    assert visit.complaints == []


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    return saved(report_of(folder, *SUBJECTS), folder / "report.html")


@pytest.fixture
def page(visit, path):
    return visit(path)


def listed(page):
    return page.locator("#finding-list [role=status]")


def test_it_opens_with_totals_gaps_and_charts(page):
    expect(page.locator(".tile")).to_have_text(
        ["33 errors", "1 warning", "0 notices", "0 of 4 checks passed", "1 check not run"]
    )
    expect(page.locator("#gaps")).to_contain_text("IDLE no doses are bound")
    expect(page.locator("#by-code .number")).to_have_text(["32", "1", "1"])
    expect(page.locator("#by-site .name b")).to_have_text(["<i>East</i>", "S1", "West"])
    expect(page.locator("#checks tbody tr").first).to_have_text("failed HEAVY Weight is plausible error 35 32 0")


def test_filter_search_and_sort(page):
    expect(listed(page)).to_have_text("1 to 25 of 34 findings")
    page.locator("#by-site .bar").first.click()
    expect(listed(page)).to_have_text("1 to 25 of 30 findings")
    page.get_by_role("button", name="Clear").click()
    page.locator("select[name=subject]").select_option(label="S10")
    page.locator("select[name=severity]").select_option(label="error")
    expect(listed(page)).to_have_text("3 findings")
    page.locator("input[name=search]").fill("HEAVY 300")
    expect(page.locator("#finding-list td.message")).to_have_text(["300 is too heavy."])
    page.get_by_role("button", name="Clear").click()
    for first in ("S9", "S10"):
        page.locator("#finding-list th").get_by_text("Subject").click()
        expect(page.locator("#finding-list td a").first).to_have_text(first)


def test_a_finding_opens_its_row_and_markup_stays_text(page):
    page.get_by_text("250 is too heavy.").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.locator(".entered td")).to_have_text(["1950-05-05", "2025-01-10", "250 kg", MARKUP])
    expect(dialog.locator("mark")).to_have_text(["250"])
    expect(dialog).to_contain_text("Weigh again.")
    expect(dialog).to_contain_text("export.xml, line ")
    assert page.locator("img, td b, .name i").count() == 0
    assert page.title() == "Findings: Tiny"


def test_a_control_character_cannot_reverse_a_value(visit, tmp_path):
    page = visit(saved(report_of(tmp_path, weighed("1", {"NOTE": "Dose \u202e120"})), tmp_path / "report.html"))
    expect(page.locator("#finding-list td.message")).to_have_text([r"Dose \u202e120"])


def test_by_keyboard_alone(page):
    for key in ("/", "S", "1", "0", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("dialog mark")).to_have_text(["300"])
    page.keyboard.press("ArrowRight")
    expect(page.locator("dialog .marked")).to_have_text("DAY blank")
    page.keyboard.press("Escape")
    expect(page.locator(":focus")).to_have_text("The day is blank.")


def test_a_subject_has_a_time_line(page):
    page.locator("#subject-list").get_by_role("link", name="S10").click()
    expect(page.locator("#subject h1")).to_have_text("Subject S10")
    expect(page.locator(".timeline circle title")).to_have_text(
        [
            "Cycle 2 › Weighing: 2025-02, 0 findings",
            "Cycle 1 › Weighing: 2025-01-10, 2 findings",
            "Cycle 3 › Weighing: 2025-03-20, 1 finding",
        ]
    )
    second, first, third = (float(dot.get_attribute("cx")) for dot in page.locator(".timeline circle").all())
    assert (second - first) / (third - first) == pytest.approx(22 / 69)
    expect(page.locator(".visits tr").last).to_contain_text("no date")
    page.go_back()
    expect(page.locator("#overview")).to_be_visible()


def test_a_finding_marks_only_the_date_of_its_own_row(visit, tmp_path):
    rows = group("W", 1, DAY="2025-01-01", KG=70), group("W", 2, DAY="2025-01-08", KG=250)
    report = report_of(tmp_path, subject("1", event("SE.V", form("F.W", *rows))))
    page = visit(saved(report, tmp_path / "report.html"))
    page.locator("#subject-list").get_by_role("link").click()
    expect(page.locator("circle.error title")).to_have_text(["Cycle › Weighing: 2025-01-08, 1 finding"])
    expect(page.locator(".visits .badge")).to_have_text(["HEAVY"])


def test_sites_have_names_and_subjects_with_one_label_stay_apart(visit, tmp_path):
    export = export_of(tmp_path, weighed("1", 250), weighed("2", 300, site="S2"))
    admin = '<AdminData><Location OID="S2" Name="Leeds"/></AdminData><ClinicalData'
    export.write_text(export.read_text("utf-8").replace("<ClinicalData", admin), "utf-8")
    report = report_on(export, before_finishing=lambda to: to.engine.execute("UPDATE odm.subjects SET subject = 'A'"))
    page = visit(saved(report, tmp_path / "report.html"))
    expect(page.locator("#by-site small")).to_have_text(["Leeds"])
    page.locator("#finding-list tr", has_text="300").get_by_role("link").click()
    expect(page.locator("#subject .source")).to_have_text("Site S2 (Leeds) · 1 error")
    expect(page.locator("#subject td.message")).to_have_text(["300 is too heavy."])


def test_a_small_window_shows_the_message_the_resolution_and_the_marked_value(page):
    size = page.viewport_size
    page.set_viewport_size({"width": 400, "height": 640})
    try:
        message = page.get_by_text("250 is too heavy.")
        assert (box := message.bounding_box())["x"] + box["width"] <= 400
        message.click()
        expect(page.get_by_role("dialog").get_by_text("Weigh again.")).to_be_in_viewport()
        expect(page.locator("dialog mark")).to_be_in_viewport()
    finally:
        page.set_viewport_size(size)


def test_printing_lists_every_page(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#finding-list tbody tr")).to_have_count(34)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator("#finding-list tbody tr")).to_have_count(25)


def test_a_filtered_list_is_printed_alone(page):
    page.locator("select[name=site]").select_option(label="S1")
    page.emulate_media(media="print")
    printed = page.inner_text("#overview") + page.inner_text("#finding-list"), page.is_visible("#subjects")
    page.emulate_media(media="screen")
    assert "S10" in printed[0] and "West" not in printed[0] and not printed[1]


def test_values_in_other_rows_are_marked_too(visit, tmp_path):
    query = """SELECT max(item_id) AS item_id, [min(item_id)] AS marked, 'A leap.' AS message
               FROM odm.items WHERE item = 'IT.W.KG'"""
    report = report_of(tmp_path, weighed("1", 50, 99), before_finishing=lambda ledger: ledger.add(HEAVY, query))
    page = visit(saved(report, tmp_path / "report.html"))
    page.get_by_text("A leap.").click()
    expect(page.locator("dialog mark")).to_have_text(["99", "50"])


def test_resolved_findings_are_a_filter_away(visit, tmp_path):
    previous = saved(report_of(tmp_path, weighed("1", 250, 60)), tmp_path / "findings.csv")
    page = visit(saved(report_of(tmp_path, weighed("1", 60, 260), previous=previous), tmp_path / "report.html"))
    expect(page.locator("#finding-list td.message")).to_have_text(["260 is too heavy."])
    page.get_by_role("button", name="1 resolved").click()
    page.get_by_text("250 is too heavy.").click()
    expect(page.get_by_role("dialog")).to_contain_text("resolved")


def test_a_flood_hides_no_check_and_the_page_says_what_it_left_out(visit, tmp_path, monkeypatch):
    monkeypatch.setattr(data, "MAX_FINDINGS", 6)
    monkeypatch.setattr(data, "MAX_VALUES", 1)
    monkeypatch.setattr(timeline, "MAX_ENTRIES", 1)
    page = visit(saved(report_of(tmp_path, *SUBJECTS), tmp_path / "report.html"))
    expect(page.locator("#findings")).to_contain_text("lists 6 of the 34 findings")
    expect(page.locator("select[name=code] option")).to_have_text(["All", "DATED", "HEAVY", "REMARK"])
    page.get_by_text("250 is too heavy.").click()
    expect(page.get_by_role("dialog")).to_contain_text("This row is left out")
    page.get_by_role("dialog").get_by_role("link").click()
    expect(page.locator("#subject")).to_contain_text("left out to keep the page small")


def test_the_datasets_of_a_run(visit, tmp_path):
    odmtools("sample", "--out", tmp_path / "sample.xml", "--subjects", 3)
    odmtools("run", tmp_path / "sample.xml", "--out", tmp_path / "out", "--format", "csv")
    page = visit(tmp_path / "out" / "report.html")
    for name in ("DM", "VS"):
        row = page.locator("#sdtm tr", has=page.get_by_role("rowheader", name=name, exact=True))
        records = read_csv(tmp_path / "out" / "sdtm" / f"{name.lower()}.csv")
        expect(row.locator(".number")).to_have_text([f"{len(records):,}", str(len(records[0]))])


def test_no_findings(visit, tmp_path):
    page = visit(saved(report_of(tmp_path, weighed("1", 60)), tmp_path / "report.html"))
    expect(page.locator("#overview .callout")).to_contain_text("No findings from the 3 checks that ran.")
    expect(page.locator("#findings")).to_be_hidden()
