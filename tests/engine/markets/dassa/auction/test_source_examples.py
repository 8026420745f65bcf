"""The worked examples of PS 7.2.2 and 14.3. The paper gives the volumes; the bid prices are made up."""

from decimal import Decimal

import pytest

POR_SCARCITY, FFR_SCARCITY = 47, Decimal("67.50")


@pytest.fixture
def paper(case):
    case.lift_limits(), case.dam(100)
    return case


def offer(case, unit, mw, price, **quality):
    case.bid(unit, f"{mw}@{price}", qualified=2000, **quality)


def test_table_c1_clears_700_mw_of_static(paper):
    paper.need(1050, threshold=25), paper.need(350, response="dynamic", threshold=25)
    offer(paper, "IE_D", 300, 10), offer(paper, "IE_S", 1000, 4, response="static")
    assert paper.cleared() == ({"IE_D": 300, "IE_S": 700}, {"IE dynamic": POR_SCARCITY, "IE static": 4})


def test_a_shortfall_within_its_threshold_is_made_up_from_static(paper):
    paper.need(1050), paper.need(350, response="dynamic", threshold=50)
    offer(paper, "IE_D", 300, 10), offer(paper, "IE_S", 1000, 4, response="static")
    assert paper.cleared() == ({"IE_D": 300, "IE_S": 750}, {"IE dynamic": 10, "IE static": 4})
    assert paper.cleared(settings={"scarcity_trigger": "reaches_threshold"})[0]["IE_S"] == 700


def test_table_c2_puts_dynamic_sub_categories_1_and_2_in_scarcity(case):
    case.at(1, "FFR").lift_limits(), case.dam(100)
    for mw, response, speed in [
        (1050, "any", ""),
        (840, "dynamic", ""),
        (630, "any", 1),
        (504, "dynamic", 1),
        (735, "any", 2),
        (588, "dynamic", 2),
    ]:
        case.need(mw, response=response, ffr=speed, threshold=25)
    # The table's rows for sub-category 3 do not add up to its totals; its rows are used here.
    offer(case, "IE_D1", 504, 9, ffr=1), offer(case, "IE_D2", 36, 8, ffr=2), offer(case, "IE_D3", 280, 7, ffr=3)
    for unit, mw, price, speed in [("IE_S1", 150, 3, 1), ("IE_S2", 100, 2, 2), ("IE_S3", 100, 1, 3)]:
        offer(case, unit, mw, price, ffr=speed, response="static")
    awards, prices = case.cleared()
    # 48 MW is left to trading, so the wider minimums become 1002, 792 and 687.
    assert awards == {"IE_D1": 504, "IE_D2": 36, "IE_D3": 252, "IE_S1": 126, "IE_S2": 21, "IE_S3": 63}
    assert prices == {
        "IE dynamic 1": FFR_SCARCITY,
        "IE dynamic 2": FFR_SCARCITY,
        "IE dynamic 3": 7,
        "IE static 1": 3,
        "IE static 2": 2,
        "IE static 3": 1,
    }


def test_table_c3_keeps_scarcity_to_northern_ireland(paper):
    (
        paper.need(1200, threshold=50),
        paper.need(700, "IE", "dynamic", threshold=50),
        paper.need(500, "NI", "dynamic", threshold=50),
    )
    offer(paper, "IE_A", 1000, 6), offer(paper, "NI_A", 400, 8)
    assert paper.cleared() == ({"IE_A": 700, "NI_A": 400}, {"IE dynamic": 6, "NI dynamic": POR_SCARCITY})


def test_table_c4_puts_both_zones_in_scarcity(paper):
    paper.need(1400, threshold=50), paper.need(700, "IE", threshold=50), paper.need(500, "NI", threshold=50)
    offer(paper, "IE_A", 700, 6), offer(paper, "NI_A", 500, 8, response="static")
    assert paper.cleared() == ({"IE_A": 700, "NI_A": 500}, {"IE dynamic": POR_SCARCITY, "NI static": POR_SCARCITY})


def test_section_7_2_2_pays_scarcity_to_northern_dynamic_alone(paper):
    paper.need(800, threshold=75), paper.need(300, "NI", "dynamic", threshold=75)
    offer(paper, "NI_D", 210, 8), offer(paper, "NI_S", 100, 2, response="static"), offer(paper, "IE_D", 900, 5)
    awards, prices = paper.cleared()
    assert awards == {"NI_D": 210, "NI_S": 100, "IE_D": 400}
    assert prices == {"NI dynamic": POR_SCARCITY, "NI static": 5, "IE dynamic": 5}
    assert paper.cleared(settings={"scarcity_scope": "both_responses"})[1]["NI static"] == POR_SCARCITY


def test_the_scarcity_price_follows_a_high_day_ahead_price(case):
    case.dam("640.37"), case.need(50), case.bid("IE_A", "10@1")
    # 94 / 500 x 640.37 / 2 = 60.19478
    assert case.cleared()[1] == {"IE dynamic": Decimal("60.19")}
    assert case.cleared(settings={"scarcity_price_basis": "cap_only"})[1] == {"IE dynamic": 47}


def test_shortfalls_in_both_zones_add_up(paper):
    (
        paper.need(500),
        paper.need(100, "IE", "dynamic"),
        paper.need(60, "NI", "dynamic"),
        paper.need(150, "ALL", "dynamic"),
    )
    offer(paper, "IE_D", 70, 5), offer(paper, "NI_D", 40, 5), offer(paper, "IE_S", 900, 1, response="static")
    # The zones lack 30 and 20, and the island 40: 50 cures all three.
    assert paper.cleared()[0] == {"IE_D": 70, "NI_D": 40, "IE_S": 340}


def test_section_10_2_1_a_value_function_prefers_dynamic(paper):
    paper.need(500), paper.need(300, response="dynamic")
    offer(paper, "IE_D", 600, 5), offer(paper, "IE_S", 600, 4, response="static")
    assert paper.cleared()[0] == {"IE_D": 300, "IE_S": 200}
    assert paper.cleared(settings={"value_function.POR": "1.005"}) == ({"IE_D": 500}, {"IE dynamic": 5})
