"""One auction: what must be bought, who should win, and the prices that follow from any set of winners."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import lcm
from typing import Any, NamedTuple

from attrs import field, frozen

from dassa.engine.contract import PartRun
from dassa.engine.judging.judge import UncheckableError, decide, needed, require_followed, require_kept
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dating import date_needed
from dassa.engine.markets.ds3_package.bids import PLACES, Bid, Bids, Keyed, read_bids, supplied
from dassa.engine.markets.ds3_package.polytope import Vector, dot
from dassa.engine.markets.ds3_package.prices import three_steps
from dassa.engine.markets.ds3_package.winners import Caps, UnprovedError, cheapest, meets, ties, total
from dassa.engine.markets.figures import keyed
from dassa.engine.markets.limits import limits
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits, round_half_away

WINNERS, PRICES = "ds3.winner-determination", "ds3.three-steps"
STAGES = ("bids", "winners", "pricing")
# Prices are not in whole steps, so a limit on one is taken to this many parts of a euro.
_PARTS = 10**12
# A price that is worked out exactly needs no allowance for rounding.
_EXACT = {"rounds_right": True, "price_allowance": 0, "earnings_allowance": 0}
_MOST_TIES = 20


class Clear(NamedTuple):
    """`winners` is None where the auction fails. `steps` has the facts of each volume step that was tried.

    Where `doubt` says why the solver stopped, `winners` is only the best set found, if any.
    """

    requirements: list[Facts]
    need: Vector
    caps: Caps
    winners: Bids | None
    steps: list[Facts]
    doubt: str = ""


class Outcome(NamedTuple):
    """`steps` is what the three steps give, and `prices` what the rules make of that."""

    winners: Bids
    prices: Vector | None
    falls_back: bool = False
    steps: Vector | None = None
    why_none: str = "no prices within the tariffs pay every winner its amount"


def _grain(limit: Fraction) -> Fraction:
    return Fraction(1, lcm(_PARTS, Fraction(limit).denominator))


@frozen(eq=False, slots=False)
class Auction:
    run: PartRun
    _outcomes: dict[frozenset[Bid], Outcome] = field(factory=dict, init=False)

    @cached_property
    def _held_on(self) -> dt.date | None:
        return next((row["held_on"] for row in self.run.rows("auction")), None)

    @cached_property
    def day(self) -> dt.date:
        """With no date given, the last on which it can have been held: the first day under its contracts."""
        case = self.run.case
        return self._held_on or min(case.store.days(*case.files), default=dt.date.max)

    @cached_property
    def rules(self) -> RulesInForce:
        return self.run.book.on(self.day)

    @cached_property
    def obstacle(self) -> UncheckableError | None:
        """Why not even the valid bids and the volumes to buy are known."""
        calculated = ("price_taker", "volume_step", "bidder_result")
        if not self._held_on and (cause := date_needed(self.run.book, self.day, STAGES, calculated)):
            return UncheckableError("ds3.auction-date", cause)
        try:
            self.clear  # noqa: B018 - worked out here for the error that it may raise
        except UncheckableError as error:
            return error
        return None

    @property
    def doubt(self) -> str:
        """Why the winners are not known, if they are not."""
        return self.obstacle.cause if self.obstacle else self.clear.doubt

    def _holds(self, subject: str, *rows: Facts) -> bool:
        return {*Worksheet(subject, self.day, rows).severities(self.rules)} <= {"note"}

    def gives(self, table: str) -> bool:
        return table in self.run.case.files

    def keyed(self, table: str, day: dt.date | None = None) -> Keyed:
        return dict(sorted(keyed(self.run, table, day).items()))

    @cached_property
    def services(self) -> Keyed:
        return self.keyed("volume_requirements")

    @cached_property
    def tariffs(self) -> Vector:
        return tuple(Fraction(row["tariff"]) for row in self.services.values())

    @cached_property
    def bids(self) -> dict[tuple[str, str], Bid]:
        capabilities = self.keyed("capabilities") if self.gives("capabilities") else None
        bids = read_bids(self.run.rows("package_bids"), self.services, capabilities, self.rules)
        return {(bid.bidder, bid.bid_id): bid for bid in bids}

    @cached_property
    def valid(self) -> Bids:
        return tuple(bid for bid in self.bids.values() if not bid.defect)

    def winner_facts(self, bid: Bid) -> Facts:
        facts = {"unit": bid.bidder, "bid_id": bid.bid_id, "matter": bid.bid_id, "hourly_amount": bid.amount}
        return {**facts, "was_bid": True, "defect": bid.defect, "falls_under": bid.clause, "earlier_win": None}

    @cached_property
    def eligible(self) -> Bids:
        """The bids that the checks on a winner allow. One that they cannot decide stays in."""
        if not {"ds3.winner-is-valid"} & self.rules.amended and not self.rules.amends("published_winner"):
            return self.valid
        sheets = {bid: Worksheet("published_winner", self.day, [self.winner_facts(bid)]) for bid in self.bids.values()}
        return tuple(bid for bid, sheet in sheets.items() if "breach" not in sheet.severities(self.rules))

    @cached_property
    def long_term(self) -> bool:
        return any(bid.facts["start_year"] for bid in self.bids.values())

    @cached_property
    def price_takers(self) -> list[Facts]:
        providers = self.keyed("providers")
        return [
            {**self.services[service], **row, "unit": name}
            for (name, service), row in self.keyed("capabilities").items()
            if providers.get(name, {}).get("technology") == "interconnector" and service in self.services
        ]

    @cached_property
    def taken(self) -> dict[tuple[str, str], Fraction]:
        subject = self.rules["price_taker"]
        return {(row["unit"], row["service"]): needed(subject, "taken", row) for row in self.price_takers}

    def requirements(self, step: int | None = None) -> list[Facts]:
        stepped = self.keyed("volume_steps")
        rows: list[Facts] = []
        for name, row in self.services.items():
            taken = sum((volume for (_, service), volume in self.taken.items() if service == name), Fraction(0))
            facts = {**row, "matter": name, "from_interconnectors": taken}
            if own := stepped.get((step, name)):
                facts |= {"quantity": own["quantity"], "step_row": own}
            rows.append(facts)
        return rows

    def _limits(self, requirements: list[Facts]) -> tuple[Vector, Caps]:
        """The least and the most of each service that the checks let the winners supply."""
        subject, found = self.rules["published_volume"], []
        for k, row in enumerate(requirements):
            volumes = needed(subject, "to_buy", row), *(bid.expected[k] for bid in self.eligible)
            found.append(limits(subject, row, ["supplied"], Fraction(1, lcm(*(each.denominator for each in volumes)))))
        need = tuple(max(least or Fraction(0), Fraction(0)) for least, _ in found)
        return need, tuple((k, most) for k, (_, most) in enumerate(found) if most is not None)

    def volume_facts(self, requirements: list[Facts], winners: Bids) -> list[Facts]:
        volumes = supplied(winners, len(requirements))
        return [{**row, "supplied": volume} for row, volume in zip(requirements, volumes, strict=True)]

    @cached_property
    def published(self) -> Bids | None:
        """None unless winners are published and are bids that may win, one a bidder."""
        keys = self.keyed("published_winners")
        winners = tuple(bid for bid in self.eligible if (bid.bidder, bid.bid_id) in keys)
        one_each = len({bid.bidder for bid in winners}) == len(keys)
        return winners if self.gives("published_winners") and one_each else None

    def _cheapest(self, requirements: list[Facts], need: Vector, caps: Caps) -> tuple[Bids | None, str]:
        try:
            winners, doubt = cheapest(self.eligible, need, caps, reduce=self.run.options.reduce), ""
        except UnprovedError as error:
            winners, doubt = error.best, str(error)
        # Published winners that beat the solver's show that it was wrong.
        theirs = self.published
        if theirs and meets(theirs, need, caps) and (winners is None or total(theirs) < total(winners)):
            winners, doubt = theirs, doubt or "HiGHS missed the published winners, which are better than its own answer"
        try:
            require_followed(self.rules, WINNERS)
            if winners is not None:
                sums = {"published_sum": total(winners), "least_sum": total(winners), "difference": "no change"}
                require_kept(self.rules, WINNERS, "published_winner", map(self.winner_facts, winners))
                require_kept(self.rules, WINNERS, "published_volume", self.volume_facts(requirements, winners))
                require_kept(self.rules, WINNERS, "allocation", [sums])
        except UncheckableError as error:
            return None, error.cause
        return winners, doubt

    @cached_property
    def clear(self) -> Clear:
        tried: list[Facts] = []
        steps: dict[int | None, Any] = {step: row for (step, _), row in self.keyed("volume_steps").items()}
        for step, row in (steps or {None: None}).items():
            requirements = self.requirements(step)
            need, caps = self._limits(requirements)
            winners, doubt = self._cheapest(requirements, need, caps)
            if row:
                least = None if winners is None else total(winners)
                tried.append({**row, "service": None, "matter": f"step {step}", "least_sum": least})
            if not row or decide(self.rules["volume_step"], "affordable", tried[-1]):
                return Clear(requirements, need, caps, winners, tried, doubt)
            if doubt:
                break
        return Clear(requirements, need, caps, None, tried, doubt)

    def why_failed(self, clear: Clear) -> str:
        if clear.steps:
            return "no step of the requirement can be met within its budget"
        for k, name in enumerate(self.services):
            most = {bid.bidder: bid.expected[k] for bid in sorted(self.eligible, key=lambda bid: bid.expected[k])}
            if (offered := sum(most.values())) < clear.need[k]:
                return f"valid bids supply at most {digits(offered)} of {name}, and {digits(clear.need[k])} is needed"
        return "no choice of one bid from each bidder meets all the requirements together"

    def outcome(self, winners: Bids | None) -> Outcome:
        """No winners, where some are needed, is a failed auction."""
        if winners is None or (not winners and any(self.clear.need)):
            return self._priced(Outcome((), (Fraction(0),) * len(self.tariffs), falls_back=not self.long_term))
        if (key := frozenset(winners)) not in self._outcomes:
            try:
                self._outcomes[key] = self._three_steps(winners)
            except UncheckableError as error:
                self._outcomes[key] = Outcome(winners, None, why_none=error.cause)
        return self._outcomes[key]

    def _three_steps(self, winners: Bids) -> Outcome:
        rules, unpriced = self.rules, Outcome(winners, None)
        require_followed(rules, PRICES)
        names, rounding = ("published", "three_step_price"), ("ds3.price-is-right", "ds3.price-is-published")
        ranges = tuple(
            limits(rules["published_price"], {**row, **_EXACT}, names, _grain(row["tariff"]), rounding)
            for row in self.price_facts(unpriced)
        )
        earnings = tuple(
            limits(rules["winner_earnings"], {**self._earning(bid), **_EXACT}, ["earned"], _grain(bid.amount))
            for bid in winners
        )
        bids = tuple(bid for bid in self.bids.values() if not bid.defect or bid in winners)
        if (steps := three_steps(bids, winners, self.tariffs, ranges, earnings)) is None:
            return unpriced
        outcome = self._priced(Outcome(winners, steps))
        if outcome.prices is not None:
            rows = zip(self.price_facts(outcome), outcome.prices, strict=True)
            ours = ({**row, "published": round_half_away(price, PLACES)} for row, price in rows)
            require_kept(rules, PRICES, "published_price", ours)
            require_kept(rules, PRICES, "winner_earnings", self.earnings(winners, outcome.prices))
        return outcome

    def _priced(self, found: Outcome) -> Outcome:
        """With the prices that the rules make of what the three steps found."""
        found = found._replace(steps=found.prices)
        try:
            prices = tuple(needed(self.rules["service_price"], "price", row) for row in self.price_facts(found))
        except UncheckableError as error:
            return found._replace(prices=None, why_none=error.cause)
        return found._replace(prices=prices)

    def _earning(self, bid: Bid) -> Facts:
        facts = {"unit": bid.bidder, "won": bid.bid_id, "matter": bid.bid_id, "asked": bid.amount}
        return {**facts, "volume": sum(bid.expected), "package_bids_row": bid.facts["package_bids_row"]}

    def earnings(self, winners: Bids, prices: Vector) -> list[Facts]:
        return [{**self._earning(bid), "earned": dot(bid.expected, prices)} for bid in winners]

    def keeps_volumes(self, winners: Bids) -> bool:
        return self._holds("published_volume", *self.volume_facts(self.clear.requirements, winners))

    @cached_property
    def published_is_lawful(self) -> bool:
        clear, theirs = self.clear, self.published
        if theirs is None or clear.doubt:
            return False
        if clear.winners is None:
            return self._holds("failed_auction", {"cause": "", "winners": len(theirs), "long_term": self.long_term})
        sums = {"published_sum": total(theirs), "least_sum": total(clear.winners), "difference": ""}
        return self.keeps_volumes(theirs) and self._holds("allocation", sums)

    def lawful(self) -> Iterator[Outcome]:
        """Each outcome that the rules allow; or the published one alone, if it is among them. Raises GaveUpError."""
        clear = self.clear
        if clear.doubt:
            raise GaveUpError(clear.doubt)
        winners = self.published if self.published_is_lawful else clear.winners
        yield self.outcome(winners if winners or clear.winners is not None else None)
        if clear.winners is not None and not self.published_is_lawful:
            others = ties(self.eligible, clear.need, clear.winners, clear.caps, reduce=self.run.options.reduce)
            yield from map(self.outcome, filter(self.keeps_volumes, islice(others, _MOST_TIES)))
            if next(others, None) is not None:
                raise GaveUpError(f"more than {_MOST_TIES} sets of winners tie")

    def price_facts(self, outcome: Outcome) -> list[Facts]:
        published, volumes = self.keyed("published_clearing_prices"), supplied(outcome.winners, len(self.services))
        return [
            {
                **facts,
                "published": (row := published.get(facts["service"], {})).get("price"),
                "published_clearing_prices_row": row.get("published_clearing_prices_row"),
                "falls_back": outcome.falls_back,
                "supplied": volumes[k],
                "three_step_price": None if outcome.steps is None else outcome.steps[k],
            }
            for k, facts in enumerate(self.requirements())
        ]

    def fits(self, price_facts: Facts) -> bool:
        return self._holds("published_price", price_facts)

    def published_prices(self, outcome: Outcome) -> Vector:
        """With the outcome's own for any that is not published."""
        rows = zip(self.price_facts(outcome), outcome.prices or (), strict=False)
        return tuple(price if row["published"] is None else Fraction(row["published"]) for row, price in rows)

    def short(self, outcome: Outcome) -> list[Bid]:
        """The winners that the published prices do not pay as the rules require."""
        rows = self.earnings(outcome.winners, self.published_prices(outcome)) if outcome.prices else []
        return [bid for bid, row in zip(outcome.winners, rows, strict=False) if not self._holds("winner_earnings", row)]

    def yearly(self, winners: Sequence[Bid], prices: Mapping[str, Fraction]) -> dict[tuple[str, str], Fraction | None]:
        """What each holder expects for each service in a year. An interconnector counts as always available."""
        volumes = defaultdict(Fraction, self.taken)
        for bid in winners:
            for name, volume in zip(self.services, bid.expected, strict=True):
                volumes[bid.bidder, name] += volume
        hours = self.rules.number("year_hours")
        return {
            key: round_half_away(volume * prices[key[1]] * hours, 2) if key[1] in prices else None
            for key, volume in volumes.items()
            if volume
        }
