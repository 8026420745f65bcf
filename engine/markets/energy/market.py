"""The day-ahead and intraday markets, and the contracts that hedge them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from dassa.engine.case.origins import row_named
from dassa.engine.contract import PartRun, Payment, Price, Results
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.checks import check_case
from dassa.engine.markets.energy.continuous import TRADES, Session
from dassa.engine.markets.energy.contracts import Contracts
from dassa.engine.markets.energy.coupling import sold
from dassa.engine.markets.energy.day import Day
from dassa.engine.markets.energy.period import VOLUMES, Period
from dassa.engine.markets.energy.period_sheets import position
from dassa.engine.markets.energy.rows import tables_on
from dassa.engine.markets.figures import grouped, with_verdict
from dassa.engine.markets.parts import DailyMarket
from dassa.engine.markets.strays import IN_FULL, EmptyTables, periods_held
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import quoted
from dassa.rules.schema import Severity


def payments(day: Day) -> Iterator[Payment]:
    for period, right in zip(day.periods(day.audited), day.periods(day.lawful), strict=True):
        yield from _in_auction(period, right)
    for session in day.sessions():
        yield from _in_session(day, session)
    for contracts, lawful in zip(day.contracts(day.audited), day.contracts(day.lawful), strict=True):
        yield from _under_contracts(day, contracts, lawful)


def _in_auction(period: Period, right: Period) -> Iterator[Payment]:
    def amount(facts: Facts, volume: Fraction | None, price: Fraction | None) -> Fraction | None:
        return period.rules["position"].number("amount_eur", {**facts, "accepted_mwh": volume, "settled_price": price})

    for order, same in zip(period.orders, right.orders, strict=True):
        facts, zone = position(period, order), order.facts["zone"]
        price = period.published_price(zone) if zone in period.prices else period.due[zone]
        payment = Payment(
            f"{period}, {facts['order_id']}",
            facts["unit"],
            facts["party"] or facts["unit"],
            facts["auction"],
            published=facts["published_eur"],
            ours=amount(facts, right.right_volume(same), right.right_price(zone)),
            due=amount(facts, facts["accepted_mwh"], price),
            follows_from=("pricing", "volumes"),
            factors={"mwh": facts["accepted_mwh"], "price_eur": price},
        )
        yield with_verdict(payment, period.rules["published_position"], facts, "published_eur")


def _in_session(day: Day, session: Session) -> Iterator[Payment]:
    """Trades are published, and their amounts are not."""
    rerun = [] if session.gap else session.rerun()
    worths: list[dict[str, Fraction]] = [defaultdict(Fraction), defaultdict(Fraction)]
    for worth, trades in zip(worths, (rerun, rerun if session.trades is None else session.trades), strict=True):
        for trade in trades:
            for column in ("buy_order_id", "sell_order_id"):
                worth[trade[column]] += trade["mwh"] * trade["price"]
    for order in session.orders:
        place = f"{day.day}, period {order['period']}, {order['order_id']}"
        ours, due = (None if session.gap else sold(order, worth[order["order_id"]] * order["span"]) for worth in worths)
        payment = Payment(place, order["unit"], order["party"] or order["unit"], "continuous", None, ours, due)
        yield with_verdict(payment._replace(follows_from=("continuous",)), day.rules["published_arrival"], order, "")


def _under_contracts(day: Day, contracts: Contracts, lawful: Contracts) -> Iterator[Payment]:
    subject = day.rules[f"published_{contracts.kind}"]
    for row in filter(day.run.selection.covers, contracts.rows):
        facts = contracts.published_facts(row)
        paid = facts["published_eur"] if contracts.table in day.given else None
        amounts = (paid, lawful.amount(row, "right"), contracts.amount(row))
        for role, sign in (("seller", -1), ("buyer", 1), ("holder", 1)):
            if role in row:
                published, ours, due = (each and sign * each for each in amounts)
                place = f"{day.day}, period {row['period']}, {role} of {row['contract_id']}"
                payment = Payment(place, row[role], row[role], contracts.kind, published, ours, due)
                yield with_verdict(payment._replace(follows_from=("pricing",)), subject, facts, "published_eur")


_RULE = "energy.strays"
_INPUTS = {
    "published_intraday_trades": "intraday_orders",
    "published_cfd_payments": "cfds",
    "published_ftr_payments": "ftrs",
}


def strays(day: Day) -> Iterator[Finding]:
    def remark(severity: Severity, stage: str, rule: str, message: str, name: str, period: int | None) -> Finding:
        return day.run.remark(severity, stage, rule, message, trading_day=day.day, period=period, reference=name)

    for table, row, name, lacking in _unknown_names(day):
        where = row_named(table, row[f"{table}_row"])
        message = f"in {where}, `{table}` names {quoted(name)}, for which `{lacking}` has no row"
        stage = day.run.case.layout.tables[table].stage
        yield remark("unchecked", stage or "volumes", IN_FULL if stage else _RULE, message, name, row.get("period"))
    # A capacity is there whether or not anything was traded, and a contract whether or not it is audited.
    for name, rows in grouped(filter(day.run.selection.covers, day.tables["capacities"]), "auction").items():
        if idle := sorted(row["period"] for row in rows if row["period"] not in day.audited[name].periods):
            message = f"`capacities` has {name} period {listed(map(str, idle))}, of which the case holds nothing else"
            yield remark("note", "volumes", _RULE, message, f"{name} capacity", idle[0])
    for each in day.contracts(day.audited):
        unaudited = filter(day.run.selection.covers, each.rows if each.table not in day.given else ())
        for name, rows in grouped(filter(each.lacks_price, unaudited), "contract_id").items():
            unpriced = sorted(row["period"] for row in rows)
            message = f"the case holds no price for {quoted(name)} in period {listed(map(str, unpriced))}"
            yield remark("note", each.kind, _RULE, message, name, unpriced[0])


def _unknown_names(day: Day) -> Iterator[tuple[str, Facts, str, str]]:
    """The table, the row, what it names and the table that lacks that."""
    for period in day.periods(day.audited):
        yield from ((VOLUMES, row, row["order_id"], "auction_orders") for row in period.strays)
    for row in day.tables["order_conditions"]:
        for name in sorted({row["order_id"], row["parent_id"]} - {None, *day.audited[row["auction"]].orders}):
            yield "order_conditions", row, name, "auction_orders"
    orders = {row["order_id"] for row in day.tables["intraday_orders"]}
    for row in day.tables[TRADES]:
        for name in sorted({row["buy_order_id"], row["sell_order_id"]} - orders)[:1]:
            yield TRADES, row, name, "intraday_orders"
    for each in day.contracts(day.audited):
        yield from ((each.table, row, row["contract_id"], f"{each.kind}s") for row in each.strays())


class EnergyRun(PartRun):
    def _days(self, *, published: bool = True) -> Iterator[Day]:
        given = frozenset(self.case.published if published else ())
        return (Day(self, day, tables_on(self.case, day), given) for day in self.days())

    def count(self) -> int:
        days = {day for day, _ in periods_held(self, *self.case.files)}
        return len(days if self.selection.periods else self.days())

    def checks(self) -> Iterator[Worksheet | Finding]:
        for day in self._days():
            yield from day.sheets()
            yield from strays(day)

    def results(self) -> Results:
        tables: dict[str, list[Facts]] = defaultdict(list)
        omitted = [each for day in self._days(published=False) for each in day.results(tables)]
        return Results(tables, omitted)

    def prices(self) -> Iterator[Price]:
        return (price for day in self._days() for price in day.prices())

    def payments(self) -> Iterator[Payment]:
        return (payment for day in self._days() for payment in payments(day))


class Energy(DailyMarket):
    part_run = EnergyRun
    priced_by = ("trading_day", "period")
    check_case = staticmethod(check_case)

    def case_checks(self, shared: None, carried: object) -> list[EmptyTables]:
        causes = {
            table: f"with none in `{inputs}` nothing shows that it should have none"
            for table in self.case.published
            if not self.case.store.days(table, inputs := _INPUTS.get(table, "auction_orders"))
        }
        return [EmptyTables(self, _RULE, causes)]


MARKET = Energy
