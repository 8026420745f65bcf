"""What the core gives each neighbouring market."""

import json

import pytest

import dassa
from dassa.rules.load import load_rulebook, markets
from tests.cases import breaches

pytestmark = pytest.mark.parametrize("market", markets()[1:])


@pytest.mark.other_readings
def test_the_example_is_clean_and_each_planted_fault_is_one_breach(market, tmp_path):
    dassa.write_example(tmp_path / "clean", market=market)
    assert dassa.audit(tmp_path / "clean", market=market).summary.exit_status == 0
    planted = dassa.write_example(tmp_path / "faulty", market=market, faults=True)
    assert len(breaches(dassa.audit(tmp_path / "faulty", market=market))) == len(planted) > 0


def test_each_command_works_and_each_report_says_that_the_source_is_no_code(market, cli, tmp_path):
    case, caveat, chosen = tmp_path / "case", load_rulebook(market=market).about.caveat, ("--market", market)
    assert cli("example", case, *chosen)[0] == cli("validate", case, *chosen)[0] == 0
    assert cli("rerun", case, "--out", tmp_path / "rerun", *chosen)[0] == 0
    tables = list((tmp_path / "rerun").glob("published_*.csv"))
    assert tables
    assert [path.read_bytes() for path in tables] == [(case / path.name).read_bytes() for path in tables]
    assert (
        cli("audit", case, "--out", tmp_path / "out", "--no-pdf", *chosen)[0] == cli("verify", tmp_path / "out")[0] == 0
    )
    assert json.loads((tmp_path / "out/findings.json").read_text())["summary"]["market"] == market
    assert cli("explain", case, "--brief", "--out", tmp_path / "out", *chosen)[0] == 0
    assert cli("rules", "trace", "--out", tmp_path / "out", "--no-pdf", *chosen)[0] == 0
    for page in ("report.html", "explanation.html", "traceability.html"):
        assert caveat.replace("'", "&#39;") in (tmp_path / "out" / page).read_text()


def test_the_rulebook_is_sound(market):
    assert dassa.check_rules(market=market) == []
