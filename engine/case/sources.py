"""Finds a case's tables in a folder, a zip or a workbook."""

from __future__ import annotations

import hashlib
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from attrs import frozen

from dassa.rules.problems import InputError, Problem

MAX_UNPACKED_BYTES = 20 * 2**30
MAX_WORKBOOK_BYTES = 2**29
MAX_PACKING_RATIO = 300
MAX_MEMBERS = 1000
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".xlsx")
UNREADABLE = (OSError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


@frozen
class Source:
    """A file, or one sheet of a workbook, that may hold a table."""

    file: str
    stem: str
    suffix: str
    open: Callable[[], IO[bytes]]
    sheet: str | None = None

    @property
    def label(self) -> str:
        return self.file if self.sheet is None else f"{self.file}, sheet {self.sheet}"

    def sha256(self) -> str:
        digest = hashlib.sha256()
        with self.open() as stream:
            while block := stream.read(2**20):
                digest.update(block)
        return digest.hexdigest()


def find_sources(path: Path) -> list[Source]:
    try:
        if path.is_dir():
            files = [file for file in sorted(path.iterdir()) if not file.is_dir() and not _is_litter(file.name)]
            return [_source(file.name, partial(_open_file, file)) for file in files]
        if not path.exists():
            raise InputError([Problem(str(path), "there is no such folder or file", "check the path")])
        if path.suffix.lower() == ".zip":
            return list(_members(path))
        if path.suffix.lower() == ".xlsx":
            whole = _source(path.name, partial(_open_file, path))
            return [Source(path.name, sheet, ".xlsx", whole.open, sheet) for sheet in sheet_names(whole)]
    except UNREADABLE as error:
        raise InputError([unreadable(path.name, error)]) from None
    raise InputError([Problem(str(path), "this is not a case", "give a folder of tables, a .zip of one, or an .xlsx")])


def unreadable(label: str, error: Exception) -> Problem:
    if isinstance(error, OSError) and error.strerror:
        return Problem(label, f"the file cannot be read ({error.strerror})", "check that it exists and is not locked")
    return Problem(label, "the file is damaged, protected by a password, or not what its name says", "save it again")


def workbook_bytes(source: Source) -> bytes:
    with source.open() as stream:
        data = stream.read(MAX_WORKBOOK_BYTES)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_packing(source.file, archive, MAX_WORKBOOK_BYTES)
    return data


def sheet_names(source: Source) -> list[str]:
    import fastexcel

    try:
        return fastexcel.read_excel(workbook_bytes(source)).sheet_names
    except fastexcel.FastExcelError as error:
        raise InputError([unreadable(source.file, error)]) from None


def _source(name: str, opener: Callable[[], IO[bytes]]) -> Source:
    path = PurePosixPath(name)
    return Source(name, path.stem, path.suffix.lower(), opener)


def _is_litter(name: str) -> bool:
    """What macOS and an open Excel leave beside a file."""
    return any(part.startswith((".", "~$", "__MACOSX")) and part not in (".", "..") for part in name.split("/"))


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _open_member(path: Path, name: str) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:
        return archive.open(name)


def _members(path: Path) -> Iterator[Source]:
    with zipfile.ZipFile(path) as archive:
        _check_packing(path.name, archive, MAX_UNPACKED_BYTES)
        for name in sorted(archive.namelist()):
            plain = name.replace("\\", "/")
            if not plain.endswith("/") and not _is_litter(plain):
                yield _source(plain, partial(_open_member, path, name))


def _check_packing(label: str, archive: zipfile.ZipFile, limit: int) -> None:
    """zipfile never yields more than a member's stated size, so the stated sizes can be trusted."""
    members = archive.infolist()
    unpacked, packed = sum(each.file_size for each in members), sum(each.compress_size for each in members)
    hint = "give the tables as a folder of CSV files"
    if len(members) > MAX_MEMBERS:
        raise InputError([Problem(label, f"it holds more than {MAX_MEMBERS:,} files", hint)])
    if unpacked > limit or unpacked > max(2**26, MAX_PACKING_RATIO * packed):
        cause = f"it unpacks to {unpacked:,} bytes; the limit is {limit:,}, and {MAX_PACKING_RATIO} times its own size"
        raise InputError([Problem(label, cause, hint)])
