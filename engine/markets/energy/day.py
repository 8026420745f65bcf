"""One trading day: what is audited, what a re-run gives, and what a dispute would move."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from functools import cached_property

from attrs import frozen

from dassa.engine.contract import PartRun, Price
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.omissions import Omission
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.auction import Auction
from dassa.engine.markets.energy.continuous import TRADES, Session, sessions
from dassa.engine.markets.energy.contracts import Contracts
from dassa.engine.markets.energy.coupling import ZONES
from dassa.engine.markets.energy.lawful import followed, lawful
from dassa.engine.markets.energy.period import FLOWS, PRICES, VOLUMES, Period
from dassa.engine.markets.energy.period_sheets import link, position
from dassa.engine.markets.energy.rows import Tables
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import quoted


@frozen(eq=False, slots=False)
class Day:
    """`given` names the published tables that are used; a re-run uses none."""

    run: PartRun
    day: dt.date
    tables: Tables
    given: frozenset[str]

    @property
    def rules(self) -> RulesInForce:
        return self.run.book.on(self.day)

    @cached_property
    def _auctions(self) -> dict[str, Auction]:
        names = self.rules.lists["auction"]
        return {name: Auction(self.rules, self.day, name, self.tables, self.given) for name in names}

    @cached_property
    def audited(self) -> dict[str, Auction]:
        return {name: followed(auction) for name, auction in self._auctions.items()}

    @cached_property
    def lawful(self) -> dict[str, Auction]:
        return {name: lawful(auction) for name, auction in self._auctions.items()}

    def periods(self, auctions: Mapping[str, Auction]) -> Iterator[Period]:
        return (period for auction in auctions.values() for period in auction.selected(self.run.selection))

    def sessions(self) -> Iterator[Session]:
        every = sessions(self.rules, self.tables, published=TRADES in self.given)
        return (session for session in every if self.run.selection.covers(session.orders[0]))

    def contracts(self, auctions: Mapping[str, Auction]) -> list[Contracts]:
        return [Contracts(self.rules, kind, self.tables, auctions) for kind in ("cfd", "ftr")]

    def sheets(self) -> Iterator[Worksheet | Finding]:
        for auction in self.audited.values():
            yield from auction.sheets(self.run.selection)
        for session in self.sessions():
            if not session.gap:
                yield session.sheet()
            elif TRADES in self.given:
                message = f"the book {session.name} cannot be replayed: {session.gap}"
                place = {"trading_day": self.day, "period": session.orders[0]["period"], "reference": session.name}
                yield self.run.remark("unchecked", "continuous", "energy.match", message, **place)
        for each in self.contracts(self.audited):
            subject = "published_" * (each.table in self.given) + each.kind
            yield Worksheet(subject, self.day, [*map(each.published_facts, each.rows)], each.origins, ("amount_eur",))

    def results(self, tables: dict[str, list[Facts]]) -> Iterator[Omission]:
        """Adds the re-run's rows to `tables`, and gives what is left out."""
        for period in self.periods(self.lawful):
            if isinstance(period.clear, str):
                yield Omission(f"not cleared, as {period.clear}", [str(period)])
                continue
            prices = ({"zone": zone, "price_eur_mwh": period.due[zone]} for zone in ZONES)
            tables[PRICES] += [{**period.place, **row} for row in prices if row["price_eur_mwh"] is not None]
            for facts in (position(period, order) for order in period.orders):
                tables[VOLUMES].append({**facts, "amount_eur": self.rules["position"].number("amount_eur", facts)})
            facts = link(period)
            tables[FLOWS].append({**facts, "rent_eur": self.rules["link"].number("rent_eur", facts)})
        for session in self.sessions():
            if session.gap:
                yield Omission(f"not matched: {session.gap}", [f"{self.day}, book {session.name}"])
                continue
            tables[TRADES] += [
                {"trade_id": f"{session.name}/{number}", "trading_day": self.day, **trade}
                for number, trade in enumerate(session.rerun(), 1)
            ]
        for each in self.contracts(self.lawful):
            for row in filter(self.run.selection.covers, each.rows):
                step = self.rules[each.kind].trace("amount_eur", each.facts(row))
                if step.value is None:
                    place = f"{self.day}, period {row['period']}, {quoted(row['contract_id'])}"
                    yield Omission(f"no payment, as {'; '.join(step.gaps())}", [place])
                else:
                    tables[each.table].append({**row, "amount_eur": step.value})

    def prices(self) -> Iterator[Price]:
        for period in self.lawful[str(self.rules.value("disputed_auction"))].selected(self.run.selection):
            # A zone whose orders are not in the case is in dispute only if no zone's are.
            for zone in (each for each in ZONES if each in (period.zones or period.prices)):
                published, right = period.published_price(zone), period.right_price(zone)
                yield Price(str(period), zone, published, right, period.due_step(zone))
