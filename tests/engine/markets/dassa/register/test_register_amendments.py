"""Each rule of participation, bids and the charge that Python takes a result from: amend it, and the outcome moves."""

import datetime as dt
from decimal import Decimal

import pytest

from dassa.engine.case.read import read_case
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.rules.load import load_rulebook
from tests.amending import amended, consulted
from tests.cases import DAY, Case, of
from tests.engine.markets.dassa.charges.test_charges import YEAR

FILES = ["10-register.yaml", "15-participation.yaml", "20-bids.yaml", "90-charges.yaml"]
FILES += [f"94-{name}.yaml" for name in ("accounts", "links", "registers", "results")]


def auction(case):
    """IE_A is suspended. IE_B's later bid and NI_A's 4 GBP, which is 5 EUR, are left for the 10 MW."""
    case.change("days", {}, gbp_per_eur="0.8")
    case.need(10), case.bid("IE_A", "10@1"), case.bid("NI_A", "10@4")
    case.bid("IE_B", "10@2"), case.bid("IE_B", "10@4.5", at="2027-06-14T13:00")
    case.add("bars", matter="IE_A", bar="suspended", starts_at="2027-06-01T00:00")
    case.add("trading_register", unit="IE_B", service="POR", direction="up")
    return case


def winner(case, rules):
    awards, prices = auction(case).cleared(rules=rules)
    return *awards, max(prices.values())


def winner_when_tested(case, rules):
    quality = {"service": "POR", "direction": "up", "response": "dynamic", "ffr_category": ""}
    case.add("test_reports", unit="IE_B", **quality, approved_on="2027-01-01", approved_mw=9)
    return winner(case, rules)[0]


def flag(name):
    def of_the_suspended_unit(case, rules):
        book, date = load_rulebook(rules), dt.date.fromisoformat(DAY)
        day = AuctionDay(read_case(auction(case).write(), book, {}, lambda *_: None)[0].on(date), Judge(book.on(date)))
        return day.rules["participant"].value(name, day.participation.facts("IE_A", AuctionKey(date, 1, "POR", "up")))

    return of_the_suspended_unit


def cannot_tell(case, rules):
    auction(case).awards(IE_B=10)
    return any(each.rule == "participant.records" for each in of("unchecked", case.audit(rules=rules)))


def wrong_trade(table, **record):
    def severities(case, rules):
        case.need(10), case.bid("IE_A", "10@1"), case.unit("IE_B"), case.awards(IE_A=10)
        case.add(
            "published_bilateral_status",
            trade_id=case.bilateral("IE_A", "IE_B", 10, "2027-06-14T18:00"),
            status="accepted",
        )
        case.add(table, **record, **({} if "trade_id" in record else case.key))
        return [each.severity for each in case.audit(rules=rules).findings]

    return severities


UNAPPROVED = wrong_trade("bilateral_approvals", trade_id="X1", seller_approved=True, buyer_approved=False)


def charged(case, rules):
    """10 MWh at 200,000 / 40,000."""
    case.tables = {}
    case.add("charge_years", **YEAR)
    case.add("supplier_demand", unit="IE_S", zone="IE", trading_day="2027-02-01", period=1, metered_mwh=10)
    return case.rerun(rules=rules).tables["published_charges"]["amount"].item()


BEFORE = "IE_B", Decimal("4.5")
# For each rule: the amendment, what is looked at, and its value without and with the amendment.
AMENDMENTS = {
    "participant.may-bid": ({"define": {"may_bid": "entitled"}}, winner, BEFORE, ("IE_A", 1)),
    "participant.qualified": ({"define": {"entitled": 'unit != "IE_B"'}}, winner, BEFORE, ("NI_A", 5)),
    "participant.usable-volume": ({"define": {"usable_mw": "qualified_mw"}}, winner_when_tested, "NI_A", "IE_B"),
    "participant.may-trade": ({"define": {"may_buy": "entitled"}}, flag("may_buy"), False, True),
    "participant.may-be-assigned": ({"define": {"may_be_assigned": "entitled"}}, flag("may_be_assigned"), False, True),
    "participant.registration-ended": (
        {"define": {"still_registered": "not under_a_bar"}},
        flag("still_registered"),
        True,
        False,
    ),
    "bid.left-out": ({"define": {"left_out": 'unit == "IE_B"'}}, winner, BEFORE, ("NI_A", 5)),
    "bar.nothing-accepted": ({"status": "withdrawn"}, cannot_tell, False, True),
    "trading.in-the-matrix": ({"status": "withdrawn"}, cannot_tell, False, True),
    "limit.volume": ({"status": "withdrawn"}, wrong_trade("trading_limits", most_mw=9), ["breach"], ["unchecked"]),
    "bilateral.approved": ({"status": "withdrawn"}, UNAPPROVED, ["breach"], ["unchecked"]),
    "bid.price-in-euro": ({"define": {"price_eur": "price * at_par"}}, winner, BEFORE, ("NI_A", 4)),
    "bid.latest-stands": ({"define": {"stands": "valid and later_valid_bids == 1"}}, winner, BEFORE, ("IE_B", 2)),
    "charge.k-factor": ({"define": {"k_factor_eur": "estimated_k_eur"}}, charged, 50, Decimal("50.5")),
    "charge.rate": (
        {"define": {"rate_eur": "round(forecast_cost_eur / forecast_demand_mwh, 6)"}},
        charged,
        50,
        Decimal("48.5"),
    ),
    "charge.period": ({"define": {"charge": "2 * metered_mwh * rate"}}, charged, 50, 100),
}


def test_every_consulted_rule_is_amended():
    assert consulted("dassa", *FILES) <= AMENDMENTS.keys()


@pytest.mark.parametrize("rule", AMENDMENTS)
def test_an_amendment_takes_effect_or_is_said_not_to(tmp_path, rule):
    changes, outcome, before, after = AMENDMENTS[rule]
    assert outcome(Case(tmp_path), []) == before
    assert outcome(Case(tmp_path), [amended(tmp_path, rule, **changes)]) == after
