"""Whether an order or a bilateral trade is valid when it is sent, and what was published of it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from attrs import evolve

from dassa.engine.judging.findings import sentence
from dassa.engine.judging.judge import Fault, Judge, UncheckableError, decide
from dassa.engine.markets.dassa.keys import TSO
from dassa.engine.markets.dassa.trading.restrictions import restriction_facts
from dassa.engine.markets.dassa.trading.rows import BilateralRow
from dassa.engine.markets.dassa.trading.scarcity import bar_facts, order_room, seeking
from dassa.engine.markets.dassa.trading.state import Order, TradingState
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Tracer


class Validation(NamedTuple):
    """The rules that it breaks, whether it may be refused though it breaks none, and the one finding that is due."""

    broken: list[Fault]
    may_refuse: bool
    findings: list[Fault]


def order_facts(state: TradingState, order: Order, others: Sequence[Order] = ()) -> Facts:
    """Those of the subject `trade_order`, for what is left of the order now. `others` are the open orders."""
    unit, sales = order.unit, [each for each in others if each.is_tso_sale]
    gains = {unit: order.open_mw} if order.is_buy else {}
    return {
        **state.submission("trade_orders", order.row),
        **state.participant(unit, order.row["submitted_at"]),
        **restriction_facts(state, gains, (each.unit for each in others if each.is_buy)),
        **(order_room(state, order.covers, sales) if order.is_tso_sale else {"scarce_mw": 0, "unsought_mw": 0}),
        "qualified_mw": state.qualified_mw(unit),
        "price": order.price,
        "mw": order.open_mw,
        "is_tso": unit == TSO,
        "held_mw": state.holdings.held(unit),
        "lapsed_mw": state.holdings.lapsed(unit),
    }


def bilateral_facts(state: TradingState, row: BilateralRow, approval: Facts | None, others: Sequence[Order]) -> Facts:
    """`approval` is None where the case keeps no record of approvals."""
    seller, buyer, volume = row["seller"], row["buyer"], Fraction(row["mw"])
    runs, slack = state.holdings.oldest(seller, volume), state.slack()
    for category, mw in runs:
        slack = [left + mw * effect for left, effect in zip(slack, state.effect(seller, buyer, category), strict=True)]
    broken = [scope.name for (scope, _), left in zip(state.minimums, slack, strict=True) if left < 0]
    selling = state.participant(seller, row["submitted_at"])
    sales = seeking(state, [each for each in others if each.is_tso_sale])
    facts = {
        **state.submission("bilateral_trades", row),
        **state.participant(buyer, row["submitted_at"]),
        **restriction_facts(state, {seller: -volume, buyer: volume}),
        **bar_facts(state, sales, ((unit, category) for unit in (seller, buyer) for category, _ in runs)),
        **{name: (approval or {}).get(name) for name in ("seller_approved", "buyer_approved")},
        "bilateral_approvals_row": (approval or {}).get("bilateral_approvals_row"),
        "approvals_recorded": approval is not None,
        "qualified_mw": state.qualified_mw(buyer),
        "seller_may_sell": state.rules["participant"].value("may_sell", selling),
        "seller_registered": state.rules["participant"].value("still_registered", selling),
        "seller_under_a_bar": selling["under_a_bar"],
        "seller_barred_by": selling["barred_by"],
        "seller_mw": state.holdings.held(seller),
        "lapsed_mw": state.holdings.lapsed(seller),
        "buyer_mw": state.holdings.held(buyer),
        "quality_kept": buyer not in state.register or all(state.may_hold(buyer, category) for category, _ in runs),
    }
    # An overlay may let one minimum go and keep another.
    each = [{**facts, "broken_minimum": name} for name in broken] or [{**facts, "broken_minimum": None}]
    return next((one for one in each[:-1] if not Judge(state.rules).holds("bilateral_trade", one)), each[-1])


def _named(subject: str, facts: Facts) -> tuple[str, str]:
    return ("order", facts["order_id"]) if subject == "trade_order" else ("trade", facts["trade_id"])


def broken_rules(judge: Judge, subject: str, facts: Facts) -> list[Fault]:
    faults = judge.row(subject, facts)
    broken = [fault for fault in faults if fault.severity != "unchecked"]
    if faults and not broken:
        cause = f"the validity of {' '.join(_named(subject, facts))} is not known, as {faults[0].cause}"
        raise UncheckableError(faults[0].finding.rule, cause)
    return broken


def validate(judge: Judge, subject: str, facts: Facts, result: Facts | None) -> Validation:
    broken, is_order = broken_rules(judge, subject, facts), subject == "trade_order"
    noun, name = _named(subject, facts)
    may_refuse = not broken and decide(judge.rules[subject], "may_refuse", facts)
    unit, causes = facts["unit" if is_order else "seller"], "; ".join(fault.cause for fault in broken)
    wrong = []
    if result is not None:
        table = "published_order_status" if is_order else "published_bilateral_status"
        published = {**facts, "order_id": name, "unit": unit, "status": result["status"], "valid": not broken}
        published |= {"refusable": may_refuse, "status_table": table, "status_row": result[f"{table}_row"]}
        working = tuple(Tracer(facts).step(fault.check.node) for fault in broken if fault.check)
        valid = judge.rules.procedure("trading.order-book", "no" if broken else "yes", *working, name="valid")
        wrong = judge.row("validation_result", published, lambda _: {"valid": evolve(valid, value=not broken)})
    if wrong and broken:
        first, message = broken[0].finding, f"{noun} {name} was accepted, but it is invalid: {causes}"
        readings = tuple(dict.fromkeys((*wrong[0].finding.readings, *first.readings)))
        found = [wrong[0].but(rule=first.rule, clause=first.clause, readings=readings, message=sentence(message))]
    elif wrong and result and result["status"] == "rejected":
        found = [wrong[0].but(message=sentence(f"{noun} {name} was rejected, but it keeps every rule"))]
    else:
        outcome = "is invalid, and is left out" if result is None else "was rightly rejected"
        message = sentence(f"{noun} {name} {outcome}: {causes}")
        found = wrong[:1] or [fault.but(severity="note", unit=unit, message=message) for fault in broken[:1]]
    return Validation(broken, may_refuse, found)
