import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from odmtools.core.errors import OutputError
from odmtools.output.folder import RECORD, OutputFolder
from odmtools.output.swap import Swap

FIRST = {"findings.csv": "old findings", "sdtm/vs.csv": "old vs", "sdtm/pe.csv": "old pe", "gone/x.csv": "old x"}
SECOND = {"findings.csv": "new findings", "sdtm/vs.csv": "new vs", "more/dm.csv": "new dm"}
# Taking away the four old files and the record, then placing the three new ones and the record.
RENAMES = 9


def run(out, files, inputs=()):
    with OutputFolder(out, inputs) as folder:
        for name, text in files.items():
            folder.path(name).write_text(text, encoding="utf-8")


def everything(out):
    return {path.relative_to(out).as_posix(): path.is_dir() or path.read_bytes() for path in out.rglob("*")}


def texts(out):
    return {name: data.decode() for name, data in everything(out).items() if data is not True and name != RECORD}


@pytest.fixture
def out(tmp_path):
    run(tmp_path / "out", FIRST)
    return tmp_path / "out"


def test_a_new_run_removes_its_stale_files_and_nothing_else(out):
    (out / "sdtm/ae.csv").write_text("mine", encoding="utf-8")
    run(out, SECOND)
    assert texts(out) == {**SECOND, "sdtm/ae.csv": "mine"}
    assert not (out / "gone").exists()


def test_a_stale_file_that_someone_edited_stays(out):
    (out / "sdtm/pe.csv").write_text("annotated", encoding="utf-8")
    run(out, SECOND)
    assert texts(out) == {**SECOND, "sdtm/pe.csv": "annotated"}


def test_a_foreign_file_in_the_way_is_never_replaced(out):
    (out / "mine.csv").write_text("mine", encoding="utf-8")
    before = everything(out)
    with pytest.raises(OutputError, match=r"mine\.csv: This was not written by odmtools"):
        run(out, {**SECOND, "mine.csv": "ours"})
    assert everything(out) == before


def test_a_copy_without_its_record_takes_the_same_output_again(out):
    (out / RECORD).unlink()
    run(out, FIRST)
    assert texts(out) == FIRST


@pytest.mark.parametrize("name", ["findings.csv", "sdtm/pe.csv"])
def test_an_input_is_neither_replaced_nor_removed(out, name):
    with pytest.raises(OutputError, match="is an input"):
        run(out, SECOND, inputs=["-", out / name])
    assert texts(out) == FIRST


def test_a_damaged_record_reaches_nothing_outside_the_folder(out):
    outside = out.parent / "outside.csv"
    outside.write_text("old x", encoding="utf-8")
    record = json.loads((out / RECORD).read_bytes())
    record |= dict.fromkeys(["../outside.csv", str(outside)], record["gone/x.csv"])
    (out / RECORD).write_text(json.dumps(record), encoding="utf-8")
    run(out, SECOND)
    assert outside.exists()


@pytest.mark.parametrize(
    ("error", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space"), OutputError)]
)
def test_a_failed_run_changes_nothing(out, error, raised):
    before = everything(out.parent)
    for target in (out, out.parent / "new" / "out"):
        with pytest.raises(raised), OutputFolder(target) as folder:
            draft = folder.path("findings.csv")
            draft.write_text("half", encoding="utf-8")
            raise error
        assert not draft.exists()
    assert everything(out.parent) == before


@pytest.mark.parametrize("failing", range(RENAMES))
def test_a_file_that_excel_holds_open_rolls_all_back(out, monkeypatch, failing):
    before, rename, calls = everything(out), Path.rename, iter(range(RENAMES))

    def refusing(source, target):
        if next(calls) == failing:
            raise PermissionError(errno.EACCES, "The file is in use")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", refusing)
    with pytest.raises(OutputError, match="Close it if Excel"):
        run(out, SECOND)
    assert everything(out) == before


KILLED = """
import os, pathlib, sys
from odmtools.output.folder import OutputFolder
rename, left = pathlib.Path.rename, iter(range(int(sys.argv[2])))
pathlib.Path.rename = lambda *paths: rename(*paths) if next(left, None) is not None else os._exit(9)
with OutputFolder(sys.argv[1]) as folder:
    for name in ("findings.csv", "sdtm/vs.csv", "more/dm.csv"):
        folder.path(name).write_bytes(b"new")
    if sys.argv[2] == "-1":
        os._exit(9)
"""


def kill(out, after_renames, temporary):
    temporary.mkdir()
    environment = {**os.environ, "TMPDIR": str(temporary)}
    assert subprocess.run([sys.executable, "-c", KILLED, out, str(after_renames)], env=environment).returncode == 9


def test_a_run_killed_while_it_writes_changes_nothing(out, tmp_path):
    before = everything(out)
    kill(out, -1, tmp_path / "temporary")
    assert everything(out) == before


@pytest.mark.parametrize("after_renames", [2, 7])
def test_a_run_killed_during_the_exchange_is_undone_by_the_next(out, tmp_path, after_renames):
    before = everything(out)
    kill(out, after_renames, tmp_path / "temporary")
    with Swap(out):
        assert texts(out).keys() >= FIRST.keys()
    assert everything(out) == before


def test_two_runs_do_not_exchange_at_once(out):
    with Swap(out), pytest.raises(OutputError, match="Another run"):
        run(out, SECOND)
    assert texts(out) == FIRST


def test_a_folder_that_cannot_be_written_fails_before_the_work(out, monkeypatch):
    with pytest.raises(OutputError, match="a file, not a folder"):
        OutputFolder(out / "findings.csv" / "below").__enter__()
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(OutputError, match="read-only"):
        OutputFolder(out).__enter__()


def test_an_earlier_file_that_was_made_read_only_is_replaced_on_windows_too(out, monkeypatch):
    def unlink(path, *, dir_fd=None, remove=os.unlink):
        if not os.stat(path, dir_fd=dir_fd).st_mode & 0o222:
            raise PermissionError(errno.EACCES, "Access is denied")
        remove(path, dir_fd=dir_fd)

    monkeypatch.setattr(os, "unlink", unlink)
    (out / "sdtm/vs.csv").chmod(0o444)
    run(out, SECOND)
    assert texts(out) == SECOND


def test_a_drive_that_is_not_connected_is_named(tmp_path, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(OutputError, match="no such drive"):
        patch.setattr(Path, "exists", lambda _path: False)
        run(tmp_path / "out", FIRST)
