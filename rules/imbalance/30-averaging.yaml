# The price at which each half hour is settled.

stage: averaging

subjects:
  half_hour:
    about: the settlement price of a half hour
    facts:
      half_hour: {type: text, about: the day and the settlement period}
      pricing_periods: {type: count, about: the number of pricing periods in a half hour, at_least: 1}
      price_total: {type: EUR/MWh, about: the sum of their prices}
    results:
      settlement_price: {type: EUR/MWh, about: the imbalance settlement price}

  published_half_hour:
    about: the published settlement price of a half hour
    stage: averaging
    includes: half_hour
    facts:
      published_price: {type: EUR/MWh, about: the published price, optional: true, table: published_settlement_prices}
      rerun_total: {type: EUR/MWh, about: the sum of the prices that the rules give, optional: true}
      exact_total: {type: EUR/MWh, about: that sum with no price rounded, optional: true}
      rerun_average: {type: EUR/MWh, about: the settlement price from the first of those sums, optional: true}
      exact_average: {type: EUR/MWh, about: the settlement price from the second, optional: true}
      moved_eur: {type: EUR, about: the change in payments if it is put right}

rules:
  - id: imbalance.half-hour
    clause: [ISEM-4.5.9.2, ISEM-4.5.5]
    status: draft
    title: The prices of the half hour's pricing periods are added up
    computed_by: engine/markets/imbalance/prices.py:HalfHour
    method: >
      An audit adds the published prices, and the re-run's where one is not published. A re-run adds its
      own. If any of the six is not known, neither is the sum.
    tests: tests/engine/markets/imbalance/test_settlement.py::test_a_half_hour_needs_all_six_prices

  - id: imbalance.settlement-price
    clause: ISEM-4.5.9.2
    status: draft
    title: The settlement price is the average of the half hour's imbalance prices
    for_each: half_hour
    define:
      average_price: price_total / pricing_periods
      settlement_price: round(average_price, 2)
    meaning: {settlement_price: The settlement price}
    says:
      settlement_price: the {pricing_periods} five-minute prices ({half_hour}) add up to {price_total}, an average of {settlement_price}
    readings: imbalance_rounding
    examples:
      - {given: {price_total: 400, pricing_periods: 6}, gives: {settlement_price: 66.67}}

  - id: imbalance.unrounded-average
    clause: ISEM-4.5.9.2
    status: assumed
    title: A published settlement price is compared with the average, unless more than rounding lies between the two
    for_each: half_hour
    define:
      unrounded_average: average_price if settlement_price == round(average_price, 2) else settlement_price
    examples:
      - {given: {average_price: 63.004}, gives: {unrounded_average: 63.004}}

  - id: imbalance.published-settlement-price
    clause: ISEM-4.5.9.2
    status: draft
    title: The published settlement price is the average of the published imbalance prices, or of the right ones
    for_each: published_half_hour
    require: >
      abs(published_price - unrounded_average) <= price_tolerance
      or (given(rerun_average) and abs(published_price - rerun_average) <= price_tolerance)
      or (given(exact_average) and abs(published_price - exact_average) <= price_tolerance)
    otherwise: the settlement price is published as {published_price}, but the five-minute prices average {settlement_price}
    published: published_price
    expected: settlement_price
    impact: moved_eur
    readings: imbalance_rounding
    examples:
      - {given: {published_price: 66.67, price_total: 400, pricing_periods: 6}, holds: true}
      - {given: {published_price: 66.66, price_total: 400, pricing_periods: 6}, holds: false}
      - {given: {published_price: 60, price_total: 400, rerun_average: 60, pricing_periods: 6}, holds: true}
      - {given: {published_price: 60, pricing_periods: 6}, holds: unchecked}

  - id: imbalance.settlement-price-owed
    clause: ISEM-4.5.9.2
    status: draft
    title: Each half hour has a published settlement price
    exception_to: imbalance.published-settlement-price
    when: not given(published_price)
    require: given(published_price)
    otherwise: no settlement price is published, where the five-minute prices average {settlement_price}
    expected: settlement_price
    examples:
      - {given: {price_total: 400, pricing_periods: 6}, holds: false}
