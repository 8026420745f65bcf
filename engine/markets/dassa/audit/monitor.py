"""The notes for the monitor."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence

from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Fault
from dassa.engine.judging.work import Work
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.engine.markets.dassa.audit.later_stages import Carried
from dassa.engine.markets.dassa.audit.monitoring import lacks_a_minimum, lapse_records, lapses, market_structure
from dassa.engine.markets.dassa.settlement.stages import Stages


def monitor_part(stages: Stages, work: Work, carried: Carried) -> Iterator[Fault]:
    day = stages.day
    parties = dict(day.tables["units"].select("unit", "party").iter_rows())
    for auction in clearable(day):
        scopes = [each.scope for each in auction.requirements]
        carried.without_minimums[auction.key.trading_day] += lacks_a_minimum(scopes, auction.categories)
        if auction.bids:
            work.structures.append(market_structure(auction, parties))
            yield from (Fault(each.finding) for each in day.judge.row("market_structure", work.structures[-1]))
    if "self_lapses" in day.tables or "gate_positions" in day.tables:
        carried.lapses.append(lapses(stages.commitments.frame))


def monitor_days(carried: Sequence[Carried]) -> Iterator[Worksheet]:
    """What can be told only of a whole day."""
    for day, count in sum((part.without_minimums for part in carried), Counter[dt.date]()).items():
        yield Worksheet("day_of_requirements", day, [{"trading_day": day, "without_minimums": count}])
    lapsed = [frame for part in carried for frame in part.lapses]
    for record in lapse_records(stacked(lapsed)) if lapsed else ():
        yield Worksheet("lapse_record", record["trading_day"], [record])
