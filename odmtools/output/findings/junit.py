"""JUnit XML for a CI server: a test case for each check."""

from collections import defaultdict
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, indent

from odmtools.core.checks import Outcome
from odmtools.output.findings.elements import add
from odmtools.output.findings.review import Gate, Review, describe, is_complete
from odmtools.output.findings.text import Text, place_of

# CI servers refuse huge files, and nobody reads them there.
LISTED = 100


def write_junit(review: Review, path: Path, gate: Gate) -> None:
    root = Element("testsuites", name="odmtools")
    suite = add(root, "testsuite", name="odmtools")
    listings = _listings(review, gate)
    for outcome in review.outcomes:
        _add_case(suite, outcome, review.severity_of(outcome), listings)
    totals = {"tests": len(suite), "failures": len(suite.findall("*/failure")), "errors": 0}
    for element in (root, suite):
        element.attrib |= {name: str(number) for name, number in totals.items()}
    suite.set("skipped", str(len(suite.findall("*/skipped"))))
    add(suite, "system-out", Text(review).summary())
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _add_case(suite: Element, outcome: Outcome, severity: str, listings: dict[tuple[str, bool], list[str]]) -> None:
    name = f"{outcome.code}: {outcome.title}"
    case = add(suite, "testcase", classname="odmtools", name=name)
    if not outcome.ran:
        add(case, "skipped", message=describe(outcome))
        return
    if failing := listings.get((outcome.code, True)):
        add(case, "failure", "\n".join(failing), message=describe(outcome), type=severity)
    elif not is_complete(outcome):
        # JUnit has no result between passed and skipped, and this check has not passed.
        add(case, "skipped", message=" ".join([f"incomplete: {describe(outcome)}.", *outcome.notes]))
    others = listings.get((outcome.code, False), [])
    add(case, "system-out", "\n".join([describe(outcome), *outcome.notes, *others]))


def _listings(review: Review, gate: Gate) -> dict[tuple[str, bool], list[str]]:
    """A line for each of the first findings, by their code and whether they fail the run."""
    rows = review.engine.rows(f"""
        WITH alike AS (
            SELECT {gate.condition} AS fails, count(*) AS total, min(position, {LISTED}) AS firsts
            FROM work.reviewed GROUP BY code, fails
        ), firsts AS (SELECT fails, total, unnest(firsts) AS position FROM alike)
        SELECT finding FROM (FROM work.reviewed JOIN firsts USING (position)) finding ORDER BY position
    """)
    listings: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for (finding,) in rows:
        marks = ", ".join(filter(None, [finding["severity"], finding["status"], finding["acceptance"]]))
        lines = listings[finding["code"], finding["fails"]]
        lines.append(" ".join(filter(None, [place_of(finding), finding["message"], f"({marks}; {finding['id']})"])))
        if len(lines) == LISTED < finding["total"]:
            lines.append(f"and {finding['total'] - LISTED:,} more")
    return listings
