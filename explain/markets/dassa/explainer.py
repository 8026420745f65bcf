"""What DASSA adds to the general explanations."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from dassa.engine.contract import Market, PartRun, in_turn
from dassa.engine.judging.findings import Finding, cited
from dassa.engine.judging.judge import Fault
from dassa.engine.markets.dassa.auction.bid_results import BidFaults
from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.engine.markets.dassa.audit.later_stages import Carried, audit_later_stages
from dassa.engine.markets.dassa.run import DassaRun
from dassa.engine.markets.dassa.settlement.payments import OWED_BY_THE_UNIT, Ledger
from dassa.engine.markets.dassa.settlement.statement import statement_lines
from dassa.explain.accounts import Explanation
from dassa.explain.curves import Curve
from dassa.explain.explainer import Explainer
from dassa.explain.markets.dassa.curves import curve_of
from dassa.explain.markets.dassa.disputed import DisputedAuctions
from dassa.explain.markets.dassa.outcomes import outcome_conflict
from dassa.explain.markets.dassa.payments import TITLES
from dassa.explain.markets.dassa.refusals import explain_refusal
from dassa.explain.markets.dassa.unit import auction_account
from dassa.explain.statement import Form
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted

# In each part, the auctions with only a note that get a supply curve.
_CURVES_FOR_NOTES = 6
_STATEMENT = Form(
    names=(
        ("Day", "tight", "{trading_day}"),
        ("Period", "number", "{period}"),
        ("Product", "tight", "{service} {direction}"),
        ("Unit", "", "{unit}"),
        ("Kind", "", "{kind}"),
    ),
    factors=(
        ("MW", "volume_mw", 0),
        ("EUR/MW", "price_eur", 2),
        ("Availability", "availability_scalar", 0),
        ("Event", "event_scalar", 0),
        ("Rate", "exchange_rate", 0),
    ),
    charges=OWED_BY_THE_UNIT,
    follows_from="awards, prices, trades, confirmations, adjusted prices, RAD results and scalars",
    formula="Each line is its MW × EUR/MW × both scalars × the exchange rate, rounded to the cent;"  # noqa: RUF001
    " an empty factor does not apply.",
)


class DassaExplainer(Explainer):
    has_unit_accounts = True
    disputed = DisputedAuctions
    titles = TITLES
    statement_form = _STATEMENT

    def finding(self, fault: Fault) -> Finding:
        if isinstance(fault.about, BidFaults) and fault.about.broken:
            conflict, remedies = explain_refusal(fault.about, fault.about.rules)
            return fault.finding.but(conflict=conflict, remedies=remedies)
        if isinstance(fault.about, Outcome) and fault.severity == "breach":
            return fault.finding.but(conflict=outcome_conflict(fault, fault.about))
        return super().finding(fault)

    def at_stake(self, run: PartRun, findings: list[Finding]) -> list[Finding]:
        """The audit has already run the ledger again with each wrong figure put right."""
        return findings

    def statement(self, run: PartRun, party: str) -> pl.DataFrame:
        assert isinstance(run, DassaRun)
        return statement_lines(Ledger(run.replica.unaudited, run.shared), party)

    def curves(self, run: PartRun, findings: Sequence[Finding]) -> list[Curve]:
        assert isinstance(run, DassaRun)
        troubled = {each.auction for each in findings if each.severity != "note"}
        noted = {each.auction for each in findings if each.stage != "monitoring"} - troubled
        troubled.update(sorted(noted)[:_CURVES_FOR_NOTES])
        return [curve_of(audit.outcome) for audit in run.audits if audit.outcome and audit.key in troubled]

    def unit(self, market: Market, unit: str) -> Explanation:
        """Covers each auction of the period in which the unit took part."""
        if not market.parts():
            cause = f"the case holds no auction for {market.selection}"
            raise InputError([Problem(market.case.name, cause, "for a charge, use --matter")])
        run, services = market.run(market.prepare(in_turn, "results")), market.book.lists["service"]
        assert isinstance(run, DassaRun)
        audits = sorted(run.audits, key=lambda each: (services.index(each.key.service), each.key.direction != "up"))
        faults = audit_later_stages(run.ledger, [fault for each in audits for fault in each.all_faults()], Carried())
        findings = [fault.finding for fault in faults]
        accounts = tuple(filter(None, (auction_account(run.ledger, audit, findings, unit) for audit in audits)))
        if not accounts:
            units = run.tables["units"]["unit"].to_list()
            hint = "try another period or service" if unit in units else suggest(unit, units)
            hint = hint if unit in units or hint.endswith("?") else "`units` lists the units"
            raise InputError([Problem("--unit", f"{quoted(unit)} has no bid and no order for {run.selection}", hint)])
        (period,), files = run.selection.periods, dict(run.case.files)
        told = Explanation(unit=unit, trading_day=run.tables.day, period=period, auctions=accounts, files=files)
        return cited(told, run.case)


EXPLAINER = DassaExplainer()
