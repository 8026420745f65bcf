import pytest

from dassa.rules.examples import failed_examples
from dassa.rules.load import load_rulebook

BOOK = load_rulebook()
WITH_EXAMPLES = [placed for placed in BOOK.rules if placed.rule.examples]


@pytest.mark.parametrize("placed", WITH_EXAMPLES, ids=lambda placed: placed.rule.id)
def test_examples_hold(placed):
    assert [str(problem) for problem in failed_examples(BOOK, placed)] == []


def test_each_check_has_an_example_that_holds_and_one_that_fails():
    for placed in BOOK.rules:
        if placed.rule.require and not placed.rule.exception_to:
            assert {"true", "false"} <= {example.holds for example in placed.rule.examples}, placed.rule.id
