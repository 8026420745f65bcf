"""Of the ways in which the operators could have made the choices left to them, finds one that fits their results."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from dassa.engine.markets.dassa.trading.auction import AuctionTrading
from dassa.engine.markets.dassa.trading.choices import Choices, every_way

MOST_WAYS = 120


def trouble(secondary: AuctionTrading) -> tuple[int, bool]:
    """Its breaches, and whether anything was left unchecked."""
    severities = [fault.severity for fault in secondary.faults]
    return severities.count("breach"), secondary.error is not None or "unchecked" in severities


def best_fitting(run: Callable[[Choices], AuctionTrading]) -> AuctionTrading:
    ways, tried = every_way(run, in_trading=True), []
    for secondary in islice(ways, MOST_WAYS):
        if not any(trouble(secondary)):
            return secondary
        tried.append(secondary)
    best = min(tried, key=trouble)
    if next(ways, None):
        always = set.intersection(*({fault.finding.identity for fault in each.faults} for each in tried))
        for index, fault in enumerate(best.faults):
            if fault.severity == "breach" and fault.finding.identity not in always:
                message = f"{fault.finding.message[:-1]}; but too many things tie for every order of them to be tried."
                best.faults[index] = fault.but(severity="unchecked", message=message)
    return best
