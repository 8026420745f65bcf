"""All the Python of a made-up market."""

from attrs import evolve

from dassa.engine.contract import Market, Part, PartRun, Payment, Price, Results
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.language.values import exact

PERIOD = ("trading_day", "period")
HOLDING = ("unit", *PERIOD)


def _key(row, names):
    return {name: row[name] for name in names}


def _place(row):
    return f"{row['trading_day']} period {row['period']}"


class StandByRun(PartRun):
    def _joined(self, table, published, key, day):
        given = self.rows(published, day)
        for row in filter(self.selection.covers, self.rows(table, day)):
            yield row | next((each for each in given if _key(each, key) == _key(row, key)), {})

    def _periods(self):
        for day in self.days():
            for row in self._joined("conditions", "published_prices", PERIOD, day):
                yield {"published_price": None, **row, "price": self.book.on(day)["period"].number("price", row)}

    def _holdings(self):
        for period in self._periods():
            price = period["price"] if period["published_price"] is None else period["published_price"]
            for row in self._joined("holdings", "published_payments", HOLDING, period["trading_day"]):
                if row["period"] == period["period"]:
                    yield {"published_amount": None, **row, "settled_at": price, "own_price": period["price"]}

    def _amount(self, row, price):
        return self.book.on(row["trading_day"])["holding"].number("amount", {**row, "settled_at": row[price]})

    def count(self):
        return len(list(self._periods()))

    def checks(self):
        for subject, rows in (("period", self._periods()), ("holding", self._holdings())):
            yield from (Worksheet(subject, row["trading_day"], [row]) for row in rows)

    def results(self):
        prices = [{**_key(row, PERIOD), "published_price": row["price"]} for row in self._periods()]
        paid = [{**_key(row, HOLDING), "published_amount": self._amount(row, "own_price")} for row in self._holdings()]
        return Results({"published_prices": prices, "published_payments": paid})

    def prices(self):
        return [Price(_place(row), "stand-by", exact(row["published_price"]), row["price"]) for row in self._periods()]

    def payments(self):
        for row in self._holdings():
            published, due = exact(row["published_amount"]), self._amount(row, "settled_at")
            yield Payment(
                _place(row),
                row["unit"],
                row["party"],
                "stand-by",
                published,
                self._amount(row, "own_price"),
                due,
                "not published" if published is None else "agrees" if published == due else "differs",
                **_key(row, PERIOD),
                stage="settlement",
                follows_from=("pricing",),
            )


class StandBy(Market):
    part_run = StandByRun
    priced_by = PERIOD

    def parts(self):
        days = [evolve(self.selection, days=frozenset([day])) for day in self.days()]
        return [Part(day, self.part_run(self.case, self.book, day).count()) for day in days]

    @staticmethod
    def example(book, rerun):
        periods = [{"trading_day": day, "period": 36} for day in ("2027-06-15", "2027-06-16")]
        units = [{"unit": "A", "party": "Alder", "held_mw": 3}, {"unit": "B", "party": "Birch", "held_mw": 5}]
        yield "conditions", [{**period, "short": short} for period, short in zip(periods, ("no", "yes"), strict=True)]
        yield "holdings", [period | unit for period in periods for unit in units]

    @staticmethod
    def plant_faults(tables):
        tables["published_payments"][0]["published_amount"] = "29"
        return ["A is paid a euro too little on the first day"]


MARKET = StandBy
