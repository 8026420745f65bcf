"""Where trading left the operators a choice, finds the one that their later results were built on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import islice

from dassa.engine.markets.dassa.audit.later_stages import NEED_SCALARS, STAGE_TABLES, plain_findings
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.trading.auction import AuctionTrading
from dassa.engine.markets.dassa.trading.choices import MOST_WAYS

_LATER = ("commitments", "rad", "settlement")
_TABLES = (*NEED_SCALARS, *(name for stage in _LATER for name in STAGE_TABLES[stage]))


def follow_as_settled(ledger: Ledger) -> Ledger:
    """Gives the stages the lawful holdings that leave the fewest faults in what is published after trading.

    It must come before any stage after trading is worked out.
    """
    trading = ledger.stages.trading if any(name in ledger.stages.tables for name in _TABLES) else None
    auctions = {key: each for key, each in trading.auctions.items() if each.choices.met} if trading else {}
    faults = _faults(ledger, auctions) if auctions else Counter()
    for key in (key for key in auctions if faults[key]):
        assert trading
        ways = trading.other_ways(key)
        for secondary in filter(None, islice(ways, MOST_WAYS)):
            if (count := _faults(ledger, {key: secondary})[key]) < faults[key]:
                faults[key], trading.auctions[key] = count, secondary
            if not faults[key]:
                break
        if faults[key] and list(islice(ways, 1)):
            trading.auctions[
                key
            ].batches.uncertainty = "too many things tie in trading for every order of them to be tried"
    return ledger


def _faults(ledger: Ledger, auctions: Mapping[AuctionKey, AuctionTrading]) -> Counter[object]:
    other = ledger.stages.only(list(auctions))
    other.trading.auctions |= auctions
    found = plain_findings(Ledger(other, ledger.scalars), _LATER)
    return Counter(each.auction for each in found if each.severity != "note")
