# The source, the market's vocabulary and its calendar.

market:
  title: Energy trading
  counts: trading day
  counted_by: trading_day
  caveat: >
    The rules come from a 2016 guide to the I-SEM, and are not the SEMOpx Rules or the allocation rules in force.
    Block and complex orders are checked against their conditions, and not for being the best choice.

sources:
  ISEM:
    title: Industry Guide to the I-SEM, Version 1.0
    publisher: EirGrid Group
    issued: "2016"

stages:
  pricing: Auction prices
  volumes: Accepted volumes, flows and congestion rent
  continuous: Continuous intraday trades
  cfd: Contracts for difference
  ftr: Financial transmission rights

lists:
  auction: [DAM, IDA1, IDA2, IDA3]
  reference_market: [DAM, IDA1, IDA2, IDA3, continuous, imbalance]
  zone: [SEM, GB]
  side: [buy, sell]
  order_type: [simple, block, complex]
  restriction: [fill_or_kill, immediate_or_cancel]

parameters:
  - name: period_hours
    title: Length of an intraday period
    type: h
    above: 0
    values: [{value: 0.5, clause: ISEM-4.4.5, status: draft}]
  - name: day_ahead_hours
    title: Length of a day-ahead period
    type: h
    above: 0
    values: [{value: 1, clause: ISEM-4.3.5, status: draft}]
  - name: day_starts
    title: Irish time, on the day before, at which a trading day starts
    type: clock
    values: [{value: "23:00", clause: ISEM-4.2.2, status: draft}]
  - name: payment_tolerance
    title: How far a published amount may be from the exact one, as it is printed to the cent
    type: EUR
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: ISEM-4.3.9, status: assumed}]
  - name: price_rounding
    title: How far a published price may be from the exact one, as it is printed to the cent
    type: EUR/MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: ISEM-4.3.8, status: assumed}]

readings:
  - name: window_ends
    clause: [ISEM-4.3.5, ISEM-4.4.5]
    question: The guide does not say whether an order is in time at the very instant when a window opens or closes.
    default: inclusive
    choices:
      inclusive: It is in time.
      exclusive: It is not.
    why: An order is not refused unless the text requires it.
