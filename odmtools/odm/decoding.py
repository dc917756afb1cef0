"""Turns a document in any encoding into UTF-8, with every character on its own line and column."""

import codecs
import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain
from typing import NamedTuple

from odmtools.core.errors import InputError, Place, UsageError
from odmtools.odm.sources import Source, refuse_other_archives, refuse_other_formats

# Stands before the document, whose own declaration is blanked. Without `standalone`, a parser that has
# not loaded the DTD drops an undefined entity from a value and says nothing.
DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'

# UTF-32LE comes before UTF-16LE, whose mark it starts with.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32LE",
    codecs.BOM_UTF32_BE: "UTF-32BE",
    codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF16_LE: "UTF-16LE",
    codecs.BOM_UTF16_BE: "UTF-16BE",
}
# Without a mark, a wide encoding shows in the zero bytes of the first characters.
_WIDE = {
    rb"[^\0]\0\0\0": "UTF-32LE",
    rb"\0\0\0[^\0]": "UTF-32BE",
    rb"([^\0]\0){2}": "UTF-16LE",
    rb"(\0[^\0]){2}": "UTF-16BE",
}
# Names that Java and .NET write, and Python does not know.
_ALIASES = {"windows-31j": "cp932", "x-sjis": "cp932", "windows-874": "cp874", "unicode": "utf-16", "ansi": "cp1252"}
# Windows writes its own, larger code page under the standard's name.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949", "big5": "cp950"}
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
_OWN_DECLARATION = re.compile(rb"(\s*)<\?xml\s[^<>]*\?>")
_ENCODING = re.compile(rb"""\s*<\?xml\s[^<>]*?encoding\s*=\s*["']([^"'<>]+)["']""")
_DECLARED = "it declares"


class _Encoding(NamedTuple):
    name: str
    codec: str
    # How it is known, as the end of "the encoding that ...".
    origin: str
    mark: bytes = b""


