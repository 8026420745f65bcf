"""The clear and its prices by trying every allocation, straight from the words of the readings.

A bid is (category, steps), a step (size, price, divisible), a category (zone, response, speed), and a
requirement (zone, response, speed, volume). Nothing here comes from the engine.
"""

from itertools import accumulate, product

from hypothesis import strategies as st

from dassa.engine.optimise.problem import ClearingProblem, Offer

CATEGORIES = list(product(("IE", "NI"), ("dynamic", "static"), (1, 2, 3)))
TOTAL = ("ALL", "any", None)


def covers(requirement, category):
    zone, response, speed = requirement[:3]
    return zone in ("ALL", category[0]) and response in ("any", category[1]) and category[2] <= (speed or 3)


def options(steps):
    """Each award that a bid allows, with its cost and its last step."""
    found, volume, cost = [(0, 0, None)], 0, 0
    for step in steps:
        size, price, divisible = step
        found += [(volume + part, cost + part * price, step) for part in (range(1, size + 1) if divisible else [size])]
        volume, cost = volume + size, cost + size * price
    return found


def toward(requirement, bids, allocation):
    return sum(
        award for (category, _), (award, _, _) in zip(bids, allocation, strict=True) if covers(requirement, category)
    )


def cheapest(bids, requirements):
    """The least cost, and every allocation that has it."""
    feasible = [
        (sum(cost for _, cost, _ in allocation), allocation)
        for allocation in product(*(options(steps) for _, steps in bids))
        if all(toward(each, bids, allocation) >= each[3] for each in requirements)
    ]
    least = min(cost for cost, _ in feasible)
    return least, [allocation for cost, allocation in feasible if cost == least]


def prices(bids, requirements, allocation, also=()):
    """The price of each category with awarded volume, and of any others asked for."""
    winners = [(category, step) for (category, _), (_, _, step) in zip(bids, allocation, strict=True) if step]

    def needs(requirement, category, step):
        lost = 1 if step[2] else step[0]
        return covers(requirement, category) and toward(requirement, bids, allocation) - lost < requirement[3]

    binding, least = list(requirements), cheapest(bids, requirements)[0]
    for each in sorted(requirements, key=lambda r: (("NI", "IE", "ALL").index(r[0]), r[1] == "any", r[2] or 3)):
        doubtful = each[:3] != TOTAL and toward(each, bids, allocation) > each[3]
        if doubtful and any(needs(each, *winner) for winner in winners):
            rest = [other for other in binding if other != each]
            binding = rest if cheapest(bids, rest)[0] == least else binding
    return {
        own: max(
            (step[1] for category, step in winners if all(covers(r, own) for r in binding if needs(r, category, step))),
            default=None,
        )
        for own in [*(category for category, _ in winners), *also]
    }


@st.composite
def auctions(draw, lowest_price=0, highest_price=6, most_bids=4):
    """Few prices, so that ties are common; and never more required than is offered."""
    bids = []
    for _ in range(draw(st.integers(2, most_bids))):
        levels = sorted(draw(st.sets(st.integers(lowest_price, highest_price), min_size=1, max_size=3)))
        steps = [
            (draw(st.integers(1, 2 if divisible else 6)), price, divisible)
            for price in levels
            for divisible in [draw(st.booleans())]
        ]
        bids.append((draw(st.sampled_from(CATEGORIES)), steps))
    scopes = list(product(("ALL", "IE", "NI"), ("any", "dynamic"), (None, 1, 2)))
    requirements = []
    for scope in dict.fromkeys([TOTAL, *draw(st.lists(st.sampled_from(scopes), max_size=4))]):
        offered = sum(size for category, steps in bids if covers(scope, category) for size, _, _ in steps)
        requirements.append((*scope, draw(st.integers(min(offered, 1), offered))))
    return bids, requirements


def fill(case, bids, requirements):
    """Puts the auction in a case, with a lot of 0.001 MW. Returns the units' names."""
    case.at(1, "FFR")
    names = [f"{category[0]}_{index}" for index, (category, _) in enumerate(bids)]
    for name, (category, steps) in zip(names, bids, strict=True):
        text = " ".join(f"0.{size:03d}{'' if divisible else '*'}@{price}" for size, price, divisible in steps)
        case.bid(name, text, response=category[1], ffr=category[2])
    for zone, response, speed, volume in requirements:
        case.need(f"0.{volume:03d}", zone, response, speed or "")
    return names


def problem_of(bids, requirements):
    offers = []
    for category, steps in bids:
        sizes, prices, divisible = zip(*steps, strict=True)
        offers.append(Offer(CATEGORIES.index(category), prices, tuple(accumulate(sizes)), divisible))
    scopes = [frozenset(i for i, category in enumerate(CATEGORIES) if covers(each, category)) for each in requirements]
    return ClearingProblem(tuple(offers), tuple(each[3] for each in requirements), tuple(scopes))
