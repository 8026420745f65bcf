"""Measures a Parquet file from its footer, before any of it is unpacked.

Polars does not show the footer's sizes, and the libraries that do are far larger than this reader of it.
"""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import IO, Any

from dassa.engine.case.packing import MAX_PACKING_RATIO, unreadable
from dassa.rules.problems import InputError, Problem

MAX_CELL_BYTES = 1000
MAX_GROUP_BYTES = 2**30
_MAX_FOOTER_BYTES = 2**26
# Below this size, any ratio is harmless.
_SMALL = 2**26
# Field numbers in the format's parquet.thrift: of the file, a row group, a column chunk, and a chunk's metadata.
_ROW_GROUPS = 4
_CHUNKS, _ROWS = 1, 3
_METADATA = 3
_PATH, _VALUES, _UNPACKED, _SIZES = 3, 5, 6, 16
LONG_CELL = f"a cell is longer than {MAX_CELL_BYTES:,} bytes"


def measure(label: str, stream: IO[bytes], is_read: Callable[[str], bool]) -> None:
    """Refuses a file whose columns that are read would not fit in memory."""
    try:
        size = stream.seek(-8, io.SEEK_END)
        length = int.from_bytes(stream.read(4), "little")
        if stream.read(4) != b"PAR1" or length > min(size, _MAX_FOOTER_BYTES):
            raise ValueError(length)
        stream.seek(size - length)
        cause = _excess(_value(io.BytesIO(stream.read(length)), 12).get(_ROW_GROUPS, ()), size, is_read)
    except (OSError, ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError([unreadable(label, ValueError())]) from None
    if cause:
        raise InputError([Problem(label, cause)])
    stream.seek(0)


def _excess(groups: list[Any], size: int, is_read: Callable[[str], bool]) -> str:
    total = 0
    for group in groups:
        chunks = [each[_METADATA] for each in group[_CHUNKS] if is_read(each[_METADATA][_PATH][0].decode())]
        for chunk in chunks:
            if len(chunk[_PATH]) > 1 or chunk[_VALUES] > group[_ROWS]:
                return "a column holds lists or records, and not one value in each cell"
            # Where it is stated, this is the length of the text with every repeat written out.
            written_out = chunk.get(_SIZES, {}).get(1, 0)
            if max(chunk[_UNPACKED], written_out) > (group[_ROWS] + 1000) * 2 * MAX_CELL_BYTES:
                return LONG_CELL
        unpacked = sum(chunk[_UNPACKED] for chunk in chunks)
        if unpacked > MAX_GROUP_BYTES:
            return f"a row group unpacks to {unpacked:,} bytes; the limit is {MAX_GROUP_BYTES:,}"
        total += unpacked
    if total > max(_SMALL, MAX_PACKING_RATIO * size):
        return f"it unpacks to {total:,} bytes; the limit is {MAX_PACKING_RATIO} times its own size"
    return ""


def _varint(data: IO[bytes]) -> int:
    number = 0
    for shift in range(0, 70, 7):
        byte = data.read(1)[0]
        number |= (byte & 127) << shift
        if byte < 128:
            return number
    raise ValueError(number)


def _value(data: IO[bytes], kind: int) -> Any:
    """One value in Thrift's compact protocol. A structure is a dictionary by field number."""
    if kind in (1, 2, 3):
        return data.read(1)[0]
    if kind in (4, 5, 6):
        number = _varint(data)
        return (number >> 1) ^ -(number & 1)
    if kind == 7:
        return data.read(8)[7]
    if kind == 8:
        return data.read(_varint(data))
    if kind in (9, 10):
        count, inner = divmod(data.read(1)[0], 16)
        return [_value(data, inner) for _ in range(_varint(data) if count == 15 else count)]
    if kind != 12:
        raise ValueError(kind)
    fields, number = {}, 0
    while head := data.read(1)[0]:
        step, inner = divmod(head, 16)
        number = number + step if step else _value(data, 4)
        fields[number] = inner == 1 if inner in (1, 2) else _value(data, inner)
    return fields
