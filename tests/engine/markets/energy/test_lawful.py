"""Unlawful inputs, rows with nothing behind them, coverage, clauses and ties."""

import random

import pytest

import dassa
from tests.cases import only
from tests.engine.markets.energy.cases import DAY, audit, changed, congested, rerun, said, write


def with_order(order, conditions=(), accepted=10):
    """K's volume takes the place of G's, so the price is 30. Without K it is 60."""
    return {
        "auction_orders": ["W 1 SEM sell 30 15", "G 1 SEM sell 60 50", "D 1 SEM buy 200 20", *order],
        "order_conditions": list(conditions),
        "capacities": ["1 0 0"],
        "published_auction_prices": ["1 SEM 30"],
        "published_auction_volumes": [f"K 1 {accepted}", f"W 1 {20 - accepted}", "D 1 20"],
    }


BEYOND_THE_LIMIT = congested() | {
    "published_auction_prices": ["1 SEM 45", "1 GB 45"],
    "published_auction_volumes": ["W 1 50", "G 1 50", "D 1 60", "X 1 30", "Y 1 70"],
    "published_flows": ["1 40 0"],
}


@pytest.mark.parametrize(
    ("tables", "price", "buyer"),
    [
        (with_order(["K 1 SEM sell 10 10 - - 11:00:01"]), "60.00", "-600.00"),
        (with_order(["K 1 SEM sell 10 2"]), "60.00", "-600.00"),
        (with_order(["K 1 SEM sell 70 10 block"]), "60.00", "-600.00"),
        (with_order(["K 1 SEM sell 10 10 block", "P 1 SEM sell 99 1 block"], ["K P"]), "60.00", "-600.00"),
        (with_order(["K 1 SEM sell 10 10 complex"], ["K - - 900"]), "60.00", "-600.00"),
        (BEYOND_THE_LIMIT, "30.00", "900.00"),
        # A part of a block could be put right either way.
        (with_order(["K 1 SEM sell 10 12 block"]), None, None),
        (BEYOND_THE_LIMIT | {"capacities": ["1 20 20 - - yes"]}, None, None),
        (with_order(["K 1 SEM sell 10 10 block"]), "30.00", "0.00"),
    ],
)
def test_a_dispute_does_not_use_an_unlawful_input(tmp_path, tables, price, buyer):
    notice = f"type: pricing\nraised_on: 2027-06-16\npublished_on: 2027-06-14\ntrading_day: {DAY}\nperiod: 1\n"
    (tmp_path / "dispute.yaml").write_text(notice)
    dossier = dassa.dispute(write(tmp_path / "case", **tables), tmp_path / "dispute.yaml", market="energy").dossier
    assert dossier.prices[0].corrected == price
    assert [each.change_eur for each in dossier.lines if each.unit == "U_D"] == [buyer] * (buyer != "0.00")


def test_a_rerun_does_not_use_an_assumed_volume_that_breaks_its_conditions(tmp_path):
    result = rerun(tmp_path, **with_order(["K 1 SEM sell 70 10 block - - 10"]))
    assert "published_auction_prices" not in result.tables
    assert "energy.block-price" in only(result.omissions)


@pytest.mark.parametrize(
    ("tables", "findings"),
    [
        (with_order(["K 1 SEM sell 10 10"], ["Q - - 5"]), ["unchecked strays"]),
        (with_order(["K 1 SEM sell 10 10 block"], ["K Q"]), ["unchecked block-parent", "unchecked strays"]),
        (congested() | {"capacities": ["1 20 20", "2 20 20"]}, ["note strays"]),
        (congested() | {"cfds": ["C 2 40 10"]}, ["note strays"]),
    ],
)
def test_a_row_that_points_at_nothing_is_a_finding(tmp_path, tables, findings):
    assert sorted(said(audit(tmp_path, **tables))) == findings


@pytest.mark.parametrize("table", ["published_cfd_payments", "published_ftr_payments", "published_intraday_trades"])
def test_an_empty_table_with_no_inputs_is_no_pass(tmp_path, table):
    assert audit(tmp_path, **congested(), **{table: []}).summary.exit_status == 3


def test_every_published_row_is_compared(tmp_path):
    tables = with_order(["K 1 SEM sell 10 10 block", "L 1 SEM sell 1 1 - - 11:00:01", "M 1 SEM sell 90 1 block"])
    tables["published_auction_volumes"] += ["L 1 0", "M 1 0", "G 1 0"]
    tables["intraday_orders"] = ["1 16:00:00 sell 40 10", "2 16:00:01 buy 40 10"]
    tables |= {"published_flows": ["1 0"], "published_intraday_trades": ["2 1 4 40", "2 1 6 40"]}
    summary = audit(tmp_path, **tables).summary
    assert (summary.exit_status, sorted(each.checked for each in summary.coverage)) == (0, [1, 1, 2, 6])


