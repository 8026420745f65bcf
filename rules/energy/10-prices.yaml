# The re-clear of one period of an auction, and its prices.

stage: pricing

subjects:
  zone_price:
    about: the price of a zone in an auction
    facts:
      auction: {type: auction, about: the auction}
      period: {type: count, about: its period}
      zone: {type: zone, about: the bidding zone}
      middle_price: {type: EUR/MWh, about: the price that a re-run gives, if_missing: the period cannot be cleared again}
      lowest_price: {type: EUR/MWh, about: the lowest price that clears the zone, optional: true}
      highest_price: {type: EUR/MWh, about: the highest price that clears the zone, optional: true}
      lowest_set_by: {type: text, about: what keeps the price from being lower, optional: true}
      highest_set_by: {type: text, about: what keeps the price from being higher, optional: true}
    results:
      clearing_price: {type: EUR/MWh, about: the price}

  published_zone_price:
    about: the published price of a zone in an auction
    stage: pricing
    includes: zone_price
    facts:
      published_price: {type: EUR/MWh, about: the published price, optional: true, table: published_auction_prices}
      traded_mwh: {type: MWh, about: the volume bought and sold at this price, at_least: 0}
      shared_error: {type: flag, about: whether both zones have one wrong price in place of one right price}
    results:
      due_price: {type: EUR/MWh, about: the lawful price nearest to that published}

parameters:
  - name: disputed_auction
    title: The auction whose prices a pricing dispute is about
    type: auction
    values: [{value: DAM, clause: SSC-3.4.3.2, status: assumed}]

readings:
  - name: price_in_range
    clause: ISEM-4.3.8
    question: Where the curves meet along a vertical stretch, a range of prices clears a zone, and the guide picks none.
    default: anywhere
    choices:
      anywhere: Any price in the range passes. A re-run takes the middle, to the cent, or the only end that the range has.
      middle: Only the price that a re-run takes passes.
    why: Every price in the range gives the same volumes and the same welfare.
  - name: held_volumes
    clause: [ISEM-4.3.1, ISEM-4.3.7]
    question: The guide does not say how EUPHEMIA chooses among block and complex orders.
    default: as_given
    choices:
      as_given: >
        Which of them are accepted is taken as given, if it is lawful, and the other orders are cleared around them.
        So is the flow, where the link has losses or a ramp limit, or the case lacks the capacity or one zone's orders.
    why: That choice depends on the orders of all Europe, which no case holds.
  - name: interconnector_losses
    clause: [ISEM-4.3.8, ISEM-4.8.7]
    question: The guide says that losses and ramping bear on the flow and the prices, and gives a formula for neither.
    default: as_declared
    choices:
      as_declared: >
        The zones are joined by one link, which has losses or a ramp limit only if `capacities` says so. Its capacity and
        its flow are measured where the energy is sent, and the `loss_factor` is the share that does not arrive. A price gap
        that a ramp limit or losses of unknown size might cause is unchecked.
    why: The guide has no congestion while the spread is within the cost of losses, and says no more than that ramping limits exist.

