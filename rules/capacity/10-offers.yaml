# What makes an offer valid, and the duty to offer.

stage: offers

subjects:
  qualified_unit:
    about: a capacity market unit and what it offered
    facts:
      unit: {type: text, about: the capacity market unit}
      existing_mw: {type: MW, about: its net derated existing capacity, table: units, if_missing: the unit is not in `units`}
      new_mw: {type: MW, about: its net derated new capacity, table: units, if_missing: the unit is not in `units`}
      firm_offer_mw: {type: MW, about: its firm offer requirement, table: units, if_missing: "`units` gives no `firm_offer_mw` for it"}
      offered_existing_mw: {type: MW, about: the existing capacity in its offer}
      offered_new_mw: {type: MW, about: the new capacity in its offer}

  duty:
    about: a unit's duty to offer
    stage: offers
    includes: qualified_unit

  offer:
    about: the offer of one unit
    stage: offers
    decides_validity: true
    includes: qualified_unit
    facts:
      qualified: {type: flag, about: whether the unit is in `units`}
      steps: {type: count, about: the number of steps}
      long_term_mw: {type: MW, about: the new capacity approved for more than a year, optional: true, table: units}
      offered_long_term_mw: {type: MW, about: the capacity offered for more than a year}
      dearest_existing_eur: {type: EUR/MW, about: the highest price for existing capacity, optional: true}
      cheapest_new_eur: {type: EUR/MW, about: the lowest price for new capacity, optional: true}
      cheapest_flexible_eur: {type: EUR/MW, about: the lowest price of a flexible step, optional: true}
      dearest_inflexible_eur: {type: EUR/MW, about: the highest price of an inflexible step, optional: true}

  offer_step:
    about: one step of an offer
    stage: offers
    decides_validity: true
    facts:
      step: {type: count, about: the step's number, table: offers}
      capacity: {type: capacity, about: existing or new capacity, table: offers}
      price_eur: {type: EUR/MW, about: the step's price for a year, table: offers}
      years: {type: count, about: the step's duration in years, table: offers}
      existing_cap_eur: {type: EUR/MW, about: the unit's cap for existing capacity, table: units, if_missing: "`units` gives no `existing_cap_eur` for it"}
      new_cap_eur: {type: EUR/MW, about: the unit's cap for new capacity, table: units, if_missing: "`units` gives no `new_cap_eur` for it"}
      max_years: {type: count, about: the longest duration approved for its new capacity, table: units, if_missing: "`units` gives no `max_years` for it"}

  offer_result:
    about: the validation of an offer
    facts:
      unit: {type: text, about: the capacity market unit}
      valid: {type: flag, about: whether the offer is valid}
      verdict: {type: text, about: what the rules find}

  offer_status:
    about: the published validation of an offer
    stage: offers
    includes: offer_result
    facts:
      status: {type: status, about: the published result, table: published_offer_status, if_missing: "`published_offer_status` has no row for this offer"}
      at_stake_eur: {type: EUR, about: a year's worth of the award that the result wrongly gave or withheld}

parameters:
  - name: max_steps
    title: The most steps in one offer
    type: count
    above: 0
    values: [{value: 5, clause: ISEM-4.6.9, status: draft}]
  - name: existing_years
    title: The duration of existing capacity, in years
    type: count
    above: 0
    values: [{value: 1, clause: ISEM-4.6.8, status: draft}]
  - name: longest_years
    title: The longest duration that new capacity can be approved for, in years
    type: count
    above: 0
    values: [{value: 10, clause: ISEM-4.6.8, status: draft}]

readings:
  - name: short_offer
    clause: ISEM-4.6.9
    question: The guide does not say what becomes of an offer for less than the unit must offer.
    default: stands
    choices:
      stands: The offer goes into the auction, and the shortfall is the participant's breach.
      invalid: The offer is invalid.
    why: Rejecting it would withhold still more capacity.
  - name: invalid_step
    clause: ISEM-4.6.9
    question: The guide does not say whether one bad step spoils an offer, or whether a step's quantity is cumulative.
    default: whole_offer
    choices:
      whole_offer: The whole offer is left out, and none is put in its place. Each step's quantity is its own.
    why: The guide describes no default offer, and no way to mend one.

rules:
  - id: capacity.auction-date
    clause: ISEM-4.6.5
    status: assumed
    title: An auction is judged by the rules of the day on which it was held
    computed_by: engine/markets/dating.py:date_needed
    method: >
      With no date given, it was held by the start of its capacity year. If its rules are not the same on
      every such day, the offers, the price and the awards are unchecked.
    tests: tests/engine/markets/capacity/test_amendments.py::test_an_auction_is_judged_by_the_rules_of_its_own_day

  - id: capacity.offer-qualified
    clause: [ISEM-4.6.9, ISEM-4.6.4]
    status: draft
    title: Only a qualified unit may offer
    for_each: offer
    require: qualified
    otherwise: the unit is not among the qualified `units`
    examples:
      - {given: {qualified: true}, holds: true}
      - {given: {qualified: false}, holds: false}

  - id: capacity.offer-steps
    clause: ISEM-4.6.9
    status: draft
    title: An offer has a limited number of steps, existing and new together
    for_each: offer
    require: steps <= max_steps
    otherwise: it has {steps} steps, and the limit is {max_steps}
    examples:
      - {given: {steps: 5}, holds: true}
      - {given: {steps: 6}, holds: false}

  - id: capacity.offer-quantity
    clause: [ISEM-4.6.8, ISEM-4.6.9]
    status: draft
    title: No more is offered, of existing or of new capacity, than has qualified
    for_each: offer
    require: offered_existing_mw <= existing_mw and offered_new_mw <= new_mw
    otherwise: >
      it offers {offered_existing_mw} of existing and {offered_new_mw} of new capacity, and is qualified
      for {existing_mw} and {new_mw}
    examples:
      - {given: {offered_existing_mw: 90, existing_mw: 90, offered_new_mw: 0, new_mw: 0}, holds: true}
      - {given: {offered_existing_mw: 80, existing_mw: 90, offered_new_mw: 1, new_mw: 0}, holds: false}

  - id: capacity.offer-new-above-existing
    clause: ISEM-4.6.9
    status: draft
    title: All of a unit's new capacity is priced above all of its existing capacity
    for_each: offer
    when: given(dearest_existing_eur) and given(cheapest_new_eur)
    require: cheapest_new_eur > dearest_existing_eur
    otherwise: its new capacity at {cheapest_new_eur} is not dearer than its existing capacity at {dearest_existing_eur}
    examples:
      - {given: {cheapest_new_eur: 40.01, dearest_existing_eur: 40}, holds: true}
      - {given: {cheapest_new_eur: 40, dearest_existing_eur: 40}, holds: false}

  - id: capacity.offer-flexibility
    clause: ISEM-4.6.9
    status: draft
    title: No inflexible step is dearer than a flexible one
    for_each: offer
    when: given(cheapest_flexible_eur) and given(dearest_inflexible_eur)
    require: dearest_inflexible_eur <= cheapest_flexible_eur
    otherwise: it has an inflexible step at {dearest_inflexible_eur}, above a flexible one at {cheapest_flexible_eur}
    examples:
      - {given: {dearest_inflexible_eur: 40, cheapest_flexible_eur: 40}, holds: true}
      - {given: {dearest_inflexible_eur: 41, cheapest_flexible_eur: 40}, holds: false}

  - id: capacity.offer-long-term
    clause: [ISEM-4.6.9, ISEM-4.6.8]
    status: draft
    title: Where only part of the new capacity is approved for a longer term, only that much is offered for one
    for_each: offer
    when: given(long_term_mw)
    require: offered_long_term_mw <= long_term_mw
    otherwise: it offers {offered_long_term_mw} for more than a year, and only {long_term_mw} is approved for that
    examples:
      - {given: {offered_long_term_mw: 50, long_term_mw: 50}, holds: true}
      - {given: {offered_long_term_mw: 51, long_term_mw: 50}, holds: false}

  - id: capacity.offer-in-full
    clause: ISEM-4.6.9
    status: assumed
    title: An offer for less than the unit must offer is invalid
    for_each: offer
    when: short_offer == "invalid"
    require: offered_mw >= must_offer_mw
    otherwise: it offers {offered_mw}, and must offer {must_offer_mw}
    examples:
      - {given: {offered_mw: 79, must_offer_mw: 80}, holds: true}
      - {given: {offered_mw: 79, must_offer_mw: 80}, set: {short_offer: invalid}, holds: false}

  - id: capacity.step-cap
    clause: [ISEM-4.6.9, ISEM-4.6.8]
    status: draft
    title: A step's price is within the unit's cap for that kind of capacity
    for_each: offer_step
    require: price_eur <= (existing_cap_eur if capacity == "existing" else new_cap_eur)
    otherwise: step {step} asks {price_eur}, which is above the cap of {existing_cap_eur if capacity == "existing" else new_cap_eur}
    examples:
      - {given: {capacity: existing, price_eur: 40, existing_cap_eur: 40}, holds: true}
      - {given: {capacity: existing, price_eur: 40.01, existing_cap_eur: 40, new_cap_eur: 120}, holds: false}
      - {given: {capacity: new, price_eur: 50, existing_cap_eur: 40}, holds: unchecked}

  - id: capacity.step-duration
    clause: [ISEM-4.6.9, ISEM-4.6.8]
    status: draft
    title: A step lasts at least a year, and only approved new capacity lasts longer
    for_each: offer_step
    require: 1 <= years <= existing_years or (capacity == "new" and 1 <= years <= longest_years and years <= max_years)
    otherwise: step {step} is for {years} years, which its {capacity} capacity is not approved for
    examples:
      - {given: {capacity: existing, years: 1}, holds: true}
      - {given: {capacity: existing, years: 2, max_years: 10}, holds: false}
      - {given: {capacity: new, years: 10, max_years: 10}, holds: true}
      - {given: {capacity: new, years: 2, max_years: 1}, holds: false}
      - {given: {capacity: new, years: 11, max_years: 11}, holds: false}
      - {given: {capacity: new, years: 0}, holds: false}

  - id: capacity.must-offer
    clause: [ISEM-4.6.9, ISEM-4.6.8]
    status: draft
    title: What a unit must offer is the smaller of its net derated capacity and its firm offer requirement
    for_each: qualified_unit
    define:
      offered_mw: offered_existing_mw + offered_new_mw
      must_offer_mw: min(existing_mw + new_mw, firm_offer_mw)
    meaning: {offered_mw: All that the unit offered}
    examples:
      - {given: {existing_mw: 60, new_mw: 20, firm_offer_mw: 100}, gives: {must_offer_mw: 80}}
      - {given: {existing_mw: 60, new_mw: 20, firm_offer_mw: 50}, gives: {must_offer_mw: 50}}

  - id: capacity.duty-to-offer
    clause: [ISEM-4.6.9, ISEM-4.6.4]
    status: draft
    title: A qualified unit offers all that it must
    for_each: duty
    when: short_offer == "stands" or offered_mw == 0
    require: offered_mw >= existing_mw + new_mw or offered_mw >= must_offer_mw
    otherwise: the unit {unit} offered {offered_mw}, and had to offer {must_offer_mw}
    published: offered_mw
    expected: must_offer_mw
    examples:
      - {given: {offered_mw: 80, existing_mw: 80, new_mw: 0}, holds: true}
      - {given: {offered_mw: 0, existing_mw: 80, new_mw: 0, firm_offer_mw: 0}, holds: true}
      - {given: {offered_mw: 79, existing_mw: 80, new_mw: 0, firm_offer_mw: 80}, holds: false}

  - id: capacity.validation
    clause: ISEM-4.6.9
    status: draft
    title: An offer is valid if it and each of its steps pass every check
    computed_by: engine/markets/capacity/offers.py:read_offers
    method: Adds up each unit's steps and applies the checks. The first that fails is the reason given.
    readings: invalid_step
    tests: tests/engine/markets/capacity/test_auction.py::test_an_invalid_offer_is_a_note_if_rejected_and_a_breach_if_accepted

  - id: capacity.offer-status
    clause: ISEM-4.6.9
    status: draft
    title: Valid offers are accepted, and no others
    for_each: offer_status
    require: valid == (status == "accepted")
    otherwise: the offer of {unit} was {status}, but {verdict}
    published: status
    expected: '"accepted" if valid else "rejected"'
    impact: at_stake_eur
    examples:
      - {given: {valid: false, status: rejected}, holds: true}
      - {given: {valid: false, status: accepted}, holds: false}
      - {given: {valid: true, status: rejected}, holds: false}
      - {given: {valid: true}, holds: unchecked}
