import pytest

from tests.cases import only
from tests.engine.markets.imbalance.cases import audit, half_hour, rerun, said, two_lawful_prices


def test_payments_match_a_hand_calculation(tmp_path):
    tables = half_hour()
    ours = rerun(tmp_path, **tables).tables
    assert ours["published_settlement_prices"]["price_eur_mwh"].to_list() == [60]
    assert ours["published_payments"].select("unit", "kind", "amount_eur").rows() == tables["published_payments"]
    assert said(audit(tmp_path, **tables)) == []


def test_a_half_hour_needs_all_six_prices(tmp_path):
    tables = {"acceptances": half_hour()["acceptances"][:5], "published_settlement_prices": [(60,)]}
    assert "published_settlement_prices" not in rerun(tmp_path, **tables).tables
    finding = only(audit(tmp_path, **tables).findings)
    assert finding.severity == "unchecked"
    assert "no price is known for pricing period 6" in finding.message


@pytest.mark.parametrize(("published", "status"), [("50.00", 0), ("50.01", 0), ("50.02", 1), ("49.99", 1)])
def test_a_half_hour_may_average_rounded_or_exact_prices(tmp_path, published, status):
    result = audit(tmp_path, **two_lawful_prices(), published_settlement_prices=[(published,)])
    assert result.summary.exit_status == status


# At 61 and not 60, the imbalance lines move by 60 + 4 + 6 + 60, the premiums by 20 + 4, and the discount by 4.
AT_61 = [
    *[("G", "imbalance", 3660), ("G", "premium", 280), ("H", "imbalance", 244), ("H", "premium", 146)],
    *[("S", "imbalance", -3660), ("W", "imbalance", -366), ("W", "discount", 144)],
]


@pytest.mark.parametrize("carried", [False, True])
def test_a_wrong_five_minute_price_is_one_breach_whether_or_not_it_is_carried_on(tmp_path, carried):
    tables = half_hour()
    tables["published_imbalance_prices"][0] = (1, 46)
    tables |= {"published_settlement_prices": [(61,)], "published_payments": AT_61} if carried else {}
    finding = only(audit(tmp_path, **tables).findings)
    assert (finding.stage, finding.expected, finding.impact_eur) == ("pricing", "40.00", "158.00")


@pytest.mark.parametrize("carried", [False, True])
def test_a_wrong_settlement_price_is_one_breach_whether_or_not_it_is_carried_on(tmp_path, carried):
    tables = half_hour() | {"published_settlement_prices": [(61,)]} | ({"published_payments": AT_61} if carried else {})
    finding = only(audit(tmp_path, **tables).findings)
    assert (finding.stage, finding.expected, finding.impact_eur) == ("averaging", "60.00", "158.00")


def test_a_missing_settlement_price_is_a_breach(tmp_path):
    assert said(audit(tmp_path, **half_hour() | {"published_settlement_prices": []})) == [
        ("breach", "settlement-price-owed")
    ]


@pytest.mark.parametrize(
    ("dropped", "added", "severity", "impact"),
    [
        (1, [], "breach", "300.00"),
        (5, [("W", "imbalance", 360)], "breach", "720.00"),
        (6, [("W", "discount", "140.01")], "breach", "0.01"),
        (None, [("S", "premium", 25)], "breach", "25.00"),
        (None, [("X", "imbalance", 25)], "unchecked", None),
    ],
)
def test_a_wrong_missing_or_extra_payment_is_one_finding(tmp_path, dropped, added, severity, impact):
    tables = half_hour()
    tables["published_payments"] = [row for n, row in enumerate(tables["published_payments"]) if n != dropped] + added
    finding = only(audit(tmp_path, **tables).findings)
    assert (finding.severity, finding.stage, finding.impact_eur) == (severity, "settlement", impact)


@pytest.mark.parametrize(
    ("index", "row", "cause"),
    [
        (5, (6, 80, 10, 1, 1, "G"), "how much was delivered"),
        (5, (6, 80, 10, 1, 1), "name no unit"),
        (5, None, "every pricing period"),
    ],
)
def test_a_premium_that_lacks_a_fact_is_unchecked(tmp_path, index, row, cause):
    tables = half_hour()
    tables["acceptances"][index : index + 1] = [row] if row else []
    result = audit(tmp_path, **tables)
    assert result.summary.exit_status == 3
    assert cause in only([each for each in result.findings if (each.unit, each.reference) == ("G", "premium")]).message


def test_an_empty_table_of_payments_is_no_pass(tmp_path):
    tables = {"acceptances": [(1, 40, 10, 1, 1)], "published_imbalance_prices": [(1, 40)], "published_payments": []}
    assert said(audit(tmp_path, **tables)) == [("unchecked", "top-ups")]


@pytest.mark.parametrize(
    ("published", "paid", "status"),
    [("50.00", 5000, 0), ("50.00", 5001, 1), ("50.01", 5000, 1), (None, 5000, 0), (None, 5001, 0), (None, 5002, 1)],
)
def test_of_two_lawful_prices_payments_use_the_one_published(tmp_path, published, paid, status):
    tables = two_lawful_prices() | {"published_payments": [("G", "imbalance", paid)]}
    tables |= {"published_settlement_prices": [(published,)]} if published else {}
    assert audit(tmp_path, **tables).summary.exit_status == status


def test_payments_at_the_right_price_pass_though_both_prices_before_them_are_wrong(tmp_path):
    tables = half_hour() | {"published_settlement_prices": [(70,)]}
    tables["published_imbalance_prices"][0] = (1, 46)
    assert [each.stage for each in audit(tmp_path, **tables).findings] == ["pricing", "averaging"]
