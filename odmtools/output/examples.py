"""The results of a study's examples, as a test record."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, fields
from datetime import datetime
from itertools import groupby
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, indent

from odmtools.checks.examples import ExampleResult
from odmtools.core.text import counted, printable
from odmtools.core.version import __version__
from odmtools.output.files import sha256
from odmtools.output.findings.elements import add
from odmtools.output.records import write_records, write_text
from odmtools.output.workbook import Workbook

_COLUMNS = [field.name for field in fields(ExampleResult)]


def write_examples(results: Sequence[ExampleResult], path: Path, format: str) -> None:
    rows = [astuple(result) for result in results]
    if format == "text":
        write_text("\n".join(map(printable, [*_problems(results), summary(results)])), path)
    elif format == "junit":
        _write_junit(results, path)
    elif format == "xlsx":
        with Workbook(path) as book:
            book.add_sheet("Examples", _COLUMNS, rows)
            book.add_sheet("Run", ("what", "value"), _circumstances(results))
    else:
        write_records("Examples", _COLUMNS, rows, path, format)


def summary(results: Sequence[ExampleResult]) -> str:
    counts = Counter(result.result for result in results)
    codes = counted(len({result.code for result in results}), "rule")
    text = f"{codes}: {counted(counts['passed'], 'example')} passed, {counts['failed']:,} failed."
    untested = {result.code for result in results if result.result == "untested"}
    return f"{text} Not fully tested: {', '.join(sorted(untested))}." if untested else text


def _problems(results: Sequence[ExampleResult]) -> list[str]:
    return [f"{r.file}:{r.line}: {r.code} {_verdict(r)}" for r in results if r.result != "passed"]


def _verdict(result: ExampleResult) -> str:
    if result.result == "untested":
        return f"has no example that {'gives ' * (result.expected == 'a value')}{result.expected}. Add one."
    return f"expected: {result.expected}; actual: {result.actual}"


def _circumstances(results: Sequence[ExampleResult]) -> list[tuple[str, str]]:
    """What ties the record to the files that were tested."""
    files = dict.fromkeys(result.file for result in results)
    return [
        ("result", summary(results)),
        ("run at", datetime.now().astimezone().isoformat(timespec="seconds")),
        ("odmtools", __version__),
        *((f"SHA-256 of {file}", sha256(Path(file))) for file in files),
    ]


def _write_junit(results: Sequence[ExampleResult], path: Path) -> None:
    root = Element("testsuites", name="odmtools rules")
    for code, of_code in groupby(results, lambda result: result.code):
        suite = add(root, "testsuite", name=code)
        for number, result in enumerate(of_code, 1):
            name = f"{code} example {number}: {result.expected}"
            case = add(suite, "testcase", classname=code, name=name, file=result.file, line=result.line)
            if result.result != "passed":
                add(case, "failure" if result.result == "failed" else "skipped", message=_verdict(result))
            add(case, "system-out", f"{result.example}\n{result.actual}")
    for element in (root, *root):
        counts = {"tests": ".//testcase", "failures": ".//failure", "skipped": ".//skipped"}
        element.attrib |= {name: str(len(element.findall(tag))) for name, tag in counts.items()}
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
