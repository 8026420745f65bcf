"""Any text is an expression with the value that arithmetic gives it, or is refused. None is ever run."""

import ast
import operator
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dassa
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.parse import MAX_FULL_DEPTH, parse
from dassa.rules.language.tree import Fact
from dassa.rules.language.types import NUMBER, LanguageError
from tests.tries import tries

OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
WORDS = "x 1 0.5 1e9 0x1 1j 'a' f'{x}' b'a' None ... true + - * / ** // % < == = := ( ) [ ] { } , . : # \\ \0 é"
WORDS += " if else and or not in is for lambda await min round given open __import__"


def resolve(name):
    if name != "x":
        raise LanguageError(f"`{name}` is not known")
    return Fact(NUMBER, "x")


def combined(parts):
    return st.builds(
        lambda left, sign, right: (f"({left[0]} {sign}\n{right[0]})", OPERATIONS[sign](left[1], right[1])),
        parts,
        st.sampled_from(list(OPERATIONS)),
        parts,
    )


NUMBERS = st.decimals(-1000, 1000, places=3).map(lambda number: (str(number), Fraction(number)))


@given(st.recursive(NUMBERS | st.just(("x", Fraction(1, 3))), combined, max_leaves=12))
def test_arithmetic_is_exact(expression):
    text, value = expression
    assert Interpreter({"x": Fraction(1, 3)}).value(parse(text, resolve).node) == value


@tries(250)
@given(st.lists(st.sampled_from(WORDS.split()), max_size=7).map(" ".join) | st.text(max_size=12))
def test_whatever_is_accepted_holds_only_the_language_s_own_parts(text):
    with suppress(LanguageError):
        parts = list(ast.walk(ast.parse(parse(text, resolve).text, mode="eval")))
        assert not any(isinstance(each, ast.Attribute | ast.Lambda | ast.JoinedStr | ast.NamedExpr) for each in parts)
        assert {each.id for each in parts if isinstance(each, ast.Name)} <= {"x", "true", "min", "round"}


@pytest.mark.parametrize(
    "line",
    [
        "require: \"open('FILE', 'w') == 1\"",
        "require: \"[open('FILE', 'w') for a in [1]]\"",
        'require: "f\'{open(\\"FILE\\", \\"w\\")}\' == unit"',
        "require: step < 0\n  otherwise: \"{open('FILE', 'w')}\"",
        'require: step < 0\n  otherwise: "{unit.__class__}"',
        "require: !!python/object/apply:open [FILE, w]",
        "require: !include FILE",
        "computed_by: builtins.open\n  method: A join",
    ],
)
def test_a_rule_file_cannot_run_code_or_open_a_file(overlay, tmp_path, line):
    rule = f"- id: mine\n  clause: X-1\n  status: assumed\n  title: A\n  for_each: bid_step\n  {line}\n"
    assert dassa.check_rules(rules=overlay(rule.replace("FILE", (tmp_path / "made").as_posix())))
    assert not (tmp_path / "made").exists()


def test_the_deepest_rule_allowed_can_be_audited(overlay, case):
    links = MAX_FULL_DEPTH - 5
    names = "".join(f"    n{n + 1}: n{n}\n" for n in range(links))
    head = "  clause: X-1\n  status: assumed\n  title: A\n  for_each: bid_step\n"
    rules = overlay(f"- id: a\n{head}  define:\n    n0: step\n{names}- id: b\n{head}  require: n{links} > 1\n")
    case.need(1), case.bid("IE_A", "1@1"), case.accept_all()
    assert [each.rule for each in case.audit(rules=rules).findings if each.severity == "breach"] == ["b"]


def test_signs_pasted_from_a_document_are_named():
    with pytest.raises(LanguageError) as error:
        parse("x \N{EN DASH} 1", resolve)
    assert "retype `\N{EN DASH}`" in error.value.hint
