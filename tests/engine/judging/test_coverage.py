"""A pass means that every published row was compared with something."""

import pytest

from tests.amending import amended
from tests.cases import DAY, of, only


def coverage(audit):
    return {each.table: (each.rows, each.checked, each.unchecked) for each in audit.summary.coverage}


def test_every_row_of_a_clean_case_is_counted(clean):
    assert coverage(clean.audit()) == {
        "published_bid_status": (11, 11, 0),
        "published_orders": (8, 8, 0),
        "published_prices": (5, 5, 0),
    }


def test_only_the_selected_rows_are_counted(clean):
    assert coverage(clean.audit(periods=[2])) == {
        "published_bid_status": (3, 3, 0),
        "published_orders": (2, 2, 0),
        "published_prices": (1, 1, 0),
    }


def test_a_row_in_breach_was_checked(clean):
    clean.change("published_prices", {"period": 2}, price_eur=1)
    assert coverage(clean.audit())["published_prices"] == (5, 5, 0)


def test_awards_that_fit_their_bids_are_unchecked_where_the_clear_is(clean):
    clean.remove("requirements", period=2)
    audit = clean.audit()
    assert (coverage(audit)["published_orders"], coverage(audit)["published_prices"]) == ((8, 6, 2), (5, 4, 1))
    assert len(of("unchecked", audit)) == 1


def test_rows_that_no_rule_compares_any_more_withhold_the_opinion(clean, tmp_path):
    rules = [amended(tmp_path, rule, status="withdrawn") for rule in ("price.scarcity-paid", "price.clearing-price")]
    audit = clean.audit(rules=rules)
    assert (coverage(audit)["published_prices"], audit.summary.exit_status) == ((5, 0, 5), 3)
    assert "published_prices.csv has nothing in the case to be checked against in rows 2, 3, 4, 5, 6" in (
        only(of("unchecked", audit)).message
    )


def test_a_stage_with_nothing_to_compare_is_not_called_checked(clean):
    folder = clean.write()
    (folder / "published_order_status.csv").write_text("order_id,status\n")
    clean.write = lambda: folder
    stages = {each.stage: each.status for each in clean.audit().summary.stages}
    assert (stages["trading"], stages["pricing"]) == ("out of scope", "checked")


HAPPENINGS = {
    "trade_orders": lambda case: case.order("IE_A", "sell", 5, 1),
    "bilateral_trades": lambda case: case.bilateral("IE_A", "IE_B", 5),
    "self_lapses": lambda case: case.lapse("IE_A", 5),
    "forecast_lapses": lambda case: case.add("forecast_lapses", unit="IE_A", **case.key, mw=5),
    "realtime_requirements": lambda case: case.add(
        "realtime_requirements", **case.key, zone="ALL", response="any", ffr_category="", required_mw=5
    ),
    "rad_offers": lambda case: case.add(
        "rad_offers", bid_id="R", unit="IE_A", **case.key, step=1, price=1, cumulative_mw=5, submitted_at=f"{DAY}T01:00"
    ),
}


@pytest.mark.parametrize("table", HAPPENINGS)
@pytest.mark.parametrize("day", [DAY, "2027-06-16"])
def test_a_row_for_an_auction_that_the_case_lacks_is_unchecked(clean, table, day, tmp_path):
    HAPPENINGS[table](clean.at(36, day=day))
    audit = clean.audit()
    finding = only(of("unchecked", audit))
    assert audit.write(tmp_path / "out", pdf=False) == []
    assert (finding.reference, str(finding.trading_day), finding.period) == (table, day, 36)
    assert clean.audit(periods=[1]).summary.exit_status == 0


def test_availability_beyond_the_cases_auctions_is_a_note(clean):
    clean.at(36).available(IE_A=5)
    audit = clean.audit()
    assert (only([each for each in audit.findings if each.reference == "availability"]).severity) == "note"
    assert audit.summary.exit_status == 0


def test_suspended_auctions_are_counted_beside_the_verdict(clean, cli, tmp_path):
    clean.at(36).need(10), clean.add("suspensions", **clean.key, rad_available=True)
    status, said = cli("audit", clean.write(), "--out", tmp_path / "out", "--no-pdf")
    assert (status, "4 auctions, 1 of them suspended" in said.splitlines()[1]) == (0, True)
    assert f"{DAY} period 36 POR up" in (tmp_path / "out/report.html").read_text().split("</div>")[0]


@pytest.mark.parametrize(
    ("heading", "cells", "status"),
    [
        ("price_gbp", ["999"] * 5, 3),
        ("Uplift", ["", "£1,200.50", "", "", ""], 3),
        ("penalty", [1, 2, 3, 4, 5], 3),
        ("index", [0, 1, 2, 3, 4], 0),
        ("comment", ["final", "run 2", "", "-", "n/a"], 0),
        ("published_on", ["2027-06-14"] * 5, 0),
    ],
)
def test_an_unknown_column_of_figures_in_a_published_table_is_unchecked(clean, heading, cells, status):
    for row, cell in zip(clean.tables["published_prices"], cells, strict=True):
        row[heading] = cell
    audit = clean.audit()
    assert audit.summary.exit_status == status
    assert all(f"`{heading}`" in each.message for each in of("unchecked", audit))


def test_a_trade_with_a_unit_that_the_case_lacks_is_not_dropped(evening):
    evening.need(10), evening.bid("IE_A", "10@5"), evening.untested(), evening.available(IE_A=10)
    evening.bilateral("IE_A", "IE_NOBODY", 5), evening.pay("IE_A", 50)
    assert "`bilateral_trades` has rows for `IE_NOBODY`" in only(of("unchecked", evening.audit())).message


def test_a_case_in_which_nothing_is_compared_gets_no_clean_opinion(case):
    case.tables.clear()
    case.add("procedure_log", matter="M1", event="default_noticed", date="2027-06-01")
    audit = case.audit()
    assert (audit.summary.exit_status, "nothing to give an opinion on" in only(audit.findings).message) == (3, True)
