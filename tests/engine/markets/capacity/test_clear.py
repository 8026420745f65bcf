"""The two auctions, against hand calculations and brute force."""

import datetime as dt
import random
from fractions import Fraction
from itertools import pairwise, product

import pytest

from dassa.engine.markets.capacity.auction import Auction
from dassa.engine.markets.capacity.offers import Offer
from dassa.rules.load import load_rulebook
from dassa.rules.parameters import Override
from tests.engine.markets.capacity.cases import CapacityCase


@pytest.fixture
def case(tmp_path):
    return CapacityCase(tmp_path)


def test_the_step_that_the_curve_cuts_sets_the_price(case):
    assert case.offer("A", (120, 10)).offer("B", (80, 40)).cleared() == (40, {"A1": 120, "B1": 40})


def test_where_the_curve_passes_between_offers_the_price_is_a_reading(case):
    case.offer("A", (150, 10)).offer("B", (80, 70))
    assert case.cleared() == (10, {"A1": 150})
    assert case.cleared(price_between_offers="demand_curve") == (50, {"A1": 150})


@pytest.mark.parametrize(
    ("first", "second", "clean", "reason"),
    [
        ((50, 40), (50, 40, "whole", "new", 9), True, "is clean technology"),
        # With room for 40 MW, taking 50 whole gains 750, and the flexible 40 gains 800.
        ((50, 40, "whole"), (50, 40, "new", 9), False, "adds more net social welfare"),
        ((50, 40, "new", 9), (50, 40, "new", 2), False, "has the shorter duration"),
    ],
)
def test_ties_go_to_clean_then_welfare_then_duration(case, first, second, clean, reason):
    case.offer("BASE", (120, 10)).offer("A", first).offer("B", second, clean=clean)
    assert f"lost a tie to step 1 of B, which {reason}" in case.why("A")


@pytest.mark.parametrize(("mw", "taken"), [(79, True), (81, False)])
def test_an_inflexible_step_clears_if_it_gains_more_than_it_overshoots(case, mw, taken):
    """The first 40 MW gain 800, and the next 40 lose 800."""
    case.offer("A", (120, 10, "whole")).offer("B", (mw, 40, "whole"))
    assert case.cleared() == (40, {"A1": 120, **({"B1": mw} if taken else {})})


def test_a_local_need_displaces_cheaper_capacity_unless_the_auction_is_transitional(case):
    case.offer("A", (200, 40)).offer("B", (50, 60), area="EAST").offer("C", (50, 90), area="CITY")
    case.area("EAST", 30)
    case.area("CITY", 10, within="EAST")
    assert case.cleared() == (40, {"A1": 130, "B1": 20, "C1": 10})
    assert case.rerun().tables["published_awards"]["awarded_price_eur"].to_list() == [40, 60, 90]
    assert "CITY needs 10 MW" in case.why("C")
    case.change("auction", {}, transitional=True)
    assert case.cleared() == (40, {"A1": 160, "B1": 20, "C1": 10})


def test_dear_new_capacity_needs_an_exemption_and_then_waits_for_existing_capacity(case):
    case.offer("A", (200, 40)).offer("OLD", (20, 90), area="CITY").offer("NEW", (50, 50, "new"), area="CITY")
    case.area("CITY", 30)
    assert case.cleared()[1] == {"A1": 140, "OLD1": 20}
    assert case.cleared(excluded_capacity="long_term_only")[1] == {"A1": 130, "NEW1": 30}
    assert "no awards can meet" in case.rerun(settings={"short_area": "no_result"}).omissions[0]
    case.change("units", {"unit": "NEW"}, exempt=True)
    assert case.cleared()[1] == {"A1": 130, "OLD1": 20, "NEW1": 10}
    assert case.cleared(existing_first="whole_island")[1] == {"A1": 200, "OLD1": 20, "NEW1": 10}


def test_exempted_capacity_waits_for_all_existing_capacity_in_the_area_that_it_serves(case):
    case.offer("A", (200, 40)).offer("OLD", (20, 90), area="EAST")
    case.offer("NEW", (50, 50, "new"), area="CITY", exempt=True)
    case.area("EAST", 30)
    case.area("CITY", 0, within="EAST")
    assert case.cleared()[1] == {"A1": 130, "OLD1": 20, "NEW1": 10}


def test_a_step_waits_for_the_units_cheaper_one_unless_steps_are_independent(case):
    case.offer("A", (150, 10)).offer("B", (90, 30, "whole"), (10, 35))
    assert case.cleared()[1] == {"A1": 150}
    assert case.cleared(step_order="independent")[1] == {"A1": 150, "B2": 10}


