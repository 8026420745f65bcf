# The administered scarcity price. The guide gives its trigger and its range, but not its curve.

stage: scarcity

subjects:
  scarcity:
    about: an administered scarcity price
    stage: scarcity
    facts:
      matter: {type: text, about: the pricing period}
      scarcity_price: {type: EUR/MWh, about: the administered scarcity price, table: scarcity_prices}
      strike_price: {type: EUR/MWh, about: the capacity strike price, table: scarcity_prices}
      price_cap: {type: EUR/MWh, about: "the day-ahead price cap or, once it applies, the value of lost load", table: scarcity_prices}
      reserve_short_mw: {type: MW, about: how far the operating reserve was depleted, table: scarcity_prices}
      restore_hours: {type: h, about: how long the reserve would take to restore, table: scarcity_prices}

parameters:
  - name: reserve_restore_hours
    title: The time within which restoring the reserve rules out a scarcity price
    type: h
    at_least: 0
    values: [{value: 1, clause: ISEM-4.5.9.2, status: draft}]

rules:
  - id: imbalance.scarcity-trigger
    clause: ISEM-4.5.9.2
    status: draft
    title: A scarcity price applies only while reserve is depleted and cannot soon be restored
    for_each: scarcity
    require: reserve_short_mw > 0 and restore_hours > reserve_restore_hours
    otherwise: >
      a scarcity price of {scarcity_price} was applied in {matter}, though the reserve
      was not depleted, or could be restored within {reserve_restore_hours}
    published: scarcity_price
    examples:
      - {given: {reserve_short_mw: 50, restore_hours: 1.5}, holds: true}
      - {given: {reserve_short_mw: 50, restore_hours: 1}, holds: false}
      - {given: {reserve_short_mw: 0, restore_hours: 2}, holds: false}

  - id: imbalance.scarcity-range
    clause: ISEM-4.5.9.2
    status: draft
    title: A scarcity price lies between the strike price and the price cap
    for_each: scarcity
    require: strike_price <= scarcity_price <= price_cap
    otherwise: the scarcity price of {matter} is {scarcity_price}, outside the range from {strike_price} to {price_cap}
    published: scarcity_price
    examples:
      - {given: {strike_price: 500, scarcity_price: 500, price_cap: 3000}, holds: true}
      - {given: {strike_price: 500, scarcity_price: 499.99, price_cap: 3000}, holds: false}
      - {given: {strike_price: 500, scarcity_price: 3000.01, price_cap: 3000}, holds: false}
      - {given: {scarcity_price: 600}, holds: unchecked}
