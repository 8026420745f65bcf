import datetime as dt
import json

import pytest

from dassa.explain.markets.dassa.disputed import DisputedAuctions
from tests.cases import DAY, KEY
from tests.explain.disputes.notices import NOTICE, notice, pdf_text, repriced, run, totals


@pytest.mark.parametrize(
    ("price", "percent", "material"),
    [("20.99", "4.95", False), ("21.00", "5.00", False), ("21.01", "5.05", True), ("18.99", "-5.05", True)],
)
def test_a_price_is_material_only_past_the_threshold(auction, price, percent, material):
    result = run(auction, repriced(auction, "IE_B", price))
    (change,) = result.dossier.prices
    assert (change.published, change.replicated, change.corrected) == ("20.00", "20.00", price)
    assert (change.change_percent, change.threshold, result.material) == (percent, "1.00", material)


@pytest.mark.parametrize("kind", ["settlement", "general"])
@pytest.mark.parametrize(("threshold", "material"), [("100.01", False), ("100", False), ("€99.99", True), ("", None)])
def test_money_is_material_only_past_the_threshold(settled, kind, threshold, material, monkeypatch):
    # Settling again under each other reading is most of the time, and is tested below.
    monkeypatch.setattr(DisputedAuctions, "readings", lambda _: [])
    settled.change("published_payments", {"unit": "IE_A"}, amount=500)
    result = run(settled, type=kind, party="Party IE_A", materiality_eur=threshold)
    assert (result.material, totals(result)) == (material, {"Party IE_A": "100.00"})


@pytest.mark.parametrize(
    ("fields", "deadline", "raised_on", "in_time"),
    [
        # Monday 12 July is a holiday in Northern Ireland, and 17 March in both.
        ({"published_on": "2027-07-08"}, "2027-07-16", "2027-07-16", True),
        ({"published_on": "2027-07-08"}, "2027-07-16", "2027-07-17", False),
        ({"type": "settlement", "response_on": "2028-03-15"}, "2028-03-23", "2028-03-23", True),
        ({"type": "settlement", "response_on": "2028-03-15"}, "2028-03-23", "2028-03-24", False),
        ({}, "2027-06-21", "2027-06-22", False),
        ({"type": "general", "aware_on": "2029-06-11"}, "2029-06-15", "2029-06-18", False),
        ({"type": "settlement", "query_unresolved": "yes"}, None, "2029-01-01", True),
        ({"type": "settlement"}, None, "2027-07-01", None),
    ],
)
@pytest.mark.usefixtures("one_reading")
def test_deadlines_count_working_days_in_both_jurisdictions(auction, fields, deadline, raised_on, in_time):
    result = run(auction, raised_on=raised_on, **fields)
    assert (result.deadline, result.in_time) == (deadline and dt.date.fromisoformat(deadline), in_time)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"published_on": "2027-07-08", "raised_on": "2027-07-16"}, "Public holidays not counted: 2027-07-12"),
        ({"type": "settlement", "response_on": "2028-03-15", "raised_on": "2028-03-23"}, "not counted: 2028-03-17"),
        ({"type": "general", "aware_on": "2027-09-03", "raised_on": "2027-10-01"}, "last day for it was 2027-10-01"),
    ],
    ids=["pricing", "settlement", "general"],
)
@pytest.mark.usefixtures("one_reading")
def test_each_type_goes_from_files_to_pdf(settled, cli, tmp_path, fields, said):
    claim = None if "type" in fields else repriced(settled, "IE_B", 22)
    if not claim:
        settled.change("published_payments", {"unit": "IE_A"}, amount=540)
        settled.change("published_payments", {"unit": "IE_B"}, amount=360)
    file = notice(settled, claim, **NOTICE, **fields, party="Party IE_A", materiality_eur=59)
    assert cli("dispute", settled.write(), file, "--out", tmp_path / "out")[0] == 0
    stored = json.loads((tmp_path / "out/dispute.json").read_text())
    assert [stored[name] for name in ("in_time", "deadline", "material", "complete")] == [
        True,
        fields["raised_on"],
        True,
        True,
    ]
    assert [(each["party"], each["total_eur"]) for each in stored["parties"]] == [
        ("Party IE_A", "60.00"),
        ("Party IE_B", "40.00"),
    ]
    full = pdf_text(tmp_path / "out/dossier.pdf")
    assert all(text in full for text in (said, "the change is material", "IE_C", "33.33"))
    hidden = [(tmp_path / "out" / name).read_text() for name in ("dossier-redacted.html", "dispute-redacted.json")]
    for text in (*hidden, pdf_text(tmp_path / "out/dossier-redacted.pdf")):
        assert "IE_A" in text
        assert not any(secret in text for secret in ("IE_B", "IE_C", "33.33", "440.00"))


def test_a_wrong_price_needs_no_correction(auction):
    auction.change("published_prices", {}, price_eur=25)
    result = run(auction)
    assert (result.material, [each.rule for each in result.dossier.findings]) == (True, ["price.clearing-price"])
    assert totals(result) == {"Party IE_A": "-150.00", "Party IE_B": "-100.00"}
    assert result.dossier.notice_lacks == tuple(NOTICE)


