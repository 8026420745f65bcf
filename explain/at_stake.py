"""What each breach did to each party's money, as far as a market's payments can tell.

A line's error has two parts, so no euro counts twice: the amount's own, and that of the results that it follows from.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from dassa.engine.contract import Payment
from dassa.engine.judging.findings import Effect, Finding, euro
from dassa.rules.language.values import digits


def with_money_at_stake(findings: Sequence[Finding], payments: Iterable[Payment]) -> list[Finding]:
    breaches = {number: each for number, each in enumerate(findings) if each.severity == "breach"}
    errors: dict[int, list[tuple[str, Fraction | None]]] = defaultdict(list)
    for line in payments:
        for causes, error in _errors(line, breaches):
            if len(causes) == 1:
                errors[causes[0]].append((line.party, error / line.per_euro if error and line.per_euro else None))
    return [_with_effects(each, errors[number]) if number in errors else each for number, each in enumerate(findings)]


def _errors(line: Payment, breaches: Mapping[int, Finding]) -> Iterator[tuple[list[int], Fraction | None]]:
    """Each part of the line's error, which may not be known, with the breaches that may be its cause."""

    def here(stages: Sequence[str]) -> list[int]:
        return [number for number, each in breaches.items() if each.stage in stages and _covers(each, line)]

    if line.verdict == "differs" and line.published is not None and line.due is not None:
        own = [number for number in here([line.stage]) if breaches[number].unit == line.unit]
        if len(own) > 1:
            shown = {digits(sign * line.published, places) for sign in (1, -1) for places in (0, 2)}
            own = [number for number in own if breaches[number].published in shown]
        yield own, line.published - line.due
    if line.due is None or line.ours is None:
        yield here(line.follows_from), None
    elif line.due != line.ours and not (line.verdict == "agrees" and line.ours == line.published):
        yield here(line.follows_from), line.due - line.ours


def _covers(breach: Finding, line: Payment) -> bool:
    pairs = (breach.trading_day, line.trading_day), (breach.period, line.period)
    return all(None in pair or pair[0] == pair[1] for pair in pairs)


def _with_effects(breach: Finding, errors: Sequence[tuple[str, Fraction | None]]) -> Finding:
    """Where one of its lines is not known, a sum of the others would pass for the whole."""
    sums: dict[str, Fraction] = defaultdict(Fraction)
    for party, eur in errors:
        if eur is None:
            return breach
        sums[party] += eur
    effects = tuple(Effect(party=party, amount_eur=euro(eur)) for party, eur in sorted(sums.items()) if eur)
    whole = euro(sum((abs(eur) for _, eur in errors if eur), Fraction(0)))
    return breach.but(effects=effects, impact_eur=breach.impact_eur or whole)
