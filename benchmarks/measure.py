"""Shared by the benchmarks: synthetic cases, and the time and memory of a command."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

FULL_DAY = {"periods": None, "units": 120, "most_steps": 7, "non_divisible": 25}

# An installed package has its bytecode, so a checkout must be allowed to keep its own.
_AS_INSTALLED = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


class Measured(NamedTuple):
    seconds: float
    peak_mb: float
    output: str


def machine():
    return f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"


def python(*arguments, allowed=(0,)):
    """Runs Python in a process of its own, from start-up to exit. Needs Linux or macOS."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, env=_AS_INSTALLED)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        text = output.read()
    if os.waitstatus_to_exitcode(status) not in allowed:
        sys.exit(f"{' '.join(map(str, arguments))} failed:\n{text}")
    return Measured(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), text)


def synthetic_case(folder: Path, **recipe):
    """Written once, by another process, so that its memory is not counted in what follows."""
    if not (folder / "example-manifest.json").exists():
        python(
            "-c",
            "from pathlib import Path; from dassa.pipeline.examples import write_synthetic;"
            "from dassa.engine.markets.dassa.example.inputs import Recipe;"
            f"write_synthetic(Path({str(folder)!r}), Recipe(**{recipe!r}), workers={os.cpu_count()})",
        )
    return folder
