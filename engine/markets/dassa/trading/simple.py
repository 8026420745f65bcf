"""Matching a batch in price order. Orders at one price have no rank, so several results may comply."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, islice, permutations, product
from math import factorial, prod

from dassa.engine.markets.dassa.trading.batch import Batch, Link, Pairs, Turn, crossing, in_order
from dassa.engine.optimise.problem import GaveUpError

_MOST_RETRIES = 2000
_MOST_RANKINGS = 720
# Whether an order is a buy, and its position on its side.
Place = tuple[bool, int]


def simple_match(batch: Batch, *, lowest_buy_first: bool = False, favoured: Pairs | None = None) -> dict[Link, int]:
    """Among orders at one price, the `favoured` lots pass first."""
    return _match(batch, _turns(batch, crossing(batch), lowest_buy_first, favoured))


def every_simple_match(batch: Batch, *, lowest_buy_first: bool) -> Iterator[dict[Link, int]]:
    """The match for each ranking of the tied orders that cannot stand in for each other."""
    links = crossing(batch)
    ties = [*_ties(batch, links, is_buy=False), *_ties(batch, links, is_buy=True)]
    for ranking in islice(product(*(islice(permutations(tie), _MOST_RANKINGS) for tie in ties)), _MOST_RANKINGS):
        rank = {place: position for tie in ranking for position, place in enumerate(tie)}
        ranked = sorted(links, key=lambda link: (rank.get((False, link.sell), 0), rank.get((True, link.buy), 0)))
        yield _match(batch, _turns(batch, ranked, lowest_buy_first, None))
    if prod(factorial(len(tie)) for tie in ties) > _MOST_RANKINGS:
        raise GaveUpError("too many orders tie for every ranking of them to be tried")


def _ties(batch: Batch, links: Sequence[Link], *, is_buy: bool) -> Iterator[list[Place]]:
    orders = batch.buys if is_buy else batch.sells
    ways: dict[int, set[object]] = {}
    for link in links:
        own, other = (link.buy, link.sell) if is_buy else (link.sell, link.buy)
        ways.setdefault(own, set()).add((other, link.parcel, link.effect))
    for _, tied in groupby(sorted(ways), key=lambda index: orders[index].price):
        tie = list(tied)
        if len({(frozenset(ways[n]), orders[n].cures, orders[n].fewest and orders[n].lots) for n in tie}) > 1:
            yield [(is_buy, index) for index in tie]


def _turns(batch: Batch, links: Iterable[Link], lowest_buy_first: bool, favoured: Pairs | None) -> list[Turn]:
    def prices(link: Link) -> tuple[Fraction, Fraction]:
        return batch.sells[link.sell].price, batch.buys[link.buy].price * (1 if lowest_buy_first else -1)

    turns: list[Turn] = []
    for _, equals in groupby(sorted(links, key=prices), key=prices):
        tied = list(equals)
        turns += [(link, favoured) for link in tied if favoured and (link.sell, link.buy) in favoured]
        turns += [(link, None) for link in tied]
    return turns


def _places(link: Link) -> tuple[Place, Place]:
    return (False, link.sell), (True, link.buy)


def _match(batch: Batch, turns: Sequence[Turn]) -> dict[Link, int]:
    ranks = list(dict.fromkeys(place for link, _ in turns for place in _places(link)))
    passed_over: set[Place] = set()
    flows, retries = in_order(batch, turns), 0
    while split := batch.split(flows):
        first = next(place for link in flows for place in reversed(_places(link)) if place in split)
        # An order that did not fit behind this one may fit without it.
        if (retries := retries + 1) < _MOST_RETRIES:
            passed_over &= set(ranks[: ranks.index(first)])
        passed_over.add(first)
        flows = in_order(batch, [turn for turn in turns if passed_over.isdisjoint(_places(turn[0]))])
    while passed_over and (more := _one_more_pair(batch, turns, flows)):
        flows = more
    return flows if sum(flows.values()) >= batch.least else {}


def _one_more_pair(batch: Batch, turns: Sequence[Turn], flows: dict[Link, int]) -> dict[Link, int] | None:
    pairs: dict[tuple[int, int], list[Turn]] = {}
    for turn in turns:
        pairs.setdefault((turn[0].sell, turn[0].buy), []).append(turn)
    tried = (in_order(batch, own, flows) for own in pairs.values())
    return next((more for more in tried if more != flows and not batch.split(more)), None)
