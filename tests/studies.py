"""Small study folders for tests."""

import re
from textwrap import dedent

from lxml import etree

from odmtools.core.errors import Problems, StudyError
from odmtools.odm.schema.xsd import BY_NAMESPACE, compiled
from odmtools.study.load import load_study

STUDY = "format: 1\noid: S\n"


def write_study(folder, **files):
    """Each keyword is a file in metadata/, or with a prefix such as rules__ one in another part."""
    for name, text in {"study": STUDY, **files}.items():
        part, _, stem = name.rpartition("__")
        path = folder / (part or "metadata") / f"{stem}.yaml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text), encoding="utf-8")
    return folder


def form_with(*items, oid="F.A", group="A"):
    """A form whose first item is on line 5."""
    return f"oid: {oid}\ngroups:\n  - name: {group}\n    items:\n" + "".join(f"      - {{{item}}}\n" for item in items)


def assert_valid(path):
    """By libxml2, where the build itself asks xmlschema."""
    document = etree.parse(path)
    compiled(BY_NAMESPACE[document.getroot().nsmap[None]]).assertValid(document)


def loaded(folder):
    problems = Problems()
    study = load_study(folder, problems)
    problems.raise_any()
    return study


def mistakes_in(folder):
    """Each as it is shown, with only the last part of its paths."""
    try:
        loaded(folder)
    except StudyError as error:
        return [re.sub(re.escape(str(folder)) + r"[/\\]\w+[/\\]", "", str(problem)) for problem in error.problems]
    return []
