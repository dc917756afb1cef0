"""Drafts a binding without trying it out, and scores it against the right answers.

An answer is an item and the column that it feeds: WEIGHT for WEIGHT_VSORRES, TABLE.COLUMN for disposition, and `unit`
for an item that holds a unit. After a colon may come a unit or a constant that its row must have, as in WEIGHT:kg.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from odmtools.core.checks import Policy
from odmtools.core.engine import Engine
from odmtools.core.errors import Problems
from odmtools.core.progress import no_progress
from odmtools.drafting.checklist import Checklist
from odmtools.drafting.drafter import draft_binding
from odmtools.drafting.render import render_draft
from odmtools.drafting.survey import survey_export
from odmtools.drafting.synonyms import load_synonyms
from odmtools.drafting.targets import study_targets
from odmtools.odm.findings import Ledger
from odmtools.odm.reader import read_export
from odmtools.study.binding import load_binding
from odmtools.study.load import load_study


@dataclass
class Score:
    right: set
    wrong: set
    missed: set


@cache
def _targets():
    problems = Problems()
    study = load_study(None, problems)
    targets = study_targets(study, study.definitions, load_synonyms(study.folder, problems), problems)
    problems.raise_any()
    return targets


def draft(export, out):
    """Writes the draft of an export for the built-in study, and reads it back."""
    engine = Engine(None)
    try:
        ledger = Ledger(engine, Policy((), (), {}))
        read = read_export(engine, ledger, [export], encoding=None, check_schema=False, progress=no_progress)
        out.write_text(render_draft(draft_binding(survey_export(read), _targets(), Checklist())), encoding="utf-8")
    finally:
        engine.close()
    return load(out)


def load(path):
    problems = Problems()
    binding = load_binding(path, problems)
    problems.raise_any()
    return binding


def matches(binding):
    """Each item and column of a binding, with the units and constants that go with them."""
    found = defaultdict(set)
    for table, feeds in binding.tables.items():
        for columns in (feed.columns | row for feed in feeds for row in feed.rows or [{}]):
            constants = {source.value for source in columns.values()}
            for name, source in columns.items():
                column = f"{table}.{name}" if name.startswith("DS") else name.removesuffix("_VSORRES")
                for oid in source.item:
                    found[oid, column] |= {*constants, source.unit}
                if source.unit_item:
                    found[source.unit_item, "unit"] = set()
    return dict(found)


def score(binding, answers):
    found = matches(binding)
    wanted = {(oid, answer.partition(":")[0]): answer.partition(":")[2] for oid, answer in answers}
    right = {pair for pair, fact in wanted.items() if pair in found and (not fact or fact in found[pair])}
    return Score(right, found.keys() - right, wanted.keys() - right)
