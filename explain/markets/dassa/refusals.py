"""For a bid that breaks a rule: the clauses in conflict, and the nearest value that would comply."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from dassa.engine.judging.claims import Claims
from dassa.engine.judging.findings import Statement
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.markets.dassa.auction.bid_results import BidFaults
from dassa.explain.conflicts import conflict_of
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.terms import Symbolic, Term, all_of, as_real, number, times
from dassa.rules.language.tree import Fact, Node, Operation, walk
from dassa.rules.language.values import exact, show

# A step's figure appears again on the next step under another name.
_ECHOES = {"price": "previous_price", "cumulative_mw": "previous_mw"}
_WORDS = {
    "price": "the price of step {step}",
    "cumulative_mw": "the cumulative volume of step {step}",
    "submitted_local": "the time of submission",
    "pairs": "the number of pairs",
}
_SECOND = Fraction(1, 3600)

Rows = list[tuple[str, Facts]]


def explain_refusal(bid: BidFaults, rules: RulesInForce) -> tuple[tuple[Statement, ...], tuple[str, ...]]:
    """The conflict behind the first fault, and a remedy for the first fault under each rule."""
    claims = Claims()
    conflict = conflict_of(bid.broken[0], claims=claims)
    firsts = {fault.finding.rule: fault for fault in reversed(bid.broken)}
    remedies = (_remedy(bid, fault, rules, claims.question) for fault in reversed(firsts.values()))
    return conflict, tuple(dict.fromkeys(filter(None, remedies)))


@lru_cache(maxsize=1024)
def _reads(node: Node) -> frozenset[str]:
    return frozenset(each.name for each in walk(node) if isinstance(each, Fact))


@lru_cache(maxsize=1024)
def _limits(node: Node, name: str) -> tuple[Node, ...]:
    """What a check compares a fact with. The nearest value that complies is usually one of these."""
    pairs = (each.operands for each in walk(node) if isinstance(each, Operation) and each.operator in ("<=", ">="))
    sides = (side for pair in pairs for side in (pair, pair[::-1]))
    return tuple(limit for own, limit in sides if isinstance(own, Fact) and own.name == name)


def _guesses(fault: Fault, name: str, grid: Fraction, current: Fraction) -> Iterator[int]:
    assert fault.check is not None
    for limit in map(Interpreter(fault.facts).number, _limits(fault.check.node, name)):
        if limit is not None:
            yield (floor if limit < current else ceil)(limit / grid)


def _levers(bid: BidFaults, fault: Fault) -> Iterator[tuple[int, str]]:
    """The figures that the bidder could have changed: a row (0 is the bid, then its steps) and a name."""
    assert fault.check is not None
    read = _reads(fault.check.node)
    row = next(index for index, facts in enumerate((bid.facts, *bid.steps)) if facts is fault.facts)
    yield from ((row, name) for name in _WORDS if name in read)
    yield from ((row - 1, name) for name, echo in _ECHOES.items() if echo in read and row > 1)


def _changed(rows: Rows, row: int, name: str, value: object) -> dict[int, Facts]:
    changed: dict[int, Facts] = {row: {**rows[row][1], name: value}}
    if name in _ECHOES and row + 1 < len(rows):
        changed[row + 1] = {**rows[row + 1][1], _ECHOES[name]: value}
    return changed


def _remedy(bid: BidFaults, fault: Fault, rules: RulesInForce, question: Question) -> str | None:
    rows: Rows = [("bid", bid.facts), *(("bid_step", step) for step in bid.steps)]
    grids = {
        "price": rules.number("price_step"),
        "cumulative_mw": rules.number("volume_step"),
        "submitted_local": _SECOND,
    }
    script = question.script
    for row, name in _levers(bid, fault):
        subject, facts = rows[row]
        grid, count, current = grids.get(name, Fraction(1)), script.declare(int), exact(facts[name])
        assert isinstance(current, Fraction)
        terms: list[Term] = []
        for index, changed in _changed(rows, row, name, Symbolic(times(number(grid), as_real(count)))).items():
            moved, encoded = name if index == row else _ECHOES[name], script.row(changed)
            terms += [encoded.term(c.node) for c in rules[rows[index][0]].checks if moved in _reads(c.node)]
        try:
            guesses = _guesses(fault, name, grid, current)
            nearest = question.nearest(count, current / grid, script.label(all_of(terms)), guesses=guesses)
        except UndecidedError:
            continue
        if nearest is not None and not _is_unsure(bid, name):
            type_, currency = rules[subject].names[name].type, facts["currency"] or ""
            was, now = (show(value, type_, currency=currency) for value in (current, nearest * grid))
            effect = _effect(bid, rows, _changed(rows, row, name, nearest * grid), rules)
            return f"The nearest value for {_WORDS[name].format_map(facts)} is {now}, not {was}; {effect}."
    return None


def _is_unsure(bid: BidFaults, name: str) -> bool:
    """Would z3 have had to choose a missing fact, such as the exchange rate, to suit itself?"""
    return any(fault.check and name in _reads(fault.check.node) for fault in bid.untold)


def _effect(bid: BidFaults, rows: Sequence[tuple[str, Facts]], changed: dict[int, Facts], rules: RulesInForce) -> str:
    judge = Judge(rules)
    faulty = {id(fault.facts) for fault in (*bid.broken, *bid.untold)}
    valid = all(
        judge.holds(subject, changed[index]) if index in changed else id(facts) not in faulty
        for index, (subject, facts) in enumerate(rows)
    )
    return "the bid would then be valid" if valid else "the bid would still have another fault"
