"""What a run was made from, so that it can be repeated."""

from __future__ import annotations

import datetime as dt
import hashlib
import json
import os
import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from dassa.engine.case.case import Case
from dassa.rules.book import Rulebook
from dassa.rules.paths import user_path

_LIBRARIES = ("highspy", "pyomo", "z3-solver", "polars", "pydantic", "jinja2", "weasyprint", "tzdata", "holidays")


def fingerprint(hashes: Mapping[str, str]) -> str:
    """One hash for a set of files."""
    return hashlib.sha256(json.dumps(hashes, sort_keys=True).encode()).hexdigest()


def _way_to(case: Path, out: Path) -> str:
    try:
        return Path(os.path.relpath(case, user_path(out).resolve())).as_posix()
    except ValueError:  # another drive
        return case.as_posix()


def provenance(case: Case, book: Rulebook, selection: str, out: Path | None = None) -> dict[str, Any]:
    """With `out`, it says where the case lies from there, so that `dassa verify` can find it."""
    return {
        "created_at": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
        "versions": {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}},
        "case": case.name,
        **({"case_path": _way_to(case.path, out)} if out else {}),
        **({"mapping_path": _way_to(case.mapping_path, out)} if out and case.mapping_path else {}),
        "selection": selection,
        "settings": {name: override.text for name, override in sorted(book.overrides.items())},
        "inputs": dict(sorted(case.hashes.items())),
        "how_inputs_were_read": case.remarks,
        "rulebook": {"market": book.market, "sha256": fingerprint(book.files), "files": dict(book.files)},
    }
