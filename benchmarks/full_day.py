"""A synthetic full day: the whole of `dassa audit` against a plain Pyomo loop over the same auctions.

Usage: python -m benchmarks.full_day [FOLDER]
"""

import json
import sys
from pathlib import Path

from benchmarks.measure import FULL_DAY, machine, python, synthetic_case


def main(home="build/benchmarks"):
    case = synthetic_case(Path(home) / "full-day", **FULL_DAY)
    loop = json.loads(python("-m", "benchmarks.plain_solvers", case, "pyomo").output)
    print(f"{machine()}; {loop['auctions']} auctions, {loop['steps']:,} steps")
    print(f"plain Pyomo loop: {loop['seconds']:.1f} s; costs differ from ours by at most {loop['apart_eur']:.5f} EUR")
    for options in ([], ["--no-pdf"]):
        audit = python("-m", "dassa", "audit", case, "--out", Path(home) / "out", "--workers", 1, *options)
        ratio = loop["seconds"] / audit.seconds
        print(
            f"dassa audit {' '.join(options)}: {audit.seconds:.1f} s, {audit.peak_mb:.0f} MB, {ratio:.1f} times as fast"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
