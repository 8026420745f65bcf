# The contingent commitment: the balancing offers that a winner owes when its market position leaves it short.

stage: offers

subjects:
  required_offer:
    about: the INC or DEC offer that one winner owes in one trading period
    includes: position
    facts:
      kind: {type: offer, about: the kind of offer}
      reserve: {type: number, about: the largest quantity of reserve in its contract, at_least: 0, if_missing: "its contract, or the `basis` of a service in it, is not known"}
      short: {type: number, about: the most by which a contracted service falls short at its market position}
      payments_gained: {type: EUR, about: what its payments for the period would rise by at minimum generation}
      energy_price: {type: EUR/MWh, about: the energy price, table: positions}
      energy_cost: {type: EUR/MWh, about: its cost of generation, table: providers}
      start_cost: {type: EUR, about: its cost of starting, optional: true, table: providers}
    results:
      owed_mw: {type: MW, about: the volume that it must offer}
      owed_price: {type: EUR/MWh, about: the price at which it must offer it}

  published_offer:
    about: one provider's INC or DEC offer in one trading period
    stage: offers
    includes: required_offer
    facts:
      mw: {type: MW, about: "the volume offered, or zero if there is no row", table: published_offers}
      price: {type: EUR/MWh, about: the price offered, table: published_offers}

parameters:
  - name: offer_price_tolerance
    title: How far an offer's price may be from the exact one, for rounding
    type: EUR/MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: DS3-3.3, status: assumed}]

readings:
  - name: inc_price
    clause: DS3-3.3
    question: The required INC offer may be at the energy price (Box 2) or at cost less the service payments (Box 3).
    default: net_cost
    choices:
      net_cost: At the cost of one period at minimum generation, with any start, less the payments that it brings.
      energy_price: At the energy price.
    why: The report prefers it, since the other can force a winner to run at a loss.

rules:
  - id: ds3.dec-offer
    clause: [DS3-3.3, DS3-8]
    status: proposed
    title: A winner with too little headroom offers to come down to its reserve position, at the energy price
    for_each: required_offer
    define:
      owed_mw: >
        0 if reserve == 0 or technology == "interconnector" or (given(outage) and outage)
        else max(0, min(market_mw, market_mw - (max_mw - reserve * one_mw)))
      owed_price: energy_price
    meaning: {owed_mw: The volume of the DEC offer owed, owed_price: Its price}
    says: {owed_mw: "at {market_mw} of its {max_mw}, {unit} has too little headroom for its {reserve * one_mw} of reserve"}
    examples:
      - {given: {kind: dec, technology: conventional, reserve: 20, max_mw: 100, market_mw: 95, energy_price: 60}, gives: {owed_mw: 15, owed_price: 60}}
      - {given: {kind: dec, technology: conventional, reserve: 20, max_mw: 100, market_mw: 80}, gives: {owed_mw: 0}}
      - {given: {kind: dec, technology: interconnector, reserve: 20, max_mw: 100, market_mw: 100}, gives: {owed_mw: 0}}

  - id: ds3.inc-offer
    clause: DS3-3.3
    status: proposed
    title: A conventional winner that is off, and so falls short, offers to come on at its minimum generation
    exception_to: ds3.dec-offer
    when: kind == "inc"
    define:
      owed_mw: min_mw if technology == "conventional" and market_mw == 0 and short > 0 and not (given(outage) and outage) else 0
      owed_price: >
        energy_price if inc_price == "energy_price"
        else round(energy_cost + ((start_cost if given(start_cost) else 0) - payments_gained) / (min_mw * period_hours), 9)
    meaning: {owed_mw: The volume of the INC offer owed, owed_price: Its price}
    says: {owed_mw: "{unit} is a conventional unit, so it must offer to start whenever being off leaves it short of its contract"}
    examples:
      - {given: {kind: inc, technology: conventional, market_mw: 0, short: 60, min_mw: 40, energy_cost: 50, payments_gained: 90}, gives: {owed_mw: 40, owed_price: 45.5}}
      - {given: {kind: inc, energy_price: 30}, set: {inc_price: energy_price}, gives: {owed_price: 30}}
      - {given: {kind: inc, technology: storage, market_mw: 0}, gives: {owed_mw: 0}}

  - id: ds3.offer-is-made
    clause: DS3-3.3
    status: proposed
    title: A winner offers at least the volume that it owes
    for_each: published_offer
    require: mw >= owed_mw
    otherwise: >
      {unit} owes {"an INC" if kind == "inc" else "a DEC"} offer of {owed_mw}, as its market position of {market_mw}
      leaves it short of its contract, but it offers {mw}
    published: mw
    expected: owed_mw
    examples:
      - {given: {mw: 15, owed_mw: 15}, holds: true}
      - {given: {mw: 0, owed_mw: 15}, holds: false}

  - id: ds3.offer-is-owed
    clause: DS3-3.3
    status: proposed
    title: The contract governs an offer only up to the volume that is owed
    for_each: published_offer
    when: mw > 0
    require: mw <= owed_mw
    severity: unchecked
    otherwise: >
      {unit} makes {"an INC" if kind == "inc" else "a DEC"} offer of {mw} and owes {owed_mw};
      no contract governs the rest, so it is not checked
    published: mw
    expected: owed_mw
    examples:
      - {given: {mw: 15, owed_mw: 15}, holds: true}
      - {given: {mw: 15, owed_mw: 0}, holds: false}

  - id: ds3.offer-price
    clause: DS3-3.3
    status: proposed
    title: An offer that is owed is at the contract's price, to the cent
    for_each: published_offer
    when: owed_mw > 0 and mw >= owed_mw
    require: abs(price - owed_price) <= offer_price_tolerance or round(price, 2) == round(owed_price, 2)
    otherwise: the {"INC" if kind == "inc" else "DEC"} offer of {unit} is at {price}, but its contract requires {round(owed_price, 2)}
    published: price
    expected: round(owed_price, 2)
    impact: abs(price - round(owed_price, 2)) * owed_mw * period_hours
    examples:
      - {given: {mw: 15, owed_mw: 15, price: 60, owed_price: 60}, holds: true}
      - {given: {mw: 15, owed_mw: 15, price: 45, owed_price: 60}, holds: false}
