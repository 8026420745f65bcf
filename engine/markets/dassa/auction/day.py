"""Builds the auctions of a trading day, or of part of one, from its inputs alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property

import polars as pl

from dassa.engine.case.case import Case, Tables
from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.markets.dassa.auction.auction import Auction, Bid, Grain
from dassa.engine.markets.dassa.auction.bid_results import undecided_auctions
from dassa.engine.markets.dassa.auction.bids import BidBook, validate_bids
from dassa.engine.markets.dassa.auction.published import PublishedDay
from dassa.engine.markets.dassa.auction.requirements import Scope, requirement_facts
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, Category, categories_of, rows_by_auction
from dassa.engine.markets.dassa.register.participation import Participation
from dassa.engine.optimise.problem import GaveUpError, Offer
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.ask import UndecidedError
from dassa.rules.language.interpret import Facts

_OF_A_STEP = ("net", "ends", "divisible", "step", "bids_row")


class StandingBids:
    """`steps` holds each bid's steps together and in order."""

    def __init__(self, steps: pl.DataFrame, rules: RulesInForce) -> None:
        self._rules = rules
        # The fewest places that hold every price, so that a refused bid's stray digits change nothing.
        prices = pl.concat([steps[name].unique().cast(pl.String) for name in ("price_eur", "net_price_eur")])
        places = max(2, *prices.str.extract(r"\.([0-9]*[1-9])").str.len_bytes().drop_nulls().unique(), 0)
        self.grain = Grain(rules.number("volume_step"), Fraction(1, 10**places))
        dtype = steps.schema["cumulative_mw"]
        ratio = Fraction(1, 10**dtype.scale if isinstance(dtype, pl.Decimal) else 1) / self.grain.lot_mw
        volume = pl.col("cumulative_mw").to_physical() * pl.lit(ratio.numerator, pl.Int128)
        per_lot, net, ends = pl.lit(ratio.denominator, pl.Int128), pl.col("net"), pl.col("ends")
        opens = pl.col("bid_id").ne_missing(pl.col("bid_id").shift())
        steps = steps.with_columns(
            ticks=pl.col("price_eur").cast(pl.Decimal(38, places)).to_physical(),
            net=pl.col("net_price_eur").cast(pl.Decimal(38, places)).to_physical(),
            ends=volume // per_lot,
            whole=volume % per_lot == 0,
        ).with_columns(
            usable=pl.all_horizontal("whole", pl.col("ticks", "net", "qualifications_row", "units_row").is_not_null()),
            rises=pl.when(opens).then(ends > 0).otherwise((net >= net.shift()) & (ends > ends.shift())),
        )
        self._faults = {
            AuctionKey.of(row): row for row in steps.filter(~(pl.col("usable") & pl.col("rises"))).reverse().to_dicts()
        }
        # Prices are their own net prices unless the value function is in use.
        names = _OF_A_STEP if steps["ticks"].equals(steps["net"]) else (*_OF_A_STEP, "ticks")
        self._columns = [tuple(_narrowed(steps[name]).to_list()) for name in names]
        firsts = steps.with_row_index("start").filter(opens)
        firsts = firsts.with_columns(end=pl.col("start").shift(-1, fill_value=steps.height))
        self._bids = firsts.select(*KEY, "unit", "bid_id", "start", "end", *CATEGORY).partition_by(
            KEY, as_dict=True, include_key=False
        )

    def of(self, key: AuctionKey) -> list[Bid]:
        if (fault := self._faults.get(key)) is not None:
            cause = "fall" if fault["usable"] else "stand with no category, price or whole lots"
            raise UncheckableError("clear.optimisation", f"the rules in force let bid {fault['bid_id']} {cause}")
        if key not in self._bids:
            return []
        position = {tuple(each): index for index, each in enumerate(categories_of(key.service, self._rules.lists))}
        units, names, firsts, lasts, *category = map(pl.Series.to_list, self._bids[key])
        spans = list(map(slice, firsts, lasts))
        net, ends, divisible, steps, rows, *ticks = ([column[span] for span in spans] for column in self._columns)
        offers = map(Offer, [position[each] for each in zip(*category, strict=True)], net, ends, divisible)
        return list(map(Bid, units, names, offers, ticks[0] if ticks else net, steps, rows))


def _narrowed(column: pl.Series) -> pl.Series:
    """Python reads 64-bit integers several times faster."""
    narrow = column.cast(pl.Int64, strict=False) if column.dtype == pl.Int128 else column
    return narrow if narrow.null_count() == column.null_count() else column


_RESULTS = ("published_orders", "published_volumes", "published_prices")
WITHHELD = "other parties' bids are withheld"


def names_auctions(table: str) -> bool:
    """Other tables, such as availability, may cover more than the case is about."""
    return table in ("bids", "requirements", "suspensions") or table.startswith("published_")


