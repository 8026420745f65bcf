"""The figures that are published on the way to a price: flags, tags, net imbalance volumes and the marginal price."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from dassa.engine.contract import Checks
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Origins
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.figures import cited, grouped, total, worked
from dassa.engine.markets.imbalance.prices import FiveMinutes, HalfHour
from dassa.engine.markets.imbalance.repeats import TAGS
from dassa.rules.language.interpret import Facts

NET_IMBALANCES, HALF_HOUR_IMBALANCES = "published_net_imbalances", "published_settlement_imbalances"
_RULE = "imbalance.working"
_TAG_COLUMNS = ("imbalance_price_flag", "niv_tag", "par_tag", "imbalance_price_tag")


def sheets(run: Checks, half_hour: HalfHour) -> Iterator[Worksheet | Finding]:
    for part in half_hour.parts:
        if part.tables[NET_IMBALANCES]:
            yield from _balance(part)
        printed = any(row["standing_scarcity_price"] is not None for row in part.tables["backup_prices"])
        if printed and part.published is not None and not part.tables["scarcity_prices"]:
            facts = {**part.given, "applied_price": part.published}
            yield Worksheet("unused_scarcity_price", part.place["trading_day"], [facts])
        if part.tables[TAGS]:
            yield from _tags(run, part)
    for row in half_hour.tables[HALF_HOUR_IMBALANCES]:
        yield _half_hour(half_hour, row)


def _once(table: str, rows: Sequence[Facts]) -> Facts:
    """Rows that print the same figure are checked together, so that a wrong one is one finding."""
    return {**rows[0], "stands_for": {table: [row[f"{table}_row"] for row in rows]}}


def _printed(part: FiveMinutes, column: str) -> dict[Fraction, Facts]:
    figures = grouped(part.tables[NET_IMBALANCES], column)
    return {Fraction(figure): _once(NET_IMBALANCES, rows) for figure, rows in figures.items() if figure is not None}


def _balance(part: FiveMinutes) -> Iterator[Worksheet]:
    day, ranked = part.place["trading_day"], part.ranked
    ours = ranked.facts if ranked else {"matter": part.matter, "niv_mwh": None, "marginal_price": None, "volumes": 0}
    origins = ranked.balance_origins if ranked else None
    for subject, column, fact in (
        ("published_net_imbalance", "niv_mwh", "published_mwh"),
        ("published_marginal_price", "marginal_price", "published_price"),
    ):
        if rows := [{**row, **part.place, **ours, fact: figure} for figure, row in _printed(part, column).items()]:
            yield Worksheet(subject, day, rows, origins)


def _tags(run: Checks, part: FiveMinutes) -> Iterator[Worksheet | Finding]:
    filled = (row for row in part.tables[TAGS] if any(row[name] is not None for name in _TAG_COLUMNS))
    published, day = grouped(filled, "rank"), part.place["trading_day"]
    actions = {each["rank"]: each for each in part.ranked.actions} if part.ranked else {}
    if part.ranked:
        rows = [
            {
                **action,
                **_once(TAGS, published[rank]),
                "volumes": part.ranked.facts["volumes"],
                "action": f"rank {rank}{f' ({unit})' if (unit := action['unit']) else ''} in {part.matter}",
            }
            for rank, action in actions.items()
            if rank in published
        ]
        yield Worksheet(TAGS, day, rows, part.ranked.action_origins)
    place = {"trading_day": day, "period": part.place["period"]}
    for ranks, lack in (
        (published.keys() - actions.keys(), "tags are published, but `acceptances` has no row of that `rank`"),
        (actions.keys() - published.keys() - {None}, "no tags are published, though other acceptances have them"),
    ):
        if ranks:
            message = f"for rank {listed(map(str, sorted(ranks)))} of {part.matter}, {lack}"
            yield run.remark("unchecked", "pricing", _RULE, message, **place, reference=f"{TAGS}, {part.matter}")


def _half_hour(half_hour: HalfHour, row: Facts) -> Worksheet:
    """Like its price, it is checked against what was published of its pricing periods."""
    published = {part: list(_printed(part, "niv_mwh").values()) for part in half_hour.parts}
    taken = {part: rows[0] for part, rows in published.items() if len(rows) == 1}
    own = [part.ranked for part in half_hour.parts if part not in taken]
    theirs = total(
        [*(each["niv_mwh"] for each in taken.values()), *(each.facts["niv_mwh"] if each else None for each in own)]
    )
    volumes = len(taken) + sum(len(each.actions) for each in own if each)

    def origins(_: Facts) -> Origins:
        steps = [cited(NET_IMBALANCES, each, "niv_mwh", part.matter, "MWh") for part, each in taken.items()]
        steps += [each.balance_origins(row)["niv_mwh"] for each in own if each]
        return (
            {}
            if theirs is None
            else {"total_mwh": worked(half_hour.rules, _RULE, theirs, "MWh", *steps, name="total_mwh")}
        )

    facts = {**row, "published_mwh": row["niv_mwh"], "total_mwh": theirs, "volumes": volumes}
    facts["matter"] = "net imbalance volume"
    return Worksheet("published_half_hour_imbalance", row["trading_day"], [facts], origins)
