"""Drafts a binding for another EDC's export, or adds to one."""

from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from odmtools.api.options import ReadOptions
from odmtools.api.session import Session
from odmtools.checks.rule_plan import plan_rules
from odmtools.checks.rules import why_not
from odmtools.core.errors import Place, Problem, Problems, StudyError, UsageError
from odmtools.core.paths import File, Files
from odmtools.drafting.checklist import Checklist
from odmtools.drafting.drafter import draft_binding
from odmtools.drafting.render import open_unit_count, render_draft, review_count
from odmtools.drafting.reviewed import Reviewed
from odmtools.drafting.survey import survey_export
from odmtools.drafting.synonyms import load_synonyms
from odmtools.drafting.targets import Targets, study_targets
from odmtools.drafting.update import Update
from odmtools.odm.decoding import BYTE_ORDER_MARKS
from odmtools.output.files import atomic_file, output_errors
from odmtools.study.binding import Binding, load_binding
from odmtools.study.files import marked_encoding


@dataclass(frozen=True)
class BindResult:
    """What `bind` wrote, and how far the binding reaches."""

    path: Path
    additions: int | None
    """How many entries were added to an existing binding. None for a new draft."""
    to_review: int
    """The number of lines marked REVIEW or DOUBTFUL."""
    open_units: int
    """How many of those ask for a unit. Until they have one, their values are neither converted nor checked."""
    total_values: int
    """The export's values, blanks aside."""
    bound_values: int
    """Those that reach one of the study's tables."""
    rows: dict[str, int]
    """The number of rows that each fed table gets."""
    runnable: list[str]
    """The codes of the study's checks that can run."""
    not_runnable: dict[str, str]
    """The others, each with the reason."""


def bind(
    files: Files, out: File, *, study: File | None = None, force: bool = False, **options: Unpack[ReadOptions]
) -> BindResult:
    """Drafts a binding from the export's items to the study's, with the evidence for each match in comments.

    If `out` is a binding already, its lines stay as they are and only what is new is added. With `force`, a fresh
    draft replaces it.
    """
    path = Path(out)
    if str(out) == "-":
        raise UsageError("bind writes a file, not standard output.", hint="Give --out binding.yaml.")
    with output_errors(path):
        earlier = path.read_bytes() if path.is_file() and not force else b""
    with Session(files, study=study, **options) as session, atomic_file(path, session.paths) as draft:
        targets = _targets(session)
        if earlier.strip():
            # A file keeps its byte order, and its mark if it has one.
            mark = next(filter(earlier.startswith, BYTE_ORDER_MARKS), b"")
            encoding = BYTE_ORDER_MARKS.get(mark) or marked_encoding(earlier) or "utf-8"
            binding = _sound_binding(session, path, study)
            reviewed = Reviewed(earlier.removeprefix(mark).decode(encoding), binding)
            newer = draft_binding(survey_export(session.export), targets, reviewed.checklist(targets))
            update = Update(reviewed, newer)
            text, additions = update.text(), update.additions
            draft.write_bytes(earlier if text == reviewed.text else mark + text.encode(encoding))
        else:
            text, additions = render_draft(draft_binding(survey_export(session.export), targets, Checklist())), None
            draft.write_bytes(text.encode())
        return _try_out(session, draft, path, additions, text)


def _targets(session: Session) -> Targets:
    study, problems = session.study, session.problems
    synonyms = load_synonyms(study.folder, problems)
    problems.raise_any()
    if study.definitions is None:
        hint = "Its rules and mappings read the export's own groups, so give the export with no binding."
        raise UsageError("This study has no forms of its own to bind to.", Place(str(study.folder)), hint)
    targets = study_targets(study, study.definitions, synonyms, problems)
    problems.raise_any()
    return targets


def _sound_binding(session: Session, path: Path, study: File | None) -> Binding:
    """Reads the binding that is there, which must be sound before anything is added to it."""
    try:
        with Session(session.paths, study=study, binding=path) as trial:
            _ = trial.catalog
            trial.problems.raise_any()
    except StudyError as error:
        hint = "Correct it, give another --out, or give --force to replace it with a fresh draft."
        kept = Problem("The file is left as it is, because it is not a sound binding.", Place(str(path)), hint)
        raise StudyError([*error.problems, kept]) from None
    assert trial.binding
    session.settings = trial.settings
    return trial.binding


def _try_out(session: Session, draft: Path, path: Path, additions: int | None, text: str) -> BindResult:
    """Runs the binding on the export. One that does not load is never written."""
    problems = Problems()
    session.binding, session.binding_path = load_binding(draft, problems), path
    if problems.found:
        hint = "Draft to another file with --out, and copy the new lines over."
        raise StudyError("New lines cannot be added to the way that this file is laid out.", Place(str(path)), hint)
    plans = plan_rules(session.study.rules, session.catalog, session.problems)
    session.fill(must_match=False)
    reasons = {
        plan.rule.code: session.ledger.policy.why_not(plan.rule.code) or why_not(plan, session.catalog)
        for plan in plans
    }
    return BindResult(
        path,
        additions,
        review_count(text),
        open_unit_count(text),
        session.coverage.total,
        session.coverage.bound,
        {name: session.catalog.contents.sizes.get(name, 0) for name in _fed(session)},
        [code for code, reason in reasons.items() if not reason],
        {code: reason for code, reason in reasons.items() if reason},
    )


def _fed(session: Session) -> list[str]:
    return list(dict.fromkeys(variant.layout.name for variant in session.variants))
