"""Which facts the rules in force may read, so that one that is costly to find is found whenever it is needed."""

from __future__ import annotations

from functools import lru_cache

from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.tree import Fact, Node, Operation, children, walk


@lru_cache(maxsize=4096)
def facts_read(node: Node) -> frozenset[str]:
    """A branch that the parameters and readings rule out reads nothing."""
    if isinstance(node, Fact):
        return frozenset([node.name])
    if isinstance(node, Operation) and node.operator == "if":
        condition, then, otherwise = node.operands
        if not any(isinstance(each, Fact) for each in walk(condition)):
            return facts_read(then if Interpreter({}).value(condition) else otherwise)
    return frozenset().union(*map(facts_read, children(node)))
