"""Repeated acceptances, and the figures that are published on the way to a price."""

import pytest

import dassa
from tests.engine.markets.imbalance.cases import WORKED, audit, rerun, said, write

# Tables of the guide: the NIV and PAR tags of each rank that has any.
TAGS = {13: (1, 1), 12: (1, 1), 10: (1, "0.8"), 9: (1, 0), 8: ("0.2", 0), 7: (1, 0)}


def action(price, mwh, flags=(1, 1), *, rank="", constraint="", emergency=""):
    return (1, price, mwh, *flags, "G", "", "", rank, constraint, emergency)


def worked():
    ranked = list(zip(range(15, 0, -1), WORKED, strict=True))
    tags = {rank: TAGS.get(rank, (0, 0)) for rank, _ in ranked}
    return {
        "acceptances": [
            *(action(price, mwh, flags, rank=rank) for rank, (price, mwh, *flags) in ranked),
            *((number, 30, -number, 1, 1) for number in range(2, 7)),
        ],
        "published_tags": [[1, rank, each[2] * each[3], *tags[rank], tags[rank][1]] for rank, each in ranked],
        "published_net_imbalances": [[1, 49, 80]],
        "published_settlement_imbalances": [[49 - 20]],
    }


@pytest.mark.parametrize(
    ("names", "price"),
    [
        ([{"rank": 2}] * 3, 50),
        ([{"constraint": name} for name in "ABC"], 50),
        ([{"constraint": name} for name in "ABCABC"], 60),
        ([{"rank": 2}, {"rank": 3}], 60),
        ([{}, {}], 60),
    ],
)
def test_an_acceptance_repeated_for_each_constraint_counts_once(tmp_path, names, price):
    """5 MWh at 20 with 5 at 80 average 50, and with 10 at 80 they average 60."""
    result = rerun(tmp_path, acceptances=[action(20, 5, rank=1), *(action(80, 5, **each) for each in names)])
    assert result.tables["published_imbalance_prices"]["price_eur_mwh"].to_list() == [price]
    assert any("identical" in each for each in result.omissions) == (names == [{}, {}])


def test_repeats_that_disagree_are_refused(tmp_path):
    tables = {"acceptances": [action(80, 5, rank=1), action(80, 6, rank=1)]}
    write(tmp_path, **tables, published_tags=[(1, 1, 1, 1), (1, 1, 1, 0)])
    with pytest.raises(dassa.InputError) as error:
        dassa.rerun(tmp_path, market="imbalance")
    assert [(each.row, each.column) for each in error.value.problems] == [(3, "mwh")]
    with pytest.raises(dassa.InputError, match="niv_tag"):
        dassa.audit(tmp_path, market="imbalance")


def test_each_wrong_figure_of_the_working_is_one_breach(tmp_path):
    tables = worked()
    assert [rule for _, rule in said(audit(tmp_path, **tables))] == []
    for index, column, figure in ((0, 2, 1), (7, 3, "0.21"), (5, 4, 1), (2, 5, "0.9")):
        tables["published_tags"][index][column] = figure
    tables["published_tags"] *= 2
    tables["published_net_imbalances"][:1] = [[1, "49.1", 70]] * 2
    findings = audit(tmp_path, **tables).findings
    breaches = {each.rule: each.expected for each in findings if each.severity == "breach"}
    assert len(findings) == len(breaches)
    assert {rule.removeprefix("imbalance.published-"): float(right) for rule, right in breaches.items()} == {
        "flag": 0,
        "niv-tag": 0.2,
        "par-tag": 0.8,
        "price-tag": 1,
        "net-imbalance": 49,
        "marginal-price": 80,
        "half-hour-imbalance": 29.1,
    }


@pytest.mark.parametrize(("sign", "kept"), [(1, 1), (-1, 2)])
def test_equal_prices_are_tagged_in_the_order_of_their_ranks(tmp_path, sign, kept):
    """One of two equal actions is cut: the dearer, which is the higher offer or the lower bid."""
    actions = [action(50, 5 * sign, rank=1), action(50, 5 * sign, rank=2), action(9, -5 * sign, (0, 1), rank=3)]
    tags = [(1, rank, int(rank < 3), *[int(rank == kept)] * 3) for rank in (1, 2, 3)]
    assert audit(tmp_path, acceptances=actions, published_tags=tags * 2).summary.exit_status == 0


def test_what_the_rules_cannot_tell_is_unchecked(tmp_path):
    actions = [action(50, 5, rank=1, emergency=0), action(40, 5, rank=2)]
    tables = {"published_tags": [(1, 1, 0), (1, 3, 1)], "published_imbalance_prices": [(1, 40)]}
    found = said(audit(tmp_path, acceptances=actions, **tables))
    assert sorted(found) == [
        ("unchecked", rule) for rule in ("published-emergency", "published-price", *["working"] * 2)
    ]
