"""What changes in each party's money between two sets of payments."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from operator import attrgetter
from typing import Any

from dassa.engine.contract import Payment, unknown_payments
from dassa.engine.judging.findings import euro
from dassa.explain.disputes.dossier import MoneyChange, PartyChange, figure

Order = Callable[[Payment], Any]
BY_PLACE: Order = attrgetter("place", "unit", "party", "kind")
# With nothing to go by, no change must not read as a change of nothing.
NOTHING_KNOWN = Payment("any period", "", "", "payment", None, None)


def money_changes(
    before: Iterable[Payment], after: Iterable[Payment], parties: Mapping[str, str], order: Order = BY_PLACE
) -> Iterator[MoneyChange]:
    """From what was paid `before` to what the rules' own results give `after`.

    A unit keeps the party that it had, in its lines or in `parties`, so that claiming it does not show its money.
    """
    was, now = ({each.line: each for each in payments} for payments in (before, after))
    owners = {each.unit: each.party for each in was.values()} | dict(parties)
    lines = now | was
    unknown = sorted((each for each in lines.values() if not (each.unit or each.currency)), key=BY_PLACE)
    places = {each.place for each in unknown}
    moved = (
        each for key, each in lines.items() if each.place not in places and not _stands(was.get(key), now.get(key))
    )
    for line in sorted(moved, key=order):
        old, new = was.get(line.line), now.get(line.line)
        party = (old and old.party) or owners.get(line.unit) or (new or line).party
        yield _change(line._replace(party=party), old, new)
    yield from (unknown_line(each.place) for each in unknown)


def _stands(old: Payment | None, new: Payment | None) -> bool:
    """Nothing moves, or the rules' checks accept what was published beside what is now due."""
    paid, due = old.paid if old else 0, new.ours if new else 0
    if due is None:
        return False
    return paid == due or any(each and each.verdict == "agrees" and each.due == due for each in (old, new))


def _change(line: Payment, old: Payment | None, new: Payment | None) -> MoneyChange:
    paid, due, rate = old.paid if old else Fraction(0), new.ours if new else Fraction(0), (new or line).per_euro
    if old and old.verdict == "unchecked" and old.due not in (None, old.paid):
        # It differs, and the rules cannot say that it is wrong: a tie might explain it.
        due = None
    change = None if paid is None or due is None or not rate else euro((due - paid) / rate)
    named = {name: getattr(line, name) for name in ("place", "unit", "party", "kind", "currency")}
    return MoneyChange(**named, through=line.kind, before=figure(paid), after=figure(due), change_eur=change)


def unknown_line(place: object) -> MoneyChange:
    """The line for a place of which nobody's money is known."""
    line = unknown_payments(place)
    return _change(line, line, line)


def by_party(lines: Sequence[MoneyChange]) -> tuple[PartyChange, ...]:
    """A party none of whose lines is known has no total."""
    sums: dict[str, dict[str, Fraction]] = {line.party: defaultdict(Fraction) for line in lines}
    for line in lines:
        if line.change_eur is not None:
            sums[line.party][line.through] += Fraction(line.change_eur)
    return tuple(
        PartyChange(
            party=party,
            through_eur={kind: euro(eur) for kind, eur in own.items()},
            total_eur=euro(sum(own.values(), Fraction(0))) if own else None,
            unknown_lines=sum(line.party == party and line.change_eur is None for line in lines),
        )
        for party, own in sorted(sums.items())
    )
