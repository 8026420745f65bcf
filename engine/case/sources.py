"""Lists what a case holds: each file and sheet, through its sub-folders and zips."""

from __future__ import annotations

import hashlib
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from attrs import define, evolve, frozen

from dassa.engine.case.packing import UNREADABLE, check_packing, most_unpacked, unreadable
from dassa.engine.case.workbooks import Workbook
from dassa.rules.problems import InputError, Problem, visible

__all__ = ["TABLE_SUFFIXES", "UNREADABLE", "Source", "find_sources", "unreadable"]

MAX_FILE_BYTES = 64 * 2**30
MAX_UNPACKED_BYTES = 20 * 2**30
MAX_FILES = 200_000
# A zip within a zip is held in memory.
MAX_INNER_ZIP_BYTES = 2**30
MAX_ZIP_DEPTH = 3
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".xlsx", ".xml")
# What systems, open spreadsheets, version control and our own unfinished runs leave among a person's files.
_LITTER = re.compile(
    r"(?i)(\._|~\$|\.~lock\.|\.dassa).*|__MACOSX|Thumbs\.db|desktop\.ini|\.(DS_Store|git\w*|svn|hg|venv|\w+_checkpoints)"
)


@frozen
class Source:
    """A file, or one sheet of a workbook, that may hold a table. `file` is its path in the case."""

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

    def start(self, size: int) -> bytes:
        """Its first bytes; none where it cannot be opened, which is left for its reader to report."""
        with suppress(*UNREADABLE), self.open() as stream:
            return stream.read(size)
        return b""

    def sha256(self) -> str:
        if self.size > MAX_FILE_BYTES:
            return ""  # The reader refuses it, and hashing it would only delay the message.
        digest = hashlib.sha256()
        with self.open() as stream:
            while block := stream.read(2**20):
                digest.update(block)
        return digest.hexdigest()


def find_sources(path: Path) -> list[Source]:
    """In the order of their names, with part 2 before part 10."""
    try:
        if path.is_dir():
            files = _walk(path, "", {path.resolve(), *path.resolve().parents})
            found = _opened_up(files, None)
        elif not path.exists():
            raise InputError([Problem(str(path), "there is no such folder or file", "check the path")])
        elif (whole := _file(path, path.name)).suffix == ".zip":
            found = _unzipped(whole, "", _Unpacking(whole, path))
        elif whole.workbook:
            return _sheets(whole, whole.workbook.sheets)
        else:
            hint = "give a folder of tables, a .zip of one, or an .xlsx"
            raise InputError([Problem(str(path), "this is not a case", hint)])
        listed = [each for _, each in zip(range(MAX_FILES + 1), found, strict=False)]
    except UNREADABLE as error:
        raise InputError([unreadable(path.name, error)]) from None
    if len(listed) > MAX_FILES:
        raise InputError([Problem(path.name, f"it holds more than {MAX_FILES:,} files", "split the case")])
    return sorted(listed, key=lambda each: re.sub("[0-9]+", lambda digits: digits[0].zfill(20), each.file))


def stem_of(name: str) -> str:
    stem = PurePosixPath(name).stem
    # Windows hides extensions, so people type a second one.
    return PurePosixPath(stem).stem if PurePosixPath(stem).suffix.lower() in TABLE_SUFFIXES else stem


def _source(name: str, opener: Callable[[], IO[bytes]], size: int) -> Source:
    # A name that is not Unicode could be written to no output.
    name = visible(name) if re.search("[\ud800-\udfff]", name) else name
    suffix = PurePosixPath(name).suffix.lower()
    workbook = Workbook(name, opener, size) if suffix == ".xlsx" else None
    return Source(name, stem_of(name), suffix, opener, size, None, workbook)


def _file(path: Path, name: str) -> Source:
    return _source(name, partial(_open_file, path), path.stat().st_size if path.is_file() else 0)


def _open_file(path: Path) -> IO[bytes]:
    if path.exists() and not path.is_file():
        raise OSError(0, "it is a pipe or a device")
    return path.open("rb")


def _walk(folder: Path, prefix: str, seen: set[Path]) -> Iterator[tuple[Source, Path]]:
    """A link back to a folder that has been listed is not followed."""
    for path in sorted(folder.iterdir()):
        name = prefix + path.name
        if _LITTER.fullmatch(path.name):
            continue
        try:
            if not path.is_dir():
                yield _file(path, name), path
            elif path.resolve() not in seen:
                seen.add(path.resolve())
                yield from _walk(path, f"{name}/", seen)
        except OSError as error:
            raise InputError([unreadable(name, error)]) from None


@define
class _Unpacking:
    """A zip on disk, with what it and the zips within it have come to so far."""

    outer: Source
    path: Path
    unpacked: int = 0
    held: int = 0

    def archive(self, source: Source) -> zipfile.ZipFile:
        """It stays open while its sources live, as opening it again for each of a year's files is slow."""
        with source.open() as stream:
            self.held += source.size * (source is not self.outer)
            if self.held > MAX_INNER_ZIP_BYTES:
                self._refuse(f"the zips within it come to more than {MAX_INNER_ZIP_BYTES:,} bytes")
            archive = zipfile.ZipFile(self.path if source is self.outer else io.BytesIO(stream.read()))
        check_packing(source.file, archive, MAX_UNPACKED_BYTES)
        self.unpacked += sum(each.file_size for each in archive.infolist())
        if self.unpacked > (limit := most_unpacked(self.outer.size, MAX_UNPACKED_BYTES)):
            self._refuse(f"with the zips within it, it unpacks to more than {limit:,} bytes")
        return archive

    def _refuse(self, cause: str) -> None:
        raise InputError([Problem(self.outer.file, cause, "unzip it first")])


def _unzipped(source: Source, prefix: str, unpacking: _Unpacking) -> Iterator[Source]:
    archive, seen = unpacking.archive(source), set()
    for member in archive.infolist():
        plain = member.filename.replace("\\", "/")
        if not plain.endswith("/") and not any(map(_LITTER.fullmatch, plain.split("/"))):
            if plain in seen:
                raise InputError([Problem(prefix + plain, "the zip has two files of this name", "rename one")])
            seen.add(plain)
            inner = _source(prefix + plain, partial(archive.open, member), member.file_size)
            yield from _opened_up(iter([(inner, unpacking.path)]), unpacking)


def _opened_up(files: Iterator[tuple[Source, Path]], unpacking: _Unpacking | None) -> Iterator[Source]:
    """A zip gives its files, and a workbook its sheets. One that will not open stays whole, and so is reported."""
    for source, path in files:
        parts = [source]
        if source.suffix == ".zip" and source.file.lower().count(".zip/") < MAX_ZIP_DEPTH:
            with suppress(*UNREADABLE):
                parts = list(_unzipped(source, f"{source.file}/", unpacking or _Unpacking(source, path)))
        elif book := source.workbook:
            with suppress(InputError):
                if book.is_template:
                    parts = _sheets(source, book.sheets)
                elif len(book.sheets) > 1 and len(book.filled_sheets) > 1:
                    parts = _sheets(source, book.filled_sheets)
        yield from parts


def _sheets(whole: Source, sheets: list[str]) -> list[Source]:
    return [evolve(whole, stem=sheet, sheet=sheet) for sheet in sheets]
