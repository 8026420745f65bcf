"""Small synthetic capacity cases."""

import dassa
from dassa.engine.judging.checks import judged
from dassa.engine.judging.work import Work
from dassa.explain.explainer import Explainer
from dassa.pipeline.inputs import open_case, open_market, select
from tests.cases import Case

YEAR = {"year_starts": "2027-10-01", "year_ends": "2028-09-30"}
WEDNESDAY = "2028-01-12"


class CapacityCase(Case):
    """Unless a test says otherwise, demand is worth 100 up to 100 MW, and falls to nothing at 200 MW."""

    def __init__(self, root, curve=((100, 100), (200, 0)), **terms):
        super().__init__(root)
        self.tables = {"auction": [{**YEAR, "price_cap_eur": 100, "transitional": False, **terms}]}
        for point, (mw, price) in enumerate(curve):
            self.add("demand_curve", point=point, mw=mw, price_eur=price)

    def offer(self, unit, *steps, **qualified):
        """A step is its MW, its price, and any of `whole`, `new` and a number of years."""
        sums = {"existing_mw": 0, "new_mw": 0}
        for step, (mw, price, *more) in enumerate(steps, 1):
            capacity, years = "new" if "new" in more else "existing", next((n for n in more if isinstance(n, int)), 1)
            terms = {"capacity": capacity, "flexible": "whole" not in more, "years": years}
            self.add("offers", unit=unit, step=step, mw=mw, price_eur=price, **terms)
            sums[f"{capacity}_mw"] += mw
        usual = {"party": f"{unit} Ltd", "technology": "generator", "clean": False, "firm_offer_mw": 0, "max_years": 10}
        self.add("units", unit=unit, **{**usual, "existing_cap_eur": 10**6, "new_cap_eur": 10**6, **sums, **qualified})
        return self

    def area(self, area, mw, within=""):
        self.add("local_constraints", area=area, within=within, required_mw=mw)

    def award(self, price, **awards):
        """Each unit's first step."""
        self.tables["published_awards"] = [
            {"unit": unit, "step": 1, "cleared_mw": mw, "awarded_price_eur": price} for unit, mw in awards.items()
        ]

    def findings(self, settings=None, days=(), rules=()):
        """An audit's, without its slow retrial under every other reading."""
        opened, book = open_case(self.write(), settings=settings, rules=rules, market="capacity")
        selection = select(book, days)
        return [
            Explainer().finding(each)
            for each in judged(open_market(opened, book, selection).run().checks(), book, selection, Work())
        ]

    def rerun(self, **options):
        return super().rerun(market="capacity", **options)

    def cleared(self, **settings):
        """The clearing price, and the MW of each step, as `A1`."""
        tables = self.rerun(settings=settings).tables
        rows = tables["published_awards"].select("unit", "step", "cleared_mw").rows()
        return tables["published_auction_price"]["clearing_price_eur"].item(), {f"{u}{n}": mw for u, n, mw in rows}

    def found(self, **options):
        return [(each.severity, each.rule.removeprefix("capacity.")) for each in self.findings(**options)]

    def why(self, unit):
        accounts = dassa.explain_matter(self.write(), matter=unit, market="capacity").accounts
        return " ".join(text for each in accounts for text in each.account)

    def dispute(self, text):
        (file := self.root / "dispute.yaml").write_text(f"raised_on: 2027-04-05\n{text}")
        return dassa.dispute(self.write(), file, market="capacity")


class Settled(CapacityCase):
    """G holds 180 MW at 1,200 a year. Demand is two thirds of the requirement, and the strike price is 500."""

    def __init__(self, root):
        super().__init__(root, [(1000, 2000)], price_cap_eur=2000, requirement_mw=1200)
        self.offer("G", (180, 1200)).add("strike_prices", month="2028-01", strike_eur_mwh=500)
        self.limit("G")

    def limit(self, unit):
        self.add(
            "stop_loss", unit=unit, week_limit_eur=10**6, year_limit_eur=10**6, week_before_eur=0, year_before_eur=0
        )

    def period(self, *trades, day=WEDNESDAY, period=37, unit="G"):
        """The imbalance price is 900."""
        self.key = {"trading_day": day, "period": period}
        self.add("periods", **self.key, demand_mwh=400, imbalance_eur_mwh=900)
        for n, (venue, mwh, price) in enumerate(trades or [("DAM", 0, 0)]):
            self.add("energy_trades", **self.key, unit=unit, sequence=n, venue=venue, mwh=mwh, price_eur_mwh=price)
        return self

    def figures(self, table, column, unit="G"):
        return [row[column] for row in self.rows(table, unit=unit)]

    def charges(self, unit="G", **settings):
        rows = self.rerun(settings=settings).tables["published_difference_charges"].to_dicts()
        return [row["amount_eur"] for row in rows if row["unit"] == unit]

    def trade(self, entry, starts="2028-01-11", ends="2028-01-20", **sides):
        """At 372 a year, each MW earns 1 a day in January."""
        for unit, mw in sides.items():
            self.add("register", entry=entry, unit=unit, starts_on=starts, ends_on=ends, mw=mw, price_eur=372)
        return self
