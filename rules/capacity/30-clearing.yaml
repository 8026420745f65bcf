# The constrained auction, which decides who is awarded what.

stage: clearing

subjects:
  step_result:
    about: what becomes of one step
    facts:
      unit: {type: text, about: the capacity market unit}
      step: {type: count, about: the step's number}
      capacity: {type: capacity, about: existing or new capacity, table: offers}
      mw: {type: MW, about: the quantity offered, table: offers}
      price_eur: {type: EUR/MW, about: the step's price for a year, table: offers}
      flexible: {type: flag, about: whether part of the step can clear, table: offers}
      years: {type: count, about: the step's duration in years, table: offers}
      exempt: {type: flag, about: whether the regulators let its new capacity clear above the price, table: units}
      transitional: {type: flag, about: whether the auction is in the transitional period, table: auction}
      clearing_price_eur: {type: EUR/MW, about: the auction clearing price}
      scheduled_mw: {type: MW, about: what the unconstrained auction schedules}
      best_mw: {type: MW, about: what the constrained auction clears}
    results:
      excluded: {type: flag, about: whether the step is left out of the constrained auction}
      last_resort: {type: flag, about: whether the step must wait for existing capacity}
      assured_mw: {type: MW, about: what must clear}
      due_price_eur: {type: EUR/MW, about: the price of an award on this step}

  award:
    about: the published award on one step
    stage: clearing
    includes: step_result
    facts:
      cleared_mw: {type: MW, about: "the published quantity, or zero if there is no row", table: published_awards}
      least_mw: {type: MW, about: the least that the linear checks allow on the step}
      most_mw: {type: MW, about: the most that they allow}
      waits_for: {type: text, about: a step that had to clear in full first and did not, optional: true}

  award_price:
    about: the published price of one award
    stage: clearing
    includes: step_result
    facts:
      cleared_mw: {type: MW, about: the published quantity, table: published_awards}
      awarded_price_eur: {type: EUR/MW, about: the published price, table: published_awards, if_missing: "`published_awards` gives no price for it"}

  stray_award:
    about: an award that is on no step of a valid offer
    stage: clearing
    facts:
      unit: {type: text, about: the capacity market unit}
      step: {type: count, about: the step's number, table: published_awards}
      cleared_mw: {type: MW, about: the published quantity, table: published_awards}
      awarded_price_eur: {type: EUR/MW, about: the published price, table: published_awards}
      verdict: {type: text, about: why the step is not in the auction}

  area_need:
    about: one local capacity constraint
    facts:
      area: {type: text, about: the constrained area}
      required_mw: {type: MW, about: the capacity that the area needs, table: local_constraints}
      eligible_mw: {type: MW, about: the capacity in it that can clear}
    results:
      to_meet_mw: {type: MW, about: what must clear in the area}

  area_result:
    about: the published awards within one local capacity constraint
    stage: clearing
    includes: area_need
    facts:
      area_cleared_mw: {type: MW, about: the published awards in the area}
      reported_mw: {type: MW, about: "what is lacking on a step or in an inner area, and is reported there"}
      clearing_price_eur: {type: EUR/MW, about: the auction clearing price}

  allocation:
    about: the published awards as a whole
    stage: clearing
    facts:
      approximate: {type: flag, about: whether the regulators allowed a simpler method, table: auction}
      published_welfare_eur: {type: EUR, about: the net social welfare of the published awards}
      best_welfare_eur: {type: EUR, about: the greatest net social welfare}
      differences: {type: text, about: where the re-run differs, optional: true}

readings:
  - name: step_order
    clause: [ISEM-4.6.9, ISEM-4.6.10]
    question: The guide does not say whether a step can clear while a cheaper step of the same unit does not.
    default: cheapest_first
    choices:
      cheapest_first: A step clears only if the unit's cheaper steps clear in full.
      independent: Each step clears or not by itself.
    why: Putting inflexible steps below flexible ones has a purpose only if steps clear in order.
  - name: excluded_capacity
    clause: ISEM-4.6.10
    question: New capacity above the price is left out, but the reason given applies only to long contracts.
    default: all_new
    choices:
      all_new: Every new step above the price is left out, unless exempted.
      long_term_only: Only those for more than a year are.
    why: The guide states the rule for any new capacity.
  - name: existing_first
    clause: ISEM-4.6.10
    question: Exempted new capacity comes after all existing capacity, and the guide does not say where.
    default: same_area
    choices:
      same_area: >
        After the existing capacity in the widest area around the unit that has too little of it. If no
        such area lacks any, after all on the island.
      whole_island: After all existing capacity on the island.
    why: The guide's one ground for an exemption is an area that lacks existing capacity, which capacity elsewhere cannot help.
  - name: short_area
    clause: [ISEM-4.6.7, ISEM-4.6.10]
    question: The guide does not say what happens if an area needs more than can clear in it.
    default: take_all
    choices:
      take_all: All that can clear in the area does.
      no_result: The need stands, so no result is lawful.
    why: It comes as near to the constraint as the offers allow.

rules:
  - id: capacity.new-above-price
    clause: ISEM-4.6.10
    status: draft
    title: New capacity above the clearing price is left out or, if exempted, comes after existing capacity
    for_each: step_result
    define:
      dear_and_new: capacity == "new" and price_eur > clearing_price_eur and (excluded_capacity == "all_new" or years > 1)
      excluded: dear_and_new and not exempt
      last_resort: dear_and_new and exempt
    meaning: {dear_and_new: A step is dear and new if it is new capacity above the clearing price}
    examples:
      - {given: {capacity: new, price_eur: 41, clearing_price_eur: 40, exempt: false}, gives: {excluded: true, last_resort: false}}
      - {given: {capacity: new, price_eur: 41, clearing_price_eur: 40, exempt: true}, gives: {excluded: false, last_resort: true}}
      - {given: {capacity: new, price_eur: 40, clearing_price_eur: 40, exempt: false}, gives: {excluded: false}}
      - {given: {capacity: existing, price_eur: 41, clearing_price_eur: 40}, gives: {excluded: false}}
      - {given: {capacity: new, price_eur: 41, clearing_price_eur: 40, years: 1}, set: {excluded_capacity: long_term_only}, gives: {excluded: false}}

  - id: capacity.transitional
    clause: [ISEM-4.6.10, ISEM-4.6.5]
    status: draft
    title: In the transitional period what was scheduled must clear, bar an inflexible step scheduled in part
    for_each: step_result
    define:
      assured_mw: scheduled_mw if transitional and not excluded and (flexible or scheduled_mw == mw) else 0
    says: {assured_mw: "The auction is transitional, so the {assured_mw} scheduled must clear."}
    examples:
      - {given: {transitional: true, excluded: false, flexible: true, scheduled_mw: 30, mw: 50}, gives: {assured_mw: 30}}
      - {given: {transitional: true, excluded: false, flexible: false, scheduled_mw: 30, mw: 50}, gives: {assured_mw: 0}}
      - {given: {transitional: true, excluded: false, flexible: false, scheduled_mw: 50, mw: 50}, gives: {assured_mw: 50}}
      - {given: {transitional: false}, gives: {assured_mw: 0}}

  - id: capacity.area-need
    clause: [ISEM-4.6.7, ISEM-4.6.10]
    status: draft
    title: An area's need is met as far as the offers in it allow
    for_each: area_need
    define:
      to_meet_mw: min(required_mw, eligible_mw) if short_area == "take_all" else required_mw
    examples:
      - {given: {required_mw: 100, eligible_mw: 80}, gives: {to_meet_mw: 80}}
      - {given: {required_mw: 100, eligible_mw: 80}, set: {short_area: no_result}, gives: {to_meet_mw: 100}}

  - id: capacity.constrained
    clause: [ISEM-4.6.10, ISEM-4.6.7]
    status: draft
    title: The steps cleared give the greatest net social welfare that inflexibility and the local constraints allow
    computed_by: engine/markets/capacity/model.py:clear
    method: >
      HiGHS chooses which steps may clear, with the area under the demand curve bounded by chords. The
      quantities for that choice are worked out exactly, and chords are added at their total until none is new.
      The limits on each step and each area are those of the checks that are linear. If the answer breaks
      another check, the greatest welfare is unchecked.
    assumes: [capacity.award-quantity, capacity.award-in-order, capacity.award-on-offer]
    readings: [demand_curve, step_order, existing_first]
    tests: tests/engine/markets/capacity/test_clear.py::test_both_auctions_agree_with_brute_force

  - id: capacity.pay-as-bid
    clause: ISEM-4.6.10
    status: draft
    title: An award is at the clearing price, or at the step's own price if that is higher
    for_each: step_result
    define:
      due_price_eur: max(price_eur, clearing_price_eur)
    examples:
      - {given: {price_eur: 30, clearing_price_eur: 40}, gives: {due_price_eur: 40}}
      - {given: {price_eur: 45, clearing_price_eur: 40}, gives: {due_price_eur: 45}}

  - id: capacity.award-on-offer
    clause: [ISEM-4.6.10, ISEM-4.6.9]
    status: draft
    title: Only a step of a valid offer can clear
    for_each: stray_award
    require: cleared_mw == 0
    otherwise: the unit {unit} is awarded {cleared_mw} on step {step}, but {verdict}
    published: cleared_mw
    expected: "0"
    impact: abs(cleared_mw * awarded_price_eur)
    examples:
      - {given: {cleared_mw: 0}, holds: true}
      - {given: {cleared_mw: 5}, holds: false}

  - id: capacity.award-excluded
    clause: ISEM-4.6.10
    status: draft
    title: New capacity above the clearing price does not clear without an exemption
    for_each: award
    when: excluded
    require: cleared_mw == 0
    otherwise: >
      step {step} of {unit} is awarded {cleared_mw}, but it is new capacity at {price_eur}, above the
      clearing price of {clearing_price_eur}, and has no exemption
    published: cleared_mw
    expected: "0"
    impact: abs(cleared_mw * due_price_eur)
    examples:
      - {given: {excluded: true, cleared_mw: 0}, holds: true}
      - {given: {excluded: true, cleared_mw: 5}, holds: false}

  - id: capacity.flexibility
    clause: ISEM-4.6.9
    status: draft
    title: A flexible step can clear up to its quantity, and an inflexible one whole or not at all
    for_each: award
    define:
      fits_step: 0 <= cleared_mw <= mw and (flexible or cleared_mw == 0 or cleared_mw == mw)
    examples:
      - {given: {flexible: true, mw: 50, cleared_mw: 20}, gives: {fits_step: true}}
      - {given: {flexible: true, mw: 50, cleared_mw: 51}, gives: {fits_step: false}}
      - {given: {flexible: false, mw: 50, cleared_mw: 20}, gives: {fits_step: false}}
      - {given: {flexible: false, mw: 50, cleared_mw: 50}, gives: {fits_step: true}}

  - id: capacity.assured-to-a-lot
    clause: ISEM-4.6.10
    status: assumed
    title: Where the demand curve cuts a step, an award may be given more finely than in lots
    for_each: award
    define:
      keeps_assured: cleared_mw >= assured_mw - lot_mw / 2 and (assured_mw < mw or cleared_mw >= assured_mw)
    examples:
      - {given: {cleared_mw: 66.6667, assured_mw: 66.667, mw: 80}, gives: {keeps_assured: true}}
      - {given: {cleared_mw: 66.666, assured_mw: 66.667, mw: 80}, gives: {keeps_assured: false}}
      - {given: {cleared_mw: 79.9999, assured_mw: 80, mw: 80}, gives: {keeps_assured: false}}

  # Each `when` from here on leaves out what an earlier check reports, so that one award is one finding.
  - id: capacity.award-quantity
    clause: ISEM-4.6.9
    status: draft
    title: An award is a quantity that its step offers
    for_each: award
    when: most_mw > 0 or cleared_mw < 0
    require: fits_step
    otherwise: step {step} of {unit} is awarded {cleared_mw}, but is {"a flexible" if flexible else "an inflexible"} offer of {mw}
    published: cleared_mw
    impact: min(abs(cleared_mw), abs(mw - cleared_mw)) * abs(due_price_eur)
    examples:
      - {given: {most_mw: 50, cleared_mw: 20, fits_step: true}, holds: true}
      - {given: {most_mw: 50, cleared_mw: 20, fits_step: false}, holds: false}

  - id: capacity.award-assured
    clause: ISEM-4.6.10
    status: draft
    title: A transitional auction clears what the unconstrained auction assured
    for_each: award
    when: assured_mw > 0 and fits_step
    require: keeps_assured
    otherwise: >
      step {step} of {unit} is awarded {cleared_mw}, but the unconstrained auction schedules {assured_mw}
      of it, which must clear in the transitional period
    published: cleared_mw
    expected: assured_mw
    impact: (assured_mw - cleared_mw) * abs(due_price_eur)
    examples:
      - {given: {fits_step: true, assured_mw: 30, cleared_mw: 30}, holds: true}
      - {given: {fits_step: true, assured_mw: 30, cleared_mw: 0, mw: 30}, holds: false}

  - id: capacity.award-in-order
    clause: [ISEM-4.6.10, ISEM-4.6.9]
    status: assumed
    title: A step clears only after the unit's cheaper steps, and an exempted one only after existing capacity
    for_each: award
    when: cleared_mw > 0 and fits_step and least_mw - lot_mw / 2 <= cleared_mw <= most_mw
    require: not given(waits_for)
    otherwise: step {step} of {unit} is awarded {cleared_mw}, but {waits_for} comes first and did not clear in full
    published: cleared_mw
    impact: cleared_mw * abs(due_price_eur)
    readings: [step_order, existing_first]
    examples:
      - {given: {cleared_mw: 5}, holds: true}
      - {given: {cleared_mw: 5, fits_step: true, least_mw: 0, most_mw: 5, waits_for: step 1 of A}, holds: false}

  - id: capacity.award-price
    clause: [ISEM-4.6.10, ISEM-4.6.11]
    status: draft
    title: The published price of an award is the price due
    for_each: award_price
    require: round(awarded_price_eur, 2) == round(due_price_eur, 2)
    otherwise: >
      step {step} of {unit} is awarded at {awarded_price_eur}, and is due {due_price_eur}: the higher of its
      own price of {price_eur} and the clearing price of {clearing_price_eur}
    published: awarded_price_eur
    expected: due_price_eur
    impact: abs((awarded_price_eur - due_price_eur) * cleared_mw)
    examples:
      - {given: {awarded_price_eur: 45, price_eur: 45, clearing_price_eur: 40}, holds: true}
      - {given: {awarded_price_eur: 40, price_eur: 45, clearing_price_eur: 40}, holds: false}

  - id: capacity.area-met
    clause: [ISEM-4.6.7, ISEM-4.6.10]
    status: draft
    title: The awards meet each local capacity constraint
    for_each: area_result
    require: area_cleared_mw + reported_mw >= to_meet_mw
    otherwise: the awards in {area} come to {area_cleared_mw}, and its constraint needs {to_meet_mw}
    published: area_cleared_mw
    expected: to_meet_mw
    impact: (to_meet_mw - area_cleared_mw - reported_mw) * abs(clearing_price_eur)
    examples:
      - {given: {area_cleared_mw: 100, reported_mw: 0, to_meet_mw: 100}, holds: true}
      - {given: {area_cleared_mw: 99, reported_mw: 0, to_meet_mw: 100}, holds: false}

  - id: capacity.area-short
    clause: ISEM-4.6.7
    status: assumed
    title: Enough can clear in each constrained area
    for_each: area_result
    require: eligible_mw >= required_mw
    severity: note
    otherwise: the area {area} needs {required_mw}, and only {eligible_mw} can clear there
    examples:
      - {given: {eligible_mw: 100, required_mw: 100}, holds: true}
      - {given: {eligible_mw: 80, required_mw: 100}, holds: false}

  - id: capacity.greatest-welfare
    clause: ISEM-4.6.10
    status: assumed
    title: No lawful set of awards has greater net social welfare than the published one
    for_each: allocation
    when: not approximate
    require: published_welfare_eur >= best_welfare_eur
    otherwise: >
      the awards give {round(best_welfare_eur - published_welfare_eur, 2)} less net social welfare than a
      lawful result which clears {differences}{"" if best_welfare_eur - published_welfare_eur >= 0.005 else
      "; the loss is under a cent, so check `lot_mw` against the rounding used"}
    published: round(published_welfare_eur, 2)
    expected: round(best_welfare_eur, 2)
    impact: best_welfare_eur - published_welfare_eur
    examples:
      - {given: {approximate: false, published_welfare_eur: 10, best_welfare_eur: 10}, holds: true}
      - {given: {approximate: false, published_welfare_eur: 9.99, best_welfare_eur: 10}, holds: false}

  - id: capacity.approximation
    clause: ISEM-4.6.10
    status: assumed
    title: Where a simpler method was allowed, awards that fall short of the best cannot be checked
    for_each: allocation
    when: approximate
    require: published_welfare_eur >= best_welfare_eur
    severity: unchecked
    otherwise: >
      the guide does not give the simpler method, so it is not known whether that explains why the awards give
      {round(best_welfare_eur - published_welfare_eur, 2)} less net social welfare than a result which clears {differences}
    examples:
      - {given: {approximate: true, published_welfare_eur: 10, best_welfare_eur: 10}, holds: true}
      - {given: {approximate: true, published_welfare_eur: 9, best_welfare_eur: 10}, holds: false}

  - id: capacity.other-result
    clause: ISEM-4.6.10
    status: draft
    title: Awards that tie with the re-run's are noted if they differ
    for_each: allocation
    when: published_welfare_eur >= best_welfare_eur
    require: not given(differences)
    severity: note
    otherwise: the awards tie with the re-run, which clears {differences}
    examples:
      - {given: {published_welfare_eur: 10, best_welfare_eur: 10}, holds: true}
      - {given: {published_welfare_eur: 10, best_welfare_eur: 10, differences: 5 MW on step 1 of A}, holds: false}
