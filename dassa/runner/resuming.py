"""Keeps the finished parts of a long run, so that an interrupted one can carry on."""

from __future__ import annotations

import hashlib
import json
import os
import pickle
import shutil
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from dassa.engine.case.case import Case
from dassa.engine.contract import Part
from dassa.rules.book import Rulebook
from dassa.rules.paths import user_path

_PACKAGES = ("dassa.pipeline", "dassa.runner", "dassa.engine", "dassa.explain", "dassa.rules")
_KEPT_SECONDS = 14 * 24 * 3600
_DIGEST_BYTES = 32


@cache
def code_fingerprint() -> str:
    """Of all that shapes a result, bar the case and the rulebook."""
    digest = hashlib.sha256(" ".join(map(version, ("highspy", "pyomo", "z3-solver", "polars"))).encode())
    for package in _PACKAGES:
        for path in sorted(Path(import_module(package).__path__[0]).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()


class Checkpoints:
    """They are pickles and hold bids, so they live in the user's own cache, and never in a folder that is shared."""

    def __init__(self, case: Case, book: Rulebook, *options: object) -> None:
        key = json.dumps(
            [case.hashes, case.files, book.identity, code_fingerprint(), options], sort_keys=True, default=str
        )
        self._home = user_path(os.environ.get("DASSA_CACHE") or user_cache_path("dassa-audit")) / "resume"
        self._folder = self._home / hashlib.sha256(key.encode()).hexdigest()
        self.resumed = 0

    @classmethod
    def of(cls, case: Case, book: Rulebook, parts: Sequence[Part], *options: object) -> Checkpoints | None:
        """None where the run is of one day, and not worth resuming."""
        return cls(case, book, *options) if len({part.selection.days for part in parts}) > 1 else None

    def has(self, name: str) -> bool:
        try:
            data = (self._folder / name).read_bytes()
        except OSError:
            return False
        return hashlib.sha256(data[_DIGEST_BYTES:]).digest() == data[:_DIGEST_BYTES]

    def load(self, name: str) -> Any:
        self.resumed += 1
        return pickle.loads(zlib.decompress((self._folder / name).read_bytes()[_DIGEST_BYTES:]))

    def keep(self, name: str, result: object) -> None:
        """A full or read-only disk costs only the chance to resume."""
        data = zlib.compress(pickle.dumps(result), 1)
        with suppress(OSError):
            self._home.mkdir(0o700, parents=True, exist_ok=True)
            self._folder.mkdir(0o700, exist_ok=True)
            (self._folder / name).write_bytes(hashlib.sha256(data).digest() + data)

    def discard(self) -> None:
        """This run's, and those of any run that was left for a fortnight."""
        with suppress(OSError):
            for folder in self._home.glob("[0-9a-f]" * len(self._folder.name)):
                if folder == self._folder or time.time() - folder.stat().st_mtime > _KEPT_SECONDS:
                    shutil.rmtree(folder)
