"""Matching a batch for the greatest welfare, as an integer programme."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm

from dassa.engine.markets.dassa.trading.batch import Batch, Flows, Link, Pairs, crossing, in_order, welfare_bound
from dassa.engine.markets.dassa.trading.simple import simple_match
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.programme import InfeasibleError, Programme, Sum


def best_match(batch: Batch) -> dict[Link, int]:
    plain = simple_match(batch)
    if not crossing(batch) or batch.welfare(plain) >= welfare_bound(batch):
        return plain
    flows = _solved(batch, _programme(batch), _gains(batch))
    # The programme counts each buyer toward one shortfall, so with several the plain match may do better.
    if batch.welfare(flows) < batch.welfare(plain) and len(batch.lacking or ()) < 2:
        raise GaveUpError("the match from HiGHS failed the exact check")
    return plain if batch.welfare(flows) <= batch.welfare(plain) else flows


def has_rival(batch: Batch) -> bool:
    """Does another match of the greatest welfare trade other volumes? If HiGHS cannot tell, it may."""
    if not crossing(batch):
        return False
    try:
        best, gains = best_match(batch), _gains(batch)
        programme = _programme(batch)
        if any(gains):
            welfare = sum(gain * best.get(link, 0) for gain, link in zip(gains, batch.links, strict=True))
            programme.limit(dict(enumerate(gains)), least=welfare)
        for aim in _ways_to_differ(batch, best):
            other = _solved(batch, programme, aim)
            if (batch.sold(other), batch.bought(other)) != (batch.sold(best), batch.bought(best)):
                return True
    except GaveUpError:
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


def pair_up(batch: Batch, pairs: Pairs | None = None) -> dict[Link, int] | None:
    """Flows that fill every order in full, in price order where that can be done; None where none do."""
    plain = in_order(batch.keeping(), [(link, pairs) for link in batch.links])
    in_full = [each.lots for each in (*batch.sells, *batch.buys)]
    if batch.sold(plain) + batch.bought(plain) == in_full and batch.allows(plain):
        return plain
    linked = len({link[:2] for link in batch.links}), len({link.buy for link in batch.links})
    if linked != (sum(len(order.parcels) for order in batch.sells), len(batch.buys)):
        return None
    programme = _programme(batch, in_full=True)
    for (sell, buy), lots in (pairs or {}).items():
        if not (along := _along(batch, sell=sell, buy=buy)):
            return None
        programme.limit(along, lots, lots)
    try:
        return _solved(batch, programme, [1 + (link.sell - link.buy) ** 2 for link in batch.links], maximise=False)
    except InfeasibleError:
        return None


def _along(batch: Batch, **place: int) -> Sum:
    return {n: 1 for n, link in enumerate(batch.links) if all(getattr(link, key) == at for key, at in place.items())}


def _programme(batch: Batch, *, in_full: bool = False) -> Programme:
    """Its first variables are the lots that flow along each link."""
    programme = Programme()
    for _ in batch.links:
        programme.variable(least=0)

    def none_or_between(total: Sum, least: int, most: int) -> None:
        if least:
            trades = programme.variable(0, 1)
            programme.no_more(total, than={trades: most})
            programme.no_more({trades: least}, than=total)
        else:
            programme.limit(total, most=most)
            programme.limit(total, least=0)

    for name, orders in (("sell", batch.sells), ("buy", batch.buys)):
        for index, order in enumerate(orders):
            if (total := _along(batch, **{name: index})) and in_full:
                programme.limit(total, order.lots, order.lots)
            elif total:
                none_or_between(total, order.fewest, order.room)
    if batch.least or batch.most is not None:
        everything = sum(order.lots for order in batch.buys)
        none_or_between(_along(batch), batch.least, everything if batch.most is None else batch.most)
    if (lacking := batch.lacking) is not None:
        toward = [max(batch.buys[link.buy].cures, key=lacking.__getitem__, default=None) for link in batch.links]
        for short in dict.fromkeys(toward):
            lots = {n: 1 for n, own in enumerate(toward) if own == short}
            programme.limit(lots, most=0 if short is None else lacking[short])
    for index, order in enumerate(batch.sells):
        for parcel, size in enumerate(order.parcels):
            if (taken := _along(batch, sell=index, parcel=parcel)) and parcel:
                reached = programme.variable(0, 1)
                programme.no_more(taken, than={reached: size})
                for older in range(parcel):
                    programme.no_more({reached: order.parcels[older]}, than=_along(batch, sell=index, parcel=older))
            elif taken:
                programme.limit(taken, most=size)
    for index, slack in enumerate(batch.slack):
        if any(link.effect[index] < 0 for link in batch.links):
            programme.limit({n: link.effect[index] for n, link in enumerate(batch.links)}, least=-slack)
    return programme


def _solved(batch: Batch, programme: Programme, weights: Sequence[int], *, maximise: bool = True) -> dict[Link, int]:
    values = programme.solve(dict(enumerate(weights)), maximise=maximise)
    flows = {link: int(lots) for link, lots in zip(batch.links, values, strict=False) if lots}
    if not batch.allows(flows):
        raise GaveUpError("the match from HiGHS failed the exact check")
    return flows
