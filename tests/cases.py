"""Small synthetic cases, written by hand in each test."""

import csv
import tempfile
from decimal import Decimal
from pathlib import Path

import dassa

DAY = "2027-06-15"
IN_TIME = "2027-06-14T12:00:00+01:00"
KEY = ("trading_day", "period", "service", "direction")


class Case:
    """Rows go to the auction chosen with `at`. A unit's name starts with its zone."""

    def __init__(self, root):
        self.root = Path(root)
        self.tables = {"units": [], "qualifications": [], "requirements": [], "bids": []}
        self.add("days", trading_day=DAY, gbp_per_eur="1")
        self.at(1, "POR", "up", DAY)

    def at(self, period=1, service="POR", direction="up", day=DAY):
        self.key = {"trading_day": day, "period": period, "service": service, "direction": direction}
        return self

    def add(self, table, **row):
        self.tables.setdefault(table, []).append(row)
        return row

    def rows(self, table, **where):
        return [row for row in self.tables[table] if all(row.get(name) == value for name, value in where.items())]

    def change(self, table, where, **values):
        (row,) = self.rows(table, **where)
        row.update(values)

    def remove(self, table, **where):
        gone = self.rows(table, **where)
        assert gone
        self.tables[table] = [row for row in self.tables[table] if row not in gone]

    def _quality(self, response, ffr):
        service = self.key["service"]
        return {"response": "" if service == "RR" else response, "ffr_category": ffr or (1 if service == "FFR" else "")}

    def unit(self, name, response="dynamic", ffr=None, qualified=75, **details):
        if not self.rows("units", unit=name):
            self.add("units", unit=name, party=f"Party {name}", zone=name[:2], technology="conventional")
        self.rows("units", unit=name)[0].update(details)
        product = {"service": self.key["service"], "direction": self.key["direction"]}
        if not self.rows("qualifications", unit=name, **product):
            self.add("qualifications", unit=name, **product, **self._quality(response, ffr), qualified_mw=qualified)

    def bid(self, unit, steps, at=IN_TIME, response="dynamic", ffr=None, qualified=75, **stated):
        """`steps` reads "10@40 10*@41": the size of each step, a star if it is non-divisible, and its price."""
        self.unit(unit, response, ffr, qualified)
        name, total = f"B{len({row['bid_id'] for row in self.tables['bids']}) + 1}", Decimal(0)
        for number, step in enumerate(steps.split(), 1):
            size, price = step.split("@")
            total += Decimal(size.rstrip("*"))
            figures = {"step": number, "price": price, "cumulative_mw": total, "divisible": "*" not in size}
            row = self.add("bids", bid_id=name, unit=unit, **self.key, **figures, submitted_at=at)
            row.update({column.removeprefix("stated_"): value for column, value in stated.items()})
        return name

    def need(self, mw, zone="ALL", response="any", ffr="", threshold=0):
        scope = {"zone": zone, "response": response, "ffr_category": ffr}
        self.add("requirements", **self.key, **scope, required_mw=mw, threshold_mw=threshold)

    def awards(self, **awards):
        for unit, mw in awards.items():
            self.add("published_orders", unit=unit, **self.key, awarded_mw=mw)

    def price(self, price, zone="IE", response="dynamic", ffr=None):
        self.add("published_prices", **self.key, zone=zone, **self._quality(response, ffr), price_eur=price)

    def status(self, bid_id, status):
        self.add("published_bid_status", bid_id=bid_id, status=status)

    def accept_all(self):
        for name in dict.fromkeys(row["bid_id"] for row in self.tables["bids"]):
            self.status(name, "accepted")

    def dam(self, price):
        self.add("dam_prices", trading_day=self.key["trading_day"], period=self.key["period"], price_eur_mwh=price)

    def lift_limits(self):
        """The sources' examples use volumes that no single unit may bid."""
        self.add("parameters", name=f"max_volume.{self.key['service']}", value=2000)

    def write(self):
        folder = Path(tempfile.mkdtemp(dir=self.root))
        for name, rows in self.tables.items():
            if rows:
                columns = list(dict.fromkeys(column for row in rows for column in row))
                with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                    writer = csv.DictWriter(file, columns)
                    writer.writeheader()
                    writer.writerows(rows)
        return folder

    def audit(self, **options):
        return dassa.audit(self.write(), **options)

    def rerun(self, **options):
        return dassa.rerun(self.write(), **options)

    def cleared(self, **options):
        """One auction's awards by unit, and its prices by category."""
        tables = self.rerun(**options).tables
        awards = dict(tables["published_orders"].select("unit", "awarded_mw").rows())
        rows = tables["published_prices"].select("zone", "response", "ffr_category", "price_eur").rows()
        return awards, {" ".join(str(part) for part in row[:3] if part): row[3] for row in rows}


def of(severity, audit):
    return [finding for finding in audit.findings if finding.severity == severity]


def breaches(audit):
    return of("breach", audit)


def only(findings):
    assert len(findings) == 1, [finding.message for finding in findings]
    return findings[0]


def clean_case(case):
    """Three auctions whose results were worked out by hand.

    Period 1, POR up. NI needs 20: NI_A's 10 at 12 and its whole 10 at 14. The other 80 come from IE:
    30 at 5, a whole 20 at 6, 20 at 7, and 10 of IE_C's 40 at 8. So IE clears at 8 and NI at 14.
    Period 2, POR up. 50 are needed: 30 at 5, and 20 from IE_B or IE_C, which tie at 9.
    Period 1, RR down. 100 are needed: 60 at 1, and 40 at 2.
    """
    case.at(1, "POR", "up")
    case.need(100), case.need(20, "NI")
    case.bid("IE_A", "30@5 20@7"), case.bid("IE_B", "20*@6"), case.bid("IE_C", "40@8"), case.bid("IE_D", "30@8.01")
    case.bid("NI_A", "10@12 10*@14"), case.bid("NI_B", "30@20")
    case.awards(IE_A=50, IE_B=20, IE_C=10, NI_A=20)
    case.price("8.00"), case.price("14.00", "NI")

    case.at(2, "POR", "up")
    case.need(50)
    case.bid("IE_A", "30@5"), case.bid("IE_B", "30@9"), case.bid("IE_C", "30@9")
    case.awards(IE_A=30, IE_B=20)
    case.price("9.00")

    case.at(1, "RR", "down")
    case.need(100)
    case.bid("IE_A", "60@1", qualified=300), case.bid("NI_A", "100@2", qualified=300)
    case.awards(IE_A=60, NI_A=40)
    case.price("2.00"), case.price("2.00", "NI")
    case.accept_all()
    return case.at(1, "POR", "up")
