"""The geometry of a supply curve. Floats place marks on a page here, and hold no money."""

from __future__ import annotations

from fractions import Fraction
from math import floor, log10

from attrs import frozen

from dassa.explain.curves import Curve

WIDTH, HEIGHT = 720, 280
LEFT, RIGHT, TOP, BOTTOM = 52, 590, 24, 240
_LABEL_GAP = 12


@frozen
class Mark:
    at: float
    label: str
    kind: str = ""
    label_at: float = 0


@frozen
class Chart:
    taken: str
    left_out: str
    outline: str
    x_ticks: list[Mark]
    y_ticks: list[Mark]
    requirements: list[Mark]
    prices: list[Mark]
    clipped: bool


def _ticks(top: float) -> list[float]:
    size = 10 ** floor(log10(top / 4))
    step = next(size * factor for factor in (1, 2, 5, 10) if top / (size * factor) <= 7)
    return [step * index for index in range(int(top / step) + 1)]


def _apart(marks: list[Mark], lowest: float) -> list[Mark]:
    """Labels pushed apart, so that none covers another."""
    placed = []
    for mark in sorted(marks, key=lambda each: each.at):
        lowest = max(mark.at, lowest)
        placed.append(Mark(mark.at, mark.label, mark.kind, lowest))
        lowest += _LABEL_GAP
    return placed


def chart_of(curve: Curve) -> Chart:
    lot, tick = float(curve.lot_mw), float(curve.tick_eur)
    volumes = [float(Fraction(row.to_clear_mw)) for row in curve.requirements]
    lines = {row.expected: "expected" for row in curve.prices if row.expected}
    wrong = {row.published: "published" for row in curve.prices if row.published and row.published != row.expected}
    offered = [price * tick for price, _, _ in curve.blocks]
    # One bid at a vast price must not flatten the part of the curve where the auction was decided.
    matter = max([0.0, *(price * tick for price, _, taken in curve.blocks if taken), *map(float, [*lines, *wrong])])
    most_price = max(matter, min(max(offered, default=0), max(matter * 2.5, 1)), 0.01) * 1.05
    most_mw = max([sum(size for _, size, _ in curve.blocks) * lot, *volumes, 0.001]) * 1.01

    def x(mw: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * mw / most_mw, 1)

    def y(price: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * min(max(price / most_price, 0), 1), 1)

    runs: list[tuple[bool, float, list[str]]] = []
    outline, reached = [], 0
    for price, size, taken in curve.blocks:
        start, reached = x(reached * lot), reached + size
        edge = f"V{y(price * tick):g}H{x(reached * lot):g}"
        if not runs or runs[-1][0] != taken:
            runs.append((taken, start, []))
        runs[-1][2].append(edge)
        outline.append(edge)
    # The floor of each area is below the axis, so that volume at a price of zero can be seen.
    areas = [(taken, f"M{start:g} {BOTTOM + 4}{''.join(edges)}V{BOTTOM + 4}Z") for taken, start, edges in runs]
    taken_area, left_area = ("".join(area for taken, area in areas if taken == wanted) for wanted in (True, False))
    requirements = [
        Mark(x(volume), str(index), "total" if row.is_total else "")
        for index, (row, volume) in enumerate(zip(curve.requirements, volumes, strict=True), 1)
    ]
    prices = [Mark(y(float(text)), f"{text} by the rules", kind) for text, kind in lines.items()]
    prices += [Mark(y(float(text)), f"{text} published", kind) for text, kind in wrong.items()]
    return Chart(
        taken_area,
        left_area,
        f"M{LEFT} {BOTTOM}{''.join(outline)}",
        [Mark(x(mw), f"{mw:,.10g}") for mw in _ticks(most_mw)],
        [Mark(y(price), f"{price:,.10g}") for price in _ticks(most_price)],
        _apart(requirements, LEFT),
        _apart(prices, TOP),
        max(offered, default=0) > most_price,
    )
