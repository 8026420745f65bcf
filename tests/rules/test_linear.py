"""A check's linear constraints against the interpreter, on every point of a small grid."""

from fractions import Fraction
from itertools import product

import pytest

from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.linear import Linear, Lineariser, NotLinearError
from dassa.rules.language.parse import parse
from dassa.rules.language.tree import Definition, Fact, Provision
from dassa.rules.language.types import FLAG, parse_type

NAMES = {name: Fact(parse_type("MW", {}), name, optional=name == "gap") for name in ("x", "y", "cap", "gap")}
NAMES["north"] = Fact(FLAG, "north")
KNOWN = {"cap": Fraction(3, 2), "north": True, "gap": None}
LOT = Fraction(1, 2)


def check(text):
    return Definition(FLAG, "mine", Provision("mine", "", "", None, parse(text, NAMES.__getitem__)))


def constraints(text):
    return Lineariser({**KNOWN, "x": Linear({"x": LOT}), "y": Linear({"y": LOT})}).constraints(check(text))


@pytest.mark.parametrize(
    "text",
    [
        "x <= cap",
        "x < cap",
        "x + y == cap",
        "not (x > cap or y <= 0.7)",
        "x / 3 - 0.4 * y > -0.2",
        "abs(x - y) <= 1",
        "x <= min(cap, 2 * y)",
        "cap - max(x, y) >= 0.5",
        "x <= (cap if north else 0)",
        "not north or x >= 1",
        "x <= 0 or not north",
        "north or x > gap",
        "x >= 1 and not north",
        "x - x > 0",
        "given(gap) or y < 1",
    ],
)
def test_whole_numbers_keep_the_constraints_exactly_when_the_check_holds(text):
    found = constraints(text)
    for x, y in product(range(-2, 7), repeat=2):
        holds = Interpreter({**KNOWN, "x": x * LOT, "y": y * LOT}).value(check(text))
        assert all(each.holds({"x": x, "y": y}) for each in found) == holds


@pytest.mark.parametrize(
    "text",
    ["x == 0 or x >= 1", "x != y", "max(x, y) >= 1", "round(x, 0) <= 1", "x <= gap", "y <= (1 if x > 1 else 0)"],
)
def test_a_check_that_is_not_linear_is_never_guessed_at(text):
    with pytest.raises(NotLinearError):
        constraints(text)
