"""Fills the report's template."""

from collections import defaultdict
from pathlib import Path

from odmtools.output.findings.review import Review, result_of
from odmtools.output.pages import write_page
from odmtools.output.report import data
from odmtools.output.report.charts import bars_by_check, bars_by_site

_RESULTS = ("failed", "incomplete", "not run", "passed")


def write_report(review: Review, path: Path) -> None:
    not_run = defaultdict(list)
    for outcome in review.outcomes:
        if not outcome.ran:
            not_run[outcome.not_run].append(outcome)
    write_page(
        path,
        "report/page.html",
        review=review,
        study=review.names.study,
        not_run=not_run,
        checks={result: [o for o in review.outcomes if result_of(o) == result] for result in _RESULTS},
        by_check=bars_by_check(review),
        by_site=bars_by_site(review),
        max_findings=data.MAX_FINDINGS,
        max_gone=data.MAX_GONE,
        data=data.page_data(review),
    )
