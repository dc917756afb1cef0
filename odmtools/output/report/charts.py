"""The bars of the charts by check and by site. They count every finding, also those that the page does not list."""

from collections import defaultdict
from dataclasses import dataclass

from odmtools.core.checks import SEVERITIES
from odmtools.core.text import counted
from odmtools.output.findings.review import Review

_KINDS = (*SEVERITIES, "accepted")


@dataclass(frozen=True, slots=True)
class Bar:
    # The value to filter by. None stands for the findings that have no site.
    key: str | None
    detail: str
    parts: dict[str, int]

    @property
    def total(self) -> int:
        return sum(self.parts.values())


def bars_by_check(review: Review) -> list[Bar]:
    titles = {outcome.code: outcome.title for outcome in review.outcomes}
    return _longest_first([Bar(code, titles[code or ""], parts) for code, parts in _parts(review, "code").items()])


def bars_by_site(review: Review) -> list[Bar]:
    """A site with no findings has a bar too, which is good news for it."""
    subjects = dict(review.engine.rows("SELECT site, count(*) FROM odm.subjects WHERE site IS NOT NULL GROUP BY site"))
    parts: dict[str | None, dict[str, int]] = {site: {} for site in subjects}
    parts |= _parts(review, "site")
    details = {site: counted(number, "subject") for site, number in subjects.items()}
    return _longest_first([Bar(site, details.get(site, ""), of) for site, of in parts.items()])


def _parts(review: Review, column: str) -> dict[str | None, dict[str, int]]:
    rows = review.engine.rows(f"""
        SELECT {column}, CASE WHEN acceptance = 'accepted' THEN acceptance ELSE severity END, count(*)
        FROM work.reviewed GROUP BY ALL
    """)
    parts: dict[str | None, dict[str, int]] = defaultdict(dict)
    for key, kind, number in sorted(rows, key=lambda row: _KINDS.index(row[1])):
        parts[key][kind] = number
    return parts


def _longest_first(bars: list[Bar]) -> list[Bar]:
    return sorted(bars, key=lambda bar: (bar.key is None, -bar.total, bar.key or ""))
