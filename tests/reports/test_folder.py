"""An output folder that is shared, full, or left by a killed run."""

import json
import os
import shutil
import stat
import sys
import tempfile
from pathlib import Path

import polars as pl
import pytest
from pypdf import PdfReader

from dassa import InputError
from dassa.engine.case.scratch import Scratch
from dassa.reports import browser, folder, pages
from dassa.reports.folder import Folder
from dassa.reports.sheets import write_csv, write_workbook


def write(out, **files):
    with Folder(out, "manifest.json", {}) as staged:
        for name, text in files.items():
            staged.path(name).write_text(text)


def held(out):
    return {path.name: path.is_file() and path.read_text() for path in out.iterdir() if path.name != "manifest.json"}


@pytest.mark.parametrize("moves", range(6))
def test_a_run_killed_at_any_move_is_undone_by_the_next(tmp_path, monkeypatch, moves):
    """Three old files move out and three new ones in. A copy of the folder is what a kill at that moment leaves."""
    out, killed, replace, seen = tmp_path / "out", tmp_path / "killed", Path.replace, []
    write(out, a="old", b="old")

    def watched(source, target):
        if len(seen) == moves:
            shutil.copytree(out, killed)
        seen.append(source)
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", watched)
        write(out, a="killed", c="killed")
    with Folder(killed, "other-manifest.json", {}):
        assert [(killed / name).read_text() for name in "ab"] == ["old", "old"]
    (killed / "other-manifest.json").unlink()
    write(killed, a="new")
    assert held(killed) == {"a": "new"}


def test_a_second_run_cannot_come_between_the_moves_of_the_first(tmp_path, monkeypatch):
    out, replace = tmp_path / "out", Path.replace
    monkeypatch.setattr(folder, "WAIT_SECONDS", 0)

    def interrupted(source, target):
        with pytest.raises(InputError, match="another run is writing here"):
            write(out, a="second", b="second")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    write(out, a="first")
    assert held(out) == {"a": "first"}


def test_a_living_run_keeps_its_files_and_the_later_to_finish_wins(tmp_path):
    out = tmp_path / "out"
    with Folder(out, "manifest.json", {}) as slow:
        slow.path("a").write_text("slow")
        write(out, a="quick", b="quick")
    assert held(out) == {"a": "slow"}
    assert list(json.loads((out / "manifest.json").read_text())["outputs"]) == ["a"]


def test_only_abandoned_temporary_folders_are_cleared(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    living, dead, mine = Scratch(), Scratch(), tmp_path / "dassa-examples"
    (mine / "work").mkdir(parents=True)
    dead.abandon()
    write(tmp_path / "out", a="")
    assert (living.path.exists(), dead.root.exists(), mine.exists()) == (True, False, True)


@pytest.mark.parametrize(("shared", "wanted"), [(0o2770, 0o640), (0o755, 0o644), (0o700, 0o600), (0o1777, 0o600)])
def test_whoever_may_read_the_folder_may_read_the_files(tmp_path, shared, wanted):
    (out := tmp_path / "out").mkdir()
    out.chmod(shared)
    before = os.umask(0o077)
    try:
        write(out, a="")
    finally:
        os.umask(before)
    assert {stat.S_IMODE(path.stat().st_mode) for path in out.iterdir()} == {wanted}


@pytest.mark.parametrize(("given", "meant"), [("~/out", "home/out"), ("~old/[1]", "~old/[1]")])
def test_a_tilde_alone_is_the_home_folder(tmp_path, monkeypatch, given, meant):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    with Folder(Path(given), "manifest.json", {}) as staged:
        write_csv(pl.DataFrame({"n": ["1"]}), staged.path("a.csv"))
    assert held(tmp_path / meant) == {"a.csv": "n\n1\n"}
    assert not (tmp_path / "~").exists()


@pytest.mark.parametrize("writer", [write_csv, lambda frame, path: write_workbook({"Lines": frame}, path)])
@pytest.mark.parametrize("rows", [300, 3000])
def test_a_full_disk_is_a_refusal_that_leaves_nothing(tmp_path, writer, rows):
    import resource

    frame, before = pl.DataFrame({"n": ["synthetic"] * rows}), resource.getrlimit(resource.RLIMIT_FSIZE)

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, before[1]))
        try:
            with Folder(tmp_path / "new/out", "manifest.json", {}) as staged:
                writer(frame, staged.path("table"))
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)

    with pytest.raises(InputError, match="nothing can be written here"):
        fill()
    assert not (tmp_path / "new").exists()


@pytest.mark.skipif(not browser.browsers(), reason="needs Chromium, Chrome or Edge")
def test_without_pango_a_browser_prints_the_pdf_offline(tmp_path, monkeypatch):
    import socket

    from jinja2 import DictLoader, Environment

    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    with socket.create_server(("127.0.0.1", 0)) as server:
        page = f'<meta charset="utf-8">Synthetic Ó <img src="http://127.0.0.1:{server.getsockname()[1]}/">'
        monkeypatch.setattr(pages, "_environment", lambda: Environment(loader=DictLoader({"page": page})))
        assert pages.write_pdf(tmp_path / "a.pdf", "page") == []
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert PdfReader(tmp_path / "a.pdf").pages[0].extract_text().strip() == "Synthetic Ó"
    assert list(temporary.iterdir()) == []
