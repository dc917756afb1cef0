"""What users' programs and scripts may rely on.

public_interface.txt has a line for each such thing. A released line is never removed or changed.
`python -m tests.test_public_interface` adds the new ones.
"""

import dataclasses
import inspect
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import get_args

import click
import pytest

import odmtools
from docs.generate.commands import leaves
from odmtools.api.stages import BUILT_IN_CHECKS
from odmtools.cli.main import cli
from tests.support import event, form, group, read_csv, subject, write_export
from tests.support import odmtools as command

PINNED = Path(__file__).with_name("public_interface.txt")
KEYS = "subject site event event_key form form_key group group_key"


def parameters(owner, function):
    signature = inspect.signature(function).parameters
    for position, (name, each) in enumerate((n, p) for n, p in signature.items() if n != "self"):
        default = "required" if each.default is each.empty else getattr(each.default, "__name__", repr(each.default))
        if each.kind is each.VAR_KEYWORD:
            yield from (f"{owner} keyword {key}" for key in get_args(each.annotation)[0].__annotations__)
        else:
            yield f"{owner} {'keyword' if each.kind is each.KEYWORD_ONLY else f'argument {position}'} {name}: {default}"


def python_names():
    for name in odmtools.__all__:
        thing = getattr(odmtools, name)
        yield f"python {name}"
        if inspect.isfunction(thing):
            yield from parameters(f"python {name}", thing)
        elif inspect.isclass(thing) and issubclass(thing, Exception):
            yield f"python {name} is {thing.__base__.__name__}"
        elif inspect.isclass(thing):
            fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
            for member in {*fields, *vars(thing), *thing.__annotations__}:
                if not member.startswith("_"):
                    yield f"python {name}.{member}"
                    if inspect.isfunction(method := vars(thing).get(member)):
                        yield from parameters(f"python {name}.{member}", method)


def commands():
    for context in leaves(click.Context(cli, info_name="command")):
        yield context.command_path
        for position, parameter in enumerate(context.command.params):
            is_option = isinstance(parameter, click.Option)
            for name in [*parameter.opts, *parameter.secondary_opts] if is_option else [f"argument {position}"]:
                yield f"{context.command_path} {name}{': required' * parameter.required}"
                yield from (f"{context.command_path} {name} {c}" for c in getattr(parameter.type, "choices", ()))


def write_outputs(folder):
    vitals = form("F.VS", group("VS", 1, VSDAT="2024-01-10", SYSBP_VSORRES=70, DIABP_VSORRES=80))
    export = write_export(folder / "export.xml", subject("1", event("SE.SCREEN", vitals)))
    with odmtools.run(export, folder / "run", lineage=True) as result:
        result.report.write(folder / "findings.json")
    odmtools.check(export, previous=folder / "run" / "findings.csv").write(folder / "compared.csv")
    odmtools.extract(export, folder / "extract")
    command("rules", "list", "--output", folder / "rules.csv")
    return folder


def outputs(folder):
    for name in ("run/findings.csv", "run/lineage.csv", "compared.csv", "extract/items.csv", "rules.csv"):
        yield from (f"output {name} column {n} {column}" for n, column in enumerate(read_csv(folder / name)[0]))
    for name in ("run/manifest.json", "findings.json"):
        yield from (f"output {name} key {key}" for key in json.loads((folder / name).read_bytes()))
    written = (path.relative_to(folder).as_posix() for path in (folder / "run").rglob("[!.]*") if path.is_file())
    yield from (f"output {name}" for name in written)


def interface(folder):
    codes = [*(check.code for check in BUILT_IN_CHECKS), *(rule.code for rule in odmtools.list_rules())]
    return {*python_names(), *commands(), *outputs(folder), *(f"code {code}" for code in codes)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_outputs(tmp_path_factory.mktemp("interface"))


def test_nothing_public_is_lost_or_added_unnoticed(folder):
    pinned, current = set(PINNED.read_text(encoding="utf-8").splitlines()), interface(folder)
    assert sorted(pinned - current) == [], "This would break users' programs."
    assert sorted(current - pinned) == [], "Run: python -m tests.test_public_interface"


def test_the_columns_of_findings_and_extracted_tables(folder):
    def columns(name):
        return " ".join(read_csv(folder / name)[0])

    assert columns("run/findings.csv") == f"id code severity {KEYS} item value message resolution file line"
    assert columns("extract/items.csv") == f"{KEYS} item value unit file line"
    assert columns("extract/VS.csv").startswith(f"{KEYS} CRSNUM CRSDY VSDAT")


def test_help_loads_no_heavy_library():
    program = "import sys, odmtools.cli.main as m; m.cli(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "odmtools.cli.run" in loaded
    assert {"duckdb", "lxml", "pydantic", "pyarrow", "jinja2", "rich", "yaml"}.isdisjoint(loaded)


@pytest.mark.parametrize(("typed", "offered"), [("conv", "convert"), ("run --as", "--as-of"), ("rules t", "test")])
def test_the_shell_completes_commands_and_options(typed, offered):
    words = {"COMP_WORDS": f"odmtools {typed}", "COMP_CWORD": str(len(typed.split()))}
    variables = {**os.environ, **words, "_ODMTOOLS_COMPLETE": "bash_complete"}
    answer = subprocess.run([sys.executable, "-m", "odmtools"], env=variables, capture_output=True, text=True)
    assert answer.stdout.split() == [f"plain,{offered}"]


def test_version():
    assert command("--version").output == f"odmtools, version {odmtools.__version__}\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = interface(write_outputs(Path(scratch))).union(PINNED.read_text(encoding="utf-8").splitlines())
    PINNED.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8", newline="\n")
