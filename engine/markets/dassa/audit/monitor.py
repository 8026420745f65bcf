"""The notes for the monitor."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.case.store import stacked
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.engine.markets.dassa.audit.monitoring import lacks_a_minimum, lapse_records, lapses, market_structure
from dassa.engine.markets.dassa.settlement.chain import Chain
from dassa.explain.part import PartAudit
from dassa.rules.book import Rulebook


def monitor_part(chain: Chain, part: PartAudit) -> None:
    day = chain.day
    parties = dict(day.tables["units"].select("unit", "party").iter_rows())
    for auction in clearable(day):
        scopes = [each.scope for each in auction.requirements]
        part.without_minimums[auction.key.trading_day] += lacks_a_minimum(scopes, auction.categories)
        if auction.bids:
            part.structures.append(market_structure(auction, parties))
            part.findings += [fault.finding for fault in day.judge.row("market_structure", part.structures[-1])]
    if "self_lapses" in day.tables or "gate_positions" in day.tables:
        part.lapses.append(lapses(chain.commitments.frame))


def monitor_days(whole: PartAudit, book: Rulebook) -> Iterator[Worksheet]:
    """What can be told only of a whole day."""
    for day, count in whole.without_minimums.items():
        yield Worksheet("day_of_requirements", day, [{"trading_day": day, "without_minimums": count}])
    for record in lapse_records(stacked(whole.lapses)) if whole.lapses else ():
        yield Worksheet("lapse_record", record["trading_day"], [record])
