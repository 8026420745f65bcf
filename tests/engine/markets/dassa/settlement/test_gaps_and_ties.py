"""IE_A wins 50 at 10 and is paid 500. Without it, IE_B would set the price at 14."""

import pytest

import dassa
from tests.cases import DAY, breaches, clock, of, only

PENALTIES = {
    "availability_incentive": "one_off_penalty",
    "delivery_incentive": "one_off_penalty",
    "compensation": "dassa_price",
    "availability_penalty_factor": 2,
    "delivery_penalty_factor": 3,
}


@pytest.fixture
def won(evening):
    evening.need(50), evening.bid("IE_A", "50@10"), evening.bid("IE_B", "50@14"), evening.unit("IE_C")
    evening.untested(), evening.dam(100), evening.available(IE_A=50, IE_B=50, IE_C=50)
    return evening


def scalars(case, availability, event=1, month="2027-06"):
    product = {"service": "POR", "direction": "up", "month": month}
    case.add("published_scalars", unit="IE_A", **product, availability_scalar=availability, event_scalar=event)


def explained(case):
    return only(dassa.explain_unit(case.write(), unit="IE_A", day=DAY, period=35).auctions)


def test_scalars_for_a_month_with_no_auction_are_unchecked(won):
    scalars(won, "0.1", month="2027-07"), won.add("days", trading_day="2027-07-01", gbp_per_eur=1)
    assert "2027-07" in only(of("unchecked", won.audit())).message


def test_rows_for_a_unit_that_is_not_known_are_unchecked_where_they_could_matter(won):
    won.lapse("IE_a", 50), won.incident("IE_a", clock("10:00"), 1), won.past("IE_a", "2027-06", 9, 9)
    won.add("responses", unit="IE_a", at=clock("10:00")), won.awards(IE_A=50)
    assert won.audit().summary.exit_status == 0
    won.pay("IE_A", 500)
    assert ["`IE_a`" in each.message for each in of("unchecked", won.audit())] == [True] * 4


def test_a_holder_is_owed_a_confirmation_and_other_missing_rows_are_noted(won):
    won.bilateral("IE_A", "IE_C", 5), won.lapse("IE_A", 10), won.publish()
    won.remove("published_confirmations", unit="IE_C"), won.remove("published_scalars", unit="IE_C")
    won.change("published_adjusted_prices", {"zone": "IE"}, zone="NI")
    assert [(each.severity, each.rule) for each in won.audit().findings] == [
        ("breach", "commitment.every-holder"),
        ("note", "scalar.every-holder"),
        ("note", "compensation.every-price"),
    ]


def test_paying_a_unit_that_is_wrongly_confirmed_is_one_breach(won):
    won.publish(), won.pay("IE_C", 100)
    won.add("published_confirmations", unit="IE_C", **won.key, confirmed_mw=10, lapsed_mw=0)
    found = only(breaches(won.audit()))
    assert (found.rule, found.impact_eur) == ("commitment.published", "100.00")


def test_lines_in_the_wrong_currency_are_one_breach(won):
    won.bilateral("IE_A", "IE_C", 5), won.publish()
    for row in won.tables["published_payments"]:
        row["currency"] = "GBP"
    assert [line.unit for line in only(breaches(won.audit())).lines] == ["IE_A", "IE_C"]
    assert explained(won).payments[0].heading == "DASSA payment: 450.00 EUR; published 450.00 GBP"


@pytest.mark.parametrize(("amount", "status"), [("425.53", 0), ("425.55", 0), ("425.57", 1)])
@pytest.mark.other_readings
def test_a_payment_may_follow_from_the_scalar_as_printed(won, amount, status):
    """The month is 70% available, so the average is 0.9 and the scalar 0.4 / 0.47, printed as 0.8511."""
    won.past("IE_A", "2027-06", 950, 300), scalars(won, "0.8511"), won.pay("IE_A", amount)
    audit = won.audit()
    assert (audit.summary.exit_status, [each.removed_by for each in breaches(audit)]) == (status, [()] * status)


