# Auditing with part of the facts: what a price must keep to, whatever the withheld bids were.

stage: pricing

subjects:
  withheld_price:
    about: a category's price, where other parties' bids are not known
    includes: category_price
    facts:
      own_accepted_eur: {type: EUR/MW, about: the dearest known accepted step that the category could stand in for, optional: true}
      own_spare_eur: {type: EUR/MW, about: the price up to which known unaccepted volume could replace any one step, optional: true}
      may_be_scarce: {type: flag, about: whether the known bids leave room for scarcity}
    results:
      within_limits: {type: flag, about: whether a valid bid could have the marginal price}
      covers_winners: {type: flag, about: whether the marginal price covers the known winners}
      least_cost_possible: {type: flag, about: whether the marginal step could be in a least-cost allocation}
      scarcity_possible: {type: flag, about: whether any scarcity claimed is possible}

parameters:
  - name: bids_withheld
    title: Whether the case holds only some units' bids and orders
    type: flag
    values: [{value: false, clause: SSC-6.9.2, status: draft}]

rules:
  - id: withheld.within-limits
    clause: [PS-4.2.5.1, PS-4.3.5, PS-5.3.2]
    status: proposed
    title: A marginal step is priced in whole cents, between the floor and the cap
    for_each: withheld_price
    define:
      within_limits: >
        bid_floor * period_hours <= marginal_price_eur <= highest_accepted_eur <= bid_cap[service] * period_hours
        and (price_step != 0.01 or marginal_price_eur == round(marginal_price_eur, 2))
    examples:
      - {given: {service: POR, marginal_price_eur: 47, highest_accepted_eur: 47}, gives: {within_limits: true}}
      - {given: {service: POR, marginal_price_eur: 47.01, highest_accepted_eur: 47.01}, gives: {within_limits: false}}

  - id: withheld.covers-winners
    clause: [SSC-6.9, SSC-6.7]
    status: decided
    title: A price is no lower than an accepted step of the same zone and the same or a lower quality
    for_each: withheld_price
    define:
      covers_winners: not given(own_accepted_eur) or marginal_price_eur >= own_accepted_eur
    examples:
      - {given: {own_accepted_eur: 9, marginal_price_eur: 8}, gives: {covers_winners: false}}

  - id: withheld.least-cost
    clause: SSC-6.8
    status: draft
    title: A dear step is not accepted while enough cheaper, divisible volume to replace it is left
    for_each: withheld_price
    define:
      least_cost_possible: not given(own_spare_eur) or value_function[service] != 0 or cost_tolerance != 0 or marginal_price_eur <= own_spare_eur
    examples:
      - {given: {service: POR, own_spare_eur: 5, marginal_price_eur: 8}, gives: {least_cost_possible: false}}

  - id: withheld.scarcity
    clause: PS-7.2.2
    status: proposed
    title: There is no scarcity where the known bids alone rule it out
    for_each: withheld_price
    define:
      scarcity_possible: may_be_scarce or not in_scarcity
    examples:
      - {given: {may_be_scarce: false, in_scarcity: true}, gives: {scarcity_possible: false}}

  - id: withheld.explains
    clause: [SSC-6.9, PS-14.3.2]
    status: assumed
    title: A published figure is a breach only if no value of the withheld facts could explain it
    computed_by: engine/markets/dassa/audit/withheld.py:impossible_prices
    method: >
      Each withheld fact is an unknown for z3, within what the rules allow; and a better quality's marginal
      step is never cheaper than a lower one's. A figure that could be explained stays unchecked.
    tests: tests/engine/markets/dassa/audit/test_withheld.py::test_a_provider_with_only_its_own_bids
