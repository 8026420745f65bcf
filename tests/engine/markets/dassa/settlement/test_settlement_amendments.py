"""Each rule that the engine takes a result from is amended, and the lines must move to a hand-worked value."""

from decimal import Decimal

import pytest

from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.settlement.months import record_of
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.pipeline.inputs import open_case
from tests.amending import added_check, amended, consulted
from tests.cases import DAY, Case, breaches, of, only
from tests.engine.markets.dassa.rad.test_rad import offer, realtime

FILES = ("70-commitments.yaml", "75-rad.yaml", "80-scalars.yaml", "85-payments.yaml")
USUAL = {"IE_A dassa": 300, "IE_A compensation": 80, "IE_B rad": 120}
PENALTY = {"availability_incentive": "one_off_penalty", "availability_penalty_factor": 2}


def lossy(case):
    """IE_A wins 50 at 10, lapses 10 and lacks 10 more. The re-clear gives 14, and RAD buys 20 from IE_B at 6."""
    case.at(35).need(50), case.bid("IE_A", "50@10"), case.bid("IE_B", "50@14"), case.untested()
    case.lapse("IE_A", 10), case.available(IE_A=30, IE_B=50), realtime(case, 50), offer(case, "IE_B", "50@6")
    # The 10 of 40 that it lacks here leave its availability scalar at 1.
    case.past("IE_A", "2027-06", 10000, 0), case.incident("IE_A", f"{DAY}T16:10", 0)
    return case


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return lossy(Case(tmp_path_factory.mktemp("case"))).write()


def lines(folder, rules=(), settings=None):
    case, book = open_case(folder, rules, settings)
    tables = case.on(case.store.days("bids")[0])
    stages = Stages.of(tables, Judge(book.on(tables.day)), Solver())
    rows = Ledger(stages, Scalars(record_of(stages), tables.frames)).lines.select("unit", "kind", "due").rows()
    return {f"{unit} {kind}": due for unit, kind, due in rows}


def defining(when=None, **define):
    return {"define": define} | ({"when": when} if when else {})


# The rule, its amendment, one line, what that line becomes, and any settings. None is no line at all.
MOVES = [
    (
        "commitment.gate-closure",
        defining(gate_closure="period_start - gate_closure_before * 3"),
        "IE_A compensation",
        None,
    ),
    ("commitment.self-lapse-in-time", defining(counted_mw="mw * 3"), "IE_A dassa", 200),
    ("commitment.lapsed", defining(lapsed_mw="held_mw * 0"), "IE_B rad", 60),
    ("commitment.own-lapse", defining(own_lapse_mw="lapsed_mw * 0"), "IE_A compensation", 40),
    ("commitment.unavailable", defining(unavailable_mw="confirmed_mw * 0"), "IE_A dassa", 400),
    ("commitment.own-unavailability", defining(own_unavailable_mw="unavailable_mw * 0"), "IE_A compensation", 40),
    ("commitment.provided", defining(provided_mw="held_mw"), "IE_A dassa", 500),
    ("rad.final-offer", defining(residual_mw="min(max(available_mw - obligation_mw, 0), 5)"), "IE_B rad", 30),
    ("rad.requirement", defining(rad_required_mw="gap_mw * 2"), "IE_B rad", 240),
    ("rad.requirement-met", {"require": "assigned_mw >= rad_required_mw / 2"}, "IE_B rad", 60),
    ("rad.within-offer", {"require": "assigned_mw <= residual_mw * 2"}, "IE_B rad", None),
    ("rad.price", defining(rad_price_eur="dassa_price_eur"), "IE_B rad", 200),
    ("scalar.monthly-availability", defining(weighted_share="share_weight * 0.735"), "IE_A dassa", 150),
    ("scalar.average-availability", defining(average_availability="0.735"), "IE_A dassa", 150),
    ("scalar.availability", defining(availability_scalar="round(average_root, 0) * 0.1"), "IE_A dassa", 30),
    ("scalar.monthly-incidents", defining(weighted_k="incidents * 0.5"), "IE_A dassa", 150),
    ("scalar.event", defining(event_scalar="0.5"), "IE_B rad", 60),
    ("payment.order-price", defining(parcel_value_eur="mw * rad_price_eur"), "IE_A dassa", 180),
    ("payment.dassa", defining(dassa_amount="round(earned_eur * exchange_rate * 2, 2)"), "IE_A dassa", 600),
    ("compensation.removed-volume", defining(removed_mw="lapsed_mw * 0"), "IE_A compensation", None),
    (
        "compensation.rate",
        defining(compensation_rate="max(adjusted_price_eur - clearing_price_eur, rad_price_eur)"),
        "IE_A compensation",
        120,
    ),
    ("compensation.amount", defining(compensated_mw="held_mw"), "IE_A compensation", 200),
    ("compensation.one-off-penalties", defining(penalised_mw="held_mw"), "IE_A penalty", 200),
    (
        "compensation.penalised-unavailability",
        defining(penalty_removed_mw="removed_mw * 0"),
        "IE_A penalty",
        None,
        PENALTY,
    ),
    ("compensation.penalty-on-assignment", defining(owes_penalty="assigned_mw > 0"), "IE_B penalty", "unknown"),
    ("payment.rad", defining(rad_amount="round(assigned_mw * rad_price_eur * exchange_rate * 2, 2)"), "IE_B rad", 240),
]
OWN_TESTS = {"commitment.confirmed", "scalar.incident-of-holder", "fallback.by-tariff"}


