"""Every figure of another party that the panel's copy holds is searched for in every redacted file."""

import csv
import re
from decimal import Decimal

import pytest

import dassa
from dassa.explain.disputes.disputed import Disputed
from dassa.explain.markets.dassa.disputed import DisputedAuctions
from dassa.rules.load import markets
from tests.engine.markets.imbalance.cases import half_hour, write
from tests.explain.disputes.notices import NOTICE, pdf_text, repriced, run

DATES = {"pricing": {}, "settlement": {"response_on": "2027-06-17"}, "general": {"aware_on": "2027-06-17"}}


def amounts(dossier, *, own):
    def chosen(rows):
        return [each for each in rows if (each.party == dossier.party) == own]

    found = [text for each in chosen(dossier.lines) for text in (each.before, each.after, each.change_eur)]
    found += [text for each in chosen(dossier.parties) for text in (each.total_eur, *each.through_eur.values())]
    return {abs(Decimal(text)) for text in found if text}


def assert_nothing_leaks(result, out, *, pdf=False):
    dossier = result.dossier
    result.write(out, pdf=pdf)
    texts = [(out / name).read_text() for name in ("dispute-redacted.json", "dossier-redacted.html")]
    texts[1] = re.sub(r"(?s)<style.*?</style>", "", texts[1])
    texts += [(out / "dispute-manifest.json").read_text(), *([pdf_text(out / "dossier-redacted.pdf")] if pdf else [])]
    prices = {
        text for each in dossier.prices for text in (each.published, each.replicated, each.corrected, each.change)
    }
    secrets = amounts(dossier, own=False) - amounts(dossier, own=True) - {abs(Decimal(each or 0)) for each in prices}
    # A small whole number cannot be told from a count or part of a date.
    secrets = {each for each in secrets if each % 1 or each > 60}
    assert secrets
    for text in texts:
        shown = {
            Decimal(each.replace(",", ""))
            for each in re.findall(r"(?<![\w.-])-?(\d[\d,]*(?:\.\d+)?)(?![\w.-]\w|\w)", text)
        }
        assert not secrets & shown
    return " ".join(texts)


@pytest.mark.parametrize("party", ["", "Party IE_A"])
@pytest.mark.parametrize("kind", DATES)
def test_the_dassa_copy_holds_no_other_party_s_figure(settled, tmp_path, monkeypatch, kind, party):
    """IE_B was due 400. Under the other reading its bid is late, and it is due nothing."""
    monkeypatch.setattr(DisputedAuctions, "readings", lambda _: ["gate_window"])
    settled.change("bids", {"unit": "IE_B"}, submitted_at="2027-06-14T15:30:00")
    settled.change("published_payments", {"unit": "IE_B"}, amount="262.69")
    settled.change("published_payments", {"unit": "IE_A"}, amount="588.88")
    claim = repriced(settled, "IE_B", "22.37") if kind == "pricing" else None
    words = NOTICE | {"details": "IE_B was paid 262.69"}
    result = run(settled, claim, type=kind, party=party, materiality_eur=5, **DATES[kind], **words)
    text = assert_nothing_leaks(result, tmp_path / "out", pdf=kind == "settlement" and not party)
    assert not any(secret in text for secret in ("IE_B", "IE_C", "33.33"))
    assert ("588.88" in text) is bool(party)


@pytest.mark.parametrize("market", markets()[1:])
def test_no_neighbouring_market_s_copy_does(tmp_path, monkeypatch, market):
    monkeypatch.setattr(Disputed, "readings", lambda _: [])
    case, file = tmp_path / "case", tmp_path / "notice.yaml"
    dassa.write_example(case, market=market)
    place = ""
    for path in sorted(case.glob("published_*.csv")):
        rows = list(csv.DictReader(path.read_text().splitlines()))
        for column in (name for name in (rows[0] if rows else ()) if name.startswith("amount")):
            for number, row in enumerate(rows):
                row[column] = Decimal(row[column] or 0) + Decimal("137.31") * (number + 1)
            with path.open("w", newline="") as out:
                writer = csv.DictWriter(out, rows[0])
                writer.writeheader(), writer.writerows(rows)
            if "period" in rows[0] and not place:
                place = f"trading_day: {rows[0]['trading_day']}\nperiod: {rows[0]['period']}\n"
    for kind in DATES:
        party = ""
        for _ in ("with no party", "with one"):
            scope = place if market in ("energy", "imbalance") else ""
            file.write_text(f"type: {kind}\nraised_on: 2028-01-04\nmateriality_eur: 5\nparty: {party}\n{scope}")
            result = dassa.dispute(case, file, market=market)
            assert_nothing_leaks(result, tmp_path / "out")
            party = result.dossier.parties[0].party


def test_a_line_with_no_party_is_not_told_as_the_party_s_own(tmp_path):
    tables = half_hour()
    tables["positions"][3] = ("S", -210, -150)
    tables["published_payments"][4] = ("S", "imbalance", "-3462.69")
    (tmp_path / "notice.yaml").write_text("type: general\nraised_on: 2027-06-18\nmateriality_eur: 5\nparty: Alder\n")
    result = dassa.dispute(write(tmp_path / "case", **tables), tmp_path / "notice.yaml", market="imbalance")
    assert result.material is not True
    assert_nothing_leaks(result, tmp_path / "out")
