# Which package bids are valid, and the amount at which each is compared with the others.

stage: bids

subjects:
  package_bid:
    about: one package bid
    stage: bids
    facts:
      unit: {type: text, about: the bidder}
      bid_id: {type: text, about: the bid}
      amount: {type: EUR, about: the amount as bid, table: package_bids, at_least: 0}
      expected_at_tariffs: {type: EUR/h, about: "its quantities, times their availabilities, at the tariffs"}
      whole_at_tariffs: {type: EUR/h, about: its whole quantities at the tariffs}
      tightest_service: {type: text, about: the service in which it has least capability to spare, optional: true}
      tightest_quantity: {type: number, about: the quantity bid for that service, optional: true}
      capability: {type: number, about: the capability declared for it, optional: true, table: capabilities}
      capped_service: {type: text, about: the service in which it is highest beside the cap, optional: true}
      capped_quantity: {type: number, about: the quantity bid for that service, optional: true}
      max_quantity: {type: number, about: the cap on one provider, optional: true, table: volume_requirements}
      same_quantities: {type: count, about: the bidder's other bids for the same quantities}
      cheaper_twins: {type: count, about: those of them that differ from this one only by a lower amount}
      start_year: {type: count, about: the year in which a long-term contract would start, optional: true, table: package_bids}
      contract_years: {type: count, about: its length in years, optional: true, table: package_bids}
      discount_factor: {type: number, about: the discount for its lead time, optional: true}

parameters:
  - name: least_lead_years
    title: The shortest lead time of a new investment
    type: count
    at_least: 0
    values: [{value: 1, clause: DS3-7, status: proposed}]
  - name: most_lead_years
    title: The longest lead time; where a target year is set, one less than that year
    type: count
    at_least: 0
    values: [{value: 5, clause: DS3-7, status: decided}]
  - name: least_contract_years
    title: The shortest long-term contract
    type: count
    above: 0
    values: [{value: 1, clause: DS3-7, status: assumed}]
  - name: most_contract_years
    title: The longest long-term contract
    type: count
    above: 0
    values: [{value: 15, clause: DS3-7, status: decided}]
  - name: discount_rate
    title: The yearly rate by which a later start makes a long-term bid cheaper
    type: number
    at_least: 0
    values: [{value: 0, clause: DS3-7, status: assumed}]
  - name: adjust_for_length
    title: Whether a shorter contract makes a long-term bid cheaper
    type: flag
    values: [{value: false, clause: DS3-7, status: assumed}]

readings:
  - name: amount_basis
    clause: DS3-5.2
    question: A bid's amount may be for an hour or for a year, as the TSOs choose.
    default: hourly
    choices:
      hourly: Amounts and budgets are for one hour.
      annual: They are for a year, and are spread over its hours. Prices and tariffs stay hourly.
    why: Every example of pricing uses hourly amounts.
  - name: reservation_price
    clause: [DS3-5.4, DS3-6.3]
    question: The reservation price may follow the tariffs, but no formula is given for a package.
    default: expected_quantities
    choices:
      expected_quantities: What the package would earn at the tariffs, with its stated availabilities.
      whole_quantities: What it would earn at the tariffs if it were always available.
    why: No price may pass its tariff and each winner must earn its amount, so a dearer winner could not be priced.
  - name: same_package
    clause: [DS3-5.4, DS3-5.3]
    question: Section 5.4 forbids several bids for the same quantities, while 2.3 and 5.3 invite them at different availabilities.
    default: availability_may_differ
    choices:
      availability_may_differ: They stand, with a note. Of two that differ only in amount, the dearer is invalid.
      one_bid_only: All of a bidder's bids for the same quantities and contract terms are invalid.
    why: >
      Sections 2.3 and 5.3 and the key points of section 5 all rely on such bids to let availability follow the
      price. Only 5.4 is against them, and it does not say which would fall.
  - name: discounting
    clause: DS3-7
    question: No formula is given for the discount.
    default: take_off
    choices:
      take_off: Each year of lead time multiplies the amount by one less the rate.
      present_value: Each year divides it by one plus the rate.
    why: Only this gives the example's 729, 824 and 759.

rules:
  - id: ds3.auction-date
    clause: DS3-6
    status: assumed
    title: An auction is judged by the rules of the day on which it was held
    computed_by: engine/markets/dating.py:date_needed
    method: >
      With no date given, it was held by the first trading day in the case, if there is one. If its rules are
      not the same on every such day, all that rests on the auction is unchecked.
    tests: tests/engine/markets/ds3_package/test_amendments.py::test_an_auction_is_judged_by_the_rules_of_its_own_day

  - id: ds3.package
    clause: [DS3-5.2, DS3-5.1]
    status: proposed
    title: A package is one amount for several services, each counted at its quantity times its availability
    computed_by: engine/markets/ds3_package/bids.py:read_bids
    method: >
      Rows with the same bidder and bid id are one bid. Its services are valued at the tariffs, and those
      highest beside the bidder's capability and the cap are picked out for the checks. A long-term bid's
      yearly discount is applied once for each year of lead time.
    tests: tests/engine/markets/ds3_package/test_examples.py::test_stated_availabilities_set_what_a_winner_is_guaranteed

  - id: ds3.hourly-amount
    clause: DS3-5.2
    status: proposed
    title: The amount that the bidder needs for one hour
    for_each: package_bid
    define:
      hourly_amount: amount / (year_hours if amount_basis == "annual" else 1)
    examples:
      - {given: {amount: 40}, gives: {hourly_amount: 40}}
      - {given: {amount: 876000}, set: {amount_basis: annual}, gives: {hourly_amount: 100}}

  - id: ds3.compared-amount
    clause: DS3-7
    status: proposed
    title: A long-term bid is compared after any adjustment for its lead time and its length
    for_each: package_bid
    define:
      yearly_factor: max(0, 1 - discount_rate) if discounting == "take_off" else 1 / (1 + discount_rate)
      compared_amount: >
        hourly_amount * discount_factor * (contract_years / most_contract_years if adjust_for_length else 1)
        if given(contract_years) else hourly_amount
    meaning:
      yearly_factor: The discount for one year of lead time
      compared_amount: The amount at which it is compared with other bids
    examples:
      - {set: {discount_rate: 0.1}, gives: {yearly_factor: 0.9}}
      - {set: {discount_rate: 0.25, discounting: present_value}, gives: {yearly_factor: 0.8}}
      - {given: {amount: 1000, contract_years: 5, discount_factor: 0.729}, gives: {compared_amount: 729}}
      - given: {amount: 600, contract_years: 2, discount_factor: 1}
        set: {adjust_for_length: true, most_contract_years: 5}
        gives: {compared_amount: 240}

  - id: ds3.reservation-price
    clause: DS3-5.4
    status: proposed
    title: A bid may not ask more than the reservation price
    for_each: package_bid
    require: hourly_amount <= (expected_at_tariffs if reservation_price == "expected_quantities" else whole_at_tariffs)
    severity: note
    otherwise: >
      bid {bid_id} of {unit} is invalid, as it asks {round(hourly_amount, 6)} for a package that is worth
      {expected_at_tariffs if reservation_price == "expected_quantities" else whole_at_tariffs} at the tariffs
    examples:
      - {given: {amount: 100, expected_at_tariffs: 100}, holds: true}
      - {given: {amount: 100.01, expected_at_tariffs: 100}, holds: false}
      - {given: {amount: 150, whole_at_tariffs: 200}, set: {reservation_price: whole_quantities}, holds: true}

  - id: ds3.capability
    clause: DS3-5.4
    status: proposed
    title: A bid may not offer more than the bidder's declared capability
    for_each: package_bid
    when: given(capability)
    require: tightest_quantity <= capability
    severity: note
    otherwise: >
      bid {bid_id} of {unit} is invalid, as it offers {tightest_quantity} of {tightest_service} and the
      bidder has declared a capability of {capability}
    examples:
      - {given: {tightest_quantity: 20, capability: 20}, holds: true}
      - {given: {tightest_quantity: 20.1, capability: 20}, holds: false}

  - id: ds3.quantity-cap
    clause: [DS3-5.4, DS3-8]
    status: proposed
    title: A bid may not offer more than one provider may hold
    for_each: package_bid
    when: given(max_quantity)
    require: capped_quantity <= max_quantity
    severity: note
    otherwise: bid {bid_id} of {unit} is invalid, as it offers {capped_quantity} of {capped_service} and the cap is {max_quantity}
    examples:
      - {given: {capped_quantity: 50, max_quantity: 50}, holds: true}
      - {given: {capped_quantity: 51, max_quantity: 50}, holds: false}

  - id: ds3.one-bid-a-package
    clause: [DS3-5.4, DS3-5.3]
    status: proposed
    title: A bidder may bid only once for the same package
    for_each: package_bid
    require: (same_quantities if same_package == "one_bid_only" else cheaper_twins) == 0
    severity: note
    otherwise: bid {bid_id} of {unit} is invalid, as the bidder has another bid for the same package
    examples:
      - {given: {same_quantities: 1, cheaper_twins: 0}, holds: true}
      - {given: {same_quantities: 1, cheaper_twins: 1}, holds: false}
      - {given: {same_quantities: 1, cheaper_twins: 0}, set: {same_package: one_bid_only}, holds: false}

  - id: ds3.contract-terms
    clause: DS3-7
    status: proposed
    title: A long-term bid keeps to the limits on lead time and length
    for_each: package_bid
    when: given(contract_years)
    require: least_lead_years <= start_year - 1 <= most_lead_years and least_contract_years <= contract_years <= most_contract_years
    severity: note
    otherwise: >
      bid {bid_id} of {unit} is invalid, as it runs for {contract_years} years from year {start_year}, and a
      contract must start in years {least_lead_years + 1} to {most_lead_years + 1} and run for
      {least_contract_years} to {most_contract_years} years
    examples:
      - {given: {start_year: 6, contract_years: 15}, holds: true}
      - {given: {start_year: 7, contract_years: 15}, holds: false}
      - {given: {start_year: 1, contract_years: 15}, holds: false}
      - {given: {start_year: 2, contract_years: 16}, holds: false}
