"""Which winners the published prices rest on, and the worksheets that check and explain them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from attrs import evolve, frozen

from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Origins
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.ds3_package.auction import PRICES, Auction, Outcome
from dassa.engine.markets.ds3_package.award_sheets import amounts
from dassa.engine.markets.ds3_package.bids import PLACES, Bid, hourly, supplied
from dassa.engine.markets.ds3_package.polytope import Vector, dot
from dassa.engine.markets.ds3_package.prices import standings
from dassa.engine.markets.figures import cited
from dassa.engine.markets.strays import unchecked
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, round_half_away
from dassa.rules.problems import quoted


class Fit(NamedTuple):
    """The outcome nearest to the published prices, how many of them it leaves wrong, and why the search ended early."""

    outcome: Outcome | None
    wrong: int
    doubt: str = ""


@frozen(eq=False, slots=False)
class Pricing:
    auction: Auction

    def nearest(self, outcomes: Iterable[Outcome]) -> Fit:
        best = Fit(None, len(self.auction.services) + 1)
        try:
            for outcome in outcomes:
                rows = self.auction.price_facts(outcome) if self.auction.gives("published_clearing_prices") else []
                wrong = sum(not self.auction.fits(row) for row in rows) or bool(rows and self.auction.short(outcome))
                if wrong < best.wrong:
                    best = Fit(outcome, wrong)
                if not wrong:
                    break
        except GaveUpError as error:
            return best._replace(doubt=str(error))
        return best

    @cached_property
    def lawful(self) -> Fit:
        return self.nearest(self.auction.lawful())

    @cached_property
    def checked(self) -> Fit:
        """Prices pass if they follow from the published winners or, where those are wrong, from the right ones."""
        auction = self.auction
        if auction.published is not None and not auction.published_is_lawful:
            own = self.nearest([auction.outcome(auction.published)])
            return own if not own.wrong or own.wrong <= self.lawful.wrong else self.lawful._replace(doubt="")
        if auction.published is None and auction.gives("published_winners"):
            doubt = "the published winners are at fault, and no prices can be worked out for them"
            return self.lawful._replace(doubt=doubt)
        return self.lawful

    def sheets(self) -> Iterator[Worksheet | Finding]:
        auction, (outcome, wrong, doubt) = self.auction, self.checked
        published, remark = auction.gives("published_clearing_prices"), auction.run.remark
        for name in sorted(auction.keyed("published_clearing_prices").keys() - auction.services.keys()):
            message = f"a price is published for {quoted(name)}, which `volume_requirements` does not hold"
            yield unchecked(auction.run, "published_clearing_prices", message, service=name)
        if outcome is None or outcome.prices is None or (wrong and doubt):
            if published:
                cause = doubt or (outcome.why_none if outcome else "")
                yield remark("unchecked", "pricing", PRICES, f"the prices could not be checked, as {cause}")
            return
        working = PriceWorking(auction, outcome)
        subject = "published_price" if published else "service_price"
        rows = auction.price_facts(outcome)
        yield Worksheet(subject, auction.day, rows, working.price_origins, ("price",))
        if published and outcome.winners and all(map(auction.fits, rows)):
            yield from working.rounded()
        bidders = list(working.bidders())
        yield Worksheet("bidder_result", auction.day, bidders, working.bidder_origins, ("surplus", "excursion"))


@frozen(eq=False, slots=False)
class PriceWorking:
    """Why an outcome's prices are what they are, and what each bidder makes of them."""

    auction: Auction
    outcome: Outcome

    @cached_property
    def _standings(self) -> dict[str, list[tuple[Fraction, Bid]]]:
        return standings(self.auction.valid, self.outcome.winners, self.outcome.prices or ())

    @cached_property
    def _marginal(self) -> list[Bid]:
        """Losing bids that pay their bidder exactly as well as its best other choice."""
        found = []
        for own in self._standings.values():
            best = [bid for gain, bid in own if gain == max(own[0][0], 0)]
            found += best if len(best) > 1 or not own[0][0] else []
        return found

    def _excursion(self, prices: Vector) -> Fraction:
        gains = standings(self.auction.valid, self.outcome.winners, prices).values()
        return sum((max(own[0][0], Fraction(0)) for own in gains), Fraction(0))

    def rounded(self) -> Iterator[Worksheet]:
        """What the prices, as published, do to the guarantees that the exact ones keep."""
        auction, winners, exact = self.auction, self.outcome.winners, self.outcome.prices or ()
        prices = auction.published_prices(self.outcome)
        yield Worksheet("winner_earnings", auction.day, auction.earnings(winners, prices))
        if prices != tuple(round_half_away(price, PLACES) for price in exact):
            facts = {"published_excursion": self._excursion(prices), "least_excursion": self._excursion(exact)}
            yield Worksheet("price_list", auction.day, [{**facts, "matter": "prices"}])

    def price_origins(self, facts: Facts) -> Origins:
        name, winners, prices = facts["service"], self.outcome.winners, self.outcome.steps
        if prices is None:
            return {}
        if self.outcome.falls_back:
            said = "the auction has no winners, so the regulated tariff applies"
            return {"falls_back": Step("fact", "falls_back", True, "yes", "the auction failed", said=said)}
        k, tariffs = list(self.auction.services).index(name), self.auction.tariffs
        volumes = supplied(winners, len(prices))
        marginal = tuple(bid for bid in self._marginal if bid.expected[k])
        bare = tuple(bid for bid in winners if bid.expected[k] and not bid.payoff(prices))
        excursion = self._excursion(prices)
        revenue, at_tariffs = dot(volumes, prices), dot(volumes, tariffs)
        share = digits(round_half_away(100 * revenue / at_tariffs, 2)) if at_tariffs else "0"
        together = (
            f"the prices are set together. They leave bidders {hourly(excursion)} in all to gain from bids that they "
            f"did not win, which is the least possible. Of such prices they pay the winners most, {hourly(revenue)}. "
            f"Any choice then left goes to those nearest to {share}% of each tariff"
        )
        limits = {
            f"{name} is at its tariff, which it may not pass": prices[k] == tariffs[k],
            f"At the margin is losing bid {listed(map(str, marginal))}, which pays its bidder just as well as "
            "its best other choice": marginal,
            f"Winning bid {listed(map(str, bare))} earns just its amount": bare,
        }
        text = ". ".join([together, *filter(limits.get, limits)])
        text = text if volumes[k] else f"no winner supplies {name}, so its price is held at zero"
        tariff = cited("volume_requirements", facts, "tariff", f"the tariff of {name}")
        inputs = tariff, *amounts((*marginal, *(bid for bid in winners if bid.expected[k])))
        step = self.auction.rules.procedure(PRICES, hourly(prices[k]), *inputs, name="three_step_price")
        return {"three_step_price": evolve(step, value=prices[k], said=text)}

    def bidders(self) -> Iterator[Facts]:
        won, prices = {bid.bidder: bid for bid in self.outcome.winners}, self.outcome.prices or ()
        for name in dict.fromkeys(bid.bidder for bid in self.auction.bids.values()) if won else ():
            other = self._standings[name][0][1] if name in self._standings else None
            facts: Facts = {"unit": name, "other_bid_table": "package_bids"}
            for bid, role, prefix, table in (
                (won.get(name), "won", "", "package_bids"),
                (other, "other", "other_", "other_bid"),
            ):
                if bid:
                    figures = {f"{prefix}asked": bid.amount, f"{prefix}earned": dot(bid.expected, prices)}
                    rounded = {key: round_half_away(value, PLACES) for key, value in figures.items()}
                    facts = {**facts, **rounded, role: bid.bid_id, f"{table}_row": bid.facts["package_bids_row"]}
            yield facts

    def bidder_origins(self, facts: Facts) -> Origins:
        def terms(prefix: str) -> str:
            asked, earned = hourly(facts[f"{prefix}asked"]), hourly(facts[f"{prefix}earned"])
            return f"asks {asked} and is worth {earned} at the clearing prices"

        name, won, other = facts["unit"], facts["won"], facts["other"]
        why = "the cheapest set of whole bids that meets the requirements leaves it out"
        if self.outcome.winners == self.auction.published and not self.auction.published_is_lawful:
            why = "it is not among the published winners"
        said = f"{name} wins nothing, as {why if other else 'it has no valid bid'}"
        said = f"{name} wins with {won}, which {terms('')}" if won else said
        said += f". Its best losing bid, {other}, {terms('other_')}" if other else ""
        step = self.auction.rules.procedure("ds3.winner-determination", won or "none", name="won")
        return {"won": evolve(step, value=won, said=said)}
