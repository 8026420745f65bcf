"""Two exact optimisers: a linear programme with ranked objectives, and the point of a polytope nearest a target."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from heapq import nsmallest
from math import gcd, lcm

Vector = tuple[Fraction, ...]
# Pairs of an index and a whole coefficient. The index `CONSTANT` is the term with no variable.
Form = tuple[tuple[int, int], ...]
CONSTANT = -1


def form(terms: Mapping[int, Fraction | int]) -> Form:
    """Scaled to whole numbers, which changes neither its sign nor where it is least."""
    scale = lcm(*(term.denominator for term in terms.values()))
    return tuple((index, term.numerator * (scale // term.denominator)) for index, term in terms.items() if term)


def dot(left: Sequence[Fraction], right: Sequence[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(left, right, strict=True) if a and b), Fraction(0))


def _at(row: Form, vector: Sequence[int]) -> int:
    return sum(coefficient * vector[index] for index, coefficient in row)


def lowest(objectives: Sequence[Form], rows: Sequence[Form], corner: Vector, signs: Sequence[int]) -> Vector | None:
    """Minimises each objective in turn, with no row negative. None where the rows cannot all hold.

    A dual simplex. It starts at `corner`, from which each variable may move only the way of its sign, and
    each such move must worsen the objectives. Ranking every variable after them stops it from cycling.
    """
    size, scale = len(corner), lcm(*(value.denominator for value in corner))
    # The last entry is the denominator of a point, and is zero in an edge.
    point = [*(int(value * scale) for value in corner), scale]
    edges = [[sign * (index == own) for index in range(size + 1)] for own, sign in enumerate(signs)]
    ranks = [*objectives, *(((index, 1),) for index in range(size))]
    rows = [*rows, *(form({own: sign, CONSTANT: -sign * corner[own]}) for own, sign in enumerate(signs))]
    norms = {row: max(abs(coefficient) for _, coefficient in row) for row in rows if row}

    def broken(among: Sequence[Form], most: int) -> list[Form]:
        depths = ((depth // norms[row], row) for row in among if (depth := _at(row, point)) < 0)
        return [row for _, row in nsmallest(most, depths)]

    # Few rows ever bind, so all are looked at only when those that have bound are content.
    binding: list[Form] = []
    while fresh := broken(rows, size + 1):
        binding += fresh
        while worst := broken(binding, 1):
            slopes = [_at(worst[0], edge) for edge in edges]
            if not (best := [index for index, slope in enumerate(slopes) if slope > 0]):
                return None
            for rank in ranks:
                rates = {index: Fraction(_at(rank, edges[index]), slopes[index]) for index in best}
                least = min(rates.values())
                if len(best := [index for index in best if rates[index] == least]) == 1:
                    break
            along = edges[best[0]]
            point = _onto(worst[0], point, along)
            edges = [edge if edge is along else _onto(worst[0], edge, along) for edge in edges]
    return tuple(Fraction(value, point[CONSTANT]) for value in point[:size])


def _onto(row: Form, vector: list[int], along: list[int]) -> list[int]:
    """The vector, moved along an edge until the row is zero."""
    if not (excess := _at(row, vector)):
        return vector
    slope = _at(row, along)
    moved = [slope * own - excess * step for own, step in zip(vector, along, strict=True)]
    common = gcd(*moved)
    return [value // common for value in moved]


def nearest(target: Vector, weights: Vector, start: Vector, extreme: Callable[[Vector], Vector]) -> Vector:
    """Wolfe's method, by weighted squares. `extreme` gives a corner at which a linear objective is least."""

    def offset(point: Vector) -> Vector:
        return tuple(own - aim for own, aim in zip(point, target, strict=True))

    def slope(point: Vector) -> Vector:
        return tuple(weight * gap for weight, gap in zip(weights, offset(point), strict=True))

    point, shares = start, {start: Fraction(1)}
    while dot(slope(point), corner := extreme(slope(point))) < dot(slope(point), point):
        shares[corner] = Fraction(0)
        while True:
            solved = _solve([[dot(slope(a), offset(b)) + 1 for b in shares] + [Fraction(1)] for a in shares])
            flat = {each: share / sum(solved) for each, share in zip(shares, solved, strict=True)}
            reach = min((old / (old - flat[each]) for each, old in shares.items() if flat[each] < 0), default=1)
            shares = {each: new for each, old in shares.items() if (new := old + reach * (flat[each] - old))}
            if reach == 1:
                break
        point = tuple(dot(tuple(shares.values()), column) for column in zip(*shares, strict=True))
    return point


def _solve(rows: list[list[Fraction]]) -> list[Fraction]:
    """The matrix is positive definite, so no pivot is zero."""
    for index in range(len(rows)):
        pivot = [value / rows[index][index] for value in rows[index]]
        rows = [[a - row[index] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[index] = pivot
    return [row[-1] for row in rows]
