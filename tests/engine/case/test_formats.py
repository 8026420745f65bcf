"""However a table is saved, it gives the same rows or a message that names the cause."""

import datetime as dt
import shutil
from contextlib import suppress
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dassa
from dassa.engine.case import grids
from dassa.engine.case.layout import load_layout
from dassa.rules.load import load_rulebook
from tests.engine.case.files import as_text, read, refusal, rewrite, workbook
from tests.tries import tries

HEADINGS = ["bid_id", "unit", "trading_day", "period", "service", "direction"]
HEADINGS += ["step", "price", "cumulative_mw", "divisible", "submitted_at", "zone"]
CELLS = [
    "B1",
    "Éire Gaoth",
    "2027-06-03",
    "36",
    "POR",
    "up",
    "1",
    "47",
    "1250.5",
    "true",
    "2027-06-02T15:00:00+01:00",
    "IE",
]
BID = {
    "bid_id": "B1",
    "unit": "Éire Gaoth",
    "trading_day": dt.date(2027, 6, 3),
    "period": 36,
    "service": "POR",
    "direction": "up",
    "step": 1,
    "price": 47,
    "cumulative_mw": Decimal("1250.5"),
    "divisible": True,
    "submitted_at": dt.datetime(2027, 6, 2, 14, tzinfo=dt.UTC),
    "zone": "IE",
}
PLAIN = as_text([HEADINGS, CELLS])


def bids(path):
    return [{name: row[name] for name in BID} for row in read(path)[0]["bids"]]


def saved(folder, content, name="bids.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def cells(**changes):
    return [changes.get(name, cell) for name, cell in zip(HEADINGS, CELLS, strict=True)]


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", ",,\n", "\n\n  \n,,,\n")),
        *(PLAIN.replace(",", delimiter) for delimiter in (";", "\t", "|", ", ")),
        "sep=;\n" + as_text([HEADINGS, cells(cumulative_mw="1.250,50", price="47,00 €")], delimiter=";"),
        as_text([["Bids, June\n2027"], [], HEADINGS, CELLS], quoting=1),
        as_text([[name.upper().replace("_", "\n") for name in HEADINGS[::-1]], CELLS[::-1]]),
        as_text([["", *HEADINGS, "Notes"], ["7", *CELLS, "checked"]]),
    ],
    ids=lambda content: "",
)
def test_a_file_saved_another_way(tmp_path, content):
    assert bids(saved(tmp_path, content)) == [BID]


