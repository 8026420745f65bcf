"""Sets the published payments against the ledger, line by line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

import polars as pl
from attrs import evolve

from dassa.engine.judging.findings import sentence
from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.inputs.columns import NO_NUMBER, keeps_all, with_unit_facts
from dassa.engine.markets.dassa.keys import BIDDER, ENTRY, KEY, AuctionKey, key_frame, rows_by_auction
from dassa.engine.markets.dassa.rad.day import NO_NEED
from dassa.engine.markets.dassa.settlement.clauses import RULE, Clauses
from dassa.engine.markets.dassa.settlement.derivations import trace_line, why_missing
from dassa.engine.markets.dassa.settlement.payments import LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.markets.dassa.settlement.scalars import SCALARS
from dassa.engine.markets.dassa.settlement.stages import TIED_RAD, TIED_RECORD
from dassa.rules.language.interpret import Facts

# Each full derivation costs some hundredths of a second; `dassa explain` gives any other.
DERIVED_IN_FULL = 40


def beside_published(ledger: Ledger) -> pl.DataFrame:
    """The facts of `published_payment`, for each line that is due or published."""
    stages = ledger.stages
    published = stages.tables["published_payments"].select(
        *LINE, "amount", "published_payments_row", published_currency="currency"
    )
    due = ledger.lines.select(*LINE, "due", is_due=pl.lit(True))
    lines = due.join(published, on=LINE, how="full", coalesce=True)
    # A line that the ledger lacks is zero, unless the ledger could not cover it.
    uncovered = key_frame(stages.trading.unknown).with_columns(no_holdings=pl.lit(True))
    rad_run = key_frame(stages.rad.auctions).with_columns(rad_run=pl.lit(True))
    lines = lines.join(uncovered, on=KEY, how="left").join(rad_run, on=KEY, how="left")
    covered = pl.col("no_holdings").is_null() & ((pl.col("kind") != "rad") | pl.col("rad_run").is_not_null())
    lines = lines.with_columns(
        pl.col("amount").fill_null(0),
        due=pl.when("is_due").then("due").when(covered).then(pl.lit(0).cast(lines.schema["due"])),
    )
    lines = lines.select(*LINE, "amount", "published_currency", "published_payments_row", "due")
    if (rounded := ledger.payments.drop_nulls("printed_scalar")).is_empty():
        lines = lines.with_columns(due_as_printed=NO_NUMBER)
    else:
        printed = ledger.scaled(rounded, "dassa", availability_scalar="printed_scalar")
        lines = lines.join(printed.rename({"due": "due_as_printed"}), on=LINE, how="left")
    return with_unit_facts(lines.sort(LINE), stages.tables)


def failing(lines: pl.DataFrame, judge: Judge) -> pl.DataFrame:
    """The lines that do not hold, with `holds` false, or null where that cannot be told."""
    return lines.with_columns(holds=keeps_all(judge, "published_payment", lines)).filter(
        pl.col("holds").ne_missing(True)
    )


def without_those_right_in(wrong: pl.DataFrame, other: Ledger) -> pl.DataFrame:
    """Drops the lines that hold against another ledger, in the auctions that it covers."""
    covered = wrong.join(key_frame(other.stages.keys), on=KEY, how="semi").select(LINE)
    still_wrong = failing(beside_published(other), Judge(other.rules))
    return wrong.join(covered.join(still_wrong, on=LINE, how="anti"), on=LINE, how="anti", maintain_order="left")


def allowing_for_ties(wrong: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Drops an auction's charges if they are all right at the prices of one tied allocation of its re-clear."""
    stages = ledger.stages
    if not ledger.uses_adjusted_prices:
        return wrong
    charges = pl.col("kind").is_in(OWED_BY_THE_UNIT)
    for key in rows_by_auction(wrong.filter(charges, ~pl.col("holds"))):
        here = pl.all_horizontal(pl.col(name) == value for name, value in key._asdict().items()) & charges
        try:
            for pricing in stages.adjusted.alternatives(key, ledger.parcels.filter("owed")):
                other = evolve(stages.only([key]), adjusted_pricings={key: pricing}, checking=False)
                if without_those_right_in(wrong.filter(here), Ledger(other, ledger.scalars)).is_empty():
                    wrong = wrong.filter(~here)
                    break
        except UncheckableError:
            wrong = wrong.with_columns(holds=pl.when(~here).then("holds"))
    return wrong


