"""Three days and then thirty, each a synthetic full day from bids to payments.

Usage: python -m benchmarks.month [FOLDER]
"""

import datetime as dt
import re
import sys
from decimal import Decimal
from pathlib import Path

from benchmarks.measure import FULL_DAY, machine, python, synthetic_case

DAY = dt.date(2027, 6, 15)
UNDATED = ("units", "qualifications", "incidents", "published_scalars")


def repeated(day: Path, folder: Path, days: int):
    """The one day under each of June's first dates. June's history grows in step, so the scalars stay the same."""
    folder.mkdir(exist_ok=True)
    for source in day.glob("*.csv"):
        heading, rows = source.read_text().split("\n", 1)
        with (folder / source.name).open("w") as file:
            file.write(f"{heading}\n")
            if source.stem == "history":
                file.write(re.sub(r"(?<=2027-06,)(.*)", lambda row: _times(row[0], days), rows))
            elif source.stem in UNDATED:
                file.write(rows)
            else:
                file.writelines(_on(DAY.replace(day=number + 1), rows) for number in range(days))
    return folder


def _times(figures, factor):
    return ",".join(str(Decimal(each) * factor) for each in figures.split(","))


def _on(day, rows):
    dates = {str(DAY - dt.timedelta(days=back)): str(day - dt.timedelta(days=back)) for back in (0, 1)}
    dates[f"{DAY:%y%m%d}-"] = f"{day:%y%m%d}-"
    return re.sub("|".join(dates), lambda found: dates[found[0]], rows)


def main(home="build/benchmarks"):
    home = Path(home)
    day = synthetic_case(home / "settled", **FULL_DAY)
    print(machine())
    for days, workers in ((3, 1), (3, 2), (30, 1)):
        case = repeated(day, home / f"days-{days}", days)
        # A grace period that runs over midnight makes a line or two a day differ, so a breach is expected.
        options = "--out", home / "out", "--no-pdf", "--workers", workers
        run = python("-m", "dassa", "audit", case, *options, allowed=(0, 1))
        megabytes = sum(path.stat().st_size for path in (home / "out").iterdir()) / 2**20
        print(
            f"{days} days, {workers} worker(s): {run.seconds:.0f} s, {run.peak_mb:.0f} MB; {megabytes:.0f} MB written"
        )
    place = "--day", DAY, "--period", 36, "--service", "POR", "--direction", "up"
    run = python("-m", "dassa", "explain", case, "--unit", "IE_001", *place)
    print(f"explain, from the month: {run.seconds:.0f} s, {run.peak_mb:.0f} MB")
    notice = home / "notice.yaml"
    notice.write_text(f"type: pricing\nraised_on: {DAY}\ntrading_day: {DAY}\nperiod: 36\nservice: POR\ndirection: up\n")
    run = python("-m", "dassa", "dispute", case, notice, "--out", home / "dossier", "--no-pdf")
    print(f"dispute, from the month: {run.seconds:.0f} s, {run.peak_mb:.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