@pytest.fixture(scope="module")
def rules():
    return load_rulebook(market="capacity").overridden([Override("lot_mw", "1", "--set")]).on(dt.date(2027, 10, 1))


def _random_auction(rng):
    """Whole MW, and few prices, so that ties and zeros are common."""
    corners = zip(sorted(rng.choices(range(1, 10), k=3)), sorted(rng.choices((0, 2, 4, 6), k=3))[::-1], strict=True)
    curve = [{"point": n, "mw": mw, "price_eur": eur, "demand_curve_row": n} for n, (mw, eur) in enumerate(corners)]
    curve[0]["price_eur"], steps = 6, []
    for unit in "ABCD":
        own = {"unit": unit, "area": rng.choice((None, "OUT", "IN", "FAR")), "clean": rng.random() < 0.3}
        own |= {"exempt": rng.random() < 0.5, "years": 1, "offers_row": 1}
        prices = sorted(rng.sample((0, 1, 2, 4, 5), rng.choice((1, 1, 2))))
        whole, existing = (rng.randint(0, len(prices)) for _ in "ab")
        steps += [
            {**own, "step": n, "mw": rng.randint(1, 3), "price_eur": price, "flexible": n >= whole}
            | {"capacity": "existing" if n < existing else "new"}
            for n, price in enumerate(prices)
        ]
    return curve, steps, {area: rng.randint(0, 4) for area in ("OUT", "IN", "FAR")}


def _worth(curve, mw):
    """Each MW is worth the curve's price at its middle."""
    corners = [(0, curve[0]["price_eur"]), *((row["mw"], row["price_eur"]) for row in curve)]
    middles = [n + Fraction(1, 2) for n in range(mw)]
    return sum(p + (q - p) * (x - a) / (b - a) for x in middles for (a, p), (b, q) in pairwise(corners) if a < x < b)


def _inside(step, area):
    return area is None or step["area"] == area or (step["area"], area) == ("IN", "OUT")


def _lawful(steps, mws, needs, price, assured):
    pairs = list(zip(steps, mws, strict=True))
    dear = [step for step in steps if step["capacity"] == "new" and step["price_eur"] > price]
    left_out = [step for step in dear if not step["exempt"]]
    existing = [step for step in steps if step["capacity"] == "existing"]
    short = [area for area in needs if sum(step["mw"] for step in existing if _inside(step, area)) < needs[area]]
    for (step, mw), least in zip(pairs, assured, strict=True):
        if mw < least or (mw and (step in left_out or not (step["flexible"] or mw == step["mw"]))):
            return False
        for other in (other for other, got in pairs if mw and got < other["mw"]):
            own_cheaper = other["unit"] == step["unit"] and other["price_eur"] < step["price_eur"]
            served = next((area for area in short if _inside(step, area)), None)
            if own_cheaper or (step in dear and other in existing and _inside(other, served)):
                return False
    return all(
        sum(mw for step, mw in pairs if _inside(step, area))
        >= min(need, sum(step["mw"] for step in steps if _inside(step, area) and step not in left_out))
        for area, need in needs.items()
    )


@pytest.mark.parametrize("seed", range(24))
def test_both_auctions_agree_with_brute_force(seed, rules):
    curve, steps, needs = _random_auction(random.Random(seed))
    terms = {"price_cap_eur": 6, "transitional": seed % 2 == 0}
    offers = {unit: Offer({}, [step for step in steps if step["unit"] == unit], None) for unit in "ABCD"}
    areas = [{"area": area, "within": "OUT" if area == "IN" else None, "required_mw": mw} for area, mw in needs.items()]
    auction = Auction(rules, terms, offers, curve, areas)
    worth = [_worth(curve, mw) for mw in range(25)]

    def welfare(mws):
        return worth[sum(mws)] - sum(mw * step["price_eur"] for step, mw in zip(steps, mws, strict=True))

    def listed(quantities):
        named = {(step.unit, step.step): int(mw) for step, mw in quantities.items()}
        return tuple(named.get((step["unit"], step["step"]), 0) for step in steps)

    everything, scheduled = list(product(*(range(step["mw"] + 1) for step in steps))), listed(auction.schedule)
    assert welfare(scheduled) == max(map(welfare, everything))
    assert auction.price == max(step["price_eur"] for step, mw in zip(steps, scheduled, strict=True) if mw)
    assured = [
        mw * (terms["transitional"] and (step["flexible"] or mw == step["mw"]))
        for step, mw in zip(steps, scheduled, strict=True)
    ]
    lawful = [mws for mws in everything if _lawful(steps, mws, needs, auction.price, assured)]
    cleared = listed(next(auction.clearings({})).best)
    assert cleared in lawful
    assert welfare(cleared) == max(map(welfare, lawful))
