import os
import sys
from difflib import get_close_matches
from functools import cache
from importlib import import_module

# The frames are tiny and the tests run side by side, so threads cost more than they save.
os.environ.setdefault("POLARS_MAX_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

from dassa.cli.main import run
from dassa.engine.judging.worksheet import Worksheet
from dassa.explain import alternatives
from dassa.runner.memory import collect_garbage_rarely
from tests.cases import Case, clean_case

# The same examples on every run; HYPOTHESIS_PROFILE=explore looks for new ones.
settings.register_profile(
    "fixed", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("explore", deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "fixed"))
collect_garbage_rarely()


@pytest.fixture(autouse=True)
def audit_under_one_reading(request, monkeypatch):
    """Auditing a breach again under every other reading changes no verdict, and takes most of the time."""
    if not request.node.get_closest_marker("other_readings"):
        # A dossier keeps its other readings, so its module must take the function before it is replaced.
        import_module("dassa.pipeline.dispute")
        monkeypatch.setattr(alternatives, "other_readings", lambda *_: ())


@cache
def _misspelt(subject_names, row_names):
    """Each name of the row that is nearly, but not quite, one that it lacks."""
    lacked, strays = subject_names - row_names, row_names - subject_names
    return [name for name in strays if not name.endswith("_row") and get_close_matches(name, lacked, cutoff=0.9)]


@pytest.fixture(autouse=True)
def facts_spelt_right(monkeypatch):
    """A worksheet's row may leave out a missing fact, so one that is misspelt would pass for missing."""
    facts = Worksheet.facts

    def checked(sheet, rules):
        names = frozenset(rules[sheet.subject].names)
        for row in sheet.rows if isinstance(sheet.rows, list | tuple) else ():
            assert not _misspelt(names, frozenset(row)), sheet.subject
        return facts(sheet, rules)

    monkeypatch.setattr(Worksheet, "facts", checked)


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DASSA_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def case(tmp_path):
    return Case(tmp_path)


@pytest.fixture
def clean(case):
    return clean_case(case)


@pytest.fixture
def evening(case):
    """Period 35 starts at 16:00, so its gate closes, and its last batch runs, at 15:00."""
    return case.at(35)


@pytest.fixture
def overlay(tmp_path):
    """Writes one rule file, and returns its folder."""

    def write(text):
        folder = tmp_path / "overlay"
        folder.mkdir(exist_ok=True)
        (folder / "mine.yaml").write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def cli(monkeypatch, capfd):
    """Runs the command, and returns its exit status with all that it printed."""

    def call(*arguments):
        monkeypatch.delenv("DASSA_DEBUG", raising=False)
        monkeypatch.setattr(sys, "argv", ["dassa", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            run()
        printed = capfd.readouterr()
        return stop.value.code or 0, printed.out + printed.err

    return call
