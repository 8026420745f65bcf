"""The notes for the auction monitor: who offers what, and who keeps lapsing. None of them is a breach."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import takewhile

import polars as pl

from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Fault
from dassa.engine.judging.work import Work
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.auction.auction import Auction
from dassa.engine.markets.dassa.auction.requirements import Scope
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.engine.markets.dassa.audit.later_stages import Carried
from dassa.engine.markets.dassa.keys import WHOLE_ISLAND, Category
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import round_half_away

_INDEX_SCALE = 10_000


def monitor_part(stages: Stages, work: Work, carried: Carried) -> Iterator[Fault]:
    day = stages.day
    for auction in clearable(day):
        scopes = [each.scope for each in auction.requirements]
        carried.without_minimums[auction.key.trading_day] += lacks_a_minimum(scopes, auction.categories)
        if auction.bids:
            work.structures.append(market_structure(auction, day.participation.parties))
            yield from (Fault(each.finding) for each in day.judge.row("market_structure", work.structures[-1]))
    if "self_lapses" in day.tables or "gate_positions" in day.tables:
        lapsed = stages.commitments.frame.filter(pl.col("own_lapse_mw") > 0)
        carried.lapses.append(lapsed.select("trading_day", "unit", "period", "own_lapse_mw"))


def monitor_days(carried: Sequence[Carried]) -> Iterator[Worksheet]:
    """What can be told only of a whole day."""
    for day, count in sum((part.without_minimums for part in carried), Counter[dt.date]()).items():
        yield Worksheet("day_of_requirements", day, [{"trading_day": day, "without_minimums": count}])
    if lapsed := [frame for part in carried for frame in part.lapses]:
        by_unit = stacked(lapsed).group_by("trading_day", "unit")
        sums = by_unit.agg(periods=pl.col("period").n_unique(), lapsed_mw=pl.col("own_lapse_mw").sum())
        for record in sums.sort("trading_day", "unit").iter_rows(named=True):
            yield Worksheet("lapse_record", record["trading_day"], [record])


def _prices_at_cap(auction: Auction) -> set[int]:
    def is_at_cap(ticks: int) -> bool:
        facts = {"service": auction.key.service, "price_eur": ticks * auction.grain.tick_eur}
        return bool(auction.rules["priced_step"].value("is_at_cap", facts))

    prices = sorted({price for bid in auction.bids for price in bid.prices}, reverse=True)
    # Unless it is amended, the rule holds of the dearest prices or of none.
    return set((filter if auction.rules.amended else takewhile)(is_at_cap, prices))


def market_structure(auction: Auction, parties: Mapping[str, str]) -> Facts:
    """The facts of that subject. The auction must have a bid."""
    capped = _prices_at_cap(auction)
    offered: defaultdict[tuple[str, int], int] = defaultdict(int)
    at_cap: Counter[str] = Counter()
    for bid in auction.bids:
        offered[parties[bid.unit], bid.offer.category] += bid.offer.ends[-1]
        for step in (step for step, price in enumerate(bid.prices) if price in capped) if capped else ():
            at_cap[bid.unit] += bid.offer.ends[step] - bid.offer.start(step)
    whole = _by_party(offered, frozenset(range(len(auction.categories))))
    total = whole.total()
    return {
        **auction.key._asdict(),
        "parties": len(whole),
        "concentration": round_half_away(Fraction(_INDEX_SCALE * sum(n * n for n in whole.values()), total**2), 0),
        "pivotal": ", ".join(sorted(set(_pivotal(auction, offered)))) or None,
        "at_cap": ", ".join(sorted(at_cap)) or None,
        "cap_share": round_half_away(Fraction(at_cap.total(), total), 6),
    }


def _by_party(offered: Mapping[tuple[str, int], int], covers: frozenset[int]) -> Counter[str]:
    lots: defaultdict[str, int] = defaultdict(int)
    for (party, category), volume in offered.items():
        if category in covers:
            lots[party] += volume
    return Counter(lots)


def _pivotal(auction: Auction, offered: Mapping[tuple[str, int], int]) -> Iterator[str]:
    for requirement in auction.requirements:
        facts = {"offered_mw": requirement.facts["offered_mw"], "to_clear_mw": requirement.to_clear_mw}
        for party, lots in _by_party(offered, requirement.scope.covers).most_common():
            if auction.rules["party_supply"].value("is_pivotal", facts | {"party_mw": lots * auction.grain.lot_mw}):
                yield party
            elif not auction.rules.amended:
                break


def lacks_a_minimum(scopes: Sequence[Scope], categories: Sequence[Category]) -> bool:
    """Is there a zone, or a better quality, that no requirement of the auction singles out?"""
    zones = {category.zone for category in categories} - {scope.area for scope in scopes}
    dynamic = categories[0].response is None or any(scope.response == "dynamic" for scope in scopes)
    fast = categories[0].ffr_category is None or any(scope.slowest for scope in scopes)
    return bool(zones - {WHOLE_ISLAND}) or not (dynamic and fast)
