"""Finds the XML documents in what the user names: files, archives and standard input."""

import gzip
import hashlib
import os
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO

from odmtools.core.errors import InputError, Place, Problem, suggest
from odmtools.core.paths import File
from odmtools.odm import limits

STANDARD_INPUT = "<stdin>"
BLOCK_BYTES = limits.MIB
AS_ODM = "Export the study as CDISC ODM XML."
_UNPACK = "Unpack it and give the export."

_OTHER_FORMATS = {
    r"\s*[{\[]": "JSON",
    r"%PDF": "a PDF",
    r"HEADER RECORD\*": "a SAS transport file",
    r"[\w\" .-]*[,;\t]": "a table, such as CSV",
}
_OTHER_ARCHIVES = {
    rb".{257}ustar": "tar",
    rb"BZh\d1AY": "bzip2",
    rb"\xfd7zXZ": "xz",
    rb"7z\xbc\xaf": "7-Zip",
    rb"Rar!": "RAR",
    rb"\x28\xb5\x2f\xfd": "Zstandard",
    rb"\x1f\x8b|PK\x03\x04": "an archive inside another",
}
_ARCHIVE_ENDINGS = (".gz", ".zip", ".tgz", ".tar", ".bz2", ".xz", ".7z", ".rar", ".zst")

Stream = IO[bytes] | BufferedIOBase


@dataclass(frozen=True, slots=True)
class Source:
    """One XML document. It can be read any number of times, also from several threads at once."""

    name: str
    # The file that holds it, which may be an archive.
    path: Path
    open: Callable[[], AbstractContextManager[Stream]]
    # The unpacked size, where it is known beforehand.
    size: int | None
    # How many bytes it may unpack to.
    allowance: int | None = None

    def blocks(self) -> Generator[bytes, None, None]:
        """The unpacked bytes, in the document's own encoding."""
        done = 0
        with _explaining(self.name), self.open() as stream:
            while block := stream.read(BLOCK_BYTES):
                done += len(block)
                if self.allowance is not None and done > self.allowance:
                    raise _unpacks_too_far(self.name, self.allowance)
                yield block


def find_sources(paths: Iterable[File], scratch: Path) -> list[Source]:
    """The documents in the paths, in order. What can be read only once is copied into `scratch`."""
    sources: list[Source] = []
    problems: list[Problem] = []
    for path in paths:
        given = os.fspath(path)
        name = STANDARD_INPUT if given == "-" else _as_text(given)
        try:
            with _explaining(name):
                sources += _documents(name, _rereadable(given, name, scratch))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return sources


def fingerprint(path: Path) -> tuple[str, int]:
    """The SHA-256 and the size of a file as it was given."""
    digest, size = hashlib.sha256(), 0
    with _explaining(str(path)), path.open("rb") as file:
        while block := file.read(8 * BLOCK_BYTES):
            digest.update(block)
            size += len(block)
    return digest.hexdigest(), size


def refuse_other_archives(name: str, start: bytes) -> None:
    """Goes by a document's first bytes, once a zip or gzip is unpacked."""
    for pattern, kind in _OTHER_ARCHIVES.items():
        if re.match(pattern, start, re.DOTALL) and not start.startswith(b"<"):
            raise InputError(f"The file is packed as {kind}. Only one zip or gzip is unpacked.", Place(name), _UNPACK)


def refuse_other_formats(name: str, start: str) -> None:
    """Goes by a document's first characters."""
    if re.match(r"\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html)\b", start, re.IGNORECASE):
        raise InputError("This is a web page, not ODM.", Place(name), "Log in, and download the export again.")
    if start.lstrip()[:1] in ("", "<"):
        return
    if re.search(r"<(\w+:)?ODM\s", start):
        raise InputError("Text stands before the XML.", Place(name, 1), "Remove all that precedes the first <.")
    kinds = (f" It looks like {kind}." for pattern, kind in _OTHER_FORMATS.items() if re.match(pattern, start))
    raise InputError(f"The file is not XML.{next(kinds, '')}", Place(name), AS_ODM)


def _as_text(name: str) -> str:
    """A file's name may hold bytes that are not text, which no output could carry."""
    return name.encode("utf-8", "backslashreplace").decode()


