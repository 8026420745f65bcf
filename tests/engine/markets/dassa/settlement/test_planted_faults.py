"""A fault in any stage is one finding, with its effect on each party."""

import pytest

from tests.cases import breaches, of, only


@pytest.fixture
def settled(evening):
    """Worked by hand, in each of three periods.

    IE_A wins 30 and IE_B 20, at 10. IE_A sells 5 to IE_C at 2. IE_B lapses 4, and the re-clear reaches IE_D at 14.
    IE_C's event scalar is 0.9. So IE_A is paid 250, IE_B 160 less 16, and IE_C 45.
    """
    case = evening
    for period in (35, 36, 37):
        (
            case.at(period).need(50),
            case.bid("IE_A", "30@5"),
            case.bid("IE_B", "20@10"),
            case.bid("IE_D", "20@14"),
            case.unit("IE_C"),
        )
        case.awards(IE_A=30, IE_B=20), case.price(10)
        case.trade(case.order("IE_A", "sell", 5, 1), 5, 2), case.trade(case.order("IE_C", "buy", 8, 2), 5, 2)
        case.lapse("IE_B", 4), case.available(IE_A=30, IE_B=30, IE_C=30)
        case.pay("IE_A", 250), case.pay("IE_B", 160), case.pay("IE_B", 16, "compensation"), case.pay("IE_C", 45)
    case.untested(), case.incident("IE_C", "2027-06-01T09:00", "0.1")
    return case.at(35)


def repay(case, period=35, **amounts):
    for name, amount in amounts.items():
        unit, kind = (name[:-5], "compensation") if name.endswith("_owes") else (name, "dassa")
        case.change("published_payments", {"period": period, "unit": unit, "kind": kind}, amount=amount)


def effects(finding):
    return {each.party.removeprefix("Party "): each.amount_eur for each in finding.effects}


def one_breach(case):
    audit = case.audit()
    assert of("unchecked", audit) == []
    return only(breaches(audit))


def test_the_clean_case_passes_and_a_cent_is_tolerated(settled):
    repay(settled, IE_A="250.01")
    assert settled.audit().summary.opinion == "compliant"


@pytest.mark.parametrize("followed_through", [True, False])
def test_a_wrong_price_is_one_breach_worth_what_it_did_to_payments(settled, followed_through):
    settled.change("published_prices", {"period": 35}, price_eur=11)
    if followed_through:
        repay(settled, IE_A=275, IE_B=176, IE_B_owes=12, IE_C="49.50")
    found = one_breach(settled)
    assert (found.stage, found.impact_eur) == ("pricing", "49.50")
    assert effects(found) == {"IE_A": "25.00", "IE_B": "20.00", "IE_C": "4.50"}


def test_a_wrong_award_moves_money_between_parties(settled):
    settled.change("published_orders", {"period": 35, "unit": "IE_A"}, awarded_mw=28)
    repay(settled, IE_A=230)
    found = one_breach(settled)
    assert (found.stage, effects(found)) == ("clearing", {"IE_A": "-20.00"})


def test_a_trade_that_should_have_been_larger(settled):
    for row in settled.tables["published_trades"][:2]:
        row["traded_mw"] = 4
    repay(settled, IE_A=260, IE_C=36)
    found = one_breach(settled)
    assert (found.rule, effects(found)) == ("match.greatest-welfare", {"IE_A": "10.00", "IE_C": "-9.00"})


def test_a_lapse_that_was_published_as_confirmed(settled):
    settled.tables["published_confirmations"] = settled.rerun().tables["published_confirmations"].to_dicts()
    settled.change("published_confirmations", {"unit": "IE_B", "period": 35}, confirmed_mw=20, lapsed_mw=0)
    repay(settled, IE_B=200, IE_B_owes=0)
    found = one_breach(settled)
    assert (found.stage, found.impact_eur, effects(found)) == ("commitments", "56.00", {"IE_B": "56.00"})


