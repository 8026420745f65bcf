"""Random small markets, from award to money."""

import re
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from dassa.engine.case.case import Selection
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.settlement.months import monthly_scalars
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.explain.markets.dassa.payments import payment_accounts
from dassa.pipeline.inputs import open_case
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.parse import parse
from tests.cases import DAY, Case, clock
from tests.tries import tries

UNITS = ["IE_A", "IE_B", "IE_C", "NI_A", "NI_B"]


def volumes(most):
    return st.integers(1, most * 1000).map(lambda lots: f"{lots // 1000}.{lots % 1000:03d}")


@st.composite
def markets(draw, root):
    case = Case(root).at(35)
    case.change("days", {"trading_day": DAY}, gbp_per_eur="0.8718"), case.dam(draw(st.integers(50, 900)))
    case.need(draw(volumes(90))), case.need(draw(volumes(20)), "NI"), case.need(draw(volumes(30)), response="dynamic")
    for index, unit in enumerate(UNITS):
        case.bid(
            unit,
            f"{draw(volumes(25))}{draw(st.sampled_from(['', '*']))}@{draw(st.integers(1, 30))}.{index}7",
            response=draw(st.sampled_from(["dynamic", "static"])),
        )
        case.unit(unit, technology=draw(st.sampled_from(["conventional", "storage", "dsu"])), min_mw=10, max_mw=100)
        case.position(unit, draw(st.integers(5, 100)), instructed_mw=draw(st.sampled_from(["", "", 95])))
        case.add(
            "availability",
            unit=unit,
            **case.key,
            available_mw=draw(volumes(60)),
            tso_caused_mw=draw(st.sampled_from(["", 2])),
        )
        (
            case.past(unit, "2027-05", 700, draw(st.integers(0, 300))),
            case.incident(unit, "2027-05-02T09:00", f"0.{draw(st.integers(0, 9))}"),
        )
        side = draw(st.sampled_from(["buy", "sell"]))
        case.order(
            unit,
            side,
            draw(volumes(12)) + draw(st.sampled_from(["", "*"])),
            draw(st.integers(0, 4)) + 2 * (side == "buy"),
            draw(st.sampled_from(["11:00", "12:00"])),
        )
        if draw(st.booleans()):
            case.lapse(unit, draw(volumes(15)), tso_caused=draw(st.booleans()))
    case.bilateral(*draw(st.permutations(UNITS))[:2], draw(volumes(8)), "10:00")
    case.add("responses", unit=draw(st.sampled_from(UNITS)), at=clock("12:00"))
    if draw(st.booleans()):
        case.order("TSO", "sell", draw(volumes(10)), 0, "11:30")
    return case


def ledger_of(case):
    opened, book = open_case(case.write())
    (day,) = opened.store.days("bids")
    scalars = monthly_scalars(opened, book, [day], Selection(), needed=True)
    return Ledger(Stages.of(opened.on(day), Judge(book.on(day)), Solver()), scalars)


@tries(20)
@given(data=st.data())
def test_mw_are_conserved_from_award_to_paid_lapsed_and_unavailable(tmp_path, data):
    stages = ledger_of(data.draw(markets(tmp_path))).stages
    awards, parcels, holders = stages.results.orders, stages.trading.parcels, stages.commitments.frame
    for unit, awarded in awards.select("unit", "awarded_mw").rows():
        assert parcels.filter(winner=unit)["mw"].sum() == awarded
    from_tso = sum(secondary.tso_bought_mw for secondary in stages.trading.auctions.values())
    assert holders["held_mw"].sum() == Fraction(awards["awarded_mw"].sum()) + from_tso
    for row in holders.to_dicts():
        assert row["provided_mw"] + row["lapsed_mw"] + row["unavailable_mw"] == row["held_mw"]
        assert 0 <= row["own_lapse_mw"] <= row["lapsed_mw"]
        assert 0 <= row["own_unavailable_mw"] <= row["unavailable_mw"] <= row["confirmed_mw"]


@tries(20)
@given(data=st.data())
def test_every_explanation_comes_to_the_ledger_s_amount_and_adds_up(tmp_path, data):
    ledger = ledger_of(data.draw(markets(tmp_path)))
    due = {(unit, kind): amount for unit, kind, amount in ledger.lines.select("unit", "kind", "due").rows()}
    for unit in UNITS:
        for account in payment_accounts(ledger, ledger.stages.keys[0], unit):
            assert Fraction(account.amount) == due.pop((unit, account.kind), 0)
            for line in account.derivation:
                # Whoever keys a worked line into a calculator gets the value beside it.
                if re.fullmatch(r"(round|min|max|[-0-9.…+*/(), ])+", line.worked) and re.match(
                    r"-?[0-9.]+(…| |$)", line.value
                ):
                    typed = re.sub(r"(\.[0-9]{15})[0-9]+", r"\1", line.worked.replace("…", ""))
                    keyed = Interpreter({}).value(parse(typed, None).node)
                    assert abs(keyed - Fraction(line.value.split()[0].rstrip("…"))) < Fraction(1, 10**8)
    assert due == {}


@tries(20)
@given(data=st.data(), matching=st.sampled_from(["optimisation", "simple_a", "simple_b"]))
def test_whatever_the_rerun_publishes_audits_clean(tmp_path, data, matching):
    case, options = data.draw(markets(tmp_path)), {"settings": {"matching": matching}}
    case.publish(**options)
    assert [each.message for each in case.audit(**options).findings if each.severity != "note"] == []
