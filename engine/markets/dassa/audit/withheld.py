"""Auditing with part of the facts. A figure is a breach only if no value of the missing ones could explain it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from dassa.engine.judging.claims import Claims
from dassa.engine.judging.findings import sentence
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.markets.dassa.auction.auction import Auction
from dassa.engine.markets.dassa.auction.price_properties import at_least_as_good
from dassa.engine.markets.dassa.auction.published import Published
from dassa.engine.markets.dassa.auction.requirements import in_scarcity
from dassa.engine.markets.dassa.keys import Category
from dassa.engine.optimise.problem import Awards
from dassa.rules.language.terms import Symbolic, at_least, equal, number
from dassa.rules.language.tree import Definition
from dassa.rules.language.values import digits

RULE = "withheld.explains"
_CONDITIONS = ("within_limits", "covers_winners", "least_cost_possible", "scarcity_possible")


def _own_accepted(auction: Auction, awards: Awards, category: Category) -> Fraction | None:
    prices = [
        bid.prices[bid.offer.last_step(award)]
        for bid, award in zip(auction.bids, awards, strict=True)
        if award and at_least_as_good(category, auction.categories[bid.offer.category])
    ]
    return max(prices) * auction.grain.tick_eur if prices else None


def _own_spare(auction: Auction, awards: Awards, category: Category) -> Fraction | None:
    """The lowest price at which enough divisible volume is left over to replace any one step."""
    spare = []
    for bid, award in zip(auction.bids, awards, strict=True):
        if at_least_as_good(auction.categories[bid.offer.category], category):
            for piece in bid.offer._replace(prices=bid.prices).pieces(award, bid.offer.ends[-1]):
                if not piece.divisible:
                    break
                spare.append((piece.price, piece.end - piece.start))
    wanted = auction.rules.number(f"max_volume.{auction.key.service}") / auction.grain.lot_mw
    for price, lots in sorted(spare):
        if (wanted := wanted - lots) <= 0:
            return price * auction.grain.tick_eur
    return None


def impossible_prices(auction: Auction, published: Published, judge: Judge) -> Iterator[Fault]:
    """`auction` holds the bids that are known."""
    awards = None if published.orders is None else auction.lots(published.orders)
    priced = [category for category in auction.categories if published.price(category) is not None]
    # Each price alone, and then each pair, so that a finding names no more figures than it must.
    alone = [finding for category in priced for finding in _unexplained(auction, published, awards, [category], judge)]
    yield from alone or list(_unexplained(auction, published, awards, priced, judge))


def _unexplained(
    auction: Auction, published: Published, awards: Awards | None, categories: Sequence[Category], judge: Judge
) -> Iterator[Fault]:
    claims, subject = Claims(small=False), auction.rules["withheld_price"]
    script, marginals = claims.script, {}
    highest, scarcity = script.declare(Fraction), in_scarcity(auction.requirements, auction.categories)
    for category in categories:
        marginals[category] = script.declare(Fraction)
        accepted, spare = (find(auction, awards, category) if awards else None for find in (_own_accepted, _own_spare))
        facts = {
            "own_accepted_eur": accepted,
            "own_spare_eur": spare,
            "marginal_price_eur": Symbolic(marginals[category]),
            "highest_accepted_eur": Symbolic(highest),
            "in_scarcity": Symbolic(script.declare(bool)),
            "may_be_scarce": bool(scarcity[auction.categories.index(category)]),
        }
        row = script.row({**auction.facts, **facts})
        for name in _CONDITIONS:
            node, figure = subject.names[name], {"covers_winners": accepted, "least_cost_possible": spare}.get(name)
            assert isinstance(node, Definition)
            here = "" if figure is None else f"; for {category}, a known step is priced at {digits(figure, 2)} EUR/MW"
            rule = node.provision
            claims.clause(rule.rule, rule.clause, sentence(rule.title + here), row.term(node))
        price, due = published.price(category) or 0, row.term(subject.names["clearing_price_eur"])
        claims.figure(f"The published price of {category}: {digits(price, 2)} EUR/MW.", equal(due, number(price)))
    for better, worse in permutations(categories, 2):
        if at_least_as_good(better, worse):
            text = f"The marginal step of {better} is no cheaper than that of {worse}."
            claims.clause("price.marginal-step", "PS-14.3.2", text, at_least(marginals[better], marginals[worse]))
    if categories and (conflict := claims.conflict(must=False)):
        prices = " and ".join(f"{digits(published.price(each) or 0, 2)} for {each}" for each in categories)
        message = f"no withheld bids could give the published price of {prices}"
        only = categories[0] if len(categories) == 1 else None
        details = {"reference": str(only), "published": digits(published.price(only) or 0, 2)} if only else {}
        yield judge.remark("breach", "pricing", RULE, auction.key, message, conflict=conflict, **details)
