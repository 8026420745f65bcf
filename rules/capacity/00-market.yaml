# The source, the market's vocabulary and its calendar.

market:
  title: Capacity Market
  counts: offer
  counted_by: unit
  caveat: The rules come from a 2016 industry guide, and are not the Capacity Market Code or the Trading and Settlement Code in force.

sources:
  ISEM:
    title: Industry Guide to the I-SEM, Version 1.0
    publisher: EirGrid Group
    issued: "2016"

stages:
  offers: Validation of offers
  pricing: The auction clearing price
  clearing: The constrained auction and its awards
  register: Secondary trades in the register
  payments: Capacity payments
  obligations: Load-following obligations
  charges: Difference charges and stop-loss limits

lists:
  technology: [generator, interconnector, dsu]
  capacity: [existing, new]
  status: [accepted, rejected]
  venue: [DAM, IDM, BM]
  source: [award, trade]
  kind: [delivered, undelivered]

parameters:
  - name: period_hours
    title: Length of an imbalance settlement period
    type: h
    above: 0
    values: [{value: 0.5, clause: ISEM-4.6.13, status: assumed}]
  - name: day_starts
    title: Irish time, on the day before, at which a trading day starts
    type: clock
    values: [{value: "23:00", clause: ISEM-4.6.5, status: draft}]
  - name: money_tolerance
    title: How far a published payment or charge may be from the true one, for rounding
    type: EUR
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: ISEM-4.6.15, status: assumed}]
