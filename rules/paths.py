"""A path as a user means it."""

from __future__ import annotations

import os
from pathlib import Path


def user_path(given: str | os.PathLike[str]) -> Path:
    """`~` is the home folder, though neither cmd.exe nor Python expands it. A name such as `~old` is just a name."""
    path = Path(given)
    return path.expanduser() if path.parts[:1] == ("~",) else path
