"""Sets the published validation results against the rules' own, with one finding for each bid."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import Tables
from dassa.engine.judging.findings import sentence
from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.markets.dassa.auction.bids import BidBook
from dassa.engine.markets.dassa.inputs.columns import keeps_all
from dassa.engine.markets.dassa.keys import KEY, AuctionKey
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.trace import Step


@frozen(eq=False)
class BidFaults:
    """What one bid breaks, and what could not be told of it."""

    facts: Facts
    steps: tuple[Facts, ...]
    broken: tuple[Fault, ...]
    untold: tuple[Fault, ...]
    rules: RulesInForce

    def causes(self) -> str:
        """The first failure of each rule, in the rules' own words."""
        firsts = {fault.finding.rule: fault for fault in reversed(self.broken or self.untold)}
        return "; ".join(dict.fromkeys(fault.cause for fault in reversed(firsts.values())))

    def validity(self, rules: RulesInForce) -> Step:
        valid = False if self.broken else None if self.untold else True
        working = [f.tracer.step(f.check.node) for f in self.broken or self.untold[:1] if f.check and f.tracer]
        shown = {True: "yes", False: "no", None: "missing"}[valid]
        return evolve(rules.procedure("bid.validation", shown, *working, name="valid"), value=valid)


def examine_bids(book: BidBook, chosen: pl.DataFrame, judge: Judge) -> Iterator[BidFaults]:
    """The faults of each chosen bid. It takes the interpreter, so choose few."""
    steps = book.steps.join(chosen, on="bid_id", how="semi", maintain_order="left")
    own_steps = steps.rows_by_key("bid_id", named=True, include_key=True)
    for bid in chosen.iter_rows(named=True):
        own = tuple(map(judge.rules["bid_step"].inputs, own_steps[bid["bid_id"]]))
        faults = []
        for subject, facts in (("bid", bid), *(("bid_step", step) for step in own if not step["keeps"])):
            interpreter = Interpreter(facts)
            for check in judge.rules[subject].checks:
                if not (holds := interpreter.value(check.node)):
                    faults.append((holds, judge.fault(subject, check, facts, {})))
        broken = tuple(fault for holds, fault in faults if holds is False)
        yield BidFaults(bid, own, broken, tuple(fault for holds, fault in faults if holds is None), judge.rules)


def check_bid_results(book: BidBook, tables: Tables, judge: Judge) -> list[tuple[Fault, BidFaults]]:
    statuses = tables["published_bid_status"].select(
        "bid_id", "status", "published_bid_status_row", tables.cited("published_bid_status")
    )
    bids = book.bids.join(statuses, on="bid_id", how="left", maintain_order="left")
    published = "published_bid_status" in tables
    holds = pl.lit(True)
    if published and judge.rules["bid_status"].checks and bids.height:
        holds = pl.lit(keeps_all(judge, "bid_status", bids))
    bids = bids.with_columns(result_holds=holds)
    # One missing exchange rate leaves every sterling bid untold, and one of them speaks for its auction.
    untold = bids.filter(pl.col("result_holds").is_null())
    place = ["period", "service", "direction", "zone", pl.col("qualified_mw").is_null()]
    firsts = untold.with_columns(alike=pl.len().over(place)).filter(pl.int_range(pl.len()).over(place) == 0)
    decided = bids.filter(pl.col("result_holds").is_not_null(), ~pl.col("valid") | ~pl.col("result_holds"))

    results = []
    for bid in examine_bids(book, pl.concat([decided, firsts], how="diagonal"), judge):
        faults = [
            judge.fault("bid_status", check, bid.facts, {"valid": bid.validity(judge.rules)})
            for check in judge.rules["bid_status"].checks
            if published and not Interpreter(bid.facts).value(check.node)
        ]
        results += [(_worded(fault, bid), bid) for fault in faults or [_note(bid)]]
    # RAD has a rule of its own on who may be assigned volume.
    barred = bids.filter("stands", "awarded", pl.col("period_bar").is_not_null(), "bids" not in tables.stand_ins)
    for bid in examine_bids(book, barred, judge):
        results += [(fault, bid) for fault in judge.row("barred_award", bid.facts)]
    return results


def _note(bid: BidFaults) -> Fault:
    status = bid.facts["status"]
    outcome = "was rightly rejected" if status == "rejected" else "is invalid, and is left out of the auction"
    return evolve(bid.broken[0], cause=f"bid {bid.facts['bid_id']} {outcome}").but(
        severity="note", published=status, expected="rejected"
    )


def _worded(fault: Fault, bid: BidFaults) -> Fault:
    """A bid that should have been refused is reported under the rule that it breaks."""
    fault = fault.but(unit=bid.facts["unit"])
    if fault.severity == "unchecked":
        others = (bid.facts["alike"] or 1) - 1
        more = f" and {others} more like it" if others else ""
        return fault.but(message=sentence(f"the result of bid {bid.facts['bid_id']}{more} is unchecked: {fault.cause}"))
    if (
        not bid.broken
        or fault.finding.expected != "rejected"
        or (bid.facts["status"] is None and fault.severity != "note")
    ):
        return fault
    first = bid.broken[0].finding
    return fault.but(rule=first.rule, clause=first.clause, message=sentence(f"{fault.cause}: {bid.causes()}"))


def undecided_auctions(book: BidBook, judge: Judge) -> dict[AuctionKey, UncheckableError]:
    """For each auction in which it is not known which bids stand, the reason."""
    found = {}
    for bid in examine_bids(book, book.unsure().unique(KEY, keep="first", maintain_order=True), judge):
        name, unit = bid.facts["bid_id"], bid.facts["unit"]
        found[AuctionKey.of(bid.facts)] = (
            UncheckableError("bid.validation", f"the validity of bid {name} is not known, as {bid.causes()}")
            if bid.untold
            else UncheckableError("bid.left-out", f"bid {name} may have been left out, as {bid.facts['barred_by']}")
            if bid.facts["left_out"] is None
            else UncheckableError("bid.latest-stands", f"bid {name} and another of {unit} came at the same moment")
        )
    return found
