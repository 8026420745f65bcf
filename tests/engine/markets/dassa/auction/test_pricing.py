import random

from hypothesis import given

from tests import brute_force
from tests.cases import Case, breaches
from tests.tries import tries


def test_a_binding_minimum_gives_its_zone_a_higher_price(case):
    case.lift_limits(), case.need(100), case.need(15, "NI")
    case.bid("IE_A", "200@5", qualified=200), case.bid("NI_A", "10@40 10*@41")
    assert case.cleared() == ({"IE_A": 80, "NI_A": 20}, {"IE dynamic": 5, "NI dynamic": 41})
    assert case.cleared(settings={"price_formation": "single_price"})[1] == {"IE dynamic": 41, "NI dynamic": 41}


def test_a_minimum_that_adds_no_cost_gives_no_zonal_price(case):
    case.need(100), case.need(10, "NI")
    case.bid("IE_A", "40@5"), case.bid("IE_B", "60@30"), case.bid("NI_A", "60*@20")
    assert case.cleared() == ({"IE_A": 40, "NI_A": 60}, {"IE dynamic": 20, "NI dynamic": 20})


def test_an_exactly_met_minimum_is_tested_only_on_the_other_reading(case):
    case.need(100), case.need(60, "NI")
    case.bid("IE_A", "40@5"), case.bid("IE_B", "60@30"), case.bid("NI_A", "60@20")
    assert case.cleared()[1] == {"IE dynamic": 5, "NI dynamic": 20}
    assert case.cleared(settings={"binding_requirements": "test_all"})[1] == {"IE dynamic": 20, "NI dynamic": 20}


def test_where_both_minimums_need_every_step_each_zone_has_its_own_price(case):
    case.need(50), case.need(30, "IE"), case.need(30, "NI"), case.bid("IE_A", "50@9"), case.bid("NI_A", "50@4")
    assert case.cleared()[1] == {"IE dynamic": 9, "NI dynamic": 4}


def test_the_rerun_takes_no_free_volume_that_it_does_not_need(case):
    case.need(30), case.bid("IE_A", "50@0"), case.bid("IE_B", "50@0"), case.bid("IE_C", "20*@1")
    assert sum(case.cleared()[0].values()) == 30


def test_the_rerun_is_the_same_in_any_order_of_rows_and_favours_no_unit(case):
    for period in range(1, 13):
        case.at(period).need(10), case.bid("IE_A", "10*@5"), case.bid("IE_B", "10*@5")
    first = case.rerun().tables
    for rows in case.tables.values():
        random.Random(1).shuffle(rows)
    assert all(frame.equals(first[name]) for name, frame in case.rerun().tables.items())
    assert set(first["published_orders"]["unit"]) == {"IE_A", "IE_B"}


def test_all_twelve_service_directions_clear_apart(case):
    products = [(service, way) for service in ("FFR", "POR", "SOR", "TOR1", "TOR2", "RR") for way in ("up", "down")]
    for price, product in enumerate(products, 1):
        case.at(1, *product).need(5), case.bid("IE_A", f"10@{price}")
    rows = case.rerun().tables["published_prices"].select("service", "direction", "price_eur").rows()
    assert sorted(rows) == sorted((*product, price) for price, product in enumerate(products, 1))


@tries(60)
@given(brute_force.auctions())
def test_prices_are_those_of_the_reading_worked_by_brute_force(tmp_path, auction):
    case = Case(tmp_path)
    names = brute_force.fill(case, *auction)
    allocation = brute_force.cheapest(*auction)[1][-1]
    case.awards(**{name: f"0.{award:03d}" for name, (award, _, _) in zip(names, allocation, strict=True)})
    for category, price in brute_force.prices(*auction, allocation).items():
        case.price(price, *category)
    audit = case.audit(z3="all")
    assert (breaches(audit), audit.summary.auctions_confirmed_by_z3) == ([], 1)
