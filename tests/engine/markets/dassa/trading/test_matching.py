from bisect import bisect_left
from fractions import Fraction
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from dassa.engine.markets.dassa.trading.batch import Batch, Link, Side
from dassa.engine.markets.dassa.trading.optimise import best_match, has_rival
from dassa.engine.markets.dassa.trading.prices import Accepted, two_prices
from dassa.engine.markets.dassa.trading.simple import simple_match
from tests.tries import tries


@st.composite
def batches(draw):
    def side(most_parcels):
        parcels = tuple(draw(st.lists(st.integers(1, 2), min_size=1, max_size=most_parcels)))
        return Side(Fraction(draw(st.integers(-1, 5))), parcels, draw(st.booleans()))

    sells = sorted([side(2), side(1)])
    buys = sorted([side(1)._replace(parcels=(draw(st.integers(1, 3)),)) for _ in range(2)], reverse=True)
    ways = [(s, p, b) for s, sell in enumerate(sells) for p in range(len(sell.parcels)) for b in range(2)]
    links = tuple(Link(*way, (draw(st.integers(-1, 1)),)) for way in ways if draw(st.integers(0, 5)))
    return Batch(tuple(sells), tuple(buys), links, (draw(st.integers(0, 2)),))


def is_lawful(batch, flows):
    def total(**place):
        return sum(lots for link, lots in flows.items() if all(getattr(link, name) == at for name, at in place.items()))

    for name, orders in (("sell", batch.sells), ("buy", batch.buys)):
        for index, order in enumerate(orders):
            traded, most = total(**{name: index}), sum(order.parcels)
            if traded > most or (order.whole_only and traded not in (0, most)):
                return False
    for index, order in enumerate(batch.sells):
        taken = [total(sell=index, parcel=n) for n in range(len(order.parcels))]
        if any(lots > size for lots, size in zip(taken, order.parcels, strict=True)) or (
            any(taken[1:]) and taken[0] < order.parcels[0]
        ):
            return False
    return batch.slack[0] + sum(lots * link.effect[0] for link, lots in flows.items()) >= 0


def welfare(batch, flows):
    return sum(lots * (batch.buys[link.buy].price - batch.sells[link.sell].price) for link, lots in flows.items())


@tries(200)
@given(batches())
def test_the_match_has_the_welfare_that_brute_force_finds(batch):
    every = (dict(zip(batch.links, lots, strict=True)) for lots in product(range(3), repeat=len(batch.links)))
    best = best_match(batch)
    assert is_lawful(batch, best)
    assert welfare(batch, best) == max(welfare(batch, flows) for flows in every if is_lawful(batch, flows))
    assert is_lawful(batch, simple_match(batch))
    assert is_lawful(batch, simple_match(batch, lowest_buy_first=True))


@tries(100)
@given(batches())
def test_a_rival_match_is_found_exactly_where_brute_force_finds_one(batch):
    every = (dict(zip(batch.links, lots, strict=True)) for lots in product(range(3), repeat=len(batch.links)))
    lawful = [flows for flows in every if is_lawful(batch, flows)]
    most = max(welfare(batch, flows) for flows in lawful)
    volumes = {(*batch.sold(flows), *batch.bought(flows)) for flows in lawful if welfare(batch, flows) == most}
    assert has_rival(batch) == (len(volumes) > 1)


@given(st.lists(st.integers(1, 9), min_size=4, max_size=4), st.booleans())
def test_two_prices_balance_the_payments_and_no_other_pair_is_nearer(sizes, squares):
    a, b, c, _ = (Fraction(size) for size in sizes)
    sells = [Accepted(Fraction(0), a + c, False), Accepted(Fraction(12), b, False)]
    buys = [Accepted(Fraction(10), a, False), Accepted(Fraction(40), b + c, False)]

    def distance(sell, buy):
        return sum(abs(price - 10) ** (2 if squares else 1) for price in (sell, buy))

    def paid(sell, buy):
        return sum(min(buy, each.price) * each.mw for each in buys) - sum(
            max(sell, each.price) * each.mw for each in sells
        )

    found = next(two_prices(sells, buys, Fraction(10), squares=squares, paid=None))
    assert abs(paid(found.sell, found.buy)) <= (a + b + c) / 100
    for sell in (Fraction(n, 10) for n in range(130)):
        # What is paid never falls as the buy price rises.
        buy = Fraction(bisect_left(range(199), 0, key=lambda n, sell=sell: paid(sell, Fraction(n, 10))), 10)
        assert paid(sell, buy) or distance(sell, buy) >= distance(found.sell, found.buy) - Fraction(1, 20)
