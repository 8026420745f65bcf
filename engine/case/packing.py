"""Limits on what a zip or a workbook may unpack to, and the words for a file that will not open."""

from __future__ import annotations

import zipfile
import zlib

from dassa.rules.problems import InputError, Problem

MAX_PACKING_RATIO = 300
MAX_MEMBERS = 5000
# Below this size, any ratio is harmless.
_SMALL = 2**26
UNREADABLE = (OSError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def unreadable(label: str, error: BaseException) -> Problem:
    if isinstance(error, OSError) and error.strerror:
        return Problem(label, f"the file cannot be read ({error.strerror})", "check that it exists and is not locked")
    return Problem(label, "the file is damaged, protected by a password, or not what its name says", "save it again")


def most_unpacked(packed: int, limit: int) -> int:
    return min(limit, max(_SMALL, MAX_PACKING_RATIO * packed))


def check_packing(label: str, archive: zipfile.ZipFile, limit: int) -> None:
    """zipfile never yields more than a member's stated size, so the stated sizes can be trusted."""
    members = archive.infolist()
    unpacked, packed = sum(each.file_size for each in members), sum(each.compress_size for each in members)
    hint = "give the tables as a folder of CSV files"
    if len(members) > MAX_MEMBERS:
        raise InputError([Problem(label, f"it holds more than {MAX_MEMBERS:,} files", hint)])
    if unpacked > most_unpacked(packed, limit):
        cause = f"it unpacks to {unpacked:,} bytes; the limit is {limit:,}, and {MAX_PACKING_RATIO} times its own size"
        raise InputError([Problem(label, cause, hint)])
    # Other methods are unpacked whole before the stated size is applied.
    if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
        raise InputError([Problem(label, "it is not packed by the usual method, Deflate", "unzip it first")])
