"""A half hour's imbalance, premium and discount payments, at any settlement price."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from attrs import evolve, field, frozen

from dassa.engine.contract import Payment
from dassa.engine.judging.judge import Origins
from dassa.engine.markets.figures import money_moved, total, with_verdict, worked
from dassa.engine.markets.imbalance.prices import HalfHour
from dassa.engine.markets.imbalance.tagging import labelled
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step

PAYMENTS = "published_payments"
_EARLIER = ("scarcity", "pricing", "averaging")
# A unit and a kind of payment.
Line = tuple[str, str]


@frozen(eq=False, slots=False)
class Ledger:
    half_hour: HalfHour
    _amounts: dict[Fraction | None, list[Fraction | None]] = field(factory=dict, init=False)

    @cached_property
    def _actions(self) -> dict[Line, list[Facts]]:
        subject, actions = self.half_hour.rules["settled_acceptance"], defaultdict(list)
        for row in self.half_hour.tables["acceptances"]:
            if row["mwh"] and row["unit"]:
                actions[row["unit"], str(subject.value("earns", row))].append(labelled(row))
        return dict(actions)

    @cached_property
    def _positions(self) -> dict[str, Facts]:
        return {row["unit"]: row for row in self.half_hour.tables["positions"]}

    @cached_property
    def published(self) -> dict[Line, Facts]:
        return {(row["unit"], row["kind"]): row for row in self.half_hour.tables[PAYMENTS]}

    @cached_property
    def gap(self) -> str:
        """Why some action of any unit may be unaccounted for."""
        if not all(each.tables["acceptances"] for each in self.half_hour.parts):
            return "`acceptances` does not hold every pricing period of this half hour"
        nameless = any(row["mwh"] and not row["unit"] for row in self.half_hour.tables["acceptances"])
        return "some of this half hour's `acceptances` name no unit" * nameless

    @cached_property
    def lines(self) -> list[Line]:
        units = {*self._positions, *(unit for unit, _ in (*self._actions, *self.published))}
        return [(unit, kind) for unit in sorted(units) for kind in self.half_hour.rules.lists["kind"]]

    def _settled(self, line: Line, price: Fraction | None) -> Iterator[Facts]:
        return ({**action, "settlement_price": price} for action in self._actions.get(line, ()))

    def _facts(self, line: Line, price: Fraction | None) -> Facts:
        (unit, kind), subject = line, self.half_hour.rules["settled_acceptance"]
        top_ups = None if self.gap else total(subject.number("top_up_eur", each) for each in self._settled(line, price))
        facts = {"metered_mwh": None, "ex_ante_mwh": None, **self._positions.get(unit, {}), **self.half_hour.place}
        return facts | {"unit": unit, "kind": kind, "settlement_price": price, "top_ups_eur": top_ups}

    def amount(self, line: Line, price: Fraction | None, name: str = "amount_eur") -> Fraction | None:
        return self.half_hour.rules["payment"].number(name, self._facts(line, price))

    def moved(self, wrong: Fraction | None, right: Fraction | None) -> Fraction | None:
        """The money at stake in a wrong settlement price; None unless every line is known."""
        for price in {wrong, right} - self._amounts.keys():
            self._amounts[price] = [self.amount(line, price) for line in self.lines]
        return money_moved(self._amounts[wrong], self._amounts[right]) if self.lines else None

    def _published_facts(self, line: Line) -> Facts:
        price, other, row = self.half_hour.settled_price, self.half_hour.other_price, self.published.get(line, {})
        return {
            **self._facts(line, price),
            "matter": line[1],
            "published_eur": Fraction(row.get("amount_eur", 0)),
            f"{PAYMENTS}_row": row.get(f"{PAYMENTS}_row"),
            "repriced_eur": None if other in (None, price) else self.amount(line, other, "unrounded_eur"),
        }

    def rows(self) -> Iterator[Facts]:
        """The facts of `published_payment`, less the lines on which nothing could be due and nothing was paid."""
        for line in self.lines:
            if line in self.published or line in self._actions or self.amount(line, self.half_hour.settled_price) != 0:
                yield self._published_facts(line)

    def payments(self, *, given: bool) -> Iterator[Payment]:
        half_hour = self.half_hour
        for line in self.lines:
            (unit, kind), facts = line, self._published_facts(line)
            ours, due = (self.amount(line, price) for price in (half_hour.proven_price, half_hour.settled_price))
            party, published = facts.get("party") or unit, facts["published_eur"] if given else None
            payment = Payment(str(half_hour), unit, party, kind, published, ours, due)
            payment = payment._replace(follows_from=_EARLIER, factors={"price_eur": half_hour.settled_price})
            yield with_verdict(payment, half_hour.rules["published_payment"], facts, "published_eur")

    @cached_property
    def _price(self) -> Step:
        return self.half_hour.settled_step()

    def origins(self, facts: Facts) -> Origins:
        rules, known = self.half_hour.rules, {"settlement_price": self._price}
        actions = self._settled((facts["unit"], facts["kind"]), facts["settlement_price"])
        steps = (rules["settled_acceptance"].trace("top_up_eur", each, known) for each in actions)
        summed = worked(rules, "imbalance.top-ups", facts["top_ups_eur"], "EUR", *steps, name="top_ups_eur")
        return known | {"top_ups_eur": evolve(summed, gap=self.gap)}
