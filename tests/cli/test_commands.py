import csv
import hashlib
import json
import shutil
import subprocess
import sys

import pytest

import dassa
from dassa.pipeline import audit as auditing


@pytest.mark.other_readings
def test_the_example_is_clean_and_its_planted_faults_are_found(cli, tmp_path):
    assert cli("example", tmp_path / "clean")[0] == 0
    assert cli("audit", tmp_path / "clean", "--out", tmp_path / "out", "--no-pdf")[0] == 0
    planted = dassa.write_example(tmp_path / "faulty", faults=True)
    status, printed = cli("audit", tmp_path / "faulty", "--out", tmp_path / "out", "--no-pdf")
    found = json.loads((tmp_path / "out/findings.json").read_text())["findings"]
    places = [
        "{trading_day} period {period} {service} {direction}".format(**f) for f in found if f["severity"] == "breach"
    ]
    assert status == 1
    assert sorted(places) == sorted(text.split(":")[0] for text in planted)
    assert f"{len(planted)} breaches" in printed


def test_the_same_input_gives_the_same_findings_byte_for_byte(clean, tmp_path):
    clean.change("published_prices", {"period": 2}, price_eur=5)
    clean.at(30).need(5), clean.status(clean.bid("IE_A", "5@99"), "accepted")
    folder = clean.write()
    shutil.copytree(folder, tmp_path / "copy")
    for case, out, workers in ((folder, "one", "1"), (tmp_path / "copy", "two", "2")):
        command = [
            sys.executable,
            "-m",
            "dassa",
            "audit",
            case,
            "--out",
            tmp_path / out,
            "--no-pdf",
            "--workers",
            workers,
        ]
        assert subprocess.run(command, capture_output=True, check=False).returncode == 1
    assert (tmp_path / "one/findings.json").read_bytes() == (tmp_path / "two/findings.json").read_bytes()


def test_findings_have_the_fields_that_other_programs_read(clean, tmp_path):
    clean.change("published_prices", {"period": 2}, price_eur="9.10")
    clean.audit().write(tmp_path / "out", pdf=False)
    stored = json.loads((tmp_path / "out/findings.json").read_text())
    expected = {
        "severity": "breach",
        "stage": "pricing",
        "rule": "price.clearing-price",
        "clause": "SSC-6.9",
        "trading_day": "2027-06-15",
        "period": 2,
        "service": "POR",
        "direction": "up",
        "unit": None,
        "published": "9.10",
        "expected": "9.00",
        "impact_eur": "5.00",
        "readings": ["binding_requirements", "price_formation", "shortfall_deduction"],
    }
    assert (stored["format"], stored["summary"]["money_at_stake_eur"]) == (1, "5.00")
    assert {name: stored["findings"][0][name] for name in expected} == expected
    with (tmp_path / "out/findings.csv").open() as file:
        assert next(csv.DictReader(file))["message"] == stored["findings"][0]["message"]


def test_the_manifest_hashes_inputs_rulebook_and_outputs(clean, tmp_path):
    folder, out = clean.write(), tmp_path / "out"
    dassa.audit(folder).write(out, pdf=False)
    manifest = json.loads((out / "manifest.json").read_text())
    for place, hashes in ((folder, manifest["inputs"]), (out, manifest["outputs"])):
        files = [path for path in place.iterdir() if path.name != "manifest.json"]
        assert hashes == {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}
    assert "rules/dassa/20-bids.yaml" in manifest["rulebook"]["files"]
    assert {"highspy", "pyomo", "z3-solver"} <= manifest["versions"].keys()


def test_rerun_ignores_what_is_published_and_its_tables_audit_clean(clean, cli, tmp_path):
    clean.tables["published_prices"][0]["price_eur"] = "nonsense"
    folder = clean.write()
    assert cli("rerun", folder, "--out", tmp_path / "out")[0] == 0
    assert "2027-06-15,1,POR,up,NI,dynamic,,14.00" in (tmp_path / "out/published_prices.csv").read_text()
    shutil.copytree(tmp_path / "out", folder, dirs_exist_ok=True)
    assert dassa.audit(folder, monitor=False).findings == ()


def test_an_internal_failure_is_70_and_never_1(clean, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(auditing, "summarise", lambda *_: 1 / 0)
    status, printed = cli("audit", clean.write(), "--out", tmp_path / "out")
    assert (status, "Traceback" in printed, (tmp_path / "out").exists()) == (70, False, False)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["rules", "list"], 0, "bid.price-cap"),
        (["rules", "list", "--parameters"], 0, "94.00 EUR/MWh"),
        (["rules", "show", "bid.price-cap"], 0, "price_eur <= bid_cap[service] * period_hours"),
        (["rules", "show", "PS-9.4"], 0, "requirement.no-bundles"),
        (["rules", "show", "gate_window"], 0, "inclusive (default)"),
        (["rules", "show", "bid_step"], 0, "cumulative_mw"),
        (["rules", "show", "bid.price-cup"], 2, "did you mean `bid.price-cap`?"),
        (["rules", "check", "--rules", "nowhere"], 2, "no such folder"),
        (["audit", "nowhere", "--out", "out"], 2, "no such folder or file"),
        (["audit", "nowhere", "--out", "out", "--set", "x"], 2, "`x` is not NAME=VALUE"),
    ],
)
def test_a_command_answers(cli, arguments, status, words):
    answer = cli(*arguments)
    assert (answer[0], words in answer[1]) == (status, True), answer[1]


def test_progress_counts_auctions(clean):
    seen = []
    clean.audit(progress=lambda done, total: seen.append((done, total)))
    assert seen == [(0, 3), (3, 3)]
