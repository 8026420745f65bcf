"""The money of one trading day: each order's, and each side's of a contract."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from dassa.engine.contract import Payment
from dassa.engine.markets.energy.continuous import Session
from dassa.engine.markets.energy.contracts import Contracts
from dassa.engine.markets.energy.coupling import sold
from dassa.engine.markets.energy.day import Day
from dassa.engine.markets.energy.period import Period
from dassa.engine.markets.energy.period_sheets import position
from dassa.engine.markets.figures import with_verdict
from dassa.rules.language.interpret import Facts


def payments(day: Day) -> Iterator[Payment]:
    for period, right in zip(day.periods(day.audited), day.periods(day.lawful), strict=True):
        yield from _in_auction(period, right)
    for session in day.sessions():
        yield from _in_session(day, session)
    for contracts, lawful in zip(day.contracts(day.audited), day.contracts(day.lawful), strict=True):
        yield from _under_contracts(day, contracts, lawful)


def _in_auction(period: Period, right: Period) -> Iterator[Payment]:
    def amount(facts: Facts, volume: Fraction | None, price: Fraction | None) -> Fraction | None:
        return period.rules["position"].number("amount_eur", {**facts, "accepted_mwh": volume, "settled_price": price})

    for order, same in zip(period.orders, right.orders, strict=True):
        facts, zone = position(period, order), order.facts["zone"]
        price = period.published_price(zone) if zone in period.prices else period.due[zone]
        payment = Payment(
            f"{period}, {facts['order_id']}",
            facts["unit"],
            facts["party"] or facts["unit"],
            facts["auction"],
            published=facts["published_eur"],
            ours=amount(facts, right.right_volume(same), right.right_price(zone)),
            due=amount(facts, facts["accepted_mwh"], price),
            follows_from=("pricing", "volumes"),
            factors={"mwh": facts["accepted_mwh"], "price_eur": price},
        )
        yield with_verdict(payment, period.rules["published_position"], facts, "published_eur")


def _in_session(day: Day, session: Session) -> Iterator[Payment]:
    """Trades are published, and their amounts are not."""
    rerun = [] if session.gap else session.rerun()
    worths: list[dict[str, Fraction]] = [defaultdict(Fraction), defaultdict(Fraction)]
    for worth, trades in zip(worths, (rerun, rerun if session.trades is None else session.trades), strict=True):
        for trade in trades:
            for column in ("buy_order_id", "sell_order_id"):
                worth[trade[column]] += trade["mwh"] * trade["price"]
    for order in session.orders:
        place = f"{day.day}, period {order['period']}, {order['order_id']}"
        ours, due = (None if session.gap else sold(order, worth[order["order_id"]] * order["span"]) for worth in worths)
        payment = Payment(place, order["unit"], order["party"] or order["unit"], "continuous", None, ours, due)
        yield with_verdict(payment._replace(follows_from=("continuous",)), day.rules["published_arrival"], order, "")


def _under_contracts(day: Day, contracts: Contracts, lawful: Contracts) -> Iterator[Payment]:
    subject = day.rules[f"published_{contracts.kind}"]
    for row in filter(day.run.selection.covers, contracts.rows):
        facts = contracts.published_facts(row)
        paid = facts["published_eur"] if contracts.table in day.given else None
        amounts = (paid, lawful.amount(row, "right"), contracts.amount(row))
        for role, sign in (("seller", -1), ("buyer", 1), ("holder", 1)):
            if role in row:
                published, ours, due = (each and sign * each for each in amounts)
                place = f"{day.day}, period {row['period']}, {role} of {row['contract_id']}"
                payment = Payment(place, row[role], row[role], contracts.kind, published, ours, due)
                yield with_verdict(payment._replace(follows_from=("pricing",)), subject, facts, "published_eur")
