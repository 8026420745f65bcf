"""The promise to users: what worked with release e2715fb, and what it stored, still works."""

import json
import shutil
from pathlib import Path

import pytest

import dassa
from tests.project.surface import surface

RELEASE = Path(__file__).parent / "release"


@pytest.fixture
def stored(tmp_path):
    folder = shutil.copytree(RELEASE, tmp_path / "stored")
    shutil.unpack_archive(folder / "outputs.zip", folder)
    return folder


@pytest.fixture(scope="module")
def surfaces():
    released = json.loads((RELEASE / "surface.json").read_bytes())
    return [{owner: set(names.split()) for owner, names in each.items()} for each in (released, surface())]


def read(path):
    return json.loads(path.read_bytes())


def keys(value, path=""):
    """Every path through a JSON document, with the items of a list taken together."""
    if isinstance(value, dict):
        return {path}.union(*(keys(each, f"{path}.{key}") for key, each in value.items()))
    return {path}.union(*(keys(each, path) for each in value)) if isinstance(value, list) else {path}


def test_no_name_flag_rule_parameter_reading_or_column_is_gone(surfaces):
    released, now = surfaces
    assert released.keys() - now.keys() == set()
    # A parameter may have gained a default.
    kept = {owner: names | {name.removesuffix("=") for name in names} for owner, names in now.items()}
    assert {owner: names - kept[owner] for owner, names in released.items() if names - kept[owner]} == {}


def test_no_function_has_gained_a_parameter_that_must_be_given(surfaces):
    released, now = surfaces
    gained = [(owner, name) for owner in released for name in now[owner] - released[owner]]
    assert [(owner, name) for owner, name in gained if (name[0] == "*" or ":" in name) and name[-1] != "="] == []


def test_the_stored_audit_is_verified_against_its_case(stored):
    verified = dassa.verify(stored / "audit")
    assert (verified.failures, verified.proved, verified.not_compared) == ((), 1, "")


def test_the_traceability_report_reads_the_stored_audit(stored, cli, tmp_path):
    status, _ = cli("rules", "trace", "--audit", stored / "audit", "--out", tmp_path / "out", "--no-pdf")
    assert status == 0
    assert "2027-06-15" in (tmp_path / "out/traceability.html").read_text(encoding="utf-8")


def test_the_stored_case_is_audited_as_before_into_the_same_folder(stored):
    before = read(stored / "audit/findings.json")
    dassa.audit(stored / "case").write(stored / "audit", pdf=False)
    after = read(stored / "audit/findings.json")
    fields = ("severity", "rule", "unit", "published", "expected", "impact_eur")
    then, now = ({tuple(each[name] for name in fields) for each in found["findings"]} for found in (before, after))
    assert then <= now
    assert {each for each in now - then if each[0] == "breach"} == set()
    assert keys(before) - keys(after) == set()


def test_the_stored_dispute_file_comes_to_the_same_result(stored):
    before = read(stored / "dispute/dispute.json")
    dassa.dispute(stored / "case", stored / "notice.yaml").write(stored / "dispute", pdf=False)
    after = read(stored / "dispute/dispute.json")
    for name in ("in_time", "deadline", "material"):
        assert after[name] == before[name]
    fields = ("place", "category", "published", "replicated", "corrected")
    then, now = ([[each[name] for name in fields] for each in found["prices"]] for found in (before, after))
    assert then == now
    assert keys(before) - keys(after) == set()


def test_the_stored_explanation_is_written_again_with_every_field(stored, cli):
    before = read(stored / "explanation/explanation.json")
    about = ("--unit", "IE_A", "--day", "2027-06-15", "--period", 35)
    assert cli("explain", stored / "case", *about, "--out", stored / "explanation")[0] == 0
    assert keys(before) - keys(read(stored / "explanation/explanation.json")) == set()


def test_the_stored_overlay_still_applies():
    """Only IE_A bids more than the overlay's 40 MW."""
    found = dassa.audit(RELEASE / "case", rules=RELEASE / "overlay").findings
    assert [(each.severity, each.unit) for each in found if each.rule == "example.largest-offer"] == [
        ("breach", "IE_A")
    ]
