import hashlib
import json
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given

import dassa
from dassa.engine.optimise import checker as check
from dassa.engine.optimise import solve
from tests.brute_force import auctions, cheapest, problem_of
from tests.cases import of, only
from tests.tries import tries


@pytest.fixture
def blocks(case):
    """10 MW are needed. The relaxation takes 6 at 1 and 4 of the whole 8 at 2, for 14; the least cost is 18."""
    case.need(10), case.bid("IE_A", "6*@1"), case.bid("IE_B", "8*@2"), case.bid("IE_C", "10@3")
    case.awards(IE_A=6, IE_C=4)
    return case


@pytest.fixture
def audited(blocks, tmp_path):
    folder = blocks.write()
    dassa.audit(folder).write(tmp_path / "out", pdf=False)
    return folder, tmp_path / "out"


def rewrite(out, change):
    """Changes the certificate, and the manifest to match, as a careful forger would."""
    path = out / "certificates.jsonl"
    certificate = json.loads(path.read_text())
    change(certificate)
    path.write_text(json.dumps(certificate) + "\n")
    manifest = json.loads((out / "manifest.json").read_text())
    manifest["outputs"][path.name] = hashlib.sha256(path.read_bytes()).hexdigest()
    (out / "manifest.json").write_text(json.dumps(manifest))


def bid(certificate, unit):
    return next(each for each in certificate["bids"] if each["unit"] == unit)


def allocate(certificate, **mw):
    certificate["allocation"] = [1000 * mw.get(each["unit"], 0) for each in certificate["bids"]]


def test_an_audit_verifies_with_no_solver_imported(audited):
    script = (
        "import sys, dassa; result = dassa.verify(sys.argv[1]);"
        "print(result.failures, result.proved, result.published, repr(result.not_compared),"
        "[name for name in ('highspy', 'pyomo', 'z3') if name in sys.modules])"
    )
    printed = subprocess.run([sys.executable, "-c", script, audited[1]], capture_output=True, text=True, check=True)
    assert printed.stdout.strip() == "() 1 {'as cheap': 1} '' []"
    assert json.loads((audited[1] / "certificates.jsonl").read_text())["lower_bound"] == 18 * 100 * 1000


def test_the_checker_runs_alone(audited):
    printed = subprocess.run([sys.executable, "-IS", check.__file__, audited[1]], capture_output=True, text=True)
    assert (printed.returncode, printed.stdout) == (0, "1 certificate(s) hold, 1 with no gap.\n")


