"""SEMOpx's day-ahead results file. These are synthetic, in the published layout."""

import datetime as dt
import hashlib
import json
from decimal import Decimal

import pytest

import dassa
from dassa.pipeline.inputs import open_case
from tests.cases import breaches, only
from tests.engine.case.files import refusal

JUNE = dt.date(2027, 6, 15)


def results(start="2027-06-14T22:00", count=48, minutes=30, rate="0,80000000", older=False):
    """The nth price is n and a quarter. ROI's prices are in row 18, and the rate is in row 6."""
    times = (dt.datetime.fromisoformat(start) + dt.timedelta(minutes=minutes * n) for n in range(count))
    stamps = ";".join(f"{time.isoformat()}Z" for time in times)
    euro = f"Index prices;{minutes};EUR\n{stamps}\n" + ";".join(f"{n + 1},25{'0' * older}" for n in range(count))
    pounds = f"Index prices;{minutes};GBP\n{stamps}\n" + ";".join(["9,99"] * count)
    auction, market = ("Area set", "Market Area") if older else ("Auction", "Market")
    return (
        f"{auction};SEM-DA\nAuction name;PWR-MRC-D+1\nAuction date time;{start}:00Z\n"
        f"Publication date time;{start}:00Z\nFX rates\nEUR;GBP;{rate}\n"
        f"{market};NI-DA\n{euro}\n{pounds}\n\n{market};ROI-DA\n{euro}\nPortfolio;SYNTHETIC;AU_1;30;EUR;N\n"
    )


@pytest.fixture
def folder(case):
    """NI_A's GBP 8 is EUR 10 at 0.8. Period 2 is scarce, so its price needs the day-ahead price.

    NI_B's GBP 40 is EUR 50, which is above the cap.
    """
    case.need(10), case.bid("NI_A", "20@8"), case.awards(NI_A=10), case.price("11.00", "NI")
    case.at(2).need(70), case.bid("NI_A", "20@8"), case.awards(NI_A=20), case.price("1.00", "NI")
    case.bid("NI_B", "5@40"), case.accept_all()
    del case.tables["days"]
    return case.write()


def prices(folder, day):
    return open_case(folder)[0].store.get("dam_prices", day).sort("period").select("period", "price_eur_mwh").rows()


@pytest.mark.parametrize("name", ["MarketResult_SEM-DA.csv", "dam_prices.csv", "published prices", "days.TXT"])
def test_it_is_known_by_its_content(folder, name):
    (folder / name).write_text(results())
    result = dassa.validate(folder)
    assert (result.rows["dam_prices"], result.rows["days"], result.files["days"]) == (48, 1, name)
    assert len(result.remarks) == 1


@pytest.mark.parametrize(
    ("day", "start", "periods"),
    [
        ("2027-03-28", "2027-03-27T23:00", 46),
        ("2027-10-31", "2027-10-30T22:00", 50),
        ("2027-12-01", "2027-11-30T23:00", 48),
    ],
)
def test_each_length_of_day_by_the_half_hour_and_by_the_hour(folder, day, start, periods):
    day, quarter = dt.date.fromisoformat(day), Decimal("0.25")
    (folder / "a.csv").write_text(results(start, periods), encoding="utf-16", newline="\r\n")
    assert prices(folder, day) == [(n, n + quarter) for n in range(1, periods + 1)]
    (folder / "a.csv").write_text(results(start, periods // 2, 60, older=True))
    assert prices(folder, day) == [(n, (n + 1) // 2 + quarter) for n in range(1, periods + 1)]


def test_derivations_cite_the_day_s_own_file_and_the_manifest_hashes_each(folder, tmp_path):
    files = {"a.csv": results("2027-06-13T22:00", rate="0,5"), "b.csv": results(), "copy of b.csv": results()}
    for name, text in files.items():
        (folder / name).write_bytes(text.encode())
    audit = dassa.audit(folder, monitor=False)
    assert only([each for each in breaches(audit) if each.period == 1]).expected == "10.00"
    cited = {(line.name, line.table, line.row) for each in audit.findings for line in each.derivation}
    assert {("gbp_per_eur", "b.csv", 6), ("dam_price", "b.csv", 18)} <= cited
    audit.write(tmp_path / "out", pdf=False)
    assert "b.csv, row 18" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    inputs = json.loads((tmp_path / "out/manifest.json").read_bytes())["inputs"]
    assert all(inputs[name] == hashlib.sha256(text.encode()).hexdigest() for name, text in files.items())


def test_it_fills_the_gaps_in_the_case_s_own_table(folder):
    (folder / "a.csv").write_text(results(count=3))
    rows = "".join(f"{JUNE},{row}\n" for row in ("1,1.25", "2,", "4,7"))
    (folder / "dam_prices.csv").write_text(f"trading_day,period,price_eur_mwh\n{rows}")
    assert prices(folder, JUNE) == [(1, 1.25), (2, 2.25), (3, 3.25), (4, 7)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "days.csv",
            "trading_day,gbp_per_eur\n2027-06-15,0.85",
            "row 2, column gbp_per_eur: the exchange rate of 2027-06-15 is 0.85 here, and 0.8 in a.csv, row 6",
        ),
        (
            "dam_prices.csv",
            "trading_day,period,price_eur_mwh\n2027-06-15,2,2.26",
            "the price of 2027-06-15 period 2 is 2.26 here, and 2.25 in a.csv, row 18",
        ),
        ("b.csv", results(rate="0,81"), "b.csv, row 6: the exchange rate of 2027-06-15 is 0.81 here, and 0.8 in a.csv"),
        ("parameters.csv", "name,value\nday_starts,00:00", "`day_starts` is overridden"),
    ],
    ids=["days", "prices", "files", "override"],
)
def test_a_conflict_names_both_places(folder, name, text, message):
    (folder / "a.csv").write_text(results())
    (folder / name).write_text(text)
    assert message in refusal(dassa.validate, folder)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (results().replace("\n", ",,,\n"), "saved again by a spreadsheet"),
        (results().replace(";48,25", ""), "row 10: there are 48 times, and 47 prices"),
        (results().replace(";2,25", ";2,26", 1), "row 10: these prices differ from those in row 18"),
        (results().replace(";2,25", ";"), "is not a number"),
        (results().replace("T22:30", "T22:00"), "do not run in steps of 30 minutes"),
        (results("2027-06-14T22:30"), "past the end of the trading day 2027-06-15"),
        (results(minutes=15), "every `15` minutes"),
        (results(rate="0"), "must be above 0"),
        (results()[:100], "no index prices in euro"),
    ],
    ids=lambda value: value[:8],
)
def test_a_damaged_file_is_refused(folder, text, words):
    (folder / "a.csv").write_text(text)
    assert words in refusal(dassa.validate, folder)


def test_intraday_results_are_not_taken_for_day_ahead(folder):
    (folder / "dam_prices.csv").write_text(results().replace("-DA", "-IDA1"))
    result = dassa.validate(folder)
    assert "dam_prices" not in result.rows
    assert "SEM-IDA1 results, not day-ahead" in only(result.remarks)
