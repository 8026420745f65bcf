"""What a spreadsheet or an export does to a table is undone, refused by its cause, or left unchecked. All synthetic."""

import datetime as dt

import polars as pl
import pytest
import xlsxwriter

import dassa
from dassa.explain.disputes.notice import read_notice
from dassa.pipeline.inputs import open_case
from dassa.rules.problems import InputError

DAY = dt.date(2027, 6, 3)
KEY = "trading_day,period,service,direction"
AUCTION = "2027-06-03,36,POR,up"
BIDS = f"bid_id,unit,{KEY},step,price,cumulative_mw,divisible,submitted_at\n"
PAYMENTS = f"unit,{KEY},kind,amount,currency\n"
PAID = f"A,{AUCTION},dassa,300,EUR\n"
LAPSES = f"unit,{KEY},mw,submitted_at\n"


def bid(name="B1", at="2027-06-02T15:10:14+01:00", auction=AUCTION):
    return f"{name},A,{auction},1,7.50,40,true,{at}\n"


def case(folder, **tables):
    plain = {
        "units": "unit,party,zone,technology\nA,Total,IE,storage\n",
        "qualifications": "unit,service,direction,response,ffr_category,qualified_mw\nA,POR,up,dynamic,,50\n",
        "requirements": f"{KEY},zone,response,ffr_category,required_mw,threshold_mw\n{AUCTION},ALL,any,,40,10\n",
        "bids": BIDS + bid(),
    }
    for name, text in (plain | tables).items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def refusal(folder):
    with pytest.raises(InputError) as raised:
        dassa.validate(folder)
    return " ".join(f"{each.file}:{each.row} {each.cause}; {each.hint}" for each in raised.value.problems)


@pytest.mark.parametrize(
    ("at", "status", "opinion"),
    [
        ("15:30", "rejected", "incomplete"),
        ("15:30", "accepted", "incomplete"),
        ("15:29", "rejected", "breach"),
        ("15:30:00", "accepted", "compliant"),
    ],
)
def test_a_time_without_seconds_decides_nothing_in_the_minute_of_the_gate(tmp_path, at, status, opinion):
    case(tmp_path, bids=BIDS + bid(at=f"02/06/2027 {at}"), published_bid_status=f"bid_id,status\nB1,{status}\n")
    audit = dassa.audit(tmp_path)
    assert audit.summary.opinion == opinion
    assert any("seconds" in each.message for each in audit.findings) == (opinion == "incomplete")


def test_a_breach_that_no_seconds_could_mend_stands(tmp_path):
    bars = "matter,bar,starts_at,ends_at\nA,suspended,21/05/2027 09:00,20/05/2027 09:00\n"
    audit = dassa.audit(case(tmp_path, bars=bars, published_bid_status="bid_id,status\nB1,accepted\n"))
    assert [each.rule for each in audit.findings if each.severity == "breach"] == ["bar.dates"]


def test_seconds_matter_at_the_gate_for_a_lapse_too(tmp_path):
    # Period 36 starts at 16:30, so its gate closes at 15:30.
    lapses = f"{LAPSES}A,{AUCTION},40,2027-06-03 15:30\n"
    confirmed = f"unit,{KEY},confirmed_mw,lapsed_mw\nA,{AUCTION},40,0\n"
    positions = "unit,trading_day,period,fpn_mw,min_mw,max_mw\nA,2027-06-03,36,0,0,100\n"
    audit = dassa.audit(case(tmp_path, self_lapses=lapses, published_confirmations=confirmed, gate_positions=positions))
    assert audit.summary.opinion == "incomplete"
    assert any("seconds" in each.message and each.stage == "commitments" for each in audit.findings)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Total,,,,,,300,", "a total"),
        (",,,,,Grand Total,300,", "a total"),
        ("A Total,,,,,,300,EUR", "a total"),
        ("FTR,1", "a trailer"),
        ("(1 row affected)", "a trailer"),
        ("-----,---", "a ruled line"),
        ("\ufeff" + PAYMENTS, "the headings again"),
    ],
)
def test_a_row_that_is_no_data_is_left_out_and_named(tmp_path, row, words):
    read = dassa.validate(case(tmp_path, published_payments=PAYMENTS + PAID + row))
    assert (read.rows["published_payments"], read.rows["units"]) == (1, 1)
    assert f"row 3 was taken for {words}" in " ".join(read.remarks)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"published_payments": PAYMENTS + PAID + "(2 rows affected)"}, "rows are missing"),
        ({"published_payments": PAYMENTS + PAID + "Checked by AB"}, "a note or a trailer"),
        ({"published_payments": PAYMENTS + PAID + f"{KEY},unit,kind,amount,currency"}, "other headings start here"),
        ({"published_payments": PAYMENTS + PAID.replace("300", "NULL")}, "stands for an empty cell"),
        ({"published_payments": PAYMENTS + PAID.replace("300", '"-1,250"') + "\n"}, "-1250"),
        ({"self_lapses": LAPSES + "A,6/3/2027,36,POR,up,20,6/3/2027 10:00:00 AM"}, "only month first"),
        ({"self_lapses": LAPSES + "A,6/13/2027,36,POR,up,20,2027-06-13 10:00:00"}, "rewrite every date"),
        ({"responses": "unit,at\nA,6/3/2027 10:00:00"}, "only month first"),
        ({"bids": BIDS + bid(at="6/2/2027 15:00:01")}, "only month first"),
    ],
)
def test_damage_that_cannot_be_undone_is_refused_by_its_cause(tmp_path, tables, words):
    said = refusal(case(tmp_path, **tables))
    assert words in said
    assert "fill it in" not in said


