import datetime as dt
import random
from fractions import Fraction

import pytest

import dassa
from dassa.engine.markets.imbalance.tagging import RankedSet
from dassa.rules.load import load_rulebook
from dassa.rules.parameters import Override
from dassa.rules.problems import InputError
from tests.cases import only
from tests.engine.markets.imbalance.cases import WORKED, audit, in_period, rerun, said, write

MIRRORED = [(-price, -mwh, *flags) for price, mwh, *flags in WORKED]
BALANCED = [(90, 8, 1, 1), (40, -8, 1, 1)]
OTHER_SIDE = [(50, 10, 1, 1), (200, 10, 0, 1), (90, -5, 1, 1)]
ALL_FLAGGED = [(90, 10, 0, 1), (70, 10, 1, 0), (40, -5, 1, 1)]


def rules_at(qpar, reading="either_side"):
    settings = [Override("qpar_mwh", str(qpar), "--set"), Override("marginal_action", reading, "--set")]
    return load_rulebook(market="imbalance").overridden(settings).on(dt.date.max)


def ranked(rules, actions):
    names = "price", "mwh", "so_flag", "non_marginal_flag"
    return RankedSet(rules, [dict(zip(names, each, strict=True), unit=None, acceptances_row=1) for each in actions], {})


@pytest.mark.parametrize("reading", ["either_side", "priced_side"])
def test_the_worked_example_gives_each_figure_of_its_tables(reading):
    rules = rules_at(20, reading)
    found = ranked(rules, WORKED)

    def column(name):
        return [rules["acceptance"].value(name, action) for action in found.actions]

    def tags(name):
        return [kept / abs(action[1]) for kept, action in zip(column(name), WORKED, strict=True)]

    assert column("unflagged") == [0, 0, 1, 1, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 1]
    assert column("reference_price") == [80, 80, 80, 70, 60, 50, 40, 30, 20, 50, 40, 30, 20, 10, 5]
    assert set(column("residual_mwh")) == {-22}
    assert tags("niv_kept_mwh") == [0, 0, 1, 1, 0, 1, 1, Fraction(1, 5), 1, *[0] * 6]
    assert tags("par_kept_mwh") == tags("weight_mwh") == [0, 0, 1, 1, 0, Fraction(4, 5), *[0] * 9]
    assert column("weighted_eur") == [0, 0, 160, 700, 0, 400, *[0] * 9]
    assert [found.facts[name] for name in ("niv_mwh", "marginal_price", "total_eur", "total_mwh")] == [49, 80, 1260, 20]


def counted_singly(actions, qpar, reading):
    """Cuts every action into single MWh, keeps as many as the net imbalance, and averages the dearest."""
    niv = sum(mwh for _, mwh, *_ in actions)
    sign = 1 if niv > 0 else -1
    lots = sorted((sign * price, all(flags)) for price, mwh, *flags in actions for _ in range(sign * mwh))
    free, flagged = [price for price, ok in lots if ok], [price for price, ok in lots if not ok]
    opposite = [sign * price for price, mwh, *flags in actions if sign * mwh < 0 and all(flags)]
    limit = [max(free + opposite * (reading == "either_side"))] if free else []
    kept = sorted(min([price, *limit]) for price in (free + flagged)[: abs(niv)])[-qpar:]
    return Fraction(sign * sum(kept), len(kept)) if kept else None


@pytest.mark.parametrize("reading", ["either_side", "priced_side"])
@pytest.mark.parametrize("qpar", [1, 3, 8, 100])
def test_tagging_agrees_with_counting_single_megawatt_hours(qpar, reading):
    rules, chance = rules_at(qpar, reading), random.Random(qpar)
    for _ in range(200):
        actions = [
            (10 * chance.randint(-2, 3), chance.randint(-6, 6), *chance.choices((0, 1), (1, 2), k=2))
            for _ in range(chance.randint(1, 8))
        ]
        facts = ranked(rules, actions).facts | {"backup_price": None, "scarcity_price": None}
        assert rules["five_minutes"].value("exact_price", facts) == counted_singly(actions, qpar, reading), actions


