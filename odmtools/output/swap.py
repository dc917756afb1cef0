"""Exchanging several files of a folder in one step that can be undone, even after a crash."""

import os
import shutil
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, Self

from odmtools.core.errors import OutputError, Place
from odmtools.output.files import move_from_temporary, output_errors

WORK = ".odmtools-swap"
LOCK = ".odmtools-lock"


class Swap:
    """Holds the folder's lock. Entering undoes what a killed run left half done; leaving undoes a failure.

    `old` keeps the files that were taken away and `new` those still to be placed. `placed` gains an empty
    file just before each is placed. The exchange counts as done once the marker `pending` is gone.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._work = folder / WORK
        self._old, self._new, self._placed, self._pending = (
            self._work / part for part in ("old", "new", "placed", "pending")
        )

    def __enter__(self) -> Self:
        self._lock = _lock(self._folder / LOCK)
        try:
            self._settle()
        except BaseException:
            self._unlock()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        try:
            self._settle()
        finally:
            self._unlock()

    def exchange(self, outgoing: Sequence[str], drafts: Path, incoming: Sequence[str]) -> None:
        # The slow part, which may fill the disk, comes before anything is touched.
        for name in incoming:
            move_from_temporary(drafts / name, _with_parents(self._new / name))
        self._pending.touch()
        for name in outgoing:
            with output_errors(self._folder / name), suppress(FileNotFoundError):
                (self._folder / name).rename(_with_parents(self._old / name))
        for name in incoming:
            self._place(name)
        self._pending.unlink()
        self._remove_emptied(outgoing)

    def _place(self, name: str) -> None:
        target = self._folder / name
        if os.path.lexists(target):
            raise OutputError(
                "This was not written by odmtools, and the output would replace it.",
                Place(str(target)),
                "Move it away, or choose another output folder.",
            )
        with output_errors(target):
            _with_parents(self._placed / name).touch()
            (self._new / name).rename(_with_parents(target))

    def _settle(self) -> None:
        """Puts back the earlier files if an exchange is pending. It can itself be cut short and run again."""
        if self._pending.exists():
            placed = _names(self._placed)
            for name in placed:
                if not (self._new / name).exists():
                    (self._folder / name).unlink(missing_ok=True)
                (self._placed / name).unlink()
            for name in _names(self._old):
                (self._old / name).replace(_with_parents(self._folder / name))
            self._remove_emptied(placed)
            self._pending.unlink()
        if self._work.exists():
            _remove_tree(self._work)

    def _remove_emptied(self, names: Sequence[str]) -> None:
        for parent in sorted({parent for name in names for parent in Path(name).parents[:-1]}, reverse=True):
            with suppress(OSError):
                (self._folder / parent).rmdir()

    def _unlock(self) -> None:
        self._lock.close()
        with suppress(OSError):
            (self._folder / LOCK).unlink()


def _remove_tree(folder: Path) -> None:
    try:
        shutil.rmtree(folder)
    except PermissionError:
        # Windows moves a read-only file, but does not delete it.
        for path in folder.rglob("*"):
            if not path.is_symlink():
                path.chmod(stat.S_IRWXU)
        shutil.rmtree(folder)


def _names(folder: Path) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir()]


def _with_parents(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _lock(path: Path) -> BinaryIO:
    """Takes a lock that the operating system releases when the process dies."""
    file = path.open("ab")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError) as error:
        file.close()
        raise OutputError(
            "Another run is writing to this folder.", Place(str(path.parent)), "Wait for it, or choose another folder."
        ) from error
    except OSError:
        # Some network drives have no locks. That must not stop all output to them.
        pass
    return file
