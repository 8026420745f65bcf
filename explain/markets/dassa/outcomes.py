"""Conflicts in a published outcome, traced back to the single awards and prices."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction

from dassa.engine.judging.claims import Claims
from dassa.engine.judging.findings import Statement, sentence
from dassa.engine.judging.judge import Fault
from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.engine.markets.dassa.auction.outcome_terms import OutcomeModel, exactly
from dassa.engine.markets.dassa.auction.ties import Claim, irreconcilable
from dassa.engine.optimise.problem import GaveUpError
from dassa.explain.conflicts import Expansion, conflict_of
from dassa.rules.language.ask import UndecidedError
from dassa.rules.language.terms import Term, all_of, equal, number
from dassa.rules.language.values import digits

_AWARD = "Award: "
# The kind of claim that fails where each of these rules does.
_CLAIMED = {"price.clearing-price": "price", "price.published": "volume", "clear.published-volume": "volume"}


def outcome_conflict(fault: Fault, outcome: Outcome) -> tuple[Statement, ...]:
    if outcome.published.orders is None:
        return _among_ties(fault, outcome) or conflict_of(fault)
    conflict = _gathered(conflict_of(fault, _expansions(fault, outcome)))
    if [each.kind for each in conflict[-2:]] == ["clause", "figure"] and conflict[-2].rule == "price.marginal-step":
        # The awards are no part of the conflict, and a reader would wonder why.
        figure = conflict[-1].model_copy(update={"text": f"{conflict[-1].text} No allocation of these bids gives it."})
        return (*conflict[:-1], figure)
    return conflict


def _expansions(fault: Fault, outcome: Outcome) -> dict[str, Expansion]:
    auction, position = outcome.auction, fault.facts.get("position", 0)
    if fault.subject in ("cleared_requirement", "cleared_volume"):
        covers = auction.problem.covers[position] if fault.subject == "cleared_requirement" else frozenset({position})
        return {"awarded_mw": lambda claims: _each_award(claims, outcome, covers).volume(covers)}
    if fault.subject == "allocation":
        return {"cost_eur": lambda claims: _each_award(claims, outcome, range(len(auction.categories))).cost()}
    if fault.subject == "published_price" and fault.facts["marginal_price_eur"] is not None:
        return {"marginal_price_eur": lambda claims: _marginal_price(claims, outcome, position)}
    return {}


def _each_award(claims: Claims, outcome: Outcome, categories: Collection[int]) -> OutcomeModel:
    auction, awarded = outcome.auction, outcome.published.awarded_mw
    terms = {bid.unit: claims.script.declare(Fraction) for bid in auction.bids}
    for bid in sorted(auction.bids):
        if bid.offer.category in categories:
            volume = awarded.get(bid.unit, Fraction(0))
            claims.figure(f"{_AWARD}{bid.unit} {digits(volume)} MW", equal(terms[bid.unit], number(volume)))
    return OutcomeModel(claims.script, auction, list(terms.values()), auction.problem.whole_box())


def _marginal_price(claims: Claims, outcome: Outcome, category: int) -> Term:
    """The awards count as one figure here: which requirements bind depends on all of them."""
    auction, script, pricing = outcome.auction, claims.script, outcome.pricing
    assert pricing is not None
    step = pricing.marginal[category]
    assert step is not None
    awards = [script.declare(Fraction) for _ in auction.bids]
    aside = [script.declare(bool) for _ in auction.requirements]
    lot = auction.grain.lot_mw
    pins = [equal(term, number(lots * lot)) for term, lots in zip(awards, pricing.awards, strict=True)]
    pins.append(exactly(aside, pricing.set_aside))
    offered = f"step {step.bid.steps[step.position]} of bid {step.bid.bid_id} from {step.bid.unit}"
    price = digits(step.price * auction.grain.tick_eur, 2)
    claims.figure(f"The published awards, in which that step is {offered}, at {price} EUR/MW.", all_of(pins))
    model = OutcomeModel(script, auction, awards, auction.problem.whole_box())
    marginal, rule = script.declare(Fraction), auction.rules.rules["price.marginal-step"]
    claims.clause(rule.id, rule.clause[0], sentence(rule.title), equal(marginal, model.highest(category, aside)[0]))
    return marginal


def _gathered(conflict: tuple[Statement, ...]) -> tuple[Statement, ...]:
    """Awards in one statement, so that forty of them do not bury the clauses."""
    others = tuple(each for each in conflict if not (each.kind == "figure" and each.text.startswith(_AWARD)))
    awards = [each.text.removeprefix(_AWARD) for each in conflict if each not in others]
    return (*others, Statement(kind="figure", text=f"The published awards: {'; '.join(awards)}.")) if awards else others


def _among_ties(fault: Fault, outcome: Outcome) -> tuple[Statement, ...]:
    auction, pricing = outcome.auction, outcome.pricing
    if pricing is None or fault.finding.rule not in _CLAIMED:
        return ()
    claims, about = outcome.claims(), (_CLAIMED[fault.finding.rule], fault.facts["position"])
    own = [each for each in claims if (each.kind, each.category) == about and not each.holds(pricing)]
    try:
        clash = irreconcilable(auction, [*own[:1], *(each for each in claims if each.holds(pricing))], outcome.solver)
    except (UndecidedError, GaveUpError):
        return ()
    ids = ["clear.requirement-met", "clear.least-cost"]
    ids += ["price.marginal-step", "price.clearing-price"] if any(each.kind == "price" for each in clash) else []
    rules = [auction.rules.rules[name] for name in ids if name in auction.rules.rules]
    clauses = [
        Statement(kind="clause", text=sentence(rule.title), rule=rule.id, clause=rule.clause[0]) for rule in rules
    ]
    return (*clauses, *(Statement(kind="figure", text=_claimed(each, outcome)) for each in clash)) if clash else ()


def _claimed(claim: Claim, outcome: Outcome) -> str:
    category = outcome.auction.categories[claim.category]
    if claim.kind == "price":
        return f"The published price of {category}: {digits(claim.value or 0, 2)} EUR/MW."
    if outcome.published.volumes is None or outcome.published.volume(category) != claim.value:
        return f"No price is published for {category}, so nothing is awarded there."
    return f"The published volume of {category}: {digits(claim.value or 0)} MW."
