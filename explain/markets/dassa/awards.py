"""Why a unit won what it did in one auction, and at what price."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import polars as pl

from dassa.engine.judging.findings import Line, lines_of, sentence
from dassa.engine.markets.dassa.auction.auction import Bid
from dassa.engine.markets.dassa.auction.bid_results import examine_bids
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.pricing import Pricing
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.solve import Solver, least_cost
from dassa.explain.accounts import BidAccount, StepAccount
from dassa.explain.markets.dassa.refusals import explain_refusal
from dassa.rules.language.values import IRISH_TIME, digits


def bid_accounts(day: AuctionDay, key: AuctionKey, unit: str) -> Iterator[BidAccount]:
    own = day.book.bids.filter(*(pl.col(name) == value for name, value in {**key._asdict(), "unit": unit}.items()))
    for bid in examine_bids(day.book, own, day.judge):
        conflict, remedies = explain_refusal(bid, day.rules) if bid.broken else ((), ())
        if bid.broken or bid.untold:
            result = f"{'Invalid' if bid.broken else 'Its validity is not known'}: {bid.causes()}."
        else:
            result = "Valid, and it stands." if bid.facts["stands"] else "Valid, but replaced by a later bid."
        submitted = bid.facts["submitted_at"].astimezone(IRISH_TIME).isoformat(" ")
        yield BidAccount(
            bid_id=bid.facts["bid_id"], submitted=submitted, result=result, conflict=conflict, remedies=remedies
        )


def price_account(pricing: Pricing, category: int) -> tuple[str, tuple[Line, ...]]:
    auction, working = pricing.auction, pricing.trace(category)
    name, origins = auction.categories[category], pricing.origins(category)
    steps = pricing.marginal[category], *pricing.last_steps
    if working.value is None:
        said = f"the category {name} has no price: {'; '.join(working.gaps())}"
    elif "in_scarcity" in origins:
        scarce = next(each for each in auction.requirements if each.scarce and category in each.scope.shares_scarcity)
        said = (
            f"the price of {name} is the scarcity price, {working.shown}, because the {scarce.scope.name} "
            f"is {digits(scarce.shortfall_mw)} MW short"
        )
    elif not (setters := [each for each in steps if each and each.price * auction.grain.tick_eur == working.value]):
        said = f"the price of {name} is {working.shown}, by the rule {working.rule}"
    else:
        step = setters[0]
        needs = [auction.requirements[index].scope.name for index in pricing.needs(step)]
        said = (
            f"the price of {name} is {working.shown}, set by step {step.bid.steps[step.position]} of bid "
            f"{step.bid.bid_id} from {step.bid.unit}, which {_needed_by(needs)}"
        )
    return sentence(said), lines_of(working)


def _needed_by(names: list[str]) -> str:
    return f"is needed by the {' and the '.join(names)}" if names else "no requirement needs by itself"


def step_accounts(pricing: Pricing, bid: Bid, solver: Solver) -> Iterator[StepAccount]:
    auction, offer = pricing.auction, bid.offer
    award, grain = pricing.awards[auction.bids.index(bid)], auction.grain
    for step, end in enumerate(offer.ends):
        start = offer.start(step)
        taken = min(max(award, start), end) - start
        try:
            why = _why_taken(pricing, bid, step, solver) if taken else _why_not(pricing, bid, step, solver)
        except GaveUpError as error:
            why = f"The cost of clearing it otherwise is not known: {error}."
        yield StepAccount(
            step=bid.steps[step],
            price_eur=digits(bid.prices[step] * grain.tick_eur, 2),
            mw=digits((end - start) * grain.lot_mw),
            divisible=offer.divisible[step],
            accepted_mw=digits(taken * grain.lot_mw),
            why=why,
        )


def _extra_cost(pricing: Pricing, bid: Bid, low: int, high: int, solver: Solver) -> Fraction | None:
    """What the auction would cost beyond these awards, were this bid's award held within limits."""
    problem, index = pricing.auction.problem, pricing.auction.bids.index(bid)
    box = problem.whole_box()
    best = least_cost(problem, (*box[:index], (low, high), *box[index + 1 :]), reduce=solver.reduce)
    return None if best is None else pricing.auction.grain.eur(best.cost - problem.cost(pricing.awards))


def _difference(extra: Fraction) -> str:
    if not extra:
        return "would cost the same: it is a tie"
    return f"would cost {digits(abs(extra), 2)} EUR {'more' if extra > 0 else 'less'}"


def _why_taken(pricing: Pricing, bid: Bid, step: int, solver: Solver) -> str:
    auction, offer = pricing.auction, bid.offer
    award = pricing.awards[auction.bids.index(bid)]
    extra = _extra_cost(pricing, bid, 0, offer.start(step), solver)
    later = " and the steps after it" if award > offer.ends[step] else ""
    without = "could not meet its requirements" if extra is None else _difference(extra)
    said = f"Cleared{'' if award >= offer.ends[step] else ' in part'}: without it{later} the auction {without}."
    last = next(each for each in pricing.last_steps if each.bid is bid)
    if last.position == step:
        said += f" This last step {_needed_by([auction.requirements[i].scope.name for i in pricing.needs(last)])}."
    return said


def _why_not(pricing: Pricing, bid: Bid, step: int, solver: Solver) -> str:
    auction, offer = pricing.auction, bid.offer
    extra = _extra_cost(pricing, bid, offer.ends[step], offer.ends[-1], solver)
    assert extra is not None
    price, own = pricing.price(offer.category), bid.prices[step] * auction.grain.tick_eur
    award = pricing.awards[auction.bids.index(bid)]
    blocks = [n for n in range(step + 1) if not offer.divisible[n] and offer.ends[n] > award]
    if price is not None and own > price:
        reason = f"it is dearer than the clearing price of {digits(price, 2)} EUR/MW"
    elif blocks and blocks[0] == step:
        reason = "it can be taken only whole"
    elif blocks:
        reason = f"it comes after the non-divisible step {bid.steps[blocks[0]]}"
    else:
        reason = "the requirements are met without it"
    return f"Not cleared: {reason}. With all of it the auction {_difference(extra)}."
