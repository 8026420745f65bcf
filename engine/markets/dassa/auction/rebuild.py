"""Sets each certificate against the auction that the case's own bids give. No solver is used."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Collection, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from dassa.engine.case.case import Case
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.markets.dassa.auction.certificate import statement_of
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.rules.book import Rulebook

_PARTS = {"bids": "bids", "requirements": "volumes to buy", "published_mw": "published awards"}


def differences(certificates: Path, case: Case, book: Rulebook) -> Iterator[str]:
    """Each certificate must already have passed the checker."""
    with certificates.open("rb") as file:
        for text, same_day in groupby(map(json.loads, file), lambda each: str(each["auction"]).partition(" ")[0]):
            date = next((day for day in case.store.days(*case.files) if str(day) == text), dt.date.min)
            day = AuctionDay(case.on(date), Judge(book.on(date)))
            keys = {str(key): key for key in day.keys}
            for certificate in same_day:
                name = certificate["auction"]
                try:
                    yield from _compared(
                        certificate, statement_of(day.auction(keys[name]), day.published.of(keys[name]))
                    )
                except (KeyError, UncheckableError):
                    yield f"{name}: the case gives no such auction to clear"


def left_out(accounted_for: Collection[str], case: Case, book: Rulebook) -> Iterator[str]:
    """The auctions that the case gives to clear, other than those named."""
    for date in case.store.days("bids", "requirements"):
        day = AuctionDay(case.on(date), Judge(book.on(date)))
        if any(str(key) not in accounted_for for key in day.keys):
            names = (str(auction.key) for auction in clearable(day))
            yield from (f"{name}: it has no certificate" for name in names if name not in accounted_for)


def _compared(certificate: dict[str, Any], statement: dict[str, Any]) -> Iterator[str]:
    for name, value in json.loads(json.dumps(statement)).items():
        if certificate[name] != value:
            yield f"{certificate['auction']}: the certificate's {_PARTS.get(name, 'lots or ticks')} are not the case's"
