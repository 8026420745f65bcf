"""Each rule that Python consults is amended, and the outcome moves or is unchecked."""

import pytest

from tests.amending import added_check, amended, consulted
from tests.engine.markets.energy.cases import audit, congested, rerun, said
from tests.engine.markets.energy.test_lawful import with_order

CONTRACTS = congested() | {
    "cfds": ["C 1 20 10"],
    "published_cfd_payments": ["C 1 100"],
    "ftrs": ["F 1 SEM 10 0"],
    "published_ftr_payments": ["F 1 150"],
}
BOOK = {"intraday_orders": ["1 16:00:00 sell 40 10", "2 16:00:01 sell 45 10", "3 16:01:00 buy 50 10"]}
BOOK["published_intraday_trades"] = ["3 1 10 40"]
FAMILY = with_order(["K 1 SEM sell 10 10 block", "P 1 SEM sell 99 1 block"], ["P K"])
INCOME = with_order(["K 1 SEM sell 10 10 complex"], ["K - - 300"])
RAMP = {
    "auction_orders": [
        f"{name} {at} SEM {rest}" for at in (1, 2) for name, rest in (("K", "sell 10 50 complex"), ("G", "sell 60 50"))
    ]
    + ["D 1 SEM buy 99 10", "D 2 SEM buy 99 30"],
    "order_conditions": ["K - - - - - 5"],
    "capacities": ["1 0 0", "2 0 0"],
    "published_auction_prices": ["1 SEM -40", "2 SEM 60"],
    "published_auction_volumes": ["K 1 10", "D 1 10", "K 2 15", "G 2 15", "D 2 30"],
}
# Each case is lawful as the rules stand. The rule, its new formulas, the case, and a breach with what it expects.
FOLLOWED = [
    (
        "price",
        {"clearing_price": "lowest_price"},
        {
            "auction_orders": ["S 1 SEM sell 30 10", "B 1 SEM buy 50 10"],
            "capacities": ["1 0 0"],
            "published_auction_prices": ["1 SEM 40"],
        },
        ("published-price", "30.00"),
    ),
    (
        "nearest-price",
        {"due_price": "clearing_price"},
        {
            "auction_orders": ["S 1 SEM sell 30 10", "B 1 SEM buy 50 10"],
            "capacities": ["1 0 0"],
            "published_auction_prices": ["1 SEM 33"],
        },
        ("published-price", "40.00"),
    ),
    ("admission", {"admitted": 'order_id != "W"'}, congested(), ("refused-order", "0")),
    ("payment", {"amount_eur": "round(exact_eur, 2) + 1"}, congested(), ("published-payment", "1501.00")),
    ("capacity", {"export_limit": "sem_to_gb_mw * period_hours"}, congested(), ("flow-limit", "10")),
    ("rent", {"rent_eur": "round(exact_rent * 2, 2)"}, congested(), ("published-rent", "600.00")),
    (
        "block-surplus",
        {"accepted": "most_share >= 0"},
        FAMILY | {"order_conditions": ["K - G", "P - G"]},
        ("exclusive-group", None),
    ),
    ("income-needed", {"needed_eur": "fixed_eur * 2"}, INCOME, ("minimum-income", "600.00")),
    ("continuous-window", {"in_time": "price > 40"}, BOOK, ("published-match", None)),
    ("restrictions", {"queue_price": "-price"}, BOOK, ("published-match", None)),
    ("meeting", {"trade_price": "price"}, BOOK, ("trade-price", None)),
    ("cfd", {"amount_eur": "round(exact_eur * 2, 2)"}, CONTRACTS, ("published-cfd", "200.00")),
    ("ftr", {"amount_eur": "round(exact_eur * 2, 2)"}, CONTRACTS, ("published-ftr", "300.00")),
]
BUILT_IN = [
    ("pair", {"define": {"firm_mwh": "0 * mwh"}}, congested()),
    *[
        (rule, {"status": "withdrawn"}, congested())
        for rule in ("accepted-volume", "balance", "flow-limit", "flow-direction")
    ],
    ("refused-order", {"require": "accepted_mwh < 99"}, congested()),
    ("gradient-binds", {"define": {"at_increase": "after_mwh > 99"}}, RAMP),
    ("gradient", {"require": "after_mwh < 99"}, RAMP),
]


def test_every_consulted_rule_is_amended():
    own = {rule.removeprefix("energy.") for rule in consulted("energy") if rule.startswith("energy.")}
    # That one only words an explanation.
    assert own - {"traded"} == {each[0] for each in FOLLOWED + BUILT_IN}


@pytest.mark.parametrize(("rule", "define", "tables", "breach"), FOLLOWED, ids=[each[0] for each in FOLLOWED])
def test_an_amendment_takes_effect(tmp_path, rule, define, tables, breach):
    assert audit(tmp_path / "case", **tables).summary.exit_status == 0
    rules = [amended(tmp_path, f"energy.{rule}", "energy", define=define)]
    findings = audit(tmp_path / "case", rules=rules, **tables).findings
    assert breach in [
        (each.rule.removeprefix("energy."), each.expected) for each in findings if each.severity == "breach"
    ]


@pytest.mark.parametrize(("rule", "changes", "tables"), BUILT_IN, ids=[each[0] for each in BUILT_IN])
def test_an_amendment_that_the_clear_cannot_follow_leaves_prices_unchecked(tmp_path, rule, changes, tables):
    rules = [amended(tmp_path, f"energy.{rule}", "energy", **changes)]
    result = audit(tmp_path / "case", rules=rules, **tables)
    assert result.summary.exit_status == 3
    assert f"energy.{rule}" in result.findings[0].message
    assert "published_auction_prices" not in rerun(tmp_path / "case", rules=rules, **tables).tables


def test_an_operator_who_keeps_an_added_limit_is_not_blamed(tmp_path):
    rules = [added_check(tmp_path, "published_link", "flow_mwh <= 10", "ISEM-4.3.8")]
    volumes = ["W 1 50", "G 1 20", "D 1 60", "X 1 60", "Y 1 70"]
    tables = congested() | {"published_auction_volumes": volumes, "published_flows": ["1 10 150"]}
    assert audit(tmp_path / "case", rules=rules, **tables).summary.exit_status == 3
    assert "mine.added" in said(audit(tmp_path / "case", rules=rules, **congested()))
    assert "mine.added" in rerun(tmp_path / "case", rules=rules, **tables).omissions[0]


def test_a_book_whose_replay_breaks_an_added_check_is_unchecked(tmp_path):
    rules = [added_check(tmp_path, "published_arrival", "traded_mwh == 0 or price > 40", "ISEM-4.4.6")]
    tables = BOOK | {"published_intraday_trades": ["3 2 10 45"]}
    assert said(audit(tmp_path / "case", rules=rules, **tables)) == ["unchecked match"]