@pytest.mark.parametrize(
    ("column", "spellings"),
    [
        ("unit", [" Éire\u00a0Gaoth ", "E\u0301ire Gaoth\u200b"]),
        ("trading_day", ["03/06/2027", "3.6.27", "3-Jun-27", "Thursday 3rd June 2027", "June 3, 2027", "46541"]),
        ("period", ["36.0", "36,0", "036"]),
        ("direction", ["Upward", "UP"]),
        ("price", ["46.999999999999993", "47.000000000000007", "€47.00", "EUR 47", "4.7E+01"]),
        ("cumulative_mw", ["1,250.50", "1 250.5"]),
        ("divisible", ["Yes", "TRUE", "1"]),
        ("submitted_at", ["02/06/2027 15:00", "2027-06-02 14:00Z", "2 Jun 2027 3:00:00 PM", "46540.625"]),
        ("zone", ["ROI", "Ireland"]),
    ],
)
def test_a_cell_spelt_another_way(tmp_path, column, spellings):
    content = as_text([HEADINGS, *(cells(**{column: text}) for text in spellings)])
    assert bids(saved(tmp_path, content)) == [BID] * len(spellings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cumulative_mw": "1,250"}, "could have a decimal mark or a thousands separator"),
        ({"cumulative_mw": "1.250", "price": "4,5"}, "write it as 1250 or as 1,2500"),
        ({"cumulative_mw": "1.250E+3", "price": "4,5"}, "is not a number"),
        ({"price": "4,5"}, "`4,5` is not a number"),
        ({"price": "$47"}, "is not a number"),
        ({"cumulative_mw": "€5"}, "this column is not money"),
        ({"price": "########"}, "too narrow"),
        ({"zone": "#N/A"}, "a formula's error"),
        ({"bid_id": "1.23457E+11"}, "cut short"),
        ({"unit": "A\x1b[0m"}, "control character"),
        ({"period": "36.5"}, "not a whole number"),
        ({"trading_day": "06/15/2027"}, "read day first"),
        ({"trading_day": "Monday 3 June 2027"}, "is not a date"),
        ({"trading_day": "before 3 June 2027"}, "is not a date"),
        ({"trading_day": "2027-06-02 23:00"}, "has a time of day"),
        ({"submitted_at": "2027-06-02"}, "has no time of day"),
        ({"submitted_at": "2027-10-31 01:30"}, "happens twice"),
        ({"submitted_at": "2027-03-28 01:30"}, "does not exist"),
    ],
)
def test_a_doubtful_cell_is_never_guessed(tmp_path, changes, words):
    message = refusal(read, saved(tmp_path, as_text([HEADINGS, cells(**changes)])))
    assert "bids.csv, row 2" in message
    assert words in message


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("bids", PLAIN.encode() + b"\xe9", "mixes two encodings"),
        ("bids", PLAIN.replace("Éire", "Ветер").encode("cp1251"), "code page other than"),
        ("bids", as_text([CELLS, HEADINGS, CELLS]), "row 1: this row of the table lies above its headings"),
        ("bids", PLAIN.replace("zone", "Zone (stated)"), "`Zone (stated)` is nearly this heading"),
        ("days", "trading_day,gbp_per_eur,\n2027-06-15,1,17\n", "row 2: column 3 has a number and no heading"),
        ("days", "\n" * 3 + "trading_day,gbp_per_eur" + "\n" * (2**20 - 4) + "2027-06-15,1", "Excel's last row"),
        ("unit_eligibility", "unit\nIE_A\nTotal\n", "row 3: `Total` is not a row"),
        ("parameters", "name;value\nmax_volume.RR;2.000\n", "could have a decimal mark"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_doubtful_file_is_refused(tmp_path, name, content, words):
    assert words in refusal(read, saved(tmp_path, content, f"{name}.csv"))


@pytest.mark.parametrize(("rate", "price"), [("0,85", "1.250"), ("0.85", "1250")])
@pytest.mark.parametrize("delimiter", ";\t")
def test_another_table_may_show_the_decimal_mark_whichever_is_read_first(tmp_path, delimiter, rate, price):
    saved(tmp_path, "trading_day;period;price_eur_mwh\n2027-06-15;1;1,250".replace(";", delimiter), "dam_prices.csv")
    assert "could have a decimal mark" in refusal(read, tmp_path)
    saved(tmp_path, f"trading_day;gbp_per_eur\n2027-06-15;{rate}".replace(";", delimiter), "days.csv")
    assert read(tmp_path)[0]["dam_prices"][0]["price_eur_mwh"] == Decimal(price)


def test_an_override_is_read_like_any_cell(tmp_path):
    texts = {
        "100,5": "100.5",
        "2 000": "2000",
        "15/06/2027": "2027-06-15",
        "1899-12-31 15:30:00": "15:30:00",
        "on": "on",
    }
    saved(tmp_path, as_text([("name", "value"), *enumerate(texts)], delimiter=";"), "parameters.csv")
    assert [row["value"] for row in read(tmp_path)[0]["parameters"]] == list(texts.values())


def test_what_was_assumed_is_said(tmp_path):
    rows = [["Bids"], HEADINGS, cells(cumulative_mw="1250,5", submitted_at="02/06/2027 15:00")]
    remarks = read(saved(tmp_path, as_text(rows, delimiter=";").encode("cp1252"), "bids.csv.csv"))[1]
    assert all(words in remarks for words in ("day first", "decimal marks", "1252", "no seconds", "a title"))


def test_rows_keep_their_numbers_across_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(grids, "BLOCK_CHARACTERS", 400)
    monkeypatch.setattr(grids, "BLOCK_CELLS", 24)
    rows = [HEADINGS, *[CELLS] * 6, *[[]] * 30, *[cells(price="4,500.5")] * 6, cells(price="x")]
    assert refusal(read, saved(tmp_path, as_text(rows))).startswith("bids.csv, row 44, column price")


def test_typed_cells_in_a_workbook_and_in_parquet(tmp_path):
    typed = cells(period=36.0, price=46.999999999999993, cumulative_mw=1250.5, divisible=True)
    typed[2], typed[10] = dt.date(2027, 6, 3), dt.datetime(2027, 6, 2, 15)
    sheets = {"bids": [["Bids"], [], [None, *HEADINGS], [None, *typed]]}
    sheets["days"] = [["trading_day", "gbp_per_eur"], [dt.date(2027, 6, 3), 1 / 1.17]]
    path = workbook(tmp_path / "case.xlsx", sheets)
    assert bids(path) == [BID]
    assert read(path)[0]["days"][0]["gbp_per_eur"] == Decimal("0.854700854701")
    path.unlink()
    pl.DataFrame([typed], schema=HEADINGS, orient="row").write_parquet(tmp_path / "bids.parquet")
    assert bids(tmp_path) == [BID]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda sheet: sheet.write_formula("M3", "=NA()", None, "#N/A"), "`#N/A` is a formula's error"),
        (lambda sheet: sheet.write_formula("M3", "=M2", None, ""), "no stored result"),
        (lambda sheet: sheet.merge_range("M2:M3", "IE"), "merged with the one above"),
    ],
)
def test_a_cell_that_only_looks_empty_to_a_program_is_refused(tmp_path, spoil, words):
    rows = [[None, *row] for row in (HEADINGS, CELLS, CELLS[:-1])]
    message = refusal(read, workbook(tmp_path / "case.xlsx", {"bids": rows}, spoil))
    assert message.startswith("case.xlsx, sheet bids, row 3, column zone")
    assert words in message