CHANGES = {
    "a higher bound": (lambda c: c.update(lower_bound=c["cost"] + 1), "above the cost"),
    "a lower bound than the report's": (lambda c: c.update(lower_bound=c["cost"] - 1), "certificates prove 0"),
    "a dearer allocation and bound": (
        lambda c: (allocate(c, IE_C=10), c.update(cost=3_000_000, lower_bound=3_000_000)),
        "do not give the lower bound",
    ),
    "a short allocation": (lambda c: allocate(c, IE_A=6, IE_C=3), "leaves a requirement short"),
    "a split step": (lambda c: allocate(c, IE_A=6, IE_B=4), "breaks a bid"),
    "a cost that is not the allocation's": (lambda c: allocate(c, IE_C=10), "costs 3000000"),
    "a cheaper losing bid": (lambda c: bid(c, "IE_B").update(ticks=[100]), "do not give the lower bound"),
    "a dearer losing bid": (lambda c: bid(c, "IE_B").update(ticks=[201]), "bids are not the case's"),
    "a step made divisible": (lambda c: bid(c, "IE_B").update(divisible=[True]), "leaves out some awards"),
    "a branch left out": (lambda c: c["tree"].pop(), "stops before"),
    "a branch called short": (lambda c: c.update(tree=[["short", 0]]), "can be met"),
    "a negative dual": (lambda c: c.update(tree=[["duals", -1]]), "negative"),
    "a fractional dual": (lambda c: c.update(tree=[["duals", 0.5]]), "not a whole number"),
    "other published awards": (lambda c: c.update(published_mw={"IE_C": "10"}), "are dearer"),
    "a part missing": (lambda c: c.pop("tree"), "not a whole certificate"),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_certificate_is_refused(audited, cli, name):
    change, cause = CHANGES[name]
    rewrite(audited[1], change)
    status, printed = cli("verify", audited[1])
    assert status == 1
    assert cause in printed


@pytest.mark.parametrize("file", ["findings.json", "report.html", "certificates.jsonl", "manifest.json"])
def test_a_changed_output_is_refused(audited, file):
    with (audited[1] / file).open("a") as changed:
        changed.write("x")
    assert dassa.verify(audited[1]).failures[0].startswith(file)


def test_a_changed_case_is_refused_and_a_moved_one_is_said_to_be_unchecked(audited, tmp_path):
    folder, out = audited
    moved = folder.rename(tmp_path / "moved")
    assert (dassa.verify(out).failures, "--case" in dassa.verify(out).not_compared) == ((), True)
    (moved / "bids.csv").write_text((moved / "bids.csv").read_text().replace(",2,8,", ",1,8,"))
    assert [text.partition(":")[0] for text in dassa.verify(out, case=moved).failures] == [
        "bids.csv",
        "2027-06-15 period 1 POR up",
    ]


def test_a_proof_at_its_work_limit_gives_the_exact_gap(blocks, tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "SOLVES_BEFORE_PYOMO", 1)
    monkeypatch.setattr(solve, "SOLVES_FOR_A_PROOF", 1)
    audit = blocks.audit()
    audit.write(tmp_path / "out", pdf=False)
    assert "solver-optimal, not proved" in only(of("note", audit)).message
    assert "solver-optimal, not proved" in (tmp_path / "out/report.html").read_text()
    result = dassa.verify(tmp_path / "out")
    assert (result.failures, result.proved, list(result.unproved_gaps_eur.values())) == ((), 0, ["4"])


def test_a_solver_that_calls_a_dear_allocation_least_cost_is_caught_by_the_proof(blocks, monkeypatch):
    """Rounding the relaxation up gives 6 and 8, for 22."""
    blocks.tables["published_orders"] = []
    blocks.awards(IE_A=6, IE_B=8)
    rounded = {(100,): 6000, (200,): 8000, (300,): 0}
    monkeypatch.setattr(
        solve, "solve_programme", lambda problem, _: tuple(rounded[each.prices] for each in problem.offers)
    )
    assert "and it is not" in only(of("unchecked", blocks.audit(reduce=False))).message


@tries(200)
@given(auctions(lowest_price=-2, highest_price=9))
def test_the_proof_holds_for_the_brute_force_cost_and_for_no_more(auction):
    problem, least = problem_of(*auction), cheapest(*auction)[0]
    bids = [
        check.Bid(
            "",
            [
                check.Step(offer.start(n), *step)
                for n, step in enumerate(zip(offer.ends, offer.prices, offer.divisible, strict=True))
            ],
            [index for index, cover in enumerate(problem.covers) if offer.category in cover],
        )
        for offer in problem.offers
    ]
    tree = solve.Solver().solve(problem).proof().tree
    check.check_tree(bids, list(problem.volumes), tree, 60, least)
    with pytest.raises(check.RefusedError):
        check.check_tree(bids, list(problem.volumes), tree, 60, least + 1)


def test_figures_past_64_bits_stay_exact(case, tmp_path):
    case.add("parameters", name="bid_cap.POR", value="100000000000"), case.lift_limits()
    case.need(1500), case.bid("IE_A", "1000@40000000000.01", qualified=1000), case.bid("IE_B", "1000@3", qualified=1000)
    case.awards(IE_A=500, IE_B=1000)
    case.audit().write(tmp_path / "out", pdf=False)
    certificate = json.loads((tmp_path / "out/certificates.jsonl").read_text())
    assert Fraction(certificate["lower_bound"], 100_000) == 500 * Fraction("40000000000.01") + 3000
    assert dassa.verify(tmp_path / "out").failures == ()


@pytest.mark.parametrize(
    ("copies", "findings", "cause"),
    [(1, True, ""), (2, True, "has 2 certificates"), (0, True, "has no certificate"), (1, False, "does not report")],
)
def test_a_dear_award_cannot_be_dropped_or_counted_twice(blocks, tmp_path, copies, findings, cause):
    blocks.tables["published_orders"] = []
    blocks.awards(IE_C=10)
    blocks.audit().write(out := tmp_path / "out", pdf=False)
    report, manifest = (json.loads((out / name).read_text()) for name in ("findings.json", "manifest.json"))
    report["findings"] *= findings
    report["summary"]["auctions_proved"] = min(copies, 1)
    edits = {"findings.json": json.dumps(report), check.CERTIFICATES: (out / check.CERTIFICATES).read_text() * copies}
    for name, text in edits.items():
        (out / name).write_text(text)
        manifest["outputs"][name] = check.sha256_of(out / name)
    (out / "manifest.json").write_text(json.dumps(manifest))
    assert [cause in each for each in dassa.verify(out).failures] == [True] * bool(cause)
