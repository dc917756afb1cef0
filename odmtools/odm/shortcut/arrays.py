"""Makes Arrow arrays from buffers. Arrow's own constructors import pandas where it is installed, which is slow."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate

import pyarrow as pa
import pyarrow.compute as pc


def integers(values: Iterable[int]) -> pa.Array:
    packed = array("i", values)
    return pa.Array.from_buffers(pa.int32(), len(packed), [None, pa.py_buffer(packed)])


def integer(value: int) -> pa.Scalar:
    return integers([value])[0]


def flags(values: Iterable[bool]) -> pa.Array:
    return integers(values).cast(pa.bool_())


def binaries(values: Sequence[bytes], present: pa.Array | None = None) -> pa.Array:
    offsets = array("i", accumulate(map(len, values), initial=0))
    validity = None if present is None else present.buffers()[1]
    buffers = [validity, pa.py_buffer(offsets), pa.py_buffer(b"".join(values))]
    return pa.Array.from_buffers(pa.binary(), len(values), buffers)


def strings(values: Sequence[str | None]) -> pa.Array:
    encoded = [value.encode() if value else b"" for value in values]
    return binaries(encoded, flags([value is not None for value in values])).view(pa.string())


def following(values: pa.Array) -> pa.Array:
    """For each element the next one. The last has null."""
    return pa.concat_arrays([values[1:], pa.nulls(1, values.type)])


def preceding(values: pa.Array) -> pa.Array:
    """For each element the one before. The first has null."""
    return pa.concat_arrays([pa.nulls(1, values.type), values[:-1]])


def latest(values: pa.Array, where: pa.Array) -> pa.Array:
    """For each element, the last of some growing values at or before it that `where` marks. Else 0."""
    return pc.cumulative_max(pc.multiply(values, where.cast(pa.int32())))
