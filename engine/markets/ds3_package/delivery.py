"""Each trading period under the contracts: the payments due, and the balancing offers owed."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from attrs import frozen

from dassa.engine.contract import Results, Rows
from dassa.engine.judging.judge import Judge, Origins
from dassa.engine.judging.omissions import Omission
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.ds3_package.auction import Auction
from dassa.engine.markets.ds3_package.bids import Keyed
from dassa.engine.markets.figures import cited, to_the_cent
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import round_half_away

_LEVELS = {"at_market": "market_mw", "at_dispatch": "dispatch_mw"}
OFFERS, PAYMENTS = "published_offers", "published_payments"
# The column that tells a provider's lines of one period apart, and the figure that no row means is zero.
LINES = {OFFERS: ("kind", "mw"), PAYMENTS: ("service", "amount")}
# The subject that works each line out, and what an explanation shows of it.
_RESULTS = {OFFERS: ("required_offer", ("owed_mw",)), PAYMENTS: ("payment", ("available", "paid_volume", "due"))}


class Terms(NamedTuple):
    """The contracted quantities of each provider whose contract is known, and the prices that are known."""

    contracts: Mapping[str, Mapping[str, Fraction]]
    prices: Mapping[str, Fraction]
    # Whether an offer's price counts the payments that it brings in cents, or exactly.
    in_cents: bool = True


@frozen(eq=False, slots=False)
class Delivery:
    auction: Auction

    @cached_property
    def _tables(self) -> dict[str, Keyed]:
        return {name: self.auction.keyed(name) for name in ("providers", "capabilities", "published_clearing_prices")}

    def holds(self, table: str, day: dt.date, facts: Facts) -> bool:
        return Judge(self.auction.run.book.on(day)).holds(table.removesuffix("s"), _Blank(facts))

    def payment(self, day: dt.date, position: Facts, service: str, terms: Terms) -> Facts:
        name = position["unit"]
        unknown = {"capability": 0 if self.auction.gives("capabilities") else None}
        facts: dict[str, Any] = {
            **self._tables["capabilities"].get((name, service), unknown),
            **self.auction.services.get(service, {}),
            **position,
            "service": service,
            "matter": f"{service} in period {position['period']} of {day}",
            "price": terms.prices.get(service),
        }
        if name in terms.contracts and service in self.auction.services:
            facts["contracted"] = terms.contracts[name].get(service, Fraction(0))
        subject = self.auction.run.book.on(day)["service_position"]
        for volume, level in _LEVELS.items():
            # With no row of `positions`, even plant that is available at any output may be on an outage.
            if (output := facts.get(level)) is not None:
                facts[volume] = subject.number("realisable", _Blank(facts, output_mw=output))
        return _Blank(facts)

    def offer(self, day: dt.date, position: Facts, kind: str, terms: Terms) -> Facts:
        facts = _Blank(position, kind=kind, matter=f"{kind.upper()} in period {position['period']} of {day}")
        if (contract := terms.contracts.get(position["unit"])) is None:
            return facts
        held = [service for service, volume in contract.items() if volume]
        subject = self.auction.run.book.on(day)["payment"]
        stays, starts = (
            [self.payment(day, {**position, "dispatch_mw": facts[level]}, service, terms) for service in held]
            for level in ("market_mw", "min_mw")
        )
        if all(line["basis"] for line in stays):
            facts["reserve"] = max((line["contracted"] for line in stays if line["basis"] == "reserve"), default=0)
        if all(line["at_market"] is not None for line in stays):
            facts["short"] = max((line["contracted"] - line["at_market"] for line in stays), default=0)
        before, after = ([subject.number("due", line) for line in lines] for lines in (stays, starts))
        if None not in (*before, *after):
            was, now = (
                sum(round_half_away(due, 2) if terms.in_cents else due for due in dues if due)
                for dues in (before, after)
            )
            facts["payments_gained"] = now - was
        return facts

    def lines(self, table: str, day: dt.date, terms: Terms) -> Iterator[tuple[Facts, Callable[[Terms], Facts]]]:
        """Each line that is published or may be owed: its row, if any, and its facts under any terms."""
        auction, (column, figure) = self.auction, LINES[table]
        positions, published = auction.keyed("positions", day), auction.keyed(table, day)
        periods = {key[1] for key in (*positions, *published)}
        holders = {(name, period) for name, own in terms.contracts.items() if own for period in periods}
        keys = set(published)
        for name, period in {*positions, *holders}:
            # A contract that is not known may be for anything.
            held = terms.contracts.get(name, auction.services)
            able = (each for each in auction.services if (name, each) in self._tables["capabilities"])
            parts = {*able, *held} if column == "service" else auction.rules.lists["offer"] if held else ()
            keys |= {(name, period, part) for part in parts}
        for name, period, part in sorted(keys):
            place = {"bidder": name, "unit": name, "trading_day": day, "period": period}
            if auction.run.selection.covers(place):
                position = {**self._tables["providers"].get(name, {}), **positions.get((name, period), {}), **place}
                facts = partial(self.payment if column == "service" else self.offer, day, position, part)
                yield published.get((name, period, part), {figure: 0}), facts

    def sheet(self, table: str, day: dt.date, rows: Rows) -> Worksheet:
        own, results = _RESULTS[table]
        subject = table.removesuffix("s") if self.auction.gives(table) else own
        return Worksheet(subject, day, rows, partial(self._origins, day), results)

    def payments_due(self, day: dt.date, terms: Terms) -> Iterator[Facts]:
        for row, under in self.lines(PAYMENTS, day, terms):
            facts = under(terms)
            due = self.auction.run.book.on(day)["payment"].number("due", facts)
            # A published figure that is exact, or lawfully rounded, is the right one.
            stands = bool(row.get("amount")) and self.holds(PAYMENTS, day, {**facts, **row})
            key = {name: facts[name] for name in ("bidder", "trading_day", "period", "service")}
            yield {**key, "amount": Fraction(row["amount"]) if stands else to_the_cent(due)}

    def _offers_owed(self, day: dt.date, terms: Terms) -> Iterator[Facts]:
        subject = self.auction.run.book.on(day)["required_offer"]
        for _, under in self.lines(OFFERS, day, terms):
            facts = under(terms)
            key = {name: facts[name] for name in ("bidder", "trading_day", "period", "kind")}
            mw, price = subject.number("owed_mw", facts), subject.number("owed_price", facts)
            yield {**key, "mw": mw, "price": to_the_cent(price)}

    def results(self, terms: Terms) -> Results:
        tables, omissions = {}, []
        owing = {OFFERS: self._offers_owed, PAYMENTS: self.payments_due} if self.auction.gives("positions") else {}
        for table, rows in owing.items():
            owed = [row for day in self.auction.run.days() for row in rows(day, terms) if row[LINES[table][1]] != 0]
            tables[table] = [row for row in owed if None not in row.values()]
            cause = f"`{table}` lacks {{count}} lines for which a fact is missing; `dassa explain` says which."
            omissions.append(Omission(cause, [row["bidder"] for row in owed if None in row.values()]))
        return Results(tables, omissions)

    def _origins(self, day: dt.date, facts: Facts) -> Origins:
        if "service" not in facts:
            return {}
        subject, origins = self.auction.run.book.on(day)["service_position"], {}
        for volume, level in _LEVELS.items():
            if facts.get(level) is None:
                gap = "`positions` has no row for it in this period"
                origins[volume] = Step("fact", volume, None, "missing", gap=gap)
                continue
            output = cited("positions", facts, level, "the position")
            origins[volume] = subject.trace("realisable", _Blank(facts, output_mw=output.value), {"output_mw": output})
        row = self._tables["published_clearing_prices"].get(facts["service"])
        if row and row["price"] == facts["price"]:
            origins["price"] = cited("published_clearing_prices", row, "price", "the published price")
        for bid in self.auction.published or ():
            for line in bid.facts["lines"] if bid.bidder == facts["unit"] else ():
                if (line["service"], line["quantity"]) == (facts["service"], facts["contracted"]):
                    about = f"the quantity in winning bid {bid}"
                    origins["contracted"] = cited("package_bids", line, "quantity", about)
        return origins


class _Blank(dict[str, Any]):
    """Facts in which any that is not given is missing."""

    def __missing__(self, name: str) -> None:
        return None
