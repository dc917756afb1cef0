"""Whether a field's name is one of CDASH, and which is the nearest."""

from difflib import get_close_matches
from functools import cache
from pathlib import Path

from odmtools.core.errors import Problems
from odmtools.study.files import Model, read_yaml


class _Class(Model):
    name: str
    domains: str
    roots: str


class _Standard(Model):
    everywhere: str
    roots: str
    classes: list[_Class]
    whole: dict[str, str]


@cache
def _standard() -> _Standard:
    problems = Problems()
    standard = read_yaml(Path(__file__).with_suffix(".yaml"), _Standard, problems)
    problems.raise_any()
    assert standard
    return standard


def class_of(domain: str) -> str:
    """The observation class of a domain that CDASH covers, or an empty string."""
    return next((kind.name for kind in _standard().classes if domain in kind.domains.split()), "")


@cache
def _names_by_domain() -> dict[str, list[str]]:
    standard = _standard()
    return {
        domain: [
            *(domain + root for root in f"{standard.roots} {kind.roots}".split()),
            *f"{standard.everywhere} {standard.whole.get(domain, '')}".split(),
        ]
        for kind in standard.classes
        for domain in kind.domains.split()
    }


@cache
def _all_names() -> frozenset[str]:
    return frozenset(name for names in _names_by_domain().values() for name in names)


def is_cdash(name: str) -> bool:
    """True of a CDASH name, also after a prefix such as a test code and an underscore."""
    return name.rpartition("_")[2] in _all_names()


@cache
def nearest_cdash(name: str, domain: str = "") -> str:
    """The CDASH name that was probably meant, or an empty string."""
    name, by_domain = name.upper(), _names_by_domain()
    if is_cdash(name):
        return name
    prefix, underscore, last = name.rpartition("_")
    if prefix and (near := get_close_matches(last, by_domain.get(last[:2], ()), n=1, cutoff=0.8)):
        return prefix + underscore + near[0]
    joined = name.replace("_", "")
    unprefixed = sorted(known for known in _all_names() if known[:2] not in by_domain)
    candidates = by_domain.get(domain.upper()) or by_domain.get(joined[:2]) or unprefixed
    return next(iter(get_close_matches(joined, candidates, n=1)), "")
