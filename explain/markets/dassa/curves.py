"""An auction's supply curve, with its requirements and prices, as data for a chart."""

from __future__ import annotations

from fractions import Fraction

from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.explain.curves import Curve, PriceRow, RequirementRow
from dassa.rules.language.values import digits


def curve_of(outcome: Outcome) -> Curve:
    auction, pricing, published = outcome.auction, outcome.pricing, outcome.published
    lot = auction.grain.lot_mw
    if published.orders is not None:
        awarded = published.awarded_mw
        awards = [int(awarded.get(bid.unit, 0) / lot) for bid in auction.bids]
        volumes = outcome.category_volumes()
    else:
        awards = list(pricing.awards) if pricing else [0] * len(auction.bids)
        volumes = auction.volumes(tuple(awards))
    sizes: dict[tuple[int, bool], int] = {}
    for bid, award in zip(auction.bids, awards, strict=True):
        for step, (price, end) in enumerate(zip(bid.prices, bid.offer.ends, strict=True)):
            start = bid.offer.start(step)
            taken = min(max(award, start), end) - start
            for left_out, size in ((False, taken), (True, end - start - taken)):
                if size:
                    sizes[price, left_out] = sizes.get((price, left_out), 0) + size
    return Curve(
        auction.key,
        lot,
        auction.grain.tick_eur,
        tuple((price, size, not left_out) for (price, left_out), size in sorted(sizes.items())),
        published.orders is not None,
        tuple(
            RequirementRow(
                each.scope.name,
                each.scope.is_total,
                digits(each.facts["required_mw"]),
                digits(each.facts["offered_mw"]),
                digits(each.to_clear_mw),
                digits(sum(volumes[category] for category in each.scope.covers)),
                each.scarce,
                sum(volumes[category] for category in each.scope.covers) < each.to_clear_mw,
            )
            for each in reversed(auction.requirements)
        ),
        tuple(
            _price_row(outcome, index, volume)
            for index, volume in enumerate(volumes)
            if volume or published.price(auction.categories[index]) is not None
        ),
    )


def _price_row(outcome: Outcome, index: int, volume: Fraction) -> PriceRow:
    category, pricing = outcome.auction.categories[index], outcome.pricing
    published, expected, set_by = outcome.published.price(category), None, ""
    if pricing is not None:
        expected, step = pricing.price(index), pricing.marginal[index]
        if pricing.facts(index)["in_scarcity"]:
            set_by = "scarcity"
        elif step is not None and step.price * outcome.auction.grain.tick_eur == expected:
            set_by = f"{step.bid.unit}, step {step.bid.steps[step.position]}"
    published_text, expected_text = ("" if price is None else digits(price, 2) for price in (published, expected))
    return PriceRow(str(category), digits(volume), published_text, expected_text, set_by)
