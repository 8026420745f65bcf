"""The materiality test, on prices or on money."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from dassa.engine.judging.findings import Line, euro, lines_of, sentence
from dassa.explain.disputes.dossier import Outcome, PartyChange, PriceChange, figure
from dassa.explain.disputes.notice import Notice
from dassa.explain.disputes.resettlement import by_party, unknown_line
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.values import digits, round_half_away


class Verdict(NamedTuple):
    material: bool | None
    said: str
    derivation: tuple[Line, ...] = ()


def price_change(
    rules: RulesInForce,
    place: str,
    category: str,
    published: Fraction | None,
    replicated: Fraction | None,
    corrected: Fraction | None,
) -> PriceChange:
    subject, facts = rules["price_change"], {"published_price": published, "corrected_price": corrected}
    material = subject.value("material", facts)
    return PriceChange(
        place=place,
        category=category,
        published=figure(published),
        replicated=figure(replicated),
        corrected=figure(corrected),
        change=None if published is None or corrected is None else figure(corrected - published),
        change_percent=figure(subject.number("change_percent", facts)),
        threshold=figure(subject.number("threshold", facts)),
        material=None if material is None else bool(material),
    )


def admissible(outcome: Outcome, unlawful: Mapping[str, Sequence[str]], reopens: bool) -> Outcome:
    """Nothing is known that rests on an `unlawful` input, and a price stands unless the dispute `reopens` it."""
    prices, lines, cautions = list(outcome.prices), list(outcome.lines), list(outcome.cautions)
    unknown = dict.fromkeys(("corrected", "change", "change_percent", "material")) | {"derivation": ()}
    if reopens:
        prices = [each.model_copy(update=unknown) if each.place in unlawful else each for each in prices]
    else:
        wrong = [each for each in prices if each.published is not None and each.corrected not in (None, each.published)]
        prices = [each.model_copy(update=unknown | {"corrected": each.published}) for each in wrong]
        cautions += [
            "A published price is not the one that the rules give. Only a pricing dispute can reopen it, so the"
            " money is worked out at the published price."
        ] * bool(wrong)
    lines = [each for each in lines if each.place not in unlawful] + [unknown_line(place) for place in unlawful]
    for said in dict.fromkeys(each for own in unlawful.values() for each in own):
        cautions.append(f"What the rules give is not known while an input, as corrected, breaks a rule: {said}")
    return outcome.model_copy(update={"prices": tuple(prices), "lines": tuple(lines), "cautions": tuple(cautions)})


def verdict(notice: Notice, outcome: Outcome, rules: RulesInForce) -> Verdict:
    """It is given no line of another party than the one named, so its words can be shown to that party."""
    if notice.type == "pricing":
        return _on_prices(outcome.prices, rules)
    # A line with no party may be anyone's.
    lines = [
        each if notice.party in (None, each.party) else each.model_copy(update={"change_eur": None})
        for each in outcome.lines
        if notice.party in (None, each.party) or not each.party
    ]
    return _on_money(notice, by_party(lines), rules)


def _on_prices(prices: Sequence[PriceChange], rules: RulesInForce) -> Verdict:
    counted = [each for each in prices if each.counted]
    told = [each for each in counted if each.material is not None]
    if not any(each.material for each in told) and (len(told) < len(counted) or not told):
        untold = ", ".join(each.category for each in counted if each.material is None) or "any category"
        return Verdict(None, f"The published or the corrected price of {untold} is not known.")
    most = max(told, key=lambda each: (each.material, abs(Fraction(each.change_percent or each.change or 0))))
    facts = {"published_price": Fraction(most.published or 0), "corrected_price": Fraction(most.corrected or 0)}
    share = f" ({most.change_percent}%)" if most.change_percent else ""
    base = abs(facts["published_price"])
    percent = f"{digits(round_half_away(100 * Fraction(most.threshold or 0) / base, 4))}%, which is " if base else ""
    limit = f"the threshold of {percent}{most.threshold}"
    said = (
        f"the largest change is to {most.category}, from {most.published} to {most.corrected}{share}. "
        f"That is {'more' if most.material else 'no more'} than {limit}"
    )
    said = said if Fraction(most.change or 0) else "no price changes"
    return Verdict(most.material, sentence(said), lines_of(rules["price_change"].trace("material", facts)))


def _on_money(notice: Notice, parties: Sequence[PartyChange], rules: RulesInForce) -> Verdict:
    change = max((Fraction(each.total_eur or 0) for each in parties), key=abs, default=Fraction(0))
    known = not any(each.unknown_lines for each in parties)
    facts = {"change_eur": change if known else None, "materiality_eur": notice.materiality_eur}
    step = rules["money_change"].trace("material", facts)
    whose = f"the change for {notice.party}" if notice.party else "the largest change for any party"
    said = f"{whose} is {'' if known else 'so far '}{euro(change)} EUR"
    if step.value is None:
        return Verdict(None, sentence(f"{said}. The test is unchecked, as {'; '.join(step.gaps())}"), lines_of(step))
    limit = f"{'more' if step.value else 'no more'} than the threshold of {figure(notice.materiality_eur)} EUR"
    return Verdict(bool(step.value), sentence(f"{said}. That is {limit} that the dispute file gives"), lines_of(step))
