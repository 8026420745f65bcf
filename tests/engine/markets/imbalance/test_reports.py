"""Synthetic reports in the form of SEMO's, read with no mapping."""

import datetime as dt

import pytest

import dassa
from dassa.pipeline.inputs import open_case
from tests.engine.markets.imbalance.cases import said

START = dt.datetime.fromisoformat("2027-06-15T07:00")


def report(folder, name, start, *rows):
    place = {"TradeDate": start.date(), "StartTime": start.isoformat(), "EndTime": start.isoformat()}
    cells = ({"ROW": number, **place, **row} for number, row in enumerate(rows, 1))
    lines = "".join(f"<{name} {' '.join(f'{key}={str(value)!r}' for key, value in row.items())}/>\n" for row in cells)
    path = folder / f"{name}_{start:%Y%m%d%H%M}.xml"
    path.write_text(f"<?xml version = '1.0'?>\n<OutboundData DatasetName='{name}'>\n{lines}</OutboundData>\n")
    return path


def action(rank, price, mwh, flag, tag):
    return {
        "ParticipantName": "PT_1",
        "ResourceName": f"GU_{rank}",
        "PBOA": price,
        "QBOA": mwh,
        "Rank": rank,
        "SoFlag": flag,
        "EmergencyFlag": 1,
        "NonMarginalFlag": 1,
        "ImbalancePriceFlag": flag,
        "NetImbalanceVolumeTag": tag,
        "ImbalancePriceTag": tag,
        "PriceAverageReferenceTag": int(tag > 0),
        "NetImbalanceVolume": 8,
    }


def five_minutes(folder, start, **changes):
    """By hand: the net 8 MWh is 4 at 40, 2 at 80, and 2 of the 4 at 200 cut to 80, an average of 60."""
    constrained = [{**action(4, 200, 4, 0, 0.5), "ConstraintId": name, "NonEnergyFlags": 0} for name in "AB"]
    actions = [action(1, 10, -2, 1, 0), action(2, 40, 4, 1, 1), action(3, 80, 2, 1, 1), *constrained]
    price = {"NetImbalanceVolume": 8, "ImbalancePrice": 60, "DefaultPriceUsage": "N", "ASPPriceUsage": "N", "PMEA": 80}
    price |= {"QPAR": 10, "AdministeredScarcityPrice": -1000, "MarketBackupPrice": 70, "DemandControlVolume": 0}
    return (
        report(folder, "PUB_5MinImbalPrcSuppInfo", start, *actions),
        report(folder, "PUB_5MinImbalPrc", start, price | changes),
    )


def half_hour(folder):
    report(folder, "PUB_30MinAvgImbalPrc", START, {"NetImbalanceVolume": 48, "ImbalanceSettlementPrice": 60})
    return [five_minutes(folder, START + dt.timedelta(minutes=5 * number)) for number in range(6)]


def test_a_half_hour_of_reports_is_checked_in_full(tmp_path):
    for number, path in enumerate(half_hour(tmp_path)[0]):
        (tmp_path / f"copy {number}.xml").write_bytes(path.read_bytes())
    result = dassa.audit(tmp_path, market="imbalance")
    assert (said(result), result.summary.exit_status) == ([], 0)


def test_a_wrong_price_cites_its_report(tmp_path):
    five_minutes(tmp_path, START)
    five_minutes(tmp_path, START + dt.timedelta(minutes=20), ImbalancePrice=80)
    (finding,) = dassa.audit(tmp_path, market="imbalance").findings
    assert (finding.period, finding.reference, finding.expected) == (19, "pricing period 5", "60.00")
    assert "PUB_5MinImbalPrcSuppInfo_202706150720.xml" in str(finding.derivation)


def test_a_report_that_was_not_downloaded_is_no_breach(tmp_path):
    half_hour(tmp_path)[2][1].unlink()
    report(tmp_path, "PUB_30MinAvgImbalPrc", START, {"NetImbalanceVolume": 48, "ImbalanceSettlementPrice": 60}).unlink()
    later = START + dt.timedelta(hours=1)
    report(tmp_path, "PUB_30MinAvgImbalPrc", later, {"NetImbalanceVolume": 1, "ImbalanceSettlementPrice": 2})
    found = said(dassa.audit(tmp_path, market="imbalance"))
    assert {severity for severity, _ in found} == {"unchecked"}
    assert found.count(("unchecked", "strays")) == 2


def test_a_scarcity_price_is_never_passed_over(tmp_path):
    five_minutes(tmp_path, START, AdministeredScarcityPrice=600)
    later = START + dt.timedelta(minutes=5)
    five_minutes(tmp_path, later, AdministeredScarcityPrice=600, ASPPriceUsage="Y", ImbalancePrice=600)
    assert sorted(said(dassa.audit(tmp_path, market="imbalance"))) == [
        ("unchecked", rule) for rule in ("scarcity-range", "scarcity-trigger", "unused-scarcity-price")
    ]


@pytest.mark.parametrize(
    ("start", "place"),
    [
        ("2027-06-14T22:00", ("2027-06-15", 1, 1)),
        ("2027-03-28T21:55", ("2027-03-28", 46, 6)),
        ("2027-10-31T22:55", ("2027-10-31", 50, 6)),
    ],
)
def test_times_are_in_utc(tmp_path, start, place):
    five_minutes(tmp_path, dt.datetime.fromisoformat(start))
    case, _ = open_case(tmp_path, market="imbalance")
    rows = case.rows("published_imbalance_prices", dt.date.fromisoformat(place[0]))
    assert rows.select("period", "pricing_period").rows() == [place[1:]]
