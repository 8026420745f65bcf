"""Operators' exports, read through a mapping. All the data is synthetic."""

import datetime as dt
import hashlib
import json
import shutil
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

import dassa
from dassa.engine.case.mapping_times import period_of
from dassa.pipeline.inputs import open_case, open_rulebook
from dassa.rules.language.types import LanguageError

EXAMPLE = Path(__file__).parents[3] / "examples" / "operator"
BIDS = "bids/BIDS_20271031.csv"
LAST_DAY = dt.date(2027, 10, 31)


@pytest.fixture
def exports(tmp_path):
    return shutil.copytree(EXAMPLE / "exports", tmp_path / "case")


@pytest.fixture
def plain(tmp_path):
    return shutil.copytree(EXAMPLE / "plain", tmp_path / "case")


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def problems(case, **options):
    with pytest.raises(dassa.InputError) as raised:
        dassa.validate(case, **options)
    return raised.value.problems


def rows(case, table, *columns, **options):
    return sorted(open_case(case, **options)[0].store.get(table, LAST_DAY).select(columns).rows())


def test_the_example_gives_the_findings_of_its_plain_tables_and_verify_follows_the_mapping(exports, tmp_path):
    mapping = (exports / "mapping.yaml").rename(tmp_path / "ours.yaml")
    mapped, plain = dassa.audit(exports, mapping=mapping), dassa.audit(EXAMPLE / "plain")

    def said(audit):
        return [
            (f.severity, f.rule, f.trading_day, f.period, f.published, f.expected, f.message) for f in audit.findings
        ]

    assert said(mapped) == said(plain)
    (breach,) = (each for each in mapped.findings if each.severity != "note")
    assert (breach.period, Decimal(breach.published), Decimal(breach.expected)) == (50, 14, Decimal("13.10"))
    mapped.write(tmp_path / "out", pdf=False)
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_text())
    assert manifest["inputs"]["mapping.yaml"] == hashlib.sha256(mapping.read_bytes()).hexdigest()
    assert any("1 row(s) were superseded" in each for each in manifest["how_inputs_were_read"])
    checked = dassa.verify(tmp_path / "out")
    assert (checked.failures, checked.not_compared) == ((), "")
    edit(mapping, "# How", "# So")
    assert "mapping.yaml" in dassa.verify(tmp_path / "out").failures[0]
    mapping.unlink()
    assert "--mapping" in dassa.verify(tmp_path / "out").not_compared


# A day starts at 22:00 UTC in summer and 23:00 UTC in winter. The clocks change on 28 March and 31 October 2027.
@pytest.mark.parametrize(
    ("text", "zone", "marks", "day", "period"),
    [
        ("2027-06-02 22:00", "UTC", "start", "2027-06-03", 1),
        ("2027-06-02 22:00", "UTC", "end", "2027-06-02", 48),
        ("2027-06-02 24:00", "Europe/Paris", "end", "2027-06-02", 48),
        ("2027-06-03 16:30", "", "start", "2027-06-03", 36),
        ("2027-06-03T15:30Z", "Europe/Paris", "start", "2027-06-03", 36),
        ("2027-03-28 02:00", "Europe/Dublin", "start", "2027-03-28", 5),
        ("2027-03-28 22:00", "UTC", "end", "2027-03-28", 46),
        ("2027-10-31 01:00+01:00", "", "start", "2027-10-31", 5),
        ("2027-10-31 01:00", "UTC", "start", "2027-10-31", 7),
        ("2027-10-31 22:30", "UTC", "start", "2027-10-31", 50),
    ],
)
def test_a_time_gives_its_period(text, zone, marks, day, period):
    assert period_of(text, zone, marks, 1, open_rulebook())[:2] == (dt.date.fromisoformat(day), period)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("2027-10-31 01:30", "twice"), ("2027-03-28 01:30", "does not exist"), ("2027-06-03 15:31", "not the start")],
)
def test_a_time_with_no_one_period_is_refused(text, cause):
    with pytest.raises(LanguageError, match=cause):
        period_of(text, "Europe/Dublin", "start", 1, open_rulebook())


@pytest.mark.parametrize(
    ("old", "new", "heading"),
    [
        ("13.10", "dear", "Price 2"),
        ("13.10,40", "13.10,", "MW 2"),
        ("IE_B,POR,POS", "IE_B,POR,BOTH", "Dir"),
        ("14:15:27", "later", "Received"),
        ("22:30,2027-10-30 14:15", "22:31,2027-10-30 14:15", "Start"),
    ],
)
def test_an_error_cites_the_operators_file_row_and_heading(exports, old, new, heading):
    edit(exports / BIDS, old, new)
    assert [(each.file, each.row, each.column) for each in problems(exports)] == [(BIDS, 3, heading)]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("BIDS_*", "BID_*", "nothing in the case matches"),
        ("bid_id: Ref", "bid_id: Reference", "the file lacks it"),
        ("bid_id: Ref", "bid: Ref", "has no column `bid`"),
        ("  zone: UTC", "  zone: Summer", "not a known time zone"),
        ("  zone: UTC", "  zone: ???", "left from the draft"),
        ("{divisible:", "{unit: X, divisible:", "given by both"),
        ("latest_by: Version", "where: {Version: Final}", "no row of `published_prices`"),
        ("latest_by: Version", "ignore: Version", "repeats row 2"),
        ("latest_by: Version", "latest_by: {column: Version, order: ['1']}", "earlier or later"),
    ],
)
def test_a_faulty_mapping_is_refused(exports, old, new, said):
    edit(exports / "mapping.yaml", old, new)
    assert said in "\n".join(map(str, problems(exports)))


