"""The balancing market's imbalance prices and payments."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.origins import row_named
from dassa.engine.case.problems import Problems
from dassa.engine.case.read import frames_of
from dassa.engine.contract import PartRun, Payment, Price, Results
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.omissions import Omission
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.figures import grouped
from dassa.engine.markets.imbalance import working
from dassa.engine.markets.imbalance.payments import PAYMENTS, Ledger
from dassa.engine.markets.imbalance.prices import FIVE_MINUTE_PRICES, SETTLEMENT_PRICES, FiveMinutes, HalfHour
from dassa.engine.markets.imbalance.repeats import counted_once, disagreements, lookalikes
from dassa.engine.markets.parts import DailyMarket
from dassa.engine.markets.strays import EmptyTables, Refusal, periods_held
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits
from dassa.rules.schema import Severity

_PRICE_INPUTS = ("backup_prices", "scarcity_prices")


class _ScarcitySheet(Worksheet):
    def faults(self, judge: Judge) -> list[Fault]:
        """A price that breaks two rules moves the money once."""
        faults = super().faults(judge)
        repeated = [fault for fault in faults if fault.severity == "breach"][1:]
        return [fault.but(impact_eur=None) if fault in repeated else fault for fault in faults]


class ImbalanceRun(PartRun):
    def _half_hours(self) -> Iterator[HalfHour]:
        dated = [name for name in self.case.layout.tables if self.case.store.is_daily(name)]
        for day in self.days():
            rows = {name: grouped(filter(self.selection.covers, self.rows(name, day)), "period") for name in dated}
            rows["acceptances"] = {period: counted_once(own) for period, own in rows["acceptances"].items()}
            for period in sorted({period for own in rows.values() for period in own}):
                place = {"trading_day": day, "period": period, "half_hour": f"{day}, period {period}"}
                yield HalfHour(self.book.on(day), place, {name: own.get(period, []) for name, own in rows.items()})

    def count(self) -> int:
        return len(periods_held(self, *self.case.files))

    def checks(self) -> Iterator[Worksheet | Finding]:
        for half_hour in self._half_hours():
            yield from self._sheets(half_hour, stakes=True)
            yield from self._strays(half_hour)
            place = {name: half_hour.place[name] for name in ("trading_day", "period")}
            for message in lookalikes(half_hour.tables["acceptances"]):
                yield self.remark("note", "pricing", "imbalance.repeats", message, **place)

    def unproven_empty(self) -> list[str]:
        """An empty table is judged only where the case holds enough to say what is owed."""
        shows: dict[str, Callable[[HalfHour], object]] = {
            FIVE_MINUTE_PRICES: lambda each: each.tables["acceptances"],
            SETTLEMENT_PRICES: lambda each: each.settled_price is not None,
            PAYMENTS: lambda each: each.tables["acceptances"] or each.tables["positions"],
        }
        empty = (table for table in self.case.published if not self.case.store.days(table))
        return [table for table in empty if table not in shows or not any(map(shows[table], self._half_hours()))]

    def checks_again(self, breaches: Sequence[Finding]) -> Iterator[Worksheet | Finding]:
        places = {(each.trading_day, each.period) for each in breaches}
        for half_hour in self._half_hours():
            if (half_hour.place["trading_day"], half_hour.place["period"]) in places:
                yield from self._sheets(half_hour, stakes=False)

    def _sheets(self, half_hour: HalfHour, *, stakes: bool) -> Iterator[Worksheet | Finding]:
        day, ledger = half_hour.place["trading_day"], Ledger(half_hour)
        yield from self._five_minute_sheets(half_hour, ledger if stakes else None)
        yield from working.sheets(self, half_hour)
        facts, average = dict(half_hour.facts), half_hour.audited
        if stakes and facts["published_price"] not in (None, average.price):
            facts["moved_eur"] = ledger.moved(facts["published_price"], average.price)
        # A case may hold only part of a half hour, and then owes no price for it.
        if half_hour.settled_price is not None:
            absent = self._not_downloaded(SETTLEMENT_PRICES, half_hour, "this half hour")
            subject = "published_half_hour" if SETTLEMENT_PRICES in self.case.files and not absent else "half_hour"
            yield from absent
            yield Worksheet(subject, day, [facts], average.origins, ("settlement_price",))
        subject = "published_payment" if PAYMENTS in self.case.files else "payment"
        yield Worksheet(subject, day, list(ledger.rows()), ledger.origins, ("amount_eur",))
        if PAYMENTS in self.case.files and ledger.gap and not ledger.lines and half_hour.tables["acceptances"]:
            message = f"no payment is published, and none can be worked out, as {ledger.gap}"
            place = {"trading_day": day, "period": half_hour.place["period"]}
            yield self.remark("unchecked", "settlement", "imbalance.top-ups", message, **place)

    def _not_downloaded(self, table: str, held: HalfHour | FiveMinutes, matter: str) -> list[Finding]:
        """SEMO's prices come in a report each, so one that the case lacks may well have been published."""
        if held.tables[table] or table not in self._downloaded:
            return []
        message = f"the case has no report of the price of {matter}; download it, to have it checked"
        place = {name: held.place[name] for name in ("trading_day", "period")}
        stage = self.case.layout.tables[table].stage
        return [self.remark("unchecked", stage, "imbalance.strays", message, **place, reference=matter)]

    @cached_property
    def _downloaded(self) -> set[str]:
        labels = {table: self.case.origins.parts.get(table, [label]) for table, label in self.case.files.items()}
        return {table for table, own in labels.items() if any(each.lower().endswith(".xml") for each in own)}

    def _strays(self, half_hour: HalfHour) -> Iterator[Finding]:
        """Rows of input for a period of which the case holds no acceptances and no price."""
        empty = [part for part in half_hour.parts if not part.ranked and part.published is None]
        priced = len(empty) < len(half_hour.parts) or half_hour.tables[SETTLEMENT_PRICES]
        strays = [(name, part.tables[name], part.matter) for part in empty for name in _PRICE_INPUTS]
        if not priced and PAYMENTS not in self.case.files:
            strays.append(("positions", half_hour.tables["positions"], "this half hour"))
        for table, rows, matter in (each for each in strays if each[1]):
            first = min(abs(row[f"{table}_row"]) for row in rows)
            where = row_named(table, first) + f" of `{table}`" * (table not in self.case.origins.parts)
            message = f"{where} is for {matter}, of which the case holds no acceptances and no price"
            # A backup price is there whether or not anything happened.
            severity: Severity = "note" if table == "backup_prices" else "unchecked"
            place = {"trading_day": half_hour.place["trading_day"], "period": half_hour.place["period"]}
            yield self.remark(severity, "pricing", "imbalance.strays", message, **place, reference=f"{table}, {matter}")

    def _five_minute_sheets(self, half_hour: HalfHour, ledger: Ledger | None) -> Iterator[Worksheet | Finding]:
        """With no ledger, a wrong price has neither its working nor its money at stake, which are costly."""
        day = half_hour.place["trading_day"]
        published = FIVE_MINUTE_PRICES in self.case.files
        for part in half_hour.parts:
            wrong = None not in (part.published, part.ours) and not part.agrees
            # An unlawful scarcity price is the one fault behind the figures that follow from it.
            carried = part.unlawful and (part.published is None or part.as_applied.agrees)
            moved = None
            if ledger and (wrong or carried):
                unused = not wrong and half_hour.right_price == half_hour.settled_price
                right = half_hour.audited if unused else half_hour.put_right(part)
                moved = ledger.moved(half_hour.audited.price, right.price)
            if part.ranked or part.published is not None:
                facts = {**part.facts, "worked_out": part.ours is not None, "moved_eur": moved}
                facts["applied_price"] = part.as_applied.unrounded if part.unlawful else None
                if part.ours is not None and part.ours == facts["scarcity_price"]:
                    facts["falls_under"] = ["ISEM-4.5.9.2"]
                origins = None if wrong and not ledger else part.origins
                yield from (absent := self._not_downloaded(FIVE_MINUTE_PRICES, part, part.matter))
                subject = "published_five_minutes" if published and not absent else "five_minutes"
                yield Worksheet(subject, day, [facts], origins, ("imbalance_price",))
            if part.tables["scarcity_prices"]:
                yield _ScarcitySheet("scarcity", day, [{**part.given, "moved_eur": moved if carried else None}])
            if part.ranked:
                yield Worksheet("acceptance", day, part.ranked.actions, part.ranked.action_origins, ("weight_mwh",))

    def results(self) -> Results:
        tables: dict[str, list[Facts]] = {FIVE_MINUTE_PRICES: [], SETTLEMENT_PRICES: [], PAYMENTS: []}
        omitted: list[Omission] = []
        for half_hour in self._half_hours():
            omitted += [Omission(said, [str(half_hour)]) for said in lookalikes(half_hour.tables["acceptances"])]
            for part in (each for each in half_hour.parts if each.ranked):
                if part.unlawful:
                    why = "no use is made of the scarcity price as applied, as it is unlawful"
                    omitted.append(Omission(why, [str(half_hour)]))
                if part.ours is None:
                    why = "; ".join(part.step(published=False).gaps())
                    omitted.append(Omission(f"no imbalance price, as {why}", [f"{half_hour}, {part.matter}"]))
                else:
                    tables[FIVE_MINUTE_PRICES].append({**part.place, "price_eur_mwh": part.ours})
            if (price := half_hour.rerun.price) is None:
                why = "no settlement price or payments, as some five-minute price is not known"
                omitted.append(Omission(why, [str(half_hour)]))
                continue
            tables[SETTLEMENT_PRICES].append({**half_hour.place, "price_eur_mwh": price})
            ledger = Ledger(half_hour)
            for unit, kind in ledger.lines if "positions" in self.case.files else ():
                if (amount := ledger.amount((unit, kind), price)) is None:
                    why = f"no {kind} payment, as a quantity behind it is not known"
                    omitted.append(Omission(why, [f"{half_hour}, {unit}"]))
                elif amount:
                    tables[PAYMENTS].append({**half_hour.place, "unit": unit, "kind": kind, "amount_eur": amount})
        return Results({name: rows for name, rows in tables.items() if rows or name == FIVE_MINUTE_PRICES}, omitted)

    def prices(self) -> Iterator[Price]:
        for half_hour in self._half_hours():
            if half_hour.rules.value("disputed_price") == "half_hour":
                working = half_hour.disputed.step()
                yield Price(str(half_hour), "the half hour", half_hour.announced_price, half_hour.proven_price, working)
                continue
            for part in (each for each in half_hour.parts if each.ranked or each.unlawful):
                ours = None if part.unproven else part.published if part.agrees else part.ours
                yield Price(str(half_hour), part.matter, part.published, ours, part.step(published=False))

    def payments(self) -> Iterator[Payment]:
        for half_hour in self._half_hours():
            yield from Ledger(half_hour).payments(given=PAYMENTS in self.case.files)


def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
    """What must be true of the acceptances before any rule can be applied."""
    whole, hint = pl.col("mwh"), "give it the sign of `mwh`, and no greater size"
    outside = ~pl.col("eligible_mwh").is_between(pl.min_horizontal(whole, 0), pl.max_horizontal(whole, 0))
    for row in (row for frame in frames_of(case, "acceptances") for row in frame.filter(outside).to_dicts()):
        cause = f"{digits(row['eligible_mwh'])} MWh is not a part of the {digits(row['mwh'])} MWh accepted"
        problems.extend([Refusal("acceptances", row, "eligible_mwh", cause, hint).problem(case)])
    problems.extend(each.problem(case) for each in disagreements(case))


class Imbalance(DailyMarket):
    part_run = ImbalanceRun
    priced_by = ("trading_day", "period")
    check_case = staticmethod(check_case)

    def case_checks(self, shared: None, carried: object) -> list[EmptyTables]:
        tables = ImbalanceRun(self.case, self.book, self.selection).unproven_empty()
        cause = "the case holds too little to show that it should have none"
        return [EmptyTables(self, "imbalance.strays", dict.fromkeys(tables, cause))]


MARKET = Imbalance
