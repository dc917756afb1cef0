"""A study's checks: listed, and tested by their examples."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Literal

from odmtools.checks.examples import ExampleBench, ExampleResult
from odmtools.core.checks import Policy, Severity, codes_of
from odmtools.core.errors import Place, Problems, StudyError
from odmtools.core.paths import File, Files, paths_of
from odmtools.odm.definitions import Definitions
from odmtools.odm.reader import read_metadata
from odmtools.study.load import load_study
from odmtools.study.model import Study
from odmtools.study.rules import Derivation, Rule


@dataclass(frozen=True, slots=True)
class RuleInfo:
    """One of a study's edit checks or derivations."""

    code: str
    kind: Literal["check", "derivation"]
    severity: Severity | Literal["off", ""]
    """As the study has set it. Empty for a derivation."""
    tables: str
    title: str
    examples: int
    file: str
    line: int | None


def list_rules(study: File | None = None) -> list[RuleInfo]:
    """The edit checks and derivations of a study folder; by default those of the built-in study."""
    problems = Problems()
    loaded = load_study(study, problems)
    problems.raise_any()
    parts: dict[str, list[Rule | Derivation]] = {}
    entries: list[Rule | Derivation] = [*loaded.rules, *loaded.derivations]
    for entry in entries:
        parts.setdefault(entry.code, []).append(entry)
    return [_describe(same_code, loaded) for same_code in parts.values()]


def run_examples(
    study: File | None = None, *, select: Sequence[str] = (), metadata: Files | None = None
) -> list[ExampleResult]:
    """Runs the examples of each check and derivation, or of those with the codes or prefixes in `select`.

    A study with no forms of its own needs ODM `metadata`.
    """
    problems, policy = Problems(), Policy(select=codes_of(select))
    loaded = load_study(study, problems)
    entries: list[Rule | Derivation] = [*loaded.rules, *loaded.derivations]
    if not problems.found:
        policy.require_known([entry.code for entry in entries], problems)
    if not (chosen := [entry for entry in entries if not policy.why_not(entry.code)]):
        problems.raise_any()
        return []
    with closing(ExampleBench(loaded, _forms(loaded, metadata), chosen, problems)) as bench:
        return [result for entry in chosen for result in bench.run(entry)]


def _forms(study: Study, metadata: Files | None) -> Definitions:
    if study.definitions:
        return study.definitions
    if metadata and (versions := read_metadata(paths_of(metadata))):
        return versions[-1]
    hint = "Give an ODM file that defines its tables, with --metadata."
    raise StudyError("The study has no forms of its own to run examples on.", Place(str(study.folder)), hint)


def _describe(parts: list[Rule | Derivation], study: Study) -> RuleInfo:
    first = parts[0]
    place = first.place() or Place("")
    tables = ", ".join(dict.fromkeys(part.table for part in parts))
    if isinstance(first, Derivation):
        title = first.title or first.derives
        return RuleInfo(first.code, "derivation", "", tables, title, len(first.examples), place.file, place.line)
    examples = sum(len(part.examples.fails) + len(part.examples.passes) for part in parts if isinstance(part, Rule))
    severity = study.overrides.get(first.code, first.severity)
    return RuleInfo(first.code, "check", severity, tables, first.check.title, examples, place.file, place.line)
