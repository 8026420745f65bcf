"""A wheel or a git URL gives a `dassa` that works outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LAYERS = ("rules", "engine", "explain", "reports")


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture
def checkout(tmp_path):
    """The source as git leaves it where there are no symbolic links."""
    source = tmp_path / "source"
    for folder in ("dassa", *LAYERS):
        shutil.copytree(ROOT / folder, source / folder, symlinks=True, ignore=shutil.ignore_patterns("__pycache__"))
    for name in LAYERS:
        (source / "dassa" / name).unlink()
        (source / "dassa" / name).write_text(f"../{name}")
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    return source


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_install_holds_every_file_and_works_elsewhere(checkout, tmp_path, route):
    wanted = {
        path.relative_to(checkout) for layer in LAYERS for path in (checkout / layer).rglob("*") if path.is_file()
    }
    if route == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, checkout)
        origin = next(tmp_path.glob("*.whl"))
    else:
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "x"],
        ):
            run("git", *step, cwd=checkout)
        origin = f"git+{checkout.as_uri()}"
    site = tmp_path / "site"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--target",
        site,
        origin,
    )
    assert [path for path in wanted if not (site / "dassa" / path).is_file()] == []
    assert not any((site / layer).exists() for layer in LAYERS)

    outside = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    assert run(sys.executable, "-c", "import dassa.rules as r; print(r.__file__)", **outside).startswith(str(site))
    run(site / "bin/dassa", "example", "case", **outside)
    assert "COMPLIANT" in run(
        site / "bin/dassa", "audit", "case", "--out", "out", "--no-pdf", "--period", "35", **outside
    )
