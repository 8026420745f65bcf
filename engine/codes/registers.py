"""The facts of who may take part: each record with the register entries, bids and orders that bear on it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from dassa.engine.auction.register import ENTRY
from dassa.engine.calendar import duration, period_start
from dassa.engine.case.read import frames_of
from dassa.engine.codes.joins import Joins, Row, auction_of, cited, in_force, taken
from dassa.engine.market import KEY, PRODUCT
from dassa.engine.trading.floor import TSO

# Each table of submissions, with its column for the unit that takes volume on, and the table of its results.
_SUBMISSIONS = {
    "bids": ("unit", "published_bid_status"),
    "rad_offers": ("unit", "published_rad_status"),
    "trade_orders": ("unit", "published_order_status"),
    "bilateral_trades": ("buyer", "published_bilateral_status"),
}
_AWARDS = {"bids": ("published_orders", "awarded_mw"), "rad_offers": ("published_rad_orders", "assigned_mw")}


def eligibilities(joins: Joins) -> Iterator[Row]:
    for row in joins.rows("unit_eligibility"):
        facts = {**row, **taken(joins.one("units", row, "unit"), "units", "technology")}
        if "qualifications" in joins:
            own = {entry["service"] for entry in joins.find("qualifications", row, "unit")}
            facts |= {f"gives_{service.lower()}": service in own for service in joins.book.lists["service"]}
            facts["qualified"] = bool(own)
        yield facts


def party_entries(joins: Joins) -> Iterator[Row]:
    by_party: dict[str, Row] = {}
    by_id: dict[str, Row] = {}
    for row in sorted(joins.rows("party_register"), key=lambda row: row["effective_on"]):
        if row["party_id"] is not None:
            own, holder = by_party.setdefault(row["matter"], row), by_id.setdefault(row["party_id"], row)
            row |= {"first_id": own["party_id"], **cited("first_id", "party_register", own)}
            row |= {"first_holder": holder["matter"], **cited("first_holder", "party_register", holder)}
        yield row


def tested_entries(joins: Joins) -> Iterator[Row]:
    if "qualifications" not in joins:
        yield from ({**report, "paired": False} for report in joins.rows("test_reports"))
    for entry in joins.rows("qualifications"):
        facts = taken(entry, "qualifications", *ENTRY, "qualified_mw", "valid_from", "valid_to")
        facts |= {"registered_response": entry["response"], "registered_category": entry["ffr_category"]}
        reports = sorted(joins.find("test_reports", entry, *ENTRY), key=lambda report: report["approved_on"])
        if not reports:
            yield {**facts, "paired": False}
        for number, report in enumerate(_standing(reports, entry)):
            # A later report takes over from its own date, so only the first can have come too late.
            yield {**report, **facts, "paired": True, **({"valid_from": None} if number else {})}


def _standing(reports: list[Row], entry: Row) -> list[Row]:
    """The reports that stood on some day of the entry. With no first day, only the last of them is sure to have."""
    last = entry["valid_to"] or dt.date.max
    issued = [report for report in reports if report["approved_on"] <= last] or reports[:1]
    first = entry["valid_from"] or last
    return [report for report, later in pairwise(issued) if later["approved_on"] > first] + issued[-1:]


def bars(joins: Joins) -> Iterator[Row]:
    for bar in joins.rows("bars"):
        units = [row["unit"] for row in joins.rows("units") if bar["matter"] in (row["unit"], row["party"])]
        if not units or "bids" not in joins:
            yield bar
            continue
        sent = [(table, row) for table in _SUBMISSIONS for row in _sent_under(joins, bar, units, table)]
        accepted = [(table, row) for table, row in sent if row["status"] == "accepted"]
        facts = {"accepted": len(accepted), "undecided": sum(row["status"] is None for _, row in sent)}
        if accepted:
            table, first = min(accepted, key=lambda each: each[1]["submitted_at"])
            facts |= {"first_accepted": first[_link(joins, table)], **cited("submission", table, first)}
        yield {**bar, **facts, "earlier_awards": _earlier_awards(joins, bar, units)}


def _link(joins: Joins, table: str) -> str:
    return joins.case.layout.tables[table].key[0]


def _sent_under(joins: Joins, bar: Row, units: list[str], table: str) -> Iterator[Row]:
    """Each submission once, with its `status`. One that has none but won volume must have been accepted."""
    (unit, results), link, sent = _SUBMISSIONS[table], _link(joins, table), pl.col("submitted_at")
    tests = [pl.col(unit).is_in(units), sent >= bar["starts_at"]]
    tests += [sent < bar["ends_at"]] if bar["ends_at"] else []
    tests += [pl.col("side") == "buy"] if table == "trade_orders" else []
    for frame in frames_of(joins.case, table):
        for row in frame.filter(tests).unique(link, keep="first", maintain_order=True).iter_rows(named=True):
            status = joins.one(results, row, link).get("status")
            yield {**row, "status": status or ("accepted" if _won(joins, bar, table, row) else None)}


def _won(joins: Joins, bar: Row, table: str, row: Row) -> bool:
    if table == "trade_orders":
        return any(trade["traded_mw"] for trade in joins.find("published_trades", row, "order_id"))
    if table not in _AWARDS or _bid_when_free(joins, bar, table, row):
        return False
    awards, volume = _AWARDS[table]
    return bool(joins.one(awards, row, "unit", *KEY).get(volume))


def _bid_when_free(joins: Joins, bar: Row, table: str, row: Row) -> bool:
    """Did the unit bid in this auction at a time when it was not barred?"""
    times = (bid["submitted_at"] for bid in joins.find(table, row, "unit", *KEY))
    return any(at < bar["starts_at"] or (bar["ends_at"] and at >= bar["ends_at"]) for at in times)


def _earlier_awards(joins: Joins, bar: Row, units: list[str]) -> int:
    count = 0
    for frame in frames_of(joins.case, "published_orders"):
        for row in frame.filter(pl.col("unit").is_in(units), pl.col("awarded_mw") > 0).iter_rows(named=True):
            rules = joins.book.on(row["trading_day"])
            starts = period_start(row["trading_day"], row["period"], rules)
            ends = starts + duration(rules.number("period_hours"))
            if ends > bar["starts_at"] and starts < (bar["ends_at"] or ends):
                count += _bid_when_free(joins, bar, "bids", row)
    return count


def traders(joins: Joins) -> Iterator[Row]:
    for table, sides in (("trade_orders", ("unit",)), ("bilateral_trades", ("seller", "buyer"))):
        link, results = _link(joins, table), _SUBMISSIONS[table][1]
        for row in joins.rows(table):
            result = joins.one(results, row, link)
            facts = {**auction_of(row), "matter": row[link], **cited("submission", table, row)}
            facts |= {"status": result.get("status"), **cited("result", results, result)}
            for unit in (row[side] for side in sides if row[side] != TSO):
                entries = joins.find("trading_register", {**row, "unit": unit}, "unit", *PRODUCT)
                current = [entry for entry in entries if in_force(entry, row["trading_day"])]
                entry = taken(next(iter(current or entries), {}), "trading_register")
                yield {**facts, **entry, "unit": unit, "in_matrix": bool(current)}
