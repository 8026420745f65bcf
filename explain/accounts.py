"""The account of one unit in one trading period, in the form in which it is stored."""

from __future__ import annotations

import datetime as dt

from dassa.engine.judging.findings import Line, Record, Statement


class BidAccount(Record):
    bid_id: str
    submitted: str
    result: str
    conflict: tuple[Statement, ...] = ()
    remedies: tuple[str, ...] = ()


class StepAccount(Record):
    step: int
    price_eur: str
    mw: str
    divisible: bool
    accepted_mw: str
    why: str


class PaymentAccount(Record):
    """`amount` is None where it cannot be worked out, and `published` where no payments are published."""

    kind: str
    title: str
    currency: str
    amount: str | None
    published: str | None
    published_currency: str | None = None
    account: tuple[str, ...]
    derivation: tuple[Line, ...]

    @property
    def heading(self) -> str:
        amount = "not known" if self.amount is None else f"{self.amount} {self.currency}"
        if self.published is None:
            beside = ""
        elif self.published_currency not in (None, self.currency):
            beside = f"; published {self.published} {self.published_currency}"
        else:
            beside = ", as published" if self.published == self.amount else f"; published {self.published}"
        return f"{self.title[0].upper()}{self.title[1:]}: {amount}{beside}"


class AuctionAccount(Record):
    service: str
    direction: str
    account: tuple[str, ...]
    bids: tuple[BidAccount, ...]
    steps: tuple[StepAccount, ...] = ()
    awarded_mw: str | None = None
    price_eur: str | None = None
    price_derivation: tuple[Line, ...] = ()
    payments: tuple[PaymentAccount, ...] = ()
    # The audit's breaches and unchecked matters in this auction.
    cautions: tuple[str, ...] = ()


class Explanation(Record):
    format: int = 1
    unit: str
    trading_day: dt.date
    period: int
    auctions: tuple[AuctionAccount, ...]
    # The file of each table that a derivation cites.
    files: dict[str, str]
