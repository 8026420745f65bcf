import pytest

from tests.engine.markets.energy.cases import audit, changed, congested, rerun, said


def amounts(folder, kind, **tables):
    return rerun(folder, **tables).tables[f"published_{kind}_payments"]["amount_eur"].to_list()


def generating(spot):
    """The guide's generator offers 10 MWh at 40, and its cost is 35."""
    return 10 * (spot - 35) if spot > 40 else 0


def test_the_guides_cfd_leaves_a_profit_of_50_either_way(tmp_path):
    paid = amounts(tmp_path, "cfd", cfds=["C 1 40 10", "C 2 40 10"], reference_prices=["1 SEM 45", "2 SEM 35"])
    assert paid == [50, -50]
    assert [generating(45) - paid[0], generating(35) - paid[1]] == [50, 50]


def test_the_guides_ftr_pays_150_and_leaves_a_profit_of_100(tmp_path):
    prices = ["1 SEM 45", "1 GB 45", "2 SEM 30", "2 GB 45"]
    paid = amounts(tmp_path, "ftr", ftrs=["F 1 SEM 10 0", "F 2 SEM 10 0", "G 2 GB 10 0"], reference_prices=prices)
    assert paid == [0, 150, 0]
    to_supplier = 10 * (45 - 40)
    assert [generating(45) - to_supplier + paid[0], generating(30) - to_supplier + paid[1]] == [50, 100]


@pytest.mark.parametrize(("paid", "expected"), [(-90, []), (-100, []), (-95, ["published-cfd"])])
def test_a_contract_follows_the_published_price_or_the_right_one(tmp_path, paid, expected):
    tables = changed(congested(), ("1 SEM 30", "1 SEM 31"))
    result = audit(tmp_path, **tables, cfds=["C 1 40 10"], published_cfd_payments=[f"C 1 {paid}"])
    assert said(result) == ["published-price", *expected]


@pytest.mark.parametrize(
    ("ftr", "payments", "expected"),
    [
        ("F 1 SEM 10 0.04", ["F 1 132"], []),
        ("F 1 SEM 10 0.04", ["F 1 150"], ["published-ftr"]),
        ("F 1 SEM 10 0.04", ["F 2 132"], ["published-ftr", "unchecked audit.published-in-full"]),
        ("F 1 SEM 10", ["F 1 150"], ["unchecked published-ftr"]),
        ("F 2 SEM 10 0", ["F 2 150"], ["unchecked published-ftr"]),
        ("F 1 GB 10 0", ["Z 1 5"], ["unchecked audit.published-in-full"]),
    ],
)
def test_an_ftr_payment(tmp_path, ftr, payments, expected):
    result = audit(tmp_path, ftrs=[ftr], reference_prices=["1 SEM 30", "1 GB 45"], published_ftr_payments=payments)
    assert said(result) == expected
