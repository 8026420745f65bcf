"""`dassa explain` in the terminal."""

from __future__ import annotations

from dassa.cli.terminal import print_working, say, table
from dassa.explain.accounts import AuctionAccount, Explanation
from dassa.explain.matters import MatterExplanation


def print_explanation(explanation: Explanation | MatterExplanation, *, brief: bool) -> None:
    if isinstance(explanation, MatterExplanation):
        _print_matters(explanation, brief=brief)
        return
    say(f"{explanation.unit}, trading day {explanation.trading_day}, period {explanation.period}", "bold")
    for auction in explanation.auctions:
        say()
        say(f"{auction.service} {auction.direction}", "bold")
        for text in auction.account:
            say(text, indent=2)
        for text in auction.cautions:
            say(text, "red", indent=2)
        for payment in auction.payments:
            say()
            say(payment.heading, "bold", indent=2)
            for text in payment.account:
                say(text, indent=4)
        _print_bids(auction)
    for auction in () if brief else explanation.auctions:
        for payment in (payment for payment in auction.payments if payment.derivation):
            say()
            say(f"{auction.service} {auction.direction}: how the {payment.title} is worked out", "bold")
            print_working(payment.derivation, explanation.files, 2)
        if auction.price_derivation:
            say()
            say(f"{auction.service} {auction.direction}: how the price is worked out", "bold")
            print_working(auction.price_derivation, explanation.files, 2)


def _print_matters(explanation: MatterExplanation, *, brief: bool) -> None:
    say(explanation.title, "bold")
    say(explanation.caveat, "dim")
    for each in explanation.accounts:
        say()
        say(each.heading, "bold")
        for text in each.account:
            say(text, indent=2)
        print_working(() if brief else each.derivation, explanation.files, 4)


def _print_bids(auction: AuctionAccount) -> None:
    say()
    for bid in auction.bids:
        say(f"Bid {bid.bid_id}, submitted {bid.submitted}. {bid.result}", indent=2)
        if bid.conflict:
            say("These cannot all be true:", indent=4)
        for each in bid.conflict:
            say(f"- {each.clause}: {each.text}" if each.clause else f"- {each.text}", indent=4)
        for remedy in bid.remedies:
            say(remedy, indent=4)
    if auction.steps:
        rows = [
            (step.step, step.price_eur, step.mw, "yes" if step.divisible else "no", step.accepted_mw, step.why)
            for step in auction.steps
        ]
        table(("Step", "EUR/MW", "MW", "Divisible", "Taken", "Why"), rows, indent=2)
