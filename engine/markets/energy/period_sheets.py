"""The rows on which one period of an auction is judged and explained."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from dassa.engine.judging.judge import Origins
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.coupling import GB, SEM, ZONES, outward, sold
from dassa.engine.markets.energy.orders import Order
from dassa.engine.markets.energy.period import FLOWS, PRICES, VOLUMES, Period
from dassa.engine.markets.energy.rows import cell, sections_of
from dassa.engine.markets.figures import ZERO, shown, total, worked
from dassa.rules.language.interpret import Facts

_SUMS = {"least_mwh": "firm_mwh", "most_mwh": "possible_mwh"}


def price_sheet(period: Period) -> Worksheet:
    rows = [period.price_facts[zone] for zone in ZONES if zone in period.zones or zone in period.prices]
    (published, due), other = ((period.published_price(zone), period.right_price(zone)) for zone in ZONES)
    shared = (published, due) == other and None not in other and published != due
    both = {"traded_mwh": total(row["traded_mwh"] for row in rows)} if shared else {}
    rows = [{**row, **both, "shared_error": shared} for row in rows]
    subject = "published_zone_price" if PRICES in period.given else "zone_price"
    results = ("clearing_price", *("reported_with_sem",) * shared)
    return Worksheet(subject, period.place["trading_day"], rows, period.price_origins, results)


def _sums(period: Period, order: Order) -> dict[str, Fraction | None]:
    price, subject = period.price(order.facts["zone"]), period.rules["pair"]
    pairs = [{**pair, "market_price": price} for pair in order.live(period.number)]
    return {name: total(subject.number(part, pair) for pair in pairs) for name, part in _SUMS.items()}


def position(period: Period, order: Order) -> Facts:
    at, zone = period.number, order.facts["zone"]
    result = (order.results or {}).get(at, {})
    published = period.published_price(zone)
    facts = {
        **order.facts,
        **period.place,
        **(dict.fromkeys(order.barred(at)) if period.unknown else order.barred(at)),
        **_sums(period, order),
        f"{VOLUMES}_row": result.get(f"{VOLUMES}_row"),
        "market_price": period.price(zone),
        "settled_price": period.sure_price(zone),
        "other_price": None if published == period.price(zone) else published,
        "accepted_mwh": order.published(at) if VOLUMES in period.given else period.volumes.get(order),
        "volumes_wrong": bool(period.lost) or not period.link.balanced,
        "offered_mwh": order.offered(at),
        "published_eur": result.get("amount_eur"),
        "follows_price": order.admitted and not order.is_a("block") and not (period.lost and order in period.free),
        "falls_under": sections_of(period.place["auction"]),
        # The test of welfare compares the volumes that it keeps from being compared one by one.
        "stands_for": {VOLUMES: [result.get(f"{VOLUMES}_row")] if period.lost and order in period.free else []},
    }
    other = facts | {"settled_price": facts["other_price"]}
    repriced = None if facts["other_price"] is None else period.rules["position"].number("unrounded_eur", other)
    return facts | {"other_eur": repriced}


def position_sheet(period: Period) -> Worksheet:
    orders = {order.facts["order_id"]: order for order in period.orders}

    def origins(facts: Facts) -> Origins:
        step, subject = period.price_step(facts["zone"]), period.rules["pair"]
        known = {name: step for name in ("market_price", "settled_price") if facts[name] is not None}
        live = orders[facts["order_id"]].live(period.number)
        pairs = [{**pair, "market_price": facts["market_price"]} for pair in live]
        for name, part in _SUMS.items():
            steps = (subject.trace(part, pair, known) for pair in pairs)
            known[name] = worked(period.rules, "energy.positions", facts[name], "MWh", *steps)
        return known

    rows, day = [position(period, order) for order in period.orders], period.place["trading_day"]
    return Worksheet("published_" * (VOLUMES in period.given) + "position", day, rows, origins, ("amount_eur",))


def _nearest_flow(period: Period) -> Fraction | None:
    """Each zone's orders allow a range of exports at a lawful price, and the flow must suit both."""
    if VOLUMES in period.given or not (period.volumes and period.link.bounds) or period.link.flow is None:
        return None
    least, most = period.link.bounds
    prices = [period.price(zone) for zone in ZONES]
    if prices[0] is not None and prices[1] is not None and prices[0] != prices[1]:
        least = most = most if prices[0] < prices[1] else least
    for zone in period.zones:
        ends = [
            sorted(outward(zone, sold(order.facts, each or ZERO)) for each in _sums(period, order).values())
            for order in period.free
            if order.facts["zone"] == zone
        ]
        least, most = max(least, sum((end[0] for end in ends), ZERO)), min(most, sum((end[1] for end in ends), ZERO))
    return min(max(period.link.flow, least), most)


