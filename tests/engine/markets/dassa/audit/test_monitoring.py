from tests.cases import only


def signs(case):
    audit = case.audit(monitor=True)
    assert audit.summary.exit_status == 0
    return {each.rule.removeprefix("monitor."): each.message for each in audit.findings if each.stage == "monitoring"}


def test_concentration_pivotal_parties_and_the_cap_are_notes(case, tmp_path):
    """One party has 60 of the 100 MW, in two units: 60² + 30² + 10² = 4,600. The others cannot meet 41 MW."""
    case.need(41), case.bid("IE_A", "30@1"), case.bid("IE_B", "30@2"), case.bid("IE_C", "30@3")
    case.bid("IE_D", "5@4 5@47"), case.unit("IE_B", party="Party IE_A"), case.awards(IE_A=30, IE_B=11)
    found = signs(case)
    assert "4600" in found["concentration"]
    assert found["pivotal"].endswith("without Party IE_A.")
    assert found["bids-at-cap"].startswith("IE_D bid at the cap, for 5%")
    case.audit(monitor=True).write(tmp_path / "out", pdf=False)
    assert (tmp_path / "out/monitoring.csv").read_text().splitlines()[
        1
    ] == "2027-06-15,1,POR,up,3,4600,Party IE_A,IE_D,0.05"


def test_an_open_market_has_no_such_note(case):
    case.need(10), case.need(0, "IE"), case.need(0, "NI"), case.need(0, response="dynamic"), case.awards(IE_1=10)
    for number in range(1, 6):
        case.bid(f"IE_{number}", f"10@{number}")
    assert signs(case) == {}


def test_lapses_are_counted_over_the_whole_day(case):
    for period in (35, 41, 47):
        case.at(period), case.need(10), case.bid("IE_A", "10@1"), case.awards(IE_A=10), case.lapse("IE_A", 2)
    case.untested()
    assert signs(case)["repeated-lapsing"].startswith("IE_A lapsed in 3 periods of the day, 6 MW")
    only(case.rows("self_lapses", period=47))["tso_caused"] = True
    assert "repeated-lapsing" not in signs(case)
