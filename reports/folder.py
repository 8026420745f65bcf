"""Writes a set of files whole or not at all, and never over a file that we did not write."""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from dassa import __version__
from dassa.rules.problems import InputError, Problem


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Spool:
    """Lines that wait to be written, in a temporary file once they are many."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(2**25)  # noqa: SIM115 - it lives as long as this does
        weakref.finalize(self, self._file.close)
        self.lines = 0

    def add(self, lines: Sequence[bytes]) -> None:
        self._file.write(b"".join(lines))
        self.lines += len(lines)

    def copy_to(self, path: Path) -> None:
        self._file.seek(0)
        with path.open("wb") as file:
            shutil.copyfileobj(self._file, file)


class Folder:
    """Files are made in a hidden folder, and moved into place when all are ready.

    The manifest lists their hashes, which is how a later run knows what it may replace.
    """

    def __init__(self, out: Path, manifest: str, provenance: Mapping[str, Any]) -> None:
        self._out, self._manifest, self._provenance = out, manifest, provenance

    def __enter__(self) -> Self:
        self._made_out = not self._out.exists()
        try:
            self._out.mkdir(parents=True, exist_ok=True)
            self.staging = Path(tempfile.mkdtemp(prefix=".dassa-", dir=self._out))
        except OSError as error:
            raise self._cannot_write(error) from None
        return self

    def path(self, name: str) -> Path:
        return self.staging / name

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        try:
            if error is None:
                self._move_into_place()
            elif isinstance(error, OSError):
                raise error
        except OSError as failure:
            raise self._cannot_write(failure) from None
        finally:
            shutil.rmtree(self.staging, ignore_errors=True)
            if self._made_out:
                with suppress(OSError):
                    self._out.rmdir()

    def _cannot_write(self, error: OSError) -> InputError:
        refused = f"nothing can be written here ({error.strerror or error})"
        cause = "this is a file, not a folder" if self._out.is_file() else refused
        return InputError([Problem(str(self._out), cause, "choose another folder, or close the file that is open")])

    def _earlier(self) -> dict[str, str] | None:
        """What an earlier run wrote here; None if the manifest's name is taken by something else."""
        try:
            manifest = json.loads((self._out / self._manifest).read_bytes())
            if manifest["tool"]["name"] != "dassa-audit":
                return None
            return {name: str(digest) for name, digest in manifest["outputs"].items() if Path(name).name == name}
        except FileNotFoundError:
            return {}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None

    def _is_ours(self, name: str, digests: Iterable[str | None]) -> bool:
        path = self._out / name
        return path.is_file() and not path.is_symlink() and sha256_of(path) in digests

    def _refuse_to_overwrite(self, outputs: Mapping[str, str]) -> None:
        earlier = self._earlier()
        taken = [self._manifest] if earlier is None else []
        taken += [
            name
            for name, digest in outputs.items()
            if ((self._out / name).exists() or (self._out / name).is_symlink())
            and not self._is_ours(name, [(earlier or {}).get(name), digest])
        ]
        if taken:
            cause = "this file would be overwritten, and it is not as an earlier run left it"
            hint = "move it, or choose another folder"
            raise InputError(Problem(str(self._out / name), cause, hint) for name in taken)

    def _move_into_place(self) -> None:
        outputs = {path.name: sha256_of(path) for path in sorted(self.staging.iterdir())}
        self._refuse_to_overwrite(outputs)
        manifest = {
            "format": 1,
            "tool": {"name": "dassa-audit", "version": __version__},
            **self._provenance,
            "outputs": outputs,
        }
        text = json.dumps(manifest, indent=2, ensure_ascii=False)
        self.path(self._manifest).write_text(f"{text}\n", encoding="utf-8")
        # An earlier run's PDF must not be left beside findings that it does not describe.
        stale = [name for name, digest in (self._earlier() or {}).items() if self._is_ours(name, [digest])]
        retired = Path(tempfile.mkdtemp(dir=self.staging))
        moves = [(self._out / name, retired / name) for name in (self._manifest, *stale) if (self._out / name).exists()]
        moves += [(self.path(name), self._out / name) for name in (*outputs, self._manifest)]
        done: list[tuple[Path, Path]] = []
        try:
            for source, target in moves:
                source.replace(target)
                done.append((source, target))
        except BaseException:
            for source, target in reversed(done):
                target.replace(source)
            raise