rules:
  - id: energy.clear
    clause: [ISEM-4.3.8, ISEM-4.3.1, ISEM-4.4.7]
    status: draft
    title: Orders clear for the greatest welfare that the interconnectors allow
    computed_by: engine/markets/energy/coupling.py:couple
    method: >
      Both zones are cleared as one, in order of price. If the flow would pass its limit it is set to the limit, and
      each zone is cleared again. A price can be no lower than an accepted offer or an unmet bid, and no higher than
      an accepted bid or an unsold offer. Among tied results a re-run trades the most, and serves SEM and larger orders first.
      Under an overlay the answer is itself audited, and a period in which it breaks a rule is not cleared.
    assumes:
      [energy.pair, energy.accepted-volume, energy.refused-order, energy.balance, energy.flow-limit, energy.flow-direction]
    readings: [held_volumes, interconnector_losses]
    tests: tests/engine/markets/energy/test_optimisers.py::test_coupling_agrees_with_brute_force

  - id: energy.lawful-result
    clause: [ISEM-4.3.8, ISEM-4.3.7]
    status: assumed
    title: A re-run or a dispute uses no order, volume or flow that breaks a rule
    computed_by: engine/markets/energy/lawful.py:lawful
    method: >
      A dispute keeps the flow within its limit, and rejects an order that was not admitted or whose conditions are not
      met. Where the answer still breaks a rule, as with a block accepted in part, its periods are not cleared.
    readings: held_volumes
    tests: tests/engine/markets/energy/test_lawful.py::test_a_dispute_does_not_use_an_unlawful_input

  - id: energy.price
    clause: ISEM-4.3.8
    status: draft
    title: A zone's price is where its curves meet, after the flow
    for_each: zone_price
    define:
      clearing_price: middle_price
    meaning: {clearing_price: The price that a re-run gives}
    says:
      clearing_price: >
        the {zone} price of {auction} period {period}
        {"can be no lower than " if given(lowest_set_by) else "has no lower limit"}{lowest_set_by if given(lowest_set_by) else ""}, and
        {"no higher than " if given(highest_set_by) else "has no upper limit"}{highest_set_by if given(highest_set_by) else ""}
    examples:
      - {given: {middle_price: 45}, gives: {clearing_price: 45}}

  - id: energy.marginal-price
    clause: [ISEM-4.3.8, ISEM-4.3.9]
    status: draft
    title: Where only one price clears the zone, the marginal order sets it
    exception_to: energy.price
    when: given(lowest_price) and given(highest_price) and lowest_price == highest_price
    define:
      clearing_price: lowest_price
    meaning: {clearing_price: The marginal price}
    says:
      clearing_price: the {zone} price of {auction} period {period} is set at {lowest_set_by}, and no other price clears the zone
    examples:
      - {given: {lowest_price: 45, highest_price: 45}, gives: {clearing_price: 45}}

  - id: energy.nearest-price
    clause: ISEM-4.3.8
    status: draft
    title: Any price in the range that clears the zone is lawful
    for_each: published_zone_price
    define:
      raised_price: max(published_price, lowest_price) if given(lowest_price) else published_price
      nearest_price: min(raised_price, highest_price) if given(highest_price) else raised_price
      due_price: >
        nearest_price if (given(lowest_price) or given(highest_price)) and given(published_price) and price_in_range == "anywhere"
        and clearing_price == middle_price
        else clearing_price
    meaning:
      raised_price: The published price, raised to the bottom of the range
      nearest_price: The point of the range that is nearest to the published price
      due_price: The lawful price nearest to that published
    examples:
      - {given: {published_price: 41, lowest_price: 40, highest_price: 50, middle_price: 45}, gives: {due_price: 41}}
      - {given: {published_price: 51, lowest_price: 40, highest_price: 50, middle_price: 45}, gives: {due_price: 50}}
      - {given: {published_price: 41, lowest_price: 40, middle_price: 45}, set: {price_in_range: middle}, gives: {due_price: 45}}
      - {given: {published_price: 41}, gives: {due_price: missing}}

  - id: energy.shared-price
    clause: ISEM-4.3.8
    status: draft
    title: Coupled zones have a single price, so an error that they share is one fault
    for_each: published_zone_price
    define:
      reported_with_sem: zone == "GB" and shared_error
    meaning: {reported_with_sem: Whether its error is reported under the SEM price}
    says:
      reported_with_sem: >
        the published {zone} price of {published_price} {"is wrong in the same way as the other zone's, and one finding covers both" if shared_error else "is judged by itself"}
    examples:
      - {given: {zone: GB, shared_error: true}, gives: {reported_with_sem: true}}

  - id: energy.published-price
    clause: [ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: The published price clears the zone
    for_each: published_zone_price
    require: reported_with_sem or abs(published_price - due_price) <= price_rounding
    otherwise: >
      the {auction} price of {"both zones" if shared_error else zone} is published as {published_price}, but it
      {"should be the middle of its range," if published_price == nearest_price
      else "can be no lower than" if published_price < nearest_price else "can be no higher than"}
      {"rounded to the cent" if published_price == nearest_price
      else lowest_set_by if published_price < nearest_price else highest_set_by}
    published: published_price
    expected: due_price
    impact: abs(published_price - due_price) * traded_mwh
    examples:
      - {given: {zone: SEM, published_price: 50, lowest_price: 40, highest_price: 50, middle_price: 45}, holds: true}
      - {given: {zone: SEM, published_price: 50.01, lowest_price: 40, highest_price: 50, middle_price: 45}, holds: false}
      - {given: {zone: SEM, published_price: 50.01, lowest_price: 40, highest_price: 50.005, middle_price: 45}, holds: true}
      - {given: {zone: SEM, published_price: 50}, holds: unchecked}

  - id: energy.price-owed
    clause: [ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: A price is published for each zone that trades
    exception_to: energy.published-price
    when: not given(published_price)
    require: traded_mwh == 0
    otherwise: no {auction} price is published for {zone}, though orders trade there
    expected: due_price
    impact: abs(due_price) * traded_mwh
    examples:
      - {given: {zone: SEM, traded_mwh: 10}, holds: false}
      - {given: {zone: SEM, traded_mwh: 0}, holds: true}