def _rereadable(given: str, name: str, scratch: Path) -> Path:
    if given == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("Nothing is piped in.", Place(name), "Pipe an export in, or give its path.")
        return _spool(sys.stdin.buffer, scratch)
    path = Path(given)
    if path.is_dir():
        raise InputError("This is a folder, not a file.", Place(name), "Give the XML files in it.")
    if not path.exists():
        neighbours = [entry.name for entry in path.parent.glob("*") if entry.suffix.lower() == path.suffix.lower()]
        near = suggest(path.name, neighbours)
        raise InputError("There is no such file.", Place(name), near if near.endswith("?") else "Check the path.")
    if path.is_file():
        return path
    with path.open("rb") as pipe:
        return _spool(pipe, scratch)


def _spool(stream: IO[bytes], scratch: Path) -> Path:
    with tempfile.NamedTemporaryFile(dir=scratch, delete=False) as copy:
        shutil.copyfileobj(stream, copy.file, BLOCK_BYTES)
    return Path(copy.name)


def _documents(name: str, path: Path) -> list[Source]:
    """Goes by content, not by the name's ending."""
    size = path.stat().st_size
    with path.open("rb") as file:
        magic = file.read(4)
    if magic.startswith(b"\x1f\x8b"):
        return [_gzipped(name, path, limits.unpacked_allowance(size))]
    if magic in (b"PK\x03\x04", b"PK\x05\x06"):
        return _members(name, path, limits.unpacked_allowance(size))
    return [Source(name, path, lambda: path.open("rb"), size)]


def _gzipped(name: str, path: Path, allowance: int) -> Source:
    source = Source(name, path, lambda: gzip.GzipFile(path), None, allowance)
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))
        stated = int.from_bytes(file.read(), "little")
    # It ends in its size, unless it is cut off. Unpacking alone tells which, much sooner than parsing would.
    if stated > allowance:
        deque(source.blocks(), maxlen=0)
    return source


def _members(name: str, path: Path, allowance: int) -> list[Source]:
    with zipfile.ZipFile(path) as archive:
        if "[Content_Types].xml" in archive.namelist():
            raise InputError("This is an Office document, not ODM.", Place(name), AS_ODM)
        members = sorted((each for each in archive.infolist() if _ending(each) in (".xml", ".odm")), key=_natural_order)
        # Passing over these could leave out a part of the study.
        if packed := [each.filename for each in archive.infolist() if _ending(each) in _ARCHIVE_ENDINGS]:
            raise InputError(f"The archive holds another one, {packed[0]}.", Place(name), _UNPACK)
    if not members:
        raise InputError("The archive holds no .xml or .odm file.", Place(name), _UNPACK)
    if len(members) > limits.MAX_ARCHIVE_MEMBERS:
        message = f"The archive holds more than {limits.MAX_ARCHIVE_MEMBERS:,} documents, which is the limit."
        raise InputError(message, Place(name), "Unpack it and give the files.")
    if any(member.flag_bits & 1 for member in members):
        raise InputError("The archive is protected by a password.", Place(name), _UNPACK)
    # zipfile never yields more of a member than its stated size.
    if sum(member.file_size for member in members) > allowance:
        raise _unpacks_too_far(name, allowance)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        # Of the other methods, zipfile unpacks a whole block at once, however large it turns out.
        raise InputError("The archive is not packed with Deflate.", Place(name), _UNPACK)
    return [Source(f"{name}/{each.filename}", path, partial(_member, path, each), each.file_size) for each in members]


def _ending(member: zipfile.ZipInfo) -> str:
    """Empty for what is no file of the user's."""
    path = PurePosixPath(member.filename.replace("\\", "/"))
    added_by_macos = "__MACOSX" in path.parts or path.name.startswith("._")
    return "" if member.is_dir() or added_by_macos else path.suffix.lower()


def _natural_order(member: zipfile.ZipInfo) -> str:
    """Puts part2.xml before part10.xml."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), member.filename.casefold())


@contextmanager
def _member(path: Path, member: zipfile.ZipInfo) -> Iterator[Stream]:
    with zipfile.ZipFile(path) as archive, archive.open(member) as stream:
        yield stream


def _unpacks_too_far(name: str, allowance: int) -> InputError:
    message = f"The archive unpacks to more than {allowance // limits.MIB:,} MiB, the limit for one of its size."
    return InputError(message, Place(name), "If you trust it, unpack it and give the XML file.")


@contextmanager
def _explaining(name: str) -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, NotImplementedError, UnicodeError) as error:
        message = f"The archive is damaged or cut off ({error})."
        raise InputError(message, Place(name), "Download or copy it again.") from error
    except OSError as error:
        message = f"The file cannot be read: {error.strerror or error}."
        raise InputError(message, Place(name), "Check its permissions, and that no program has it locked.") from error
