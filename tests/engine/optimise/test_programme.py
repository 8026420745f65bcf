from fractions import Fraction
from itertools import product

import pytest

from dassa.engine.optimise.programme import InexactError, InfeasibleError, Programme


def test_the_optimum_is_the_one_that_brute_force_finds():
    programme = Programme()
    x, y, z = (programme.variable(-2, 6) for _ in range(3))
    programme.limit({x: 3, y: Fraction(5, 2), z: 4}, 1, 17)
    programme.no_more({x: 1}, than={z: 2})
    allowed = [
        (a, b, c) for a, b, c in product(range(-2, 7), repeat=3) if 2 <= 6 * a + 5 * b + 8 * c <= 34 and a <= 2 * c
    ]
    ranked = sorted(allowed, key=lambda each: 101 * each[0] + 70 * each[1] + 13 * each[2])
    objective = {x: 101, y: 70, z: 13}
    assert tuple(programme.solve(objective)) == ranked[0]
    assert tuple(programme.solve(objective, maximise=True)) == ranked[-1]


def test_no_whole_number_lies_between_two_neighbours():
    programme = Programme()
    programme.limit({programme.variable(0, 9): 4}, 5, 7)
    with pytest.raises(InfeasibleError):
        programme.solve({0: 1})


def test_an_answer_that_holds_only_within_the_tolerance_is_refused():
    programme = Programme()
    programme.limit({programme.variable(0, 1): 1 - Fraction(1, 10**20)}, least=1)
    with pytest.raises(InexactError):
        programme.solve({0: 1})