def with_uncertainty(wrong: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Adds `uncertainty`: why a line that differs from ours might be right all the same."""
    stages, tied = ledger.stages, _within_tied_scalars(wrong, ledger)

    @cache
    def uncertainty(key: AuctionKey, rad: bool) -> str | None:
        auction = stages.rad.auctions.get(key) if rad else None
        return TIED_RAD if auction and auction.may_tie() else stages.uncertainty(key)

    def of(row: Facts) -> str | None:
        # No tie changes a unit's currency.
        if row["holds"] is not False or (row["amount"] and row["published_currency"] != row["currency"]):
            return None
        key, charge = AuctionKey.of(row), row["kind"] in OWED_BY_THE_UNIT
        if row["kind"] == "penalty" and row["amount"] and _penalty_may_tie(ledger, key, row["unit"]):
            return "the re-clear that values the penalty ties"
        priced_by_rad = (
            "rad_price_eur" in ledger.facts_needed(owed=charge) and "published_rad_prices" not in stages.tables
        )
        return uncertainty(key, row["kind"] == "rad" or priced_by_rad) or (
            TIED_RECORD if tuple(row[name] for name in LINE) in tied else None
        )

    return wrong.with_columns(uncertainty=pl.Series([of(row) for row in wrong.iter_rows(named=True)], dtype=pl.String))


def not_holding(lines: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The lines that fail the audit's checks: each `differs`, or else a tie or a missing fact leaves it `open`."""
    wrong = with_uncertainty(allowing_for_ties(failing(lines, Judge(ledger.stages.judge.rules)), ledger), ledger)
    left_open = pl.col("holds").is_null() | pl.col("uncertainty").is_not_null()
    return wrong.select(*LINE, differs=~left_open, open=left_open)


def _penalty_may_tie(ledger: Ledger, key: AuctionKey, unit: str) -> bool:
    own_prices = ledger.penalty_prices is not ledger.stages.adjusted and ledger.uses_adjusted_prices
    return own_prices and ledger.penalty_prices.may_tie(key, ledger.parcels.filter("owed", unit=unit))


def _within_tied_scalars(wrong: pl.DataFrame, ledger: Ledger) -> set[tuple[object, ...]]:
    """The lines that would hold at some scalars that ties elsewhere in the case allow."""
    rules, month, record = ledger.rules, ledger.month, ledger.scalars.record
    found: set[tuple[object, ...]] = set()
    for kind in ("dassa", "rad") if record["most_confirmed_mw"].max() or record["tied_incidents"].max() else ():
        if (lines := wrong.filter(~pl.col("holds"), kind=kind)).is_empty():
            continue
        # A published scalar says which way the ties went.
        ends = ledger.scalars.tied_range(month, rules).join(
            ledger.scalars.tables["published_scalars"].filter(month=month), on=ENTRY, how="anti"
        )
        rows = ledger.rows_of(kind).join(lines, on=BIDDER, how="semi").join(ends, on=ENTRY)
        for end in ("least", "most"):
            due = ledger.scaled(rows, kind, **{name: f"{end}_{name}" for name in SCALARS})
            lines = lines.join(due.rename({"due": end}), on=LINE)
        found |= {
            tuple(row[name] for name in LINE)
            for row in lines.drop_nulls(["least", "most"]).iter_rows(named=True)
            if Judge(rules).holds(
                "published_payment", {**row, "due": min(max(row["amount"], row["least"]), row["most"])}
            )
        }
    return found


def payment_faults(wrong: pl.DataFrame, ledger: Ledger, in_full: int = DERIVED_IN_FULL) -> Iterator[Fault]:
    """`wrong` has been through `with_uncertainty`."""
    stages, judge, clauses = ledger.stages, Judge(ledger.rules), Clauses(ledger, wrong)
    derived = 0
    for key, rows in rows_by_auction(wrong).items():
        untold: dict[str, list[Facts]] = {}
        for row in rows:
            if row["holds"] is None or row["uncertainty"]:
                untold.setdefault(_why_untold(ledger, key, row), []).append(row)
                continue
            derived += 1
            working = trace_line(ledger, key, row["unit"], row["kind"]) if derived <= in_full else None
            faults = judge.row("published_payment", row, lambda _, step=working: {"due": step} if step else {})  # type: ignore[misc]
            fault = next(fault for fault in faults if fault.severity != "unchecked")
            # With no derivation wanted, only the fault's place is.
            clause = clauses.of(row) if in_full and fault.finding.rule == RULE else None
            yield fault.but(clause=clause) if clause else fault
        if key not in stages.trading.unknown:
            yield from (_unchecked(judge, key, cause, lines) for cause, lines in untold.items())
    for key, cause in stages.trading.unknown.items():
        yield judge.remark("unchecked", "settlement", RULE, key, f"the payments of this auction are unchecked: {cause}")
    reported = {AuctionKey(*key) for key in wrong.filter(kind="rad").select(KEY).iter_rows()}
    for key in stages.rad.unknown.keys() - stages.trading.unknown.keys() - reported:
        message = f"the RAD payments are unchecked: {stages.rad.unknown[key]}"
        yield judge.remark("unchecked", "settlement", RULE, key, message)


def _why_untold(ledger: Ledger, key: AuctionKey, row: Facts) -> str:
    if row["holds"] is False:
        return f"the amount differs from the re-run's, but {row['uncertainty']}"
    if row["due"] is not None:
        return "the unit is not in `units`" if row["zone"] is None else "its tied re-clear could not be searched"
    if row["kind"] == "rad" and key not in ledger.stages.rad.auctions:
        return ledger.stages.rad.unknown.get(key, NO_NEED)
    return why_missing(ledger, key, row["unit"], row["kind"])


def _unchecked(judge: Judge, key: AuctionKey, cause: str, lines: Sequence[Facts]) -> Fault:
    units = list(dict.fromkeys(line["unit"] for line in lines))
    kinds = " and ".join(dict.fromkeys(line["kind"] for line in lines))
    message = f"the {kinds} line{'s' * (len(lines) > 1)} of {listed(units, 3)} could not be checked: {cause}"
    fault = judge.remark(
        "unchecked", "settlement", RULE, key, sentence(message), unit=units[0] if len(units) == 1 else None
    )
    return fault.but(published=f"{lines[0]['amount']:f}" if len(lines) == 1 and Fraction(lines[0]["amount"]) else None)
