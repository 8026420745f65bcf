# The sources, the market's vocabulary and its calendar.

market:
  title: DASSA
  counts: auction
  caveat: The rules come from a consultation paper and a draft code, and are not a code in force.

sources:
  PS:
    title: "FASS: DASSA Parameters & Scalars, Consultation Paper"
    publisher: EirGrid and SONI
    issued: June 2025
  SSC:
    title: System Services Code Development, Plain English Version 3.0
    publisher: EirGrid and SONI
    issued: October 2025
  WE:
    title: DASSA Commitment Obligations, worked examples
    publisher: EirGrid and SONI
    issued: May 2024

# In the order in which they happen. A stage is in scope when one of its published tables is given.
stages:
  register: The register of qualified units
  bids: Validation of bids
  requirements: Volume requirements
  clearing: The clear
  pricing: Clearing prices and scarcity
  trading: Secondary trading
  commitments: Confirmed and lapsed volume
  rad: Residual Availability Determination
  settlement: Scalars and payments
  charges: The supplier charge
  procedure: The Code's procedures

# Headings for rules that are no stage of an audit.
topics:
  monitoring: Signs for the monitor

lists:
  service: [FFR, POR, SOR, TOR1, TOR2, RR]
  direction: [up, down]
  zone: [IE, NI]
  area: [ALL, IE, NI]
  response: [dynamic, static]
  ffr_category: [1, 2, 3]
  required_response: [any, dynamic]
  technology: [conventional, storage, wind, solar, dsu, interconnector]
  status: [accepted, rejected]
  side: [buy, sell]
  kind: [dassa, compensation, rad, penalty, fallback]
  currency: [EUR, GBP]
  seat: [chair, cru, ur, eirgrid, soni, market_operator, esbn, nien, generator, dsu, interconnector, assetless, flexible, supplier, renewable, storage, other]
  month_back: [M, M-1, M-2, M-3, M-4]

subjects:
  auction:
    about: one service, in one direction, for one trading period
    facts:
      trading_day: {type: date, about: the trading day}
      period: {type: count, about: the trading period of that day}
      service: {type: service, about: the reserve service}
      direction: {type: direction, about: upward or downward reserve}

  timed_auction:
    about: an auction with the time of its period
    includes: auction
    facts:
      period_start: {type: time, about: when the trading period starts}

  unit_currency:
    about: the currency in which a unit bids and is paid
    facts:
      zone: {type: zone, about: the unit's zone, table: units, if_missing: the unit is not in `units`}
      gbp_per_eur:
        type: local/EUR
        about: the day's exchange rate
        table: days
        if_missing: "`days` has no exchange rate for this trading day"
        at_least: 0
    results:
      exchange_rate: {type: local/EUR, about: the unit's currency to the euro}

parameters:
  - name: period_hours
    title: Length of a trading period
    type: h
    above: 0
    values:
      - {value: 0.5, clause: SSC-6.4.2, status: draft}
  - name: day_starts
    title: Irish time, on the day before, at which a trading day starts
    type: clock
    values:
      - {value: "23:00", clause: SSC-6.4.1, status: draft}

readings:
  - name: clock_change
    clause: [SSC-6.4.1, SSC-6.4.2]
    question: The Code gives a day 24 hours and 48 periods, and does not mention the clocks changing.
    default: follows_the_clock
    choices:
      follows_the_clock: A day runs from 23:00 to 23:00 Irish time, so it has 46 or 50 periods when the clocks change.
    why: The Code aligns the day with the day-ahead energy market, whose day does the same.
  - name: rounding
    clause: PS-8.9.2.5
    question: No source says how a half is rounded.
    default: half_away_from_zero
    choices:
      half_away_from_zero: A half is rounded away from zero, everywhere.
    why: It is the commercial convention, and what a spreadsheet's ROUND does.

rules:
  - id: calendar.periods
    clause: [SSC-6.4.1, SSC-6.4.2]
    status: draft
    title: A trading day is cut into numbered periods of equal length
    computed_by: engine/case/calendar.py:periods_in
    method: >
      Counts the periods from the start of the day to the start of the next, in elapsed time.
      A row for a period that its day does not have is an input error.
    readings: clock_change
    tests: tests/engine/case/test_calendar.py::test_a_day_has_the_periods_that_the_clock_gives_it

  - id: currency.exchange-rate
    clause: [PS-4.2.5.1, SSC-9.3, WE-A]
    status: proposed
    title: A unit in Northern Ireland deals in sterling, at the day's rate; one in Ireland deals in euro
    for_each: unit_currency
    define:
      exchange_rate: gbp_per_eur if zone == "NI" else 1
    examples:
      - {given: {zone: NI, gbp_per_eur: 0.85}, gives: {exchange_rate: 0.85}}
      - {given: {zone: IE}, gives: {exchange_rate: 1}}
