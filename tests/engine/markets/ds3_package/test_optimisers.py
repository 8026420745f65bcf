"""Winners and prices against brute force, on small synthetic auctions with many ties and zeros."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest

from dassa.engine.markets.ds3_package import winners as search
from dassa.engine.markets.ds3_package.bids import Bid
from dassa.engine.markets.ds3_package.prices import three_steps
from dassa.engine.markets.ds3_package.winners import cheapest, ties
from dassa.engine.markets.limits import Limits


def times(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def random_bids(draw, services, most_bids):
    """Half of the auctions sell every service in equal quantities, which leaves the third step to decide."""
    together, bidders = draw.random() < 0.5, []
    for bidder in "ABC":
        bidders.append([])
        for number in range(draw.randint(1, most_bids)):
            volumes = [Fraction(draw.choice((0, 1, 2, 2, 4)), draw.choice((1, 2))) for _ in range(services)]
            volumes = volumes[:1] * services if together and draw.random() < 0.8 else volumes
            amount = Fraction(draw.randint(0, 6))
            bidders[-1].append(Bid(bidder, f"{bidder}{number}", amount, amount, tuple(volumes)))
    return bidders, tuple(bid for own in bidders for bid in own)


@pytest.mark.parametrize("few", [100, 3])
def test_the_winners_and_their_ties_are_those_of_brute_force(few, monkeypatch):
    monkeypatch.setattr(search, "_FEW", few)
    draw, seen = random.Random(few), set()
    for _ in range(40):
        bidders, bids = random_bids(draw, 2, 3)
        need = tuple(Fraction(draw.randint(0, 5)) for _ in range(2))
        sets = [tuple(filter(None, choice)) for choice in product(*([None, *own] for own in bidders))]
        enough = [each for each in sets if all(sum(bid.expected[k] for bid in each) >= need[k] for k in range(2))]
        costs = {each: sum(bid.amount for bid in each) for each in enough}
        best = {each for each, cost in costs.items() if cost == min(costs.values())}
        found = cheapest(bids, need)
        assert (set() if found is None else {found, *ties(bids, need, found)}) == best
        seen.add(min(len(best), 2))
    assert seen == {0, 1, 2}


def test_a_shortfall_within_the_solvers_tolerance_does_not_win():
    short = Bid("A", "A1", Fraction(1), Fraction(1), (10 - Fraction(1, 10**12),))
    whole = Bid("B", "B1", Fraction(2), Fraction(2), (Fraction(10),))
    assert cheapest((short, whole), (Fraction(10),)) == (whole,)


def determinant(rows):
    minors = (determinant([row[:k] + row[k + 1 :] for row in rows[1:]]) for k in range(len(rows)))
    return sum((-1) ** k * rows[0][k] * minor for k, minor in enumerate(minors)) if rows else 1


def corners(bidders, tariffs):
    """Every point where enough of the planes meet on which a bidder is indifferent or a price is at a limit."""
    size = len(tariffs)
    planes = {(*(int(k == own) for k in range(size)), limit) for own in range(size) for limit in (0, tariffs[own])}
    for own in bidders:
        choices = [(0,) * (size + 1), *((*bid.expected, bid.amount) for bid in own)]
        planes |= {tuple(int(2 * (a - b)) for a, b in zip(*pair, strict=True)) for pair in combinations(choices, 2)}
    for rows in combinations(planes, size):
        if whole := determinant([row[:-1] for row in rows]):
            swapped = ([(*row[:k], row[-1], *row[k + 1 : -1]) for row in rows] for k in range(size))
            yield tuple(Fraction(determinant(each), whole) for each in swapped)


def score(prices, bidders, winners, tariffs, floor):
    """Excursion, and revenue with its sign turned. None where the prices are not allowed."""
    sold = [sum(bid.expected[k] for bid in winners) for k in range(len(tariffs))]
    for price, tariff, volume in zip(prices, tariffs, sold, strict=True):
        if price > tariff or (price < 0 and floor) or (price and not (volume and tariff)):
            return None
    payoff = {bid: times(bid.expected, prices) - bid.amount for own in bidders for bid in own}
    if any(payoff[bid] < 0 for bid in winners):
        return None
    best = sum(max(0, *(payoff[bid] for bid in own)) for own in bidders)
    return best - sum(payoff[bid] for bid in winners), -times(sold, prices)


@pytest.mark.parametrize(("services", "most_bids", "runs"), [(1, 3, 60), (2, 3, 120), (3, 2, 50)])
def test_the_prices_are_those_of_brute_force(services, most_bids, runs):
    draw, third_steps = random.Random(services), 0
    for _ in range(runs):
        bidders, bids = random_bids(draw, services, most_bids)
        winners = tuple(filter(None, (draw.choice([None, *own]) for own in bidders)))
        tariffs, floor = [draw.choice((0, 1, 2, 3, 3, 5, 8)) for _ in range(services)], draw.random() < 0.7
        scores = {each: score(each, bidders, winners, tariffs, floor) for each in set(corners(bidders, tariffs))}
        least = min(filter(None, scores.values()), default=None)
        ranges = tuple(Limits(Fraction(0) if floor else None, Fraction(tariff)) for tariff in tariffs)
        earnings = tuple(Limits(bid.amount) for bid in winners)
        prices = three_steps(bids, winners, tuple(map(Fraction, tariffs)), ranges, earnings)
        assert (prices and score(prices, bidders, winners, tariffs, floor)) == least
        best = [each for each in scores if least and scores[each] == least]
        if len(best) > 1:
            # The third objective is convex, so it is least where it falls toward none of the best corners.
            sold = [sum(bid.expected[k] for bid in winners) for k in range(services)]
            multiple = -least[1] / times(sold, tariffs)
            slope = [s * (p / t - multiple) if t else 0 for s, p, t in zip(sold, prices, tariffs, strict=True)]
            assert all(times(slope, each) >= times(slope, prices) for each in best)
            third_steps += 1
    assert third_steps > 5 or services == 1
