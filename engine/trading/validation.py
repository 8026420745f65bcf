"""Whether an order or a bilateral trade is valid when it is sent, and what was published of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import evolve

from dassa.engine.findings import sentence
from dassa.engine.judge import Fault, Judge, UncheckableError
from dassa.engine.trading.floor import TSO, Floor, Order
from dassa.engine.trading.scarcity import bar_facts, still_scarce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Tracer

Row = Mapping[str, Any]


def order_facts(floor: Floor, order: Order, sales: Sequence[Order] = ()) -> Facts:
    """Those of the subject `trade_order`, for what is left of the order now. `sales` are the TSO's open ones."""
    return {
        **floor.submission("trade_orders", order.row),
        **floor.qualification(order.unit),
        "mw": order.open_mw,
        "is_tso": order.unit == TSO,
        "held_mw": floor.holdings.held(order.unit),
        "scarce_mw": still_scarce(floor, order.covers, sales) if order.is_tso_sale else 0,
    }


def bilateral_facts(floor: Floor, row: Row, sales: Sequence[Order]) -> Facts:
    seller, buyer = row["seller"], row["buyer"]
    runs, slack = floor.holdings.oldest(seller, Fraction(row["mw"])), floor.slack()
    for category, mw in runs:
        slack = [left + mw * effect for left, effect in zip(slack, floor.effect(seller, buyer, category), strict=True)]
    return {
        **floor.submission("bilateral_trades", row),
        **floor.qualification(buyer),
        "seller_mw": floor.holdings.held(seller),
        "buyer_mw": floor.holdings.held(buyer),
        "quality_kept": buyer not in floor.register or all(floor.may_hold(buyer, category) for category, _ in runs),
        "broken_minimum": next(
            (scope.name for (scope, _), left in zip(floor.minimums, slack, strict=True) if left < 0), None
        ),
        **bar_facts(floor, sales, ((unit, category) for unit in (seller, buyer) for category, _ in runs)),
    }


def validate(judge: Judge, subject: str, facts: Facts, result: Row | None) -> tuple[list[Fault], list[Fault]]:
    """The rules that it breaks, and the one finding, if any, that is due for it."""
    faults = judge.row(subject, facts)
    broken = [fault for fault in faults if fault.severity != "unchecked"]
    is_order = subject == "trade_order"
    name, noun = (facts["order_id"], "order") if is_order else (facts["trade_id"], "trade")
    if faults and not broken:
        raise UncheckableError(
            faults[0].finding.rule, f"the validity of {noun} {name} is not known, as {faults[0].cause}"
        )
    unit, causes = facts["unit" if is_order else "seller"], "; ".join(fault.cause for fault in broken)
    wrong = []
    if result is not None:
        table = "published_order_status" if is_order else "published_bilateral_status"
        published = {**facts, "order_id": name, "unit": unit, "status": result["status"], "valid": not broken}
        published |= {"status_table": table, "status_row": result[f"{table}_row"]}
        working = tuple(Tracer(facts).step(fault.check.node) for fault in broken if fault.check)
        valid = evolve(
            judge.rules.procedure("trading.order-book", "no" if broken else "yes", *working, name="valid"),
            value=not broken,
        )
        wrong = judge.row("validation_result", published, lambda _: {"valid": valid})
    if wrong and broken:
        first, message = broken[0].finding, f"{noun} {name} was accepted, but it is invalid: {causes}"
        return broken, [wrong[0].but(rule=first.rule, clause=first.clause, message=sentence(message))]
    if wrong:
        return broken, [wrong[0].but(message=sentence(f"{noun} {name} was rejected, but it keeps every rule"))]
    outcome = "is invalid, and is left out" if result is None else "was rightly rejected"
    message = sentence(f"{noun} {name} {outcome}: {causes}")
    return broken, [fault.but(severity="note", unit=unit, message=message) for fault in broken[:1]]
