"""The monthly scalars of each unit and product."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

import polars as pl
from attrs import evolve, field, frozen

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.markets.dassa.inputs.columns import MW, NO_NUMBER, either, sum_if_known
from dassa.engine.markets.dassa.keys import ENTRY
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.tree import Fact, Node, Operation, children, walk
from dassa.rules.language.values import IRISH_TIME, round_half_away, to_datetime

SCALARS = ("availability_scalar", "event_scalar")
PUBLISHED = dict(zip(SCALARS, ("published_availability", "published_event"), strict=True))
# For the auctions in which a tie may have gone another way: our two sums, and the most that each could have been.
TIED = ("tied_confirmed_mw", "tied_unavailable_mw", "most_confirmed_mw", "most_unavailable_mw")
# The incidents that are not counted, and their scores; of those, the ones that may count; and any that a tie may move.
VOID = ("void_incidents", "void_q", "open_incidents", "tied_incidents")
# `doubtful_mw` may or may not have been confirmed and unavailable.
RECORD = {
    **dict.fromkeys(ENTRY, pl.String()),
    "month": pl.Date(),
    **dict.fromkeys(("confirmed_mw", "unavailable_mw", "doubtful_mw", *TIED, *VOID), MW),
}
SUMS = {"weighted_shares": "weighted_share", "share_weights": "share_weight", "weighted_ks": "weighted_k"}
_ROOT_PLACES = 15
AVAILABILITY_CHECK = "scalar.published-availability"


@lru_cache(maxsize=4096)
def facts_read(node: Node) -> frozenset[str]:
    """The facts that a rule may read. A branch that the parameters and readings rule out reads nothing."""
    if isinstance(node, Fact):
        return frozenset([node.name])
    if isinstance(node, Operation) and node.operator == "if":
        condition, then, otherwise = node.operands
        if not any(isinstance(each, Fact) for each in walk(condition)):
            return facts_read(then if Interpreter({}).value(condition) else otherwise)
    return frozenset().union(*map(facts_read, children(node)))


def months_before(month: dt.date, count: int) -> dt.date:
    year, index = divmod(month.year * 12 + month.month - 1 - count, 12)
    return dt.date(year, index + 1, 1)


def _at_extreme(monthly: pl.DataFrame, unsure: pl.Expr, *, worst: bool) -> pl.DataFrame:
    """With the worst or the best incident factor in each month in which an incident may or may not count."""
    moved = (unsure > 0) & (pl.col("q_total") + pl.col("void_q") > 0)
    return monthly.with_columns(
        incidents=pl.when(moved).then(1).otherwise("incidents"),
        q_total=pl.when(moved).then(pl.lit(int(worst), monthly.schema["q_total"])).otherwise("q_total"),
    )


def _cube_root(number: Decimal) -> Fraction:
    context = Context(prec=40)
    return round_half_away(Fraction(context.power(max(number, Decimal(0)), context.divide(1, 3))), _ROOT_PLACES)


@frozen(eq=False)
class Scalars:
    """`record` holds the sums over the case's own periods; `tables`, the case's tables that have no trading day."""

    record: pl.DataFrame
    tables: Mapping[str, pl.DataFrame]
    trust_published: bool = True
    _months: dict[tuple[dt.date, RulesInForce], tuple[pl.DataFrame, pl.DataFrame]] = field(factory=dict, init=False)
    _ranges: dict[tuple[dt.date, RulesInForce], pl.DataFrame] = field(factory=dict, init=False)

    def corrected(self) -> Scalars:
        return evolve(self, trust_published=False)

    def with_changes(self, changes: list[pl.DataFrame]) -> Scalars:
        return evolve(self, record=stacked([self.record, *changes]).group_by(*ENTRY, "month").sum())

    def incidents(self, rules: RulesInForce) -> pl.DataFrame:
        """Each with the month of its trading day."""
        local = pl.col("at").dt.convert_time_zone(IRISH_TIME.key)
        late = local.dt.time() >= to_datetime(rules.number("day_starts")).time()
        day = local.dt.date() + pl.duration(days=late.cast(pl.Int32))
        return self.tables["incidents"].with_columns(month=day.dt.month_start())

    def _monthly(self, month: dt.date, rules: RulesInForce) -> pl.DataFrame:
        """The facts of `performance_month`, for every unit and product."""
        backs = rules.lists["month_back"]
        window = pl.DataFrame({"month_back": backs, "month": [months_before(month, n) for n in range(len(backs))]})
        nothing = dict.fromkeys(("doubtful_mw", *TIED, *VOID), pl.lit(0, pl.Decimal(38, 0)))
        history = self.tables["history"].with_columns(**nothing).select(list(RECORD))
        volumes = stacked([self.record, history]).group_by(*ENTRY, "month").sum()
        scores = self.incidents(rules).group_by(*ENTRY, "month").agg(incidents=pl.len(), q_total=pl.col("q").sum())
        named = [self.record, self.tables["qualifications"], self.tables["published_scalars"]]
        frame = pl.concat([each.select(ENTRY) for each in named]).unique().join(window, how="cross")
        for sums in (volumes, scores):
            frame = frame.join(sums, on=[*ENTRY, "month"], how="left")
        frame = frame.fill_null(0).with_columns(pl.col(pl.Decimal).fill_null(0))
        return frame.sort(*ENTRY, "month_back").with_columns(
            incidents=pl.col("incidents") - pl.col("void_incidents").cast(pl.Int64),
            q_total=pl.col("q_total") - pl.col("void_q"),
        )

    def _from_months(self, monthly: pl.DataFrame, rules: RulesInForce) -> pl.DataFrame:
        months = rules["performance_month"].define(monthly, *SUMS.values())
        whole = (sum_if_known(name).alias(total) for total, name in SUMS.items())
        sums = rules["scalars"].define(months.group_by(ENTRY, maintain_order=True).agg(whole), "average_availability")
        wanted = any("average_root" in facts_read(rules["scalars"].names[name]) for name in SCALARS)
        roots = [(_cube_root(each) if wanted and each is not None else None,) for each in sums["average_availability"]]
        return rules["scalars"].define(sums.hstack(exact_frame(roots, {"average_root": pl.Decimal(38, 0)})), *SCALARS)

    def worked_out(self, month: dt.date, rules: RulesInForce) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The facts of each month that counts, and the scalars that they give."""
        if (month, rules) not in self._months:
            known = self._monthly(month, rules)
            best = known.with_columns(confirmed_mw=pl.col("confirmed_mw") + pl.col("doubtful_mw"))
            scalars = self._from_months(best, rules).with_columns(
                lowest_scalar="availability_scalar", highest_scalar="availability_scalar"
            )
            if known["doubtful_mw"].max():
                worst = best.with_columns(unavailable_mw=pl.col("unavailable_mw") + pl.col("doubtful_mw"))
                scalars = scalars.with_columns(lowest_scalar=self._from_months(worst, rules)["availability_scalar"])
                settled = pl.col("lowest_scalar") == pl.col("highest_scalar")
                scalars = scalars.with_columns(availability_scalar=pl.when(settled).then("availability_scalar"))
            if known["open_incidents"].max():
                least, most = (
                    self._from_months(_at_extreme(best, pl.col("open_incidents"), worst=worst), rules)["event_scalar"]
                    for worst in (True, False)
                )
                scalars = scalars.with_columns(event_scalar=pl.when(least == most).then("event_scalar"))
            self._months[month, rules] = best, scalars
        return self._months[month, rules]

    def tied_range(self, month: dt.date, rules: RulesInForce) -> pl.DataFrame:
        """The least and the most that ties could make each scalar, where either is not one figure."""
        if (month, rules) not in self._ranges:
            monthly = self.worked_out(month, rules)[0].filter(
                (pl.col("most_confirmed_mw") + pl.col("tied_incidents") > 0).any().over(ENTRY)
            )
            confirmed, unavailable = (
                pl.col(name) - pl.col(f"tied_{name}") for name in ("confirmed_mw", "unavailable_mw")
            )
            lost = pl.col("most_unavailable_mw")
            worst = monthly.with_columns(
                confirmed_mw=confirmed + lost, unavailable_mw=unavailable + lost + pl.col("doubtful_mw")
            )
            best = monthly.with_columns(
                confirmed_mw=confirmed + pl.col("most_confirmed_mw"), unavailable_mw=unavailable
            )
            least, most = (
                self._from_months(_at_extreme(each, pl.col("tied_incidents"), worst=each is worst), rules)
                for each in (worst, best)
            )
            ends = least.select(
                *ENTRY,
                **{f"least_{name}": name for name in SCALARS},
                **{f"most_{name}": most[name] for name in SCALARS},
            )
            moves = (pl.col(f"least_{name}") != pl.col(f"most_{name}") for name in SCALARS)
            self._ranges[month, rules] = ends.filter(pl.any_horizontal(moves))
        return self._ranges[month, rules]

    def beside_published(self, month: dt.date, rules: RulesInForce) -> pl.DataFrame:
        published = self.tables["published_scalars"].filter(month=month).drop("month").rename(PUBLISHED)
        return self.worked_out(month, rules)[1].join(published, on=ENTRY, how="left", maintain_order="left")

    def of(self, month: dt.date, rules: RulesInForce) -> pl.DataFrame:
        """The scalars that payments are checked by: the published one, where it is wrong or ours is not known.

        `printed_scalar` is a published availability scalar that is ours, rounded.
        """
        frame = self.beside_published(month, rules).with_columns(printed_scalar=NO_NUMBER)
        if frame["published_event"].null_count() < frame.height:
            verdicts = rules["published_scalar"].verdicts(frame.with_columns(category=pl.lit(f"{month:%Y-%m}")))
            near = pl.lit(verdicts[AVAILABILITY_CHECK]) if AVAILABILITY_CHECK in verdicts else pl.lit(False)
            ours = pl.col("availability_scalar").is_not_null() & (near.fill_null(True) | (not self.trust_published))
            rounded = near & (pl.col("published_availability") != pl.col("availability_scalar"))
            frame = frame.with_columns(
                printed_scalar=pl.when(rounded).then("published_availability"),
                published_availability=pl.when(~ours).then("published_availability"),
                published_event=pl.when(
                    pl.col("event_scalar").is_null()
                    | (self.trust_published & (pl.col("published_event") != pl.col("event_scalar")))
                ).then("published_event"),
            )
            frame = frame.with_columns(
                availability_scalar=either(frame, "published_availability", "availability_scalar"),
                event_scalar=either(frame, "published_event", "event_scalar"),
            )
        return frame

    def differ(self, month: dt.date, rules: RulesInForce) -> bool:
        """Is any published scalar used in place of ours?"""
        used = self.of(month, rules).select(*PUBLISHED.values())
        return any(column.null_count() < len(column) for column in used)
