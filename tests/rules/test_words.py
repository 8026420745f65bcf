"""Formulas in English. Each expected text is written out from the formula."""

from fractions import Fraction

import pytest

from dassa.rules.language.parse import parse
from dassa.rules.language.tree import Definition, Fact, Parameter, Provision, Setting
from dassa.rules.language.types import COUNT, FLAG, Type, parse_type
from dassa.rules.language.words import in_words, opening, plain

SERVICE = Type("text", choices=("FFR", "POR"))
MW = parse_type("MW", {})
NAMES = {
    **{name: Fact(COUNT, name, name) for name in "abc"},
    **{name: Fact(FLAG, name, f"whether {name}") for name in "pqr"},
    "volume": Fact(MW, "volume", "the volume"),
    "extra": Fact(COUNT, "extra", "the extra", optional=True),
    "service": Fact(SERVICE, "service", "the service"),
    "day": Fact(parse_type("date", {}), "day", "the day"),
    "sent": Fact(parse_type("date", {}), "sent", "when it was sent"),
    "start": Fact(parse_type("time", {}), "start", "the start"),
    "closes": Parameter(parse_type("clock", {}), "closes", "Closing", {"": Setting(Fraction(31, 2), "X-1", "draft")}),
    "unset": Parameter(MW, "unset", "Unset", {}),
    "cap": Parameter(
        MW,
        "cap",
        "Cap",
        {"FFR": Setting(Fraction(75), "X-1", "proposed"), "POR": Setting(Fraction(50), "X-1", "assumed")},
        key_type=SERVICE,
    ),
    "gate_rule": Parameter(
        Type("text", choices=("open", "shut")), "gate_rule", "?", {"": Setting("open", "X-1", "draft")}, is_reading=True
    ),
}


def said(text, **options):
    return plain(in_words(parse(text, NAMES.__getitem__).node, **options))


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("a <= b", "[a] is at most [b]"),
        ("a < b", "[a] is less than [b]"),
        ("a >= b", "[a] is at least [b]"),
        ("a > b", "[a] is more than [b]"),
        ("a != b", "[a] is not [b]"),
        ("not a < b", "it is not the case that [a] is less than [b]"),
        ("not not p", "[p]"),
        ("p == q", "[whether p] is the same as [whether q]"),
        ("volume > 5", "[the volume] is more than 5 MW"),
        ("volume * 2", "[the volume] times 2"),
        ("a - b - c", "[a] minus [b] minus [c]"),
        ("a - (b - c)", "[a] minus ([b] minus [c])"),
        ("a + b * c", "[a] plus ([b] times [c])"),
        ("(a + b) * c", "([a] plus [b]) times [c]"),
        ("a / b * c", "([a] divided by [b]) times [c]"),
        ("a / (b * c)", "[a] divided by ([b] times [c])"),
        ("-a + b", "(the negative of [a]) plus [b]"),
        ("abs(a - b)", "the size, ignoring its sign, of ([a] minus [b])"),
        ("min(a, b, c)", "the lowest of [a], [b] and [c]"),
        ("max(a, b) + c", "(the higher of [a] and [b]) plus [c]"),
        ("max(a, b + c)", "the higher of [a] and ([b] plus [c])"),
        ("max(abs(a), b)", "the higher of (the size, ignoring its sign, of [a]) and [b]"),
        ("round(a / b, 1)", "([a] divided by [b]), rounded to 1 decimal place"),
        ("not multiple_of(volume, 0.5)", "[the volume] is not a whole multiple of 0.5 MW"),
        ("not given(extra)", "[the extra] is not given"),
        ("(extra if given(extra) else a) > b", "([the extra] or, if that is not given, [a]) is more than [b]"),
        ('service not in ["FFR", "POR"]', "[the service] is not one of “FFR” or “POR”"),
        ("at(day - 1, closes)", "[Closing: 15:30] on (the day before [the day])"),
        ("start - 2", "2 h before [the start]"),
        ("sent - day", "the days from [the day] to [the date when it was sent]"),
        ("sent <= working_day(day, 5)", "[the date when it was sent] is no later than 5 Working Days after [the day]"),
        (
            "min(day + 3, months_after(day, a))",
            "the earlier of (3 days after [the day]) and ([a] months after [the day])",
        ),
        ("cap[service]", "[Cap, by the service: FFR 75 MW; POR 50 MW (assumed)]"),
        ('cap["FFR"]', "[Cap, for FFR: 75 MW]"),
        ("unset", "[Unset: no value set]"),
        ('gate_rule == "shut"', "[the reading on gate rule, by default “open”] is “shut”"),
    ],
)
def test_a_formula_of_one_line(formula, words):
    assert said(formula) == words


@pytest.mark.parametrize(
    ("formula", "lines"),
    [
        (
            "p and q or r",
            ["at least one of these holds:", "  - all of these hold:", "      - [p]", "      - [q]", "  - [r]"],
        ),
        (
            "p and (q or r)",
            ["all of these hold:", "  - [p]", "  - at least one of these holds:", "      - [q]", "      - [r]"],
        ),
        ("not (p or q)", ["none of these holds:", "  - [p]", "  - [q]"]),
        ("not (p and q)", ["at least one of these does not hold:", "  - [p]", "  - [q]"]),
        ("a == 1 or b == 2", ["at least one of these holds:", "  - [a] is 1", "  - [b] is 2"]),
        (
            "1 if p else 2 if q else 3",
            ["as follows:", "  - if [p], then 1", "  - otherwise, if [q], then 2", "  - otherwise, 3"],
        ),
        (
            "a if p and q else b",
            [
                "as follows:",
                "  - if all of these hold:",
                "      - [p]",
                "      - [q]",
                "  - then [a]",
                "  - otherwise, [b]",
            ],
        ),
        ("a + (b if p else c)", ["[a] plus A", "where A is as follows:", "  - if [p], then [b]", "  - otherwise, [c]"]),
        (
            "a * (b + a * (c - a * b))",
            ["[a] times ([b] plus ([a] times A))", "where A is [c] minus ([a] times [b])"],
        ),
    ],
)
def test_grouping_is_shown_by_lists_and_letters(formula, lines):
    assert said(formula).splitlines() == lines


def test_a_parameter_that_changes_is_not_shown_with_one_value():
    assert said('cap["FFR"]', dated={"cap"}) == "[Cap, for FFR: depends on the date]"


@pytest.mark.parametrize(
    ("formula", "meanings", "words"),
    [
        ("volume", {}, "[spare MW] is [the volume]"),
        ("volume", {"spare_mw": "what is spare"}, "[what is spare] is [the volume]"),
        ("a > b", {"spare_mw": "whether any is spare"}, "[any is spare] means that [a] is more than [b]"),
    ],
)
def test_a_definition_opens_with_its_term(formula, meanings, words):
    body = parse(formula, NAMES.__getitem__)
    node = Definition(body.node.type, "spare_mw", Provision("a.rule", "X-1", "A title", None, body))
    assert plain(in_words(body.node, *opening(node, meanings))) == words