def test_a_damaged_workbook_is_named(tmp_path):
    path = workbook(tmp_path / "case.xlsx", {"bids": [HEADINGS, CELLS]})
    assert "damaged" in refusal(read, rewrite(path, lambda name, text: text.replace("<v>3</v>", "<v>999</v>")))
    assert "damaged" in refusal(read, saved(tmp_path, PLAIN, "case.xlsx") / "case.xlsx")


def test_every_table_reads_alike_in_each_container(tmp_path):
    layout, lists = load_layout("dassa"), load_rulebook().lists
    samples = {"text": "Né 1", "number": "0.5", "integer": "2", "flag": "no", "date": "2027-06-03", "month": "2027-06"}
    samples |= {"time": "2027-06-02T15:00:07", **{name: choices[-1] for name, choices in lists.items()}}
    tables = {
        name: [list(layout.columns(name)), [samples[column.type] for column in layout.columns(name).values()]]
        for name in layout.tables
    }
    plain, other = tmp_path / "plain", tmp_path / "other"
    plain.mkdir(), other.mkdir()
    for name, rows in tables.items():
        saved(plain, as_text(rows), f"{name}.csv")
        saved(other, as_text(rows, delimiter=";").replace("0.5", "0,5").encode("utf-16"), f"{name}.txt")
    expected = read(plain)[0]
    assert [len(rows) for rows in expected.values()] == [1] * len(layout.tables)
    assert read(tmp_path / shutil.make_archive(tmp_path / "case", "zip", tmp_path, "other"))[0] == expected
    assert read(workbook(tmp_path / "case.xlsx", tables))[0] == expected


@tries(60)
@given(
    prices=st.lists(
        st.decimals(-(10**7), 10**7, places=3) | st.decimals(-2000, 2000, places=2), min_size=1, max_size=4
    ),
    delimiter=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    grouping=st.sampled_from(["", ","]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_number_is_read_as_written_or_refused(tmp_path, prices, delimiter, mark, grouping, encoding):
    group = "," if mark == "." else "."
    texts = [f"{price:{grouping}f}".translate(str.maketrans(".,", mark + group)) for price in prices]
    rows = [("trading_day", "period", "price_eur_mwh"), *(("2027-06-15", 1, text) for text in texts)]
    saved(tmp_path, as_text(rows, delimiter=delimiter).encode(encoding), "dam_prices.csv")
    if all(1 <= abs(price) < 1000 and price.as_tuple().exponent == -3 for price in prices) and (
        mark == "," or delimiter == ";"
    ):
        assert "could have a decimal mark" in refusal(read, tmp_path)
    else:
        assert [row["price_eur_mwh"] for row in read(tmp_path)[0]["dam_prices"]] == prices


@tries(80)
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(PLAIN)),
            st.binary(max_size=3) | st.text('",;\t\n\r.-+eE09:/€#', max_size=4).map(str.encode),
        ),
        max_size=3,
    )
)
def test_a_damaged_file_gives_a_refusal_or_its_one_row(tmp_path, damage):
    content = PLAIN.encode()
    for place, text in damage:
        content = content[:place] + text + content[place + 1 :]
    with suppress(dassa.InputError):
        assert len(bids(saved(tmp_path, content))) == 1
