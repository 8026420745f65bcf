"""Writes a set of files whole or not at all, and never over a file that we did not write."""

from __future__ import annotations

import hashlib
import json
import os
import random
import shutil
import stat
import tempfile
import time
import weakref
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from dassa import __version__
from dassa.engine.case.scratch import WORK, Scratch, clear_abandoned, clear_temporary, make_like_parent, scratches_in
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem

WAIT_SECONDS = 10
# In a run's scratch folder while it moves files: what they replace, and their names and hashes.
_RETIRED, _PLAN = "retired", "plan"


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
        try:
            self._file.write(b"".join(lines))
            self._file.flush()
        except OSError as error:
            with suppress(OSError):
                self._file.close()
            cause = f"a long run's results wait in a temporary file, which cannot be written ({error.strerror})"
            raise InputError([Problem("the temporary folder", cause, "free some space, or set TMPDIR")]) from None
        self.lines += len(lines)

    def copy_to(self, path: Path) -> None:
        self._file.seek(0)
        with path.open("wb") as file:
            shutil.copyfileobj(self._file, file)


class Folder:
    """Files are made in a hidden folder, and moved into place when all are ready, by one run at a time.

    The manifest lists their hashes, which is how a later run knows what it may replace.
    """

    def __init__(self, out: Path, manifest: str, provenance: Mapping[str, Any]) -> None:
        # Absolute, as Polars has its own ideas about a path that starts with `~`.
        self._named, self._out = out, user_path(out).absolute()
        self._manifest, self._provenance = manifest, provenance

    def __enter__(self) -> Self:
        self._made: list[Path] = []
        try:
            self._made = [folder for folder in (self._out, *self._out.parents) if not folder.exists()]
            self._out.mkdir(parents=True, exist_ok=True)
            clear_temporary()
            clear_abandoned(scratches_in(self._out), _undo)
            self._scratch = Scratch(self._out)
        except OSError as error:
            self._remove_if_empty()
            raise self._cannot_write(error) from None
        self.staging = self._scratch.path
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
            self._scratch.remove()
            self._remove_if_empty()

    def _remove_if_empty(self) -> None:
        for folder in self._made:
            with suppress(OSError):
                folder.rmdir()

    def _cannot_write(self, error: OSError) -> InputError:
        cause = f"nothing can be written here ({error.strerror or error})"
        with suppress(OSError):
            cause = "this is a file, not a folder" if self._out.is_file() else cause
        hint = "choose another folder, free some space, or close the file that is open"
        return InputError([Problem(str(self._named), cause, hint)])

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

    def _refuse_to_overwrite(self, outputs: Mapping[str, str]) -> None:
        earlier = self._earlier()
        taken = [self._manifest] if earlier is None else []
        taken += [
            name
            for name, digest in outputs.items()
            if ((self._out / name).exists() or (self._out / name).is_symlink())
            and not _holds(self._out / name, [(earlier or {}).get(name), digest])
        ]
        if taken:
            cause = "this file would be overwritten, and it is not as an earlier run left it"
            hint = "move it, or choose another folder"
            raise InputError(Problem(str(self._named / name), cause, hint) for name in taken)

    def _take_turn(self) -> Path:
        """Each run shows that it means to move files before it looks for another, so two never both go ahead."""
        retired, deadline = self._scratch.root / _RETIRED, time.monotonic() + WAIT_SECONDS
        while True:
            make_like_parent(retired)
            others = [root for root in scratches_in(self._out) if root != retired.parent and (root / _RETIRED).exists()]
            if not others:
                return retired
            retired.rmdir()
            if time.monotonic() > deadline:
                cause = f"another run is writing here, from {others[0].name}"
                raise InputError([Problem(str(self._named), cause, "wait for it to end, or choose another folder")])
            clear_abandoned(others, _undo)
            time.sleep(random.uniform(0.02, 0.2))

    def _share(self, path: Path) -> None:
        """Whoever may read the folder may read the file, whatever the umask, unless the folder is one such as /tmp."""
        with suppress(OSError):
            folder, mode = self._out.stat(), stat.S_IMODE(path.stat().st_mode)
            readers = folder.st_mode & (stat.S_IROTH | stat.S_IRGRP)
            if readers & ~mode and not folder.st_mode & stat.S_ISVTX:
                if hasattr(os, "chown"):
                    os.chown(path, -1, folder.st_gid)
                path.chmod(mode | readers)

    def _move_into_place(self) -> None:
        outputs = {path.name: sha256_of(path) for path in sorted(self.staging.iterdir())}
        manifest = {
            "format": 1,
            "tool": {"name": "dassa-audit", "version": __version__},
            **self._provenance,
            "outputs": outputs,
        }
        text = json.dumps(manifest, indent=2, ensure_ascii=False)
        self.path(self._manifest).write_bytes(f"{text}\n".encode(errors="backslashreplace"))
        new = {**outputs, self._manifest: sha256_of(self.path(self._manifest))}
        plan = self._scratch.root / _PLAN
        plan.write_text(json.dumps(new), encoding="utf-8")
        for path in (plan, *map(self.path, new)):
            self._share(path)
        retired = self._take_turn()
        self._refuse_to_overwrite(outputs)
        # An earlier run's PDF must not be left beside findings that it does not describe.
        stale = [name for name, digest in (self._earlier() or {}).items() if _holds(self._out / name, [digest])]
        try:
            for name in (self._manifest, *stale, *outputs):
                if (self._out / name).exists():
                    (self._out / name).replace(retired / name)
            for name in new:
                self.path(name).replace(self._out / name)
        except BaseException:
            try:
                _undo(self._scratch.root)
            except BaseException:
                self._scratch.abandon()
                raise
            raise
        plan.unlink()


def _holds(path: Path, digests: Iterable[str | None]) -> bool:
    return path.is_file() and not path.is_symlink() and sha256_of(path) in digests


def _undo(root: Path) -> None:
    """Puts the folder back as it was, where a run stopped part of the way through its moves."""
    out, staging, retired = root.parent, root / WORK, root / _RETIRED
    try:
        new = dict(json.loads((root / _PLAN).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return
    if staging.is_symlink() or retired.is_symlink() or not retired.is_dir():
        return
    moved = [name for name in new if Path(name).name == name and not (staging / name).exists()]
    if len(moved) < len(new):
        for name in moved:
            if _holds(out / name, [new[name]]):
                (out / name).replace(staging / name)
        for path in list(retired.iterdir()):
            if not (out / path.name).exists():
                path.replace(out / path.name)
    (root / _PLAN).unlink()
