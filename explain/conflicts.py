"""For a failed check, a minimal set of clauses and figures that cannot all be true, found by z3."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dassa.engine.case.case import PLACE
from dassa.engine.case.origins import row_named
from dassa.engine.judging.claims import Claims
from dassa.engine.judging.findings import Statement, sentence
from dassa.engine.judging.judge import Fault
from dassa.rules.language.terms import TRUE, Symbolic, Term, and_, equal, not_
from dassa.rules.language.trace import Step
from dassa.rules.language.tree import Definition, Fact, Node, Operation, children, named, walk
from dassa.rules.language.working_days import CALENDAR_FUNCTIONS

# Gives the term for a fact that is worked out from published figures, and states those figures.
Expansion = Callable[[Claims], Term]


def _held_fixed(root: Node) -> set[Node]:
    """Divisors and second factors stay as they are, so that the question is linear."""
    fixed: set[Node] = set()
    for node in walk(root):
        operator = node.operator if isinstance(node, Operation) else ""
        if operator in CALENDAR_FUNCTIONS:
            fixed.update(named(node))
        elif operator == "/" or (operator == "*" and named(children(node)[0])):
            fixed.update(named(children(node)[1]))
    return fixed


def _says(step: Step) -> str:
    """A rule's title, with the values that it took from the rulebook."""
    values = [f"{each.name} is {each.shown}" for each in step.inputs if each.kind == "parameter"]
    return sentence(f"{step.about} ({', '.join(values)})" if values else step.about)


def _states(step: Step) -> str:
    where = f" ({step.table}, {row_named(step.table, step.row)})" if step.row else ""
    return f"{step.about[:1].upper()}{step.about[1:]}: {'none' if step.value is None else step.shown}{where}."


def conflict_of(
    fault: Fault, expansions: Mapping[str, Expansion] | None = None, claims: Claims | None = None
) -> tuple[Statement, ...]:
    if fault.check is None or fault.tracer is None:
        return ()
    claims, root = claims or Claims(small=not expansions), fault.check.node
    script, tracer = claims.script, fault.tracer
    failure = tracer.step(root)
    read, fixed = set(failure.walk()), _held_fixed(root)
    nodes = [each for each in named(root.body) if each not in fixed]
    steps = {node: tracer.step(node) for node in nodes if node.name not in PLACE and tracer.step(node) in read}
    facts = dict(fault.facts)
    for node in steps:
        known = steps[node].value is not None or (isinstance(node, Fact) and node.optional)
        if known and (isinstance(node, Fact) or node.name not in fault.facts):
            given = script.declare(bool) if isinstance(node, Fact) and node.optional else TRUE
            facts[node.name] = Symbolic(script.unknown(node.type), given)
    row = script.row(facts)
    claims.clause(failure.rule, failure.clause, _says(failure), row.term(root.body))
    for node, step in steps.items():
        fact = facts.get(node.name)
        if not isinstance(fact, Symbolic):
            continue
        if expansions and node.name in expansions:
            script.require(equal(fact.term, expansions[node.name](claims)))
        elif isinstance(node, Definition):
            claims.clause(step.rule, step.clause, _says(step), equal(fact.term, row.term(node.body)))
        elif step.value is None:
            claims.figure(_states(step), not_(fact.given))
        else:
            pinned = and_(fact.given, equal(fact.term, script.literal(step.value, node.type)))
            if step.rule:
                claims.clause(step.rule, step.clause, f"{step.about}; here, {step.shown}.", pinned)
            else:
                claims.figure(_states(step), pinned)
    return claims.conflict()
