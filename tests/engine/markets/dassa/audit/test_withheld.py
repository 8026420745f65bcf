import pytest

from tests.cases import breaches, of, only

WITHHELD = {"bids_withheld": "true"}


@pytest.fixture
def provider(evening):
    """Its own 10 MW won at 8 and 10 more at 12. Others bid for the rest of the 100 MW, and their bids are not here."""
    evening.need(100), evening.bid("IE_A", "10@8 10@12 10@30"), evening.awards(IE_A=20, IE_Z=80), evening.dam(100)
    return evening


@pytest.mark.parametrize(
    ("price", "clause"),
    [
        ("12", None),
        ("46.99", None),
        ("47", None),
        ("11.99", "withheld.covers-winners"),
        ("47.01", "withheld.within-limits"),
        ("12.005", "withheld.within-limits"),
    ],
)
def test_a_provider_with_only_its_own_bids(provider, price, clause):
    provider.price(price)
    audit = provider.audit(settings=WITHHELD)
    assert audit.summary.exit_status == (1 if clause else 3)
    assert [clause in {each.rule for each in breach.conflict} for breach in breaches(audit)] == [True] * bool(clause)


def test_scarcity_could_explain_a_price_above_the_cap_only_if_the_day_ahead_price_allows(provider):
    provider.price("94.00")
    assert provider.audit(settings=WITHHELD).summary.exit_status == 1
    provider.change("dam_prices", {}, price_eur_mwh=1000)
    assert provider.audit(settings=WITHHELD).summary.exit_status == 3


def test_no_bids_give_a_worse_quality_a_higher_price(provider):
    provider.price(12), provider.price(13, response="static")
    assert "12.00 for IE dynamic and 13.00 for IE static" in only(breaches(provider.audit(settings=WITHHELD))).message


def test_a_price_is_impossible_where_enough_cheaper_volume_was_left(provider):
    provider.bid("IE_B", "75@15"), provider.price("15.01")
    assert only(breaches(provider.audit(settings=WITHHELD))).conflict[0].rule == "withheld.least-cost"


def test_its_own_award_and_payment_are_still_checked(provider):
    (
        provider.price(12),
        provider.untested(),
        provider.available(IE_A=20),
        provider.pay("IE_A", 240),
        provider.pay("IE_Z", 1),
    )
    assert breaches(provider.audit(settings=WITHHELD)) == []
    provider.change("published_payments", {"unit": "IE_A"}, amount=250)
    assert only(breaches(provider.audit(settings=WITHHELD))).expected == "240.00"
    provider.change("published_orders", {"unit": "IE_A"}, awarded_mw=31)
    assert "clear.within-bid" in {each.rule for each in breaches(provider.audit(settings=WITHHELD))}


@pytest.mark.parametrize(("amount", "status"), [("0", 3), ("123.45", 3), ("500.01", 3), ("500.02", 1)])
def test_a_missing_availability_explains_any_payment_up_to_the_whole(evening, amount, status):
    evening.need(50), evening.bid("IE_A", "50@10"), evening.awards(IE_A=50), evening.price(10), evening.untested()
    evening.past("IE_A", "2027-06", 100_000, 0), evening.pay("IE_A", amount)
    assert evening.audit().summary.exit_status == status


def test_one_availability_must_explain_both_the_payment_and_the_charge(evening):
    """IE_B's lapse lifts the price from 10 to 14. Full pay for IE_A means no loss, and so no compensation."""
    evening.need(60), evening.bid("IE_A", "50@10"), evening.bid("IE_B", "10@1"), evening.bid("IE_C", "50@14")
    evening.awards(IE_A=50, IE_B=10), evening.price(10), evening.untested(), evening.past("IE_A", "2027-06", 100_000, 0)
    evening.lapse("IE_B", 10), evening.available(IE_B=0), evening.pay("IE_B", 40, "compensation")
    evening.pay("IE_A", 400), evening.pay("IE_A", 40, "compensation")
    assert evening.audit().summary.exit_status == 3
    evening.change("published_payments", {"unit": "IE_A", "kind": "dassa"}, amount=500)
    assert "compensation line of 40.00 and a dassa line of 500.00" in only(breaches(evening.audit())).message


@pytest.mark.parametrize(("price", "severity"), [("46.99", "breach"), ("47", "unchecked"), ("900", "unchecked")])
def test_no_day_ahead_price_takes_the_scarcity_price_below_the_cap(case, price, severity):
    case.need(100), case.bid("IE_A", "50@10"), case.awards(IE_A=50), case.price(price)
    assert only(of(severity, case.audit())).stage == "pricing"
