from decimal import Decimal

import pytest

from dassa.engine.markets.dassa.auction.auction import Auction
from tests.cases import DAY, breaches, only


@pytest.fixture
def lapsed(evening):
    """IE_A wins 10 at a price of 10, and lapses 4. IE_B is next, at 14."""
    evening.need(10), evening.bid("IE_A", "10@10 10@11"), evening.bid("IE_B", "20@14"), evening.untested()
    evening.lapse("IE_A", 4), evening.available(IE_A=20, IE_B=20)
    return evening


@pytest.mark.parametrize(
    ("settings", "owed"),
    [
        ({}, 16),
        ({"compensation": "none"}, None),
        ({"compensation": "dynamic"}, 28),
        ({"compensation": "dassa_price"}, 40),
        ({"compensation": "adjusted_ex_ante"}, None),
        ({"compensation": "rad_price"}, 12),
        ({"compensation": "system_security", "value_of_lost_load": 12000}, 24000),
    ],
)
def test_each_option_of_the_consultation(lapsed, settings, owed):
    lapsed.position("IE_A", "", intraday_margin=7)
    lapsed.add("forecast_lapses", unit="IE_A", **lapsed.key, mw=0)
    lapsed.add("realtime_requirements", **lapsed.key, zone="ALL", response="any", ffr_category="", required_mw=10)
    for unit in ("IE_A", "IE_B"):
        lapsed.add(
            "rad_offers",
            bid_id=unit,
            unit=unit,
            **lapsed.key,
            step=1,
            price=3,
            cumulative_mw=20,
            submitted_at="2027-06-14T12:00",
        )
    assert lapsed.paid(settings=settings).get("IE_A compensation") == owed


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("dynamic", "intraday_margin"),
        ("adjusted_ex_ante", "forecast_lapses"),
        ("rad_price", "RAD price"),
        ("system_security", "value_of_lost_load"),
    ],
)
def test_an_option_that_lacks_its_value_is_unchecked(lapsed, option, words):
    lapsed.pay("IE_A", 60), lapsed.pay("IE_A", 16, "compensation")
    found = only(lapsed.audit(settings={"compensation": option}).findings)
    assert (found.severity, words in found.message) == ("unchecked", True), found.message


def test_the_ex_ante_option_re_clears_with_the_forecast(lapsed):
    lapsed.bid("IE_C", "1@12"), lapsed.add("forecast_lapses", unit="IE_A", **lapsed.key, mw=1)
    assert lapsed.paid(settings={"compensation": "adjusted_ex_ante"})["IE_A compensation"] == 4 * 2


def test_unavailable_volume_is_charged_but_by_default_does_not_raise_the_price(lapsed):
    del lapsed.tables["self_lapses"]
    lapsed.tables["availability"][0].update(available_mw=6)
    assert "IE_A compensation" not in lapsed.paid()
    assert lapsed.paid(settings={"adjusted_clear": "unavailable_too"})["IE_A compensation"] == 16
    one_off = {
        "adjusted_clear": "unavailable_too",
        "availability_incentive": "one_off_penalty",
        "availability_penalty_factor": "1.5",
    }
    assert lapsed.paid(settings=one_off) == {"IE_A dassa": 60, "IE_A penalty": 24}


def test_a_lapse_of_traded_volume_cuts_the_original_winner_s_bid(lapsed):
    lapsed.change("days", {"trading_day": DAY}, gbp_per_eur="0.85")
    lapsed.unit("NI_A", submits_fpn=False), lapsed.available(NI_A=20), lapsed.bilateral("IE_A", "NI_A", 5)
    lapsed.tables["self_lapses"][0]["unit"] = "NI_A"
    assert lapsed.paid() == {"IE_A dassa": 50, "NI_A dassa": Decimal("8.50"), "NI_A compensation": Decimal("13.60")}


def test_a_re_clear_that_is_short_goes_to_the_scarcity_price(lapsed):
    lapsed.remove("bids", unit="IE_B"), lapsed.dam(100)
    assert lapsed.paid()["IE_A compensation"] == 4 * (47 - 10)


@pytest.mark.parametrize(("owed", "opinion"), [(4 * 20, "compliant"), (5 * 20, "compliant"), (3 * 20, "breach")])
def test_the_price_of_any_tied_re_clear_complies(evening, owed, opinion):
    evening.need(20), evening.bid("IE_W", "20@1"), evening.lapse("IE_W", 20)
    evening.bid("IE_A", "20*@5"), evening.bid("IE_B", "10@4"), evening.bid("IE_C", "10*@6")
    evening.awards(IE_W=20), evening.price(1), evening.pay("IE_W", owed, "compensation")
    assert evening.audit().summary.opinion == opinion


def test_the_re_clear_runs_only_where_something_lapsed(lapsed, monkeypatch):
    lapsed.at(36).need(10), lapsed.bid("IE_A", "10@10"), lapsed.available(IE_A=9)
    lapsed.publish()
    periods, original = [], Auction.with_bids
    monkeypatch.setattr(
        Auction, "with_bids", lambda self, bids: periods.append(self.key.period) or original(self, bids)
    )
    assert (breaches(lapsed.audit()), periods) == ([], [35])
