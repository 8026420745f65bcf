import pytest

import dassa
from dassa.rules.problems import InputError
from tests.engine.markets.energy.cases import DAY, audit, changed, congested, rerun, said, write


def without(tables, *names):
    return {name: lines for name, lines in tables.items() if name not in names}


@pytest.mark.parametrize(
    ("capacity", "prices", "flow", "rent"), [(0, [30, 45], 0, 0), (20, [30, 45], 20, 300), (500, [45, 45], 40, 0)]
)
def test_prices_meet_unless_the_link_is_full(tmp_path, capacity, prices, flow, rent):
    tables = rerun(tmp_path, **congested() | {"capacities": [f"1 {capacity} {capacity}"]}).tables
    assert tables["published_auction_prices"]["price_eur_mwh"].to_list() == prices
    assert tables["published_flows"].select("flow_mwh", "rent_eur").row(0) == (flow, rent)


@pytest.mark.parametrize(
    ("swaps", "rule", "impact"),
    [
        ([("1 SEM 30", "1 SEM 31")], "published-price", "140.00"),
        ([("1 GB 45", None)], "price-owed", "5400.00"),
        ([("G 1 30", "P 1 30")], "welfare", "1800.00"),
        ([("G 1 30", "G 1 20"), ("X 1 50", "X 1 60"), ("1 20 300", "1 10 150")], "welfare", "150.00"),
        ([("G 1 30", "G 1 35"), ("X 1 50", "X 1 45"), ("1 20 300", "1 25 375")], "flow-limit", "75.00"),
        ([("Y 1 70", None)], "accepted-volume", "3150.00"),
        ([("W 1 50 1500", "W 1 51 1500")], "accepted-volume", "30.00"),
        ([("G 1 30", "G 1 31")], "balance", "30.00"),
        ([("1 20 300", "1 19 300")], "balance", "30.00"),
        ([("1 20 300", "1 20 15")], "published-rent", "285.00"),
        ([("W 1 50 1500", "W 1 50 500")], "published-payment", "1000.00"),
        ([("W 1 SEM sell 10 50", "W 1 SEM sell 10 50 - - 11:00:01")], "refused-order", "1500.00"),
    ],
)
def test_one_fault_is_one_finding(tmp_path, swaps, rule, impact):
    result = audit(tmp_path, **changed(congested(), *swaps))
    assert (said(result), result.findings[0].impact_eur) == ([rule], impact)


def test_a_wrong_price_that_both_zones_share_is_one_finding(tmp_path):
    tables = without(congested(), "published_auction_volumes", "published_flows")
    tables["published_auction_prices"] = ["1 SEM 46", "1 GB 46"]
    assert said(audit(tmp_path, **tables)) == ["published-price"] * 2
    [finding] = audit(tmp_path, **tables | {"capacities": ["1 500 500"]}).findings
    # 130 MWh is sold and 130 bought, each at 1 EUR too much.
    assert (finding.expected, finding.impact_eur) == ("45.00", "260.00")
    assert "both zones" in finding.message


def test_a_dearer_result_is_shown_beside_the_better_one(tmp_path):
    message = audit(tmp_path, **changed(congested(), ("G 1 30", "P 1 30"))).findings[0].message
    assert "G at 30 MWh (not 0 MWh), P at 0 MWh (not 30 MWh)" in message


@pytest.mark.parametrize("absent", ["published_auction_prices", "published_auction_volumes", "published_flows", ""])
def test_each_published_table_is_optional(tmp_path, absent):
    assert said(audit(tmp_path, **without(congested(), absent))) == []


def test_a_flow_is_checked_with_no_volumes(tmp_path):
    tables = without(congested(), "published_auction_volumes")
    for flow in (15, 25):
        assert said(audit(tmp_path, **changed(tables, ("1 20 300", f"1 {flow} 300")))) == ["flow-size"]


def test_a_tie_may_be_broken_any_way_and_a_price_may_be_anywhere_in_its_range(tmp_path):
    tables = {
        "auction_orders": ["A 1 SEM sell 30 10", "B 1 GB sell 30 10", "D 1 SEM buy 50 10"],
        "capacities": ["1 99 99"],
        "published_auction_volumes": ["A 1 3", "B 1 7", "D 1 10"],
    }
    assert said(audit(tmp_path, **tables, published_auction_prices=["1 SEM 30", "1 GB 30"])) == []
    tables = changed(tables, ("D 1 SEM buy 50 10", "D 1 SEM buy 50 20"), ("A 1 3", "A 1 10"), ("B 1 7", "B 1 10"))
    tables = changed(tables, ("D 1 10", "D 1 20"))
    assert said(audit(tmp_path, **tables, published_auction_prices=["1 SEM 33", "1 GB 33"])) == []
    assert said(audit(tmp_path, **tables, published_auction_prices=["1 SEM 33", "1 GB 34"])) == ["published-price"]
    for price, expected in ((40, []), (33, ["published-price"])):
        prices = [f"1 SEM {price}", f"1 GB {price}"]
        assert (
            said(audit(tmp_path, {"price_in_range": "middle"}, **tables, published_auction_prices=prices)) == expected
        )


