import json
import zipfile
from decimal import Decimal

import fastexcel
import pypdf
import pytest

import dassa
from tests.cases import DAY


@pytest.fixture
def folder(evening):
    """Ours holds IE_A and NI_A. The rival's bid, name and payment must appear nowhere."""
    evening.change("days", {"trading_day": DAY}, gbp_per_eur="0.8")
    (
        evening.need(37),
        evening.bid("IE_A", "10@5"),
        evening.bid("NI_A", "10@4"),
        evening.bid("IE_RIVAL", "17@10"),
        evening.bid("IE_NEXT", "20@14"),
    )
    evening.unit("IE_A", party="Ours"), evening.unit("NI_A", party="Ours"), evening.untested()
    (
        evening.lapse("IE_A", 4),
        evening.available(IE_A=10, NI_A=10, IE_RIVAL=20),
        evening.incident("NI_A", "2027-06-01T09:00", "0.5"),
    )
    (
        evening.pay("IE_A", 60),
        evening.pay("IE_A", 18, "compensation"),
        evening.pay("NI_A", 40),
        evening.pay("IE_RIVAL", "171.23"),
    )
    return evening.write()


def test_each_line_has_its_factors_and_is_set_beside_the_published_one(folder):
    columns = (
        "unit",
        "kind",
        "volume_mw",
        "price_eur",
        "event_scalar",
        "exchange_rate",
        "recomputed",
        "published",
        "status",
    )
    assert dassa.statement(folder, party="Ours").lines.select(columns).rows() == [
        ("IE_A", "dassa", 6, 10, 1, 1, 60, 60, "agrees"),
        ("IE_A", "compensation", 4, 4, None, 1, -16, -18, "differs"),
        ("NI_A", "dassa", 10, 10, Decimal("0.5"), Decimal("0.8"), 40, 40, "agrees"),
    ]


def test_a_statement_totals_by_currency_and_reveals_no_other_party(folder, cli, tmp_path):
    out = tmp_path / "out"
    assert cli("statement", folder, "--party", "Ours", "--out", out)[0] == 0
    book = fastexcel.read_excel(out / "statement.xlsx")
    assert book.sheet_names == ["Lines", "By unit", "By day", "By month"]
    months = book.load_sheet("By month").to_polars().select("currency", "recomputed", "published", "difference")
    assert months.rows() == [("EUR", 44, 42, -2), ("GBP", 40, 40, 0)]
    with zipfile.ZipFile(out / "statement.xlsx") as archive:
        texts = [archive.read(name).decode() for name in archive.namelist()]
    texts += [page.extract_text() for page in pypdf.PdfReader(out / "statement.pdf").pages]
    texts += [(out / name).read_text() for name in ("statement.html", "statement-manifest.json")]
    assert "1 line differs" in texts[-2]
    assert [secret for secret in ("RIVAL", "NEXT", "171.23") if secret in " ".join(texts)] == []


def test_an_unknown_party_is_an_error_with_a_hint(folder):
    with pytest.raises(dassa.InputError, match="did you mean `Ours`"):
        dassa.statement(folder, party="Our")


def test_a_payment_is_explained_in_the_terminal_as_json_and_as_html(folder, cli, tmp_path):
    printed = cli("explain", folder, "--unit", "NI_A", "--day", DAY, "--period", 35, "--out", tmp_path / "out")[1]
    said = "10 MW is paid at 10.00 EUR/MW, times an availability scalar of 1 and an event scalar of 0.5."
    assert (
        printed.index("DASSA payment: 40.00 GBP, as published")
        < printed.index(said)
        < printed.index("incidents.csv, row 2")
    )
    assert said in (tmp_path / "out/explanation.html").read_text()
    assert (
        json.loads((tmp_path / "out/explanation.json").read_text())["auctions"][0]["payments"][0]["amount"] == "40.00"
    )


@pytest.fixture
def winner(evening):
    evening.need(50), evening.bid("IE_A", "50@10"), evening.unit("IE_RIVAL"), evening.untested()
    evening.awards(IE_A=50), evening.available(IE_A=60), evening.pay("IE_A", 500)
    return evening


def statement_of(case):
    return dassa.statement(case.write(), party="Party IE_A")


def test_a_rad_that_cannot_be_run_leaves_a_line_unchecked(winner):
    winner.add("realtime_requirements", **winner.key, zone="ALL", response="any", ffr_category="", required_mw=70)
    lines = statement_of(winner).lines
    assert lines.select("kind", "status").rows() == [("dassa", "agrees"), ("rad", "unchecked")]
    assert "RIVAL" not in str(lines.rows())


def test_a_line_that_a_tie_could_explain_is_unchecked_as_in_the_audit(winner):
    winner.order("IE_A", "sell", 10, 5), winner.order("IE_RIVAL", "buy", 10, 5)
    assert statement_of(winner).lines.select("recomputed", "published", "status").rows() == [(400, 500, "unchecked")]


def test_an_amount_in_the_wrong_currency_is_shown_and_totalled_in_that_one(winner, tmp_path):
    winner.tables["published_payments"][0]["currency"] = "GBP"
    statement_of(winner).write(tmp_path / "out", pdf=False)
    assert "EUR, published in GBP" in (tmp_path / "out/statement.html").read_text()
    days = fastexcel.read_excel(tmp_path / "out/statement.xlsx").load_sheet("By day").to_polars()
    assert days.select("currency", "recomputed", "published").rows() == [("EUR", 500, 0), ("GBP", 0, 500)]
