"""One auction: what must be bought, who should win, and the prices that follow from any set of winners."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from attrs import frozen

from dassa.engine.clearing.problem import GaveUpError
from dassa.engine.judge import Judge
from dassa.engine.markets import Market
from dassa.engine.markets.ds3_package.bids import Bid, Bids, Keyed, read_bids, supplied
from dassa.engine.markets.ds3_package.polytope import Vector
from dassa.engine.markets.ds3_package.prices import three_steps
from dassa.engine.markets.ds3_package.winners import UnprovedError, cheapest, meets, ties, total
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits, round_half_away

# The auction has no date, so the latest rules apply.
UNDATED = dt.date.max
_MOST_TIES = 20


class Clear(NamedTuple):
    """`winners` is None where the auction fails. `steps` has the facts of each volume step that was tried.

    Where `doubt` says why the solver stopped, `winners` is only the best set found, if any.
    """

    requirements: list[Facts]
    need: Vector
    winners: Bids | None
    steps: list[Facts]
    doubt: str = ""


class Outcome(NamedTuple):
    """`prices` is None where no prices within the tariffs pay every winner its amount."""

    winners: Bids
    prices: Vector | None
    falls_back: bool = False


@frozen(eq=False, slots=False)
class Auction:
    market: Market

    @cached_property
    def rules(self) -> RulesInForce:
        return self.market.book.on(UNDATED)

    def gives(self, table: str) -> bool:
        return table in self.market.case.files

    def keyed(self, table: str, day: dt.date | None = None) -> Keyed:
        key = [name for name in self.market.case.layout.tables[table].key if name != "trading_day"]
        rows = {tuple(row[name] for name in key): row for row in self.market.rows(table, day)}
        return {name if len(key) > 1 else name[0]: rows[name] for name in sorted(rows)}

    @cached_property
    def services(self) -> Keyed:
        return self.keyed("volume_requirements")

    @cached_property
    def tariffs(self) -> Vector:
        return tuple(Fraction(row["tariff"]) for row in self.services.values())

    @cached_property
    def bids(self) -> dict[tuple[str, str], Bid]:
        capabilities = self.keyed("capabilities") if self.gives("capabilities") else None
        bids = read_bids(self.market.rows("package_bids"), self.services, capabilities, self.rules)
        return {(bid.bidder, bid.bid_id): bid for bid in bids}

    @cached_property
    def valid(self) -> Bids:
        return tuple(bid for bid in self.bids.values() if not bid.defect)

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
        return {(row["unit"], row["service"]): subject.number("taken", row) or Fraction(0) for row in self.price_takers}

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

    def need(self, requirements: list[Facts]) -> Vector:
        return tuple(self.rules["requirement"].number("to_buy", each) or Fraction(0) for each in requirements)

    @cached_property
    def published(self) -> Bids | None:
        """None unless winners are published and are valid bids, one a bidder."""
        keys = self.keyed("published_winners")
        winners = tuple(bid for bid in self.valid if (bid.bidder, bid.bid_id) in keys)
        return (
            winners if self.gives("published_winners") and len({bid.bidder for bid in winners}) == len(keys) else None
        )

    @cached_property
    def clear(self) -> Clear:
        tried: list[Facts] = []
        steps: dict[int | None, Any] = {step: row for (step, _), row in self.keyed("volume_steps").items()}
        for step, row in (steps or {None: None}).items():
            requirements = self.requirements(step)
            need = self.need(requirements)
            try:
                winners, doubt = cheapest(self.valid, need), ""
            except UnprovedError as error:
                winners, doubt = error.best, str(error)
            # Published winners that beat the solver's show that it was wrong.
            if (
                self.published
                and meets(self.published, need)
                and (winners is None or total(self.published) < total(winners))
            ):
                winners = self.published
                doubt = doubt or "HiGHS missed the published winners, which are better than its own answer"
            if row:
                least = None if winners is None else total(winners)
                tried.append({**row, "service": None, "matter": f"step {step}", "least_sum": least})
            if not row or self.rules["volume_step"].value("affordable", tried[-1]):
                return Clear(requirements, need, winners, tried, doubt)
            if doubt:
                return Clear(requirements, need, None, tried, doubt)
        return Clear(requirements, need, None, tried)

    def why_failed(self, clear: Clear) -> str:
        if clear.steps:
            return "no step of the requirement can be met within its budget"
        for k, name in enumerate(self.services):
            most: dict[str, Fraction] = {}
            for bid in self.valid:
                most[bid.bidder] = max(bid.expected[k], most.get(bid.bidder, Fraction(0)))
            if (offered := sum(most.values())) < clear.need[k]:
                return f"valid bids supply at most {digits(offered)} of {name}, and {digits(clear.need[k])} is needed"
        return "no choice of one bid from each bidder meets all the requirements together"

    def outcome(self, winners: Bids | None) -> Outcome:
        """No winners, where some are needed, is a failed auction."""
        tariffs = self.tariffs
        if winners is None or (not winners and any(self.clear.need)):
            return Outcome((), (Fraction(0),) * len(tariffs) if self.long_term else tariffs, not self.long_term)
        return Outcome(
            winners, three_steps(self.valid, winners, tariffs, floor=self.rules.value("price_floor") == "zero")
        )

    @cached_property
    def published_is_lawful(self) -> bool:
        clear = self.clear
        if self.published is None or clear.doubt:
            return False
        if clear.winners is None:
            return not self.published
        return meets(self.published, clear.need) and total(self.published) == total(clear.winners)

    def lawful(self) -> Iterator[Outcome]:
        """Each outcome that the rules allow; or the published one alone, if it is among them. Raises GaveUpError."""
        clear = self.clear
        if clear.doubt:
            raise GaveUpError(clear.doubt)
        yield self.outcome(self.published if self.published_is_lawful and clear.winners is not None else clear.winners)
        if clear.winners is not None and not self.published_is_lawful:
            others = ties(self.valid, clear.need, clear.winners)
            yield from map(self.outcome, islice(others, _MOST_TIES))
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
                "three_step_price": None if outcome.prices is None else outcome.prices[k],
            }
            for k, facts in enumerate(self.requirements())
        ]

    def fits(self, price_facts: Facts) -> bool:
        return Judge(self.rules).holds("published_price", price_facts)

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
