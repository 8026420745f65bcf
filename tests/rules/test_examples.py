import pytest

from dassa.rules.examples import failed_examples
from dassa.rules.load import load_rulebook, markets

BOOKS = [load_rulebook(market=name) for name in markets()]
RULES = {placed.rule.id: (book, placed) for book in reversed(BOOKS) for placed in book.rules}


@pytest.mark.parametrize("name", [name for name, (_, placed) in RULES.items() if placed.rule.examples])
def test_examples_hold(name):
    assert [str(problem) for problem in failed_examples(*RULES[name])] == []


def test_a_rule_s_id_means_one_thing_in_every_market():
    assert all(placed.rule == RULES[placed.rule.id][1].rule for book in BOOKS for placed in book.rules)


def test_each_check_has_an_example_that_holds_and_one_that_fails():
    for _, placed in RULES.values():
        if placed.rule.require and not placed.rule.exception_to:
            assert {"true", "false"} <= {example.holds for example in placed.rule.examples}, placed.rule.id
