"""What happens after a synthetic auction: trades, positions, lapses, availability and RAD."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from random import Random

import polars as pl

from dassa.engine.case.calendar import duration, on_day_before, period_start
from dassa.engine.markets.dassa.example.inputs import (
    Recipe,
    Unit,
    as_text,
    daily_tables,
    fleet,
    hundredths,
    irish,
    mw,
    products,
    standing_tables,
)
from dassa.engine.markets.dassa.keys import AuctionKey, rows_by_auction
from dassa.engine.markets.dassa.settlement.scalars import months_before
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

_MINUTE = dt.timedelta(minutes=1)


def record_tables(recipe: Recipe, rules: RulesInForce) -> dict[str, pl.DataFrame]:
    """Most units have a clean record; a few have lost some of each scalar."""
    random, history, incidents = Random(f"{recipe.seed} record"), [], []
    for unit in fleet(recipe):
        unreliable = random.randrange(4) == 0
        for service, direction in products(recipe, rules):
            product = {"unit": unit.name, "service": service, "direction": direction}
            for back in range(3):
                month, confirmed = months_before(recipe.first_day, back), random.randint(2000, 9000)
                lost = confirmed * random.randint(5, 20) * 10 if unreliable else random.randrange(confirmed * 10)
                history.append(
                    {**product, "month": f"{month:%Y-%m}", "confirmed_mw": confirmed, "unavailable_mw": mw(lost)}
                )
            if unreliable and random.randrange(2):
                at = dt.datetime.combine(months_before(recipe.first_day, 1), dt.time(9), dt.UTC)
                incidents.append({**product, "at": irish(at), "q": hundredths(random.randint(0, 40))})
    return {name: as_text(rows) for name, rows in (("history", history), ("incidents", incidents)) if rows}


def later_tables(
    recipe: Recipe, day: dt.date, rules: RulesInForce, requirements: pl.DataFrame, orders: pl.DataFrame
) -> dict[str, pl.DataFrame]:
    """`orders` holds the day's awards."""
    random, units = Random(f"{recipe.seed} {day} later"), fleet(recipe)
    awards = {
        key: {row["unit"]: int(row["awarded_mw"] * 1000) for row in rows}
        for key, rows in rows_by_auction(orders).items()
    }
    rows: dict[str, list[Facts]] = defaultdict(list)
    periods = sorted({key.period for key in awards})
    for period in periods:
        for unit in (unit for unit in units if unit.technology in ("conventional", "dsu")):
            # One unit in a hundred runs flat out, and so has no room upward.
            fpn = unit.mw * (4 if random.randrange(100) == 0 else 2)
            rows["gate_positions"].append({"unit": unit.name, "trading_day": day, "period": period, "fpn_mw": fpn})
    for unit in [unit for unit in units if unit.technology == "storage"][::4]:
        rows["responses"].append({"unit": unit.name, "at": irish(period_start(day, periods[0], rules) - 108 * _MINUTE)})
    totals = requirements.filter(zone="ALL", response="any").filter(pl.col("ffr_category").is_null())
    for row in totals.iter_rows(named=True):
        key = AuctionKey(day, int(row["period"]), row["service"], row["direction"])
        gate = period_start(day, key.period, rules) - duration(rules.number("gate_closure_before"))
        for table, each in _happenings(random, recipe, units, awards.get(key, {}), gate):
            reference = {"order_id": f"T{day:%y%m%d}-{len(rows.get(table, ())) + 1}"} if table == "trade_orders" else {}
            rows[table].append({**reference, **key._asdict(), **each})
        short = random.randrange(100) < recipe.rad_auctions
        required = int(row["required_mw"]) * (2 if short else 0)
        need = {"zone": "ALL", "response": "any", "ffr_category": None, "required_mw": required}
        rows["realtime_requirements"].append({**key._asdict(), **need})
        for unit in units if short else ():
            offer = {"step": 1, "price": hundredths(random.randint(10, 400)), "cumulative_mw": unit.mw}
            at = on_day_before(day, rules.number("gate_opens"))
            name = f"R{day:%y%m%d}-{len(rows.get('rad_offers', ())) + 1}"
            head = {"bid_id": name, "unit": unit.name, **key._asdict()}
            rows["rad_offers"].append({**head, **offer, "submitted_at": irish(at)})
    return {table: as_text(each) for table, each in rows.items()}


def _happenings(
    random: Random, recipe: Recipe, units: list[Unit], held: dict[str, int], gate: dt.datetime
) -> Iterator[tuple[str, Facts]]:
    if random.randrange(100) < recipe.trading_auctions:
        for unit in random.sample(units, min(len(units), 8)):
            own = held.get(unit.name, 0)
            side, most = ("sell", own) if own > unit.mw * 300 else ("buy", unit.mw * 1000 - own)
            price = hundredths(random.randint(10, 600) + (300 if side == "buy" else 0))
            order = {"unit": unit.name, "side": side, "price": price, "mw": mw(random.randint(1, most // 2))}
            divisible = random.randrange(4) > 0
            yield "trade_orders", {**order, "divisible": divisible, "submitted_at": irish(gate - 40 * _MINUTE)}
    if held and random.randrange(100) < recipe.lapsing_auctions:
        name = random.choice(sorted(held))
        yield "self_lapses", {"unit": name, "mw": mw(held[name] // 2 + 1), "submitted_at": irish(gate - 5 * _MINUTE)}
    for unit in units:
        failing = random.randrange(100) == 0
        available, by_tso = unit.mw // 4 if failing else unit.mw, failing and random.randrange(3) == 0
        yield "availability", {"unit": unit.name, "available_mw": available, "tso_caused": by_tso}


def example(
    book: Rulebook, rerun: Callable[[], Mapping[str, pl.DataFrame]], recipe: Recipe | None = None
) -> Iterator[tuple[str, pl.DataFrame]]:
    recipe, requirements = recipe or Recipe(), {}
    days = [recipe.first_day + dt.timedelta(days=offset) for offset in range(recipe.days)]
    yield from standing_tables(recipe, book.on(days[0])).items()
    for day in days:
        tables = daily_tables(recipe, day, book.on(day))
        requirements[day] = tables["requirements"]
        yield from tables.items()
    if recipe.settled:
        awards = rerun()["published_orders"]
        yield from record_tables(recipe, book.on(days[0])).items()
        for day in days:
            own = awards.filter(trading_day=day)
            yield from later_tables(recipe, day, book.on(day), requirements[day], own).items()
