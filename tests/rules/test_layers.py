"""The shared rule files, a market's own, and an overlay on top of both."""

import datetime as dt
import shutil
from fractions import Fraction

import pytest

from dassa.rules import load
from dassa.rules.problems import InputError

DAY = dt.date(2027, 6, 15)
OWN = (
    "parameters: [{name: nomination_days, title: Days, type: count, values: [{value: 3, clause: X-1, status: draft}]}]"
)
LATER = "parameters: [{name: nomination_days, values: [{from: 2028-01-01, value: 4, clause: X-2, status: draft}]}]"


@pytest.fixture
def market_with(tmp_path, monkeypatch, overlay):
    """Loads the imbalance market with one more file of its own, under an overlay."""

    def loaded(text):
        for name in ("imbalance", load.SHARED):
            shutil.copytree(load._HOME / name, tmp_path / "rules" / name)
        monkeypatch.setattr(load, "_HOME", tmp_path / "rules")
        (tmp_path / "rules/imbalance/more.yaml").write_text(text)
        return load.load_rulebook([overlay(LATER)], "imbalance")

    return loaded


def test_a_markets_parameter_replaces_the_shared_one_and_an_overlay_adds_to_it(market_with):
    book = market_with(OWN)
    assert [each.clause for each in book.parameters["nomination_days"].history] == ["X-1", "X-2"]
    assert [book.on(day).value("nomination_days") for day in (DAY, dt.date(2028, 1, 1))] == [Fraction(3), Fraction(4)]


def test_a_procedure_that_assumes_an_unknown_rule_fails_at_load(market_with):
    rule = "[{id: more, clause: X-1, status: draft, title: More, computed_by: more.py, assumes: imbalance.half-our}]"
    with pytest.raises(InputError, match=r"more.yaml, line 1: `imbalance.half-our` is no check or calculation"):
        market_with(rule)
