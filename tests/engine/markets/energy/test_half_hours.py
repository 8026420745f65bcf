"""A day-ahead market of 48 half hours."""

import pytest

import dassa
from tests.engine.markets.energy.cases import audit, rerun, said

HALVES = {"day_ahead_hours": "0.5"}


def day():
    """Worked by hand. A link of 40 MW carries 20 MWh, so SEM clears at 30 and GB at 45, in each half hour."""
    orders = (
        "W{0} {0} SEM sell 30 100",
        "D{0} {0} SEM buy 200 60",
        "X{0} {0} GB sell 45 100",
        "Y{0} {0} GB buy 200 70",
    )
    return {
        "auction_orders": [each.format(at) for at in range(1, 49) for each in orders],
        "capacities": [f"{at} 40 40" for at in range(1, 49)],
        "ftrs": ["F 48 SEM 10 0"],
        "cfds": ["C 47 40 10"],
    }


def test_each_half_hour_clears_within_half_an_hour_of_the_link(tmp_path):
    tables = rerun(tmp_path, HALVES, **day()).tables
    assert tables["published_flows"].select("period", "flow_mwh", "rent_eur").rows() == [
        (at, 20, 20 * 15) for at in range(1, 49)
    ]
    assert tables["published_ftr_payments"]["amount_eur"].to_list() == [10 * 15 / 2]
    assert tables["published_cfd_payments"]["amount_eur"].to_list() == [(30 - 40) * 10]


def test_an_hours_payment_for_a_half_hour_is_a_breach(tmp_path):
    tables = {"ftrs": ["F 48 SEM 10 0"], "reference_prices": ["48 SEM 30", "48 GB 45"]}
    assert said(audit(tmp_path, HALVES, **tables, published_ftr_payments=["F 48 150"])) == ["published-ftr"]
    with pytest.raises(dassa.InputError, match="day_ahead_hours"):
        audit(tmp_path, **tables)
