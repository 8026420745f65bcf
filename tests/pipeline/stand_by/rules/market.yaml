# A made-up market. Units stand by for a tariff, which is doubled when the system is short.

market:
  title: Stand-by
  counts: period
  counted_by: [trading_day, period]
  caveat: This market is made up.

sources:
  MADE: {title: The Stand-by Code, publisher: Nobody, issued: never}

stages:
  pricing: Prices
  settlement: Payments

parameters:
  - {name: period_hours, title: Length of a period, type: h, values: [{value: 0.5, clause: MADE-1, status: assumed}]}
  - {name: day_starts, title: Start of the day, type: clock, values: [{value: "23:00", clause: MADE-1, status: assumed}]}
  - {name: tariff, title: The tariff, type: EUR/MW, values: [{value: 10, clause: MADE-1, status: assumed}]}

subjects:
  period:
    about: one period
    stage: pricing
    facts:
      short: {type: flag, about: whether the system is short, table: conditions}
      published_price: {type: EUR/MW, about: the published price, optional: true, table: published_prices}
    results:
      price: {type: EUR/MW, about: the price}
  holding:
    about: one unit in one period
    stage: settlement
    facts:
      held_mw: {type: MW, about: the volume on stand-by, table: holdings}
      settled_at: {type: EUR/MW, about: the price of the period}
      published_amount: {type: EUR, about: the published payment, optional: true, table: published_payments}
    results:
      amount: {type: EUR, about: the payment}

rules:
  - id: stand-by.price
    clause: MADE-1
    status: assumed
    title: The price is the tariff, doubled when the system is short
    for_each: period
    define: {price: 2 * tariff if short else tariff}
    examples: [{given: {short: true}, gives: {price: 20}}]

  - id: stand-by.published-price
    clause: MADE-1
    status: assumed
    title: That price is published
    for_each: period
    require: published_price == price
    published: published_price
    expected: price
    examples: [{given: {short: false, published_price: 20}, holds: false}]

  - id: stand-by.payment
    clause: MADE-2
    status: assumed
    title: Each MW is paid the price
    for_each: holding
    define: {amount: held_mw * settled_at}
    examples: [{given: {held_mw: 3, settled_at: 10}, gives: {amount: 30}}]

  - id: stand-by.published-payment
    clause: MADE-2
    status: assumed
    title: That payment is published
    for_each: holding
    require: published_amount == amount
    published: published_amount
    expected: amount
    impact: amount - published_amount
    examples: [{given: {held_mw: 3, settled_at: 10, published_amount: 30}, holds: true}]

properties:
  - {id: never-below-the-tariff, clause: MADE-1, title: No price is below the tariff, for_each: period, claim: price >= tariff}

provisions:
  - {clause: MADE-1, title: Prices}
  - {clause: MADE-2, title: Payments}
