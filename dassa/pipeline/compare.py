"""`dassa.compare_rules`: two versions of the rulebook, and who gains and loses between them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from itertools import zip_longest

from attrs import frozen

from dassa.engine.case.case import Selection
from dassa.engine.case.read import with_settings
from dassa.engine.contract import in_turn
from dassa.explain.disputes.corrections import parties_of
from dassa.explain.disputes.dossier import MoneyChange, PartyChange
from dassa.explain.disputes.resettlement import NOTHING_KNOWN, by_party, money_changes, unknown_line
from dassa.explain.rule_diff import Difference, compare
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_market, open_rulebook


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
    mapping: PathLike | None = None,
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
        () if case is None else by_party(list(_changes(case, mapping, market, versions))),
    )


def _changes(
    case: PathLike, mapping: PathLike | None, market: str, versions: tuple[tuple[Overlays, Settings | None], ...]
) -> Iterator[MoneyChange]:
    """The case is run from its inputs alone under each version."""
    opened = [
        open_case(case, folders, chosen, published=False, market=market, mapping=mapping)
        for folders, chosen in versions
    ]
    wholes = [open_market(each, book, Selection()) for each, book in opened]
    before, after = (whole.runs(whole.prepare(in_turn, "results")) for whole in wholes)
    parties, told = parties_of(opened[0][0]), False
    for runs in zip_longest(before, after):
        was, now = (list(run.payments()) if run else [] for run in runs)
        told = told or bool(was or now)
        yield from money_changes(was, now, parties)
    if not told:
        yield unknown_line(NOTHING_KNOWN.place)
