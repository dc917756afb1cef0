"""SAS transport files, version 5, as SAS's technical paper TS-140 lays them out.

No library writes these in bounded memory: pyreadstat and polars-readstat both need the whole dataset as a
data frame, and both stamp the file with the clock. Here the engine lays out each record, and they are streamed.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from odmtools.core.sql import identifier
from odmtools.core.table import Table

MAX_VALUE = 200
_CARD = 80
# Up to this many are written sooner than Arrow is imported.
_FEW_RECORDS = 8_000
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_MISSING = ord(".") << 56
# Type, hash, length, number; name, label; format with its length, decimals and alignment; informat; position.
_NAMESTR = struct.Struct(">4h8s40s8s3h2x8s2hl52x")


@dataclass(frozen=True, slots=True)
class Field:
    """A variable that is known to fit: its name, label and text are ASCII, and none is too long."""

    name: str
    label: str
    is_number: bool
    width: int


@dataclass(frozen=True, slots=True)
class Member:
    name: str
    label: str
    fields: list[Field]
    table: Table
    records: int


def write_xpt(member: Member, path: Path, stamp: datetime) -> None:
    records = Table(member.table.engine, f"SELECT {_record(member.fields)} FROM ({member.table.query})")
    with path.open("wb", buffering=1 << 20) as file:
        file.write(_header(member, stamp))
        file.writelines(_in_blocks(records) if member.records > _FEW_RECORDS else map(itemgetter(0), records.rows()))
        file.write(b" " * (-file.tell() % _CARD))


def fits_number(column: str) -> str:
    """SQL for whether an IBM float holds a number exactly. It has 53 bits or more, from 16^-65 up to 16^63."""
    size = f"abs({column}::DOUBLE)"
    return f"({size} = 0 OR ({size} >= pow(16, -65) AND {size} < pow(16, 63)))"


def _in_blocks(records: Table) -> Iterator[memoryview]:
    """Arrow keeps a batch's records end to end, as the file does."""
    for batch in records.batches():
        if len(blobs := batch.column(0)):
            size = len(blobs[0].as_py())
            yield memoryview(blobs.buffers()[2])[blobs.offset * size :][: len(blobs) * size]


def _record(fields: list[Field]) -> str:
    parts = []
    for is_number, run in groupby(fields, lambda field: field.is_number):
        if is_number:
            parts += [_ibm_float(identifier(field.name)) for field in run]
        else:
            parts.append(f"encode(concat({', '.join(map(_padded, run))}))")
    return _joined(parts)


def _joined(blobs: list[str]) -> str:
    """Joins halves, so that a wide record is not copied once for each part."""
    middle = len(blobs) // 2
    return f"({_joined(blobs[:middle])} || {_joined(blobs[middle:])})" if middle else blobs[0]


def _padded(field: Field) -> str:
    column = identifier(field.name)
    # Cutting the spaces from a constant is quicker than repeat() or rpad().
    return f"{column}, substr('{' ' * field.width}', coalesce(strlen({column}), 0) + 1)"


def _ibm_float(column: str) -> str:
    """Rearranges an IEEE double: the sign, a power of 16 plus 64, and 56 bits of fraction, which lose nothing."""
    bits = f"{column}::DOUBLE::BIT::BIGINT"
    # The power of 2, plus 1024. Its last two bits are what a power of 16 cannot express.
    power = f"((({bits} >> 52) & 2047) + 1)"
    sign = f"({bits} & ({-(1 << 63)})::BIGINT)"
    exponent = f"((({power} >> 2) - 191) << 56)"
    fraction = f"((({bits} & {(1 << 52) - 1}) | {1 << 52}) << ({power} & 3))"
    return f"""(CASE
        WHEN {column} = 0 THEN 0 WHEN {fits_number(column)} THEN {sign} | {exponent} | {fraction} ELSE {_MISSING}
    END)::BIT::BLOB"""


def _header(member: Member, stamp: datetime) -> bytes:
    time = f"{stamp:%d}{_MONTHS[stamp.month - 1]}{stamp:%y:%H:%M:%S}"
    system = f"{'9.4':8}{'odmtools':8}{'':24}{time}"
    cards = [
        _title("LIBRARY"),
        f"SAS     SAS     SASLIB  {system}",
        time,
        _title("MEMBER", f"{160:020}{_NAMESTR.size:010}"),
        _title("DSCRPTR"),
        f"SAS     {member.name:8}SASDATA {system}",
        f"{time}{'':16}{member.label}",
        _title("NAMESTR", f"{len(member.fields):010}"),
    ]
    return b"".join(map(_filled, [*map(str.encode, cards), _namestrs(member.fields), _title("OBS").encode()]))


def _title(kind: str, numbers: str = "") -> str:
    return f"HEADER RECORD*******{kind:8}HEADER RECORD!!!!!!!{numbers:0<30}"


def _namestrs(fields: list[Field]) -> bytes:
    described, position, no_format = [], 0, b" " * 8
    for number, field in enumerate(fields, 1):
        head = (1 if field.is_number else 2, 0, field.width, number)
        names = (field.name.encode().ljust(8), field.label.encode().ljust(40))
        described.append(_NAMESTR.pack(*head, *names, no_format, 0, 0, 0, no_format, 0, 0, position))
        position += field.width
    return b"".join(described)


def _filled(content: bytes) -> bytes:
    return content + b" " * (-len(content) % _CARD)
