"""Polars, z3 and the interpreter give one answer."""

from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dassa.rules.examples import back_ends_agree
from dassa.rules.language import to_polars
from dassa.rules.language.ask import Question
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.parse import parse
from dassa.rules.language.terms import any_of, distinct, equal, integer
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.trace import Tracer
from dassa.rules.language.tree import Definition, Fact, walk
from dassa.rules.language.types import FLAG, NUMBER, Type
from dassa.rules.load import load_rulebook, markets
from tests.tries import tries

FACTS = {
    "a": Fact(NUMBER, "a"),
    "b": Fact(NUMBER, "b"),
    "c": Fact(NUMBER, "c", optional=True),
    "flag": Fact(FLAG, "flag"),
    "zone": Fact(Type("text", choices=("IE", "NI")), "zone"),
}
DECIMALS = st.one_of(
    st.integers(-3, 3).map(Fraction),
    st.integers(-2000, 2000).map(lambda n: Fraction(n, 200)),
    st.integers(-(10**22), 10**22).map(lambda n: Fraction(n, 10**10)),
)


def node_of(text):
    return parse(text, FACTS.__getitem__).node


def numbers(depth):
    leaves = st.sampled_from(["a", "b", "c", "0", "2", "0.5", "-1.25", "0.001"])
    if not depth:
        return leaves
    inner = st.deferred(lambda: numbers(depth - 1))
    forms = ["({} + {})", "({} - {})", "({} * {})", "({} / {})", "min({}, {})", "max({}, {})", "abs({})", "(-{})"]
    return st.one_of(
        leaves,
        st.builds(str.format, st.sampled_from(forms), inner, inner),
        st.builds("round({}, {})".format, inner, st.integers(0, 3)),
        st.builds("({} if {} else {})".format, inner, st.deferred(lambda: flags(depth - 1)), inner),
    )


def flags(depth):
    leaves = st.sampled_from(["flag", "true", "given(c)", 'zone == "NI"', 'zone not in ["IE"]'])
    if not depth:
        return leaves
    inner, number = st.deferred(lambda: flags(depth - 1)), numbers(depth - 1)
    tests = ["{} < {}", "{} <= {}", "{} == {}", "{} != {}", "{} >= {} > 0", "multiple_of({}, {})"]
    return st.one_of(
        leaves,
        st.builds(str.format, st.sampled_from(tests), number, number),
        st.builds(str.format, st.sampled_from(["({} and {})", "({} or {})", "(not {})"]), inner, inner),
    )


def values_of(type_):
    if type_.kind == "flag":
        return st.booleans()
    if type_.kind == "text":
        return st.sampled_from(type_.choices or ("x", "y"))
    if type_.kind == "date":
        return st.integers(20983, 20985).map(Fraction)
    if type_.kind in ("time", "local_time"):
        return st.integers(20982 * 96, 20986 * 96).map(lambda quarters: Fraction(quarters, 4))
    return st.integers(0, 12).map(Fraction) if type_.whole else DECIMALS


def rows_of(facts):
    """One value in eight is missing."""
    return st.fixed_dictionaries(
        {
            name: st.integers(0, 7).flatmap(lambda n, f=fact: values_of(f.type) if n < 7 else st.none())
            for name, fact in facts.items()
        }
    )


@tries(400)
@given(st.one_of(numbers(3).map("round({}, 4)".format), flags(3)), st.lists(rows_of(FACTS), min_size=1, max_size=4))
def test_any_expression_has_one_value(text, rows):
    node = node_of(text)
    expected = [Interpreter(row).value(node) for row in rows]
    if any(isinstance(value, Fraction) and abs(value) > 10**30 for value in expected):
        return
    frame = pl.DataFrame(
        [to_polars.series(name, [row[name] for row in rows], fact.type) for name, fact in FACTS.items()]
    )
    assert to_polars.evaluate(frame, {"result": node})["result"].to_list() == expected
    assert [Tracer(row).value(node) for row in rows] == expected
    if expected[0] is not None:
        script = Script()
        assert Question(script).rules_out(
            distinct(script.row(rows[0]).term(node), script.literal(expected[0], node.type))
        )


NODES = {
    f"{node.name} of {subject.name}": node
    for book in (load_rulebook(market=name) for name in reversed(markets()))
    for subject in book.on(book.change_days[-1]).subjects.values()
    for node in [
        *(subject.names[name] for name in book.subjects[subject.name].results),
        *(c.node for c in subject.checks),
    ]
    if isinstance(node, Definition)
}


@pytest.mark.parametrize("name", NODES)
@tries(12)
@given(data=st.data())
def test_each_rule_has_one_value(name, data):
    facts = {node.name: node for node in walk(NODES[name]) if isinstance(node, Fact)}
    assert back_ends_agree(NODES[name], data.draw(rows_of(facts)), {name: fact.type for name, fact in facts.items()})


@pytest.mark.parametrize(
    ("text", "row", "expected"),
    [
        ("round(a, 2)", {"a": "2.675"}, Decimal("2.68")),
        ("round(a, 2)", {"a": "-0.005"}, Decimal("-0.01")),
        ("round(a / b, 2)", {"a": "1", "b": "-8"}, Decimal("-0.13")),
        ("a + b == 0.3", {"a": "0.1", "b": "0.2"}, True),
        ("a / 3 * 3 == a", {"a": "1"}, True),
        ("a * a * a * a > 0", {"a": "999999999999.999"}, True),
        ("round(a / b, 2)", {"a": "1", "b": "0"}, None),
        ("max(a, b)", {"a": "1"}, None),
        ("a > 1 and b > 1", {"a": "0"}, False),
        ("a > 1 or b > 1", {"a": "0"}, None),
        ("1 if b > 1 else 2", {}, None),
    ],
)
def test_values_worked_by_hand(text, row, expected):
    facts = {name: Decimal(row[name]) if name in row else None for name in "ab"}
    assert Interpreter(facts).value(node_of(text)) == expected
    frame = pl.DataFrame({name: [value] for name, value in facts.items()})
    assert to_polars.evaluate(frame, {"result": node_of(text)})["result"][0] == expected


def test_a_float_is_refused():
    with pytest.raises(TypeError):
        Interpreter({"a": 0.1}).value(node_of("a"))
    with pytest.raises(TypeError):
        to_polars.evaluate(pl.DataFrame({"a": [0.1]}), {"result": node_of("a")})


@given(st.sets(st.integers(-40, 40), min_size=1, max_size=5), st.integers(-200, 200))
def test_z3_finds_the_nearest_allowed_value(allowed, quarters):
    script, target = Script(), Fraction(quarters, 4)
    name = script.declare(int)
    script.require(any_of(equal(name, integer(value)) for value in allowed))
    nearest = min(allowed, key=lambda value: (abs(value - target), value))
    for guesses in ((), [round(target)], *([each] for each in allowed)):
        assert Question(script).nearest(name, target, guesses=guesses) == nearest