@pytest.mark.parametrize("winner", ["IE_B", "IE_D"])
def test_a_tie_alone_changes_nothing(auction, winner):
    auction.bid("IE_D", "30@20"), auction.change("published_orders", {"unit": "IE_B"}, unit=winner)
    result = run(auction, repriced(auction, "IE_C", 40))
    assert (result.material, totals(result)) == (False, {})


def test_a_correction_that_changes_the_winners_is_followed_through_compensation(settled):
    """IE_A lapses 10. The re-clear's price was 20, with no uplift. IE_C at 10 wins 20, and the re-clear stays at 10."""
    settled.lapse("IE_A", 20), settled.change("published_payments", {"unit": "IE_A"}, amount=200)
    settled.pay("IE_A", "266.60", "compensation")
    assert settled.audit().summary.exit_status == 0
    result = run(settled, repriced(settled, "IE_C", 10))
    assert {(each.unit, each.kind): (each.before, each.after) for each in result.dossier.lines} == {
        ("IE_A", "dassa"): ("200.00", "100.00"),
        ("IE_A", "compensation"): ("-266.60", "-200.00"),
        ("IE_B", "dassa"): ("400.00", "0.00"),
        ("IE_C", "dassa"): ("0.00", "200.00"),
    }


def test_a_correction_is_followed_into_rad(settled):
    """10 MW more are needed in real time. IE_C offers them at 25, and is capped at the DASSA price."""
    scope = {"zone": "ALL", "response": "any", "ffr_category": ""}
    settled.add("realtime_requirements", **settled.key, **scope, required_mw=80)
    offer = {"step": 1, "price": 25, "cumulative_mw": 30, "submitted_at": "2027-06-14T12:00"}
    settled.add("rad_offers", bid_id="R1", unit="IE_C", **settled.key, **offer), settled.pay("IE_C", 600, "rad")
    assert settled.audit().summary.exit_status == 0
    assert totals(run(settled, repriced(settled, "IE_B", 22)))["Party IE_C"] == "60.00"


def test_a_correction_is_followed_into_the_scalars_of_later_months(settled):
    """June was recorded as wholly unavailable, so July's average is 1 - 0.8/3 and its scalar 0.2333/0.47."""
    settled.change("availability", {"unit": "IE_A"}, available_mw=0)
    settled.remove("published_payments", unit="IE_A")
    june = settled.rows("availability", unit="IE_A")[0]
    settled.at(35, day="2027-07-15"), settled.need(10), settled.bid("IE_A", "10@47", at="2027-07-14T12:00")
    settled.awards(IE_A=10), settled.price(47), settled.available(IE_A=10), settled.pay("IE_A", "233.33")
    assert settled.audit().summary.exit_status == 0
    result = run(settled.at(35), {"availability": [{**june, "available_mw": 30}]}, type="settlement")
    assert result.dossier.parties[0].through_eur == {"dassa": "600.00", "scalars": "236.67"}
    assert [each.month for each in result.dossier.scalars] == [f"2027-{month:02}" for month in range(6, 11)]
    assert result.dossier.corrections[0].change == "available_mw from 0 to 30"


def test_a_row_can_be_removed(settled):
    settled.lapse("IE_B", 5), settled.change("published_payments", {"unit": "IE_B"}, amount=300)
    assert totals(run(settled, None, {"self_lapses": settled.tables["self_lapses"]}, type="general")) == {
        "Party IE_B": "100.00"
    }


def test_it_says_when_another_reading_would_change_the_outcome(auction):
    auction.change("bids", {"unit": "IE_B"}, submitted_at="2027-06-14T15:30:00")
    result = run(auction)
    assert result.material is False
    assert [each.setting for each in result.dossier.other_readings if each.changes_outcome] == ["gate_window=exclusive"]


