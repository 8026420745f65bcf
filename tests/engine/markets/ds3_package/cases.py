"""Small synthetic package auctions, written by hand in each test."""

from fractions import Fraction

import dassa
from tests.cases import DAY, Case

MARKET = "ds3-package"
_HEADINGS = {
    "published_winners": "bidder,bid_id",
    "published_payments": "bidder,trading_day,period,service,amount",
    "published_offers": "bidder,trading_day,period,kind,mw,price",
}


class Packages(Case):
    def __init__(self, root):
        self.root, self.tables = root, {}

    def service(self, name, quantity, tariff, **details):
        self.add("volume_requirements", service=name, quantity=quantity, tariff=tariff, **details)
        return self

    def package(self, bid_id, amount, lines, **terms):
        """`lines` reads "POR:10@0.5 SOR:20". The bidder is the first letter of the bid's id."""
        for line in lines.split():
            service, _, volume = line.partition(":")
            quantity, _, availability = volume.partition("@")
            figures = {"service": service, "quantity": quantity, "availability": availability or 1, **terms}
            self.add("package_bids", bidder=bid_id[0], bid_id=bid_id, amount=amount, **figures)
        return self

    def published(self, winners=None, **prices):
        if winners is not None:
            self.tables["published_winners"] = [{"bidder": name[0], "bid_id": name} for name in winners.split()]
        if prices:
            self.tables["published_clearing_prices"] = [{"service": k, "price": v} for k, v in prices.items()]
        return self

    def plant(self, name, technology, capabilities, **details):
        self.add("providers", bidder=name, technology=technology, **details)
        for service, capability in capabilities.items():
            self.add("capabilities", bidder=name, service=service, capability=capability)
        return self

    def output(self, name, market, dispatch, period=1, **details):
        self.add(
            "positions", bidder=name, trading_day=DAY, period=period, market_mw=market, dispatch_mw=dispatch, **details
        )
        return self

    def write(self):
        folder = super().write()
        for table, heading in _HEADINGS.items():
            if self.tables.get(table) == []:
                (folder / f"{table}.csv").write_text(f"{heading}\n")
        return folder

    def audit(self, rules=(), **settings):
        return dassa.audit(self.write(), market=MARKET, rules=rules, settings=settings)

    def rerun(self, rules=(), **settings):
        return dassa.rerun(self.write(), market=MARKET, rules=rules, settings=settings)

    def result(self, **settings):
        tables = self.rerun(**settings).tables
        prices = {name: Fraction(price) for name, price in tables["published_clearing_prices"].rows()}
        return " ".join(tables["published_winners"]["bid_id"]), prices

    def explained(self, matter, **settings):
        accounts = dassa.explain_matter(self.write(), market=MARKET, matter=matter, settings=settings).accounts
        return " ".join(line for each in accounts for line in each.account)


def por_and_sor(root):
    """The example of section 6.3."""
    case = Packages(root).service("POR", 15, 3).service("SOR", 15, 1)
    return case.package("A1", 20, "POR:15 SOR:15").package("B1", 10, "POR:20 SOR:20")