def auction_days(case: Case) -> list[dt.date]:
    keyed = [name for name in case.files if names_auctions(name) and set(KEY) <= set(case.store.get(name).columns)]
    return case.store.days(*keyed)


def auction_keys(tables: Tables) -> list[AuctionKey]:
    frames = [
        frame.select(KEY).unique()
        for name, frame in tables.frames.items()
        if names_auctions(name) and set(KEY) <= set(frame.columns) and (frame.height or name == "bids")
    ]
    return sorted(AuctionKey(*row) for row in pl.concat(frames).unique().iter_rows())


@contextmanager
def solving(rule: str = "clear.optimisation") -> Iterator[None]:
    """A solver that gives up leaves its auction unchecked."""
    try:
        yield
    except GaveUpError as error:
        raise UncheckableError(rule, str(error)) from error
    except UndecidedError as error:
        cause = "z3 reached its work limit among the tied allocations"
        raise UncheckableError("price.any-tied-allocation", cause) from error


class AuctionDay:
    """Nothing is worked out until it is needed: a stage that stands on published awards never reads the bids."""

    def __init__(self, tables: Tables, judge: Judge) -> None:
        self.tables, self.judge, self.rules = tables, judge, judge.rules
        self.suspended = {key: rows[0] for key, rows in rows_by_auction(tables["suspensions"]).items()}
        self.without_rad = {key for key, row in self.suspended.items() if not row["rad_available"]}
        self._dam_prices = {row["period"]: row for row in tables["dam_prices"].iter_rows(named=True)}
        self.withheld = bool(self.rules.value("bids_withheld"))
        self._setups: dict[AuctionKey, list[Fault]] = {}
        self._auctions: dict[AuctionKey, Auction] = {}

    @cached_property
    def keys(self) -> list[AuctionKey]:
        return auction_keys(self.tables)

    @cached_property
    def participation(self) -> Participation:
        return Participation(self.tables, self.judge)

    @cached_property
    def book(self) -> BidBook:
        return validate_bids(self.tables, self.judge, self.participation)

    @cached_property
    def standing_steps(self) -> pl.DataFrame:
        return self.book.standing_steps()

    @cached_property
    def undecided(self) -> dict[AuctionKey, UncheckableError]:
        return undecided_auctions(self.book, self.judge)

    @cached_property
    def _standing(self) -> StandingBids:
        return StandingBids(self.standing_steps, self.rules)

    @cached_property
    def requirements(self) -> dict[AuctionKey, list[tuple[Scope, Facts]]]:
        return {
            key: requirement_facts(rows, self.rules)
            for key, rows in rows_by_auction(self.tables["requirements"]).items()
        }

    @cached_property
    def published(self) -> PublishedDay:
        return PublishedDay(self.tables)

    @cached_property
    def _bid_counts(self) -> dict[AuctionKey, int]:
        return {AuctionKey(*key): count for *key, count in self.book.bids.group_by(KEY).len().iter_rows()}

    def category_of(self, unit: str, key: AuctionKey) -> Category | None:
        rows = self.participation.register.filter("alone", unit=unit, service=key.service, direction=key.direction)
        return Category.of(rows.row(0, named=True)) if rows.height else None

    def check_setup(self, key: AuctionKey) -> list[Fault]:
        if key not in self._setups:
            requirements, suspension = self.requirements.get(key, []), self.suspended.get(key)
            results = (self.tables[name].filter(**key._asdict()).height for name in _RESULTS)
            setup = {
                **key._asdict(),
                "has_total": any(scope.is_total for scope, _ in requirements),
                "bids": self._bid_counts.get(key, 0),
                "suspended": suspension is not None,
                "suspensions_row": suspension and suspension["suspensions_row"],
                "published_results": sum(results) if suspension else 0,
            }
            self._setups[key] = self.judge.row("auction_setup", setup)
            self._setups[key] += [fault for _, facts in requirements for fault in self.judge.row("requirement", facts)]
        return list(self._setups[key])

    def facts(self, key: AuctionKey) -> Facts:
        """The auction's key and its period's day-ahead price."""
        dam = self._dam_prices.get(key.period, {})
        cited = {name: dam.get(name) for name in ("dam_prices_row", "dam_prices_table")}
        return {**key._asdict(), "dam_price": dam.get("price_eur_mwh"), **cited}

    def auction(self, key: AuctionKey) -> Auction:
        """Raises UncheckableError where the inputs do not settle what is to be cleared."""
        if self.withheld:
            raise UncheckableError("withheld.explains", WITHHELD)
        return self.known_auction(key)

    def known_auction(self, key: AuctionKey) -> Auction:
        """From the bids that the case holds, which may not be all."""
        if key in self.undecided:
            raise self.undecided[key]
        if key not in self._auctions:
            bids, requirements = self._standing.of(key), self.requirements.get(key, [])
            self._auctions[key] = Auction.of(key, self.rules, self._standing.grain, bids, requirements, self.facts(key))
        return self._auctions[key]
