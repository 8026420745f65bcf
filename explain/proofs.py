"""z3 over the rulebook itself: what holds of every rule, and each declared property."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Literal, TypeVar

from dassa.engine.contract import market_named
from dassa.engine.judging.findings import Line, Record, lines_of
from dassa.rules import soundness
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language.ask import UndecidedError
from dassa.rules.language.parse import parse
from dassa.rules.language.signatures import expect, suggest
from dassa.rules.language.terms import Symbolic, Term, and_, not_
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.trace import Tracer
from dassa.rules.language.tree import Definition, Fact, Node
from dassa.rules.language.types import FLAG, LanguageError
from dassa.rules.language.unknowns import UnknownRow
from dassa.rules.language.values import Value, read_value
from dassa.rules.parameters import Override
from dassa.rules.problems import InputError, quoted
from dassa.rules.schema import Property

_OTHER = "other_"
_T = TypeVar("_T")
Result = Literal["proved", "false", "undecided"]


class Proof(Record):
    """`cases` holds the working of a counterexample: one case, or two that are compared."""

    id: str
    clause: str
    title: str
    result: Result
    claimed_by_source: bool = False
    bound: str | None = None
    from_day: dt.date | None = None
    detail: str = ""
    cases: tuple[tuple[Line, ...], ...] = ()

    @property
    def is_fault(self) -> bool:
        return self.result == "undecided" or (self.result == "false" and not self.claimed_by_source)


def prove_all(book: Rulebook) -> list[Proof]:
    """Each span of days has its own rules. A result is repeated only where it changes."""
    proofs: dict[tuple[str, str, str], Proof] = {}
    for day in book.change_days:
        found = list(_of_every_rule(book.on(day)))
        for entry, place in book.properties:
            try:
                found.append(_prove(entry, book, day))
            except LanguageError as error:
                raise InputError([place.problem(error.cause, error.hint)]) from None
        for proof in found:
            dated = proof if day == dt.date.min else proof.model_copy(update={"from_day": day})
            proofs.setdefault((proof.id, proof.result, proof.detail if proof.result != "proved" else ""), dated)
    return list(proofs.values())


def _of_every_rule(rules: RulesInForce) -> Iterator[Proof]:
    nodes = soundness.definitions(rules)
    checks = {check.id: check.node for subject in rules.subjects.values() for check in subject.checks}
    families = [each for node in nodes for each in node.provision.family()]
    exceptions = {each.rule: each.when.node for family in families for each in family.exceptions if each.when}

    def one_sided(named: dict[str, Node] | dict[str, Definition], words: dict[bool, str]) -> Iterator[str]:
        for name, node in named.items():
            yield from (f"`{name}` {text}" for value, text in words.items() if not soundness.can_be(node, value=value))

    tests = {
        "every-check-can-hold-and-fail": (
            f"Each of the {len(checks)} checks can both hold and fail",
            one_sided(checks, {True: "can never hold", False: "can never fail"}),
        ),
        "every-exception-can-apply": (
            f"Each of the {len(exceptions)} exceptions can both apply and not apply",
            one_sided(exceptions, {True: "can never apply", False: "always applies"}),
        ),
        "no-overlaps": (
            "No two exceptions to one rule apply at once, under any reading",
            filter(None, (soundness.overlap(each) for each in families if len(each.exceptions) > 1)),
        ),
        "no-gaps": (
            "Each decision has a base rule, and a value for every choice that it looks up",
            (f"`{node.provision.rule}` has no value for {gap}" for node in nodes for gap in soundness.gaps(node)),
        ),
    }
    for name, (title, faults) in tests.items():
        try:
            detail = "; ".join(dict.fromkeys(faults))
            yield Proof(id=name, clause="", title=title, result="false" if detail else "proved", detail=detail)
        except UndecidedError:
            yield Proof(id=name, clause="", title=title, result="undecided")


def _chosen(name: str, among: Mapping[str, _T], what: str) -> _T:
    if name not in among:
        raise LanguageError(f"{quoted(name)} is not {what}", suggest(name, list(among)))
    return among[name]


def _prove(entry: Property, book: Rulebook, day: dt.date) -> Proof:
    for name, text in entry.settings.items():
        book.check_override(name, text)
    if entry.settings:
        book = book.overridden(Override(*each, "property") for each in entry.settings.items())
    rules = book.on(day)
    about = entry.model_dump(include={"id", "title", "claimed_by_source", "bound"})
    proof = partial(Proof, clause=entry.clause[0], **about)
    try:
        if entry.proved_by:
            detail = _chosen(entry.proved_by, market_named(book.market).provers, "a prover")(rules)
            return proof(result="false" if detail else "proved", detail=detail or "")
        found = _Claim(entry, rules, _chosen(entry.for_each or "", rules.subjects, "a subject")).counterexample()
    except UndecidedError:
        return proof(result="undecided")
    return proof(result="false", detail=found[0], cases=found[1]) if found else proof(result="proved")


class _Claim:
    """A property's names are facts of a row of their own, each standing for a name in the first or the second case."""

    def __init__(self, entry: Property, rules: RulesInForce, subject: SubjectRules) -> None:
        self.entry, self.rules, self.subject = entry, rules, subject
        self.named: dict[str, tuple[int, Fact | Definition]] = {}
        self.assume, self.claim = (parse(text, self._resolve) for text in (entry.assume, entry.claim or ""))
        expect(self.assume.node, FLAG)
        expect(self.claim.node, FLAG)

    def _own(self, name: str) -> Fact | Definition:
        return _chosen(name, self.subject.names, f"known for `{self.subject.name}`")

    def _resolve(self, name: str) -> Node:
        if name in self.rules.parameters:
            return self.rules.parameters[name]
        second = bool(self.entry.differ) and name.startswith(_OTHER)
        node = self._own(name.removeprefix(_OTHER) if second else name)
        self.named[name] = int(second), node
        return Fact(node.type, name)

    def _encoded(self, script: Script) -> tuple[list[UnknownRow], Term, Term]:
        """The rows, the assumption, and that the assumption holds and the claim does not."""
        entry, roots = self.entry, [node for _, node in self.named.values()]
        given = {name: read_value(text, self._own(name).type) for name, text in entry.given.items()}
        free, differ = ([self._own(name).name for name in names] for names in (entry.free, entry.differ))
        rows = [UnknownRow(script, roots, given, free)]
        if differ:
            same = {name: fact for name, fact in rows[0].facts.items() if name not in differ}
            rows.append(UnknownRow(script, roots, same, free))
        top = script.row({name: Symbolic(rows[case].term(node)) for name, (case, node) in self.named.items()})
        assumed = top.term(self.assume.node)
        return rows, assumed, and_(assumed, not_(top.term(self.claim.node)))

    def counterexample(self) -> tuple[str, tuple[tuple[Line, ...], ...]] | None:
        rows, assumed, fails = self._encoded(Script(loose_rounding=True))
        question = None
        if not rows[0].rules_out(fails):
            rows, assumed, fails = self._encoded(Script())
            question = rows[0].readable(fails, *rows[1:])
        if question is None:
            # A claim about nothing is no proof.
            if not rows[0].possible(assumed):
                raise LanguageError(f"the assumptions of `{self.entry.id}` can never hold")
            return None
        tracers = [Tracer(row.values(question)) for row in rows]
        values: dict[str, Value] = {name: tracers[case].value(node) for name, (case, node) in self.named.items()}
        in_claim = {node.name for *_, node in self.claim.references if isinstance(node, Fact)}
        shown = [pair for name, pair in self.named.items() if name in in_claim]
        cases = tuple(
            lines_of(*(tracer.step(node) for case, node in shown if case == index))
            for index, tracer in enumerate(tracers)
        )
        return f"{self.claim.text} fails, as {Tracer(values).worked(self.claim)} is false", cases
