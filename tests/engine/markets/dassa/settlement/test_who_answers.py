"""Whom an incident, a notice or a penalty reaches, and the clause that a wrong line breaks."""

import pytest

from tests.cases import DAY, breaches, of, only
from tests.engine.markets.dassa.rad.test_rad import offer, realtime

DELIVERY = {"delivery_incentive": "one_off_penalty", "delivery_penalty_factor": 3}


@pytest.fixture
def held(evening):
    """IE_A wins 50 at 10, and IE_B is next at 14."""
    evening.need(50), evening.bid("IE_A", "50@10"), evening.bid("IE_B", "50@14"), evening.untested()
    evening.awards(IE_A=50), evening.price(10), evening.available(IE_A=50, IE_B=50)
    return evening


def scalar(case, unit, event):
    product = {"service": "POR", "direction": "up", "month": "2027-06"}
    case.add("published_scalars", unit=unit, **product, availability_scalar=1, event_scalar=event)


@pytest.mark.parametrize(("need", "event", "opinion"), [(50, 0, 1), (50, 1, 0), (60, 0, 0), (60, 1, 1)])
def test_an_incident_counts_only_with_an_order_or_an_assignment(held, need, event, opinion):
    offer(held, "IE_B", "50@6")
    realtime(held, need), held.incident("IE_B", f"{DAY}T16:10", 1), scalar(held, "IE_B", event)
    audit = held.audit()
    assert ([each.rule for each in breaches(audit)], of("unchecked", audit)) == (
        ["scalar.published-event"] * opinion,
        [],
    )


def test_an_incident_that_an_unseen_assignment_could_explain_is_unchecked(held):
    held.incident("IE_B", f"{DAY}T16:10", 1), scalar(held, "IE_B", 0)
    audit = held.audit()
    assert (breaches(audit), only(of("unchecked", audit)).unit) == ([], "IE_B")


@pytest.mark.other_readings
def test_a_failure_to_deliver_is_valued_as_a_lapse(held):
    held.incident("IE_A", f"{DAY}T16:10", "0.5")
    assert held.paid(settings=DELIVERY)["IE_A penalty"] == 25 * (14 - 10) * 3
    held.pay("IE_A", 500)
    found = only(breaches(held.audit(settings=DELIVERY)))
    assert (found.clause, "penalty_rate=as_compensated" in found.removed_by) == ("PS-8.9.5", True)


def test_a_notice_does_not_reach_a_later_purchase(held):
    held.lapse("IE_B", 20, at="11:00"), held.bilateral("IE_A", "IE_B", 20)
    assert held.paid() == {"IE_A dassa": 300, "IE_B dassa": 200}
    assert "IE_B dassa" not in held.paid(settings={"lapse_before_purchase": "held_at_gate"})


def test_a_buyer_that_lapses_does_not_replace_itself_in_the_re_clear(held):
    held.bid("IE_C", "50@20"), held.bilateral("IE_A", "IE_B", 20), held.lapse("IE_B", 20)
    assert held.paid()["IE_B compensation"] == 20 * (20 - 10)
    assert held.paid(settings={"lapsed_buyer_bid": "stays"})["IE_B compensation"] == 20 * (14 - 10)


@pytest.mark.parametrize(
    ("happening", "paid", "clause"),
    [
        (lambda case: None, 450, "SSC-6.9"),
        (lambda case: case.lapse("IE_A", 10, tso_caused=True), 500, "PS-8.2.2"),
        (lambda case: case.tables["availability"][0].update(available_mw=49), 500, "PS-8.4.3"),
        (lambda case: case.past("IE_A", "2027-05", 100, 100), 500, "PS-8.8.3.3"),
        (lambda case: case.incident("IE_A", "2027-06-01T09:00", "0.2"), 500, "PS-8.9.2.5"),
        (lambda case: (case.bilateral("IE_A", "IE_B", 20), case.pay("IE_B", 200)), 500, "SSC-7.3.7"),
        (lambda case: (realtime(case, 60), offer(case, "IE_B", "50@6")), 500, "SSC-9.4.4"),
        (lambda case: case.lapse("IE_A", 10), 400, "PS-8.6.1"),
        (lambda case: (case.lapse("IE_A", 10), case.pay("IE_A", 30, "compensation")), 400, "PS-8.7.4"),
    ],
)
def test_a_wrong_line_cites_the_clause_that_decided_it(held, happening, paid, clause):
    happening(held), held.pay("IE_A", paid)
    found = only(breaches(held.audit()))
    assert (found.rule, found.clause) == ("payment.published-amount", clause)
