# Bids. A bid is valid when every check on `bid` and on each `bid_step` holds.

stage: bids

subjects:
  bidder:
    about: a unit in one auction, with its register entry
    includes: auction
    facts:
      unit: {type: text, about: the providing unit}
      zone: {type: zone, about: the unit's zone, table: units, if_missing: the unit is not in `units`}
      technology: {type: technology, about: the unit's technology, table: units, if_missing: the unit is not in `units`}
      response: {type: response, about: the registered response, optional: true, table: qualifications}
      ffr_category: {type: count, about: the registered FFR sub-category, optional: true, table: qualifications}
      qualified_mw:
        type: MW
        about: the unit's qualified volume for this product
        table: qualifications
        if_missing: the register does not give the unit one qualified volume for this product on this day

  bid:
    about: one unit's offer for one auction
    stage: bids
    decides_validity: true
    includes: [bidder, participant]
    facts:
      bid_id: {type: text, about: the bid's reference, table: bids}
      submitted_local: {type: local_time, about: "when the bid was submitted, in Irish time", table: bids}
      pairs: {type: count, about: price-quantity pairs in the bid, table: bids}
      rejected: {type: flag, about: "whether the TSOs published that they rejected it or, with no result published, gave its unit no award"}
      awarded: {type: flag, about: "whether its unit has an award in the auction, where awards are published", optional: true}
      stated_zone: {type: zone, about: the zone that the bid states, optional: true, table: bids}
      stated_response: {type: response, about: the response that the bid states, optional: true, table: bids}
      stated_ffr_category: {type: count, about: the sub-category that the bid states, optional: true, table: bids}
    results:
      left_out: {type: flag, about: "whether a later bar keeps it out of the auction, though it is valid"}

  barred_award:
    about: an award, on a valid bid, for a period in which its unit is barred
    stage: bids
    includes: participant
    facts:
      bid_id: {type: text, about: the bid's reference, table: bids}

  bid_step:
    about: one price-quantity pair of a bid
    stage: bids
    decides_validity: true
    includes: [bidder, unit_currency, tested_volume]
    facts:
      bid_id: {type: text, about: the bid's reference, table: bids}
      step: {type: count, about: the pair's number, table: bids}
      price: {type: local/MW, about: "the price for the period, in the unit's currency", table: bids}
      cumulative_mw: {type: MW, about: the volume offered up to and including this step, table: bids}
      divisible: {type: flag, about: whether part of the step may be taken, table: bids}
      previous_price: {type: local/MW, about: the price of the step before, optional: true}
      previous_mw: {type: MW, about: the volume offered before this step}
      last_step: {type: flag, about: whether this is the bid's last step}
    results:
      at_par: {type: EUR/local, about: the euro to itself}
      price_eur: {type: EUR/MW, about: the price in euro}
      net_price_eur: {type: EUR/MW, about: the price on which the clear chooses}

  bid_version:
    about: a bid among the unit's other bids for the same auction
    facts:
      valid: {type: flag, about: whether the bid keeps every rule}
      left_out: {type: flag, about: whether a later bar keeps it out of the auction}
      later_valid_bids: {type: count, about: valid bids that the unit sent later for this auction}
    results:
      stands: {type: flag, about: whether the bid enters the auction}

  bid_status:
    about: the published result of validating one bid
    stage: bids
    includes: auction
    facts:
      bid_id: {type: text, about: the bid's reference, table: bids}
      status: {type: status, about: the published result, optional: true, table: published_bid_status}
      valid: {type: flag, about: whether the bid keeps every rule}

parameters:
  - name: bid_cap
    title: Highest price that may be bid, for an hour
    type: EUR/MWh
    per: service
    at_least: 0
    values:
      - {value: {FFR: 135, POR: 94, SOR: 81, TOR1: 74, TOR2: 72, RR: 44}, clause: PS-4.2.5.1, status: proposed}
  - name: bid_floor
    title: Lowest price that may be bid, for an hour
    type: EUR/MWh
    values:
      - {value: 0, clause: PS-4.3.5, status: proposed}
  - name: max_pairs
    title: Most price-quantity pairs in one bid
    type: count
    above: 0
    values:
      - {value: 10, clause: PS-5.2.2, status: proposed}
  - name: price_step
    title: Smallest step in a bid's price, in the bidder's currency
    type: local/MW
    above: 0
    values:
      - {value: 0.01, clause: PS-5.3.2, status: proposed}
  - name: volume_step
    title: Smallest step in volume
    type: MW
    above: 0
    values:
      - {value: 0.001, clause: PS-5.4.2, status: proposed}
  - name: gate_opens
    title: Irish time, on the day before, at which bidding opens
    type: clock
    values:
      - {value: "11:45", clause: PS-5.5.2, status: proposed}
  - name: gate_closes
    title: Irish time, on the day before, at which bidding closes
    type: clock
    values:
      - {value: "15:30", clause: PS-5.5.1, status: decided}

readings:
  - name: cap_per_period
    clause: PS-4.2.1
    question: The caps are stated for an hour, and bids are made for a half-hour period.
    default: halved
    choices:
      halved: A price is per MW for the period, and may be at most half the stated cap.
    why: The paper says that the figures are halved when applied.
  - name: sterling_bids
    clause: [PS-4.2.5.1, PS-5.3.2]
    question: Northern Ireland bids in sterling, and no source says how its bids meet a cap and a clear in euro.
    default: converted_to_the_cent
    choices:
      converted_to_the_cent: >
        Price steps are tested in sterling. All else, from the cap and floor to the clear, sees the price
        in euro at the day's rate, to the nearest cent.
    why: The step is stated in each currency, and the island has one supply curve.
  - name: gate_window
    clause: [SSC-6.5.1, SSC-6.6]
    question: One section allows bids up to gate closure; the next wants them after opening and before closure.
    default: inclusive
    choices:
      inclusive: A bid at exactly the opening or the closing time is in time.
      exclusive: A bid at exactly either time is out of time.
    why: A bid stamped with the advertised time is what its sender would expect to be in time.
  - name: increasing_pairs
    clause: [PS-5.2.1, SSC-6.5.1]
    question: Pairs must be increasing, which might allow two steps with the same price or volume.
    default: strictly
    choices:
      strictly: Price and cumulative volume each rise at every step, from a volume above zero.
    why: The minimum step sizes are described as the least difference between successive pairs.
  - name: step_sizes
    clause: [PS-5.3.2, PS-5.4.2]
    question: The minimum steps limit the gap between pairs, and may or may not limit a single figure.
    default: whole_steps
    choices:
      whole_steps: Every price and volume is a whole number of steps.
    why: The price step is described as the least that two decimal places can express.
  - name: bid_updates
    clause: [SSC-6.5.1, SSC-6.6]
    question: Bids may be updated, but the Code does not say what an invalid update does to the bid before it.
    default: latest_valid_stands
    choices:
      latest_valid_stands: >
        One bad step rejects a whole bid, and the unit's latest valid bid stands. Where two valid
        bids share that latest time, the auction is unchecked.
    why: A rejected bid is never submitted to the auction, so it can replace nothing.

rules:
  - id: bid.qualified-product
    clause: [SSC-6.6, SSC-5.1]
    status: draft
    title: A unit may bid only for a product for which it is qualified on that day
    for_each: bid
    require: unit_registered and qualified
    otherwise: "{unit} is not a registered unit qualified for {service} {direction} on {trading_day}"
    examples:
      - {given: {unit_registered: true, qualified: true}, holds: true}
      - {given: {unit_registered: true, qualified: false}, holds: false}
      - {given: {unit_registered: false, qualified: true}, holds: false}

  - id: bid.not-barred
    clause: [SSC-4.6, SSC-4.5]
    status: draft
    title: A unit may not bid while it is suspended, or after its registration ends
    for_each: bid
    # It also stands for any ground that an amendment adds to `may_bid`, and that no other check would report.
    require: >
      may_bid or not (under_a_bar or (unit_registered and qualified and party_current_when_sent
      and party_current_on_the_day and not given(unsupported_by)))
    otherwise: '{unit} sent it while it was barred{": " if given(barred_by) else ""}{barred_by if given(barred_by) else ""}'
    readings: barred_bids
    examples:
      - {given: {under_a_bar: false, may_bid: true}, holds: true}
      - {given: {under_a_bar: false, qualified: false}, holds: true}
      - {given: {under_a_bar: true}, holds: false}

  - id: bid.party-registered
    clause: [SSC-4.3, SSC-5.1]
    status: draft
    title: A unit may bid only if its Party is registered, both then and on the trading day
    for_each: bid
    require: party_current_when_sent and party_current_on_the_day or may_bid
    otherwise: "{barred_by}"
    examples:
      - {given: {party_current_when_sent: true, party_current_on_the_day: true}, holds: true}
      - {given: {party_current_when_sent: true, party_current_on_the_day: false}, holds: false}
      - {given: {party_current_when_sent: false, party_current_on_the_day: true}, holds: false}

  - id: bid.supported
    clause: [SSC-5.1, SSC-4.4]
    status: draft
    title: A unit may bid only on a register entry that its records bear out
    for_each: bid
    # A missing record is reported by itself. It puts the bid in doubt only if it could be why the bid was rejected.
    when: not may_bid and records_prevail if given(unsupported_by) else rejected and records_prevail
    require: supported
    otherwise: "the records do not bear out its register entry: {unsupported_by}"
    examples:
      - {given: {supported: true, rejected: false}, holds: true}
      - {given: {supported: false, unsupported_by: no report}, holds: false}
      - {given: {rejected: false}, holds: true}
      - {given: {rejected: true}, holds: unchecked}
      - {given: {supported: false, unsupported_by: no report}, set: {unsupported_entries: register_prevails}, holds: true}

  - id: bid.barred-for-the-period
    clause: [SSC-4.6, SSC-4.5]
    status: assumed
    title: The TSOs may reject a bid for a period by which its unit's registration will have ended, or in a suspension that began by gate closure
    for_each: bid
    when: rejected and given(period_bar) and (period_bar != "suspended" or barred_by_gate)
    require: not barred_in_period
    otherwise: "{unit} is barred in the period: {barred_by}"
    readings: barred_bids
    examples:
      - {given: {rejected: true, barred_in_period: true, period_bar: terminated}, holds: false}
      - {given: {rejected: false, barred_in_period: true, period_bar: terminated}, holds: true}
      - {given: {rejected: true, barred_in_period: true, period_bar: suspended}, holds: true}

  - id: bid.left-out
    clause: [SSC-4.6, SSC-5.1]
    status: assumed
    title: A bid that the TSOs could reject for a later bar may instead be accepted and left out of the auction
    for_each: bid
    define:
      left_out: >
        not awarded and (gone_by_period or (barred_by_gate and barred_in_period)) if given(awarded)
        else gone_by_period and barred_by_gate
    readings: barred_bids
    examples:
      - {given: {awarded: false, gone_by_period: true}, gives: {left_out: true}}
      - {given: {awarded: true, gone_by_period: true}, gives: {left_out: false}}
      - {given: {gone_by_period: true, barred_by_gate: false}, gives: {left_out: false}}

  - id: bid.ended-before-the-auction
    clause: [SSC-5.1, SSC-4.6]
    status: draft
    title: A unit whose registration ended by gate closure wins nothing
    for_each: barred_award
    when: barred_by_gate
    require: not gone_by_period
    otherwise: "{unit} has an award on bid {bid_id}, but {barred_by}"
    readings: barred_bids
    examples:
      - {given: {barred_by_gate: true, gone_by_period: false}, holds: true}
      - {given: {barred_by_gate: true, gone_by_period: true}, holds: false}

  - id: bid.ended-after-the-auction
    clause: [SSC-5.1, SSC-4.6]
    status: assumed
    title: An award is in doubt if its unit's registration ends between gate closure and the period
    for_each: barred_award
    when: not barred_by_gate
    require: not gone_by_period
    severity: unchecked
    otherwise: "{unit} has an award on bid {bid_id}, but {barred_by}; the Code does not say what becomes of the award"
    readings: barred_bids
    examples:
      - {given: {barred_by_gate: false, gone_by_period: false}, holds: true}
      - {given: {barred_by_gate: false, gone_by_period: true}, holds: false}

  - id: bid.stated-zone
    clause: SSC-6.5.1
    status: draft
    title: The zone in a bid is the one in which the unit lies
    for_each: bid
    when: unit_registered and given(stated_zone)
    require: stated_zone == zone
    otherwise: it states the zone {stated_zone}, but the unit is in {zone}
    examples:
      - {given: {unit_registered: true, stated_zone: NI, zone: NI}, holds: true}
      - {given: {unit_registered: true, stated_zone: NI, zone: IE}, holds: false}
      - {given: {unit_registered: true, zone: IE}, holds: true}

  - id: bid.stated-quality
    clause: [SSC-6.6, SSC-6.5.1]
    status: draft
    title: The quality in a bid is the one for which the unit is qualified
    for_each: bid
    when: qualified
    require: >
      (not given(stated_response) or (given(response) and stated_response == response))
      and (not given(stated_ffr_category) or (given(ffr_category) and stated_ffr_category == ffr_category))
    otherwise: it states a response or a sub-category for which {unit} is not qualified
    examples:
      - {given: {qualified: true, stated_response: dynamic, response: dynamic}, holds: true}
      - {given: {qualified: true, stated_response: dynamic, response: static}, holds: false}
      - {given: {qualified: true, stated_ffr_category: 1, ffr_category: 2}, holds: false}
      - {given: {qualified: true, response: static, ffr_category: 2}, holds: true}

  - id: bid.gate-window
    clause: [PS-5.5.2, SSC-6.4, SSC-6.6]
    status: proposed
    title: A bid must arrive between gate opening and gate closure on the day before
    for_each: bid
    require: >
      at(trading_day - 1, gate_opens) <= submitted_local <= at(trading_day - 1, gate_closes)
      if gate_window == "inclusive"
      else at(trading_day - 1, gate_opens) < submitted_local < at(trading_day - 1, gate_closes)
    otherwise: >
      it was submitted at {submitted_local} Irish time, outside the window from {gate_opens}
      to {gate_closes} on {trading_day - 1}
    examples:
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T11:44:59"}, holds: false}
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T11:45:00"}, holds: true}
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T15:30:00"}, holds: true}
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T15:30:00.001"}, holds: false}
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-15T12:00:00"}, holds: false}
      - given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T15:30:00"}
        set: {gate_window: exclusive}
        holds: false

  - id: bid.max-pairs
    clause: [PS-5.2.2, SSC-6.5.1]
    status: proposed
    title: A bid may hold no more than the maximum number of pairs
    for_each: bid
    require: pairs <= max_pairs
    otherwise: it has {pairs} price-quantity pairs, more than the {max_pairs} allowed
    examples:
      - {given: {pairs: 10}, holds: true}
      - {given: {pairs: 11}, holds: false}

  - id: bid.price-in-euro
    clause: PS-4.2.5.1
    status: proposed
    title: A price is put in euro, a sterling one at the day's rate
    for_each: bid_step
    define:
      at_par: 1
      price_eur: round(price / exchange_rate, 2) if zone == "NI" else price * at_par
    meaning: {at_par: A price from Ireland is in euro already}
    readings: [sterling_bids, rounding]
    examples:
      - {given: {zone: IE, price: 12.345}, gives: {price_eur: 12.345}}
      - {given: {zone: NI, price: 40.00, gbp_per_eur: 0.85}, gives: {price_eur: 47.06}}
      - {given: {zone: NI, price: 0.02, gbp_per_eur: 0.8}, gives: {price_eur: 0.03}}
      - {given: {zone: NI, price: 40.00}, gives: {price_eur: missing}}

  - id: bid.price-cap
    clause: [PS-4.2.5.1, SSC-6.5.1]
    status: proposed
    title: No step is priced above its service's cap
    for_each: bid_step
    require: price_eur <= bid_cap[service] * period_hours
    otherwise: step {step} asks {price_eur}, which is above the cap of {bid_cap[service] * period_hours}
    readings: cap_per_period
    examples:
      - {given: {service: POR, price_eur: 47.00}, holds: true}
      - {given: {service: POR, price_eur: 47.01}, holds: false}
      - {given: {service: FFR, price_eur: 67.50}, holds: true}
      - {given: {service: FFR, price_eur: 67.51}, holds: false}
      - {given: {service: SOR, price_eur: 40.50}, holds: true}
      - {given: {service: SOR, price_eur: 40.51}, holds: false}
      - {given: {service: TOR1, price_eur: 37.00}, holds: true}
      - {given: {service: TOR1, price_eur: 37.01}, holds: false}
      - {given: {service: TOR2, price_eur: 36.00}, holds: true}
      - {given: {service: TOR2, price_eur: 36.01}, holds: false}
      - {given: {service: RR, price_eur: 22.00}, holds: true}
      - {given: {service: RR, price_eur: 22.01}, holds: false}
      - {given: {service: POR, zone: NI, price: 40.00, gbp_per_eur: 0.85}, holds: false}
      - {given: {service: POR, zone: NI, price: 10.00}, holds: unchecked}

  - id: bid.price-floor
    clause: PS-4.3.5
    status: proposed
    title: A bid price may not be below the floor
    for_each: bid_step
    require: price_eur >= bid_floor * period_hours
    otherwise: step {step} is priced at {price_eur}, below the floor of {bid_floor * period_hours}
    examples:
      - {given: {price_eur: 0}, holds: true}
      - {given: {price_eur: -0.01}, holds: false}

  - id: bid.price-step
    clause: PS-5.3.2
    status: proposed
    title: A bid price is a whole number of price steps
    for_each: bid_step
    require: multiple_of(price, price_step)
    otherwise: step {step} is priced at {price}, which is not a multiple of {price_step}
    readings: step_sizes
    examples:
      - {given: {price: 0.01}, holds: true}
      - {given: {price: 0.015}, holds: false}

  - id: bid.volume-step
    clause: PS-5.4.2
    status: proposed
    title: A bid volume is a whole number of volume steps
    for_each: bid_step
    require: multiple_of(cumulative_mw, volume_step)
    otherwise: step {step} offers {cumulative_mw}, which is not a multiple of {volume_step}
    readings: step_sizes
    examples:
      - {given: {cumulative_mw: 10.001}, holds: true}
      - {given: {cumulative_mw: 10.0005}, holds: false}

  - id: bid.increasing-price
    clause: [SSC-6.5.1, PS-5.3.2]
    status: draft
    title: Each step is dearer than the one before
    for_each: bid_step
    when: given(previous_price)
    require: price > previous_price
    otherwise: step {step} is priced at {price}, no higher than the {previous_price} of the step before
    readings: increasing_pairs
    examples:
      - {given: {price: 5.01, previous_price: 5}, holds: true}
      - {given: {price: 5, previous_price: 5}, holds: false}
      - {given: {price: 0}, holds: true}

  - id: bid.increasing-volume
    clause: [SSC-6.5.1, PS-5.4.2]
    status: draft
    title: Each step adds volume
    for_each: bid_step
    require: cumulative_mw > previous_mw
    otherwise: step {step} brings the volume to {cumulative_mw}, no more than the {previous_mw} before it
    readings: increasing_pairs
    examples:
      - {given: {cumulative_mw: 0.001, previous_mw: 0}, holds: true}
      - {given: {cumulative_mw: 0, previous_mw: 0}, holds: false}
      - {given: {cumulative_mw: 9, previous_mw: 10}, holds: false}

  - id: bid.qualified-volume
    clause: SSC-6.6
    status: draft
    title: A bid's total may not exceed the unit's qualified volume
    for_each: bid_step
    when: last_step
    require: cumulative_mw <= qualified_mw
    otherwise: it offers {cumulative_mw}, more than the qualified {qualified_mw}
    examples:
      - {given: {last_step: true, cumulative_mw: 20, qualified_mw: 20}, holds: true}
      - {given: {last_step: true, cumulative_mw: 20.001, qualified_mw: 20}, holds: false}

  - id: bid.tested-volume
    clause: [SSC-5.1.1.1, SSC-5.2]
    status: draft
    title: A bid's total may not exceed what the unit's test report approves, or its distribution operator allows
    for_each: bid_step
    when: last_step and (given(tested_mw) or given(distribution_mw))
    require: cumulative_mw <= usable_mw or usable_mw == qualified_mw
    otherwise: it offers {cumulative_mw}, more than the {usable_mw} that the unit's test report and any distribution limit allow
    examples:
      - {given: {last_step: true, cumulative_mw: 20, qualified_mw: 30, tested_mw: 20}, holds: true}
      - {given: {last_step: true, cumulative_mw: 20.001, qualified_mw: 30, tested_mw: 20}, holds: false}
      - {given: {last_step: true, cumulative_mw: 20, qualified_mw: 30, tested_mw: 30, distribution_mw: 19}, holds: false}

  - id: bid.maximum-volume
    clause: PS-3.2.2
    status: proposed
    title: A bid's total may not exceed the service's maximum
    for_each: bid_step
    when: last_step
    require: cumulative_mw <= max_volume[service]
    otherwise: it offers {cumulative_mw}, more than the maximum of {max_volume[service]} for one unit
    examples:
      - {given: {last_step: true, service: POR, cumulative_mw: 75}, holds: true}
      - {given: {last_step: true, service: POR, cumulative_mw: 75.001}, holds: false}
      - {given: {last_step: true, service: RR, cumulative_mw: 300}, holds: true}

  - id: bid.validation
    clause: SSC-6.6
    status: draft
    title: A bid is valid when it and each of its steps keep every rule
    computed_by: engine/markets/dassa/auction/bids.py:validate_bids
    method: >
      Applies every check on `bid` and `bid_step`. One failure makes the bid invalid. With no failure
      and a check that lacks a fact, the bid's validity is not known.
    readings: bid_updates
    tests: tests/engine/markets/dassa/auction/test_bids.py::test_one_bad_step_rejects_the_whole_bid

  - id: bid.latest-stands
    clause: SSC-6.5.1
    status: draft
    title: A unit's latest valid bid for an auction stands
    for_each: bid_version
    define:
      stands: valid and later_valid_bids == 0 and not left_out
    readings: bid_updates
    examples:
      - {given: {valid: true, later_valid_bids: 0, left_out: false}, gives: {stands: true}}
      - {given: {valid: true, later_valid_bids: 1}, gives: {stands: false}}
      - {given: {valid: false, later_valid_bids: 0}, gives: {stands: false}}
      - {given: {later_valid_bids: 1}, gives: {stands: false}}

  - id: bid.result-published
    clause: SSC-6.6
    status: draft
    title: Every bid is either accepted or rejected
    for_each: bid_status
    require: given(status)
    otherwise: bid {bid_id} has no published validation result
    expected: '"accepted" if valid else "rejected"'
    examples:
      - {given: {status: rejected}, holds: true}
      - {given: {}, holds: false}

  - id: bid.invalid-rejected
    clause: SSC-6.6
    status: draft
    title: A bid that breaks a rule is rejected
    for_each: bid_status
    when: given(status) and status == "accepted"
    require: valid
    otherwise: bid {bid_id} was accepted, but it is invalid
    published: status
    expected: '"rejected"'
    examples:
      - {given: {status: accepted, valid: true}, holds: true}
      - {given: {status: accepted, valid: false}, holds: false}
      - {given: {status: rejected, valid: false}, holds: true}
      - {given: {status: accepted}, holds: unchecked}

  - id: bid.valid-accepted
    clause: SSC-6.6
    status: draft
    title: A bid that keeps every rule is accepted, even if a later one replaces it
    for_each: bid_status
    when: given(status) and status == "rejected"
    require: not valid
    otherwise: bid {bid_id} was rejected, but it keeps every rule
    published: status
    expected: '"accepted"'
    examples:
      - {given: {status: rejected, valid: false}, holds: true}
      - {given: {status: rejected, valid: true}, holds: false}
