"""The formats that findings are written in."""

from pathlib import Path
from typing import Literal, get_args

from odmtools.core.errors import UsageError, suggest
from odmtools.output.findings.review import Gate, Review
from odmtools.output.findings.text import Text

Format = Literal["text", "csv", "json", "xlsx", "junit", "odm", "html"]


def write_findings(review: Review, path: Path, format: str, gate: Gate) -> None:
    """Each writer is imported when it is needed, to keep a command's start short."""
    match format:
        case "text":
            path.write_text(Text(review).full() + "\n", encoding="utf-8", newline="\n")
        case "csv":
            from odmtools.output.findings.delimited import write_csv

            write_csv(review, path)
        case "json":
            from odmtools.output.findings.document import write_json

            write_json(review, path)
        case "xlsx":
            from odmtools.output.findings.queries import write_queries

            write_queries(review, path)
        case "junit":
            from odmtools.output.findings.junit import write_junit

            write_junit(review, path, gate)
        case "odm":
            from odmtools.output.findings.annotations import write_annotations

            write_annotations(review, path)
        case "html":
            from odmtools.output.report.page import write_report

            write_report(review, path)
        case _:
            raise UsageError(f"{format!r} is not a format for findings.", hint=suggest(format, get_args(Format)))