def _rent_prices(price: Callable[[str], Fraction | None], flow: Fraction | None) -> Facts:
    sem, gb = map(price, ZONES)
    return {"spread": None if sem is None or gb is None else gb - sem, "far_price": gb if (flow or 0) > 0 else sem}


def _other_rent(period: Period) -> Fraction | None:
    """At the published prices, and with the losses as the published volumes round them."""
    facts, nets = {**period.link.facts, **_rent_prices(period.used_price, period.link.flow)}, period.link.nets
    if len(nets) == len(ZONES):
        facts["lost_mwh"] = sum(nets.values())
    return period.rules["link"].number("unrounded_rent", facts)


def link(period: Period) -> Facts:
    ours = None if isinstance(period.clear, str) else period.clear.flow
    flow = ours if period.link.flow is None else period.link.flow
    # Zones that are cleared apart have ranges that are not tied, so a point in each would prove nothing.
    price = period.sure_price if period.link.hindered else period.price
    changes = (
        f"{order.facts['order_id']} at {shown(volume, 'MWh')} (not {shown(order.published(period.number), 'MWh')})"
        for order, volume in period.volumes.items()
        if volume != order.published(period.number)
    )
    return {
        f"{FLOWS}_row": period.flow_row.get(f"{FLOWS}_row"),
        **period.link.facts,
        **_rent_prices(period.sure_price, flow),
        "matter": f"{period.place['auction']} flow",
        "flow_mwh": flow,
        "falls_under": sections_of(period.place["auction"]),
        "sem_price": price(SEM),
        "gb_price": price(GB),
        "nearest_flow": _nearest_flow(period),
        "lost_eur": period.lost,
        "better_volumes": listed(changes) if period.lost else None,
        "published_rent": period.flow_row.get("rent_eur"),
        "other_rent": _other_rent(period),
        "unpriced": None if period.unknown else ours is not None and None in map(period.price, period.zones),
    }


def link_sheet(period: Period, *, order_at_fault: bool) -> Worksheet:
    def origins(facts: Facts) -> Origins:
        known = {"sem_price": period.price_step(SEM), "gb_price": period.price_step(GB)}
        if facts["spread"] is not None:
            known["spread"] = worked(period.rules, "energy.clear", facts["spread"], "EUR/MWh", *known.values())
        if facts["far_price"] is not None:
            known["far_price"] = known["gb_price" if (facts["flow_mwh"] or 0) > 0 else "sem_price"]
        # A price that is only one of a range stays unknown.
        known = {name: step for name, step in known.items() if facts[name] is not None or step.value is None}
        results = [
            cell(order.results[period.number], VOLUMES, "accepted_mwh", "MWh", f"accepted of {order.facts['order_id']}")
            for order in period.orders
            if order.results and period.number in order.results
        ]
        sums = {"sem_net_mwh": "MWh", "gb_net_mwh": "MWh", "lost_eur": "EUR"}
        return known | {
            name: worked(period.rules, "energy.clear", facts[name], unit, *results)
            for name, unit in sums.items()
            if facts.get(name) is not None
        }

    facts = {**link(period), "order_at_fault": bool(period.strays) or order_at_fault}
    subject = "published_link" if period.given & {VOLUMES, FLOWS} else "link"
    return Worksheet(subject, period.place["trading_day"], [facts], origins, ("rent_eur",))
