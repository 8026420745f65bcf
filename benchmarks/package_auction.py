"""A synthetic package auction of 50 bidders with 100 bids each: `dassa rerun`, then `dassa audit`.

Usage: python -m benchmarks.package_auction [FOLDER]
"""

import csv
import json
import random
import shutil
import sys
from itertools import product
from pathlib import Path

from benchmarks.measure import machine, python

BIDDERS = 50
# Proving the least sum gets much harder with each further service.
TARIFFS = {"FFR": 4, "POR": 3, "SOR": 2, "TOR1": 2}
# The share of the bidders' joint capability that is required.
REQUIRED = 0.25


def write_table(path, columns, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([columns.split(), *rows])


def write_case(folder, seed=1):
    """Each bidder has a fixed cost, so its larger packages are better value and no prices content everyone."""
    draw, bids, capability = random.Random(seed), [], dict.fromkeys(TARIFFS, 0)
    for bidder in range(BIDDERS):
        most = {service: draw.randint(20, 80) for service in draw.sample(list(TARIFFS), draw.randint(3, len(TARIFFS)))}
        costs = {service: TARIFFS[service] * draw.uniform(0.2, 0.7) for service in most}
        usual, fixed = {service: draw.randint(50, 80) for service in most}, draw.uniform(2, 15)
        for service, quantity in most.items():
            capability[service] += quantity
        # Quantities move together across services, as section 5.1 of the report expects.
        for bid, (services, tenths, more) in enumerate(product((list(most), list(most)[:2]), range(1, 11), range(5))):
            package = [(name, most[name] * tenths / 10, (usual[name] + 5 * more) / 100) for name in services]
            running = sum(costs[name] * quantity * share for name, quantity, share in package)
            amount = f"{fixed + running * (1 + more / 20):.2f}"
            bids += [(f"P{bidder:02}", f"B{bid:02}", amount, *line) for line in package]
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    write_table(folder / "package_bids.csv", "bidder bid_id amount service quantity availability", bids)
    needs = [(service, round(capability[service] * REQUIRED), tariff) for service, tariff in TARIFFS.items()]
    write_table(folder / "volume_requirements.csv", "service quantity tariff", needs)


def timed(label, command, case, out, *options, status=0):
    run = python("-m", "dassa", command, case, "--market", "ds3-package", "--out", out, *options, allowed=(status,))
    print(f"  {label}: {run.seconds:.1f} s, {run.peak_mb:.0f} MB")


def main(home="build/benchmarks"):
    case, rerun, audit = (Path(home) / f"package-{name}" for name in ("auction", "rerun", "audit"))
    print(f"{machine()}\nA package auction: {BIDDERS} bidders, 100 bids each, {len(TARIFFS)} services")
    write_case(case)
    timed("rerun", "rerun", case, rerun)
    for table in rerun.glob("published_*.csv"):
        shutil.copy(table, case)
    timed("audit", "audit", case, audit, "--no-pdf")

    winners = case / "published_winners.csv"
    lines = winners.read_text().splitlines(keepends=True)
    winners.write_text("".join(lines[:-1]))
    timed(f"audit with one of {len(lines) - 1} winners left out", "audit", case, audit, "--no-pdf", status=1)
    print(f"  breaches found: {json.loads((audit / 'findings.json').read_text())['summary']['breaches']}")


if __name__ == "__main__":
    main(*sys.argv[1:])
