"""A link with losses or a ramp limit. A row of `capacities` ends with the loss factor and the two flags."""

import pytest

from tests.engine.markets.energy.cases import audit, changed, congested, rerun, said


def lossy():
    """Worked by hand. GB's last 24 MWh take 25 from SEM at 48, which is 50 for each that arrives."""
    return {
        "auction_orders": ["G 1 SEM sell 48 99", "D 1 SEM buy 200 10", "X 1 GB sell 60 99", "Y 1 GB buy 200 24"],
        "capacities": ["1 99 99 0.04"],
        "published_auction_prices": ["1 SEM 48", "1 GB 50"],
        "published_auction_volumes": ["G 1 35", "D 1 10", "Y 1 24"],
        "published_flows": ["1 25 0"],
    }


@pytest.mark.parametrize(
    ("swaps", "expected"),
    [
        ([], []),
        ([("1 25 0", None)], ["balance", *["unchecked published-price"] * 2]),
        ([("1 GB 50", "1 GB 50.02"), ("1 25 0", "1 25")], ["flow-direction"]),
        ([("1 GB 50", "1 GB 48"), ("1 25 0", "1 25")], ["flow-direction"]),
        ([("1 GB 50", "1 GB 60"), ("1 99 99 0.04", "1 25 25 0.04"), ("1 25 0", "1 25 240")], []),
        ([("1 25 0", "1 25 50")], ["published-rent"]),
        ([("1 99 99 0.04", "1 24 99 0.04")], ["flow-limit"]),
        ([("1 99 99 0.04", "1 99 99 0.05")], ["balance"]),
        ([("1 99 99 0.04", "1 99 99 - yes")], ["unchecked flow-direction"]),
        ([("1 99 99 0.04", "1 99 99 - yes"), ("1 GB 50", "1 GB 47"), ("1 25 0", "1 25")], ["flow-direction"]),
    ],
)
def test_prices_differ_by_the_cost_of_losses(tmp_path, swaps, expected):
    assert said(audit(tmp_path, **changed(lossy(), *swaps))) == expected


@pytest.mark.parametrize(("offer", "expected"), [(50, []), (51, ["flow-direction"])])
def test_nothing_flows_while_the_spread_is_within_the_cost_of_losses(tmp_path, offer, expected):
    swaps = ("X 1 GB sell 60 99", f"X 1 GB sell {offer} 99"), ("1 GB 50", f"1 GB {offer}"), ("1 25 0", "1 0")
    tables = changed(lossy(), *swaps) | {"published_auction_volumes": ["G 1 10", "D 1 10", "X 1 24", "Y 1 24"]}
    assert said(audit(tmp_path, **tables)) == expected


@pytest.mark.parametrize(
    ("swaps", "expected"),
    [
        ([("1 20 20", "1 20 20 - - yes")], []),
        ([("1 20 20", "1 99 99 - - no")], ["published-price", "welfare"]),
        ([("1 20 20", "1 99 99 - - yes")], ["unchecked flow-direction"]),
        ([("1 20 20", "1 99 99 - - yes"), ("G 1 30", "P 1 30")], ["welfare"]),
        ([("1 20 20", "1 99 99 - - yes"), ("1 GB 45", "1 GB 46")], ["published-price", "unchecked flow-direction"]),
    ],
)
def test_a_ramp_limit_leaves_the_gap_unchecked_and_each_zone_checked(tmp_path, swaps, expected):
    assert said(audit(tmp_path, **changed(congested(), *swaps))) == expected


def test_a_rent_may_rest_on_a_rounded_loss(tmp_path):
    """Of 25 MWh, 24.025 would arrive, and the rent of 240 is on 24."""
    tables = changed(lossy(), ("1 GB 50", "1 GB 60"), ("1 99 99 0.04", "1 25 25 0.039"), ("1 25 0", "1 25 240"))
    assert said(audit(tmp_path, **tables)) == []
    del tables["published_auction_volumes"]
    assert said(audit(tmp_path, **tables)) == ["unchecked published-price"] * 2


def test_a_rerun_does_not_guess_at_such_a_flow_unless_the_link_is_closed(tmp_path):
    assert "losses or a ramp limit" in rerun(tmp_path, **lossy()).omissions[0]
    assert not rerun(tmp_path, **lossy() | {"capacities": ["1 0 0 0.04 - yes"]}).omissions
