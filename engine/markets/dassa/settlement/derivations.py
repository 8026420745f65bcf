"""The working behind each line of money, and behind the scalars in it."""

from __future__ import annotations

import datetime as dt
from fractions import Fraction

from attrs import evolve

from dassa.engine.judging.judge import Origins
from dassa.engine.markets.dassa.commitments.confirmation import parcel_step
from dassa.engine.markets.dassa.inputs.working import cell, fact, missing
from dassa.engine.markets.dassa.keys import ENTRY, AuctionKey, Category
from dassa.engine.markets.dassa.settlement.payments import ADJUSTED_FACTS, KINDS, TOTALS, Ledger
from dassa.engine.markets.dassa.settlement.scalars import PUBLISHED, SCALARS, SUMS, Scalars
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import IRISH_TIME, digits

_UNPRICED = "no source gives the penalty for failing to deliver a RAD assignment"


def trace_line(ledger: Ledger, key: AuctionKey, unit: str, kind: str) -> Step | None:
    """None where the unit has nothing of this kind in the auction."""
    stages, subject = ledger.stages, KINDS[kind][0]
    rows = ledger.rows_of(kind).filter(unit=unit, **key._asdict()).to_dicts() if kind in ledger.kinds else []
    if kind == "penalty" and ledger.unpriced_penalties.filter(unit=unit, **key._asdict()).height:
        return missing("penalty_amount", "the penalty", _UNPRICED)
    if not rows:
        return None
    origins = _scalars_used(ledger, rows[0]) if kind in ("dassa", "rad") else {}
    facts = ledger.facts_of(rows[0], kind)
    if subject == "payment":
        origins |= {**stages.commitments.origins(facts), **_totals(ledger, key, facts, kind)}
    elif kind == "rad":
        auction = stages.rad.auctions[key]
        origins["assigned_mw"] = auction.trace_assignment(unit)
        if category := auction.category_of(unit):
            origins["rad_price_eur"] = auction.trace_price(category)
    return ledger.rules[subject].trace(f"{kind}_amount", facts, origins)


def why_missing(ledger: Ledger, key: AuctionKey, unit: str, kind: str) -> str:
    """The first cause alone, and from the row alone: a whole day may lack one fact."""
    if kind == "penalty" and ledger.unpriced_penalties.filter(unit=unit, **key._asdict()).height:
        return _UNPRICED
    if (key, unit, kind) not in ledger.untold:
        return ledger.stages.trading.unknown.get(key, "the amount is not known")
    row, subject = ledger.untold[key, unit, kind], ledger.rules[KINDS[kind][0]]
    facts = ledger.facts_of(row, kind)
    step = subject.trace(f"{kind}_amount", facts)
    if kind == "fallback" and row["may_be_assigned"] is None:
        step = subject.trace("may_be_assigned", facts)
    total = next((each for each in step.walk() if each.gap and each.shown == "missing"), None)
    if total and total.name in TOTALS:
        step = _totals(ledger, key, facts, kind)[total.name]
    return next(iter(step.gaps()), "the amount is not known")


def _totals(ledger: Ledger, key: AuctionKey, facts: Facts, kind: str) -> Origins:
    stages, subject = ledger.stages, ledger.rules["parcel"]
    parts: dict[str, list[Step]] = {total: [] for total in TOTALS}
    parcels, prices = (
        (ledger.penalty_parcels, ledger.penalty_prices) if kind == "penalty" else (ledger.parcels, stages.adjusted)
    )
    for parcel in parcels.filter(unit=facts["unit"], **key._asdict()).iter_rows(named=True):
        category = Category.of(parcel)
        origins = {"mw": parcel_step(parcel), "clearing_price_eur": stages.results.trace_price(key, category)}
        if parcel["tso_bid_eur"] is not None:
            origins["scarcity_price_eur"] = ledger.rules["category_price"].trace(
                "scarcity_price_eur", stages.day.facts(key)
            )
        if ledger.facts_needed(owed=parcel["owed"]) & ADJUSTED_FACTS:
            origins |= prices.origins(key, category)
        if parcel["rad_price_eur"] and key in stages.rad.auctions:
            origins["rad_price_eur"] = stages.rad.auctions[key].trace_price(category)
        for total, part in TOTALS.items():
            parts[total].append(subject.trace(part, subject.inputs(parcel), origins))
    names = ledger.rules["payment"].names
    return {
        total: evolve(steps[0], name=total)
        if len(steps) == 1
        else fact(total, facts[total], "EUR", getattr(names[total], "about", ""), *steps)
        for total, steps in parts.items()
    }