@pytest.mark.parametrize("with_scalars", [False, True])
def test_a_tie_in_one_period_leaves_the_scalar_open_in_another(won, with_scalars):
    """If IE_A also won period 36, half of its month is unavailable, and its scalar is (2.5 / 3 - 0.5) / 0.47."""
    won.at(36).need(50), won.bid("IE_A", "50@10"), won.bid("IE_B", "50@10"), won.available(IE_A=0, IE_B=0)
    statuses = []
    for scalar, amount in (("1", 500), ("0.7092", "354.61"), ("0.6", 300)):
        won.tables |= {"published_payments": [], "published_scalars": []}
        won.at(35).pay("IE_A", amount)
        if with_scalars:
            scalars(won, scalar)
        statuses.append(won.audit().summary.exit_status)
    # The re-run breaks the tie one way, and the other is unchecked. Neither gives 0.6.
    assert (sorted(statuses[:2]), statuses[2]) == ([0, 3], 1)


@pytest.mark.parametrize(("reading", "amount"), [("earns_nothing", 50 * 47), ("set_off", 50 * 47 - 10 * 53)])
def test_a_bid_above_the_scarcity_price(evening, reading, amount):
    evening.need(70), evening.bid("IE_A", "50@10"), evening.untested(), evening.dam(100), evening.available(IE_A=60)
    evening.order("TSO", "sell", 20, 0), evening.order("IE_A", "buy", 10, 100)
    assert evening.paid(settings={"bid_above_scarcity": reading}) == {"IE_A dassa": amount}


def test_a_loss_that_is_both_wholly_and_not_at_all_the_tso_s_is_unchecked(won):
    won.change("availability", {"unit": "IE_A"}, available_mw=20, tso_caused=True, tso_caused_mw=0)
    won.pay("IE_A", 200)
    assert won.audit().summary.exit_status == 3
    assert won.audit(settings={"tso_share_conflict": "flag_prevails"}).summary.exit_status == 0


@pytest.mark.parametrize(("overlap", "compensation"), [("lapse_still_owed", 100), ("penalty_only", None)])
def test_a_unit_that_fails_to_deliver_pays_that_penalty_alone(won, overlap, compensation):
    """10 lapse, 10 are unavailable, and the other 30 are not delivered: 30 x 10 x 3."""
    won.lapse("IE_A", 10), won.change("availability", {"unit": "IE_A"}, available_mw=30)
    won.incident("IE_A", clock("16:10"), 1)
    paid = won.paid(settings=PENALTIES | {"penalty_overlap": overlap})
    assert (paid["IE_A penalty"], paid.get("IE_A compensation")) == (900, compensation)


def test_the_delivery_factor_must_exceed_the_availability_one(won):
    won.pay("IE_A", 500)
    audit = won.audit(settings=PENALTIES | {"delivery_penalty_factor": 2})
    assert only(breaches(audit)).rule == "compensation.penalty-order"


def test_an_account_tells_of_a_sale_and_of_a_wrong_scalar(won):
    won.bilateral("IE_A", "IE_C", 10), scalars(won, 1, "0.5"), won.awards(IE_A=50)
    account = explained(won)
    assert account.account[-1] == "It sold 10 MW to IE_C in a bilateral trade."
    assert account.payments[0].account[0] == "The unit holds 40 MW left unsold of the 50 MW won in the auction."
    assert "event scalar of IE_A for 2027-06 is published as 0.5" in only(account.cautions)


def test_a_wrong_confirmation_is_not_put_down_to_the_fpn(won):
    won.add("published_confirmations", unit="IE_A", **won.key, confirmed_mw=20, lapsed_mw=30)
    said = explained(won).payments[1].account[0]
    assert said == "It is published with only 20 MW confirmed, so 30 MW is taken to have lapsed."
