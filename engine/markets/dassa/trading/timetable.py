"""When an auction's batches run."""

from __future__ import annotations

import datetime as dt
from fractions import Fraction
from functools import lru_cache

from dassa.engine.case.calendar import duration, on_day_before, period_start
from dassa.engine.judging.judge import decide, needed
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.values import IRISH_TIME, to_datetime


def moment(rules: RulesInForce, key: AuctionKey, results_at: dt.datetime | None, at: dt.datetime) -> dict[str, object]:
    """The facts of the subject `submission` that say when."""
    return {
        **key._asdict(),
        "period_start": period_start(*key[:2], rules),
        "results_at": results_at,
        "submitted_at": at,
        "submitted_local": at.astimezone(IRISH_TIME).replace(tzinfo=None),
    }


def batch_times(rules: RulesInForce, key: AuctionKey, results_at: dt.datetime | None) -> frozenset[dt.datetime]:
    if rules.amended and rules.amended & rules.behind(("trading.batch-times",)):
        return _batch_times(rules, key, results_at, dt.timedelta(minutes=1))
    # The built-in rules set the same times for every product.
    return _batch_times(rules, key._replace(service="", direction=""), results_at)


@lru_cache(maxsize=1024)
def _batch_times(
    rules: RulesInForce, key: AuctionKey, results_at: dt.datetime | None, *steps: dt.timedelta
) -> frozenset[dt.datetime]:
    subject, midnight = rules["batch_time"], on_day_before(key.trading_day, Fraction(0))

    def facts(at: dt.datetime) -> dict[str, object]:
        since = Fraction((at - midnight) // at.resolution, dt.timedelta(hours=1) // at.resolution)
        return {**moment(rules, key, results_at, at), "mw": None, "since_midnight": since}

    closes = to_datetime(needed(subject, "trading_closes", facts(midnight))).replace(tzinfo=dt.UTC)
    span = max(closes, period_start(key.trading_day, key.period + 1, rules)) - midnight
    steps += (duration(rules.number("batch_interval")),)
    times = {closes, *(midnight + count * step for step in steps for count in range(span // step + 1))}
    return frozenset(at for at in times if decide(subject, "batch_runs", facts(at)))