def test_every_rule_that_is_consulted_is_amended_here():
    assert consulted("dassa", *FILES) <= {each[0] for each in MOVES} | OWN_TESTS


def test_the_lines_with_no_amendment(folder):
    assert lines(folder) == USUAL


@pytest.mark.parametrize("move", MOVES, ids=lambda move: move[0])
def test_an_amendment_moves_the_line(folder, tmp_path, move):
    rule, changes, line, amount, *settings = move
    found = lines(folder, [amended(tmp_path, rule, **changes)], *settings)
    assert ("unknown" if found.get(line, 0) is None else found.get(line)) == amount


def test_an_amended_test_at_gate_closure(case):
    lossy(case).unit("IE_A", submits_fpn=True)
    overlay = amended(case.root, "commitment.confirmed", define={"confirmed_mw": "kept_mw * 0.5"})
    assert lines(case.write(), [overlay])["IE_A dassa"] == 200


def test_an_amendment_on_whose_incident_counts(case):
    lossy(case).tables["incidents"][0]["q"] = 1
    overlay = amended(case.root, "scalar.incident-of-holder", define={"counts": "provided_mw > 30"})
    assert lines(case.write(), [overlay])["IE_A dassa"] == 300


def test_an_amended_tariff(case):
    lossy(case).add("suspensions", **case.key, rad_available=False)
    overlay = amended(case.root, "fallback.by-tariff", define={"fallback_mw": "qualified_mw"})
    assert lines(case.write(), [overlay], {"fallback_tariff.POR": 1})["IE_A fallback"] == Decimal("37.5")


@pytest.mark.parametrize(
    ("check", "first", "rule"),
    [
        ("assigned_mw <= 15", 15, None),
        ("assigned_mw <= 15", 14, "rad.least-cost"),
        ("assigned_mw != 20", 15, "unchecked"),
    ],
)
def test_a_check_on_assignments_reaches_the_optimiser_or_leaves_the_cost_unchecked(case, check, first, rule):
    lossy(case).unit("IE_C"), case.available(IE_C=20), offer(case, "IE_C", "20@7")
    for unit, mw in (("IE_B", first), ("IE_C", 20 - first)):
        case.add("published_rad_orders", unit=unit, **case.key, assigned_mw=mw)
    audit = case.audit(rules=[added_check(case.root, "rad_assignment", check)])
    if rule == "unchecked":
        assert (breaches(audit), "mine.added" in only(of("unchecked", audit)).message) == ([], True)
    else:
        assert [each.rule for each in audit.findings if each.severity != "note"] == [rule] * bool(rule)
