"""A market gets every command from its two folders, put into a copy of the source that is otherwise unchanged.

In its example, A holds 3 MW and B 5 MW for a period on each of two days. The price is 10 EUR/MW, and then 20.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import dassa

STAND_BY = Path(__file__).parent / "stand_by"
NOTICE = "type: pricing\nraised_on: 2027-06-16\ntrading_day: 2027-06-15\nperiod: 36\ncorrections: corrections\n"


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    source, home = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("home")
    shutil.copytree(Path(dassa.__file__).parent, source / "dassa")
    shutil.copytree(STAND_BY / "rules", source / "dassa/rules/stand-by")
    shutil.copytree(STAND_BY / "engine", source / "dassa/engine/markets/stand_by")
    (home / "notice.yaml").write_text(NOTICE)
    (home / "corrections").mkdir()
    (home / "corrections/conditions.csv").write_text("trading_day,period,short\n2027-06-15,36,yes\n")
    environment = {**os.environ, "PYTHONPATH": str(source), "DASSA_CACHE": str(home / "cache"), "DASSA_DEBUG": "1"}
    done = subprocess.run([sys.executable, STAND_BY / "commands.py"], cwd=home, env=environment, stdout=subprocess.PIPE)
    assert done.returncode == 0
    return SimpleNamespace(**json.loads(done.stdout), read=lambda name: (home / name).read_text(encoding="utf-8"))


def column(text, name):
    return [row[name] for row in csv.DictReader(text.splitlines())]


def test_every_command_runs_and_a_flag_that_cannot_apply_is_refused(market):
    failed = {name: status for name, (status, _) in market.ran.items() if status}
    assert failed == {"audit": 1, "workers": 1, "diff": 1, "no-reduce": 2}, {name: market.ran[name] for name in failed}


def test_the_rerun_works_from_the_inputs_alone(market):
    amounts = column(market.read("rerun/published_payments.csv"), "published_amount")
    assert sorted(map(float, amounts)) == [30, 50, 60, 100]


def test_the_audit_finds_the_fault_alone_with_workers_and_resumed(market):
    (finding,) = json.loads(market.read("audit/findings.json"))["findings"]
    assert (finding["rule"], finding["unit"], finding["impact_eur"]) == ("stand-by.published-payment", "A", "1.00")
    assert market.read("workers/findings.csv") == market.read("audit/findings.csv")
    assert market.resumed == [[False, [finding["rule"]]], [True, [finding["rule"]]]]


def test_z3_confirms_each_period(market):
    assert json.loads(market.read("passed/findings.json"))["summary"]["auctions_confirmed_by_z3"] == 2


def test_a_dispute_doubles_the_price_and_resettles_each_party(market):
    dossier = json.loads(market.read("dispute/dispute.json"))
    assert [(each["published"], each["corrected"]) for each in dossier["prices"]] == [("10.00", "20.00")]
    assert {each["party"]: each["total_eur"] for each in dossier["parties"]} == {"Alder": "30.00", "Birch": "50.00"}


def test_a_statement_holds_only_the_partys_own_lines(market):
    assert column(market.statement, "unit") == ["A", "A"]
    assert "Birch" not in market.read("statement/statement.html")


def test_the_rules_are_listed_explained_proved_traced_and_compared(market):
    assert "stand-by.price" in market.ran["list"][1]
    assert "Each MW is paid the price" in market.read("explain/explanation.html")
    assert "stand-by.payment" in market.read("trace/traceability.html")
    assert "No price is below the tariff" in market.ran["prove"][1]
    # Birch gains 5 MW at 1 EUR/MW, and then at 2.
    assert "15.00" in market.ran["diff"][1]
