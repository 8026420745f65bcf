"""A name from the rulebook that Python gets wrong fails here, even on a path that no other test takes."""

import datetime as dt

import pytest

from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.load import load_rulebook
from tests.amending import amended
from tests.project.literals import misspelt
from tests.project.source import modules, parsed

SLIPS = {
    'judge.remark("breach", "bids", "bid.price-kap", None, "")': "bid.price-kap",
    'UncheckableError("claer.optimisation", "")': "claer.optimisation",
    'OTHER_MARKETS = "imbalance.half-hour"; rules.procedure(OTHER_MARKETS, "")': "imbalance.half-hour",
    'Worksheet("bid_stop", day, rows)': "bid_stop",
    'self.rules["bid_stop"]': "bid_stop",
    'rules.number("bid_cap.PRO")': "bid_cap.PRO",
    'rules.value("compensation") == "nothing"': "nothing",
    'rules["bid_step"].value("clearing_price_eur", facts)': "clearing_price_eur",
    'subject.define(frame, "cumulative_mv")': "cumulative_mv",
    'case.store.get("bid", day)': "bid",
    '"published_price" in case.published': "published_price",
}


def test_each_name_in_the_source_is_one_of_its_market():
    assert {module.path: wrong for module in modules() if (wrong := misspelt(module))} == {}


@pytest.mark.parametrize("code", SLIPS)
def test_a_slip_is_seen(code):
    assert {text for *_, text in misspelt(parsed("engine/markets/dassa/slip.py", code))} == {SLIPS[code]}


def test_a_row_that_misspells_a_fact_fails_in_any_test():
    day = dt.date(2027, 6, 15)
    sheet = Worksheet("half_hour", day, [{"pricing_periods": 6, "price_totl": 400}])
    with pytest.raises(AssertionError, match="price_totl"):
        list(sheet.facts(load_rulebook(market="imbalance").on(day)))


def test_a_withdrawn_rule_can_be_cited_and_an_unknown_one_cannot(tmp_path):
    rules = load_rulebook([amended(tmp_path, "bid.price-cap", status="withdrawn")]).on(dt.date(2027, 6, 15))
    assert Judge(rules).remark("note", "bids", "bid.price-cap", None, "it is gone").finding.rule == "bid.price-cap"
    with pytest.raises(KeyError):
        Judge(rules).remark("note", "bids", "bid.price-kap", None, "it never was")
