"""Drafts a binding without trying it out, and scores it against the right answers.

An answer is an item and the column that it feeds: WEIGHT for WEIGHT_VSORRES, TABLE.COLUMN for disposition, and `unit`
for an item that holds a unit. After a colon may come a unit or a constant that its row must have, as in WEIGHT:kg.
"""

import fnmatch
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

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

VITAL_SIGNS = {"HEIGHT", "WEIGHT", "BSA", "TEMP", "PULSE", "RESP", "SYSBP", "DIABP", "OXYSAT"}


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


def public_answers():
    """By file: each answer with a pattern for its items. A row that names no file goes with the row above."""
    lines = Path(__file__).with_name("public_answers.tsv").read_text(encoding="utf-8").splitlines()[2:]
    table, files = defaultdict(list), ""
    for named, answers, patterns in (line.split("\t") for line in lines):
        files = named or files
        for file in files.split():
            table[file] += product(patterns.split(), answers.split())
    return dict(table)


def answers_for(export, patterns):
    oids = set(re.findall('ItemOID="([^"]*)"', export.read_text(encoding="latin-1")))
    found = [(fnmatch.filter(oids, pattern), answer) for pattern, answer in patterns]
    assert all(items for items, _ in found), "A pattern fits no item."
    return {(oid, answer) for items, answer in found for oid in items}


def summary(scores):
    """The cells of a row in the manual's table."""
    cells = []
    for counts in (lambda column: True, VITAL_SIGNS.__contains__):
        right, wrong, missed = (
            sum(counts(column) for each in scores for _, column in getattr(each, part))
            for part in ("right", "wrong", "missed")
        )
        cells += [str(right + missed), f"{right / (right + wrong):.1%}", f"{right / (right + missed):.1%}"]
    return " | ".join(cells)
