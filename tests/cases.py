"""Small synthetic cases, written by hand in each test."""

import csv
import tempfile
from decimal import Decimal
from pathlib import Path

import dassa

DAY = "2027-06-15"
IN_TIME = "2027-06-14T12:00:00+01:00"
KEY = ("trading_day", "period", "service", "direction")


def clock(at):
    return at if "T" in at else f"{DAY}T{at}"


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

    def order(self, unit, side, mw, price, at="12:00", **details):
        """A star after `mw` makes it non-divisible. A time with no date is on the trading day."""
        name = f"T{len(self.tables.get('trade_orders', ())) + 1:02d}"
        figures = {"side": side, "price": price, "mw": str(mw).rstrip("*"), "divisible": "*" not in str(mw)}
        self.add("trade_orders", order_id=name, unit=unit, **self.key, **figures, submitted_at=clock(at), **details)
        return name

    def bilateral(self, seller, buyer, mw, at="12:00"):
        name = f"X{len(self.tables.get('bilateral_trades', ())) + 1}"
        self.add(
            "bilateral_trades", trade_id=name, seller=seller, buyer=buyer, **self.key, mw=mw, submitted_at=clock(at)
        )
        return name

    def trade(self, order_id, mw, price, at="12:00", **details):
        self.add("published_trades", batch_at=clock(at), order_id=order_id, traded_mw=mw, price=price, **details)

    def position(self, unit, fpn, **details):
        when = {name: self.key[name] for name in ("trading_day", "period")}
        self.add("gate_positions", unit=unit, **when, fpn_mw=fpn, **details)

    def lapse(self, unit, mw, at="14:00", **details):
        self.add("self_lapses", unit=unit, **self.key, mw=mw, submitted_at=clock(at), **details)

    def available(self, **volumes):
        for unit, mw in volumes.items():
            self.add("availability", unit=unit, **self.key, available_mw=mw)

    def pay(self, unit, amount, kind="dassa"):
        currency = "GBP" if unit.startswith("NI") else "EUR"
        self.add("published_payments", unit=unit, **self.key, kind=kind, amount=amount, currency=currency)

    def past(self, unit, month, confirmed, unavailable):
        product = {name: self.key[name] for name in ("service", "direction")}
        self.add("history", unit=unit, **product, month=month, confirmed_mw=confirmed, unavailable_mw=unavailable)

    def incident(self, unit, at, q):
        self.add("incidents", unit=unit, service=self.key["service"], direction=self.key["direction"], at=at, q=q)

    def untested(self):
        """No unit has to show an FPN."""
        for row in self.tables["units"]:
            row["submits_fpn"] = False

    def publish(self, *leave_out, **options):
        """Adds the re-run's tables to the case."""
        for name, frame in self.rerun(**options).tables.items():
            if name not in leave_out:
                self.tables[name] = frame.to_dicts()

    def paid(self, **options):
        """One auction's lines, by unit and kind."""
        rows = self.rerun(**options).tables["published_payments"].select("unit", "kind", "amount").rows()
        return {f"{unit} {kind}": amount for unit, kind, amount in rows}

    def traded(self, **options):
        """Each order's traded volume, with the set of prices that it was settled at."""
        traded = {}
        for row in self.rerun(**options).tables["published_trades"].to_dicts():
            mw, prices = traded.get(row["order_id"], (0, set()))
            traded[row["order_id"]] = mw + row["traded_mw"], prices | {row["price"]}
        return traded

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
        return dassa.audit(self.write(), **{"monitor": False, **options})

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
