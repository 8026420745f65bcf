from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dassa.engine.optimise import solve
from dassa.engine.optimise.allocation_terms import cheaper_than
from dassa.engine.optimise.problem import ClearingProblem, Offer
from dassa.engine.optimise.solve import Solver
from tests.brute_force import CATEGORIES, auctions, cheapest, covers, problem_of
from tests.tries import tries


@tries(300)
@given(auctions(lowest_price=-2, highest_price=9), st.booleans(), st.sampled_from([1, 300]))
def test_the_clear_costs_what_brute_force_finds(auction, reduce, solves):
    least, allocations = cheapest(*auction)
    with patch.object(solve, "SOLVES_BEFORE_PYOMO", solves):
        solution = Solver(reduce).solve(problem_of(*auction))
    awards = [tuple(award for award, _, _ in allocation) for allocation in allocations]
    assert solution.cost == least
    assert solution.awards in awards
    for tied in awards:
        assert all(low <= award <= high for award, (low, high) in zip(tied, solution.core, strict=True))


@given(auctions())
def test_z3_finds_a_cheaper_allocation_exactly_when_there_is_one(auction):
    problem, least = problem_of(*auction), cheapest(*auction)[0]
    assert cheaper_than(problem, problem.whole_box(), least) is None
    assert problem.cost(cheaper_than(problem, problem.whole_box(), least + 1)) == least


@pytest.mark.parametrize("seed", range(12))
def test_the_reduced_and_the_whole_model_agree_at_full_size(seed):
    random = Random(seed)
    bids = [
        (
            random.choice(CATEGORIES),
            [
                (random.randint(1, 15000), price, random.random() > seed / 12)
                for price in sorted(random.sample(range(4700), 4))
            ],
        )
        for _ in range(40)
    ]
    scopes = [
        ("ALL", "any", None),
        ("NI", "any", None),
        ("ALL", "dynamic", None),
        ("ALL", "any", 1),
        ("IE", "dynamic", 2),
    ]
    offered = [sum(size for c, steps in bids if covers(scope, c) for size, _, _ in steps) for scope in scopes]
    problem = problem_of(
        bids, [(*scope, mw * random.randint(30, 60) // 100) for scope, mw in zip(scopes, offered, strict=True)]
    )
    assert Solver().solve(problem).cost == Solver(reduce=False).solve(problem).cost


def test_a_lot_is_never_split_where_the_relaxation_would_split_it():
    # Three requirements, each covering two of three offers: half a lot from each would cost 1.5.
    offers = tuple(Offer(category, (1,), (5,), (True,)) for category in range(3))
    problem = ClearingProblem(offers, (1, 1, 1), (frozenset({0, 1}), frozenset({1, 2}), frozenset({0, 2})))
    assert Solver().solve(problem).cost == Solver(reduce=False).solve(problem).cost == 2
