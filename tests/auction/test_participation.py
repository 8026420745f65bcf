import datetime as dt

import polars as pl

from dassa.engine.auction.day import AuctionDay
from dassa.engine.case.read import read_case
from dassa.engine.judge import Judge
from dassa.engine.market import AuctionKey
from dassa.rules.load import load_rulebook
from tests.cases import DAY

TRADING_DAY = dt.date.fromisoformat(DAY)


def day_of(case):
    book = load_rulebook()
    return AuctionDay(
        read_case(case.write(), book, {}, lambda *_: None)[0].on(TRADING_DAY), Judge(book.on(TRADING_DAY))
    )


def test_a_frame_gets_the_facts_that_one_row_does(case):
    case.need(5)
    for unit in ("IE_A", "IE_B", "IE_C", "IE_D"):
        case.bid(unit, "10@1")
        case.add("party_register", matter=f"Party {unit}", effective_on="2027-01-01", expires_on="2030-01-01")
    case.change("party_register", {"matter": "Party IE_B"}, expires_on="2027-06-14")
    case.add("bars", matter="Party IE_A", bar="suspended", starts_at="2027-06-14T11:00")
    case.add("trading_register", unit="IE_C", service="POR", direction="up")
    product = {"service": "POR", "direction": "up", "response": "dynamic", "ffr_category": ""}
    case.add("test_reports", unit="IE_D", **product, approved_on="2027-01-01", approved_mw="7.5")
    day = day_of(case)
    frame = day.participation.attach(day.tables["bids"].sort("unit"))
    for row in frame.iter_rows(named=True):
        facts = day.participation.facts(row["unit"], AuctionKey.of(row), row["submitted_at"])
        assert facts == {name: row[name] for name in facts}
    flags = ("may_bid", "may_buy", "may_sell", "may_be_assigned")
    assert day.rules["participant"].define(frame, *flags).select(pl.col(flags)).rows() == [
        (False, False, False, False),
        (False, False, False, False),
        (True, True, True, True),
        (True, False, False, True),
    ]
