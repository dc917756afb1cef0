import json

import click
import pytest
from click.testing import CliRunner

from odmtools.cli import options
from odmtools.cli.findings import findings_options, summary_options
from odmtools.core.errors import OutputError, UsageError
from tests.scenes import export_of, report_on, weighed


@click.command()
@options.files
@findings_options
def check(delivery, files, **earlier):
    delivery.findings(report_on(files[0], **earlier))


@click.command()
@options.files
@summary_options
def run(delivery, files, **earlier):
    delivery.summary(report_on(files[0], **earlier), "Next: rest.")


def invoke(command, *arguments):
    return CliRunner().invoke(command, [str(argument) for argument in arguments], catch_exceptions=False)


@pytest.fixture
def heavy(tmp_path):
    return export_of(tmp_path, weighed("001", 250))


@pytest.mark.parametrize(
    ("command", "row", "flags", "status"),
    [
        (check, 250, [], 1),
        (check, 250, ["--fail-on", "never"], 0),
        (check, {"NOTE": "x"}, [], 0),
        (check, {"NOTE": "x"}, ["--fail-on", "warning"], 1),
        (run, 250, [], 0),
        (run, 250, ["--fail-on", "warning"], 1),
    ],
)
def test_exit_status(tmp_path, command, row, flags, status):
    assert invoke(command, export_of(tmp_path, weighed("001", row)), *flags).exit_code == status


def test_results_go_to_standard_output_and_the_summary_to_standard_error(heavy):
    result = invoke(check, heavy, "--format", "json")
    assert json.loads(result.stdout)["findings"][0]["value"] == "250"
    assert "Not run (no doses are bound): IDLE" in result.stderr
    assert invoke(check, heavy, "--format", "xlsx", "-q").stdout_bytes.startswith(b"PK")


def test_quiet_leaves_only_the_results(heavy):
    result = invoke(check, heavy, "--quiet")
    assert "250 is too heavy" in result.stdout and "Passed" not in result.stdout and not result.stderr
    assert invoke(run, heavy, "--quiet").output == ""


def test_failing_only_on_new_findings(heavy, tmp_path):
    previous = tmp_path / "findings.csv"
    assert invoke(check, heavy, "--output", previous).stdout == ""
    assert invoke(check, heavy, "--previous", previous, "--fail-only-new", "--output", previous).exit_code == 0
    export_of(tmp_path, weighed("001", 250, 260))
    assert invoke(run, heavy, "--previous", previous, "--fail-only-new").exit_code == 1


def test_mistakes_are_refused_before_the_work(tmp_path):
    with pytest.raises(UsageError, match="--previous"):
        invoke(check, "absent.xml", "--fail-only-new")
    (edited := tmp_path / "queries.xlsx").touch()
    with pytest.raises(OutputError, match="is an input"):
        invoke(check, "absent.xml", "--accepted", edited, "--output", edited)
