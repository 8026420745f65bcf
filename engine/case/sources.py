"""Finds a case's tables in a folder, a zip or a workbook."""

from __future__ import annotations

import hashlib
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from attrs import evolve, frozen

from dassa.engine.case.packing import UNREADABLE, check_packing, unreadable
from dassa.engine.case.workbooks import Workbook
from dassa.rules.problems import InputError, Problem

__all__ = ["TABLE_SUFFIXES", "UNREADABLE", "Source", "find_sources", "unreadable"]

MAX_FILE_BYTES = 64 * 2**30
MAX_UNPACKED_BYTES = 20 * 2**30
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".xlsx")


@frozen
class Source:
    """A file, or one sheet of a workbook, that may hold a table."""

    file: str
    stem: str
    suffix: str
    open: Callable[[], IO[bytes]]
    size: int = 0
    sheet: str | None = None
    workbook: Workbook | None = None

    @property
    def label(self) -> str:
        return self.file if self.sheet is None else f"{self.file}, sheet {self.sheet}"

    def sha256(self) -> str:
        if self.size > MAX_FILE_BYTES:
            return ""  # The reader refuses it, and hashing it would only delay the message.
        digest = hashlib.sha256()
        with self.open() as stream:
            while block := stream.read(2**20):
                digest.update(block)
        return digest.hexdigest()


def find_sources(path: Path) -> list[Source]:
    try:
        if path.is_dir():
            files = [file for file in sorted(path.iterdir()) if not file.is_dir() and not _is_litter(file.name)]
            return [each for file in files for each in _opened_up(_file(file))]
        if not path.exists():
            raise InputError([Problem(str(path), "there is no such folder or file", "check the path")])
        if path.suffix.lower() == ".zip":
            return [each for member in _members(path) for each in _opened_up(member)]
        if (whole := _file(path)).workbook:
            return _sheets(whole, whole.workbook)
    except UNREADABLE as error:
        raise InputError([unreadable(path.name, error)]) from None
    raise InputError([Problem(str(path), "this is not a case", "give a folder of tables, a .zip of one, or an .xlsx")])


def _source(name: str, opener: Callable[[], IO[bytes]], size: int) -> Source:
    path = PurePosixPath(name)
    stem, suffix = path.stem, path.suffix.lower()
    # Windows hides extensions, so people type a second one.
    if PurePosixPath(stem).suffix.lower() in TABLE_SUFFIXES:
        stem = PurePosixPath(stem).stem
    return Source(name, stem, suffix, opener, size, None, Workbook(name, opener, size) if suffix == ".xlsx" else None)


def _file(path: Path) -> Source:
    return _source(path.name, partial(_open_file, path), path.stat().st_size if path.is_file() else 0)


def _sheets(whole: Source, workbook: Workbook) -> list[Source]:
    return [evolve(whole, stem=sheet, sheet=sheet) for sheet in workbook.sheets]


def _opened_up(source: Source) -> list[Source]:
    """A template among a case's files gives its sheets. Any other workbook there is one table, or is ignored."""
    template = None
    with suppress(InputError):
        template = source.workbook if source.workbook and source.workbook.is_template else None
    return _sheets(source, template) if template else [source]


def _is_litter(name: str) -> bool:
    """What macOS and an open Excel leave beside a file."""
    return any(part.startswith((".", "~$", "__MACOSX")) and part not in (".", "..") for part in name.split("/"))


def _open_file(path: Path) -> IO[bytes]:
    if path.exists() and not path.is_file():
        raise OSError(0, "it is a pipe or a device")
    return path.open("rb")


def _open_member(path: Path, member: zipfile.ZipInfo) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:
        return archive.open(member)


def _members(path: Path) -> Iterator[Source]:
    with _open_file(path) as stream, zipfile.ZipFile(stream) as archive:
        check_packing(path.name, archive, MAX_UNPACKED_BYTES)
        for member in sorted(archive.infolist(), key=lambda each: each.filename):
            plain = member.filename.replace("\\", "/")
            if not plain.endswith("/") and not _is_litter(plain):
                yield _source(plain, partial(_open_member, path, member), member.file_size)
