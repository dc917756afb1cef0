import io

import pytest

from odmtools.cli import terminal


class Screen(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)


@pytest.mark.parametrize(
    ("stream", "quiet", "patience", "shown"),
    [(Screen, False, 0, True), (Screen, True, 0, False), (Screen, False, 3600, False), (io.StringIO, False, 0, False)],
)
def test_a_bar_is_only_for_long_work_on_a_terminal(monkeypatch, stream, quiet, patience, shown):
    monkeypatch.setattr("sys.stderr", screen := stream())
    monkeypatch.setattr(terminal, "PATIENCE_SECONDS", patience)
    with terminal.progress(quiet) as progress:
        progress("Reading", 1, 4)
        progress("Checking [red]\a", 0, None)
    assert (r"Checking [red]\x07" in screen.getvalue()) if shown else not screen.getvalue()


def test_colour_needs_a_terminal_and_heeds_no_color(monkeypatch):
    monkeypatch.setattr("sys.stdout", Screen())
    monkeypatch.setattr("sys.stderr", io.StringIO())
    assert terminal.has_color() and not terminal.has_color(err=True)
    monkeypatch.setenv("NO_COLOR", "1")
    assert not terminal.has_color()
