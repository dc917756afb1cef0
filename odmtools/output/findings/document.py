"""The findings, with what became of each check, as one JSON document."""

import json
from pathlib import Path
from typing import Any, TextIO

from odmtools.core.checks import Outcome
from odmtools.core.table import Table
from odmtools.core.version import __version__
from odmtools.output.findings.review import Review, result_of


def write_json(review: Review, path: Path) -> None:
    lists = {"findings": review.table("work.reviewed")}
    if review.compared:
        lists["resolved"] = review.table("work.gone", "status = 'resolved'")
        lists["not_rechecked"] = review.table("work.gone", "status <> 'resolved'")
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(json.dumps(summary(review), indent=2, ensure_ascii=False).removesuffix("\n}"))
        for name, table in lists.items():
            _write_list(file, name, table)
        file.write("\n}\n")


def summary(review: Review) -> dict[str, Any]:
    """All but the findings themselves."""
    return {
        "odmtools": __version__,
        "files": [file.name for file in review.export.files],
        "data": review.sizes,
        "counts": {**review.standing(), **{name.replace(" ", "_"): n for name, n in review.changes.items()}},
        "notes": review.notes,
        "checks": [_check(outcome) for outcome in review.outcomes],
    }


def _check(outcome: Outcome) -> dict[str, Any]:
    counts = {"examined": outcome.examined, "failed": outcome.failed, "undecided": outcome.undecided}
    return {
        "code": outcome.code,
        "title": outcome.title,
        "severity": outcome.severity,
        "result": result_of(outcome),
        # Null and not zero, so that a script cannot take a check that did not run for one that passed.
        **(counts if outcome.ran else dict.fromkeys(counts)),
        "not_run": outcome.not_run or None,
        "notes": outcome.notes,
    }


def _write_list(file: TextIO, name: str, table: Table) -> None:
    file.write(f',\n  "{name}": [')
    separator = "\n    "
    for (finding,) in Table(table.engine, f"SELECT to_json(finding) FROM ({table.query}) finding").rows():
        file.write(separator + finding)
        separator = ",\n    "
    file.write("\n  ]")
