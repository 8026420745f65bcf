"""Which offers are valid, and whether the published validation agrees."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from attrs import evolve, frozen

from dassa.engine.contract import PartRun, Rows
from dassa.engine.judging.findings import Finding, lines_of, sentence
from dassa.engine.judging.judge import Fault, Judge, Origins
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.figures import grouped, keyed
from dassa.engine.markets.strays import unchecked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step, Tracer


@frozen
class Offer:
    """`fault` is the first check that fails or, if none does, the first that cannot be told."""

    facts: Facts
    steps: Rows
    fault: Fault | None

    @property
    def valid(self) -> bool | None:
        return True if self.fault is None else None if self.fault.severity == "unchecked" else False

    @property
    def verdict(self) -> str:
        if self.fault is None:
            return "it passes every check"
        return f"it {'cannot be validated' if self.valid is None else 'is invalid'}, as {self.fault.cause}"

    @property
    def clause(self) -> str | None:
        return self.fault.finding.clause if self.fault else None

    def working(self, rules: RulesInForce) -> Step:
        check = self.fault and self.fault.check
        inputs = [Tracer(self.fault.facts).step(check.node)] if self.fault and check else []
        step = rules.procedure("capacity.validation", "yes" if self.valid else "no", *inputs, name="valid")
        said = sentence(self.verdict)
        return evolve(step, value=self.valid, said=said, shown="missing" if self.valid is None else step.shown)


def _summed(unit: Facts, steps: Rows) -> Facts:
    def prices(column: str, value: object) -> list[Fraction]:
        return [step["price_eur"] for step in steps if step[column] == value]

    return {
        **unit,
        "steps": len(steps),
        "offered_existing_mw": sum(step["mw"] for step in steps if step["capacity"] == "existing"),
        "offered_new_mw": sum(step["mw"] for step in steps if step["capacity"] == "new"),
        "offered_long_term_mw": sum(step["mw"] for step in steps if step["years"] > 1),
        "dearest_existing_eur": max(prices("capacity", "existing"), default=None),
        "cheapest_new_eur": min(prices("capacity", "new"), default=None),
        "cheapest_flexible_eur": min(prices("flexible", True), default=None),
        "dearest_inflexible_eur": max(prices("flexible", False), default=None),
    }


def read_offers(run: PartRun, rules: RulesInForce) -> dict[str, Offer]:
    units = keyed(run, "units")
    by_unit = grouped(sorted(run.rows("offers"), key=lambda row: (row["unit"], row["step"])), "unit")
    offers, judge, blank = {}, Judge(rules), dict.fromkeys(run.case.layout.columns("units"))
    for name, rows in by_unit.items():
        unit = {**blank, **units.get(name, {}), "unit": name, "qualified": name in units}
        facts, steps = _summed(unit, rows), [{**unit, **row, "matter": f"step {row['step']}"} for row in rows]
        faults = [*judge.row("offer", facts), *(fault for step in steps for fault in judge.row("offer_step", step))]
        offers[name] = Offer(facts, steps, min(faults, key=lambda fault: fault.severity != "breach", default=None))
    return offers


def offer_sheets(
    run: PartRun, offers: Mapping[str, Offer], day: dt.date, at_stake: Callable[[str], Fraction | None]
) -> Iterator[Worksheet | Finding]:
    rules, table = run.book.on(day), "published_offer_status"
    units, published = keyed(run, "units"), keyed(run, table)
    valid = [offer for offer in offers.values() if offer.valid]
    yield Worksheet("offer", day, [offer.facts for offer in valid])
    yield Worksheet("offer_step", day, [step for offer in valid for step in offer.steps])
    duties = [offers[name].facts if name in offers else _summed(unit, []) for name, unit in units.items()]
    yield Worksheet("duty", day, [{**facts, "matter": "the duty to offer"} for facts in duties])

    rows: list[dict[str, Any]] = [
        {**offer.facts, **published.get(name, {}), "valid": offer.valid, "verdict": offer.verdict}
        | {"falls_under": offer.clause}
        for name, offer in offers.items()
    ]

    def origins(facts: Facts) -> Origins:
        return {"valid": offers[facts["unit"]].working(rules)}

    if table in run.case.files:
        for row in rows:
            wrong = (row["valid"], row.get("status")) in {(True, "rejected"), (False, "accepted")}
            row |= {"matter": f"the offer of {row['unit']}", "at_stake_eur": at_stake(row["unit"]) if wrong else None}
        yield Worksheet("offer_status", day, rows, origins)
    else:
        yield Worksheet("offer_result", day, [row for row in rows if not row["valid"]], origins, ("valid",))
    for name, offer in offers.items():
        if offer.fault and offer.valid is False and published.get(name, {}).get("status") != "accepted":
            message = sentence(f"the offer of {name} is left out of the auction: {offer.verdict}")
            yield offer.fault.finding.but(severity="note", message=message, derivation=lines_of(offer.working(rules)))
    for name in sorted(published.keys() - offers.keys()):
        yield unchecked(run, table, f"`{table}` has a result for {name}, of which `offers` holds no offer", unit=name)
