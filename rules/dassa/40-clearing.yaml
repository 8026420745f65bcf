# The clear: which volume is bought, and from whom.

stage: clearing

subjects:
  award:
    about: the volume published for one unit in one auction
    stage: clearing
    includes: auction
    facts:
      unit: {type: text, about: the providing unit, table: published_orders}
      awarded_mw: {type: MW, about: the published award, table: published_orders}
      has_bid: {type: flag, about: whether the unit has a valid bid standing}
      bid_mw: {type: MW, about: the total of its standing bid, table: bids}

  award_step:
    about: one step of a standing bid, with the unit's award
    stage: clearing
    includes: auction
    facts:
      unit: {type: text, about: the providing unit}
      step: {type: count, about: the pair's number, table: bids}
      divisible: {type: flag, about: whether part of the step may be taken, table: bids}
      previous_mw: {type: MW, about: the volume offered before this step}
      cumulative_mw: {type: MW, about: the volume offered up to and including this step, table: bids}
      net_price_eur: {type: EUR/MW, about: the price on which the clear chooses}
      awarded_mw: {type: MW, about: the unit's award, table: published_orders}
    results:
      accepted_mw: {type: MW, about: the part of the step that is taken}
      step_cost_eur: {type: EUR, about: what that part costs}

  cleared_requirement:
    about: a requirement with the volume awarded toward it
    stage: clearing
    includes: auction
    facts:
      requirement: {type: text, about: the requirement's name}
      to_clear_mw: {type: MW, about: the volume that the auction must buy}
      awarded_mw: {type: MW, about: the published awards that count toward it}
      lowest_price_eur: {type: EUR/MW, about: the lowest price that the re-run gives a category that counts toward it}

  allocation:
    about: all the awards of one auction
    stage: clearing
    includes: auction
    facts:
      cost_eur: {type: EUR, about: the cost of the published awards at their net prices}
      least_cost_eur: {type: EUR, about: the cost of the cheapest allocation that keeps the rules}

  cleared_volume:
    about: the total volume published for one category
    stage: clearing
    includes: auction
    facts:
      category: {type: text, about: the category's name}
      cleared_mw: {type: MW, about: the published total, table: published_volumes}
      awarded_mw: {type: MW, about: the sum of the awards in the category}

parameters:
  - name: value_function
    title: What the operators would pay, for the period, to have a MW of dynamic rather than static response
    type: EUR/MW
    per: service
    at_least: 0
    values:
      - {value: {FFR: 0, POR: 0, SOR: 0, TOR1: 0, TOR2: 0, RR: 0}, clause: PS-10.2.2, status: proposed}
  - name: cost_tolerance
    title: How far above the least cost an allocation may be
    type: EUR
    tolerance: true
    at_least: 0
    values:
      - {value: 0, clause: SSC-6.8, status: assumed}

readings:
  - name: ties
    clause: [SSC-16.2, SSC-6.8]
    question: Equal bids are ranked at random, so a re-run cannot expect the same winners.
    default: any_least_cost
    choices:
      any_least_cost: >
        Any allocation that keeps the rules at exactly the least cost complies. Where no awards are
        published, the prices of any such allocation comply.
    why: The draw is not published, and every such allocation is one that it could have given.
  - name: award_resolution
    clause: [PS-5.4.2, SSC-6.5.1]
    question: A divisible step may clear to any level, and the step of 0.001 MW is stated only for bids.
    default: volume_steps
    choices:
      volume_steps: Awards are made in the same steps as bids.
    why: Orders are traded in those steps too, and a finer award could not be sold in full.
  - name: value_function_form
    clause: [SSC-6.8.2, PS-10.2.1]
    question: The sources describe the value function's purpose and give it no form.
    default: flat_discount
    choices:
      flat_discount: >
        One amount for each service comes off the price of every dynamic step when bids are chosen.
        Clearing prices still come from the prices that were bid.
    why: The Code chooses on the offered price net of the value function.

rules:
  - id: clear.net-price
    clause: [SSC-6.8.2, SSC-6.8.1]
    status: draft
    title: Steps are chosen on their price
    for_each: bid_step
    define:
      net_price_eur: price_eur
    examples:
      - {given: {service: POR, response: static, price_eur: 10}, gives: {net_price_eur: 10}}
      - {given: {service: RR, price_eur: 10}, gives: {net_price_eur: 10}}

  - id: clear.value-function
    clause: [PS-10.2.2, SSC-6.8.2]
    status: proposed
    title: A dynamic step is chosen on its price less the value function
    exception_to: clear.net-price
    when: given(response) and response == "dynamic"
    define:
      net_price_eur: price_eur - value_function[service]
    readings: value_function_form
    examples:
      - {given: {service: POR, response: dynamic, price_eur: 10}, gives: {net_price_eur: 10}}
      - given: {service: POR, response: dynamic, price_eur: 10}
        set: {value_function.POR: 1.5}
        gives: {net_price_eur: 8.5}

  - id: clear.valid-bid
    clause: [SSC-6.6, SSC-6.7]
    status: draft
    title: Only a unit with a valid bid may be awarded volume
    for_each: award
    when: awarded_mw != 0
    require: has_bid
    otherwise: "{unit} is awarded {awarded_mw} but has no valid bid in this auction"
    published: awarded_mw
    expected: bid_mw
    readings: bid_updates
    examples:
      - {given: {awarded_mw: 5, has_bid: true}, holds: true}
      - {given: {awarded_mw: 5, has_bid: false}, holds: false}
      - {given: {awarded_mw: 0, has_bid: false}, holds: true}

  - id: clear.within-bid
    clause: SSC-6.8.3.2
    status: draft
    title: An award lies between zero and the volume that was bid
    for_each: award
    when: has_bid
    require: 0 <= awarded_mw <= bid_mw
    otherwise: "{unit} is awarded {awarded_mw}, but bid from 0 to {bid_mw}"
    published: awarded_mw
    expected: min(max(awarded_mw, 0), bid_mw)
    readings: bid_updates
    examples:
      - {given: {has_bid: true, awarded_mw: 20, bid_mw: 20}, holds: true}
      - {given: {has_bid: true, awarded_mw: 20.001, bid_mw: 20}, holds: false}
      - {given: {has_bid: true, awarded_mw: -1, bid_mw: 20}, holds: false}

  - id: clear.volume-step
    clause: PS-5.4.2
    status: assumed
    title: An award is a whole number of volume steps
    for_each: award
    require: multiple_of(awarded_mw, volume_step)
    otherwise: "{unit} is awarded {awarded_mw}, which is not a multiple of {volume_step}"
    published: awarded_mw
    readings: award_resolution
    examples:
      - {given: {awarded_mw: 3.001}, holds: true}
      - {given: {awarded_mw: 3.0005}, holds: false}

  - id: clear.sequential-filling
    clause: [SSC-6.5.1, SSC-6.8.3.2]
    status: draft
    title: An award fills a bid's steps in order
    for_each: award_step
    define:
      accepted_mw: min(max(awarded_mw, previous_mw), cumulative_mw) - previous_mw
      step_cost_eur: accepted_mw * net_price_eur
    examples:
      - given: {awarded_mw: 12, previous_mw: 10, cumulative_mw: 15, net_price_eur: 4.5}
        gives: {accepted_mw: 2, step_cost_eur: 9}
      - {given: {awarded_mw: 8, previous_mw: 10, cumulative_mw: 15}, gives: {accepted_mw: 0}}
      - {given: {awarded_mw: 20, previous_mw: 10, cumulative_mw: 15}, gives: {accepted_mw: 5}}

  - id: clear.whole-step
    clause: [SSC-6.5.1, SSC-6.8.3.2]
    status: draft
    title: A non-divisible step is taken whole or not at all
    for_each: award_step
    when: not divisible
    require: accepted_mw == 0 or accepted_mw == cumulative_mw - previous_mw
    otherwise: >
      {unit} is awarded {awarded_mw}, which splits its non-divisible step {step}
      from {previous_mw} to {cumulative_mw}
    published: awarded_mw
    expected: previous_mw if accepted_mw < cumulative_mw - awarded_mw else cumulative_mw
    impact: abs(min(accepted_mw, cumulative_mw - awarded_mw) * net_price_eur)
    examples:
      - {given: {divisible: false, awarded_mw: 15, previous_mw: 10, cumulative_mw: 15}, holds: true}
      - {given: {divisible: false, awarded_mw: 10, previous_mw: 10, cumulative_mw: 15}, holds: true}
      - {given: {divisible: false, awarded_mw: 14.999, previous_mw: 10, cumulative_mw: 15}, holds: false}
      - {given: {divisible: true, awarded_mw: 12, previous_mw: 10, cumulative_mw: 15}, holds: true}

  - id: clear.requirement-met
    clause: [SSC-6.8.3.1, SSC-6.7]
    status: draft
    title: The awards meet each requirement, and may exceed it
    for_each: cleared_requirement
    require: awarded_mw >= to_clear_mw
    otherwise: >
      the awards toward the {requirement} come to {awarded_mw},
      {to_clear_mw - awarded_mw} short of the {to_clear_mw} to be bought
    published: awarded_mw
    expected: to_clear_mw
    impact: (to_clear_mw - awarded_mw) * lowest_price_eur
    readings: cumulative_requirements
    examples:
      - {given: {awarded_mw: 100, to_clear_mw: 100}, holds: true}
      - {given: {awarded_mw: 104, to_clear_mw: 100}, holds: true}
      - {given: {awarded_mw: 99.999, to_clear_mw: 100}, holds: false}

  - id: clear.optimisation
    clause: [SSC-6.8, SSC-6.8.1, SSC-6.7]
    status: draft
    title: The auction buys the required volumes at the least cost
    computed_by: engine/optimise/solve.py:least_cost
    method: >
      Branch and bound on HiGHS's relaxations, from the standing bids and the volumes to clear. Where that
      is not soon settled, a mixed-integer model in Pyomo is solved at a gap of zero. The answer is checked
      and costed in whole numbers. Any linear limit that a check sets on one award, or on the volume toward
      one requirement, is taken from the rules.
    assumes: [clear.valid-bid, clear.within-bid, clear.volume-step, clear.sequential-filling, clear.whole-step]
    readings: ties
    tests: tests/engine/optimise/test_solve.py::test_the_clear_costs_what_brute_force_finds

  - id: clear.least-cost
    clause: [SSC-6.8, SSC-6.7]
    status: draft
    title: No allocation that keeps the rules is cheaper than the published one
    for_each: allocation
    require: cost_eur <= least_cost_eur + cost_tolerance
    otherwise: >
      the published awards cost {cost_eur} at bid prices{" less the value function" if value_function[service] != 0 else ""},
      {cost_eur - least_cost_eur} more than
      an allocation that keeps every rule
    published: cost_eur
    expected: least_cost_eur
    impact: cost_eur - least_cost_eur
    readings: ties
    examples:
      - {given: {cost_eur: 500, least_cost_eur: 500}, holds: true}
      - {given: {cost_eur: 500.00001, least_cost_eur: 500}, holds: false}
      - {given: {cost_eur: 500.01, least_cost_eur: 500}, set: {cost_tolerance: 0.01}, holds: true}

  - id: clear.published-volume
    clause: SSC-6.9.2
    status: draft
    title: The volume published for a category is the sum of its awards
    for_each: cleared_volume
    require: cleared_mw == awarded_mw
    otherwise: "{cleared_mw} is published as cleared for {category}, but its awards come to {awarded_mw}"
    published: cleared_mw
    expected: awarded_mw
    examples:
      - {given: {cleared_mw: 40, awarded_mw: 40}, holds: true}
      - {given: {cleared_mw: 40.001, awarded_mw: 40}, holds: false}
