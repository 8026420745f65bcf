# One price for each service, in euro an hour for one unit of it.

stage: pricing

subjects:
  service_price:
    about: the price of one service
    facts:
      service: {type: text, about: the service}
      tariff: {type: EUR/h, about: the regulated tariff, table: volume_requirements, at_least: 0}
      falls_back: {type: flag, about: whether an auction for one-year contracts has failed}
      supplied: {type: number, about: "the winners' quantities, times their availabilities", at_least: 0}
      three_step_price: {type: EUR/h, about: the price from the three steps}
    results:
      price: {type: EUR/h, about: the clearing price}

  published_price:
    about: the published price of one service
    stage: pricing
    includes: service_price
    facts:
      published: {type: EUR/h, about: the published price, optional: true, table: published_clearing_prices}
      from_interconnectors: {type: number, about: what interconnectors hold without bidding}

  winner_earnings:
    about: what one winner earns at the published prices
    stage: pricing
    facts:
      unit: {type: text, about: the bidder}
      won: {type: text, about: its winning bid}
      asked: {type: EUR/h, about: that bid's amount, table: package_bids}
      volume: {type: number, about: "its quantities, times their availabilities, added up"}
      earned: {type: EUR/h, about: what that bid is expected to earn at the published prices}

  price_list:
    about: the published prices together
    stage: pricing
    facts:
      published_excursion: {type: EUR/h, about: what bidders would gain from other bids at the published prices}
      least_excursion: {type: EUR/h, about: what they would gain at the exact prices}

  bidder_result:
    about: what one bidder gets at the prices that the rules give
    facts:
      unit: {type: text, about: the bidder}
      won: {type: text, about: its winning bid, optional: true}
      asked: {type: EUR/h, about: that bid's amount, table: package_bids}
      earned: {type: EUR/h, about: what that bid is expected to earn}
      other: {type: text, about: the valid losing bid that would pay it best, optional: true}
      other_asked: {type: EUR/h, about: that losing bid's amount, table: other_bid}
      other_earned: {type: EUR/h, about: what that losing bid would be expected to earn}
    results:
      surplus: {type: EUR/h, about: what it earns beyond its amount}
      excursion: {type: EUR/h, about: what it would gain by winning another bid}

parameters:
  - name: price_step
    title: The coarsest step to which a published price may be rounded
    type: EUR/h
    tolerance: true
    above: 0
    values: [{value: 0.01, clause: DS3-6.3, status: assumed}]
  - name: rounding_share
    title: The most that rounding may move a price, as a share of its tariff
    type: number
    tolerance: true
    at_least: 0
    values: [{value: 0.05, clause: DS3-6.3, status: assumed}]
  - name: price_precision
    title: How far a price that is written in full may be from the exact one, which need not end
    type: EUR/h
    tolerance: true
    at_least: 0
    values: [{value: 0.0000005, clause: DS3-6.3, status: assumed}]
  - name: earnings_tolerance
    title: How far rounded prices may leave a winner's hourly earnings below its amount
    type: EUR/h
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: DS3-5.2, status: assumed}]

readings:
  - name: price_floor
    clause: DS3-6.3
    question: The three steps cap each price at its tariff, and state no floor.
    default: zero
    choices:
      zero: No price is negative.
      none: A price may be negative, so long as every winner earns its amount.
    why: A provider would otherwise pay for being available, and so would withhold that service.

rules:
  - id: ds3.three-steps
    clause: [DS3-6.3, DS3-7]
    status: proposed
    title: Prices give the least total excursion, then the most revenue, and then lie nearest to a multiple of the tariffs
    computed_by: engine/markets/ds3_package/prices.py:three_steps
    method: >
      The linear checks on a price and on a winner's earnings are constraints in every step, and a service that
      nobody won stays at zero. If the answer breaks another check, the prices are unchecked. The first two steps
      are a simplex method and the third is Wolfe's nearest-point method, all in exact fractions with no solver.
      Long-term bids enter at their amounts as bid, unadjusted.
    assumes: [ds3.excursion, ds3.surplus]
    readings: price_floor
    tests: tests/engine/markets/ds3_package/test_optimisers.py::test_the_prices_are_those_of_brute_force

  - id: ds3.price
    clause: [DS3-6.3, DS3-6.4]
    status: proposed
    title: The price comes from the three steps, or is the tariff where the auction failed
    for_each: service_price
    define:
      price: tariff if falls_back else three_step_price
    meaning: {price: The price for one unit}
    examples:
      - {given: {falls_back: false, three_step_price: 1, tariff: 3}, gives: {price: 1}}
      - {given: {falls_back: true, tariff: 3}, gives: {price: 3}}

  - id: ds3.price-is-published
    clause: DS3-6.3
    status: proposed
    title: Each service that was won has a published price
    for_each: published_price
    when: supplied > 0
    require: given(published)
    otherwise: no price is published for {service}, which clears at {round(price, 6)}
    expected: round(price, 6)
    impact: abs(price) * (supplied + from_interconnectors) * year_hours
    examples:
      - {given: {supplied: 20, published: 1}, holds: true}
      - {given: {supplied: 20}, holds: false}

  - id: ds3.rounding
    clause: DS3-6.3
    status: assumed
    title: A price may be rounded to the places that it shows
    for_each: published_price
    define:
      rounds_right: >
        2 * abs(published - price) <= (price_step if multiple_of(published, price_step)
        else price_step / 10 if multiple_of(10 * published, price_step) else price_step / 100)
        and abs(published - price) <= rounding_share * tariff
      price_allowance: price_precision
    meaning: {price_allowance: How far a price may pass a limit because it is written to six places}
    examples:
      - {given: {published: 0.33, price: 0.333333, tariff: 1}, gives: {rounds_right: true}}
      - {given: {published: 0.34, price: 0.333333}, gives: {rounds_right: false}}

  - id: ds3.price-is-right
    clause: [DS3-6.3, DS3-6.4]
    status: proposed
    title: A published price is the right one, rounded to the places that it shows
    for_each: published_price
    when: given(published)
    require: rounds_right
    otherwise: the price of {service} is published as {published} for each unit, but the rules give {round(price, 6)}
    published: published
    expected: round(price, 6)
    impact: abs(published - price) * (supplied + from_interconnectors) * year_hours
    examples:
      - {given: {published: 0.33, price: 0.333333, tariff: 1}, holds: true}
      - {given: {published: 0.34, price: 0.333333}, holds: false}
      - {given: {published: 0.333, price: 0.333333, tariff: 1}, holds: true}
      - {given: {published: 0.334, price: 0.333333}, holds: false}
      - {given: {published: 0.3334, price: 0.333333}, holds: false}
      - {given: {published: 0, price: 0.004, tariff: 0.005}, holds: false}

  - id: ds3.price-within-tariff
    clause: DS3-6.3
    status: proposed
    title: No price is above its tariff, even by rounding
    for_each: published_price
    when: given(published) and rounds_right
    require: published <= tariff + price_allowance
    otherwise: the price of {service} is published as {published}, which is above its tariff of {tariff}
    published: published
    expected: round(price, 6)
    impact: (published - tariff) * (supplied + from_interconnectors) * year_hours
    examples:
      - {given: {published: 0.236, price: 0.236, tariff: 0.236}, holds: true}
      - {given: {published: 0.24, price: 0.236, tariff: 0.236}, holds: false}

  - id: ds3.price-floor
    clause: DS3-6.3
    status: assumed
    title: No price is negative
    for_each: published_price
    when: given(published) and rounds_right and price_floor == "zero"
    require: published >= 0
    otherwise: the price of {service} is published as {published}, which is below zero
    published: published
    expected: round(price, 6)
    examples:
      - {given: {published: 0, rounds_right: true}, holds: true}
      - {given: {published: -0.00001, rounds_right: true}, holds: false}

  - id: ds3.earnings-allowance
    clause: DS3-5.2
    status: assumed
    title: A winner's earnings are compared to the cent, at prices written to six places
    for_each: winner_earnings
    define:
      earnings_allowance: max(earnings_tolerance, price_precision * volume)
    examples:
      - {given: {volume: 10}, gives: {earnings_allowance: 0.005}}
      - {given: {volume: 100000}, gives: {earnings_allowance: 0.05}}

  - id: ds3.winner-earns-its-amount
    clause: [DS3-5.2, DS3-6.3]
    status: proposed
    title: At the published prices, each winner is expected to earn at least its amount
    for_each: winner_earnings
    require: earned >= asked - earnings_allowance
    otherwise: >
      at the prices as published, bid {won} of {unit} earns {round(earned, 6)}, which is less than the
      {round(asked, 6)} that it asked and is guaranteed
    published: round(earned, 6)
    expected: round(asked, 6)
    impact: (asked - earned) * year_hours
    examples:
      - {given: {earned: 104, asked: 104, volume: 1000}, holds: true}
      - {given: {earned: 100, asked: 104, volume: 1000}, holds: false}

  - id: ds3.rounded-excursion
    clause: DS3-6.3
    status: proposed
    title: Rounding that leaves bidders more to gain from bids that they did not win is noted
    for_each: price_list
    require: published_excursion <= least_excursion + earnings_tolerance
    severity: note
    otherwise: >
      as rounded, the prices leave bidders {round(published_excursion, 6)} to gain from bids that they did not
      win, where the exact prices leave {round(least_excursion, 6)}
    examples:
      - {given: {published_excursion: 0, least_excursion: 0}, holds: true}
      - {given: {published_excursion: 4, least_excursion: 0}, holds: false}

  - id: ds3.surplus
    clause: [DS3-6.3, DS3-5.3]
    status: proposed
    title: What the bidder is expected to earn beyond its amount
    for_each: bidder_result
    define:
      surplus: earned - asked if given(won) else 0
    examples:
      - {given: {won: A1, earned: 75, asked: 40}, gives: {surplus: 35}}
      - {given: {unit: A}, gives: {surplus: 0}}

  - id: ds3.excursion
    clause: DS3-6.3
    status: proposed
    title: Its excursion, which is the most that it would gain by winning another of its bids
    for_each: bidder_result
    define:
      excursion: max(0, other_earned - other_asked - surplus) if given(other) else 0
    says:
      excursion: >
        {unit} would be {excursion} better off with {other}. Bids are taken whole, so prices
        cannot always content everyone, and these leave the least such regret in all
    examples:
      - {given: {won: A1, earned: 75, asked: 40, other: A2, other_earned: 120, other_asked: 60}, gives: {excursion: 25}}
      - {given: {other: A2, other_earned: 50, other_asked: 60}, gives: {excursion: 0}}
