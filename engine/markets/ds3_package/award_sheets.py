"""The worksheets of the bids and of the winners."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from attrs import evolve

from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge, Origins
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.ds3_package.auction import WINNERS, Auction
from dassa.engine.markets.ds3_package.bids import Bids, bid_origins, hourly
from dassa.engine.markets.ds3_package.winners import total
from dassa.engine.markets.figures import cited
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits


def bid_sheets(auction: Auction) -> Iterator[Worksheet | Finding]:
    note, rows = partial(auction.run.remark, "note", "bids"), []
    for bid in auction.bids.values():
        faults = Judge(auction.rules).row("package_bid", bid.facts) if bid.defect else []
        # A check that an overlay words as a breach still only makes the bid invalid. The breach would be its winning.
        if any(fault.severity == "breach" for fault in faults):
            yield faults[0].finding.but(severity="note")
        else:
            rows.append(bid.facts)
    origins = partial(bid_origins, auction.services, auction.rules)
    yield Worksheet("package_bid", auction.day, rows, origins, ("compared_amount",))
    if not auction.gives("capabilities"):
        yield note("ds3.capability", "the case has no `capabilities`, so every bid is taken to be within its bidder's")
    if repeats := listed(dict.fromkeys(bid.bidder for bid in auction.valid if bid.facts["same_quantities"])):
        message = (
            f"bids of {repeats} repeat a package's quantities, which 5.3 allows and 5.4 forbids; they are let stand"
        )
        if won := listed(str(bid) for bid in auction.published or () if bid.facts["same_quantities"]):
            message += f", but under the reading same_package=one_bid_only {won} could not win"
        yield note("ds3.one-bid-a-package", message).but(readings=("same_package",))


def winner_sheets(auction: Auction) -> Iterator[Worksheet | Finding]:
    clear, remark = auction.clear, auction.run.remark
    yield Worksheet("price_taker", auction.day, auction.price_takers, results=("taken",))
    yield Worksheet("published_winner", auction.day, list(_published_rows(auction)))
    if clear.doubt and auction.gives("published_winners"):
        message = f"the cheapest winners are not known, as {clear.doubt}"
        if clear.winners is not None:
            message += f"; the best found ask {hourly(total(clear.winners))}, and others may ask less"
        yield remark("unchecked", "winners", WINNERS, message)
    if clear.doubt and clear.winners is None:
        if auction.published and not (clear.steps or auction.long_term):
            yield _volume_sheet(auction, clear.requirements, auction.published)
        return
    yield Worksheet("volume_step", auction.day, clear.steps, results=("affordable",))
    if clear.winners is None:
        cause = auction.why_failed(clear)
        if auction.published is not None:
            facts = {"cause": cause, "winners": len(auction.published), "long_term": auction.long_term}
            yield Worksheet("failed_auction", auction.day, [{**facts, "matter": "winners"}])
        if not auction.published:
            yield remark("note", "winners", "ds3.failed-auction", f"the auction fails, as {cause}")
    elif auction.published is None:
        yield Worksheet("requirement", auction.day, clear.requirements, partial(_volume_origins, auction), ("to_buy",))
    else:
        yield _volume_sheet(auction, clear.requirements, auction.published)
        # The best set found can show that the published winners ask too much, but never that they do not.
        if auction.keeps_volumes(auction.published) and not (
            clear.doubt and total(auction.published) == total(clear.winners)
        ):
            yield from _cost_sheets(auction, auction.published, clear.winners)


def _published_rows(auction: Auction) -> Iterator[Facts]:
    """Of a bidder's several wins, the cheapest is let stand."""
    first: dict[str, str] = {}
    rows = auction.keyed("published_winners")
    for bid in sorted((auction.bids[key] for key in rows if key in auction.bids), key=lambda bid: bid.amount):
        yield {**rows[bid.bidder, bid.bid_id], **auction.winner_facts(bid), "earlier_win": first.get(bid.bidder)}
        if not bid.defect:
            first.setdefault(bid.bidder, bid.bid_id)
    for row in (row for key, row in rows.items() if key not in auction.bids):
        facts = {"unit": row["bidder"], "matter": row["bid_id"], "defect": "`package_bids` has no such bid"}
        yield {**row, **facts, "was_bid": False}


def _volume_sheet(auction: Auction, requirements: list[Facts], winners: Bids) -> Worksheet:
    """One bid left out leaves many services short, so only the shortfall worth most is kept."""
    rows = auction.volume_facts(requirements, winners)
    short = {k: gap for k, row in enumerate(rows) if (gap := auction.clear.need[k] - row["supplied"]) > 0}
    worst = max(short, key=lambda k: short[k] * auction.tariffs[k], default=None)
    kept = [row for k, row in enumerate(rows) if k not in short or k == worst]
    return Worksheet("published_volume", auction.day, kept, partial(_volume_origins, auction), ("to_buy", "supplied"))


def _volume_origins(auction: Auction, facts: Facts) -> Origins:
    service, taken = facts["service"], facts["from_interconnectors"]
    takers = (
        auction.rules["price_taker"].trace("taken", row) for row in auction.price_takers if row["service"] == service
    )
    about = "what interconnectors hold without bidding"
    origins = {
        "from_interconnectors": Step("fact", "from_interconnectors", taken, digits(taken), about, inputs=tuple(takers))
    }
    if "step_row" in facts:
        origins["quantity"] = cited("volume_steps", facts["step_row"], "quantity", "the requirement at the step bought")
    if (volume := facts.get("supplied")) is not None:
        lines = [
            cited("package_bids", line, name, f"the {name} in bid {bid}")
            for bid in auction.published or ()
            for line in bid.facts["lines"]
            for name in ("quantity", "availability")
            if line["service"] == service
        ]
        step = auction.rules.procedure("ds3.package", digits(volume), *lines, name="supplied", value=volume)
        origins["supplied"] = evolve(step, about="The winners' quantities, times their availabilities")
    return origins


def amounts(bids: Bids) -> list[Step]:
    return [cited("package_bids", bid.facts, "amount", f"the amount of bid {bid}") for bid in bids]


def _cost_sheets(auction: Auction, published: Bids, best: Bids) -> Iterator[Worksheet | Finding]:
    added, dropped = (
        listed((f"{bid} ({hourly(bid.compared)})" for bid in ours if bid not in theirs), 10)
        for ours, theirs in ((best, published), (published, best))
    )
    difference = f"leaving out {dropped}" if dropped else f"adding {added}"
    if added and dropped:
        difference = f"taking {added} in place of {dropped}"
    facts = {"matter": "winners", "published_sum": total(published), "least_sum": total(best), "difference": difference}
    least = auction.rules.procedure(WINNERS, hourly(total(best)), *amounts(best), name="least_sum", value=total(best))
    if auction.clear.doubt:
        least = evolve(least, about="The cheapest winners found before the solver stopped")
    about, asked = "the sum of the published winners' amounts", total(published)
    own = Step("fact", "published_sum", asked, hourly(asked), about, inputs=tuple(amounts(published)))
    yield Worksheet(
        "allocation", auction.day, [facts], lambda _: {"least_sum": least, "published_sum": own}, ("least_sum",)
    )
    if asked == total(best) and published != best:
        message = f"the published winners are lawful, and tie at {hourly(asked)} with those found by {difference}"
        yield auction.run.remark("note", "winners", WINNERS, message)
