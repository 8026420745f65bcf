"""A faulty rule file is refused with its file, line and cause."""

import pytest

import dassa
from dassa.rules.load import load_rulebook

RULE = """\
rules:
  - id: mine.check
    clause: PS-4.2.5.1
    status: proposed
    title: A rule of our own
    for_each: bid_step
    require: {}
"""


def refusal(overlay, text):
    (problem,) = dassa.check_rules(rules=overlay(text))
    assert problem.file == "overlay/mine.yaml"
    return problem


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("price_eur <= cumulative_mw", "an amount in EUR/MW cannot be set against an amount in MW"),
        ("price_eur <= bid_cap[service]", "EUR/MW cannot be set against an amount in EUR/MWh"),
        ("price <= price_eur", "local/MW cannot be set against"),
        ("price_euro <= 5", "did you mean `price_eur`?"),
        ('service == "PRO"', "`PRO` is not a choice here"),
        ("price_eur <= bid_cap", "has a value for each of FFR"),
        ("max_pairs[service] > 1", "has only one value"),
        ("bid_cap[direction] > 1", "has values for FFR"),
        ("price_eur", "where a yes or no is needed"),
        ("price_eur = 5", "to compare, write =="),
        ("given(gbp_per_eur)", "only a fact that may not apply"),
        ("round(price_eur, step) > 1", "needs its places written out"),
        ("max(price_eur) > 1", "takes 2 to 20 values, not 1"),
        ('zone < "NI"', "has no order"),
        ("price_eur ** 2 > 1", "not part of the rule language"),
        ('__import__("os").system("true")', "not part of the rule language"),
        ('open("bids.csv")', "`open` is not a function"),
        ("unit.__class__ == 1", "not part of the rule language"),
        ("price_eur < 1e400", "`1e400` is not a plain number"),
        ("step" + " + 1" * 60 + " > 0", "nests more than 40 deep"),
        ("step > 0" + " and step > 0" * 400, "longer than 4000 characters"),
    ],
)
def test_a_faulty_expression(overlay, expression, words):
    problem = refusal(overlay, RULE.format(expression))
    assert problem.line == 7
    assert words in str(problem)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("proposed", "likely", 4, "use decided, proposed, draft, assumed, superseded or withdrawn"),
        ("    title: A rule of our own\n", "", 2, "`title` is missing"),
        ("    for_each", "    colour: red\n    for_each", 6, "`colour` is not known here"),
        ("bid_step", "bid_steps", 2, "did you mean `bid_step`?"),
        ("bid_step", "need", 2, "nothing can be required of it"),
        ("    for_each", "    status: draft\n    for_each", 6, "`status` is given twice"),
        ("    for_each", "    from: 1.1.2028\n    for_each", 6, "is not a date"),
        ("    for_each", "   for_each", 6, "not valid YAML"),
        ("A rule of our own", "!!python/object/apply:os.system [true]", 5, "is not allowed"),
        ("A rule of our own", "*name", 5, "an alias"),
        (
            "    for_each: bid_step",
            "    exception_to: bid.cap\n    when: divisible",
            2,
            "`bid.cap` is not a rule in force",
        ),
        ("    for_each: bid_step", "    exception_to: bid.price-cap", 2, "needs `when`"),
        ("require: step > 0", "define: {x: x + 1}", 7, "in terms of itself"),
        ("require: step > 0", "define: {price_eur: 1}", 2, "already has a meaning"),
        ("require: step > 0", "computed_by: os:system", 2, "an overlay cannot add or change"),
        ("step > 0", "step > 0\n    otherwise: it is {stepp}", 8, "did you mean `step`?"),
        ("step > 0", "step > 0\n    examples: [{given: {step: 0}, holds: true}]", 8, "example 1 of `mine.check` fails"),
    ],
)
def test_a_faulty_entry(overlay, old, new, line, words):
    problem = refusal(overlay, RULE.format("step > 0").replace(old, new))
    assert (problem.line, words in str(problem)) == (line, True), str(problem)


def test_a_stored_value_must_say_how_it_is_rounded(overlay):
    text = (
        RULE.format("x")
        .replace("mine.check", "clear.net-price")
        .replace("require: x", "define: {net_price_eur: price_eur / 3}")
    )
    assert "endless decimals" in refusal(overlay, text).cause


def test_a_parameter_is_read_by_its_type(overlay):
    text = "parameters:\n  - name: bid_cap\n    values:\n      - {value: {POR: lots}, clause: PS-4, status: draft}\n"
    problem = refusal(overlay, text)
    assert (problem.line, problem.cause) == (4, "`lots` is not an amount in EUR/MWh")


def test_every_fault_is_listed_at_once(overlay):
    second = RULE.format("nothing > 1").replace("rules:\n", "").replace("mine.check", "mine.other")
    assert [problem.line for problem in dassa.check_rules(rules=overlay(RULE.format("zone") + second))] == [7, 13]


def test_the_built_in_rulebook_is_sound():
    assert dassa.check_rules() == []


def test_a_market_s_own_parameter_prevails_over_the_shared_one():
    books = (load_rulebook(market=market) for market in ("dassa", "imbalance"))
    assert [book.parameters["price_materiality"].history[0].status for book in books] == ["assumed", "decided"]
