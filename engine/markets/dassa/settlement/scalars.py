"""The monthly scalars of each unit and product."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction

import polars as pl
from attrs import evolve, field, frozen

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Fault, Judge, Origins
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.commitments.confirmation import either
from dassa.engine.markets.dassa.register.entries import ENTRY
from dassa.engine.markets.dassa.settlement.facts_read import facts_read
from dassa.engine.markets.dassa.settlement.ties import TIED_RECORD, as_unchecked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.trace import Step
from dassa.rules.language.values import IRISH_TIME, digits, exact, round_half_away, to_datetime

SCALARS = ("availability_scalar", "event_scalar")
# For the auctions in which a tie may have gone another way: our two sums, and the most that each could have been.
TIED = ("tied_confirmed_mw", "tied_unavailable_mw", "most_confirmed_mw", "most_unavailable_mw")
# The incidents that are not counted, and their scores; of those, the ones that may count; and any that a tie may move.
VOID = ("void_incidents", "void_q", "open_incidents", "tied_incidents")
# `doubtful_mw` may or may not have been confirmed and unavailable.
RECORD = {
    **dict.fromkeys(ENTRY, pl.String()),
    "month": pl.Date(),
    **dict.fromkeys(("confirmed_mw", "unavailable_mw", "doubtful_mw", *TIED, *VOID), pl.Decimal(38, 3)),
}
_SUMS = {"weighted_shares": "weighted_share", "share_weights": "share_weight", "weighted_ks": "weighted_k"}
_ROOT_PLACES = 15
_AVAILABILITY = "scalar.published-availability"
# Each check, with the scalar that it is on and that scalar's published figure.
_CHECKED = {
    _AVAILABILITY: ("availability_scalar", "published_availability"),
    "scalar.published-event": ("event_scalar", "published_event"),
}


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
        months = rules["performance_month"].define(monthly, *_SUMS.values())
        whole = (
            pl.when(pl.col(name).null_count() == 0).then(pl.col(name).sum()).alias(total)
            for total, name in _SUMS.items()
        )
        sums = rules["scalars"].define(months.group_by(ENTRY, maintain_order=True).agg(whole), "average_availability")
        wanted = any("average_root" in facts_read(rules["scalars"].names[name]) for name in SCALARS)
        roots = [(_cube_root(each) if wanted and each is not None else None,) for each in sums["average_availability"]]
        return rules["scalars"].define(sums.hstack(exact_frame(roots, {"average_root": pl.Decimal(38, 0)})), *SCALARS)

    def _worked_out(self, month: dt.date, rules: RulesInForce) -> tuple[pl.DataFrame, pl.DataFrame]:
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
            monthly = self._worked_out(month, rules)[0].filter(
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

    def _beside_published(self, month: dt.date, rules: RulesInForce) -> pl.DataFrame:
        names = {"availability_scalar": "published_availability", "event_scalar": "published_event"}
        published = self.tables["published_scalars"].filter(month=month).drop("month").rename(names)
        return self._worked_out(month, rules)[1].join(published, on=ENTRY, how="left", maintain_order="left")

    def of(self, month: dt.date, rules: RulesInForce) -> pl.DataFrame:
        """The scalars that payments are checked by: the published one, where it is wrong or ours is not known.

        `printed_scalar` is a published availability scalar that is ours, rounded.
        """
        frame = self._beside_published(month, rules).with_columns(printed_scalar=pl.lit(None, pl.Decimal(38, 0)))
        if frame["published_event"].null_count() < frame.height:
            verdicts = rules["published_scalar"].verdicts(frame.with_columns(category=pl.lit(f"{month:%Y-%m}")))
            near = pl.lit(verdicts[_AVAILABILITY]) if _AVAILABILITY in verdicts else pl.lit(False)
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
        used = self.of(month, rules).select("published_availability", "published_event")
        return any(column.null_count() < len(column) for column in used)

    def origins(self, facts: Facts, month: dt.date, rules: RulesInForce) -> Origins:
        """The working behind the two scalars of the unit and product that `facts` names."""
        place = {name: facts[name] for name in ENTRY}
        monthly = self._worked_out(month, rules)[0].filter(**place).to_dicts()
        if not monthly:
            return {}
        row = self.of(month, rules).filter(**place).row(0, named=True)
        sums = {}
        for total, name in _SUMS.items():
            steps = [
                self._month_step(name, each, rules)
                for each in monthly
                if name != "weighted_k" or each["incidents"] or each["void_incidents"]
            ]
            shown = "missing" if row[total] is None else digits(row[total])
            steps = steps if name != "share_weight" else []
            about = rules["scalars"].names[total]
            sums[total] = Step(
                "fact", total, exact(row[total]), shown, getattr(about, "about", ""), inputs=tuple(steps)
            )
        origins = {name: rules["scalars"].trace(name, rules["scalars"].inputs(row), sums) for name in SCALARS}
        if row["lowest_scalar"] != row["highest_scalar"]:
            del origins["availability_scalar"]
        if self._worked_out(month, rules)[1].filter(**place)["event_scalar"].null_count():
            del origins["event_scalar"]
        return origins

    def published_origins(self, facts: Facts, month: dt.date, rules: RulesInForce) -> Origins:
        """As `origins`, but citing the published scalar where that is the one used."""
        origins = dict(self.origins(facts, month, rules))
        for row in self.of(month, rules).filter(**{name: facts[name] for name in ENTRY}).iter_rows(named=True):
            for name, column in zip(SCALARS, ("published_availability", "published_event"), strict=True):
                if row[column] is not None:
                    about, number = f"the published {name.replace('_', ' ')}", row["published_scalars_row"]
                    origins[name] = Step(
                        "fact",
                        name,
                        exact(row[column]),
                        digits(row[column]),
                        about,
                        table="published_scalars",
                        row=number,
                    )
        return origins

    def _month_step(self, name: str, facts: Facts, rules: RulesInForce) -> Step:
        place = {key: facts[key] for key in (*ENTRY, "month")}
        history = self.tables["history"].filter(**place).to_dicts()
        origins = {}
        for column in ("confirmed_mw", "unavailable_mw"):
            parts = [
                Step(
                    "fact",
                    column,
                    exact(row[column]),
                    f"{digits(row[column])} MW",
                    "in other periods",
                    table="history",
                    row=row["history_row"],
                )
                for row in history
            ]
            if own := Fraction(facts[column]) - sum(Fraction(row[column]) for row in history):
                parts.append(rules.procedure("scalar.monthly-record", f"{digits(own)} MW", name=column, value=own))
                parts[-1] = evolve(parts[-1], about="in this case's periods")
            about = f"{column.removesuffix('_mw')} in {facts['month']:%Y-%m}"
            whole = Step(
                "fact", column, exact(facts[column]), f"{digits(facts[column])} MW", about, inputs=tuple(parts)
            )
            origins[column] = evolve(parts[0], about=f"{about}, {parts[0].about}") if len(parts) == 1 else whole
        scores = (
            tuple(
                Step(
                    "fact",
                    "q",
                    exact(row["q"]),
                    digits(row["q"]),
                    f"the incident of {row['at'].astimezone(IRISH_TIME):%Y-%m-%d %H:%M}",
                    table="incidents",
                    row=row["incidents_row"],
                )
                for row in self.incidents(rules).filter(**place).sort("at").iter_rows(named=True)
            )
            if name == "weighted_k"
            else ()
        )
        if facts["void_incidents"]:
            left_out = f"{digits(facts['void_incidents'])} left out, as the unit held nothing then"
            scores += (rules.procedure("scalar.incident-of-holder", left_out),)
            origins["incidents"] = Step(
                "fact",
                "incidents",
                exact(facts["incidents"]),
                digits(facts["incidents"]),
                "the incidents that count",
                inputs=scores,
            )
        origins["q_total"] = Step(
            "fact",
            "q_total",
            exact(facts["q_total"]),
            digits(facts["q_total"]),
            "the sum of their scores",
            inputs=scores,
        )
        step = rules["performance_month"].trace(name, facts, origins)
        return evolve(step, about=f"{facts['month']:%Y-%m}. {step.about}")

    def check(self, month: dt.date, judge: Judge, **place: str) -> list[Fault]:
        """Every unit's, or those of the unit and product that `place` gives."""
        frame = self._beside_published(month, judge.rules).drop_nulls("published_scalars_row").filter(True, **place)
        frame = frame.with_columns(category=pl.lit(f"{month:%Y-%m}"))
        faults = judge.frame("published_scalar", frame, lambda facts: self.origins(facts, month, judge.rules))
        faults = [
            as_unchecked(each, TIED_RECORD) if self._may_be_tied(each, month, judge.rules) else each for each in faults
        ]
        return faults if place else faults + self._left_out(month, judge)

    def _may_be_tied(self, fault: Fault, month: dt.date, rules: RulesInForce) -> bool:
        if fault.severity != "breach" or fault.check is None or fault.check.id not in _CHECKED:
            return False
        scalar, column = _CHECKED[fault.check.id]
        ends = self.tied_range(month, rules).filter(**{name: fault.facts[name] for name in ENTRY})
        pairs = ends.select(f"least_{scalar}", f"most_{scalar}").drop_nulls().iter_rows()
        nearest = (min(max(fault.facts[column], least), most) for least, most in pairs)
        return any(Interpreter({**fault.facts, scalar: each}).value(fault.check.node) for each in nearest)

    def _left_out(self, month: dt.date, judge: Judge) -> list[Fault]:
        published = self.tables["published_scalars"]
        if published.is_empty():
            return []
        holders = self.record.filter(pl.col("confirmed_mw") > 0, month=month).join(
            published, on=[*ENTRY, "month"], how="anti"
        )
        names = listed(" ".join(row) for row in holders.select(ENTRY).sort(ENTRY).iter_rows())
        return judge.row("scalar_list", {**dict.fromkeys(ENTRY), "category": f"{month:%Y-%m}", "left_out": names})
