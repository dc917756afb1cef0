"""The manual is current, and its links lead somewhere."""

import re

from docs.generate import pages
from odmtools.study.rules import Derivation, Rule
from odmtools.tables.facets import ACCESSORS
from odmtools.tables.lookups import LOOKUPS
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "benchmarks" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_generated_pages_are_current():
    stale = [name for name, text in pages().items() if (ROOT / "docs" / name).read_text(encoding="utf-8") != text]
    assert stale == [], "Run: python -m docs.generate"


def test_the_guide_to_checks_names_every_key_function_and_table():
    guide = (ROOT / "docs" / "writing-checks.md").read_text(encoding="utf-8")
    names = [*Rule.model_fields, *Derivation.model_fields, *ACCESSORS, *LOOKUPS]
    assert [name for name in names if f"`{name}`" not in guide and f" {name}:" not in guide] == []


def test_every_link_has_its_target():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_ci_runs_the_readme_s_test_command():
    (command,) = (line for line in (ROOT / "README.md").read_text(encoding="utf-8").splitlines() if "/pytest" in line)
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()