def test_a_price_that_cannot_be_worked_out_is_not_called_immaterial(auction):
    del auction.tables["days"]
    auction.bid("NI_A", "30@1")
    result = run(auction)
    assert (result.material, result.dossier.parties[0].unknown_lines > 0) == (None, True)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"type": "price"}, "notice.yaml, line 1"),
        ({"raised_on": "soon"}, "`soon` is not a date"),
        ({"place": KEY[:2]}, "`service` is missing"),
        ({"service": "PR"}, "not a known service"),
        ({"period": 9}, "holds no auction"),
        ({"party": "Party IE_Z"}, "has no party"),
        ({"corections": "x"}, "`corections` is not known"),
        ({"published_on": "2027-07-01"}, "is before `published_on`"),
        ({"materiality_eur": "1,000"}, "decimal mark or a thousands separator"),
        ({"corrections": {"bid": [{"price": 1}]}}, "corrections/bid.csv"),
        ({"corrections": {"days": [{"trading_day": DAY, "gbp_per_eur": "x"}]}}, "corrections/days.csv, row 2"),
        ({"removals": {"days": [{"trading_day": "2020-01-01", "gbp_per_eur": 1}]}}, "no such row"),
    ],
)
def test_a_faulty_dispute_is_refused_with_its_place(auction, cli, tmp_path, fields, said):
    status, printed = cli("dispute", auction.write(), notice(auction, **fields), "--out", tmp_path / "out")
    assert (status, (tmp_path / "out").exists()) == (2, False)
    assert said in printed


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize(
    ("change", "gain"),
    [
        ({"tso_caused": True}, "266.60"),
        # 15 MW more are paid at 20, and with IE_B's spare 10 the re-clear stays at 20.
        ({"mw": 5, "tso_caused": False}, "566.60"),
        ({"submitted_at": f"{DAY}T15:10"}, "666.60"),
    ],
)
def test_a_corrected_lapse_replaces_the_old_one(settled, change, gain):
    settled.lapse("IE_A", 20), settled.change("published_payments", {"unit": "IE_A"}, amount=200)
    settled.pay("IE_A", "266.60", "compensation")
    corrections = {"self_lapses": [{**settled.tables["self_lapses"][0], **change}]}
    assert totals(run(settled, corrections, type="settlement")) == {"Party IE_A": gain}


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize(
    ("change", "price"), [({"valid_to": "2027-06-01"}, "33.33"), ({"response": "static"}, "20.00")]
)
def test_a_corrected_qualification_replaces_the_one_that_it_overlaps(auction, change, price):
    corrections = {"qualifications": [{**auction.rows("qualifications", unit="IE_B")[0], **change}]}
    assert run(auction, corrections).dossier.prices[0].corrected == price


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize("winner", ["IE_B", "IE_D"])
@pytest.mark.parametrize(("mw", "gain"), [(51, "20.00"), (49, "-20.00")])
def test_a_new_clear_leaves_a_tie_with_its_winner(auction, winner, mw, gain):
    auction.bid("IE_D", "30@20"), auction.change("published_orders", {"unit": "IE_B"}, unit=winner)
    result = run(auction, {"requirements": [{**auction.tables["requirements"][0], "required_mw": mw}]})
    assert totals(result) == {f"Party {winner}": gain}


@pytest.mark.usefixtures("one_reading")
def test_a_payment_that_a_tie_might_explain_is_not_called_material(settled):
    del settled.tables["published_orders"]
    settled.bid("IE_D", "30@20"), settled.untested(), settled.available(IE_D=20)
    settled.change("published_payments", {"unit": "IE_B"}, amount=200), settled.pay("IE_D", 200)
    assert run(settled, type="settlement", materiality_eur=1).material is None


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize(("euro", "gain"), [(400, "0.00"), (320, "80.00")])
def test_a_line_paid_in_the_wrong_currency_is_valued_in_that_currency(evening, euro, gain):
    """20 MW at 20 EUR are 320 GBP."""
    evening.change("days", {}, gbp_per_eur="0.8")
    evening.need(20), evening.bid("NI_A", "30@16"), evening.awards(NI_A=20), evening.price(20, "NI")
    evening.untested(), evening.available(NI_A=20), evening.pay("NI_A", euro)
    evening.change("published_payments", {}, currency="EUR")
    assert totals(run(evening, type="settlement")) == {"Party NI_A": gain}


@pytest.mark.usefixtures("one_reading")
def test_a_settlement_dispute_with_nothing_settled_is_not_called_immaterial(auction):
    assert run(auction, type="settlement", materiality_eur=1).material is None


@pytest.mark.usefixtures("one_reading")
def test_claiming_another_party_s_unit_does_not_reveal_it(auction):
    claim = {"units": [{**auction.rows("units", unit="IE_B")[0], "party": "Party IE_A"}]}
    result = run(auction, claim | repriced(auction, "IE_B", 22), party="Party IE_A")
    assert "IE_B" not in result.dossier.for_the_party().model_dump_json()


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize(
    ("table", "change", "said"),
    [
        ("bids", {"price": "5.005"}, "Bid B1 is invalid"),
        ("availability", {"unit": "IE_AA"}, "name IE_AA, which `units` does not hold"),
        ("published_prices", {"price_eur": 30}, "corrections to `published_prices` are not used"),
        ("requirements", {"required_mw": 0}, "Nothing is bought"),
    ],
)
def test_a_correction_that_may_be_a_slip_has_a_caution(settled, table, change, said):
    assert said in " ".join(run(settled, {table: [{**settled.tables[table][0], **change}]}).dossier.cautions)


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize(
    ("kind", "raised_on", "in_time"),
    [
        ("pricing", "2026-06-18", None),
        # Twenty Working Days from 15 June, without 12 July, end on 14 July.
        ("general", "2027-07-14", True),
        ("general", "2027-07-15", None),
        ("general", "2029-06-16", False),
    ],
)
def test_a_notice_with_only_its_own_date(auction, kind, raised_on, in_time):
    assert run(auction, type=kind, raised_on=raised_on).in_time is in_time