def test_what_only_looks_like_damage_is_read(tmp_path):
    bids = BIDS + bid("007", "02/06/2027 15:00:01", "03/06/2027,36,POR,up") + bid("7")
    statuses = 'bid_id,status\n="007",accepted\n7,accepted\n'
    register = "unit,service,direction,response,ffr_category,qualified_mw,valid_to\nA,POR,up,dynamic,NULL,50,NA\n"
    opened, _ = open_case(case(tmp_path, bids=bids, published_bid_status=statuses, qualifications=register))
    assert opened.rows("published_bid_status", DAY)["bid_id"].to_list() == ["007", "7"]
    assert opened.rows("qualifications").select("ffr_category", "valid_to").row(0) == (None, None)
    assert all(words in " ".join(opened.remarks) for words in ("as an empty cell", "as Irish time"))


def test_a_unit_named_like_a_total_or_a_trailer_is_kept(tmp_path):
    units = "unit,party,zone,technology,min_mw,max_mw,submits_fpn\nA,P,IE,storage,0,9,y\nTRL,Total,IE,wind,,,\n"
    assert dassa.validate(case(tmp_path, units=units)).rows["units"] == 2


def days_workbook(folder, row, **options):
    with xlsxwriter.Workbook(case(folder) / "days.xlsx", options) as book:
        _, sheet, _ = (book.add_worksheet() for _ in range(3))
        sheet.write_row(0, 0, ["trading_day", "gbp_per_eur"])
        sheet.write_row(1, 0, row)
    return folder


def test_a_day_number_counts_from_its_workbooks_start_and_empty_sheets_are_passed_over(tmp_path):
    number = (DAY - dt.date(1904, 1, 1)).days
    opened, _ = open_case(days_workbook(tmp_path, [number, 0.85], date_1904=True))
    assert opened.store.days("days") == [DAY]


def test_a_formulas_placeholder_is_not_a_zero(tmp_path):
    assert "no stored result" in refusal(days_workbook(tmp_path, ["2027-06-03", "=17/20"]))


@pytest.mark.parametrize(("cell", "words"), [("x" * 3_000_000, "a cell is longer"), ([1, 2], "lists")], ids=len)
def test_parquet_is_refused_before_it_is_unpacked(tmp_path, monkeypatch, cell, words):
    pl.DataFrame({"trading_day": [cell]}).write_parquet(case(tmp_path) / "days.parquet", statistics=False)
    monkeypatch.delattr(pl, "scan_parquet")
    assert words in refusal(tmp_path)


def test_a_hash_in_a_notices_words_is_kept(tmp_path):
    path = tmp_path / "notice.yaml"
    path.write_text(
        "type: general # a comment\nraised_on: 2027-06-04\nDetails: Our bid #2 was cut,\n  #3 too, and # 4\n"
        "# a comment\nremedy: 'Pay #2' # a comment\nnegotiation: # to follow\ndocuments:\n  - Invoice #7\n"
    )
    notice = read_notice(path, ())
    assert notice.details == "Our bid #2 was cut, #3 too, and # 4"
    assert (notice.remedy, notice.negotiation, notice.documents) == ("Pay #2", None, ("Invoice #7",))
