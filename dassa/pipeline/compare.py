"""`dassa.compare_rules`: two versions of the rulebook, and who gains and loses between them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator

from attrs import frozen

from dassa.engine.case.case import Selection
from dassa.engine.case.read import with_settings
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.parts import plan
from dassa.engine.markets.dassa.settlement.months import monthly_scalars
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.explain.disputes.dossier import MoneyChange, PartyChange
from dassa.explain.disputes.materiality import by_party
from dassa.explain.markets.dassa.resettlement import money_changes
from dassa.explain.rule_diff import Difference, compare
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_rulebook
from dassa.pipeline.neighbours import open_market, payment_changes


@frozen
class Comparison:
    """`equal` is None where z3 could not tell. `parties` is empty unless a case was given."""

    equal: bool | None
    differences: tuple[Difference, ...]
    parties: tuple[PartyChange, ...]


def compare_rules(
    *,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    before_rules: Overlays = (),
    before_settings: Settings | None = None,
    case: PathLike | None = None,
) -> Comparison:
    """From the rulebook under the `before_` arguments to the rulebook under the others, on every day."""
    versions = (before_rules, before_settings), (rules, settings)
    before, after = (
        with_settings(open_rulebook(folders, market), {name: str(value) for name, value in (chosen or {}).items()})
        for folders, chosen in versions
    )
    results = {name: list(subject.results) for name, subject in before.subjects.items()}
    found: dict[tuple[str, ...], Difference] = {}
    for day in sorted({*before.change_days, *after.change_days}):
        for each in compare(before.on(day), after.on(day), results):
            dated = each if day == dt.date.min else each.model_copy(update={"from_day": day})
            # A value that several subjects share is listed once.
            found.setdefault((each.name, each.result, each.before, each.after), dated)
    outcomes = {each.result for each in found.values()}
    return Comparison(
        False if "differs" in outcomes else None if "undecided" in outcomes else True,
        tuple(found.values()),
        () if case is None else by_party(list(_changes(case, market, versions))),
    )


def _changes(
    case: PathLike, market: str, versions: tuple[tuple[Overlays, Settings | None], ...]
) -> Iterator[MoneyChange]:
    """The case is run from its inputs alone under each version."""
    opened = [open_case(case, folders, chosen, published=False, market=market) for folders, chosen in versions]
    if market != DEFAULT_MARKET:
        yield from payment_changes(*(list(open_market(each, book, Selection()).payments()) for each, book in opened))
        return
    parts, settled = plan(opened[0][0], Selection()), "availability" in opened[0][0].files
    scalars = [
        monthly_scalars(each, book, [min(part.selection.days) for part in parts], Selection(), needed=settled)
        for each, book in opened
    ]
    for tables in (opened[0][0].on(min(part.selection.days)).select(part.selection) for part in parts):
        solver = Solver()
        before, after = (
            Ledger(Stages.of(tables, Judge(book.on(tables.day)), solver), own)
            for (_, book), own in zip(opened, scalars, strict=True)
        )
        yield from money_changes(before, after, from_paid=False)
