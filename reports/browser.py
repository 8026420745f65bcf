"""Prints a page to PDF with an installed Edge, Chrome or Chromium: offline, and with a temporary profile."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from dassa.engine.case.scratch import Scratch

_SECONDS = 180
_ON_WINDOWS = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
_ON_MACOS = ("Microsoft Edge", "Google Chrome", "Chromium")
_COMMANDS = (
    "microsoft-edge",
    "msedge",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "chromium",
    "chromium-browser",
)
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--no-default-browser-check",
    "--disable-extensions",
    "--disable-sync",
    "--disable-breakpad",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    # No name or address resolves, and no proxy resolves one for it.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    # Nor is the user's keychain asked for.
    "--password-store=basic",
    "--use-mock-keychain",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
)


def browsers() -> list[str]:
    if chosen := os.environ.get("DASSA_BROWSER"):
        return [chosen]
    if sys.platform == "win32":
        # Not by name: Windows would look first in the current folder, which may hold another party's files.
        homes = [
            os.environ[name] for name in ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA") if name in os.environ
        ]
        places = [str(Path(home, program)) for program in _ON_WINDOWS for home in homes]
    else:
        places = [f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _ON_MACOS]
        places += filter(None, map(shutil.which, _COMMANDS))
    return [place for place in places if Path(place).is_file()]


def printed(page: str, browser: str) -> bytes | None:
    """None where the browser gives no whole PDF."""
    scratch = Scratch()
    source, target = scratch.path / "page.html", scratch.path / "page.pdf"
    command = [browser, *_FLAGS, f"--user-data-dir={scratch.path / 'profile'}", f"--print-to-pdf={target}"]
    # Chromium will not start its sandbox as root.
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    # Crash reports and caches lie outside the profile.
    elsewhere = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_CACHE_HOME"), str(scratch.path))
    try:
        source.write_text(page, encoding="utf-8", errors="backslashreplace")
        with suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(
                [*command, source.as_uri()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | elsewhere,
                timeout=_SECONDS,
                check=False,
            )
        data = target.read_bytes() if target.is_file() else b""
    finally:
        scratch.remove()
    return data if data.startswith(b"%PDF") and data.rstrip().endswith(b"%%EOF") else None
