"""Why a step was or was not scheduled and cleared, in words."""

from __future__ import annotations

from dassa.engine.judging.judge import Origins
from dassa.engine.judging.naming import listed
from dassa.engine.markets.capacity.auction import CLEAR, SCHEDULE, Clearing
from dassa.engine.markets.capacity.schedule import OfferStep, lost_tie
from dassa.engine.markets.figures import ZERO, cited, worked
from dassa.rules.language.values import digits


def _why_scheduled(clearing: Clearing, step: OfferStep) -> str:
    *_, last = schedule = clearing.schedule
    if mw := schedule.get(step):
        why = f"the unconstrained auction schedules {'all' if mw == step.mw else f'{digits(mw)} MW'} of it"
    elif step.price == last.price:
        why = f"is not scheduled: it lost a tie to {lost_tie(step, schedule, clearing.auction.demand)}"
    else:
        why = "is not scheduled: cheaper offers fill all that the demand curve takes at that price"
    return f"This step offers {digits(step.mw)} MW at {digits(step.price, 2)} EUR/MW, and {why}."


def _why_moved(clearing: Clearing, step: OfferStep) -> str:
    """Why the constrained auction differs from the unconstrained one."""
    best, schedule = clearing.best, clearing.schedule
    mw, scheduled = best.get(step, ZERO), schedule.get(step, ZERO)
    if step not in clearing.problem.after:
        if clearing.auction.rules["step_result"].value("excluded", clearing.facts(step)):
            return "it is new capacity above the clearing price, and has no exemption"
        return "the rules allow no award on it"
    if mw == scheduled:
        return ""
    for area in step.areas if mw > scheduled else ():
        need, others = clearing.problem.needs[area], sum(best[each] for each in best if area in each.areas) - mw
        if others + scheduled < need == others + mw or (others + scheduled < need and not step.flexible):
            return f"{area} needs {digits(need)} MW, and the other awards there give {digits(others)} MW"
    if not step.flexible and 0 < scheduled < step.mw:
        choice = "leaving it out" if mw else "taking it whole"
        return f"it is inflexible, and {choice} would give no more net social welfare"
    moves = {each: best.get(each, ZERO) - schedule.get(each, ZERO) for each in clearing.eligible}
    rivals = listed(str(each) for each, move in moves.items() if move * moves[step] < 0)
    instead = f", which takes {'less' if mw > scheduled else 'more'} from {rivals}" if rivals else ""
    return f"that is part of the result with the greatest net social welfare{instead}"


def step_origins(clearing: Clearing, step: OfferStep) -> Origins:
    rules, price, mw = clearing.auction.rules, clearing.auction.price_working, clearing.schedule.get(step, ZERO)
    inputs = price, cited("offers", step.facts, "mw", f"the quantity of {step}", "MW")
    scheduled = worked(rules, SCHEDULE, mw, "MW", *inputs, name="scheduled_mw", said=_why_scheduled(clearing, step))
    if isinstance(clearing.solved, str):
        best = worked(rules, CLEAR, None, "MW", scheduled, name="best_mw", gap=clearing.solved)
    else:
        mw, why = clearing.best.get(step, ZERO), _why_moved(clearing, step)
        said = f"The constrained auction clears {digits(mw)} MW of it{': ' * bool(why)}{why}."
        best = worked(rules, CLEAR, mw, "MW", scheduled, name="best_mw", said=said)
    return {"clearing_price_eur": price, "scheduled_mw": scheduled, "best_mw": best}
