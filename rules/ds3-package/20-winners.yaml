# What is bought, and from whom.

stage: winners

subjects:
  price_taker:
    about: an interconnector's contract for one service
    facts:
      unit: {type: text, about: the interconnector}
      service: {type: text, about: the service}
      capability: {type: number, about: its capability, table: capabilities, at_least: 0}
      max_quantity: {type: number, about: the cap on one provider, optional: true, table: volume_requirements, at_least: 0}
      basis: {type: basis, about: the kind of service, optional: true, table: volume_requirements}
    results:
      taken: {type: number, about: the quantity that it holds without bidding}

  volume_step:
    about: one step of a requirement that gives way to price
    facts:
      step: {type: count, about: the step, table: volume_steps}
      budget: {type: EUR, about: the most that the winning amounts may add up to, table: volume_steps}
      least_sum: {type: EUR/h, about: the least sum that meets this step, optional: true}
    results:
      affordable: {type: flag, about: whether this step is bought}

  requirement:
    about: the volume to buy of one service
    facts:
      service: {type: text, about: the service}
      quantity: {type: number, about: the volume requirement, table: volume_requirements, at_least: 0}
      from_interconnectors: {type: number, about: what interconnectors hold without bidding, at_least: 0}
    results:
      to_buy: {type: number, about: the volume left for the auction}

  published_volume:
    about: the published winners' volume of one service
    stage: winners
    includes: requirement
    facts:
      supplied: {type: number, about: "the winners' quantities, times their availabilities"}
      tariff: {type: EUR/h, about: the regulated tariff, table: volume_requirements}

  published_winner:
    about: one published winning bid
    stage: winners
    facts:
      unit: {type: text, about: the bidder}
      bid_id: {type: text, about: the winning bid, table: published_winners}
      was_bid: {type: flag, about: whether the published bid was made, table: published_winners}
      defect: {type: text, about: why the bid cannot win, optional: true}
      hourly_amount: {type: EUR/h, about: the bid's amount}
      earlier_win: {type: text, about: another winning bid of the same bidder, optional: true}

  allocation:
    about: the published winners together
    stage: winners
    facts:
      published_sum: {type: EUR/h, about: the sum of the published winners' amounts}
      least_sum: {type: EUR/h, about: the least sum that meets the requirements}
      difference: {type: text, about: where the cheapest winners differ}

  failed_auction:
    about: an auction whose requirements cannot be met
    stage: winners
    facts:
      cause: {type: text, about: why they cannot be met}
      winners: {type: count, about: the number of published winners}
      long_term: {type: flag, about: whether the auction is for new investment}

readings:
  - name: interconnector_volume
    clause: DS3-8
    question: An interconnector is held to the cap in one paragraph, and takes the higher of the cap and its capability in the next.
    default: lower
    choices:
      lower: It holds the lower of its capability and the cap.
      higher: It holds the higher of them.
    why: The higher would give it either more than the cap allows or more than it can provide.

rules:
  - id: ds3.price-taker
    clause: DS3-8
    status: proposed
    title: An interconnector holds a contract without bidding, for any service but SIR and RRS
    for_each: price_taker
    define:
      taken: >
        0 if service == "SIR" or service == "RRS" or (given(basis) and basis == "inertia")
        else capability if not given(max_quantity)
        else min(capability, max_quantity) if interconnector_volume == "lower" else max(capability, max_quantity)
    meaning: {taken: The quantity that it holds}
    says: {taken: "{unit} does not bid. It holds {taken} of {service}, at the price that the others' bids set"}
    examples:
      - {given: {service: POR, capability: 150, max_quantity: 50}, gives: {taken: 50}}
      - {given: {service: POR, capability: 150, max_quantity: 50}, set: {interconnector_volume: higher}, gives: {taken: 150}}
      - {given: {service: POR, capability: 150}, gives: {taken: 150}}
      - {given: {service: RRS, capability: 150}, gives: {taken: 0}}
      - {given: {capability: 150, basis: inertia}, gives: {taken: 0}}

  - id: ds3.volume-to-buy
    clause: [DS3-8, DS3-6.2]
    status: proposed
    title: The auction buys the requirement less what interconnectors hold
    for_each: requirement
    define:
      to_buy: max(0, quantity - from_interconnectors)
    examples:
      - {given: {quantity: 120, from_interconnectors: 50}, gives: {to_buy: 70}}
      - {given: {quantity: 20, from_interconnectors: 50}, gives: {to_buy: 0}}

  - id: ds3.volume-step
    clause: DS3-7
    status: proposed
    title: The first step that can be met within its budget is bought
    for_each: volume_step
    define:
      affordable: given(least_sum) and least_sum <= budget / (year_hours if amount_basis == "annual" else 1)
    says: {affordable: "the bids meet step {step} for {round(least_sum, 6)}, within its budget of {budget}"}
    examples:
      - {given: {least_sum: 900, budget: 800}, gives: {affordable: false}}
      - {given: {least_sum: 650, budget: 700}, gives: {affordable: true}}
      - {given: {budget: 700}, gives: {affordable: false}}

  - id: ds3.winner-determination
    clause: [DS3-6.2, DS3-6.1]
    status: proposed
    title: The winners are the whole bids, at most one a bidder, that meet every requirement for the least sum
    computed_by: engine/markets/ds3_package/winners.py:cheapest
    method: >
      Bids that can be in no cheapest set are set aside by exact tests, and a mixed-integer model of the rest is
      solved by HiGHS at a gap of zero. Its answer is checked and costed in exact fractions. That none is cheaper,
      or that none exists, rests on HiGHS. Any set with the least sum is lawful. The checks on one winner
      decide which bids may win, and the linear checks on a service's volume are the constraints. If the answer
      breaks another check, the least sum is unchecked.
    assumes: ds3.one-win-a-bidder
    tests: tests/engine/markets/ds3_package/test_optimisers.py::test_the_winners_and_their_ties_are_those_of_brute_force

  - id: ds3.winner-was-bid
    clause: DS3-6.2
    status: proposed
    title: The winners are chosen from the bids that were made
    for_each: published_winner
    require: was_bid
    otherwise: bid {bid_id} of {unit} is published as a winner, but `package_bids` has no such bid
    examples:
      - {given: {was_bid: true}, holds: true}
      - {given: {was_bid: false}, holds: false}

  - id: ds3.winner-is-valid
    clause: [DS3-6.2, DS3-5.4]
    status: proposed
    title: Only a valid bid can win
    for_each: published_winner
    when: was_bid
    require: not given(defect)
    otherwise: bid {bid_id} of {unit} is published as a winner, but {defect}
    impact: hourly_amount * year_hours
    examples:
      - {given: {bid_id: A1}, holds: true}
      - {given: {was_bid: true, defect: it is too dear}, holds: false}

  - id: ds3.one-win-a-bidder
    clause: DS3-6.2
    status: proposed
    title: A bidder wins at most one of its bids
    for_each: published_winner
    when: not given(defect)
    require: not given(earlier_win)
    otherwise: "{unit} is published as winning both {earlier_win} and {bid_id}, though a bidder's bids exclude each other"
    impact: hourly_amount * year_hours
    examples:
      - {given: {bid_id: A1}, holds: true}
      - {given: {bid_id: A2, earlier_win: A1}, holds: false}

  - id: ds3.requirement-is-met
    clause: [DS3-6.2, DS3-5.2]
    status: proposed
    title: The winners' expected quantities meet the requirement
    for_each: published_volume
    require: supplied >= to_buy
    otherwise: the published winners supply {supplied} of {service}, counted at their availabilities, where {to_buy} must be bought
    published: supplied
    expected: to_buy
    impact: (to_buy - supplied) * tariff * year_hours
    examples:
      - {given: {supplied: 70, to_buy: 70}, holds: true}
      - {given: {supplied: 69.9, to_buy: 70}, holds: false}

  - id: ds3.least-sum
    clause: DS3-6.2
    status: proposed
    title: No other set of winners meets the requirements for less
    for_each: allocation
    require: published_sum <= least_sum
    otherwise: >
      the published winners ask {round(published_sum, 6)} in all, but the requirements can be met for
      {round(least_sum, 6)} by {difference}
    published: round(published_sum, 6)
    expected: round(least_sum, 6)
    impact: (published_sum - least_sum) * year_hours
    examples:
      - {given: {published_sum: 110, least_sum: 110}, holds: true}
      - {given: {published_sum: 140, least_sum: 110}, holds: false}

  - id: ds3.failed-auction
    clause: DS3-6.4
    status: proposed
    title: A failed auction has no winners
    for_each: failed_auction
    require: winners == 0
    otherwise: the auction fails, as {cause}, yet winners are published
    published: winners
    examples:
      - {given: {long_term: false, winners: 0}, holds: true}
      - {given: {long_term: false, winners: 2}, holds: false}

  - id: ds3.failed-long-term-auction
    clause: [DS3-6.4, DS3-7]
    status: proposed
    title: The TSOs may keep a discretion to accept new investment that falls short
    exception_to: ds3.failed-auction
    when: long_term
    require: winners == 0
    severity: unchecked
    otherwise: the auction fails, as {cause}; the TSOs may have kept a discretion to accept bids even so, and no data shows whether they did
    examples:
      - {given: {long_term: true, winners: 2}, holds: false}