@pytest.mark.parametrize(("price", "status"), [("30.005", 0), ("30.01", 0), ("30.00", 0), ("30.02", 1)])
def test_a_price_may_be_exact_or_rounded(tmp_path, price, status):
    tables = {"auction_orders": ["S 1 SEM sell 30.005 50", "B 1 SEM buy 90 10"], "capacities": ["1 0 0"]}
    assert audit(tmp_path, **tables, published_auction_prices=[f"1 SEM {price}"]).summary.exit_status == status
    tables = {"intraday_orders": ["1 16:00:00 sell 30.005 10", "2 16:00:01 buy 40 10"]}
    assert audit(tmp_path, **tables, published_intraday_trades=[f"2 1 10 {price}"]).summary.exit_status == status


@pytest.mark.parametrize(("day", "last"), [(DAY, 48), ("2027-03-28", 46), ("2027-10-31", 50)])
def test_the_day_ahead_market_may_trade_half_hours_beside_an_intraday_auction(tmp_path, day, last):
    tables = {"auction_orders": [], "capacities": [], "published_auction_volumes": []}
    for at in (1, last):
        tables["auction_orders"] += [f"S{at} {at} SEM sell 10 90", f"B{at} {at} GB buy 50 90"]
        tables["capacities"].append(f"{at} 100 100")
        tables["published_auction_volumes"] += [f"S{at} {at} 50", f"B{at} {at} 50"]
    for path in write(tmp_path, **tables).glob("*.csv"):
        heading, rows = path.read_text().replace(DAY, day).split("\n", 1)
        path.write_text(f"{heading}\n{rows}{rows.replace('DAM', 'IDA1')}")
    assert said(dassa.audit(tmp_path, market="energy", settings={"day_ahead_hours": "0.5"})) == []


@pytest.mark.parametrize(
    ("swap", "clauses"),
    [
        (("1 SEM 30", "1 SEM 31"), ["ISEM-4.3.8", "ISEM-4.4.7"]),
        (("W 1 50 1500", "W 1 50 500"), ["ISEM-4.3.9", "ISEM-4.4.8"]),
        (("Y 1 70", None), ["ISEM-4.3.7", "ISEM-4.4.6"]),
        (("W 1 SEM sell 10 50", "W 1 SEM sell 10 50 - - 16:00:00"), ["ISEM-4.3.5", "ISEM-4.4.5"]),
    ],
)
def test_a_finding_cites_the_clause_of_its_own_market(tmp_path, swap, clauses):
    for auction, capacity, clause in zip(("DAM", "IDA1"), ("1 20 20", "1 40 40"), clauses, strict=True):
        tables = changed(congested(), swap) | {"capacities": [capacity]}
        assert only(audit(tmp_path, auction=auction, **tables).findings).clause == clause


@pytest.mark.parametrize(
    ("seller", "clause"),
    [("11:00:00 sell 40 10", "4.4.5"), ("16:00:00 sell 40 10 - - 16:01:00", "4.4.6"), ("16:00:00 sell 50 10", "4.4.7")],
)
def test_a_wrong_trade_cites_what_it_broke(tmp_path, seller, clause):
    tables = {"intraday_orders": [f"S {seller}", "B 17:00:00 buy 40 10"], "published_intraday_trades": ["B S 10 40"]}
    assert only(audit(tmp_path, **tables).findings).clause == f"ISEM-{clause}"


def test_no_verdict_turns_on_an_id_or_the_order_of_rows(tmp_path):
    """Orders are matched in one sequence, and audited with their time stamps tied, under other names and rows."""
    draw = random.Random(4)
    for _ in range(12):
        terms = [(draw.choice(("buy", "sell")), draw.choice((40, 41)), draw.randint(1, 2)) for _ in range(7)]
        lines = [f"{n} 16:00:0{n} {side} {price} {mwh}" for n, (side, price, mwh) in enumerate(terms)]
        made = rerun(tmp_path, intraday_orders=lines).tables["published_intraday_trades"]
        trades = made.select("buy_order_id", "sell_order_id", "mwh", "price").rows()
        if not trades:
            continue
        verdicts, size = [], draw.choice((2, 3, 7))
        for error in (0, 0, 5, 5):
            names = draw.sample("ABCDEFG", 7)
            orders = [f"{names[n]} 16:00:0{n // size} {' '.join(map(str, each))}" for n, each in enumerate(terms)]
            rows = [f"{names[int(b)]} {names[int(s)]} {mwh} {price + error}" for b, s, mwh, price in trades]
            tables = {
                "intraday_orders": draw.sample(orders, 7),
                "published_intraday_trades": draw.sample(rows, len(rows)),
            }
            verdicts.append(audit(tmp_path, **tables).summary.exit_status)
        assert verdicts[0] == verdicts[1] in ((0, 3) if size == 7 else (0,))
        assert verdicts[2] == verdicts[3] != 0


def test_a_rerun_breaks_a_tie_in_the_same_way_whatever_the_rows(tmp_path):
    orders, draw = (
        ["A 1 SEM sell 30 10", "B 1 GB sell 30 10", "C 1 SEM sell 30 10", "D 1 SEM buy 50 15"],
        random.Random(5),
    )
    for _ in range(4):
        tables = rerun(tmp_path, auction_orders=draw.sample(orders, 4), capacities=["1 99 99"]).tables
        assert dict(tables["published_auction_volumes"].select("order_id", "accepted_mwh").rows()) == {
            "A": 10,
            "B": 0,
            "C": 5,
            "D": 15,
        }