class Decoded:
    """A document as blocks of UTF-8 that any XML parser takes. Lines end in a line feed alone."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.source = source
        self._override = encoding
        # Whether white space stood before the XML declaration. It is known once the first block is read.
        self.starts_late = False

    def __iter__(self) -> Generator[bytes, None, None]:
        with closing(self.source.blocks()) as raw:
            head = next(raw, b"")
            refuse_other_archives(self.source.name, head)
            encoding = self._encoding_of(head)
            head = head.removeprefix(encoding.mark)
            refuse_other_formats(self.source.name, head[:4096].decode(encoding.codec, "ignore"))
            blocks = _with_line_feeds(self._transcoded(chain([head], raw), encoding))
            yield self._redeclared(next(blocks, b""))
            yield from blocks

    def _encoding_of(self, head: bytes) -> _Encoding:
        if self._override and not _codec(self._override):
            hint = "Write it like utf-8, cp1252 or shift_jis."
            raise UsageError(f"{self._override!r} is not an encoding.", hint=hint)
        for mark, name in BYTE_ORDER_MARKS.items():
            if head.startswith(mark) and not (self._override and mark == codecs.BOM_UTF8):
                return _Encoding(name, _codec(name), "its byte-order mark says", mark)
        for pattern, name in _WIDE.items():
            if re.match(pattern, head):
                return _Encoding(name, _codec(name), "its first bytes show")
        if self._override:
            mark = codecs.BOM_UTF8 if head.startswith(codecs.BOM_UTF8) else b""
            return _Encoding(self._override, _codec(self._override), "--encoding says", mark)
        if match := _ENCODING.match(head):
            return self._declared(match[1].decode("ascii", "replace"))
        return _Encoding("UTF-8", "utf-8", "XML assumes")

    def _declared(self, name: str) -> _Encoding:
        if not (codec := _codec(name)):
            message = f"The file declares the encoding {name}, which is unknown."
            raise InputError(message, Place(self.source.name, 1), "Name the right one with --encoding.")
        if codec.startswith(("utf-16", "utf-32")):
            # .NET declares the encoding of its strings, whatever they are then saved as.
            return _Encoding("UTF-8", "utf-8", f"is assumed because the file is not the {name} that it declares")
        # As in a browser: where the two differ, ISO-8859-1 has only control characters, which nobody types.
        return _Encoding(name, "cp1252" if codec == "iso8859-1" else codec, _DECLARED)

    def _transcoded(self, blocks: Iterable[bytes], encoding: _Encoding) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(encoding.codec)()
        is_utf8 = encoding.codec == "utf-8"
        in_doubt = encoding.origin == _DECLARED and not is_utf8
        done = len(encoding.mark)
        for block in chain(filter(None, blocks), [b""]):
            held = decoder.getstate()[0]
            try:
                text = decoder.decode(block, final=not block)
            except UnicodeError as error:
                raise self._contradiction(encoding, done - len(held), error, cut_off=not block) from error
            if in_doubt and not block.isascii():
                in_doubt = False
                self._refuse_utf8_in_disguise(block, encoding.name)
            done += len(block)
            yield block if is_utf8 and block.isascii() else text.encode("utf-8", "surrogatepass")

    def _refuse_utf8_in_disguise(self, block: bytes, declared: str) -> None:
        """A code page takes any bytes, and would garble UTF-8 unseen. Its own text is hardly ever valid UTF-8."""
        try:
            if codecs.getincrementaldecoder("utf-8")().decode(block).isascii():
                return
        except UnicodeDecodeError:
            return
        message = f"The file declares the encoding {declared}, but its bytes look like UTF-8."
        hint = f"Give --encoding utf-8, or --encoding {declared} if the declaration is right."
        raise InputError(message, Place(self.source.name, 1), hint)

    def _contradiction(self, encoding: _Encoding, offset: int, error: UnicodeError, cut_off: bool) -> InputError:
        before = _first_bytes(self.source.blocks(), offset + getattr(error, "start", 0))
        text = codecs.iterdecode(before, encoding.codec, "replace")
        line, column = _end_of(_with_line_feeds(piece.encode("utf-8", "replace") for piece in text))
        place = Place(self.source.name, line)
        if cut_off:
            return InputError(f"The file is cut off inside a character, at column {column}.", place, "Export it again.")
        found = error.object[error.start : error.end].hex(" ").upper() if isinstance(error, UnicodeDecodeError) else ""
        message = f"The bytes {found} at column {column} are not {encoding.name}, the encoding that {encoding.origin}."
        other = "cp1252" if encoding.codec == "utf-8" else "utf-8"
        return InputError(message, place, f"Name the file's real encoding with --encoding, such as --encoding {other}.")

    def _redeclared(self, head: bytes) -> bytes:
        if not (own := _OWN_DECLARATION.match(head)):
            return DECLARATION + head
        self.starts_late = bool(own[1])
        return DECLARATION + re.sub(rb"[^\n]", b" ", own[0]) + head[own.end() :]


def _codec(encoding: str) -> str:
    """Python's name for an encoding, or an empty string."""
    try:
        name = codecs.lookup(_ALIASES.get(encoding.lower(), encoding)).name
        b"<".decode(name, "ignore")
    except (LookupError, ValueError):
        return ""
    return "" if name in _NOT_FOR_FILES else _SUPERSETS.get(name, name)


def _with_line_feeds(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Does what XML asks of every parser, so that what follows can count lines by one byte."""
    after_return = False
    for block in filter(None, blocks):
        rest = block.removeprefix(b"\n") if after_return else block
        after_return = block.endswith(b"\r")
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in rest else rest


def _first_bytes(blocks: Iterable[bytes], count: int) -> Iterator[bytes]:
    for block in blocks:
        yield block[:count]
        if (count := count - len(block)) <= 0:
            return


def _end_of(blocks: Iterable[bytes]) -> tuple[int, int]:
    """The line and column that follow the blocks."""
    line, column = 1, 0
    for block in blocks:
        line += block.count(b"\n")
        _, newline, last = block.rpartition(b"\n")
        column = (0 if newline else column) + len(last.decode("utf-8", "ignore"))
    return line, column + 1
