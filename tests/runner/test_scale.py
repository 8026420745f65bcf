"""However the work is shared out, kept or cut down, the findings are the same."""

import os
import signal
import socket
import subprocess
import sys
import time

import pytest

import dassa
from dassa.engine.case import store
from dassa.engine.markets.dassa.market import focus_on
from dassa.pipeline import audit as auditing
from dassa.pipeline.inputs import open_case, open_rulebook, select
from dassa.runner import resuming, workers
from tests.cases import breaches

DAYS = ["2027-06-15", "2027-06-16", "2027-07-01"]


@pytest.fixture
def days(case):
    """Each day has a wrong price in period 41. IE_A is half unavailable on the first, which lowers its scalar."""
    for day, before in zip(DAYS, ("2027-06-14", "2027-06-15", "2027-06-30"), strict=True):
        case.add("days", trading_day=day, gbp_per_eur=1) if day != DAYS[0] else None
        for period, service in ((35, "POR"), (41, "POR"), (47, "SOR")):
            case.at(period, service, day=day), case.need(10), case.bid("IE_A", "10@5", at=f"{before}T12:00")
            case.awards(IE_A=10), case.price(6 if period == 41 else 5)
            case.available(IE_A=5 if day == DAYS[0] else 10)
    case.untested(), case.accept_all()
    case.tables["published_payments"] = case.rerun().tables["published_payments"].to_dicts()
    return case.write()


def files(audit, out):
    audit.write(out, pdf=False)
    return [(out / name).read_bytes() for name in ("findings.json", "certificates.jsonl")]


def test_a_case_kept_on_disk_gives_the_same_findings(days, tmp_path, monkeypatch):
    plain = dassa.audit(days)
    assert [(str(each.trading_day), each.period) for each in breaches(plain)] == [(day, 41) for day in DAYS]
    monkeypatch.setattr(store, "BYTES_IN_MEMORY", 0)
    assert files(dassa.audit(days), tmp_path / "disk") == files(plain, tmp_path / "memory")


def test_an_interrupted_run_resumes_only_with_the_same_inputs_and_rules(days, tmp_path, monkeypatch):
    def stop(done, total):
        if done >= 6:
            raise KeyboardInterrupt

    def counted(*arguments):
        worked.append(str(*arguments[-1].days))
        return real(*arguments)

    worked, real = [], auditing.audit_part
    with pytest.raises(KeyboardInterrupt):
        dassa.audit(days, resume=True, progress=stop)
    assert not dassa.audit(days, resume=True, settings={"bid_cap.POR": 100}).resumed
    (damaged,) = (path for path in tmp_path.glob("cache/resume/*/audit-0") if not path.with_name("audit-6").exists())
    damaged.write_bytes(damaged.read_bytes()[:-1])

    monkeypatch.setattr(auditing, "audit_part", counted)
    resumed = dassa.audit(days, resume=True)
    assert (resumed.resumed, worked) == (True, [DAYS[0], *[DAYS[2]] * 3])
    assert files(resumed, tmp_path / "resumed") == files(dassa.audit(days), tmp_path / "whole")
    assert not damaged.parent.exists()


def test_a_changed_input_is_never_resumed(days):
    dassa.audit(days, resume=True)
    (days / "published_prices.csv").write_text((days / "published_prices.csv").read_text().replace(",6", ",5"))
    assert breaches(dassa.audit(days, resume=True)) == []


@pytest.fixture
def cluster():
    from distributed import LocalCluster

    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(**options) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address, "--no-nanny"]
        command += ["--nthreads", "2", "--host", "127.0.0.1", "--no-dashboard"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            local.wait_for_workers(2, timeout=120)
            yield local, workers
        finally:
            for worker in workers:
                worker.kill(), worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_findings(days, cluster, tmp_path):
    local, workers = cluster

    def kill_one(done, total):
        if done == 1:
            os.kill(workers[0].pid, signal.SIGKILL)
            while workers[0].poll() is None:
                time.sleep(0.01)

    shared = dassa.audit(days, scheduler=local.scheduler_address, progress=kill_one)
    assert workers[0].poll() == -signal.SIGKILL
    assert files(shared, tmp_path / "dask") == files(dassa.audit(days), tmp_path / "here")


def test_a_scheduler_that_is_not_there_is_an_input_error(days, cli, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for address in ("nonsense://", f"127.0.0.1:{deaf.getsockname()[1]}"):
            status, printed = cli("audit", days, "--out", tmp_path / "out", "--scheduler", address)
            assert (status, "no scheduler" in printed) == (2, True)


def test_a_worker_with_other_code_refuses_the_work():
    with pytest.raises(dassa.InputError, match="another version"):
        workers._do(resuming.code_fingerprint()[::-1], b"")


def test_explain_reads_only_its_own_bids_and_still_knows_the_month(days):
    """June's POR has 10 of 40 MW unavailable: the average is 1 - 0.25/3, and the scalar (0.91666 - 0.5) / 0.47."""
    book = open_rulebook()
    focus = focus_on(select(book, [DAYS[1]], [35], ["POR"]), book, and_later=False)
    rows = open_case(days, focus=focus)[0].store.rows
    assert (rows["bids"], rows["published_bid_status"], rows["availability"]) == (1, 1, 4)
    (auction,) = dassa.explain_unit(days, unit="IE_A", day=DAYS[1], period=35, service="POR").auctions
    assert auction.payments[0].amount == "44.33"


def test_help_imports_no_solver():
    script = "import sys, dassa.cli.main; print({'highspy', 'pyomo', 'z3', 'polars'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
