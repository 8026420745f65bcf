# The Residual Availability Determination, and what happens when an auction is suspended.

stage: rad

subjects:
  rad_provider:
    about: an eligible unit in one RAD auction
    includes: participant
    facts:
      available_mw: {type: MW, about: its real-time availability, table: availability}
      declared: {type: flag, about: whether `availability` has a figure for it}
      obligation_mw: {type: MW, about: its confirmed DASSA volume, if_missing: its confirmed DASSA volume is not known}
      qualified_mw: {type: MW, about: its qualified volume, table: qualifications}
      offered_mw: {type: MW, about: the total of its standing RAD offer}
      pairs: {type: count, about: the pairs in that offer}
      lowest_price_eur: {type: EUR/MW, about: the lowest price in that offer, optional: true}
    results:
      residual_mw: {type: MW, about: the volume of its final offer}
      added_mw: {type: MW, about: the part of that volume that it did not offer}
      added_price_eur: {type: EUR/MW, about: the price of that part}

  rad_requirement:
    about: one real-time need
    facts:
      realtime_mw: {type: MW, about: the real-time need, table: realtime_requirements}
      suspended: {type: flag, about: whether the day-ahead auction was suspended}
      dassa_mw:
        type: MW
        about: the day-ahead requirement of the same scope
        table: requirements
        if_missing: "`requirements` has no row with the scope of a real-time requirement"
      held_mw: {type: MW, about: the volume held toward it when trading closed}
      lost_mw: {type: MW, about: the part of that volume that lapsed or was unavailable, if_missing: a holder's lapse or availability is not known}
    results:
      rad_required_mw: {type: MW, about: the volume that RAD must assign}

  rad_scope:
    about: a day-ahead requirement that has no real-time need of the same scope
    stage: rad
    includes: auction
    facts:
      requirement: {type: text, about: the requirement's name}
      rad_required_mw: {type: MW, about: what RAD would buy if the real-time need were the day-ahead one}

  rad_assignment:
    about: the volume published as assigned to one unit
    stage: rad
    includes: participant
    facts:
      assigned_mw: {type: MW, about: the published assignment, table: published_rad_orders}
      residual_mw: {type: MW, about: the volume of its final offer}

  rad_cleared_requirement:
    about: a RAD requirement with the volume assigned toward it
    stage: rad
    includes: auction
    facts:
      requirement: {type: text, about: the requirement's name}
      rad_required_mw: {type: MW, about: the volume that RAD must assign}
      offered_mw: {type: MW, about: "the final offers toward it, as far as they may be assigned"}
      assigned_mw: {type: MW, about: the published assignments toward it}

  rad_allocation:
    about: all the assignments of one RAD auction
    stage: rad
    includes: auction
    facts:
      cost_eur: {type: EUR, about: the cost of the published assignments at offer prices}
      least_cost_eur: {type: EUR, about: the cost of the cheapest assignments}
      in_use: {type: flag, about: whether any RAD requirement is above zero}
      assigned_mw: {type: MW, about: all that is published as assigned}

  rad_category:
    about: the RAD price of one category
    includes: auction
    facts:
      category: {type: text, about: the category's name}
      highest_offer_eur: {type: EUR/MW, about: the dearest offer assigned in the category, if_missing: nothing is assigned in this category}
      has_dassa_price: {type: flag, about: whether the category has a DASSA price, if_missing: the DASSA price is not known}
      dassa_price_eur: {type: EUR/MW, about: the category's DASSA price}
    results:
      rad_price_eur: {type: EUR/MW, about: the RAD price}

  published_rad_price:
    about: a category that has a published RAD price or assigned volume
    stage: rad
    includes: rad_category
    facts:
      price_eur: {type: EUR/MW, about: the published price, optional: true, table: published_rad_prices}
      assigned_mw: {type: MW, about: the volume assigned in the category}

  rad_report_figure:
    about: one figure of the monthly RAD report
    stage: rad
    includes: auction
    facts:
      category: {type: text, about: the figure's name}
      reported: {type: number, about: the published figure, table: published_rad_report}
      figure: {type: number, about: the figure that the case gives, if_missing: the case lacks a fact behind this figure}

parameters:
  - name: rad_default_price
    title: Price given to available volume that was not offered to RAD
    type: EUR/MW
    values:
      - {value: 0, clause: SSC-9.4.3, status: draft}
  - name: rad_threshold
    title: A RAD requirement below this is left out
    type: MW
    at_least: 0
    values:
      - {value: 0, clause: SSC-9.4.2, status: assumed}

readings:
  - name: rad_availability
    clause: [SSC-9.4.3, SSC-16.2]
    question: A final offer is cut to real-time availability, which may or may not include the unit's DASSA order.
    default: above_obligation
    choices:
      above_obligation: >
        It is what is available, up to the qualified volume, above the confirmed DASSA volume. Whatever
        the unit did not offer becomes its first step, at the default price.
    why: The glossary gives the default price to availability above the obligation, and no MW is paid twice.
  - name: undeclared_availability
    clause: SSC-8
    question: Every capable unit must declare its availability, and a case may have no row for one.
    default: unknown
    choices:
      unknown: A RAD auction that has something to assign is unchecked.
      not_available: The unit had nothing to give.
    why: The missing unit would have a final offer at the default price, and could change every assignment.
  - name: rad_limits
    clause: [SSC-9.3, SSC-9.2]
    question: RAD offers have a cap, a floor and a least step, which no source sets.
    default: as_for_bids
    choices:
      as_for_bids: An offer keeps the same rules as a bid.
    why: The Code gives offers the form and the window of bids.
  - name: rad_scopes
    clause: SSC-9.4.1
    question: RAD has a requirement for a zone or a quality "as applicable", with no word on when that is.
    default: as_given
    choices:
      as_given: Every auction needs its all-island real-time need. A narrower one applies only where the case gives it.
    why: The operators set the real-time needs, and need not set one for each day-ahead minimum.
  - name: rad_price_cap
    clause: SSC-9.4.4
    question: The RAD price is capped at the DASSA price, and a category may have none.
    default: bid_cap_if_none
    choices:
      bid_cap_if_none: >
        A category that won nothing still has the price that the pricing rule gives it. Only where there is none,
        as in a suspended auction, does the service's bid cap stand in.
    why: Otherwise a suspended auction could not be settled through RAD.

rules:
  - id: rad.offer-validation
    clause: [SSC-9.3, SSC-9.2]
    status: draft
    title: A RAD offer is validated as a bid is, and is always divisible
    computed_by: engine/markets/dassa/rad/day.py:offer_tables
    method: Applies every check on `bid` and `bid_step` to the offers. The unit's latest valid offer stands.
    readings: rad_limits
    tests: tests/engine/markets/dassa/rad/test_rad.py::test_an_invalid_offer_gives_way_to_the_default_price

  - id: rad.final-offer
    clause: [SSC-9.4.3, PS-11.2.1]
    status: draft
    title: A final offer is the unit's offer, cut or topped up to what it has available
    for_each: rad_provider
    define:
      residual_mw: >
        0 if not declared and undeclared_availability == "not_available"
        else max(min(available_mw, qualified_mw) - obligation_mw, 0)
      added_mw: max(residual_mw - offered_mw, 0)
      added_price_eur: lowest_price_eur if pairs >= max_pairs else rad_default_price
    meaning: {added_mw: The available volume that was not offered, added_price_eur: The price that it is given}
    readings: rad_availability
    examples:
      - given: {declared: true, available_mw: 50, qualified_mw: 75, obligation_mw: 20, offered_mw: 10, pairs: 2}
        gives: {residual_mw: 30, added_mw: 20, added_price_eur: 0}
      - {given: {pairs: 10, lowest_price_eur: 3}, gives: {added_price_eur: 3}}
      - {given: {declared: false}, set: {undeclared_availability: not_available}, gives: {residual_mw: 0}}

  - id: rad.requirement
    clause: [SSC-9.4.1, SSC-9.4.2, PS-11.2.2]
    status: draft
    title: RAD buys the real-time need beyond the day-ahead requirement, and whatever of that was lost or never filled
    for_each: rad_requirement
    define:
      unfilled_mw: max(dassa_mw - held_mw, 0)
      gap_mw: max(realtime_mw - dassa_mw + lost_mw + unfilled_mw, 0)
      rad_required_mw: 0 if gap_mw < rad_threshold else gap_mw
    meaning:
      unfilled_mw: The part of the day-ahead requirement that nobody took on
      rad_required_mw: A gap below the threshold is left out
    examples:
      - {given: {suspended: false, realtime_mw: 110, dassa_mw: 100, held_mw: 95, lost_mw: 20}, gives: {rad_required_mw: 35}}
      - {given: {suspended: false, realtime_mw: 70, dassa_mw: 100, held_mw: 100, lost_mw: 20}, gives: {rad_required_mw: 0}}
      - {given: {gap_mw: 4.999}, set: {rad_threshold: 5}, gives: {rad_required_mw: 0}}
      - {given: {gap_mw: 5}, set: {rad_threshold: 5}, gives: {rad_required_mw: 5}}

  - id: rad.every-scope
    clause: SSC-9.4.1
    status: assumed
    title: A day-ahead minimum that was left short, and has no real-time need, is noted
    for_each: rad_scope
    require: rad_required_mw == 0
    severity: note
    otherwise: >
      the {requirement} was left {rad_required_mw} short, and `realtime_requirements` has no row for it,
      so RAD is not held to make that up
    readings: rad_scopes
    examples:
      - {given: {rad_required_mw: 0}, holds: true}
      - {given: {rad_required_mw: 5}, holds: false}

  - id: fallback.by-rad
    clause: [PS-12.5, PS-12.4.1]
    status: proposed
    title: When the day-ahead auction is suspended, RAD buys the whole real-time need
    exception_to: rad.requirement
    when: suspended
    define:
      gap_mw: realtime_mw
    examples:
      - {given: {suspended: true, realtime_mw: 110}, gives: {rad_required_mw: 110}}

  - id: fallback.no-results
    clause: [PS-12.2, PS-12.5]
    status: proposed
    title: A suspended auction has no awards and no prices
    for_each: auction_setup
    when: suspended
    require: published_results == 0
    otherwise: the auction was suspended, yet {published_results} awards, volumes or prices are published for it
    examples:
      - {given: {suspended: true, published_results: 0}, holds: true}
      - {given: {suspended: true, published_results: 3}, holds: false}

  - id: rad.clear
    clause: SSC-9.4.4
    status: draft
    title: RAD assigns its requirements at the least cost, as far as the final offers allow
    computed_by: engine/markets/dassa/rad/auction.py:RadAuction
    method: >
      The optimiser of the day-ahead clear, on the final offers. The least toward each requirement and the most for each
      unit come from the checks in force. If its answer breaks any other check, the least cost is unchecked.
    assumes: [rad.within-offer]
    readings: ties
    tests: tests/engine/markets/dassa/rad/test_rad.py::test_rad_fills_the_gap_at_least_cost_and_caps_the_price

  - id: rad.eligible-unit
    clause: [SSC-9.4.3, SSC-4.6]
    status: draft
    title: Volume is assigned only to an eligible unit
    for_each: rad_assignment
    when: assigned_mw > 0
    require: may_be_assigned
    otherwise: "{unit} is assigned {assigned_mw}, but may not take part: {barred_by}"
    published: assigned_mw
    expected: assigned_mw * 0
    examples:
      - {given: {assigned_mw: 10, may_be_assigned: true}, holds: true}
      - {given: {assigned_mw: 0, may_be_assigned: false}, holds: true}
      - {given: {assigned_mw: 10, may_be_assigned: false}, holds: false}

  - id: rad.within-offer
    clause: SSC-9.4.3
    status: draft
    title: An assignment lies within the unit's final offer, in whole volume steps
    for_each: rad_assignment
    require: 0 <= assigned_mw <= residual_mw and multiple_of(assigned_mw, volume_step)
    otherwise: "{unit} is assigned {assigned_mw}, and its final offer is whole steps up to {residual_mw}"
    published: assigned_mw
    expected: min(max(assigned_mw, 0), residual_mw)
    examples:
      - {given: {assigned_mw: 30, residual_mw: 30}, holds: true}
      - {given: {assigned_mw: 31, residual_mw: 30}, holds: false}

  - id: rad.requirement-met
    clause: [SSC-9.4.4, SSC-9.4.1]
    status: draft
    title: The assignments meet each RAD requirement, or take all that is offered toward it
    for_each: rad_cleared_requirement
    require: assigned_mw >= min(rad_required_mw, offered_mw)
    otherwise: RAD assigns {assigned_mw} toward the {requirement}, and should assign {min(rad_required_mw, offered_mw)}
    published: assigned_mw
    expected: min(rad_required_mw, offered_mw)
    examples:
      - {given: {assigned_mw: 20, rad_required_mw: 35, offered_mw: 20}, holds: true}
      - {given: {assigned_mw: 20, rad_required_mw: 35, offered_mw: 40}, holds: false}

  - id: rad.only-when-needed
    clause: [SSC-9.4.2, SSC-9.1]
    status: draft
    title: RAD assigns nothing where it has no requirement
    for_each: rad_allocation
    when: not in_use
    require: assigned_mw == 0
    otherwise: RAD assigns {assigned_mw}, though there is nothing for it to buy
    published: assigned_mw
    expected: assigned_mw * 0
    examples:
      - {given: {in_use: false, assigned_mw: 0}, holds: true}
      - {given: {in_use: false, assigned_mw: 1}, holds: false}

  - id: rad.least-cost
    clause: SSC-9.4.4
    status: draft
    title: No other assignments are cheaper than the published ones
    for_each: rad_allocation
    when: in_use
    require: cost_eur <= least_cost_eur + cost_tolerance
    otherwise: the RAD assignments cost {cost_eur} at offer prices, and others cost {least_cost_eur}
    published: cost_eur
    expected: least_cost_eur
    impact: cost_eur - least_cost_eur
    readings: ties
    examples:
      - {given: {in_use: true, cost_eur: 10, least_cost_eur: 10}, holds: true}
      - {given: {in_use: true, cost_eur: 10.01, least_cost_eur: 10}, holds: false}

  - id: rad.price
    clause: SSC-9.4.4
    status: draft
    title: A category's RAD price is its dearest assigned offer, capped at its DASSA price
    for_each: rad_category
    define:
      rad_price_eur: min(highest_offer_eur, dassa_price_eur if has_dassa_price else bid_cap[service] * period_hours)
    says: {rad_price_eur: "the dearest offer assigned in {category} is {highest_offer_eur}, and the RAD price is {rad_price_eur}"}
    readings: rad_price_cap
    examples:
      - {given: {highest_offer_eur: 12, has_dassa_price: true, dassa_price_eur: 10}, gives: {rad_price_eur: 10}}
      - {given: {highest_offer_eur: 12, has_dassa_price: false, service: POR}, gives: {rad_price_eur: 12}}

  - id: rad.published-price
    clause: [SSC-9.5, SSC-9.4.4]
    status: draft
    title: The RAD price of each category with assigned volume is published
    for_each: published_rad_price
    require: given(price_eur) and price_eur == rad_price_eur
    otherwise: the published RAD price of {category} is {price_eur}, and the assigned offers give {rad_price_eur}
    published: price_eur
    expected: rad_price_eur
    impact: abs((price_eur if given(price_eur) else 0) - rad_price_eur) * assigned_mw
    examples:
      - {given: {price_eur: 10, rad_price_eur: 10}, holds: true}
      - {given: {price_eur: 12, rad_price_eur: 10}, holds: false}
      - {given: {rad_price_eur: 10}, holds: false}

  - id: rad.report-figures
    clause: SSC-9.6.1
    status: draft
    title: The monthly report gives the volumes and the payments of each auction in which RAD was used
    computed_by: engine/markets/dassa/settlement/rad_report.py:report_figures
    method: >
      Adds up awards, trades, the eligible units' availability, lapses, assignments and payments by auction, and then by
      month. A figure that the case gives and the report leaves empty is unchecked.
    tests: tests/engine/markets/dassa/rad/test_rad.py::test_the_monthly_report_adds_up

  - id: rad.report
    clause: SSC-9.6.1
    status: draft
    title: A figure in the monthly report is the one that the case gives
    for_each: rad_report_figure
    require: reported == figure
    otherwise: the RAD report gives {reported} for {category}, and the case gives {figure}
    published: reported
    expected: figure
    examples:
      - {given: {reported: 35, figure: 35}, holds: true}
      - {given: {reported: 36, figure: 35}, holds: false}
