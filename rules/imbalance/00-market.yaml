# The sources, the market's vocabulary and its calendar.

market:
  title: Imbalance pricing
  counts: settlement period
  counted_by: [trading_day, period]
  caveat: >
    The marginal action follows the Trading and Settlement Code, as its market operator describes it. The other rules
    come from a 2016 guide to the I-SEM, and have not been compared with the Code in force.

sources:
  ISEM:
    title: Industry Guide to the I-SEM, Version 1.0
    publisher: EirGrid Group
    issued: "2016"
  TSC:
    title: Trading and Settlement Code, Part B, as SEMO's notice of a manifest error in applying Mod_01_20 describes it
    publisher: SEMO
    issued: as amended by Mod_01_20

stages:
  scarcity: Administered scarcity prices
  pricing: Five-minute imbalance prices
  averaging: Half-hour settlement prices
  settlement: Imbalance, premium and discount payments

lists:
  pricing_period: [1, 2, 3, 4, 5, 6]
  kind: [imbalance, premium, discount]

parameters:
  - name: period_hours
    title: Length of a settlement period
    type: h
    above: 0
    values: [{value: 0.5, clause: ISEM-4.5.5, status: draft}]
  - name: day_starts
    title: Irish time, on the day before, at which a trading day starts
    type: clock
    values: [{value: "23:00", clause: ISEM-4.5.5, status: draft}]
  - name: price_tolerance
    title: How far a published price may be from the exact one, as it is printed to the cent
    type: EUR/MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: ISEM-4.5.9.2, status: assumed}]

readings:
  - name: imbalance_rounding
    clause: [ISEM-4.5.9.2, ISEM-4.5.9.4]
    question: The guide rounds nothing, though an average seldom comes to whole cents.
    default: to_the_cent
    choices:
      to_the_cent: >
        Each price and each line of money is rounded to the cent, a half away from zero. A published figure
        passes within half a cent of the exact one. The half-hour price may average rounded or exact prices.
        Payments use that price as it is published.
    why: It passes each usual way of rounding to the nearest cent, and nothing else.
