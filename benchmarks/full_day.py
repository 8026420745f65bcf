"""A synthetic full day: the whole of `dassa audit` against plain solver loops over the same auctions.

Usage: python -m benchmarks.full_day [FOLDER]
"""

import json
import sys
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from benchmarks.measure import FULL_DAY, machine, python, synthetic_case

RUNS = 5
# PyPSA takes about a second an auction, so it is timed on a sample. A prime meets every product.
SAMPLED = {"pypsa": 23}


def loop(case, solver):
    every = SAMPLED.get(solver, 1)
    found = json.loads(python("-m", "benchmarks.plain_solvers", case, solver, every).output.splitlines()[-1])
    seconds = found["seconds"] * 576 / found["auctions"]
    sample = f", scaled from {found['auctions']} auctions" * (every > 1)
    print(f"  plain {solver}: {seconds:.1f} s{sample}; {found['steps']:,} steps; within {found['apart_eur']:.5f} EUR")
    return seconds


def audit(case, *options):
    out = case.with_name("out")
    run = python("-m", "dassa", "audit", case, "--out", out, *options)
    proved = json.loads((out / "findings.json").read_text())["summary"]["auctions_proved"]
    print(f"  audit {' '.join(options)}: {run.seconds:.1f} s, {run.peak_mb:.0f} MB; {proved} proved")
    return run.seconds


def race(case, runs):
    """In turns, so that a machine whose speed drifts favours neither."""
    ratios = [loop(case, "pyomo") / audit(case, "--no-pdf", "--workers", "1") for _ in range(runs)]
    print(f"  the audit is {median(ratios):.1f} times as fast as Pyomo ({min(ratios):.1f} to {max(ratios):.1f})")


def main(home="build/benchmarks"):
    home = Path(home)
    print(f"{machine()}\nAuctions, a quarter of the steps non-divisible")
    case = synthetic_case(home / "auctions", **FULL_DAY, settled=False)
    race(case, RUNS)
    print(f"  verify: {python('-m', 'dassa', 'verify', home / 'out').seconds:.1f} s")
    audit(case, "--workers", "1")
    audit(case, "--no-pdf", "--no-reduce")
    for solver in ("highspy", *["pypsa"] * bool(find_spec("pypsa"))):
        loop(case, solver)

    print("The same with trading, RAD and payments")
    audit(synthetic_case(home / "settled", **FULL_DAY), "--no-pdf", "--workers", "1")

    print("Auctions, every step non-divisible")
    race(synthetic_case(home / "blocks", **{**FULL_DAY, "non_divisible": 100}, settled=False), 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
