"""Working folders. They hold bids, so one that a killed run leaves behind is cleared by the next."""

from __future__ import annotations

import os
import secrets
import shutil
import stat
import tempfile
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from filelock import BaseFileLock

WORK = "work"
_LOCK = "lock"
_PRIVATE, _SHARED = "dassa-scratch-", ".dassa-"


class Scratch:
    """Its lock, which the system lets go however the process ends, tells other runs that it is in use.

    It lies in the temporary folder, for this user alone, or else hidden `within` a folder whose permissions it takes.
    """

    def __init__(self, within: Path | None = None) -> None:
        if within is None:
            clear_temporary()
            self.root = Path(tempfile.mkdtemp(prefix=_PRIVATE)).absolute()
        else:
            # Not mkdtemp: on Windows, files made in its folder stay private wherever they are moved.
            self.root = within / f"{_SHARED}{secrets.token_hex(4)}"
            make_like_parent(self.root)
        lock = _lock(self.root)
        self.remove = weakref.finalize(self, _remove, self.root, lock, os.getpid())
        self._release = lock.release
        self.path = self.root / WORK
        try:
            lock.acquire()
            make_like_parent(self.path)
        except BaseException:
            self.remove()
            raise

    def abandon(self) -> None:
        """Leaves it for the next run to clear."""
        self.remove.detach()
        self._release()


def make_like_parent(folder: Path) -> None:
    """A new folder that whoever may write in its parent may clear."""
    folder.mkdir()
    with suppress(OSError):
        if (mode := stat.S_IMODE(folder.parent.stat().st_mode)) != stat.S_IMODE(folder.stat().st_mode):
            folder.chmod(mode)


def scratches_in(folder: Path, prefix: str = _SHARED) -> list[Path]:
    return [path for path in folder.glob(prefix + "[a-z0-9_]" * 8) if path.is_dir() and not path.is_symlink()]


def clear_abandoned(folders: list[Path], first: Callable[[Path], None] = lambda _: None) -> None:
    for root in folders:
        # A lock that is held is an OSError too.
        with suppress(OSError):
            # With nothing else in it, its owner may be just about to take the lock.
            if any(path.name != _LOCK for path in root.iterdir()):
                with (lock := _lock(root)):
                    first(root)
                    _remove(root, lock, os.getpid())


def clear_temporary() -> None:
    with suppress(OSError):
        found = scratches_in(Path(tempfile.gettempdir()), _PRIVATE)
        clear_abandoned([path for path in found if not hasattr(os, "getuid") or path.stat().st_uid == os.getuid()])


def _lock(root: Path) -> BaseFileLock:
    from filelock import FileLock

    return FileLock(root / _LOCK, blocking=False, thread_local=False, mode=root.stat().st_mode & 0o666)


def _remove(root: Path, lock: BaseFileLock, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(root / WORK, ignore_errors=True)
        # Windows cannot delete a lock that is held.
        lock.release()
        shutil.rmtree(root, ignore_errors=True)
