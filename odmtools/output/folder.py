"""An output folder whose files appear together or not at all."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from types import TracebackType
from typing import Self

from odmtools.core.errors import OutputError, Place
from odmtools.output.files import cannot_write, output_errors, protect_inputs, sha256
from odmtools.output.swap import Swap

# Lists the files that the last run wrote, with their SHA-256. Only those are ever replaced or removed.
RECORD = ".odmtools-files"


class OutputFolder:
    """Collects a run's files in a private folder, and puts them in place when the block ends without an error.

    with OutputFolder(out, inputs=files) as folder:
        folder.path("sdtm/vs.csv").write_text(...)
    """

    def __init__(self, target: Path | str, inputs: Iterable[Path | str] = ()) -> None:
        self.target = Path(target)
        self._inputs = list(inputs)
        self._names: set[str] = set()
        self._digests: dict[str, str] = {}

    def __enter__(self) -> Self:
        with output_errors(self.target):
            self._check_target()
            self._drafts = Path(tempfile.mkdtemp(prefix="odmtools-"))
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        try:
            if error is None:
                with output_errors(self.target):
                    self._publish()
            elif isinstance(error, OSError):
                raise cannot_write(self.target, error) from error
        finally:
            shutil.rmtree(self._drafts, ignore_errors=True)

    def path(self, name: str) -> Path:
        """Where to write the file that will be `name`, which may have folders: `sdtm/vs.xpt`."""
        if not _stays_inside(name):
            raise ValueError(f"{name!r} is not a name inside the output folder")
        self._names.add(name)
        self._digests.pop(name, None)
        draft = self._drafts / name
        draft.parent.mkdir(parents=True, exist_ok=True)
        return draft

    @property
    def names(self) -> list[str]:
        return sorted(self._names)

    def digests(self) -> dict[str, str]:
        """The SHA-256 of each file so far. Call it only when they are complete."""
        fresh = [name for name in self.names if name not in self._digests]
        with ThreadPoolExecutor() as pool:
            self._digests.update(zip(fresh, pool.map(sha256, [self._drafts / name for name in fresh]), strict=True))
        return dict(sorted(self._digests.items()))

    def _check_target(self) -> None:
        """Fails before the work is done, where that can be known."""
        nearest = next((path for path in (self.target, *self.target.absolute().parents) if path.exists()), None)
        if nearest is None:
            raise OutputError(
                "There is no such drive.", Place(str(self.target)), "Connect it, or choose another folder."
            )
        if not nearest.is_dir():
            raise OutputError("This is a file, not a folder.", Place(str(nearest)), "Choose another output folder.")
        if not os.access(nearest, os.W_OK):
            raise OutputError("This folder is read-only.", Place(str(nearest)), "Choose another output folder.")

    def _publish(self) -> None:
        digests = self.digests()
        (self._drafts / RECORD).write_bytes(json.dumps(digests, indent=1).encode() + b"\n")
        missing = [path for path in (self.target, *self.target.parents) if not path.exists()]
        try:
            self.target.mkdir(parents=True, exist_ok=True)
            with Swap(self.target) as swap:
                outgoing = self._outgoing(digests)
                protect_inputs([self.target / name for name in (*outgoing, *digests)], self._inputs)
                swap.exchange(outgoing, self._drafts, [*digests, RECORD])
        except BaseException:
            for path in missing:
                with suppress(OSError):
                    path.rmdir()
            raise

    def _outgoing(self, digests: dict[str, str]) -> list[str]:
        """The files to take away. A stale one that someone has edited since is theirs, and stays."""
        earlier = _read_record(self.target / RECORD)

        def is_ours(name: str, digest: str) -> bool:
            path = self.target / name
            return path.is_file() and ((name in digests and name in earlier) or sha256(path) == digest)

        ours = [name for name, digest in (digests | earlier).items() if is_ours(name, digest)]
        return [*ours, RECORD]


def _read_record(path: Path) -> dict[str, str]:
    try:
        record = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return {name: digest for name, digest in record.items() if _stays_inside(name)} if isinstance(record, dict) else {}


def _stays_inside(name: str) -> bool:
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts
