# Clearing prices, and the scarcity price.

stage: pricing

subjects:
  need:
    about: a winner's last accepted step, set against a requirement that covers it
    facts:
      divisible: {type: flag, about: whether part of the step may be taken}
      step_mw: {type: MW, about: the size of the step}
      awarded_mw: {type: MW, about: the awards that count toward the requirement}
      to_clear_mw: {type: MW, about: the volume that the auction must buy for it}
    results:
      needed: {type: flag, about: whether the requirement needs the step}

  binding_test:
    about: a requirement that needs some step, and may yet not bind
    facts:
      is_total: {type: flag, about: whether it is the all-island total}
      awarded_mw: {type: MW, about: the awards that count toward the requirement}
      to_clear_mw: {type: MW, about: the volume that the auction must buy for it}
    results:
      may_not_bind: {type: flag, about: whether to test if dropping it would save anything}

  category_price:
    about: the price of one category in one auction
    includes: auction
    facts:
      category: {type: text, about: the category's name}
      marginal_price_eur:
        type: EUR/MW
        about: the dearest last step that this category could stand in for
        if_missing: no accepted step gives this category a price
      highest_accepted_eur:
        type: EUR/MW
        about: the dearest step accepted in the auction
        if_missing: no step is accepted
      in_scarcity:
        type: flag
        about: whether a scarce requirement reaches this category
      dam_price:
        type: EUR/MWh
        about: the day-ahead energy price for the period
        table: dam_prices
        if_missing: "`dam_prices` has no price for this period"
    results:
      clearing_price_eur: {type: EUR/MW, about: the price that the rules give}
      scarcity_price_eur: {type: EUR/MW, about: the price in scarcity}

  published_price:
    about: a category that has a published price or awarded volume
    stage: pricing
    includes: category_price
    facts:
      price_eur: {type: EUR/MW, about: the published price, optional: true, table: published_prices}
      awarded_mw: {type: MW, about: the volume awarded in the category}

parameters:
  - name: total_bid_cap
    title: The bid caps of all services together, for an hour
    type: EUR/MWh
    sum_of: bid_cap
    above: 0
    values:
      - {value: 500, clause: PS-4.2.5.1, status: proposed}

readings:
  - name: price_formation
    clause: [SSC-6.9, SSC-6.9.1, PS-14.3.2]
    question: The sources say what prices must be like, and give no formula that works with non-divisible steps.
    default: by_category
    choices:
      by_category: >
        Take each winner's last step, and leave out those needed by a requirement that the category
        cannot serve. The dearest that remains is the category's price.
      single_price: Every category gets the highest price accepted in the auction.
    why: >
      Nobody is paid under their bid, prices rise with quality, and the zones part only when a
      zonal minimum forces them to.
  - name: binding_requirements
    clause: SSC-6.9.1
    question: A zonal price applies where a requirement binds, and the Code does not say what binding means.
    default: test_over_met
    choices:
      test_over_met: >
        A requirement that is exactly met binds. One that is over-met, and yet needs a non-divisible
        step, binds only if the auction would be cheaper without it.
      test_all: An exactly met requirement, too, binds only if the auction would be cheaper without it.
    why: A large non-divisible step can look needed by a minimum that played no part in choosing it.
  - name: scarcity_price_basis
    clause: PS-4.4.4
    question: The scarcity price follows the day-ahead energy price only if that can be built by go-live.
    default: with_dam_price
    choices:
      with_dam_price: The total scarcity price is the greater of the total bid cap and the day-ahead price.
      cap_only: It is the total bid cap.
    why: It is the operators' proposal; the other is their fallback.

rules:
  - id: price.needed-step
    clause: SSC-6.9
    status: assumed
    title: A requirement needs a last step if it would be short without it
    for_each: need
    define:
      needed: awarded_mw - (volume_step if divisible else step_mw) < to_clear_mw
    readings: price_formation
    examples:
      - {given: {divisible: true, step_mw: 10, awarded_mw: 100, to_clear_mw: 100}, gives: {needed: true}}
      - {given: {divisible: true, step_mw: 10, awarded_mw: 100.001, to_clear_mw: 100}, gives: {needed: false}}
      - {given: {divisible: false, step_mw: 10, awarded_mw: 20, to_clear_mw: 15}, gives: {needed: true}}
      - {given: {divisible: false, step_mw: 10, awarded_mw: 25, to_clear_mw: 15}, gives: {needed: false}}

  - id: price.may-not-bind
    clause: SSC-6.9.1
    status: assumed
    title: An over-met requirement, other than the all-island total, may not really bind
    for_each: binding_test
    define:
      may_not_bind: not is_total and (binding_requirements == "test_all" or awarded_mw > to_clear_mw)
    examples:
      - {given: {is_total: false, awarded_mw: 60, to_clear_mw: 10}, gives: {may_not_bind: true}}
      - {given: {is_total: false, awarded_mw: 10, to_clear_mw: 10}, gives: {may_not_bind: false}}
      - {given: {is_total: true, awarded_mw: 60, to_clear_mw: 10}, gives: {may_not_bind: false}}
      - given: {is_total: false, awarded_mw: 10, to_clear_mw: 10}
        set: {binding_requirements: test_all}
        gives: {may_not_bind: true}

  - id: price.set-aside
    clause: SSC-6.9.1
    status: assumed
    title: A requirement that adds nothing to the least cost does not bind, and needs no step
    computed_by: engine/markets/dassa/auction/pricing.py:set_aside
    method: >
      Goes through the requirements that may not bind: Northern Ireland, Ireland, then the island;
      dynamic before any response; faster FFR first. One is set aside if dropping it, along with any
      dropped before, saves nothing.
    readings: binding_requirements
    tests: tests/engine/markets/dassa/auction/test_pricing.py::test_a_minimum_that_adds_no_cost_gives_no_zonal_price

  - id: price.marginal-step
    clause: [SSC-6.9, SSC-6.9.1, PS-14.3.2]
    status: assumed
    title: The marginal step of a category is the dearest last step that it could stand in for
    computed_by: engine/markets/dassa/auction/pricing.py:marginal_steps
    method: >
      A category could stand in for a winner's last accepted step if every requirement that needs the
      step covers the category. So any category could stand in for a step that is not needed at all.
    readings: price_formation
    tests:
      - tests/engine/markets/dassa/auction/test_pricing.py::test_a_binding_minimum_gives_its_zone_a_higher_price
      - tests/engine/markets/dassa/auction/test_pricing.py::test_prices_are_those_of_the_reading_worked_by_brute_force

  - id: price.pay-as-clear
    clause: [SSC-6.9, SSC-6.7, SSC-6.9.1]
    status: decided
    title: A category is paid the price of its marginal step
    for_each: category_price
    define:
      clearing_price_eur: marginal_price_eur if price_formation == "by_category" else highest_accepted_eur
    examples:
      - {given: {in_scarcity: false, marginal_price_eur: 5, highest_accepted_eur: 41}, gives: {clearing_price_eur: 5}}
      - given: {in_scarcity: false, marginal_price_eur: 5, highest_accepted_eur: 41}
        set: {price_formation: single_price}
        gives: {clearing_price_eur: 41}

  - id: price.scarcity-applies
    clause: [PS-4.4.2, PS-7.2.2, SSC-6.3.1]
    status: decided
    title: In scarcity, every order in the categories concerned is paid the scarcity price
    exception_to: price.pay-as-clear
    when: in_scarcity
    define:
      clearing_price_eur: scarcity_price_eur
    readings: [scarcity_trigger, scarcity_scope]
    examples:
      - {given: {in_scarcity: true, service: POR, dam_price: 95, marginal_price_eur: 5}, gives: {clearing_price_eur: 47}}
      - {given: {in_scarcity: true, service: POR, marginal_price_eur: 5}, gives: {clearing_price_eur: missing}}

  - id: price.scarcity-price
    clause: [PS-4.4.4, PS-4.4.3.1]
    status: proposed
    title: The scarcity price is the service's share of the greater of the total cap and the day-ahead price
    for_each: category_price
    define:
      total_scarcity_price: >
        max(total_bid_cap, dam_price) if scarcity_price_basis == "with_dam_price" else total_bid_cap
      scarcity_price_eur: round(bid_cap[service] / total_bid_cap * total_scarcity_price * period_hours, 2)
    meaning: {total_scarcity_price: The scarcity price of all services together}
    readings: [cap_per_period, rounding]
    examples:
      - {given: {service: FFR, dam_price: 95}, gives: {scarcity_price_eur: 67.50}}
      - {given: {service: POR, dam_price: 1000}, gives: {scarcity_price_eur: 94}}
      - {given: {service: RR, dam_price: 501.25}, gives: {scarcity_price_eur: 22.06}}
      - {given: {service: POR}, set: {scarcity_price_basis: cap_only}, gives: {scarcity_price_eur: 47}}

  - id: price.published
    clause: SSC-6.9.2
    status: draft
    title: A price is published for each category with awarded volume
    for_each: published_price
    when: awarded_mw > 0
    require: given(price_eur)
    otherwise: no price is published for {category}, in which {awarded_mw} is awarded
    expected: clearing_price_eur
    impact: clearing_price_eur * awarded_mw
    examples:
      - {given: {awarded_mw: 5, price_eur: 3}, holds: true}
      - {given: {awarded_mw: 5}, holds: false}
      - {given: {awarded_mw: 0}, holds: true}

  - id: price.clearing-price
    clause: [SSC-6.9, SSC-6.9.1]
    status: decided
    title: A published price is the one that the accepted bids give
    for_each: published_price
    when: given(price_eur)
    require: price_eur == clearing_price_eur
    otherwise: the price of {category} is published as {price_eur}, but the accepted bids give {clearing_price_eur}
    published: price_eur
    expected: clearing_price_eur
    impact: abs(price_eur - clearing_price_eur) * awarded_mw
    examples:
      - {given: {in_scarcity: false, price_eur: 20, marginal_price_eur: 20}, holds: true}
      - {given: {in_scarcity: false, price_eur: 20.01, marginal_price_eur: 20}, holds: false}

  - id: price.scarcity-paid
    clause: [PS-4.4.4, PS-7.2.2]
    status: proposed
    title: In scarcity, the published price is the scarcity price
    exception_to: price.clearing-price
    when: in_scarcity
    require: price_eur == clearing_price_eur
    otherwise: >
      the price of {category} is published as {price_eur}, but it is in scarcity, at {clearing_price_eur}
    published: price_eur
    expected: clearing_price_eur
    impact: abs(price_eur - clearing_price_eur) * awarded_mw
    examples:
      - {given: {in_scarcity: true, service: POR, dam_price: 95, price_eur: 47}, holds: true}
      - {given: {in_scarcity: true, service: POR, dam_price: 95, price_eur: 20, marginal_price_eur: 20}, holds: false}
      - {given: {in_scarcity: true, service: POR, price_eur: 47}, holds: unchecked}

  - id: price.any-tied-allocation
    clause: [SSC-16.2, SSC-6.9]
    status: draft
    title: Where no awards are published, the figures of any least-cost allocation comply
    computed_by: engine/markets/dassa/auction/ties.py:allocation_giving
    method: >
      If the re-run's figures are not those published, z3 searches every allocation of the same cost
      for one that gives them. What it finds is priced again by the ordinary procedure.
    readings: ties
    tests: tests/engine/markets/dassa/auction/test_ties.py::test_exactly_the_prices_of_least_cost_allocations_comply