def scalar_origins(scalars: Scalars, month: dt.date, rules: RulesInForce, facts: Facts) -> Origins:
    """The working behind the two scalars of the unit and product that `facts` names."""
    place, subject = {name: facts[name] for name in ENTRY}, rules["scalars"]
    monthly, ours = (frame.filter(**place) for frame in scalars.worked_out(month, rules))
    if monthly.is_empty():
        return {}
    row, sums = scalars.of(month, rules).filter(**place).row(0, named=True), {}
    for total, name in SUMS.items():
        steps = (
            _month_step(scalars, name, each, rules)
            for each in monthly.iter_rows(named=True)
            if name != "share_weight" and (name != "weighted_k" or each["incidents"] or each["void_incidents"])
        )
        sums[total] = fact(total, row[total], "", getattr(subject.names[total], "about", ""), *steps)
    origins = {name: subject.trace(name, subject.inputs(row), sums) for name in SCALARS}
    if row["lowest_scalar"] != row["highest_scalar"]:
        del origins["availability_scalar"]
    if ours["event_scalar"].null_count():
        del origins["event_scalar"]
    return origins


def _scalars_used(ledger: Ledger, facts: Facts) -> dict[str, Step]:
    """As `scalar_origins`, but citing the published scalar where that is the one used."""
    origins = dict(scalar_origins(ledger.scalars, ledger.month, ledger.rules, facts))
    for row in ledger.scalars.of(ledger.month, ledger.rules).filter(**{name: facts[name] for name in ENTRY}).to_dicts():
        for name, column in PUBLISHED.items():
            if row[column] is not None:
                about = f"the published {name.replace('_', ' ')}"
                origins[name] = cell(name, "", about, "published_scalars", row, column)
    return origins


def _month_step(scalars: Scalars, name: str, facts: Facts, rules: RulesInForce) -> Step:
    place, origins = {key: facts[key] for key in (*ENTRY, "month")}, {}
    history = scalars.tables["history"].filter(**place).to_dicts()
    for column in ("confirmed_mw", "unavailable_mw"):
        parts = [cell(column, "MW", "in other periods", "history", row) for row in history]
        if own := Fraction(facts[column]) - sum(Fraction(row[column]) for row in history):
            step = rules.procedure("scalar.monthly-record", f"{digits(own)} MW", name=column, value=own)
            parts.append(evolve(step, about="in this case's periods"))
        about = f"{column.removesuffix('_mw')} in {facts['month']:%Y-%m}"
        whole = fact(column, facts[column], "MW", about, *parts)
        origins[column] = evolve(parts[0], about=f"{about}, {parts[0].about}") if len(parts) == 1 else whole
    scores = [
        cell("q", "", f"the incident of {row['at'].astimezone(IRISH_TIME):%Y-%m-%d %H:%M}", "incidents", row)
        for row in (scalars.incidents(rules).filter(**place).sort("at").to_dicts() if name == "weighted_k" else ())
    ]
    if facts["void_incidents"]:
        left_out = f"{digits(facts['void_incidents'])} left out, as the unit held nothing then"
        scores.append(rules.procedure("scalar.incident-of-holder", left_out))
        origins["incidents"] = fact("incidents", facts["incidents"], "", "the incidents that count", *scores)
    origins["q_total"] = fact("q_total", facts["q_total"], "", "the sum of their scores", *scores)
    step = rules["performance_month"].trace(name, facts, origins)
    return evolve(step, about=f"{facts['month']:%Y-%m}. {step.about}")
