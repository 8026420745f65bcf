import ast
import re
from fractions import Fraction
from pathlib import Path

import pytest

from dassa.rules.language.ask import Question
from dassa.rules.language.quick import QuickQuestion
from dassa.rules.language.terms import as_real, equal, integer, not_, number, times
from dassa.rules.language.to_z3 import Script

ROOT = Path(__file__).parents[2]
OPERATORS = r"[-+*/=<>]|[<>]=|=>|and|or|not|ite|distinct|to_real|to_int|is_int|assert|(declare|define|check|get)-[\w-]+"
# Prose has such brackets too, as in "5 MW (not 6)", but does not begin with one or put two terms in it.
SMT = re.compile(rf"^\(({OPERATORS}) |\(({OPERATORS}) (\(|\{{\}} \{{\}})|^(Bool|Int|Real)$")


def smt_in(source):
    """Each string that looks like SMT-LIB, with `{}` for the fields of an f-string, and each use of `applied`."""
    tree = ast.parse(source)
    parts = {part for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for part in node.values}
    for node in ast.walk(tree):
        if isinstance(node, ast.alias) and node.name == "applied":
            yield node.name
        elif isinstance(node, ast.JoinedStr | ast.Constant) and node not in parts:
            pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
            text = "".join(str(each.value) if isinstance(each, ast.Constant) else "{}" for each in pieces)
            if SMT.search(text):
                yield text


@pytest.mark.parametrize("source", ['f"(= {a} {b})"', '"(and true " + a', 'f"{a} (or {b} {c})"', 'declare("Int")'])
def test_smt_is_recognised(source):
    assert list(smt_in(source))


def test_only_the_rule_language_writes_smt():
    files = [path for top in ("dassa", "engine", "explain", "reports", "rules") for path in (ROOT / top).rglob("*.py")]
    outside = [path for path in files if path.parent != ROOT / "rules" / "language"]
    assert len(outside) > 100
    assert [(path.name, text) for path in outside for text in smt_in(path.read_text())] == []


def test_a_variable_is_read_back_as_it_was_declared():
    script = Script()
    count, share, on = script.declare(int), script.declare(Fraction), script.declare(bool)
    script.require(equal(count, integer(-7)))
    script.require(equal(share, times(as_real(count), number(Fraction(-1, 3)))))
    script.require(not_(on))
    question, quick = Question(script), QuickQuestion(script)
    assert question.possible()
    assert [question.value(each) for each in (count, share, on)] == [-7, Fraction(7, 3), False]
    assert quick.possible()
    assert quick.integer(count) == -7
    assert question.rules_out(on)
    assert not question.rules_out(not_(on))
