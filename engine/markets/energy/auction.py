"""One auction of one day."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from functools import cached_property

from attrs import field, frozen

from dassa.engine.case.case import Selection
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.conditions import Conditions
from dassa.engine.markets.energy.coupling import SEM
from dassa.engine.markets.energy.orders import Order
from dassa.engine.markets.energy.period import FLOWS, PRICES, VOLUMES, Period
from dassa.engine.markets.energy.period_sheets import link_sheet, position_sheet, price_sheet
from dassa.engine.markets.energy.rows import Tables
from dassa.engine.markets.figures import grouped
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts


@frozen(eq=False, slots=False)
class Auction:
    """`given` names the published tables that are used; a re-run uses none.

    `unknown` says why a period is not to be cleared, and `struck` names the orders that are taken as rejected.
    """

    rules: RulesInForce
    day: dt.date
    name: str
    tables: Tables
    given: frozenset[str]
    unknown: Mapping[int, str] = field(factory=dict)
    corrected: bool = False
    struck: frozenset[str] = frozenset()

    def _rows(self, table: str) -> list[Facts]:
        used = table in self.given or table not in (PRICES, VOLUMES, FLOWS)
        return [row for row in self.tables[table] if used and row["auction"] == self.name]

    @cached_property
    def orders(self) -> dict[str, Order]:
        conditions, results = (grouped(self._rows(table), "order_id") for table in ("order_conditions", VOLUMES))
        # A re-clear breaks ties in this order, which is of what the orders say and not of their rows.
        pairs = sorted(
            self._rows("auction_orders"),
            key=lambda row: (row["zone"] != SEM, row["period"], row["price"], -row["mwh"], row["order_id"]),
        )
        return {
            name: Order(
                self.rules,
                rows,
                conditions.get(name, [{}])[0],
                {row["period"]: row for row in results.get(name, ())} if VOLUMES in self.given else None,
                name in self.struck,
            )
            for name, rows in grouped(pairs, "order_id").items()
        }

    @cached_property
    def periods(self) -> dict[int, Period]:
        capacities, prices, flows = (grouped(self._rows(table), "period") for table in ("capacities", PRICES, FLOWS))
        strays = grouped((row for row in self._rows(VOLUMES) if row["order_id"] not in self.orders), "period")
        zones = frozenset(order.facts["zone"] for order in self.orders.values())
        numbers = {*prices, *flows, *strays, *(at for order in self.orders.values() for at in order.pairs)}
        return {
            at: Period(
                self.rules,
                {"trading_day": self.day, "auction": self.name, "period": at},
                [order for order in self.orders.values() if at in order.pairs],
                zones,
                self.given,
                capacities.get(at, [{}])[0],
                {row["zone"]: row for row in prices.get(at, ())},
                flows.get(at, [{}])[0],
                strays.get(at, ()),
                self.unknown.get(at, ""),
                self.corrected,
            )
            for at in sorted(numbers)
        }

    def selected(self, selection: Selection) -> list[Period]:
        return [period for period in self.periods.values() if selection.covers(period.place)]

    def _breached(self, sheet: Worksheet) -> bool:
        faults = sheet.faults(Judge(self.rules))
        return any(fault.finding.rule in _UNBALANCING and fault.severity == "breach" for fault in faults)

    def sheets(self, selection: Selection) -> Iterator[Worksheet]:
        periods, conditions = self.selected(selection), Conditions(self.rules, self.orders, self.periods)
        orders = dict.fromkeys(order for period in periods if VOLUMES in self.given for order in period.orders)
        whole = {order: list(conditions.sheets(order)) for order in orders}
        for period in periods:
            positions = position_sheet(period)
            own = (positions, *(sheet for order in period.orders for sheet in whole.get(order, ())))
            yield price_sheet(period)
            if period.orders or period.flow_row:
                yield link_sheet(period, order_at_fault=not period.link.balanced and any(map(self._breached, own)))
            yield positions
        yield from (sheet for sheets in whole.values() for sheet in sheets)
        yield from conditions.group_sheets({order.facts["order_id"] for order in orders})


# The faults in one order's volume that would also put its period out of balance.
_UNBALANCING = ("energy.accepted-volume", "energy.block-whole", "energy.refused-order")