@pytest.mark.parametrize(
    ("actions", "qpar", "settings", "price"),
    [
        (WORKED, 20, {}, "63.00"),
        (WORKED, 1, {}, "80.00"),
        (MIRRORED, 20, {}, "-63.00"),
        # 160 + 700 + 500 + 200 + 2 * 30 + 400 = 2020, over 49.
        (WORKED, 49, {}, "41.22"),
        # The offer at 30 weighs 0.4 and not 2: 1972 over 47.4.
        (WORKED, 49, {"partial_niv_tag": "counted_twice"}, "41.60"),
        # 22 MWh are cut from the 27 unflagged, which leaves the bid at -40.
        (MIRRORED, 20, {"negative_niv_tagging": "as_printed"}, "-40.00"),
        # 5 at 50, and 5 of the flagged offer, which the bid limits to 90 and the guide to 50.
        (OTHER_SIDE, 10, {}, "70.00"),
        (OTHER_SIDE, 10, {"marginal_action": "priced_side"}, "50.00"),
        # Without the bid, the net imbalance is 20 and nothing unflagged is above 50.
        (OTHER_SIDE, 10, {"de_minimis_mwh": "6"}, "50.00"),
        # 10 at 70 and 5 at 90. The bid limits nothing, as no offer is unflagged.
        (ALL_FLAGGED, 20, {}, "76.67"),
        (ALL_FLAGGED, 20, {"no_marginal_action": "backup_price"}, "55.00"),
        (BALANCED, None, {}, "55.00"),
        ([(0, 0, 1, 1)], 20, {}, "55.00"),
        # Both of the same rows count: 10 at 80 and 5 at 50.
        ([(80, 5, 1, 1), (80, 5, 1, 1), (50, 5, 1, 1)], 20, {}, "70.00"),
    ],
)
def test_a_rerun_gives_the_price_worked_by_hand(tmp_path, actions, qpar, settings, price):
    result = rerun(tmp_path, settings, qpar=qpar, acceptances=in_period(2, actions), backup_prices=[(2, 55)])
    assert [str(each) for each in result.tables["published_imbalance_prices"]["price_eur_mwh"]] == [price]


@pytest.mark.parametrize(
    ("actions", "qpar", "published", "findings"),
    [
        (WORKED, 20, [(2, 63)], []),
        (WORKED, 49, [(2, "41.2245")], []),
        (WORKED, 20, [(2, "63.01")], [("breach", "published-price")]),
        (WORKED, 20, [(2, 63), (3, 63)], [("unchecked", "published-price")]),
        (WORKED, 20, [(3, 63)], [("breach", "price-owed"), ("unchecked", "published-price")]),
        (WORKED, None, [(2, 63)], [("unchecked", "published-price")]),
        (BALANCED, 20, [(2, 63)], [("unchecked", "published-price")]),
        (BALANCED, 20, [(3, 63)], [("unchecked", "price-absent"), ("unchecked", "published-price")]),
    ],
)
def test_a_case_of_the_two_fixed_tables_is_audited(tmp_path, actions, qpar, published, findings):
    assert (
        said(audit(tmp_path, qpar=qpar, acceptances=in_period(2, actions), published_imbalance_prices=published))
        == findings
    )


@pytest.mark.other_readings
def test_a_wrong_price_cites_its_rows_and_the_reading_that_would_allow_it(tmp_path):
    finding = only(audit(tmp_path, acceptances=in_period(1, MIRRORED), published_imbalance_prices=[(1, -40)]).findings)
    assert (finding.published, finding.expected, finding.impact_eur) == ("-40.00", "-63.00", None)
    assert finding.removed_by == ("negative_niv_tagging=as_printed",)
    assert {line.row for line in finding.derivation if line.table == "acceptances"} == set(range(2, 17))


