"""Every example in the manual works, and prints what the manual says."""

import pytest

from tests.guides import needs_reference, run_guide
from tests.support import ROOT, read_csv

BUILDING = ROOT / "docs" / "building-a-study.md"
PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))] if page != BUILDING]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page_runs(page, tmp_path, request):
    run_guide(page, tmp_path, request.getfixturevalue("reference") if needs_reference(page) else None)


def test_a_new_form_check_and_mapping_give_a_finding_and_ae_xpt(tmp_path):
    import pandas

    run_guide(BUILDING, tmp_path)

    found = [row for row in read_csv(tmp_path / "out" / "findings.csv") if row["code"] == "AE01"]
    assert [(row["subject"], row["item"], row["value"]) for row in found] == [("001", "IT.AE.AESTDAT", "2025-02-20")]
    events = pandas.read_sas(tmp_path / "out" / "sdtm" / "ae.xpt", encoding="ascii")
    assert events[["USUBJID", "AESEQ", "AETERM", "AESEV", "AESTDTC"]].values.tolist() == [
        ["BTTC-001", 1, "Headache", "MILD", "2025-02-20"],
        ["BTTC-001", 2, "Nausea", "MODERATE", "2025-03"],
    ]


@pytest.mark.parametrize(
    "block",
    [
        "```console\n$ odmtools --version\nodmtools, version 0.0\n```",
        "```console\n$ odmtools metadata build missing.xlsx\n```",
        "```console\n$ odmtools --version  # exits 1\n```",
        "```console\n$ ls\n```",
        "```python\nassert False\n```",
    ],
)
def test_a_wrong_page_fails(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"# Title\n\n{block}\n", encoding="utf-8")
    with pytest.raises(AssertionError):
        run_guide(page, tmp_path)
