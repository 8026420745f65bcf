"""Matching a batch for the greatest welfare, in Pyomo."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm
from typing import Any

from dassa.engine.markets.dassa.trading.batch import Batch, Flows, Link, Pairs, crossing, in_order, welfare_bound
from dassa.engine.markets.dassa.trading.simple import simple_match
from dassa.engine.optimise.model import InfeasibleError, run_highs
from dassa.engine.optimise.problem import GaveUpError


def best_match(batch: Batch) -> dict[Link, int]:
    plain = simple_match(batch)
    if not crossing(batch) or batch.welfare(plain) >= welfare_bound(batch):
        return plain
    import pyomo.core as pyo

    model = _model(batch)
    model.welfare = pyo.Objective(expr=_sum(model, _gains(batch)), sense=pyo.maximize)
    flows = _solved(batch, model)
    # The model counts each buyer toward one shortfall, so with several the plain match may do better.
    if batch.welfare(flows) < batch.welfare(plain) and len(batch.lacking or ()) < 2:
        raise GaveUpError("the match from HiGHS failed the exact check")
    return plain if batch.welfare(flows) <= batch.welfare(plain) else flows


def has_rival(batch: Batch) -> bool:
    """Does another match of the greatest welfare trade other volumes? If HiGHS cannot tell, it may."""
    if not crossing(batch):
        return False
    import pyomo.core as pyo

    try:
        best, gains = best_match(batch), _gains(batch)
        for aim in _ways_to_differ(batch, best):
            model = _model(batch)
            if any(gains):
                model.rules.add(
                    _sum(model, gains) >= sum(g * best.get(link, 0) for g, link in zip(gains, batch.links, strict=True))
                )
            model.away = pyo.Objective(expr=_sum(model, aim), sense=pyo.maximize)
            other = _solved(batch, model)
            if (batch.sold(other), batch.bought(other)) != (batch.sold(best), batch.bought(best)):
                return True
    except (GaveUpError, InfeasibleError):
        return True
    return False


def _ways_to_differ(batch: Batch, flows: Flows) -> Iterator[list[int]]:
    """Weights for the links. An untouched or a filled order can move only one way, so one aim serves them all."""
    together = [0] * len(batch.links)
    for side, orders, totals in (("sell", batch.sells, batch.sold(flows)), ("buy", batch.buys, batch.bought(flows))):
        for index, (order, total) in enumerate(zip(orders, totals, strict=True)):
            own = [int(getattr(link, side) == index) for link in batch.links]
            if 0 < total < order.room:
                yield from (own, [-weight for weight in own])
            else:
                together = [was + (-weight if total else weight) for was, weight in zip(together, own, strict=True)]
    if any(together):
        yield together


def _gains(batch: Batch) -> list[int]:
    ticks = lcm(*(order.price.denominator for order in (*batch.sells, *batch.buys)))
    return [int((batch.buys[link.buy].price - batch.sells[link.sell].price) * ticks) for link in batch.links]


def _sum(model: Any, weights: Sequence[int]) -> Any:
    return sum(weight * model.flow[n] for n, weight in enumerate(weights))


def pair_up(batch: Batch, pairs: Pairs | None = None) -> dict[Link, int] | None:
    """Flows that fill every order in full, in price order where that can be done; None where none do."""
    plain = in_order(batch.keeping(), [(link, pairs) for link in batch.links])
    if batch.fills_all(plain) and batch.allows(plain):
        return plain
    linked = len({link[:2] for link in batch.links}), len({link.buy for link in batch.links})
    if linked != (sum(len(order.parcels) for order in batch.sells), len(batch.buys)):
        return None
    import pyomo.core as pyo

    model = _model(batch, in_full=True)
    for pair, lots in (pairs or {}).items():
        along = [model.flow[n] for n, link in enumerate(batch.links) if (link.sell, link.buy) == pair]
        if not along:
            return None
        model.rules.add(sum(along) == lots)
    model.order = pyo.Objective(
        expr=sum((1 + (link.sell - link.buy) ** 2) * model.flow[n] for n, link in enumerate(batch.links))
    )
    try:
        return _solved(batch, model)
    except InfeasibleError:
        return None


def _model(batch: Batch, *, in_full: bool = False) -> Any:
    import pyomo.core as pyo

    model = pyo.ConcreteModel()
    model.flow = pyo.Var(range(len(batch.links)), domain=pyo.NonNegativeIntegers)
    model.switch = pyo.VarList(domain=pyo.Binary)
    model.rules = pyo.ConstraintList()

    def along(**place: int) -> Any:
        chosen = (n for n, link in enumerate(batch.links) if all(getattr(link, key) == at for key, at in place.items()))
        return sum(model.flow[n] for n in chosen)

    def keep_between(total: Any, least: int, most: int) -> None:
        trades = model.switch.add() if least else 1
        model.rules.add(total <= most * trades)
        model.rules.add(total >= least * trades)

    for name, orders in (("sell", batch.sells), ("buy", batch.buys)):
        for index, order in enumerate(orders):
            total = along(**{name: index})
            if isinstance(total, int):
                continue
            if in_full:
                model.rules.add(total == order.lots)
            else:
                keep_between(total, order.fewest, order.room)
    if batch.least or batch.most is not None:
        everything = sum(order.lots for order in batch.buys)
        keep_between(along(), batch.least, everything if batch.most is None else batch.most)
    if (lacking := batch.lacking) is not None:
        toward = [max(batch.buys[link.buy].cures, key=lacking.__getitem__, default=None) for link in batch.links]
        for short in dict.fromkeys(toward):
            lots = sum(model.flow[n] for n, own in enumerate(toward) if own == short)
            model.rules.add(lots <= (0 if short is None else lacking[short]))
    for index, order in enumerate(batch.sells):
        for parcel, size in enumerate(order.parcels):
            taken = along(sell=index, parcel=parcel)
            if not isinstance(taken, int):
                reached = model.switch.add() if parcel else 1
                model.rules.add(taken <= size * reached)
                for older in range(parcel):
                    model.rules.add(along(sell=index, parcel=older) >= order.parcels[older] * reached)
    for index, slack in enumerate(batch.slack):
        if any(link.effect[index] < 0 for link in batch.links):
            model.rules.add(sum(link.effect[index] * model.flow[n] for n, link in enumerate(batch.links)) >= -slack)
    return model


def _solved(batch: Batch, model: Any) -> dict[Link, int]:
    run_highs(model)
    flows = {link: lots for n, link in enumerate(batch.links) if (lots := round(model.flow[n].value or 0))}
    if not batch.allows(flows):
        raise GaveUpError("the match from HiGHS failed the exact check")
    return flows