@pytest.mark.parametrize(
    ("scarcity", "published", "findings"),
    [
        ((600, 500, 3000, 40, 2), 600, []),
        ((60, 50, 3000, 40, 2), 63, []),
        ((600, 500, 3000, 40, 2), 63, [("breach", "published-price")]),
        ((400, 500, 3000, 40, 2), 400, [("breach", "scarcity-range")]),
        ((600, 500, 3000, 40, 1), 600, [("breach", "scarcity-trigger")]),
        ((600,), 600, [("unchecked", "scarcity-range"), ("unchecked", "scarcity-trigger")]),
    ],
)
def test_a_scarcity_price_is_a_floor_and_is_itself_checked(tmp_path, scarcity, published, findings):
    tables = {"scarcity_prices": [(1, *scarcity)], "published_imbalance_prices": [(1, published)]}
    assert said(audit(tmp_path, acceptances=in_period(1, WORKED), **tables)) == findings


@pytest.mark.other_readings
def test_a_price_that_follows_the_guide_and_not_the_code_names_the_reading(tmp_path):
    result = audit(tmp_path, qpar=10, acceptances=in_period(1, OTHER_SIDE), published_imbalance_prices=[(1, 50)])
    assert only(result.findings).removed_by == ("marginal_action=priced_side",)


def test_no_price_turns_on_the_order_of_rows():
    chance = random.Random(9)
    book = load_rulebook(market="imbalance").overridden([Override("qpar_mwh", "4", "--set")])
    rules = book.under("partial_niv_tag", "counted_twice").on(dt.date.max)
    for _ in range(100):
        actions = [(chance.choice((10, 20)), chance.randint(-3, 5), chance.randint(0, 1), 1) for _ in range(6)]
        assert ranked(rules, actions).facts == ranked(rules, chance.sample(actions, 6)).facts


def test_a_rerun_says_why_it_leaves_a_price_out(tmp_path):
    result = rerun(tmp_path, qpar=None, acceptances=in_period(1, WORKED) + in_period(2, BALANCED))
    assert result.tables["published_imbalance_prices"].is_empty()
    assert "`qpar_mwh` has no value" in result.omissions[0]
    assert "`backup_prices` has no row" in result.omissions[1]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ((7, 50, 5, 1, 1), "pricing_period"),
        ((1, 50, 5, 2, 1), "so_flag"),
        # A yes could mean flagged or unflagged.
        ((1, 50, 5, 1, "yes"), "non_marginal_flag"),
        ((1, 50, 5, 1, 1, "G", 6), "eligible_mwh"),
        ((1, 50, -5, 1, 1, "G", 5), "eligible_mwh"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, row, column):
    with pytest.raises(InputError) as refusal:
        rerun(tmp_path, acceptances=[row])
    assert [(each.file, each.row, each.column) for each in refusal.value.problems] == [("acceptances.csv", 2, column)]


def test_an_explanation_says_which_actions_set_the_price_and_why_another_did_not(tmp_path):
    case = write(tmp_path, acceptances=in_period(1, WORKED))
    price, dearest, *_ = dassa.explain_matter(case, market="imbalance").accounts
    assert "The marginal action is the offer at 80.00 EUR/MWh (row 4)" in " ".join(price.account)
    assert "(row 7), so 8 MWh of it counts" in " ".join(price.account)
    assert "is flagged, as a system constraint caused it" in " ".join(dearest.account)


def test_an_explanation_says_which_bids_come_back_where_all_are_flagged(tmp_path):
    case = write(tmp_path, acceptances=in_period(1, [(30, -10, 0, 1), (10, -10, 1, 0), (50, 5, 1, 1)]))
    account = " ".join(dassa.explain_matter(case, market="imbalance").accounts[0].account)
    assert "brings back the highest-priced 15 MWh" in account
    assert account.count("The bids are all flagged, so there is no marginal action") == 1
    # 10 at 30 and 5 at 10.
    assert "an average of 23.33" in account


def test_every_property_is_proved(cli):
    assert cli("rules", "prove", "--market", "imbalance")[0] == 0