def test_versions_are_ordered_as_numbers_and_keys_compared_as_values(plain):
    (plain / "published_prices.csv").write_text(
        "trading_day,period,service,direction,zone,response,ffr_category,price_eur,Run\n"
        "31/10/2027,50,POR,Up,ROI,dynamic,,3,V10\n2027-10-31,50,POR,up,IE,dynamic,,2,V9\n"
    )
    (plain / "mapping.yaml").write_text("published_prices: {latest_by: Run}")
    assert rows(plain, "published_prices", "price_eur") == [(3,)]


def test_a_sheet_with_a_title_month_first_dates_and_a_zone(plain):
    with xlsxwriter.Workbook(plain / "Export.xlsx") as book:
        book.add_worksheet("Events").write_column(0, 0, ["Synthetic events", "", "Who", "IE_A"])
        book.get_worksheet_by_name("Events").write_column(2, 1, ["When", "10/31/2027 13:00:05"])
        book.add_worksheet("Empty")
    (plain / "mapping.yaml").write_text(
        "responses: {files: Export.xlsx, sheet: Events, dates: month-first,"
        " columns: {unit: Who, at: {column: When, zone: Europe/Paris}}}"
    )
    assert rows(plain, "responses", "at") == [(dt.datetime(2027, 10, 31, 12, 0, 5, tzinfo=dt.UTC),)]


def test_numbered_steps_and_start_times_with_offsets_need_no_mapping(plain):
    (plain / "bids.csv").write_text(
        "bid_id,unit,trading_day,start_time,service,direction,price1,cumulative_mw1,price2,cumulative_mw2,divisible,"
        "submitted_at\nB1,IE_A,2027-10-31,2027-10-31T22:30:00Z,POR,up,5,20,7,40,true,2027-10-30T15:08:41+01:00\n"
    )
    assert rows(plain, "bids", "period", "step", "price", "cumulative_mw") == [(50, 1, 5, 20), (50, 2, 7, 40)]
    edit(plain / "bids.csv", "T22:30:00Z", "T23:30:00Z")
    assert "gives 2027-11-01" in problems(plain)[0].cause
    edit(plain / "bids.csv", "T23:30:00Z", "T22:30:00")
    assert "23:00" in problems(plain)[0].hint
    edit(plain / "bids.csv", "cumulative_mw", "volume")
    assert "side by side" in problems(plain)[0].cause


def test_unused_steps_may_say_null_and_parquet_keeps_every_step(exports):
    bids = pl.read_csv(exports / BIDS, infer_schema=False).rename({"Price 2": "Price 030", "MW 2": "MW 030"})
    bids.with_columns(pl.lit("NULL").alias(name) for name in ("Price 31", "MW 31")).write_parquet(
        (exports / BIDS).with_suffix(".parquet")
    )
    (exports / BIDS).unlink()
    edit(exports / "mapping.yaml", "BIDS_*.csv", "BIDS_*")
    assert rows(exports, "bids", "bid_id", "step") == [("B3", 1), ("B3", 30), ("B4", 1), ("B4", 30)]


def test_xml_rows_may_have_children_and_a_wrapper(plain):
    (plain / "dam_prices.xml").write_text(
        '<R xmlns="urn:x" TradingDay="2027-10-31"><Head><By>us</By></Head><Rows>'
        "<Row><Period>1</Period><PriceEurMwh>70</PriceEurMwh></Row>"
        '<Row Period="2"><PriceEurMwh v="80"/></Row></Rows></R>'
    )
    assert rows(plain, "dam_prices", "period", "price_eur_mwh") == [(1, 70), (2, 80)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('<!DOCTYPE R [<!ENTITY a "1">]><R><Row period="&a;"/></R>', "DOCTYPE"),
        ("<R>" + "<a>" * 30, "nests more than"),
        ('<R><Row period="1"/>', "not valid XML"),
        ('<R><Day on="1"><Row period="1"/></Day><Day on="2"><Row period="2"/></Day></R>', "not flat"),
        ('<R><Row period="1"/><Row period="2"/><Other period="3"/></R>', "not flat"),
        ("<R/>", "no rows"),
    ],
)
def test_xml_that_is_not_a_flat_report_is_refused(plain, text, said):
    (plain / "dam_prices.xml").write_text(text)
    assert said in problems(plain)[0].cause


def test_a_draft_is_only_a_draft(exports):
    assert dassa.draft_mapping(exports) == dassa.draft_mapping(EXAMPLE / "plain") == ""
    (exports / "mapping.yaml").unlink()
    draft = dassa.draft_mapping(exports)
    for line in ('files: "bids/BIDS_*.csv"', 'unit: "Resource Name"', 'price: "Price {n}"', '{"POS": "???"}'):
        assert line in draft
    assert problems(exports)
    (exports / "mapping.yaml").write_text(draft)
    assert all("left from the draft" in each.cause for each in problems(exports))
