"""The inputs of a synthetic DASSA case."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from random import Random

import polars as pl
from attrs import frozen

from dassa.engine.case.calendar import on_day_before, periods_in
from dassa.engine.markets.dassa.keys import HAS_SUB_CATEGORIES, WITHOUT_RESPONSE
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

_TECHNOLOGIES = ("storage", "conventional", "dsu", "storage", "conventional", "wind")
_PENCE_PER_EUR = 86


@frozen
class Recipe:
    """The shares are percentages. `periods` of None means the whole day."""

    seed: int = 1
    first_day: dt.date = dt.date(2027, 6, 15)
    days: int = 1
    periods: tuple[int, ...] | None = (35, 36, 37, 38)
    services: tuple[str, ...] | None = None
    units: int = 24
    most_steps: int = 4
    non_divisible: int = 25
    invalid_bids: int = 1
    scarce_auctions: int = 4
    # Whether the case goes on from awards to payments, and how often each thing happens there.
    settled: bool = True
    trading_auctions: int = 25
    lapsing_auctions: int = 25
    rad_auctions: int = 5


@frozen
class Unit:
    name: str
    party: str
    zone: str
    technology: str
    response: str
    ffr_category: int
    mw: int


def mw(lots: int) -> str:
    return f"{lots // 1000}.{lots % 1000:03d}"


def hundredths(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02d}"


def irish(moment: dt.datetime) -> str:
    return moment.astimezone(IRISH_TIME).isoformat()


def as_text(rows: Sequence[Facts]) -> pl.DataFrame:
    return pl.DataFrame(rows, infer_schema_length=None).cast(pl.String)


def fleet(recipe: Recipe) -> list[Unit]:
    random, units = Random(recipe.seed), []
    for index in range(recipe.units):
        zone = "NI" if index % 4 == 3 else "IE"
        response = "static" if index % 3 == 2 else "dynamic"
        technology = _TECHNOLOGIES[index % len(_TECHNOLOGIES)]
        party = f"Synthetic Party {index % max(recipe.units // 4, 1) + 1}"
        speed = (1, 2, 1, 3, 1)[index % 5]
        units.append(Unit(f"{zone}_{index + 1:03d}", party, zone, technology, response, speed, random.randint(10, 75)))
    return units


def products(recipe: Recipe, rules: RulesInForce) -> list[tuple[str, str]]:
    return [(service, way) for service in recipe.services or rules.lists["service"] for way in rules.lists["direction"]]


def standing_tables(recipe: Recipe, rules: RulesInForce) -> dict[str, pl.DataFrame]:
    units = [
        {
            "unit": unit.name,
            "party": unit.party,
            "zone": unit.zone,
            "technology": unit.technology,
            "priority_dispatch": unit.technology == "wind",
            "min_mw": unit.mw if unit.technology == "conventional" else 0,
            "max_mw": unit.mw * 4,
        }
        for unit in fleet(recipe)
    ]
    register = [
        {
            "unit": unit.name,
            "service": service,
            "direction": direction,
            "response": None if service == WITHOUT_RESPONSE else unit.response,
            "ffr_category": unit.ffr_category if service == HAS_SUB_CATEGORIES else None,
            "qualified_mw": unit.mw,
        }
        for unit in fleet(recipe)
        for service, direction in products(recipe, rules)
    ]
    return {"units": as_text(units), "qualifications": as_text(register)}


def daily_tables(recipe: Recipe, day: dt.date, rules: RulesInForce) -> dict[str, pl.DataFrame]:
    random, units = Random(f"{recipe.seed} {day}"), fleet(recipe)
    periods = recipe.periods or range(1, periods_in(day, rules) + 1)
    opens = on_day_before(day, rules.number("gate_opens"))
    window = int((rules.number("gate_closes") - rules.number("gate_opens")) * 3600)
    bids: list[Facts] = []
    requirements: list[Facts] = []
    for period in periods:
        for service, direction in products(recipe, rules):
            key = {"trading_day": day, "period": period, "service": service, "direction": direction}
            cap = int(rules.number(f"bid_cap.{service}") * rules.number("period_hours") * 100)
            offered = {}
            for unit in (unit for unit in units if random.randrange(100) < 90):
                late = random.randrange(100) < recipe.invalid_bids
                at = opens + dt.timedelta(
                    seconds=window + random.randint(1, 900) if late else random.randint(0, window)
                )
                head = {"bid_id": f"{day:%y%m%d}-{period}-{service}-{direction}-{unit.name}", "unit": unit.name, **key}
                steps = list(_steps(random, recipe, unit, cap))
                bids += [{**head, **step, "submitted_at": irish(at)} for step, _ in steps]
                if not late:
                    offered[unit] = steps[-1][1]
            requirements += [{**key, **row} for row in _requirements(random, recipe, service, offered)]
    dam = [{"trading_day": day, "period": n, "price_eur_mwh": hundredths(random.randint(6000, 65000))} for n in periods]
    return {
        "bids": as_text(bids),
        "requirements": as_text(requirements),
        "days": as_text([{"trading_day": day, "gbp_per_eur": hundredths(_PENCE_PER_EUR)}]),
        "dam_prices": as_text(dam),
    }


def _steps(random: Random, recipe: Recipe, unit: Unit, cap: int) -> Iterator[tuple[Facts, int]]:
    count = random.randint(1, recipe.most_steps)
    highest = cap * _PENCE_PER_EUR // 100 if unit.zone == "NI" else cap
    prices = sorted(random.sample(range(highest), count))
    volumes = sorted(random.sample(range(1, unit.mw * 1000 + 1), count))
    for step, (price, volume) in enumerate(zip(prices, volumes, strict=True), 1):
        divisible = random.randrange(100) >= recipe.non_divisible
        yield {"step": step, "price": hundredths(price), "cumulative_mw": mw(volume), "divisible": divisible}, volume


def _requirements(random: Random, recipe: Recipe, service: str, offered: dict[Unit, int]) -> Iterator[Facts]:
    scopes: list[tuple[str, str, int | None]] = [("ALL", "any", None), ("IE", "any", None), ("NI", "any", None)]
    if service != WITHOUT_RESPONSE:
        scopes += [("ALL", "dynamic", None), ("NI", "dynamic", None)]
    if service == HAS_SUB_CATEGORIES:
        scopes += [("ALL", response, speed) for response in ("any", "dynamic") for speed in (1, 2)]
    scarce = scopes[2] if random.randrange(100) < recipe.scarce_auctions else None
    for zone, response, speed in scopes:
        supply = sum(
            lots
            for unit, lots in offered.items()
            if zone in ("ALL", unit.zone) and response in ("any", unit.response) and unit.ffr_category <= (speed or 3)
        )
        share = random.randint(45, 60) if (zone, response, speed) == scopes[0] else random.randint(25, 60)
        required = supply // 1000 + 40 if (zone, response, speed) == scarce else supply * share // 100_000
        yield {"zone": zone, "response": response, "ffr_category": speed, "required_mw": required, "threshold_mw": 25}
