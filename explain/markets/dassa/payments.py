"""Why a unit was paid or charged what it was: the rules' own sentences, and then their working."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import polars as pl

from dassa.engine.judging.findings import lines_of, sentence
from dassa.engine.markets.dassa.keys import CURRENCIES, AuctionKey
from dassa.engine.markets.dassa.settlement.derivations import trace_line
from dassa.engine.markets.dassa.settlement.lines import is_settled
from dassa.engine.markets.dassa.settlement.payments import KINDS, Ledger
from dassa.explain.accounts import PaymentAccount
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

TITLES = {
    "dassa": "DASSA payment",
    "compensation": "compensation",
    "penalty": "one-off penalty",
    "rad": "RAD payment",
    "fallback": "tariff payment",
}


def _holding(step: Step) -> list[str]:
    held = next((each for each in step.walk() if each.name == "held_mw" and each.inputs), None)
    if held is None:
        return []
    parts = [f"{parcel.shown} {parcel.about}" for parcel in held.inputs]
    return [f"the unit holds {parts[0]}" if len(parts) == 1 else f"the unit holds {held.shown}: {', '.join(parts)}"]


def payment_accounts(ledger: Ledger, key: AuctionKey, unit: str) -> Iterator[PaymentAccount]:
    tables = ledger.stages.tables
    if not is_settled(tables):
        return
    own = tables["published_payments"].filter(unit=unit, **key._asdict())
    rows = dict(own.select("kind", "amount").iter_rows())
    currencies = dict(own.filter(pl.col("amount") > 0).select("kind", "currency").iter_rows())
    zones = tables["units"].filter(unit=unit)["zone"]
    for kind in KINDS:
        step, unknown = trace_line(ledger, key, unit, kind), ledger.stages.trading.unknown.get(key)
        if kind not in rows and (step is None or (kind == "penalty" and step.value == 0)):
            continue
        if step is None:
            if not unknown and kind == "rad" and key not in ledger.stages.rad.auctions:
                unknown = ledger.stages.rad.unknown.get(key, "RAD was not run")
            amount = None if unknown else Fraction(0)
            said = [unknown or "the unit has no volume of this kind in the auction"]
        else:
            amount = step.value if isinstance(step.value, Fraction) else None
            said = _holding(step) * (kind == "dassa") + step.account()
            said += [f"it cannot be worked out, as {gap}" for gap in step.gaps()]
            if amount == 0:
                said.append(_why_nothing(step, kind))
        published = digits(rows.get(kind, 0), 2) if "published_payments" in tables else None
        yield PaymentAccount(
            kind=kind,
            title=TITLES[kind],
            currency=CURRENCIES[zones[0]] if len(zones) else "",
            amount=None if amount is None else digits(amount, 2),
            published=published,
            published_currency=currencies.get(kind),
            account=tuple(map(sentence, said)),
            derivation=lines_of(step) if step else (),
        )


def _why_nothing(step: Step, kind: str) -> str:
    values = {each.name: each.value for each in step.walk()}
    if values.get(KINDS[kind][1]) != 0:
        return "it comes to nothing"
    if kind != "compensation":
        return "no volume was provided, so nothing is paid"
    lost = any(values.get(name) for name in ("lapsed_mw", "unavailable_mw")) or step.account()
    return "no volume is the unit's to answer for, so nothing is owed" if lost else "nothing lapsed or was unavailable"