def test_a_wrong_adjusted_price(settled):
    settled.add(
        "published_adjusted_prices",
        **settled.key,
        zone="IE",
        response="dynamic",
        ffr_category="",
        adjusted_price_eur=15,
    )
    repay(settled, IE_B_owes=20)
    found = one_breach(settled)
    assert (found.rule, found.expected, effects(found)) == ("compensation.published-price", "14.00", {"IE_B": "-4.00"})


@pytest.mark.parametrize("published", [True, False])
def test_a_wrong_scalar_is_one_breach_whether_or_not_it_is_published(settled, published):
    for period in (35, 36, 37):
        repay(settled, period, IE_C=40)
    if published:
        settled.add(
            "published_scalars",
            unit="IE_C",
            service="POR",
            direction="up",
            month="2027-06",
            availability_scalar=1,
            event_scalar="0.8",
        )
    found = one_breach(settled)
    assert (found.unit, found.impact_eur) == ("IE_C", "15.00")
    assert (
        found.rule == "scalar.published-event"
        if published
        else "one common factor, 0.889, which points to a scalar" in found.message
    )


def test_a_wrong_volume_is_not_blamed_again_through_the_scalar_that_it_moves(settled):
    settled.past("IE_A", "2027-06", 100, 60)
    settled.publish("published_volumes", "published_confirmations")
    settled.change("published_orders", {"period": 35, "unit": "IE_A"}, awarded_mw=20)
    assert one_breach(settled).stage == "clearing"


@pytest.mark.parametrize(
    ("plant", "rule", "impact"),
    [
        (lambda case: repay(case, IE_A="250.02"), "payment.published-amount", "0.02"),
        (
            lambda case: case.remove("published_payments", period=35, kind="compensation"),
            "payment.published-amount",
            "16.00",
        ),
        (lambda case: case.pay("IE_D", 7), "payment.published-amount", "7.00"),
        (
            lambda case: case.change("published_payments", {"period": 35, "unit": "IE_A"}, currency="GBP"),
            "payment.published-currency",
            None,
        ),
    ],
)
def test_a_wrong_line(settled, plant, rule, impact):
    plant(settled)
    found = one_breach(settled)
    assert (found.stage, found.period, found.rule, found.impact_eur) == ("settlement", 35, rule, impact)


def test_a_wrong_line_is_traced_to_its_inputs(settled):
    repay(settled, IE_C=50)
    cited = {line.table for line in one_breach(settled).derivation}
    assert {"published_payments", "trade_orders", "published_prices", "availability", "incidents"} <= cited


@pytest.mark.other_readings
def test_a_charge_that_another_option_would_give_says_so(settled):
    repay(settled, IE_B_owes=40)
    assert one_breach(settled).removed_by == ("compensation=dassa_price",)


def test_a_missing_fpn_leaves_only_its_own_lines_unchecked(settled):
    settled.unit("IE_D", submits_fpn=True), settled.bilateral("IE_A", "IE_D", 1, "11:00")
    settled.available(IE_D=5), settled.pay("IE_D", 10), repay(settled, IE_A=240), repay(settled, 36, IE_A=1)
    audit = settled.audit()
    assert only(breaches(audit)).period == 36
    assert {(each.period, each.unit) for each in of("unchecked", audit)} == {(35, "IE_D"), (35, "IE_B")}
    assert "no FPN" in only([each for each in audit.findings if each.unit == "IE_D"]).message


def test_a_missing_rate_leaves_only_sterling_lines_unchecked(settled):
    del settled.tables["days"]
    settled.unit("NI_A", submits_fpn=False), settled.bilateral("IE_A", "NI_A", 1, "11:00")
    settled.available(NI_A=5), settled.pay("NI_A", 9), repay(settled, IE_A=240)
    found = only([each for each in settled.audit().findings if each.severity != "note"])
    assert (found.unit, "no exchange rate" in found.message) == ("NI_A", True)


def test_payments_that_a_tie_could_explain_are_not_a_breach(evening):
    evening.need(10), evening.bid("IE_A", "10@5"), evening.bid("IE_B", "10@5"), evening.untested()
    evening.available(IE_A=10, IE_B=10), evening.pay("IE_A", 25), evening.pay("IE_B", 25)
    assert evening.audit().summary.exit_status == 3
