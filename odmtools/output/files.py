"""Single files: writing one whole or not at all, and naming one after a user's text."""

import hashlib
import os
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from odmtools.core.errors import OutputError, Place
from odmtools.core.names import claim_name

_UNSAFE = re.compile(r"[^\w .()+=,@&-]")
# Windows reserves these names whatever extension follows.
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|(COM|LPT)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_STEM_BYTES = 100


@contextmanager
def atomic_file(path: Path, inputs: Iterable[Path | str] = ()) -> Iterator[Path]:
    """Gives a path to write to, which replaces `path` only if the block ends without an error."""
    with output_errors(path):
        protect_inputs([path], inputs)
        if path.is_dir():
            raise OutputError("This is a folder.", Place(str(path)), "Give the name of a file.")
        if path.exists() and not path.is_file():
            with _passed_on(path) as draft:
                yield draft
            return
        # Windows would refuse to replace it, and then to remove the draft that had taken its mode.
        if path.exists() and not path.stat().st_mode & 0o222:
            raise OutputError(
                "This file is read-only.", Place(str(path)), "Allow changes to it, or write to another place."
            )
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".odmtools-{os.urandom(6).hex()}{path.suffix}")
        try:
            draft.touch()
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _passed_on(stream: Path) -> Iterator[Path]:
    """A pipe or a device cannot be replaced, so it is fed the finished file."""
    with tempfile.TemporaryDirectory(prefix="odmtools-") as folder:
        draft = Path(folder, stream.name)
        yield draft
        with draft.open("rb") as source, stream.open("wb") as sink:
            shutil.copyfileobj(source, sink)


@contextmanager
def output_errors(path: Path) -> Iterator[None]:
    """Turns what the operating system refuses into an OutputError about `path`."""
    try:
        yield
    except OSError as error:
        raise cannot_write(path, error) from error


def cannot_write(path: Path, error: OSError) -> OutputError:
    if isinstance(error, PermissionError):
        hint = "Close it if Excel or another program has it open, or write to a folder that is not read-only."
    elif isinstance(error, NotADirectoryError | FileExistsError):
        hint = "A part of this path is a file. Choose another place."
    else:
        hint = "Check the path, and that both its disk and that of the temporary folder have room."
    return OutputError(f"Could not write: {error.strerror or error}.", Place(str(path)), hint)


def protect_inputs(targets: Iterable[Path], inputs: Iterable[Path | str]) -> None:
    sources = [Path(source) for source in inputs if Path(source).is_file()]
    for target in targets:
        if target.is_file() and any(target.samefile(source) for source in sources):
            raise OutputError(
                "This file is an input, and the output would replace it.", Place(str(target)), "Write to another place."
            )


def move_from_temporary(source: Path, target: Path) -> None:
    # On Windows a renamed file would keep the temporary folder's owner-only access list.
    if os.name == "nt":
        shutil.copyfile(source, target)
        source.unlink()
    else:
        shutil.move(source, target, copy_function=shutil.copyfile)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class FileNames:
    """Makes file names from users' text that are legal everywhere, and distinct where letter case is ignored."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = {stem.lower() for stem in taken}

    def stem(self, text: str) -> str:
        """A name without an extension. Each call gives a new one: `VS`, then `vs_2`."""
        safe = _UNSAFE.sub("_", unicodedata.normalize("NFC", text))
        safe = safe.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(" .") or "_"
        safe = f"_{safe}" if _DEVICE.match(safe) else safe
        return claim_name(safe, self._taken)
