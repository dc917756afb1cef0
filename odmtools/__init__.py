"""Convert and validate CDISC ODM. The names in `__all__` are the public API; the submodules are not."""

from importlib import import_module
from typing import TYPE_CHECKING

from odmtools.core.version import __version__

if TYPE_CHECKING:
    from odmtools.api.bind import BindResult, bind
    from odmtools.api.checking import check, validate
    from odmtools.api.converting import Result, convert, run
    from odmtools.api.diff import diff_metadata
    from odmtools.api.extract import Extraction, extract
    from odmtools.api.init import NewStudy, init
    from odmtools.api.inspect import FileSummary, Inspection, Usage, VersionSummary, inspect
    from odmtools.api.metadata import BuiltMetadata, build_metadata, write_dictionary
    from odmtools.api.options import CheckOptions, ReadOptions, StudyOptions
    from odmtools.api.query import Answer, query
    from odmtools.api.render import render_crf
    from odmtools.api.report import Report
    from odmtools.api.rules import RuleInfo, list_rules, run_examples
    from odmtools.api.sample import sample
    from odmtools.api.trace import trace
    from odmtools.checks.examples import ExampleResult
    from odmtools.core.checks import Outcome
    from odmtools.core.errors import InputError, OdmToolsError, OutputError, Place, Problem, StudyError, UsageError
    from odmtools.core.table import Table
    from odmtools.study.diff.change import Change, Comparison

__all__ = [
    "Answer",
    "BindResult",
    "BuiltMetadata",
    "Change",
    "CheckOptions",
    "Comparison",
    "ExampleResult",
    "Extraction",
    "FileSummary",
    "InputError",
    "Inspection",
    "NewStudy",
    "OdmToolsError",
    "Outcome",
    "OutputError",
    "Place",
    "Problem",
    "ReadOptions",
    "Report",
    "Result",
    "RuleInfo",
    "StudyError",
    "StudyOptions",
    "Table",
    "Usage",
    "UsageError",
    "VersionSummary",
    "__version__",
    "bind",
    "build_metadata",
    "check",
    "convert",
    "diff_metadata",
    "extract",
    "init",
    "inspect",
    "list_rules",
    "query",
    "render_crf",
    "run",
    "run_examples",
    "sample",
    "trace",
    "validate",
    "write_dictionary",
]

# Each is imported when it is first used, so that `odmtools --help` need not load the engine.
_HOMES = {
    "api.bind": ("bind", "BindResult"),
    "api.checking": ("validate", "check"),
    "api.converting": ("convert", "run", "Result"),
    "api.diff": ("diff_metadata",),
    "api.extract": ("extract", "Extraction"),
    "api.init": ("init", "NewStudy"),
    "api.inspect": ("inspect", "Inspection", "FileSummary", "VersionSummary", "Usage"),
    "api.metadata": ("build_metadata", "write_dictionary", "BuiltMetadata"),
    "api.options": ("ReadOptions", "StudyOptions", "CheckOptions"),
    "api.query": ("query", "Answer"),
    "api.render": ("render_crf",),
    "api.report": ("Report",),
    "api.rules": ("list_rules", "run_examples", "RuleInfo"),
    "api.sample": ("sample",),
    "api.trace": ("trace",),
    "checks.examples": ("ExampleResult",),
    "core.checks": ("Outcome",),
    "core.errors": ("OdmToolsError", "InputError", "StudyError", "UsageError", "OutputError", "Problem", "Place"),
    "core.table": ("Table",),
    "study.diff.change": ("Comparison", "Change"),
}

if not TYPE_CHECKING:  # A type checker would otherwise accept any misspelt name.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"odmtools.{module}"), name)
        raise AttributeError(f"module 'odmtools' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
