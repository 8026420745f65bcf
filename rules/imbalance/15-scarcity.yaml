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
      moved_eur: {type: EUR, about: the change in payments if it is put right}
    results:
      price_in_range: {type: EUR/MWh, about: the price that stands in for one outside its range}

parameters:
  - name: reserve_restore_hours
    title: The time within which restoring the reserve rules out a scarcity price
    type: h
    at_least: 0
    values: [{value: 1, clause: ISEM-4.5.9.2, status: draft}]

readings:
  - name: scarcity_out_of_range
    clause: ISEM-4.5.9.2
    question: The guide gives no curve, so a scarcity price that is due, but outside its range, has no one right value.
    default: nearest_end
    choices:
      nearest_end: The nearer end of the range stands in for it.
      disregarded: No scarcity price applies.
    why: It is the least change that makes the price lawful.

rules:
  - id: imbalance.lawful-scarcity
    clause: ISEM-4.5.9.2
    status: assumed
    title: A scarcity price that breaks a rule is not used as the right one
    computed_by: engine/markets/imbalance/prices.py:FiveMinutes
    method: >
      It is moved into its range if that cures it, and is otherwise left out. Figures that follow from it as it was
      applied are no further fault. Where the case does not show that it was lawful, a dispute cannot tell the price.
    readings: scarcity_out_of_range
    tests: tests/engine/markets/imbalance/test_scarcity.py::test_an_unlawful_scarcity_price_is_not_used

  - id: imbalance.scarcity-in-range
    clause: ISEM-4.5.9.2
    status: assumed
    title: The lawful scarcity price nearest to one outside its range is an end of the range
    for_each: scarcity
    define:
      price_in_range: min(max(scarcity_price, strike_price), price_cap)
    examples:
      - {given: {strike_price: 500, scarcity_price: 4000, price_cap: 3000}, gives: {price_in_range: 3000}}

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
    impact: moved_eur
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
    impact: moved_eur
    examples:
      - {given: {strike_price: 500, scarcity_price: 500, price_cap: 3000}, holds: true}
      - {given: {strike_price: 500, scarcity_price: 499.99, price_cap: 3000}, holds: false}
      - {given: {strike_price: 500, scarcity_price: 3000.01, price_cap: 3000}, holds: false}
      - {given: {scarcity_price: 600}, holds: unchecked}
