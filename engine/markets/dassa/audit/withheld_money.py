"""Payment lines that lack a fact: could any value of it give what was published?"""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction

import polars as pl

from dassa.engine.judging.findings import Finding, lines_of, sentence
from dassa.engine.markets.dassa.keys import BIDDER, ENTRY, AuctionKey
from dassa.engine.markets.dassa.settlement.clauses import RULE, Clauses
from dassa.engine.markets.dassa.settlement.derivations import trace_line, why_missing
from dassa.engine.markets.dassa.settlement.payments import KINDS, LINE, Ledger
from dassa.rules.language.ask import Question
from dassa.rules.language.interpret import Facts
from dassa.rules.language.terms import Symbolic, all_of, at_most, number
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.values import digits

# Each costs z3 some hundredths of a second. The rest stay unchecked.
MOST_HOLDERS = 40


def impossible_lines(
    wrong: pl.DataFrame, ledger: Ledger, troubled: Collection[object]
) -> tuple[pl.DataFrame, list[Finding]]:
    """The failing lines that are left, and a breach for each holder whose lines no missing fact could explain."""
    # A penalty has prices of its own, which the holder's other lines do not share.
    kinds = [
        kind for kind, (subject, _) in KINDS.items() if subject == "payment" and ledger.rows_of(kind) is ledger.payments
    ]
    untold = wrong.filter(pl.col("due").is_null(), pl.col("kind").is_in(kinds)).join(
        ledger.unpriced_penalties, on=LINE, how="anti"
    )
    if untold.is_empty():
        return wrong, []
    lines = untold.group_by(BIDDER).agg(kinds="kind", amounts="amount", most=pl.col("amount").max())
    # The ratio only ranks the holders: the most that is published beside what the holding is worth.
    suspicion = pl.col("most").cast(pl.Float64) / (pl.col("held_value_eur").fill_null(0).cast(pl.Float64).abs() + 1)
    holders = ledger.payments.join(lines, on=BIDDER).sort(suspicion, *BIDDER, descending=[True, *[False] * len(BIDDER)])
    findings = []
    for row in holders.head(MOST_HOLDERS).iter_rows(named=True):
        key, published = AuctionKey.of(row), dict(sorted(zip(row["kinds"], row["amounts"], strict=True)))
        if key not in troubled and not _explained(ledger, row, published) and not _may_be_tied(ledger, row, published):
            findings.append(_breach(ledger, row, published))
            own = pl.all_horizontal(pl.col(name) == row[name] for name in BIDDER)
            wrong = wrong.filter(~(own & pl.col("kind").is_in(list(published))))
    return wrong.sort(LINE), findings


def _explained(ledger: Ledger, row: Facts, published: dict[str, Decimal], **changed: None) -> bool:
    """One value of each missing fact must explain all of the holder's lines."""
    rules, script = ledger.stages.judge.rules, Script()
    facts = {**ledger.stages.commitments.facts_of(row, "payment"), **changed}
    if facts["availability_scalar"] is None:
        month = row["trading_day"].replace(day=1)
        limits = ledger.scalars.of(month, rules).filter(**{name: row[name] for name in ENTRY})
        for low, high in limits.select("lowest_scalar", "highest_scalar").drop_nulls().iter_rows():
            facts["availability_scalar"] = scalar = Symbolic(script.declare(Fraction))
            script.require(at_most(number(Fraction(low)), scalar.term, number(Fraction(high))))
    holder, terms = script.row(facts), []
    for kind, amount in published.items():
        due = Symbolic(holder.term(rules["payment"].names[f"{kind}_amount"]))
        line = script.row(
            {**row, "kind": kind, "amount": amount, "published_currency": None, "due": due, "due_as_printed": None}
        )
        terms += [line.term(check.node) for check in rules["published_payment"].checks if check.id == RULE]
    return not Question(script, non_linear=True, limit_share=100).rules_out(all_of(terms))


def _may_be_tied(ledger: Ledger, row: Facts, published: dict[str, Decimal]) -> bool:
    """Might a tie, in the holdings or in the re-clear, explain them?"""
    stages, key = ledger.stages, AuctionKey.of(row)
    if stages.uncertainty(key):
        return True
    if not _explained(ledger, row, published, held_compensation_eur=None):
        return False
    return stages.adjusted.may_tie(key, ledger.parcels.filter(unit=row["unit"]))


def _breach(ledger: Ledger, row: Facts, published: dict[str, Decimal]) -> Finding:
    key, unit = AuctionKey.of(row), row["unit"]
    alone = {kind: amount for kind, amount in published.items() if not _explained(ledger, row, {kind: amount})}
    published = alone or published
    first = next(iter(published))
    lines = " and ".join(f"a {kind} line of {digits(amount, 2)}" for kind, amount in published.items())
    message = f"{unit} has {lines} {row['currency']}, which no value of the missing facts could give"
    message += f" ({why_missing(ledger, key, unit, first)})"
    working = trace_line(ledger, key, unit, first)
    finding = ledger.stages.judge.remark("breach", "settlement", RULE, key, sentence(message), unit=unit).finding
    line = {**row, "kind": first, "amount": published[first], "due": None}
    clause = Clauses(ledger, ledger.lines.filter(unit=unit, kind=first, **key._asdict())).of(line)
    return finding.but(
        clause=clause or finding.clause,
        published=digits(published[first], 2),
        reference=first,
        readings=tuple(working.rests_on()) if working else (),
        derivation=lines_of(working) if working else (),
    )