def test_with_one_zone_only_its_own_price_is_checked(tmp_path):
    gone = ("X 1 GB sell 45 100", "Y 1 GB buy 200 70", "X 1 50", "Y 1 70")
    tables = changed(congested(), *((line, None) for line in gone))
    assert said(audit(tmp_path, **tables)) == ["unchecked published-price"]
    assert said(audit(tmp_path, **changed(tables, ("1 SEM 30", "1 SEM 29"))))[0] == "published-price"
    assert said(audit(tmp_path, **changed(tables, ("1 20 20", "1 50 50"))))[0] == "flow-direction"
    assert "one zone's orders only" in rerun(tmp_path, **tables).omissions[0]


def test_a_period_with_no_orders_is_unchecked(tmp_path):
    tables = congested()
    tables["capacities"].append("2 20 20")
    tables["published_auction_prices"] += ["2 SEM 30", "2 GB 45"]
    tables["published_flows"].append("2 20 300")
    assert said(audit(tmp_path, **tables)) == ["unchecked published-price"] * 2


def test_money_is_not_judged_at_a_price_that_is_only_one_of_a_range(tmp_path):
    tables = {"auction_orders": ["S 1 SEM sell 30 10", "B 1 SEM buy 50 10"], "capacities": ["1 0 0"]}
    result = audit(tmp_path, **tables, published_auction_volumes=["S 1 10 330", "B 1 10"])
    assert said(result) == ["unchecked published-payment"]
    result = audit(tmp_path, **tables, cfds=["C 1 30 10"], published_cfd_payments=["C 1 30"])
    assert said(result) == ["unchecked published-cfd"]


def test_a_missing_capacity_is_never_a_pass(tmp_path):
    result = audit(tmp_path, **without(congested(), "capacities"))
    assert said(result) == ["unchecked flow-direction", "unchecked flow-limit"]


def test_a_volume_for_an_unknown_order_is_unchecked(tmp_path):
    result = audit(tmp_path, **changed(congested(), ("G 1 30", "Q 1 30")))
    assert said(result) == ["unchecked published-price"] * 2 + ["unchecked audit.published-in-full"]


def test_an_intraday_auction_has_half_hours_and_sells_only_its_own(tmp_path):
    orders = [
        f"{name}{at} {at} {rest}" for at in (24, 25) for name, rest in (("S", "SEM sell 5 90"), ("B", "GB buy 9 90"))
    ]
    result = audit(
        tmp_path,
        auction="IDA2",
        auction_orders=orders,
        capacities=["24 100 100", "25 100 100"],
        published_auction_volumes=["S25 25 50", "B25 25 50"],
    )
    assert said(result) == ["note rightly-refused"] * 2


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"auction_orders": ["A 25 SEM sell 1 1"]}, "no period 25"),
        ({"auction_orders": ["A 1 SEM sell 1 1", "A 2 SEM buy 1 1"]}, "differs from row 2"),
        ({"auction_orders": ["A 1 SEM sell 1 1 block", "A 2 SEM sell 2 1 block"]}, "differs from row 2"),
        ({"auction_orders": ["A 1 SEM sell 1 1 complex"]}, "no row in `order_conditions`"),
        ({"auction_orders": ["A 1 SEM sell 1 1"], "order_conditions": ["A - - 5"]}, "only a complex order"),
        ({"auction_orders": ["A 1 SEM sell 1 1 block"], "order_conditions": ["A A"]}, "lead back"),
        (
            {"auction_orders": ["A 1 SEM sell 1 1 block", "B 1 SEM sell 1 1"], "order_conditions": ["A B"]},
            "no DAM block",
        ),
        ({"auction_orders": ["A 1 SEM sell 1 1"], "reference_prices": ["1 SEM 5"]}, "orders behind this price"),
        ({"capacities": ["1 9 9 0.02 no"]}, "at odds with `loss_factor`"),
        ({"intraday_orders": ["A 16:00:00 buy 1 1 - - - 20 19"]}, "cannot end in period 19"),
        ({"intraday_orders": ["A 16:00:00 buy 1 1 - - 15:00:00"]}, "before the order"),
        ({"intraday_orders": ["A 16:00:00 buy 1 100 - 0.001"]}, "slices"),
    ],
)
def test_tables_that_contradict_each_other_are_refused(tmp_path, tables, cause):
    with pytest.raises(InputError, match=cause):
        rerun(tmp_path, **tables)


@pytest.mark.parametrize(("offer", "material", "supplier"), [("31.5", False, "15.00"), ("31.51", True, "15.10")])
def test_only_a_change_of_more_than_five_per_cent_is_material(tmp_path, offer, material, supplier):
    write(tmp_path / "claim", auction_orders=[f"G 1 SEM sell {offer} 50"])
    notice = f"type: pricing\nraised_on: 2027-06-16\npublished_on: 2027-06-14\ntrading_day: {DAY}\nperiod: 1\n"
    (tmp_path / "dispute.yaml").write_text(notice + "corrections: claim\n")
    case = write(tmp_path / "case", **congested(), cfds=["C 1 40 10"])
    result = dassa.dispute(case, tmp_path / "dispute.yaml", market="energy")
    assert (result.in_time, result.material) == (True, material)
    totals = {each.party: each.total_eur for each in result.dossier.parties}
    assert (totals["Supplier"], totals["U_D"]) == (supplier, "-90.60" if material else "-90.00")
