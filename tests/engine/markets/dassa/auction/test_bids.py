from decimal import Decimal

import pytest

from tests.cases import DAY, breaches, of, only

LATE = "2027-06-14T15:30:01+01:00"


def test_one_bad_step_rejects_the_whole_bid(case):
    case.need(5), case.bid("IE_A", "10@1 10@47.01"), case.bid("IE_B", "10@9")
    assert case.cleared() == ({"IE_B": 5}, {"IE dynamic": 9})


def test_the_latest_valid_bid_stands_and_the_replaced_one_is_still_accepted(case):
    case.need(5)
    case.bid("IE_A", "10@3", at="2027-06-14T13:00:00"), case.bid("IE_A", "10@2", at="2027-06-14T12:00:00")
    case.bid("IE_A", "10@1", at=LATE)
    assert case.cleared()[1] == {"IE dynamic": 3}
    assert dict(case.rerun().tables["published_bid_status"].rows()) == {
        "B1": "accepted",
        "B2": "accepted",
        "B3": "rejected",
    }


def test_two_valid_bids_at_one_moment_leave_the_auction_unchecked(case):
    case.need(5), case.bid("IE_A", "10@3"), case.bid("IE_A", "10@2"), case.awards(IE_A=5), case.price(2)
    assert only(case.audit().findings).severity == "unchecked"


def test_sterling_is_converted_before_the_clear(case):
    case.change("days", {"trading_day": DAY}, gbp_per_eur="0.85")
    case.need(15), case.bid("NI_A", "10@9"), case.bid("IE_A", "10@10")
    # 9 / 0.85 is 10.588...
    assert case.cleared() == ({"IE_A": 10, "NI_A": 5}, {"IE dynamic": Decimal("10.59"), "NI dynamic": Decimal("10.59")})


def test_with_no_exchange_rate_only_auctions_with_sterling_bids_are_unchecked(clean):
    del clean.tables["days"]
    audit = clean.audit()
    assert audit.summary.exit_status == 3
    assert {each.period for each in of("unchecked", audit)} == {1}
    assert all("no exchange rate" in each.message for each in of("unchecked", audit))


def test_a_late_sterling_bid_is_invalid_whatever_the_rate(case):
    del case.tables["days"]
    case.need(5), case.status(case.bid("NI_A", "10@1", at=LATE), "accepted")
    assert only(breaches(case.audit())).rule == "bid.gate-window"


@pytest.mark.parametrize(
    ("steps", "options", "rule", "remedy"),
    [
        (
            "10@47.01",
            {},
            "bid.price-cap",
            "the price of step 1 is 47.00 EUR/MW, not 47.01 EUR/MW; the bid would then be valid",
        ),
        ("10@-3", {}, "bid.price-floor", "is 0.00 EUR/MW"),
        ("10@0.016", {}, "bid.price-step", "is 0.02 EUR/MW"),
        ("10.0004@1", {}, "bid.volume-step", "is 10 MW"),
        ("10@5 10@4", {}, "bid.increasing-price", "step 2 is 5.01 EUR/MW"),
        ("10@47 10@47", {}, "bid.increasing-price", "step 1 is 46.99 EUR/MW"),
        ("10@5 0@6", {}, "bid.increasing-volume", "step 2 is 10.001 MW"),
        ("30@1", {"qualified": 20}, "bid.qualified-volume", "is 20 MW"),
        (" ".join(f"1@{n}" for n in range(11)), {}, "bid.max-pairs", "is 10, not 11"),
        ("10@1", {"at": LATE}, "bid.gate-window", "is 2027-06-14 15:30:00"),
        ("10@1", {"at": "2027-06-13T12:00:00"}, "bid.gate-window", "is 2027-06-14 11:45:00"),
        ("10@48", {"at": LATE}, "bid.gate-window", "the bid would still have another fault"),
        ("10@1", {"stated_zone": "NI"}, "bid.stated-zone", None),
        ("10@1", {"stated_response": "static"}, "bid.stated-quality", None),
    ],
)
def test_a_refused_bid_has_its_clauses_and_the_nearest_value_that_complies(case, steps, options, rule, remedy):
    case.need(5), case.status(case.bid("IE_A", steps, **options), "rejected")
    found = only(case.audit().findings)
    assert (found.severity, found.rule) == ("note", rule)
    assert found.conflict[0].rule == rule
    assert found.conflict[-1].kind == "figure"
    assert remedy in found.remedies[0] if remedy else not found.remedies


def test_the_nearest_sterling_price_allows_for_rounding(case):
    case.change("days", {"trading_day": DAY}, gbp_per_eur="0.8718")
    case.need(5), case.status(case.bid("NI_A", "10@45"), "rejected")
    # 40.97 / 0.8718 is 46.995, which rounds to 46.99; 40.98 gives 47.006, which rounds past the cap.
    assert "is 40.97 GBP/MW" in only(case.audit().findings).remedies[0]


def test_an_unregistered_bidder_is_a_finding_and_no_input_error(clean):
    clean.status(clean.bid("IE_Z", "10@1"), "rejected")
    clean.remove("units", unit="IE_Z"), clean.remove("qualifications", unit="IE_Z")
    audit = clean.audit()
    assert audit.summary.opinion == "compliant"
    assert "bid.qualified-product" in [each.rule for each in of("note", audit)]


def test_a_barred_unit_s_bid_is_rightly_rejected(case):
    case.need(10), case.status(case.bid("IE_A", "10@1"), "rejected"), case.status(case.bid("IE_B", "10@2"), "accepted")
    case.awards(IE_B=10)
    bar = case.add("bars", matter="Party IE_A", bar="suspended", starts_at="2027-06-14T12:00", ends_at="")
    assert [(each.severity, each.rule) for each in case.audit().findings] == [("note", "bid.not-barred")]
    bar["starts_at"] = "2027-06-14T15:31"
    assert case.audit().summary.exit_status == 1
